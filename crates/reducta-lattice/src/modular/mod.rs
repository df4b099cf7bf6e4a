//! Integer matrices modulo many short primes.

mod determinant;
pub(crate) mod residues;

pub(crate) use determinant::{absolute_determinant, cost, seem_dependent};
pub(crate) use residues::longest_entry;
