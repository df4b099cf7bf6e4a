//! `zeta zeros`, `zeta chain` and `zeta discover`

use std::io::{self, Write};

use super::Sum;
use super::listing::{Layout, Listing};
use crate::job::frame::{Form, Heading, Job, List, Object, Outcome, OutputFile, Session, request};
use crate::job::input::{Point, Range};
use crate::zeta::{self, NO_SPECIAL_ZERO, Plot, Rectangle};
use crate::{Control, Rational};

request! {
    /// Lists all zeros in a closed rectangle, and proves that there is no other.
    pub struct Zeros {
        /// The range of real parts [default: all]
        #[with(value("A:B"))]
        pub re: Option<Range>,
        /// The range of imaginary parts
        #[with(value("C:D"), required)]
        pub im: Range,
        /// The layout of the list
        format: Layout = "table",
        /// Draw the zeros as an SVG picture
        #[with(value("FILE.svg"))]
        plot: OutputFile,
        ..
        /// N, and the digits
        pub sum: Sum,
    }
}

impl Zeros {
    /// No zero has a real part below −N or above 2.
    fn real_parts(&self) -> [Rational; 2] {
        self.re.clone().map_or_else(|| [-Rational::from(self.sum.n), 2.into()], |range| range.0)
    }

    #[doc(hidden)]
    pub fn rectangle(&self) -> Outcome<Rectangle> {
        Ok(Rectangle::new(self.real_parts(), self.im.0.clone())?)
    }
}

impl Job for Zeros {
    type Record = Listing;

    const HEADING: Heading = Heading::new(
        "zeta zeros",
        "List all zeros in a closed rectangle, and prove that there is no other",
        &["Example:\n  reducta zeta zeros 10 --re=-8:2 --im=1:100 --plot zeros.svg"],
    );

    fn solve(&self, session: &mut Session, control: &Control) -> Outcome<Listing> {
        let (Sum { n, digits }, rectangle) = (self.sum.clone(), self.rectangle()?);
        let plot = self.plot.0.then(|| Plot::of_rectangle(n, &rectangle));
        Listing::default().fill(&mut zeta::zeros(n, &rectangle, digits, control)?, self.format, plot, session)
    }

    fn to_object(&self, listing: Listing, form: Form) -> Object {
        let object = listing.into_object("Zeros", form);
        if form != Form::Values {
            return object;
        }
        object.with("n", self.sum.n).with("re", self.real_parts().to_vec()).with("im", self.im.0.to_vec())
    }

    fn write_text(&self, listing: &Listing, out: &mut dyn Write) -> io::Result<()> {
        listing.write_summary(self.format, out)
    }

    fn wants_json(&self) -> bool {
        self.format == Layout::Json
    }
}

request! {
    /// Follows zeros with a real part above 1 from one almost period to the next.
    pub struct Chain {
        /// A point within 1/2 of the first zero
        #[with(value("RE,IM"), required)]
        pub start: Point,
        /// The almost period [default: that of `zeta period`, by the textbook method for N up to 50]
        #[with(value("T"))]
        pub period: Option<Rational>,
        /// The error of the period that is computed
        #[with(value("E"), excludes("period"))]
        pub epsilon: Rational = "0.01",
        /// The layout of the list
        format: Layout = "table",
        /// Draw the zeros as an SVG picture
        #[with(value("FILE.svg"))]
        plot: OutputFile,
        ..
        /// N, and the digits
        pub sum: Sum,
    }
}

impl Job for Chain {
    type Record = Listing;

    const HEADING: Heading = Heading::new(
        "zeta chain",
        "Follow zeros with a real part above 1 from one almost period to the next",
        &["Example:\n  reducta zeta chain 23 --start 1.01,8502832.4 --plot chain.svg"],
    );

    fn solve(&self, session: &mut Session, control: &Control) -> Outcome<Listing> {
        let Sum { n, digits } = self.sum;
        let period = match &self.period {
            Some(period) => period.clone(),
            None => zeta::chain_period(n, &self.epsilon, control)?.period.into(),
        };
        let mut chain = zeta::chain(n, &self.start.0, &period, digits, control)?;
        Listing::of_chain(period.clone()).fill(
            &mut chain,
            self.format,
            self.plot.0.then(|| Plot::of_chain(n)),
            session,
        )
    }

    fn to_object(&self, listing: Listing, form: Form) -> Object {
        listing.into_object("Chain", form).with_some("n", (form == Form::Values).then_some(self.sum.n))
    }

    fn write_text(&self, listing: &Listing, out: &mut dyn Write) -> io::Result<()> {
        listing.write_summary(self.format, out)
    }

    fn wants_json(&self) -> bool {
        self.format == Layout::Json
    }
}

request! {
    /// Finds a zero with a real part above 1, with no starting point.
    pub struct Discover {
        /// The layout of the list
        format: Layout = "table",
        /// The seed of any randomness
        #[with(shared)]
        pub seed: u64,
        ..
        /// N, and the digits
        pub sum: Sum,
    }
}

impl Job for Discover {
    /// For some N there is no such zero, by [`NO_SPECIAL_ZERO`].
    type Record = Option<Listing>;

    const HEADING: Heading = Heading::new(
        "zeta discover",
        "Find a zero with a real part above 1, with no starting point",
        &["Example:\n  reducta zeta discover 19"],
    );

    fn solve(&self, session: &mut Session, control: &Control) -> Outcome<Option<Listing>> {
        let Some(zero) = zeta::discover(self.sum.n, self.sum.digits, self.seed, control)? else {
            session.begin_list(List { keys: &["zeros"], ..List::default() });
            session.answer(false);
            return Ok(None);
        };
        Listing::default().fill(&mut std::iter::once(Ok(zero)), self.format, None, session).map(Some)
    }

    fn to_object(&self, listing: Option<Listing>, form: Form) -> Object {
        match listing {
            Some(listing) => listing.into_object("Discovery", form),
            None => Object::of("Discovery")
                .with_some("complete", (form == Form::Values).then_some(true))
                .with("theorem", NO_SPECIAL_ZERO),
        }
    }

    fn write_text(&self, listing: &Option<Listing>, out: &mut dyn Write) -> io::Result<()> {
        match listing {
            Some(listing) => listing.write_summary(self.format, out),
            None => writeln!(out, "no zero with Re s > 1: {NO_SPECIAL_ZERO}"),
        }
    }

    fn wants_json(&self) -> bool {
        self.format == Layout::Json
    }
}
