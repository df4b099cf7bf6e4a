//! A pool of threads for each call in progress.
//!
//! In a shared pool a long call would hold up a short one, past its time limit. Rayon's global pool is never
//! used, as its threads do not survive a fork.

use std::sync::{Mutex, MutexGuard, PoisonError};
use std::{mem, process};

use pyo3::Python;
use rayon::{ThreadPool, ThreadPoolBuilder};
use reducta::job::frame::{Error, Outcome};

const MAX_IDLE: usize = 16;
/// What the main thread of the command has.
const STACK_BYTES: usize = 8 << 20;

static IDLE: Mutex<Vec<Pool>> = Mutex::new(Vec::new());

pub struct Pool {
    pub threads: ThreadPool,
    /// The number asked for, where 0 is all.
    size: usize,
    process: u32,
}

impl Pool {
    pub fn take(py: Python<'_>, size: usize) -> Outcome<Self> {
        let mut idle = idle(py);
        if let Some(index) = idle.iter().rposition(|pool| pool.size == size) {
            return Ok(idle.remove(index));
        }
        let builder = ThreadPoolBuilder::new().num_threads(size).stack_size(STACK_BYTES);
        let threads = builder.thread_name(|_| "reducta".into()).build();
        let threads = threads.map_err(|error| Error::limit(format!("cannot start a thread: {error}")))?;
        Ok(Self { threads, size, process: process::id() })
    }

    /// Keeps a pool whose job has ended for a later call.
    pub fn give_back(self, py: Python<'_>) {
        let mut idle = idle(py);
        if idle.len() == MAX_IDLE {
            idle.remove(0);
        }
        idle.push(self);
    }
}

/// The lock is only held with the GIL, so never across a fork.
fn idle(_: Python<'_>) -> MutexGuard<'static, Vec<Pool>> {
    let (mut idle, process) = (IDLE.lock().unwrap_or_else(PoisonError::into_inner), process::id());
    // Dropping a parent's pool would take locks that its threads may have held.
    idle.extract_if(.., |pool| pool.process != process).for_each(mem::forget);
    idle
}
