//! Threads for large jobs only, so that a small call never starts the pool.

use rayon::prelude::*;

/// The work, in rough nanoseconds, above which waking another thread pays. An untuned estimate, which
/// affects every benchmark on several threads.
pub const PARALLEL_NANOS: usize = 200_000;

/// `job(0), …, job(count − 1)`, in parallel if their total `work`, in rough nanoseconds, is large.
pub fn map_indices<T: Send>(count: usize, work: usize, job: impl Fn(usize) -> T + Sync) -> Vec<T> {
    if work < PARALLEL_NANOS || count < 2 {
        (0..count).map(job).collect()
    } else {
        // Through `dyn`, rayon is compiled once for each type of result.
        (0..count).into_par_iter().map(&job as &(dyn Fn(usize) -> T + Sync)).collect()
    }
}

/// Both results, in parallel if their total `work`, in rough nanoseconds, is large.
pub fn join<A: Send, B: Send>(
    work: usize,
    first: impl FnOnce() -> A + Send,
    second: impl FnOnce() -> B + Send,
) -> (A, B) {
    if work < PARALLEL_NANOS { (first(), second()) } else { rayon::join(first, second) }
}

/// `job` of each item, in parallel if their total `work`, in rough nanoseconds, is large.
pub fn map_items<T: Send, U: Send>(items: Vec<T>, work: usize, job: &(dyn Fn(T) -> U + Sync)) -> Vec<U> {
    if work < PARALLEL_NANOS || items.len() < 2 {
        items.into_iter().map(job).collect()
    } else {
        items.into_par_iter().map(job).collect()
    }
}
