//! `zeta`.
