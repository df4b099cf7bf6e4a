//! Reading and writing polynomials and fields.
