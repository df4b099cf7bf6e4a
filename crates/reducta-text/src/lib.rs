//! Reading and writing matrices and numbers.
//!
//! This crate is internal. Only what the `reducta` crate re-exports is stable.

mod cursor;
pub mod divisor;
mod encoding;
mod error;
pub mod expression;
pub mod limits;
mod note;
mod number;
pub mod polynomial;
mod read;
pub mod real;
mod write;

pub use error::{Cause, ReadError};
pub use note::Note;
pub use number::{NumberMatrix, Printable, read_number};
pub use read::{Reading, read_matrix, read_matrix_and_vector, read_vector, read_vector_with_notes};
pub use write::{Format, write_bare, write_fplll_with_commas, write_json_rows, write_matrix, write_rows};
