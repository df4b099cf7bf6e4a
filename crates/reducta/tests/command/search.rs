//! `svp`, `cvp` and `bkz`.
