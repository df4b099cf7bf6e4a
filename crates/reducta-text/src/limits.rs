//! The limits on input. Text beyond one is refused before memory is spent on it.

/// The bytes of one input.
pub const MAX_BYTES: usize = 2_000_000_000;
/// The entries of one matrix.
pub const MAX_ENTRIES: usize = 100_000_000;
/// The rows or the columns of a matrix with no entries. Each takes memory, though it takes no text.
pub const MAX_EMPTY_SIDE: usize = 1_000_000;
/// The bits of one entry, whether it is written out or given by a power.
pub const MAX_ENTRY_BITS: u64 = 100_000_000;
/// The bits that all the powers and exponents of one input expand to.
pub const MAX_EXPANDED_BITS: u64 = 4_000_000_000;
/// The factors and terms of one entry such as `3*2^100 + 1`.
pub const MAX_FACTORS: usize = 32;
/// The depth of nested constructors, and of the JSON values beside the matrix.
pub const MAX_DEPTH: usize = 32;
/// The depth of brackets and powers in an expression.
pub const MAX_NESTING: usize = 200;
/// The degree of a polynomial in each variable.
pub const MAX_DEGREE: usize = 1_000_000;
/// The bits of one expanded polynomial, at 64 or more for each coefficient.
pub const MAX_POLYNOMIAL_BITS: u64 = 1_000_000_000;
