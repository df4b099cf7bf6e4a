//! What release 0.1.0 exports.

mod algebra;
mod behaviour;
mod curve;
mod diophantine;
mod factor;
mod generate;
mod plot;
mod polylattice;
mod root;
mod search;
mod textbook;
mod zeta;
