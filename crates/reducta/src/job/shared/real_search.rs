//! `svp` and `cvp` on real numbers.

use std::ops::ControlFlow;

use super::cost::explain_refusal;
use super::real::{Figure, decimal_list, doubt_word, note_doubt};
use super::search::{Found, SearchMode, write_row};
use crate::job::frame::{Object, Outcome, Session, Value};
use crate::real::{RealSearch, RealVector};
use crate::{LatticeError, Rational};

impl SearchMode {
    /// Concludes a search that has found one vector.
    pub(crate) fn found_real(&self, vector: RealVector, session: &mut Session) -> Found {
        self.conclude(vector.stopped, session);
        note_doubt(vector.doubt, session);
        Found::RealVector(vector)
    }

    /// As [`list`](Self::list).
    pub(crate) fn list_real(
        &self,
        search: &RealSearch,
        has_target: bool,
        radius2: &Rational,
        session: &mut Session,
    ) -> Outcome<Found> {
        Self::begin_list(has_target, session);
        let mut doubt = search.doubt();
        let end = search.for_each_within(radius2, &self.options(session), &mut |vector| {
            doubt = doubt.or(vector.doubt);
            let value = |key: &str| match key {
                "vectors" if !self.wants_coordinates() => decimal_list(vector.entries.clone()),
                "vectors" | "coordinates" => vector.coordinates.clone().into(),
                _ => Figure::Decimal(vector.squared_distance.clone()).into(),
            };
            if session.push(&value, &|out, _| self.write_real_line(&vector, out)) {
                ControlFlow::Continue(())
            } else {
                ControlFlow::Break(())
            }
        });
        let stopped = match end {
            Err(LatticeError::Stopped(stop)) => Some(stop),
            end => end.map(|()| None).map_err(|error| explain_refusal(error, "try a smaller radius"))?,
        };
        let count = session.items();
        session.finish(stopped, "the list", format!("it has {count} vectors"));
        note_doubt(doubt, session);
        Ok(Found::Listed { count, stopped, doubt })
    }

    pub(super) fn write_real_line(
        &self,
        vector: &RealVector,
        out: &mut dyn std::io::Write,
    ) -> std::io::Result<()> {
        if self.wants_coordinates() {
            write_row(out, &vector.coordinates)
        } else {
            write_row(out, &vector.entries)
        }?;
        writeln!(out)
    }
}

/// `key` is that of its squared distance.
pub(super) fn vector_members(vector: RealVector, key: &'static str) -> Object {
    Object::plain()
        .with("vector", decimal_list(vector.entries))
        .with("coordinates", vector.coordinates)
        .with(key, Figure::Decimal(vector.squared_distance))
        .with("proved", vector.proved)
        .with_some("doubt", vector.doubt.map(doubt_word))
}

pub(super) fn minima_members(minima: &[RealVector]) -> Object {
    let each = |value: fn(RealVector) -> Value| Value::from_iter(minima.iter().cloned().map(value));
    Object::plain()
        .with("vectors", each(|vector| decimal_list(vector.entries)))
        .with("coordinates", each(|vector| vector.coordinates.into()))
        .with("squared_norms", each(|vector| Figure::Decimal(vector.squared_distance).into()))
        .with("proved", minima.iter().all(|vector| vector.proved))
        .with_some("doubt", minima.iter().find_map(|vector| vector.doubt).map(doubt_word))
}
