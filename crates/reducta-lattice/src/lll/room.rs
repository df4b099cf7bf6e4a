//! Whether a transform fits in memory. It can be far larger than the input, and a failed allocation
//! would abort the process.

use std::sync::atomic::{AtomicBool, Ordering};

use reducta_arith::{Integer, Matrix};

use crate::error::LatticeError;

/// The most rows for which a square transform is made.
const MOST_ROWS: usize = 10_000;
/// The peak of a reduction of dependent rows, for each entry of the transform. It was measured at about
/// 180 on columns of 500 and 1,000 ones.
const DEPENDENT_BYTES: u64 = 200;
/// Less than this is not worth a call to the system.
const PLAINLY_AVAILABLE: u64 = 1 << 26;
/// Enough for the matrices of doubles at rank 1,000.
const KEPT_BYTES: u64 = 16 << 20;

/// Refuses `rows` whose transform is above the limit, or needs more memory than the system will give.
pub(super) fn require_room_for_transform(rows: &Matrix<Integer>) -> Result<(), LatticeError> {
    let (what, found) = ("the transform", rows.nrows());
    if found > MOST_ROWS {
        return Err(LatticeError::TooManyRows { what, found, limit: MOST_ROWS });
    }
    require_memory("a reduction with its transform", estimate(rows))
}

/// Has the allocator keep what a reduction of this much `work`, in rough nanoseconds, frees and soon needs again.
///
/// glibc gives freed blocks back to the system, and each page then costs a fault when it is next used. It raises its
/// limit for that to the largest block that it has seen freed, up to 32 MB. So one is asked for and never touched.
pub(super) fn keep_memory(work: usize) {
    static IS_DONE: AtomicBool = AtomicBool::new(false);
    if work > 200_000 && !IS_DONE.swap(true, Ordering::Relaxed) {
        is_granted(KEPT_BYTES);
    }
}

fn estimate(rows: &Matrix<Integer>) -> u64 {
    let nonzero = rows.rows().filter(|row| row.iter().any(|x| *x != 0)).count();
    let for_work = if nonzero > rows.ncols() { DEPENDENT_BYTES * (nonzero as u64).pow(2) } else { 0 };
    for_work.max(size_of::<Integer>() as u64 * (rows.nrows() as u64).pow(2))
}

pub(crate) fn require_memory(what: &'static str, bytes: u64) -> Result<(), LatticeError> {
    let has_room = bytes < PLAINLY_AVAILABLE || is_granted(bytes);
    if has_room { Ok(()) } else { Err(LatticeError::OutOfMemory { what, bytes }) }
}

/// Asks for `bytes` and gives them back untouched, which costs no time.
fn is_granted(bytes: u64) -> bool {
    let mut probe = Vec::<u8>::new();
    let is_granted = usize::try_from(bytes).is_ok_and(|bytes| probe.try_reserve_exact(bytes).is_ok());
    // The compiler may assume that an unused allocation succeeds.
    std::hint::black_box(&probe);
    is_granted
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn memory_that_no_system_has_is_refused() {
        assert_eq!(require_memory("this", 2 * PLAINLY_AVAILABLE), Ok(()));
        let message = require_memory("this", 1 << 60).unwrap_err().to_string();
        assert_eq!(message, "this needs about 1152921504.6 GB of memory, which is not available");
    }

    #[test]
    fn only_dependent_rows_that_are_not_zero_count_in_full() {
        let column = |x: u8| Matrix::from_fn(1000, 1, |_, _| Integer::from(x));
        assert_eq!(estimate(&column(1)), 200_000_000);
        assert_eq!(estimate(&column(0)), 1_000_000 * size_of::<Integer>() as u64);
    }
}
