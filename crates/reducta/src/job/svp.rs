//! `svp`

use std::io::{self, Write};

use super::frame::{Form, Heading, Job, Object, Outcome, Session, exclusive, request};
use super::input::LatticeInput;
use super::shared::{Found, SearchMode, prepare};
use crate::Control;

const CONVENTIONS: &str =
    "Vectors are printed up to sign. For a Gram matrix they are given by their coordinates.";
const EXAMPLES: &str = "\
Examples:
  reducta gen goldstein-mayer 50 | reducta svp --json
  echo '[[2 1] [1 2]]' | reducta svp --gram --radius2 2";

request! {
    /// Finds a shortest vector, all vectors within a radius, or the successive minima.
    pub struct Svp {
        /// Print independent vectors that attain the successive minima
        pub minima: bool,
        ..
        /// The lattice
        pub lattice: LatticeInput,
        /// Which vectors to look for, and how
        pub mode: SearchMode,
    }
}

impl Job for Svp {
    type Record = Found;

    const HEADING: Heading = Heading::new(
        "svp",
        "Find a shortest vector, all vectors within a radius, or the successive minima",
        &[CONVENTIONS, EXAMPLES],
    );

    fn solve(&self, session: &mut Session, control: &Control) -> Outcome<Found> {
        let mode = &self.mode;
        exclusive(&[("--minima", self.minima), ("--radius2", mode.radius2.is_some())])?;
        exclusive(&[("--heuristic", mode.heuristic), ("--radius2", mode.radius2.is_some())])?;
        let lattice = prepare(self.lattice.read(session)?, None, control)?;
        if let Some(radius2) = &mode.radius2 {
            return mode.list(&lattice, None, radius2, session);
        }
        let options = mode.options(session);
        let explain = |error| mode.explain(error, "`reducta bkz` for a short vector");
        if self.minima {
            let minima = lattice.successive_minima(&options, control).map_err(explain)?;
            mode.conclude(None, session);
            return Ok(Found::Minima(minima));
        }
        session.expect_result();
        let shortest = lattice.shortest(&options, control).map_err(explain)?;
        mode.conclude(shortest.stopped, session);
        Ok(Found::Vector(shortest))
    }

    fn is_brief(&self) -> bool {
        !self.minima && self.mode.radius2.is_none() && self.lattice.rows.is_tiny()
    }

    fn to_object(&self, found: Found, form: Form) -> Object {
        self.mode.to_object(found, ["ShortestVector", "ShortVectors"], "squared_norm", form)
    }

    fn write_text(&self, found: &Found, out: &mut dyn Write) -> io::Result<()> {
        self.mode.write_text(found, out)
    }
}
