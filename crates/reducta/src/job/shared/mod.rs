//! The options and the records that several jobs have in common.

mod cost;
mod notation;
mod polynomials;
mod real;
mod real_search;
mod reasons;
mod reduction;
mod relation;
mod search;
mod steps;

pub use cost::CostOptions;
pub(crate) use cost::explain_refusal;
pub(crate) use notation::{Notation, counted, joined, marked};
pub(crate) use polynomials::{listed, poly_rows, signed_multiple, write_aside};
pub(crate) use real::{Figure, doubt_word, figures, give_up, note_doubt, note_fragile};
pub(crate) use reasons::Reasons;
pub(crate) use reduction::oriented;
pub use reduction::{Conditions, Reduced, ReductionOptions};
pub use relation::CoefficientLimit;
pub(crate) use relation::{Shortage, write_bound};
pub(crate) use search::prepare;
pub(crate) use search::write_row;
pub use search::{Found, SearchMode};
pub(crate) use steps::{Steps, begin_steps, push_step};
pub use steps::{Swaps, TraceOptions, View};
