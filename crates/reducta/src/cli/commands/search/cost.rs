//! Telling the user what a search will cost, and refusing a hopeless one.

use std::sync::{Arc, Once};

use clap::Args;

use crate::LatticeError;
use crate::cli::context::Context;
use crate::cli::status::Failure;
use crate::cli::terminal;
use crate::search::SearchOptions;

/// Roughly what one thread visits.
const NODES_PER_SECOND: f64 = 1.5e8;
/// A cheaper search draws no note.
const NOTABLE_NODES: f64 = 3e9;

#[derive(Args)]
pub struct CostFlag {
    /// Start a search that is estimated at over 10^16 nodes; --time-limit implies it
    #[arg(long)]
    pub force: bool,
}

impl CostFlag {
    pub fn options(&self, context: &Context) -> SearchOptions {
        let mut options = SearchOptions::default();
        options.seed = context.flags.seed;
        if self.force || context.flags.time_limit.is_some() {
            options.most_nodes = f64::INFINITY;
        }
        if !context.flags.quiet {
            // Of a series of searches, the first is about the dearest.
            let once = Once::new();
            options.on_estimate = Some(Arc::new(move |nodes| {
                if nodes >= NOTABLE_NODES {
                    once.call_once(|| terminal::say("note", describe(nodes)));
                }
            }));
        }
        options
    }
}

/// The failure for an error of a search. `cheaper` says what to try if it was refused.
pub fn explain(error: LatticeError, cheaper: &str) -> Failure {
    let LatticeError::TooCostly { nodes, .. } = error else { return error.into() };
    Failure::limit(format!("{}; {cheaper}, or start it anyway with --time-limit or --force", describe(nodes)))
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
