//! `bkz`

use std::io::{self, Write};

use super::frame::{Form, Heading, Job, Object, Outcome, Session, Value, exclusive, request};
use super::input::{Lattice, LatticeInput};
use super::shared::{Conditions, CostOptions, Reduced, ReductionOptions, explain_refusal};
use crate::search::{self, BkzOptions, Ending, Strength};
use crate::{Control, with_entries};

const GUARANTEE: &str =
    "The output is proved to be an LLL-reduced basis of the same lattice, and with --hkz to be HKZ-reduced.";
const EXAMPLES: &str = "\
Examples:
  reducta gen qary 128 631 | reducta bkz --block 40 --tours 8 | reducta inspect
  reducta gen knapsack 10 | reducta bkz --hkz --transform";

const OUT_OF_REACH: &str =
    "the root Hermite factor stays above the goal, even with a block of the whole basis";

request! {
    /// Reduces a lattice beyond LLL: with BKZ, deep insertions or HKZ.
    pub struct Bkz {
        /// The size of the blocks, from 2 up; one above the rank stands for the rank [default: 20]
        #[with(short('b'), value("B"))]
        pub block: Option<usize>,
        /// In place of BKZ, run LLL with deep insertions of up to DEPTH places
        #[with(value("DEPTH"))]
        pub deep: Option<usize>,
        /// Raise the block size until the root Hermite factor is at most F
        #[with(value("F"))]
        pub rhf: Option<f64>,
        /// In place of BKZ, find a proved Hermite-Korkine-Zolotarev basis
        pub hkz: bool,
        /// Make at most N tours at the final block size
        #[with(value("N"))]
        pub tours: Option<usize>,
        /// Go on until a tour changes nothing, even when the slope no longer improves
        pub no_early_abort: bool,
        ..
        /// The limit on the cost of a block, and the seed
        pub cost: CostOptions,
        /// δ and η
        pub conditions: Conditions,
        /// The lattice
        pub lattice: LatticeInput,
        /// What to return
        pub output: ReductionOptions,
    }
}

/// What [`Bkz`] finds.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Record {
    /// The reduced basis.
    pub reduced: Reduced,
    /// The tours at the final block size.
    pub tours: usize,
    /// Why there were no more.
    pub ending: Ending,
}

impl Job for Bkz {
    type Record = Record;

    const HEADING: Heading = Heading::new(
        "bkz",
        "Reduce a lattice beyond LLL: with BKZ, deep insertions or HKZ",
        &[GUARANTEE, EXAMPLES],
    );

    fn solve(&self, session: &mut Session, control: &Control) -> Outcome<Record> {
        let options = self.options(session)?;
        let Lattice { matrix, is_gram } = self.lattice.read(session)?;
        session.expect_result();
        let found = with_entries!(&*matrix, |rows| match is_gram {
            true => search::bkz_gram(rows, &options, control).map(record),
            false => search::bkz(rows, &options, control).map(record),
        });
        let found = found.map_err(|error| explain_refusal(error, "try a smaller --block"))?;
        if found.ending == Ending::OutOfReach {
            session.warn(OUT_OF_REACH);
        }
        Ok(Record { reduced: self.output.conclude(found.reduced, &self.lattice, session)?, ..found })
    }

    fn to_object(&self, Record { reduced, tours, ending }: Record, form: Form) -> Object {
        reduced.into_object("BkzReduction", form).with("tours", tours).with("ending", Value::text(ending))
    }

    fn write_text(&self, record: &Record, out: &mut dyn Write) -> io::Result<()> {
        self.output.write_text(&record.reduced, out)
    }
}

impl Bkz {
    fn options(&self, session: &Session) -> Outcome<BkzOptions> {
        let strengths = [
            ("--block", self.block.map(Strength::Block)),
            ("--deep", self.deep.map(Strength::Deep)),
            ("--rhf", self.rhf.map(Strength::RootHermiteFactor)),
            ("--hkz", self.hkz.then_some(Strength::Hkz)),
        ];
        exclusive(&strengths.each_ref().map(|(flag, strength)| (*flag, strength.is_some())))?;
        exclusive(&[("--hkz", self.hkz), ("--tours", self.tours.is_some())])?;
        exclusive(&[("--hkz", self.hkz), ("--no-early-abort", self.no_early_abort)])?;
        let mut options = BkzOptions::default();
        options.strength =
            strengths.into_iter().find_map(|(_, strength)| strength).unwrap_or(options.strength);
        (options.tours, options.early_abort) = (self.tours, !self.no_early_abort);
        (options.lll, options.search) =
            (self.output.lll_options(&self.conditions)?, self.cost.search_options(session));
        Ok(options)
    }
}

fn record(found: search::Bkz<impl Into<Reduced>>) -> Record {
    Record { reduced: found.reduction.into(), tours: found.tours, ending: found.ending }
}
