//! Exact linear algebra over the integers: determinants, dependence and inverses.

pub(crate) mod determinant;
mod inverse;
pub(crate) mod modular;

pub use inverse::inverse_transform;
