//! The handle through which a caller watches, limits and cancels a computation.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use crate::simd::Simd;

/// Why a computation ended before it was done.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Stop {
    /// [`Control::cancel`] was called.
    #[error("interrupted")]
    Cancelled,
    /// The time limit ran out.
    #[error("the time limit ran out")]
    TimeLimit,
}

/// How far a computation has come.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Progress {
    /// A word for people on what is being done. The set of words may change.
    pub stage: &'static str,
    /// An estimate, from 0 to 1, of the part of this stage that is done.
    pub fraction: f64,
}

/// A century, which every platform's clock can add.
const FOR_EVER: Duration = Duration::from_secs(100 * 365 * 86_400);

type Observer = Arc<dyn Fn(Progress) + Send + Sync>;

/// Progress, cancellation, a time limit and the instruction set for a computation.
///
/// Clones share one cancellation flag, so another thread can hold a clone and call
/// [`cancel`](Self::cancel). Threads come from the rayon pool in which the call runs.
#[derive(Clone, Default)]
pub struct Control {
    cancelled: Arc<AtomicBool>,
    /// The flags of the controls that this is a part of.
    outer: Vec<Arc<AtomicBool>>,
    deadline: Option<Instant>,
    observer: Option<Observer>,
    simd: Simd,
}

impl Control {
    /// No time limit, no observer, and the best instruction set of this processor.
    pub fn new() -> Self {
        Self::default()
    }

    /// Stops the computation once `limit` has passed, counted from this call.
    #[must_use]
    pub fn with_time_limit(mut self, limit: Duration) -> Self {
        self.deadline = Instant::now().checked_add(limit.min(FOR_EVER));
        self
    }

    /// Calls `observer` now and then, from any thread. It should return quickly.
    #[must_use]
    pub fn with_progress(mut self, observer: impl Fn(Progress) + Send + Sync + 'static) -> Self {
        self.observer = Some(Arc::new(observer));
        self
    }

    /// Uses no instructions beyond `simd`.
    #[must_use]
    pub fn with_simd(mut self, simd: Simd) -> Self {
        self.simd = simd;
        self
    }

    /// A control that stops when this one does, but that can be cancelled alone.
    #[doc(hidden)]
    #[must_use]
    pub fn for_part(&self) -> Self {
        let mut part = self.clone();
        part.outer.push(std::mem::take(&mut part.cancelled));
        part
    }

    /// Asks the computation to stop soon.
    pub fn cancel(&self) {
        self.cancelled.store(true, Ordering::Relaxed);
    }

    /// Fails once the computation should stop.
    pub fn check(&self) -> Result<(), Stop> {
        if self.outer.iter().chain([&self.cancelled]).any(|flag| flag.load(Ordering::Relaxed)) {
            Err(Stop::Cancelled)
        } else if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            Err(Stop::TimeLimit)
        } else {
            Ok(())
        }
    }

    /// Whether it was given a time limit.
    pub fn has_time_limit(&self) -> bool {
        self.deadline.is_some()
    }

    /// The instruction set in use.
    pub fn simd(&self) -> Simd {
        self.simd
    }

    /// Tells the observer, if there is one, how far `stage` has come.
    pub fn report(&self, stage: &'static str, fraction: f64) {
        if let Some(observer) = &self.observer {
            observer(Progress { stage, fraction: fraction.clamp(0.0, 1.0) });
        }
    }
}

impl fmt::Debug for Control {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Control")
            .field("cancelled", &self.cancelled)
            .field("deadline", &self.deadline)
            .field("simd", &self.simd)
            .finish_non_exhaustive()
    }
}
