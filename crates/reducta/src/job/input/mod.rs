//! The inputs of jobs. A matrix, a polynomial or a curve may be a value, a text in any syntax that the command
//! reads, or a file.

mod field;
mod matrix;
mod parameter;
mod polynomial;
mod real_matrix;
mod reals;
mod text;
mod vector;

pub use field::FieldInput;
pub(crate) use field::{element_value, field_members};
#[doc(hidden)]
pub use matrix::Lattice;
pub use matrix::{LatticeInput, MatrixInput};
#[doc(hidden)]
pub use parameter::Target;
pub use parameter::{RealParameter, RealParameters, TargetInput};
pub use polynomial::{PolyMatrixInput, PolynomialInput};
pub use real_matrix::RealOptions;
#[doc(hidden)]
pub use real_matrix::{AnyLattice, Spelling};
pub use reals::{RealInput, RealsInput};
#[cfg(feature = "cli")]
pub(crate) use text::cannot_read;
pub use text::{DivisorInput, TextInput};
pub use vector::{Point, Range, VectorInput};

use super::frame::Convertible;

impl Convertible for DivisorInput {}
impl Convertible for MatrixInput {}
impl Convertible for Point {}
impl Convertible for PolyMatrixInput {}
impl Convertible for PolynomialInput {}
impl Convertible for Range {}
impl Convertible for RealParameter {}
impl Convertible for RealParameters {}
impl Convertible for RealsInput {}
impl Convertible for TargetInput {}
impl Convertible for TextInput {}
