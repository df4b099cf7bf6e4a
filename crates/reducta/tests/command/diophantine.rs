//! `relation`, `minpoly`, `approximate` and `small-roots`.
