//! `kernel`, `dual`, `saturate` and `intersect`

use std::io::{self, Write};

use super::{Layout, equations, require_one_standard_input};
use crate::job::frame::{Form, Heading, Job, Object, Outcome, Session, request};
use crate::job::input::{LatticeInput, MatrixInput};
use crate::linear::{dual, dual_gram, intersect, kernel, saturate};
use crate::{Control, Integer, Matrix, Natural, NumberMatrix, with_entries, write_matrix};

/// A proved LLL-reduced basis, in the orientation of the input, or its Gram matrix.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Basis {
    /// The basis, or the Gram matrix.
    pub matrix: NumberMatrix,
    /// Whether it is a Gram matrix.
    pub is_gram: bool,
    /// Its number of vectors.
    pub rank: usize,
}

/// Makes a request a job, given how it finds the rows of its result and whether they are a Gram matrix.
macro_rules! basis_job {
    ($request:ident, $heading:expr) => {
        impl Job for $request {
            type Record = Basis;

            const HEADING: Heading = $heading;

            fn solve(&self, session: &mut Session, control: &Control) -> Outcome<Basis> {
                let (matrix, is_gram) = self.find(session, control)?;
                let rank = matrix.nrows();
                Ok(Basis {
                    matrix: if self.layout.columns { matrix.transpose() } else { matrix },
                    is_gram,
                    rank,
                })
            }

            fn to_object(&self, basis: Basis, form: Form) -> Object {
                basis.into_object(self.layout.columns, form)
            }

            fn write_text(&self, basis: &Basis, out: &mut dyn Write) -> io::Result<()> {
                with_entries!(&basis.matrix, |rows| write_matrix(out, rows, self.layout.format))
            }
        }
    };
}

impl Basis {
    fn into_object(self, columns: bool, form: Form) -> Object {
        let (object, Self { matrix, is_gram, rank }) = (Object::of("Reduction"), self);
        let object = match form {
            Form::Values => {
                object.with("matrix", matrix).with("is_gram", is_gram).with("columns", columns && !is_gram)
            }
            _ => object.with(if is_gram { "gram" } else { "basis" }, matrix),
        };
        object.with("rank", rank).with("certified", true)
    }
}

request! {
    /// Finds a reduced basis of all integer x with x·A = 0.
    pub struct Kernel {
        /// The matrix A, in any common syntax; `-` or nothing reads standard input
        #[with(positional, value("FILE"))]
        pub rows: MatrixInput,
        /// Solve modulo Q, which need not be prime
        #[with(value("Q"))]
        pub modulus: Option<Natural>,
        ..
        /// Its orientation
        pub layout: Layout,
    }
}

impl Kernel {
    fn find(&self, session: &mut Session, control: &Control) -> Outcome<(NumberMatrix, bool)> {
        let rows = equations(self.layout.read(&self.rows, session)?, self.modulus.as_ref())?;
        Ok((NumberMatrix::Integers(kernel(&rows, self.modulus.as_ref(), control)?), false))
    }
}

basis_job!(
    Kernel,
    Heading::new(
        "kernel",
        "Find a reduced basis of all integer x with x * A = 0",
        &[
            "Examples:\n  echo '[[6] [10] [15]]' | reducta kernel\n  echo '[[1 2 3]]' | reducta kernel --columns --modulus 7"
        ],
    )
);

request! {
    /// Finds a reduced basis of the dual lattice.
    pub struct Dual {
        /// The matrix, in any common syntax; `-` or nothing reads standard input
        #[with(positional, value("FILE"))]
        pub rows: MatrixInput,
        /// Input and output are positive semidefinite Gram matrices
        pub gram: bool,
        ..
        /// Its orientation
        pub layout: Layout,
    }
}

impl Dual {
    fn find(&self, session: &mut Session, control: &Control) -> Outcome<(NumberMatrix, bool)> {
        let input = LatticeInput::default().with_gram(self.gram).with_columns(self.layout.columns);
        let lattice = input.read_other(&self.rows, session)?;
        let found = with_entries!(&*lattice.matrix, |rows| match lattice.is_gram {
            true => dual_gram(rows, control),
            false => dual(rows, control),
        })?;
        Ok((NumberMatrix::Rationals(found), lattice.is_gram))
    }
}

basis_job!(
    Dual,
    Heading::new(
        "dual",
        "Find a reduced basis of the dual lattice",
        &["Examples:\n  echo '[[1 1 0] [0 1 1]]' | reducta dual\n  reducta gen d 4 | reducta dual --gram"],
    )
);

request! {
    /// Finds a reduced basis of all integer vectors in the span of some vectors.
    pub struct Saturate {
        /// The matrix, in any common syntax; `-` or nothing reads standard input
        #[with(positional, value("FILE"))]
        pub rows: MatrixInput,
        ..
        /// Its orientation
        pub layout: Layout,
    }
}

impl Saturate {
    fn find(&self, session: &mut Session, control: &Control) -> Outcome<(NumberMatrix, bool)> {
        let basis = with_entries!(&self.layout.read(&self.rows, session)?, |rows| saturate(rows, control))?;
        Ok((NumberMatrix::Integers(basis), false))
    }
}

basis_job!(
    Saturate,
    Heading::new(
        "saturate",
        "Find a reduced basis of all integer vectors in the span of the rows",
        &["Example:\n  echo '[[1 1 0] [1 -1 0]]' | reducta saturate"],
    )
);

request! {
    /// Finds a reduced basis of the intersection of two lattices.
    pub struct Intersect {
        /// The first matrix, in any common syntax; `-` reads standard input
        #[with(positional, required)]
        pub a: MatrixInput,
        /// The second
        #[with(positional, required)]
        pub b: MatrixInput,
        ..
        /// Their orientation
        pub layout: Layout,
    }
}

impl Intersect {
    fn find(&self, session: &mut Session, control: &Control) -> Outcome<(NumberMatrix, bool)> {
        require_one_standard_input([&self.a, &self.b])?;
        let basis = match (self.layout.read(&self.a, session)?, self.layout.read(&self.b, session)?) {
            // Most syntaxes cannot give the length of the vectors in an empty list.
            (a, b) if a.nrows().min(b.nrows()) == 0 && a.ncols().min(b.ncols()) == 0 => {
                NumberMatrix::Integers(Matrix::<Integer>::zeros(0, a.ncols().max(b.ncols())))
            }
            (NumberMatrix::Integers(a), NumberMatrix::Integers(b)) => {
                NumberMatrix::Integers(intersect(&a, &b, control)?)
            }
            (a, b) => NumberMatrix::Rationals(intersect(&a.into_rationals(), &b.into_rationals(), control)?),
        };
        Ok((basis, false))
    }
}

basis_job!(
    Intersect,
    Heading::new(
        "intersect",
        "Find a reduced basis of the intersection of two lattices",
        &["Example:\n  echo '[[2 0] [0 3]]' > a.txt && echo '[[1 1] [0 4]]' | reducta intersect a.txt -"],
    )
);
