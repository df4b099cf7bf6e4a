//! Factoring polynomials over finite fields and the rationals.
