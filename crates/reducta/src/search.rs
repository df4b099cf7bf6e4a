//! Beyond LLL: shortest and closest vectors, and BKZ.
