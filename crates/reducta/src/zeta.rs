//! The partial sums of ζ and their zeros.
