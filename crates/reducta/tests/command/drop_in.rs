//! `fplll` and `flatter`.
