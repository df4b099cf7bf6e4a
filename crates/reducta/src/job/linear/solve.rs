//! `solve`

use std::fmt;
use std::io::{self, Write};
use std::ops::ControlFlow;
use std::sync::Arc;

use malachite::base::num::arithmetic::traits::{Ceiling, Floor};

use super::{equations, vectors};
use crate::job::frame::{
    Argument, Ending, Error, Form, FromArgument, Heading, Job, Kind, List, Object, Outcome, Session,
    exclusive, request,
};
use crate::job::input::{LatticeInput, MatrixInput};
use crate::job::shared::{CostOptions, explain_refusal, oriented, write_row};
use crate::linear::{BoxOptions, Solutions, for_each_solution, solve};
use crate::{Control, Format, Integer, LatticeError, Matrix, Natural, NumberMatrix, Rational, write_matrix};

const CONVENTIONS: &str = "\
A has a row for each unknown, and a column for each equation. With --columns, the system is A * x = b.
Without bounds it prints a short solution, and then a reduced basis of the kernel.";
const EXAMPLES: &str = "\
Examples:
  echo '[[6] [10] [15]]' | reducta solve --rhs 1
  echo '[[3 5 9 17]]' | reducta solve --columns --rhs 25 --lower 0 --upper 1
  echo '[[1] [1234]]' | reducta solve --rhs 1000 --modulus 3329 --lower -50 --upper 50 --all";

/// A further condition on the solutions in a box. It is asked once about each.
#[derive(Clone)]
pub struct Predicate(Arc<Condition>);

type Condition = dyn Fn(&[Integer]) -> bool + Send + Sync;

impl Predicate {
    /// Only the solutions of which `accepts` is true are listed, and count towards the limit.
    pub fn new(accepts: impl Fn(&[Integer]) -> bool + Send + Sync + 'static) -> Self {
        Self(Arc::new(accepts))
    }
}

impl fmt::Debug for Predicate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Predicate").finish_non_exhaustive()
    }
}

impl FromArgument for Predicate {
    const KIND: Kind = Kind::Word;

    fn from_argument(_: Argument) -> Outcome<Self> {
        Err(Error::input("expected a function"))
    }
}

request! {
    /// Solves x·A = b in integers, perhaps modulo Q, and perhaps in a box.
    pub struct Solve {
        /// The matrix A, in any common syntax; `-` or nothing reads standard input
        #[with(positional, value("FILE"))]
        pub rows: MatrixInput,
        /// The right side b [default: the vector that follows the matrix]
        #[with(value("VECTOR"))]
        pub rhs: Option<Vec<Rational>>,
        /// Solve modulo Q, which need not be prime
        #[with(value("Q"))]
        pub modulus: Option<Natural>,
        /// The least value of the unknowns: one number, or one for each
        #[with(value("L"))]
        pub lower: Option<Vec<Rational>>,
        /// The greatest value of the unknowns: one number, or one for each
        #[with(value("U"))]
        pub upper: Option<Vec<Rational>>,
        /// Stop after K solutions in the box [default: 1]
        #[with(value("K"))]
        pub limit: Option<u64>,
        /// List every solution in the box, with proof that there is no other
        pub all: bool,
        /// The vectors are columns, in the input and in the kernel
        pub columns: bool,
        /// A further condition on the solutions in the box
        #[with(no_flag)]
        pub predicate: Option<Predicate>,
        ..
        /// The limit on the cost of a search in a box, and its seed
        pub cost: CostOptions,
    }
}

/// What [`Solve`] found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Solved {
    /// Without a box, all the solutions. The kernel is in the orientation of the input.
    Coset(Solutions),
    /// Solutions in a box, which the report lists under `solutions`.
    #[non_exhaustive]
    Listed {
        /// How many there are.
        count: u64,
        /// Whether it is proved that there is no other.
        complete: bool,
    },
}

impl Job for Solve {
    type Record = Solved;

    const HEADING: Heading = Heading::new(
        "solve",
        "Solve x * A = b in integers, perhaps modulo Q, and perhaps within bounds",
        &[CONVENTIONS, EXAMPLES],
    );

    fn solve(&self, session: &mut Session, control: &Control) -> Outcome<Solved> {
        exclusive(&[("--limit", self.limit.is_some()), ("--all", self.all)])?;
        if self.limit == Some(0) {
            return Err(Error::input("--limit must be at least 1"));
        }
        let (rows, rhs) = self.read(session)?;
        let has_bounds = self.lower.is_some() || self.upper.is_some();
        if has_bounds || self.all || self.limit.is_some() || self.predicate.is_some() {
            return self.search(&rows, &rhs, session);
        }
        let mut found = solve(&rows, &rhs, self.modulus.as_ref(), control)?;
        found.kernel = oriented(found.kernel, self.columns);
        session.answer(found.solution.is_some());
        Ok(Solved::Coset(found))
    }

    fn to_object(&self, found: Solved, form: Form) -> Object {
        match found {
            Solved::Coset(Solutions { solution, kernel, .. }) => {
                Object::of("Solution").with("solution", solution).with("kernel", kernel).with("proved", true)
            }
            Solved::Listed { count, complete } => Object::of("BoxSolutions")
                .with_some("count", (form == Form::Json).then_some(count))
                .with("complete", complete),
        }
    }

    fn write_text(&self, found: &Solved, out: &mut dyn Write) -> io::Result<()> {
        match found {
            Solved::Coset(Solutions { solution: None, .. }) => writeln!(out, "no solution"),
            Solved::Coset(Solutions { solution: Some(solution), kernel, .. }) => {
                write_row(out, solution)?;
                writeln!(out, "\n")?;
                write_matrix(out, kernel, Format::Fplll)
            }
            Solved::Listed { .. } => writeln!(out, "]"),
        }
    }
}

impl Solve {
    /// The system in integers.
    fn read(&self, session: &mut Session) -> Outcome<(Matrix<Integer>, Vec<Integer>)> {
        let input = LatticeInput::from(self.rows.clone()).with_columns(self.columns);
        let (lattice, following) = input.read_with_target(session)?;
        let rhs = match (self.rhs.clone(), following) {
            (Some(rhs), None) | (None, Some(rhs)) => rhs,
            (Some(_), Some(_)) => {
                return Err(Error::input(
                    "there are two right sides: --rhs, and the vector after the matrix",
                ));
            }
            (None, None) => {
                let advice = "give --rhs, or put it after a matrix that has brackets around all its rows";
                return Err(Error::input("there is no right side").advise(advice));
            }
        };
        let rows = match vectors(lattice)?.into_rationals() {
            // Most syntaxes cannot give the length of the vectors in an empty list.
            rows if rows.nrows() == 0 => Matrix::zeros(0, rhs.len()),
            rows => rows,
        };
        if rhs.len() != rows.ncols() {
            let (found, expected, line) =
                (rhs.len(), rows.ncols(), if self.columns { "row" } else { "column" });
            let error = Error::input(format!(
                "the right side has length {found}, but it must have {expected}: an entry for each {line} of the matrix"
            ));
            let is_transposed = found == rows.nrows() && !self.columns;
            return Err(if is_transposed { error.advise("for A * x = b, give --columns") } else { error });
        }
        let (count, both) = (rows.nrows(), rows.stack(Matrix::from_entries(1, rhs.len(), rhs)));
        let mut rows = equations(NumberMatrix::Rationals(both), self.modulus.as_ref())?;
        let rhs = rows.split_off(count).into_entries();
        Ok((rows, rhs))
    }

    fn search(&self, rows: &Matrix<Integer>, rhs: &[Integer], session: &mut Session) -> Outcome<Solved> {
        let mut options =
            BoxOptions::default().with_all(self.all).with_search(self.cost.search_options(session));
        options.lower = self.lower.as_ref().map(|bounds| bounds.iter().map(Ceiling::ceiling).collect());
        options.upper = self.upper.as_ref().map(|bounds| bounds.iter().map(Floor::floor).collect());
        options.modulus = self.modulus.clone();
        let limit = if self.all { u64::MAX } else { self.limit.unwrap_or(1) };
        session.begin_list(List { keys: &["solutions"], opening: "[".into(), closing: "" });
        session.expect_result();
        let end = for_each_solution(rows, rhs, &options, &session.control(), &mut |x| {
            if self.predicate.as_ref().is_some_and(|predicate| !predicate.0(&x)) {
                return ControlFlow::Continue(());
            }
            let is_taken = session
                .push(&|_| x.clone().into(), &|out, _| write_row(out, &x).and_then(|()| writeln!(out)));
            // The next may be long in coming, unless there are many.
            if session.items() < 1000 {
                session.flush();
            }
            if is_taken && session.items() < limit {
                ControlFlow::Continue(())
            } else {
                ControlFlow::Break(())
            }
        });
        let (count, complete) = (session.items(), end == Ok(true));
        match end {
            Ok(_) => {
                session.answer(count > 0);
                if count == 0 {
                    session.note("there is no solution in the box");
                } else if !complete {
                    session.note("there may be more solutions; --all lists them");
                }
            }
            Err(LatticeError::Stopped(stop)) => {
                session.finish(Some(stop), "the search", "there may be more solutions")
            }
            Err(error @ LatticeError::Unbounded { .. }) => {
                return Err(Error::from(error).advise("give --lower and --upper"));
            }
            Err(error) => {
                let error = explain_refusal(error, "try tighter bounds or more equations");
                if count == 0 {
                    return Err(error);
                }
                session.conclude(Ending::Failed(error));
            }
        }
        Ok(Solved::Listed { count, complete })
    }
}
