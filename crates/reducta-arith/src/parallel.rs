//! Threads for large jobs only, so that a small call never starts the pool.
//!
//! Waking a sleeping thread takes longer than many a job. So a long computation moves [`in_pool`], and there a
//! thread that runs out of work stays awake for a moment. Jobs reach rayon as trait objects that return nothing,
//! so its machinery is compiled once, here.

use std::cell::Cell;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

/// The work, in rough nanoseconds, above which waking another thread pays. An untuned estimate, which
/// affects every benchmark on several threads.
pub const PARALLEL_NANOS: usize = 200_000;
/// The least share of work for a thread that is awake. Tuned on challenge-120 and qary-256.
const SHARE_NANOS: usize = 25_000;
/// The work of a whole computation from which it moves to the pool. An untuned estimate of ten times the cost of
/// starting one.
const POOL_NANOS: usize = 3_000_000;
/// How long an idle thread looks for work before it sleeps. It covers the serial parts of a step at rank 200.
const LINGER: Duration = Duration::from_micros(1500);

thread_local! {
    /// Whether this thread is in a fork or is lingering, so that it must not start to linger.
    static IS_ENGAGED: Cell<bool> = const { Cell::new(false) };
    static IS_SERIAL: Cell<bool> = const { Cell::new(false) };
}

/// `job(0), …, job(count − 1)`, in parallel if their total `work`, in rough nanoseconds, is large.
pub fn map_indices<T: Send>(count: usize, work: usize, job: impl Fn(usize) -> T + Sync) -> Vec<T> {
    collect_results(count, work, &job)
}

/// `job` of each item, in parallel if their total `work`, in rough nanoseconds, is large.
pub fn map_items<T: Send, U: Send>(items: Vec<T>, work: usize, job: &(dyn Fn(T) -> U + Sync)) -> Vec<U> {
    if threads_for(work) < 2 {
        return items.into_iter().map(job).collect();
    }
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

/// Runs `job` on a thread of the pool, where forks are cheap, if its `work` in rough nanoseconds is large.
pub fn in_pool<T: Send>(work: usize, job: impl FnOnce() -> T + Send) -> T {
    let (mut job, mut result) = (Some(job), None);
    run_in_pool(work, &mut || result = job.take().map(|job| job()));
    result.expect("the job has run")
}

/// Runs `job` on this thread alone: nothing in this module forks meanwhile.
pub fn serially<T>(job: impl FnOnce() -> T) -> T {
    let _serial = Raised::new(&IS_SERIAL);
    job()
}

/// Whether this thread is within [`serially`]. Code that forks by itself must then not.
pub fn is_serial() -> bool {
    IS_SERIAL.get()
}

/// The number of threads that share this much `work`, in rough nanoseconds.
pub fn threads_for(work: usize) -> usize {
    if work < 2 * SHARE_NANOS || IS_SERIAL.get() {
        return 1;
    }
    let is_worth_it = work >= PARALLEL_NANOS || rayon::current_thread_index().is_some();
    if is_worth_it { rayon::current_num_threads().min(work / SHARE_NANOS) } else { 1 }
}

/// Holds a flag of this thread up, until it is dropped.
struct Raised {
    flag: &'static std::thread::LocalKey<Cell<bool>>,
    before: bool,
}

impl Raised {
    fn new(flag: &'static std::thread::LocalKey<Cell<bool>>) -> Self {
        Self { flag, before: flag.replace(true) }
    }
}

impl Drop for Raised {
    fn drop(&mut self) {
        self.flag.set(self.before);
    }
}

#[inline(never)]
fn collect_results<T: Send>(count: usize, work: usize, job: &(dyn Fn(usize) -> T + Sync)) -> Vec<T> {
    let threads = threads_for(work).min(count);
    if threads < 2 {
        return (0..count).map(job).collect();
    }
    let results: Vec<_> = (0..count).map(|_| Mutex::new(None)).collect();
    run_all(count, threads, &|i| drop(exchange(&results[i], Some(job(i)))));
    results.iter().map(|result| exchange(result, None).expect("every job has run")).collect()
}

/// No two threads meet at a slot, so its lock never waits.
fn exchange<T>(slot: &Mutex<Option<T>>, value: Option<T>) -> Option<T> {
    std::mem::replace(&mut slot.lock().unwrap_or_else(PoisonError::into_inner), value)
}

fn run_in_pool(work: usize, job: &mut (dyn FnMut() + Send)) {
    if work < POOL_NANOS || IS_SERIAL.get() { job() } else { rayon::scope(|_| job()) }
}

fn run_both<'a>(work: usize, first: &'a mut (dyn FnMut() + Send), second: &'a mut (dyn FnMut() + Send)) {
    if threads_for(work) < 2 {
        first();
        second();
    } else {
        let jobs = [first, second].map(|job| Mutex::new(Some(job)));
        run_all(2, 2, &|i| exchange(&jobs[i], None).expect("a job is taken once")());
    }
}

/// The jobs are taken in order, by whichever of the `threads` is free.
fn run_all(count: usize, threads: usize, job: &(dyn Fn(usize) + Sync)) {
    let (next, helping) = (AtomicUsize::new(0), AtomicUsize::new(threads - 1));
    let drain = || {
        std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed))
            .take_while(|&i| i < count)
            .for_each(job)
    };
    rayon::scope(|scope| {
        let _engaged = Raised::new(&IS_ENGAGED);
        for _ in 1..threads {
            scope.spawn(|_| {
                drain();
                if !IS_ENGAGED.get() {
                    rayon::spawn(linger);
                }
                helping.fetch_sub(1, Ordering::Relaxed);
            });
        }
        drain();
        stay_awake(&|| helping.load(Ordering::Relaxed) == 0);
    });
}

fn linger() {
    if !IS_ENGAGED.get() {
        let _engaged = Raised::new(&IS_ENGAGED);
        stay_awake(&|| false);
    }
}

/// Does the pool's work until `is_done`, or until there has been none for [`LINGER`].
fn stay_awake(is_done: &dyn Fn() -> bool) {
    let mut idle_since = Instant::now();
    for round in 1u64.. {
        if is_done() {
            return;
        }
        if rayon::yield_now() == Some(rayon::Yield::Executed) {
            idle_since = Instant::now();
        } else if !round.is_multiple_of(64) {
            std::hint::spin_loop();
        } else if idle_since.elapsed() < LINGER {
            // There may be more threads than cores.
            std::thread::yield_now();
        } else {
            return;
        }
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

    #[test]
    fn forks_nest_in_a_pool_of_any_size() {
        fn sum(range: std::ops::Range<u64>) -> u64 {
            let middle = range.start.midpoint(range.end);
            if middle == range.start {
                return middle;
            }
            let (low, high) = join(2 * SHARE_NANOS, || sum(range.start..middle), || sum(middle..range.end));
            low + high
        }
        for threads in [1, 2, 5] {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            assert_eq!(pool.install(|| sum(0..1000)), 499_500);
        }
    }

    #[test]
    fn a_serial_job_stays_on_its_thread() {
        let own = std::thread::current().id();
        let ids = || in_pool(POOL_NANOS, || map_indices(8, POOL_NANOS, |_| std::thread::current().id()));
        assert_eq!(serially(ids), [own; 8]);
        assert!(!ids().contains(&own));
    }
}
