//! Integer relations, simultaneous approximation and small roots.
//!
//! This crate is internal. Only what the `reducta` crate re-exports is stable.
