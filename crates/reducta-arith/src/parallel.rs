//! Threads for large jobs only, so that a small call never starts the pool.
//!
//! Jobs reach rayon as trait objects that return nothing, so its machinery is compiled once, here.

use std::sync::{Mutex, PoisonError};

use rayon::prelude::*;

/// The work, in rough nanoseconds, above which waking another thread pays. An untuned estimate, which
/// affects every benchmark on several threads.
pub const PARALLEL_NANOS: usize = 200_000;

/// `job(0), …, job(count − 1)`, in parallel if their total `work`, in rough nanoseconds, is large.
pub fn map_indices<T: Send>(count: usize, work: usize, job: impl Fn(usize) -> T + Sync) -> Vec<T> {
    collect_results(count, work, &job)
}

/// `job` of each item, in parallel if their total `work`, in rough nanoseconds, is large.
pub fn map_items<T: Send, U: Send>(items: Vec<T>, work: usize, job: &(dyn Fn(T) -> U + Sync)) -> Vec<U> {
    let items: Vec<_> = items.into_iter().map(|item| Mutex::new(Some(item))).collect();
    collect_results(items.len(), work, &|i| job(exchange(&items[i], None).expect("an item is taken once")))
}

/// Both results, in parallel if their total `work`, in rough nanoseconds, is large.
pub fn join<A: Send, B: Send>(
    work: usize,
    first: impl FnOnce() -> A + Send,
    second: impl FnOnce() -> B + Send,
) -> (A, B) {
    let (mut first, mut second, mut a, mut b) = (Some(first), Some(second), None, None);
    run_both(work, &mut || a = first.take().map(|job| job()), &mut || b = second.take().map(|job| job()));
    a.zip(b).expect("both jobs have run")
}

#[inline(never)]
fn collect_results<T: Send>(count: usize, work: usize, job: &(dyn Fn(usize) -> T + Sync)) -> Vec<T> {
    if work < PARALLEL_NANOS || count < 2 {
        return (0..count).map(job).collect();
    }
    let results: Vec<_> = (0..count).map(|_| Mutex::new(None)).collect();
    run_all(count, &|i| drop(exchange(&results[i], Some(job(i)))));
    results.iter().map(|result| exchange(result, None).expect("every job has run")).collect()
}

/// No two threads meet at a slot, so its lock never waits.
fn exchange<T>(slot: &Mutex<Option<T>>, value: Option<T>) -> Option<T> {
    std::mem::replace(&mut slot.lock().unwrap_or_else(PoisonError::into_inner), value)
}

fn run_all(count: usize, job: &(dyn Fn(usize) + Sync)) {
    (0..count).into_par_iter().for_each(job);
}

fn run_both(work: usize, first: &mut (dyn FnMut() + Send), second: &mut (dyn FnMut() + Send)) {
    if work < PARALLEL_NANOS {
        first();
        second();
    } else {
        rayon::join(first, second);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn results_keep_the_order_of_their_jobs() {
        for work in [0, PARALLEL_NANOS] {
            for count in [0, 1, 2, 1000] {
                let texts: Vec<_> = (0..count).map(|i| i.to_string()).collect();
                assert_eq!(map_indices(count, work, |i| i.to_string()), texts);
                assert_eq!(map_items(texts, work, &|text| text.parse()), Vec::from_iter((0..count).map(Ok)));
            }
            assert_eq!(join(work, || 1, || "two"), (1, "two"));
        }
    }
}
