//! `hnf` and `snf`

use std::io::{self, Write};

use super::{Layout, cleared, write_further};
use crate::job::frame::{Form, Heading, Job, Object, Outcome, Session, request};
use crate::job::input::MatrixInput;
use crate::job::shared::{oriented, write_row};
use crate::linear::{Hermite, NormalFormOptions, Smith, hnf, snf};
use crate::{Control, Integer, Matrix, NumberMatrix, Rational, with_entries, write_matrix};

request! {
    /// Finds the Hermite normal form of a matrix of any shape and rank.
    pub struct Hnf {
        /// The matrix, in any common syntax; `-` or nothing reads standard input
        #[with(positional, value("FILE"))]
        pub rows: MatrixInput,
        /// Also print a square unimodular U for which U * input is the form, followed by zero rows
        pub transform: bool,
        ..
        /// Its orientation
        pub layout: Layout,
    }
}

/// What [`Hnf`] proved, in the orientation of the input.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct HermiteForm {
    /// The form, with no zero vectors.
    pub basis: NumberMatrix,
    /// Its number of vectors.
    pub rank: usize,
    /// If asked for, the transform. See [`Hermite::transform`].
    pub transform: Option<Matrix<Integer>>,
}

impl Job for Hnf {
    type Record = HermiteForm;

    const HEADING: Heading = Heading::new(
        "hnf",
        "Find the Hermite normal form of a matrix",
        &[
            "The form is in row echelon form with no zero rows. Pivots are positive, and the entries above one\nlie from 0 to below it.",
            "Example:\n  echo '[[1 2 3] [4 5 6] [7 8 9]]' | reducta hnf --transform",
        ],
    );

    fn solve(&self, session: &mut Session, control: &Control) -> Outcome<HermiteForm> {
        let ((rows, denominator), columns) =
            (cleared(self.layout.read(&self.rows, session)?), self.layout.columns);
        let options = NormalFormOptions::default().with_transform(self.transform);
        let Hermite { basis, transform, .. } = hnf(&rows, &options, control)?;
        let (rank, basis, denominator) =
            (basis.nrows(), oriented(basis, columns), Integer::from(denominator));
        let basis = match denominator == 1 {
            true => NumberMatrix::Integers(basis),
            false => NumberMatrix::Rationals(basis.map(|x| Rational::from_integers_ref(x, &denominator))),
        };
        Ok(HermiteForm { basis, rank, transform: transform.map(|transform| oriented(transform, columns)) })
    }

    fn to_object(&self, HermiteForm { basis, rank, transform }: HermiteForm, form: Form) -> Object {
        Object::of("HermiteForm")
            .with("basis", basis)
            .with("rank", rank)
            .with_some("transform", transform)
            .with("proved", true)
            .with_some("columns", (form == Form::Values).then_some(self.layout.columns))
    }

    fn write_text(&self, found: &HermiteForm, out: &mut dyn Write) -> io::Result<()> {
        with_entries!(&found.basis, |rows| write_matrix(&mut *out, rows, self.layout.format))?;
        found
            .transform
            .iter()
            .try_for_each(|matrix| write_further(out, "transform", matrix, self.layout.format))
    }
}

request! {
    /// Finds the Smith normal form of a matrix of any shape and rank.
    pub struct Snf {
        /// The matrix, in any common syntax; `-` or nothing reads standard input
        #[with(positional, value("FILE"))]
        pub rows: MatrixInput,
        /// Also print square unimodular matrices for which left * input * right is diagonal
        pub transform: bool,
        ..
        /// Its orientation, which changes nothing but the choice of the transforms
        pub layout: Layout,
    }
}

/// What [`Snf`] proved.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SmithForm {
    /// The invariant factors that are not zero, each an integer multiple of the one before.
    pub divisors: Vec<Rational>,
    /// If asked for, the matrix for which `left`·input·`right` is diagonal, with the input as it was written.
    pub left: Option<Matrix<Integer>>,
    /// Its partner.
    pub right: Option<Matrix<Integer>>,
}

impl Job for Snf {
    type Record = SmithForm;

    const HEADING: Heading = Heading::new(
        "snf",
        "Find the Smith normal form of a matrix",
        &[
            "It prints the invariant factors that are not zero. Each divides the next.",
            "Example:\n  echo '[[2 4 4] [-6 6 12] [10 -4 -16]]' | reducta snf --transform",
        ],
    );

    fn solve(&self, session: &mut Session, control: &Control) -> Outcome<SmithForm> {
        let (rows, denominator) = cleared(self.layout.read(&self.rows, session)?);
        let options = NormalFormOptions::default().with_transform(self.transform);
        let Smith { divisors, left, right, .. } =
            snf(&oriented(rows, self.layout.columns), &options, control)?;
        let divisors = divisors.iter().map(|x| Rational::from_naturals_ref(x, &denominator)).collect();
        Ok(SmithForm { divisors, left, right })
    }

    fn to_object(&self, SmithForm { divisors, left, right }: SmithForm, _: Form) -> Object {
        let rank = divisors.len();
        let object = Object::of("SmithForm").with("divisors", divisors).with("rank", rank);
        object.with_some("left", left).with_some("right", right).with("proved", true)
    }

    fn write_text(&self, found: &SmithForm, out: &mut dyn Write) -> io::Result<()> {
        write_row(out, &found.divisors)?;
        writeln!(out)?;
        [("left", &found.left), ("right", &found.right)].into_iter().try_for_each(|(name, matrix)| {
            matrix.iter().try_for_each(|matrix| write_further(out, name, matrix, self.layout.format))
        })
    }
}
