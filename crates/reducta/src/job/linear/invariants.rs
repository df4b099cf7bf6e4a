//! `theta`, `automorphisms` and `isometric`

use std::io::{self, Write};

use malachite::base::num::arithmetic::traits::Square;
use reducta_arith::product::gram;

use super::{cleared, require_one_standard_input, write_further};
use crate::job::frame::{Error, Form, Heading, Job, Object, Outcome, Session, Value, request};
use crate::job::input::{Lattice, LatticeInput, MatrixInput};
use crate::job::shared::{CostOptions, explain_refusal, oriented, prepare};
use crate::linear::{self, Shell};
use crate::search::SearchOptions;
use crate::{Control, Difference, Format, Integer, LatticeError, Matrix, Rational};

/// A map is a square matrix on the given vectors, so a long list of them would fill the memory.
const MOST_VECTORS: usize = 2000;

request! {
    /// Counts the vectors of each length, up to a radius.
    pub struct Theta {
        /// The greatest squared length
        #[with(value("R"), required)]
        pub radius2: Rational,
        ..
        /// The lattice
        pub lattice: LatticeInput,
        /// The limit on its cost
        pub cost: CostOptions,
    }
}

impl Job for Theta {
    type Record = Vec<Shell>;

    const HEADING: Heading = Heading::new(
        "theta",
        "Count the vectors of each length: the theta series",
        &[
            "Each line has a squared length and its number of vectors. Both signs count, and zero is left out.",
            "Example:\n  reducta gen e 8 | reducta theta --gram --radius2 10",
        ],
    );

    fn solve(&self, session: &mut Session, control: &Control) -> Outcome<Vec<Shell>> {
        let lattice = prepare(self.lattice.read(session)?, None, control)?;
        let shells = lattice.theta(&self.radius2, &self.cost.search_options(session), control);
        shells.map_err(|error| explain_refusal(error, "try a smaller radius"))
    }

    fn to_object(&self, shells: Vec<Shell>, _: Form) -> Object {
        let object = |Shell { squared_norm, count, .. }| {
            Object::plain().with("squared_norm", squared_norm).with("count", Value::Count(count.into()))
        };
        Object::of("ThetaSeries")
            .with("counts", Value::from_iter(shells.into_iter().map(object)))
            .with("proved", true)
    }

    fn write_text(&self, shells: &Vec<Shell>, out: &mut dyn Write) -> io::Result<()> {
        shells.iter().try_for_each(|shell| writeln!(out, "{} {}", shell.squared_norm, shell.count))
    }
}

/// The Gram matrix of a lattice.
fn form_of(lattice: Lattice<'_>, control: &Control) -> Outcome<Matrix<Rational>> {
    if lattice.is_gram {
        return Ok(lattice.matrix.into_owned().into_rationals());
    }
    let (rows, denominator) = cleared(lattice.matrix.into_owned());
    if rows.nrows() > MOST_VECTORS {
        let count = rows.nrows();
        let error = Error::limit(format!("a map on {count} vectors is above the limit of {MOST_VECTORS}"));
        return Err(error.advise("`reducta lll --drop-zero-rows` finds a basis of their lattice"));
    }
    let square = Integer::from(denominator.square());
    Ok(gram(&rows, control)?.map(|x| Rational::from_integers_ref(x, &square)))
}

/// A search for maps that is refused below the limit on its nodes has run out of room.
fn explain(error: LatticeError) -> Error {
    match error {
        LatticeError::TooCostly { limit, .. } if limit < SearchOptions::default().most_nodes => Error::limit(
            format!("the search would hold over {limit} vectors, which is its limit at this rank"),
        ),
        error => error.into(),
    }
}

request! {
    /// Finds the automorphism group of a lattice.
    pub struct Automorphisms {
        /// The syntax of the generators
        format: Format = "fplll",
        ..
        /// The lattice
        pub lattice: LatticeInput,
    }
}

impl Job for Automorphisms {
    type Record = linear::Automorphisms;

    const HEADING: Heading = Heading::new(
        "automorphisms",
        "Find the order and generators of a lattice's automorphism group",
        &[
            "A generator is a unimodular U with U * G * U^T = G, where G is the Gram matrix of the input's vectors.",
            "Example:\n  reducta gen e 8 | reducta automorphisms --gram",
        ],
    );

    fn solve(&self, session: &mut Session, control: &Control) -> Outcome<linear::Automorphisms> {
        let form = form_of(self.lattice.read(session)?, control)?;
        let mut group = linear::automorphisms(&form, &SearchOptions::default(), control).map_err(explain)?;
        group.generators =
            group.generators.into_iter().map(|map| oriented(map, self.lattice.columns)).collect();
        Ok(group)
    }

    fn to_object(&self, group: linear::Automorphisms, _: Form) -> Object {
        Object::of("AutomorphismGroup")
            .with("order", group.order)
            .with("generators", group.generators)
            .with("proved", true)
    }

    fn write_text(&self, group: &linear::Automorphisms, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "order {}", group.order)?;
        group.generators.iter().try_for_each(|map| write_further(out, "generator", map, self.format))
    }
}

request! {
    /// Finds an isometry between two lattices, or proves that there is none.
    pub struct Isometric {
        /// The first matrix, in any common syntax; `-` reads standard input
        #[with(positional, required)]
        pub a: MatrixInput,
        /// The second
        #[with(positional, required)]
        pub b: MatrixInput,
        /// Both are positive semidefinite Gram matrices
        pub gram: bool,
        /// The vectors are columns, and the transform is transposed
        pub columns: bool,
        /// The syntax of the transform
        format: Format = "fplll",
    }
}

impl Job for Isometric {
    /// The transform, or how the lattices differ.
    type Record = Result<Matrix<Integer>, Difference>;

    const HEADING: Heading = Heading::new(
        "isometric",
        "Find an isometry between two lattices, or prove that there is none",
        &[
            "The transform is a U with U * G_A * U^T = G_B, for the Gram matrices of the two inputs.",
            "Example:\n  reducta gen a 3 -o a3.txt && reducta gen d 3 | reducta isometric --gram a3.txt -",
        ],
    );

    fn solve(&self, session: &mut Session, control: &Control) -> Outcome<Self::Record> {
        require_one_standard_input([&self.a, &self.b])?;
        let input = LatticeInput::default().with_gram(self.gram).with_columns(self.columns);
        let mut read = |matrix| form_of(input.read_other(matrix, session)?, control);
        let found = linear::isometric(&read(&self.a)?, &read(&self.b)?, &SearchOptions::default(), control)
            .map_err(explain)?;
        session.answer(found.is_ok());
        Ok(found.map(|map| oriented(map, self.columns)))
    }

    fn to_object(&self, found: Self::Record, _: Form) -> Object {
        let difference = found.as_ref().err().map(Value::text);
        let object = Object::of("Isometry").with("isometric", found.is_ok()).with("transform", found.ok());
        object.with("difference", difference).with("proved", true)
    }

    fn write_text(&self, found: &Self::Record, out: &mut dyn Write) -> io::Result<()> {
        match found {
            Ok(map) => {
                writeln!(out, "isometric").and_then(|()| write_further(out, "transform", map, self.format))
            }
            Err(Difference::NotIsometric) => writeln!(out, "not isometric"),
            Err(difference) => writeln!(out, "not isometric: {difference}"),
        }
    }
}
