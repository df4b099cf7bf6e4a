//! Double-precision numbers, matrices and their factorisations.

mod gemm;
mod mat;
mod qr;
mod scalar;
mod wide;

pub use gemm::{Update, gemm, product, roundings, upper_gram};
pub use mat::{Mat, View, ViewMut};
pub use qr::{invert_upper, triangularize};
pub use scalar::{exponent, ldexp, ratio, split};
pub use wide::WideVectors;
