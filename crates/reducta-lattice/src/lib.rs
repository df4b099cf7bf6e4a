//! Lattices over the integers.
//!
//! This crate is internal. Only what the `reducta` crate re-exports is stable.
