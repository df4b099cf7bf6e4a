//! Certified zeros of the partial sums of the zeta function.
//!
//! This crate is internal. Only what the `reducta` crate re-exports is stable.
