//! The options and the record that `svp` and `cvp` share.

use std::fmt::Display;
use std::io::{self, Write};
use std::ops::ControlFlow;

use super::cost::{CostOptions, explain_refusal};
use super::real::doubt_word;
use super::real_search::{minima_members, vector_members};
use crate::job::frame::{Error, Form, List, Object, Outcome, Session, Value, request};
use crate::job::input;
use crate::real::{Doubt, RealVector};
use crate::search::{Lattice, SearchOptions, Vector};
use crate::{Control, Integer, LatticeError, Matrix, Rational, Stop, with_entries};

request! {
    /// Which vectors a search looks for, and how.
    pub struct SearchMode {
        /// List every vector within this squared radius, as it is found
        #[with(value("R"))]
        pub radius2: Option<Rational>,
        /// Allow pruning: far faster from rank 55 on, and right about 99 times in 100, but not proved
        pub heuristic: bool,
        /// Print the integers that combine the input's vectors, in place of each vector
        coordinates: bool,
        ..
        /// The limit on its cost, and its seed
        pub cost: CostOptions,
    }
}

/// What `svp` or `cvp` found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Found {
    /// The one vector that was asked for.
    Vector(Vector),
    /// Independent vectors that attain the successive minima.
    Minima(Vec<Vector>),
    /// The one vector, of a real lattice.
    RealVector(RealVector),
    /// The vectors that attain the minima of a real lattice.
    RealMinima(Vec<RealVector>),
    /// The vectors within a radius, which the report lists.
    #[non_exhaustive]
    Listed {
        /// How many there are.
        count: u64,
        /// Why the list may lack some, if it may.
        stopped: Option<Stop>,
        /// Why a list of real vectors is not proved, if it is not.
        doubt: Option<Doubt>,
    },
}

/// Reduces the lattice for a search. A `target` of the wrong length is refused before that work.
pub fn prepare(
    input: input::Lattice,
    target: Option<&[Rational]>,
    control: &Control,
) -> Result<Lattice, LatticeError> {
    let input::Lattice { matrix, is_gram } = input;
    match target {
        // Most syntaxes cannot give the length of the vectors in an empty list.
        Some(target) if matrix.nrows() == 0 && !is_gram => {
            Lattice::from_rows(&Matrix::<Integer>::zeros(0, target.len()), control)
        }
        Some(target) if matrix.ncols() != target.len() => {
            Err(LatticeError::TargetLength { found: target.len(), expected: matrix.ncols() })
        }
        _ if is_gram => with_entries!(&*matrix, |gram| Lattice::from_gram(gram, control)),
        _ => with_entries!(&*matrix, |rows| Lattice::from_rows(rows, control)),
    }
}

/// `[1 2 3]`
pub fn write_row(out: &mut dyn Write, entries: &[impl Display]) -> io::Result<()> {
    out.write_all(b"[")?;
    for (index, entry) in entries.iter().enumerate() {
        write!(out, "{}{entry}", if index == 0 { "" } else { " " })?;
    }
    out.write_all(b"]")
}

impl SearchMode {
    pub(crate) fn options(&self, session: &Session) -> SearchOptions {
        let mut options = self.cost.search_options(session);
        options.heuristic = self.heuristic;
        options
    }

    /// The error of a search, with what to try in its place if it was refused.
    pub(crate) fn explain(&self, error: LatticeError, last_resort: &str) -> Error {
        explain_refusal(
            error,
            &format!("try {}{last_resort}", if self.heuristic { "" } else { "--heuristic or " }),
        )
    }

    /// Concludes a search that ended by itself, or was `stopped` with a vector in hand.
    pub(crate) fn conclude(&self, stopped: Option<Stop>, session: &mut Session) {
        session.finish(
            stopped,
            "the search",
            "the output is the best vector found so far, and is not proved",
        );
        if self.heuristic && stopped.is_none() {
            session.note("the search was heuristic, so the answer is not proved");
        }
    }

    pub(super) fn wants_coordinates(&self) -> bool {
        self.coordinates
    }

    pub(super) fn begin_list(has_target: bool, session: &mut Session) {
        let keys: &[_] = match has_target {
            true => &["vectors", "coordinates", "squared_distances"],
            false => &["vectors", "coordinates", "squared_norms"],
        };
        session.begin_list(List { keys, opening: "[".into(), closing: "" });
        session.expect_result();
    }

    /// Lists the vectors within a squared radius of the target, or of zero.
    pub(crate) fn list(
        &self,
        lattice: &Lattice,
        target: Option<&[Rational]>,
        radius2: &Rational,
        session: &mut Session,
    ) -> Outcome<Found> {
        Self::begin_list(target.is_some(), session);
        let end = lattice.for_each_within(
            target,
            radius2,
            &self.options(session),
            &session.control(),
            &mut |vector| {
                let value = |key: &str| match key {
                    "vectors" if !self.coordinates => vector.entries.clone().into(),
                    "vectors" | "coordinates" => vector.coordinates.clone().into(),
                    _ => vector.squared_distance.clone().into(),
                };
                if session.push(&value, &|out, _| self.write_line(&vector, out)) {
                    ControlFlow::Continue(())
                } else {
                    ControlFlow::Break(())
                }
            },
        );
        let stopped = match end {
            Ok(()) => None,
            Err(LatticeError::Stopped(stop)) => Some(stop),
            Err(error) => return Err(explain_refusal(error, "try a smaller radius")),
        };
        let count = session.items();
        session.finish(stopped, "the list", format!("it has {count} vectors"));
        Ok(Found::Listed { count, stopped, doubt: None })
    }

    /// `classes` are those of one vector and of several, and `key` is that of one vector's squared distance.
    pub(crate) fn to_object(
        &self,
        found: Found,
        classes: [&'static str; 2],
        key: &'static str,
        form: Form,
    ) -> Object {
        match found {
            Found::Vector(vector) => Object::of(classes[0])
                .with("vector", vector.entries)
                .with("coordinates", vector.coordinates)
                .with(key, vector.squared_distance)
                .with("proved", vector.proved),
            Found::Minima(minima) => Object::of(classes[1])
                .with("vectors", Value::from_iter(minima.iter().map(|vector| vector.entries.clone())))
                .with("coordinates", Value::from_iter(minima.iter().map(|vector| vector.coordinates.clone())))
                .with(
                    "squared_norms",
                    Value::from_iter(minima.into_iter().map(|vector| vector.squared_distance)),
                )
                .with("proved", !self.heuristic),
            Found::RealVector(vector) => Object::of(classes[0]).and(vector_members(vector, key)),
            Found::RealMinima(minima) => Object::of(classes[1]).and(minima_members(&minima)),
            Found::Listed { count, stopped, doubt } => Object::of(classes[1])
                .with_some("count", (form == Form::Json).then_some(count))
                .with("proved", stopped.is_none() && doubt.is_none())
                .with_some("doubt", doubt.map(doubt_word)),
        }
    }

    pub(crate) fn write_text(&self, found: &Found, out: &mut dyn Write) -> io::Result<()> {
        match found {
            Found::Vector(vector) => self.write_line(vector, out),
            Found::Minima(minima) => {
                write!(out, "[")?;
                minima.iter().try_for_each(|vector| self.write_line(vector, out))?;
                writeln!(out, "]")
            }
            Found::RealVector(vector) => self.write_real_line(vector, out),
            Found::RealMinima(minima) => {
                write!(out, "[")?;
                minima.iter().try_for_each(|vector| self.write_real_line(vector, out))?;
                writeln!(out, "]")
            }
            Found::Listed { .. } => writeln!(out, "]"),
        }
    }

    fn write_line(&self, vector: &Vector, out: &mut dyn Write) -> io::Result<()> {
        if self.coordinates { write_row(out, &vector.coordinates) } else { write_row(out, &vector.entries) }?;
        writeln!(out)
    }
}
