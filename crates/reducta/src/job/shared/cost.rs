//! Telling the user what a search will cost, and refusing a hopeless one.

use std::sync::{Arc, Once};

use crate::LatticeError;
use crate::job::frame::{Error, Session, request};
use crate::search::SearchOptions;

/// Roughly what one thread of the enumeration visits. It only words an estimate.
const NODES_PER_SECOND: f64 = 1.5e8;
/// A cheaper search, of under about 20 seconds on one thread, draws no note.
const NOTABLE_NODES: f64 = 3e9;

request! {
    /// The options of every job that enumerates.
    pub struct CostOptions {
        /// Start a search that is estimated at over 10^16 nodes; --time-limit implies it
        pub force: bool,
        /// The seed of any randomness
        #[with(shared)]
        pub seed: u64,
    }
}

impl CostOptions {
    pub(crate) fn search_options(&self, session: &Session) -> SearchOptions {
        let mut options = SearchOptions::default();
        options.seed = self.seed;
        if self.force || session.control().has_time_limit() {
            options.most_nodes = f64::INFINITY;
        }
        if let Some(announce) = session.announcer() {
            // Of a series of searches, the first is about the dearest.
            let once = Once::new();
            options.on_estimate = Some(Arc::new(move |nodes| {
                if nodes >= NOTABLE_NODES {
                    once.call_once(|| announce(&describe(nodes)));
                }
            }));
        }
        options
    }
}

/// The error of a search. `cheaper` says what to try if it was refused.
pub fn explain_refusal(error: LatticeError, cheaper: &str) -> Error {
    let LatticeError::TooCostly { nodes, .. } = error else { return error.into() };
    Error::limit(describe(nodes))
        .advise(format!("{cheaper}, or start it anyway with --time-limit or --force"))
}

fn describe(nodes: f64) -> String {
    let threads = rayon::current_num_threads();
    let time = duration(nodes / NODES_PER_SECOND / threads as f64);
    let bound = if nodes < f64::MAX { "about" } else { "over" };
    let plural = if threads == 1 { "" } else { "s" };
    format!(
        "the search is estimated to cost {bound} {nodes:.0e} nodes, or {time} on {threads} thread{plural}"
    )
}

fn duration(seconds: f64) -> String {
    let units = [("years", 3.156e7), ("days", 86_400.0), ("hours", 3600.0), ("minutes", 60.0)];
    let (name, size) = units.into_iter().find(|(_, size)| seconds >= 2.0 * size).unwrap_or(("seconds", 1.0));
    match seconds / size {
        count if count < 1e4 => format!("{:.0} {name}", count.max(2.0)),
        count => format!("{count:.0e} {name}"),
    }
}
