//! Real and complex balls: a midpoint and a rigorous radius.
