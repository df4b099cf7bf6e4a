//! Fields, and polynomials over them.
