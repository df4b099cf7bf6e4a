//! `cvp`

use std::io::{self, Write};

use super::frame::{Error, Form, Heading, Job, Object, Outcome, Session, exclusive, request};
use super::input::{AnyLattice, LatticeInput, RealOptions, Target, TargetInput};
use super::shared::{Found, SearchMode, prepare};
use crate::Control;
use crate::diophantine::Real;
use crate::real::RealLattice;

const CONVENTIONS: &str = "For a Gram matrix, the target and the answer are given by their coordinates.";
const APPROXIMATE: &str = "Babai's nearest plane is approximate, so the answer is not proved closest";
const EXAMPLES: &str = "\
Examples:
  echo '[[201 37] [1648 297]]' | reducta cvp --target '40, 61/2'
  echo '[[201 37] [1648 297]] [40 30.5]' | reducta cvp --json";

request! {
    /// Finds a lattice vector closest to a target, or all those within a radius of it.
    pub struct Cvp {
        /// The target, of numbers or real expressions [default: the vector that follows the matrix]
        #[with(short('t'), value("VECTOR"))]
        pub target: TargetInput,
        /// Only run Babai's nearest plane on an LLL-reduced basis: fast at any rank, but approximate
        pub babai: bool,
        ..
        /// The lattice
        pub lattice: LatticeInput,
        /// Which vectors to look for, and how
        pub mode: SearchMode,
        /// How to take decimals, and how to print real numbers
        pub reals: RealOptions,
    }
}

impl Job for Cvp {
    type Record = Found;

    const HEADING: Heading =
        Heading::new("cvp", "Find a lattice vector closest to a target", &[CONVENTIONS, EXAMPLES]);

    fn solve(&self, session: &mut Session, control: &Control) -> Outcome<Found> {
        let mode = &self.mode;
        exclusive(&[
            ("--babai", self.babai),
            ("--heuristic", mode.heuristic),
            ("--radius2", mode.radius2.is_some()),
        ])?;
        let (input, following) =
            self.lattice.read_any_other(&self.lattice.rows, &self.reals, true, session)?;
        let target = match (self.target.read("--target", session), following) {
            (Some(target), None) | (None, Some(target)) => target,
            (Some(_), Some(_)) => {
                return Err(Error::input("there are two targets: --target, and the vector after the matrix"));
            }
            (None, None) => {
                let advice = "give --target, or put it after a matrix that has brackets around all its rows";
                return Err(Error::input("there is no target").advise(advice));
            }
        };
        let (input, target) = match (self.reals.for_decimals(input, session)?, target) {
            (AnyLattice::Exact(input, _), Target::Exact(target)) => (input, target),
            (input, target) => {
                return self.solve_real(
                    &self.reals.widen(input, session)?,
                    &target.into_reals(),
                    session,
                    control,
                );
            }
        };
        let target = &target;
        let lattice = prepare(input, Some(target), control)?;
        if let Some(radius2) = &mode.radius2 {
            return mode.list(&lattice, Some(target), radius2, session);
        }
        session.expect_result();
        let closest = if self.babai {
            let near = lattice.nearest_plane(target, control)?;
            session.note(APPROXIMATE);
            near
        } else {
            lattice
                .closest(target, &mode.options(session), control)
                .map_err(|error| mode.explain(error, "--babai"))?
        };
        mode.conclude(closest.stopped, session);
        Ok(Found::Vector(closest))
    }

    fn to_object(&self, found: Found, form: Form) -> Object {
        self.mode.to_object(found, ["ClosestVector", "CloseVectors"], "squared_distance", form)
    }

    fn write_text(&self, found: &Found, out: &mut dyn Write) -> io::Result<()> {
        self.mode.write_text(found, out)
    }
}

impl Cvp {
    fn solve_real(
        &self,
        lattice: &RealLattice,
        target: &[Real],
        session: &mut Session,
        control: &Control,
    ) -> Outcome<Found> {
        let (mode, search) = (&self.mode, lattice.search(Some(target), control)?);
        if let Some(radius2) = &mode.radius2 {
            return mode.list_real(&search, true, radius2, session);
        }
        session.expect_result();
        let closest = if self.babai {
            session.note(APPROXIMATE);
            search.nearest_plane()?
        } else {
            search.best(&mode.options(session)).map_err(|error| mode.explain(error, "--babai"))?
        };
        Ok(mode.found_real(closest, session))
    }
}
