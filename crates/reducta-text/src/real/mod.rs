//! Reading real numbers that are given as expressions.
