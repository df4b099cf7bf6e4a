//! A list of zeros, which is passed on as the zeros arrive.

use std::io::{self, Write};

use crate::Rational;
use crate::diophantine::Decimal;
use crate::job::frame::{Choice, Ending, Error, Form, List, Object, Outcome, Session};
use crate::job::shared::counted;
use crate::zeta::{Plot, Zero, ZetaError};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layout {
    Table,
    Csv,
    Json,
}

impl Choice for Layout {
    fn table() -> Vec<(Self, &'static str, &'static str)> {
        vec![(Self::Table, "table", ""), (Self::Csv, "csv", ""), (Self::Json, "json", "")]
    }
}

/// What is known of a list of zeros. The report has the zeros themselves.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Listing {
    /// How many there are, with multiplicity.
    pub count: u64,
    /// Whether that is all of them. Otherwise it is all of them up to the last.
    pub complete: bool,
    /// The almost period of a chain.
    pub period: Option<Rational>,
    /// The least and the greatest real part of a chain.
    extremes: Option<[(Rational, Decimal); 2]>,
}

type Stream<'a> = &'a mut dyn Iterator<Item = Result<Zero, ZetaError>>;

impl Listing {
    pub(super) fn of_chain(period: Rational) -> Self {
        Self { period: Some(period), ..Self::default() }
    }

    /// Lists the zeros, and concludes the job. After a stop or an error, those so far still make a whole list.
    pub(super) fn fill(
        mut self,
        zeros: Stream,
        layout: Layout,
        mut plot: Option<Plot>,
        session: &mut Session,
    ) -> Outcome<Self> {
        let (form, control) = (session.form(), session.control());
        // The command writes no list if it fails before the first zero.
        let first = if form == Form::Values { None } else { zeros.next().transpose()? };
        let opening = if layout == Layout::Csv { "re,im,radius,on_boundary\n".into() } else { Vec::new() };
        session.begin_list(List { keys: &["zeros"], opening, closing: "" });
        session.expect_result();
        let (mut zeros, mut on_boundary, mut error) = (first.map(Ok).into_iter().chain(zeros), 0, None);
        while let Some(next) = zeros.next() {
            // The zeros that are ready may take long to write.
            let zero = match next.and_then(|zero| Ok(control.check().map(|()| zero)?)) {
                Ok(zero) => zero,
                Err(cause) => {
                    error = Some(cause);
                    break;
                }
            };
            session.push(&|_| zero_object(&zero, form).into(), &|out, index| {
                write_zero(&zero, index, layout, out)
            });
            if zeros.size_hint().0 == 0 {
                session.flush();
            }
            on_boundary += u64::from(zero.on_boundary) * u64::from(zero.count);
            if let Some(plot) = &mut plot {
                plot.add(&zero.re.to_rational(), &zero.im.to_rational());
            }
            self.count(zero);
        }
        // The list may have taken hours, so a plot that cannot be written does not take it along.
        let drawn = plot
            .map_or(Ok(()), |plot| session.attach("plot", &|out| out.write_all(plot.to_svg().as_bytes())));
        self.complete = error.is_none();
        session.conclude(match error {
            None => drawn.map_or_else(Ending::Failed, |()| Ending::Done),
            Some(ZetaError::Stopped(stop)) => {
                Ending::Unfinished(stop, format!("{stop}: the list is unfinished, and ends at its last zero"))
            }
            Some(error) if self.count == 0 => Ending::Failed(error.into()),
            Some(error) => Ending::Failed(Error::from(error).about("the list is unfinished")),
        });
        if on_boundary > 0 {
            session.note(format!("the count includes {} on the boundary", counted(on_boundary, "zero")));
        }
        Ok(self)
    }

    fn count(&mut self, zero: Zero) {
        self.count += u64::from(zero.count);
        if self.period.is_some() {
            let re = (zero.re.to_rational(), zero.re);
            let [least, greatest] = self.extremes.get_or_insert_with(|| [re.clone(), re.clone()]);
            if re.0 < least.0 {
                *least = re;
            } else if re.0 > greatest.0 {
                *greatest = re;
            }
        }
    }

    /// Python derives the count and the extremes from the zeros.
    pub(super) fn into_object(self, class: &'static str, form: Form) -> Object {
        let is_json = form == Form::Json;
        let (least, greatest) =
            self.extremes.filter(|_| is_json).map(|[least, greatest]| (least.1, greatest.1)).unzip();
        Object::of(class)
            .with_some("count", is_json.then_some(self.count))
            .with("complete", self.complete)
            .with_some("period", self.period)
            .with_some("least_re", least)
            .with_some("greatest_re", greatest)
    }

    pub(super) fn write_summary(&self, layout: Layout, out: &mut dyn Write) -> io::Result<()> {
        if layout == Layout::Csv {
            return Ok(());
        }
        writeln!(out, "{}{}", counted(self.count, "zero"), if self.complete { "" } else { " so far" })?;
        self.period.iter().try_for_each(|period| writeln!(out, "period = {period}"))?;
        self.extremes.iter().try_for_each(|[least, greatest]| {
            writeln!(out, "least re = {}\ngreatest re = {}", least.1, greatest.1)
        })
    }
}

fn zero_object(zero: &Zero, form: Form) -> Object {
    Object::of("Zero")
        .with("re", zero.re.clone())
        .with("im", zero.im.clone())
        .with("radius", form.bound(&zero.radius))
        .with("on_boundary", zero.on_boundary)
        .with("count", zero.count)
}

fn write_zero(zero: &Zero, index: u64, layout: Layout, out: &mut dyn Write) -> io::Result<()> {
    let Zero { re, im, radius, on_boundary, count, .. } = zero;
    if layout == Layout::Csv {
        // A row for each zero, so that the columns stay as they are.
        return (0..*count).try_for_each(|_| writeln!(out, "{re},{im},{radius:e},{on_boundary}"));
    }
    let (re, im) = (re.to_string(), im.to_string());
    let width = re.len() - re.find('.').unwrap_or(re.len()) + 4;
    if index == 0 {
        writeln!(out, "{:>width$}  {:<2$}  radius", "re", "im", im.len())?;
    }
    let mark = if *on_boundary { "  on the boundary" } else { "" };
    let cluster = if *count > 1 { format!("  a cluster of {count}") } else { String::new() };
    writeln!(out, "{re:>width$}  {im}  {radius:e}{cluster}{mark}")
}
