//! `svp` and `cvp`

use std::ops::ControlFlow;

use pyo3::prelude::*;
use reducta::cli::prepare_search;
use reducta::search::{self, SearchOptions, Vector};
use reducta::{LatticeError, Rational, Stop};

use super::Answer;
use crate::argument::{Lattice, Number, rationals};
use crate::failure::{Failure, Outcome};
use crate::job::{Job, Limits};
use crate::value::{Value, fields};

pub fn search_options(force: bool, seed: u64, limits: &Limits) -> SearchOptions {
    let mut options = SearchOptions::default();
    options.seed = seed;
    if force || limits.time_limit.is_some() {
        options.most_nodes = f64::INFINITY;
    }
    options
}

#[pyfunction]
pub fn svp(
    py: Python<'_>,
    lattice: Lattice,
    radius2: Option<Number>,
    minima: bool,
    heuristic: bool,
    force: bool,
    seed: u64,
    limits: Limits,
) -> Answer<'_> {
    if radius2.is_some() && (minima || heuristic) {
        return Err(Failure::input("radius2 goes with neither minima nor heuristic").into());
    }
    let mut options = search_options(force, seed, &limits);
    options.heuristic = heuristic;
    limits.run(py, move |job| {
        let (matrix, is_gram) = lattice.read(job)?;
        let lattice = prepare_search(matrix, is_gram, None, &job.control)?;
        let mut listing = Listing::default();
        let proved = if let Some(radius2) = radius2 {
            listing.fill(&lattice, None, &radius2.0, &options, job)?
        } else if minima {
            lattice.successive_minima(&options, &job.control)?.into_iter().for_each(|v| listing.add(v, job));
            !heuristic
        } else {
            job.wait_for_result();
            return Ok(single(
                "ShortestVector",
                "squared_norm",
                lattice.shortest(&options, &job.control)?,
                job,
            ));
        };
        Ok(listing.into_record("ShortVectors", "squared_norms", proved))
    })
}

#[pyfunction]
pub fn cvp(
    py: Python<'_>,
    lattice: Lattice,
    target: Vec<Number>,
    radius2: Option<Number>,
    babai: bool,
    heuristic: bool,
    force: bool,
    seed: u64,
    limits: Limits,
) -> Answer<'_> {
    if [radius2.is_some(), babai, heuristic].into_iter().filter(|is_given| *is_given).count() > 1 {
        return Err(Failure::input("give only one of radius2, babai and heuristic").into());
    }
    let (mut options, target) = (search_options(force, seed, &limits), rationals(target));
    options.heuristic = heuristic;
    limits.run(py, move |job| {
        let (matrix, is_gram) = lattice.read(job)?;
        let lattice = prepare_search(matrix, is_gram, Some(&target), &job.control)?;
        if let Some(radius2) = radius2 {
            let mut listing = Listing::default();
            let proved = listing.fill(&lattice, Some(&target), &radius2.0, &options, job)?;
            return Ok(listing.into_record("CloseVectors", "squared_distances", proved));
        }
        job.wait_for_result();
        let found = match babai {
            true => lattice.nearest_plane(&target, &job.control)?,
            false => lattice.closest(&target, &options, &job.control)?,
        };
        Ok(single("ClosestVector", "squared_distance", found, job))
    })
}

fn single(class: &'static str, distance_key: &'static str, found: Vector, job: &mut Job) -> Value {
    job.announce(found.stopped, "it is the best vector found so far");
    let mut members = fields![vector: found.entries, coordinates: found.coordinates, proved: found.proved];
    members.push((distance_key, found.squared_distance.into()));
    Value::Record(class, members)
}

#[derive(Default)]
struct Listing {
    vectors: Vec<Value>,
    coordinates: Vec<Value>,
    distances: Vec<Value>,
}

impl Listing {
    fn add(&mut self, found: Vector, job: &mut Job) {
        job.gather(&mut self.vectors, found.entries.into());
        job.gather(&mut self.coordinates, found.coordinates.into());
        job.gather(&mut self.distances, found.squared_distance.into());
    }

    /// Adds the vectors within a squared radius, and returns whether that is all of them.
    fn fill(
        &mut self,
        lattice: &search::Lattice,
        target: Option<&[Rational]>,
        radius2: &Rational,
        options: &SearchOptions,
        job: &mut Job,
    ) -> Outcome<bool> {
        job.wait_for_result();
        let control = job.control.clone();
        let end = lattice.for_each_within(target, radius2, options, &control, &mut |found| {
            self.add(found, job);
            ControlFlow::Continue(())
        });
        let stopped: Option<Stop> = match end {
            Err(LatticeError::Stopped(stop)) => Some(stop),
            end => end.map(|()| None)?,
        };
        job.announce(stopped, "the list may lack vectors");
        Ok(stopped.is_none())
    }

    fn into_record(self, class: &'static str, distance_key: &'static str, proved: bool) -> Value {
        let mut members = fields![vectors: self.vectors, coordinates: self.coordinates, proved: proved];
        members.push((distance_key, self.distances.into()));
        Value::Record(class, members)
    }
}
