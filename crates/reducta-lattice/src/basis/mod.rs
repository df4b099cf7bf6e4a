//! What every algorithm works on: rows with their transform, Gram matrices, and their entries.

mod completion;
mod entry;
mod rows;
mod tracked;
mod vectors;

pub(crate) use completion::completion;
pub use entry::Entry;
pub(crate) use entry::Scalable;
pub(crate) use rows::{bit_length, bit_lengths, dot, subtract, subtract_row};
pub(crate) use tracked::Basis;
pub(crate) use vectors::{Vectors, require_symmetric, restricted};
