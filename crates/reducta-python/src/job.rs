//! Running a job on other threads, while the caller's thread lets go of the GIL and listens for Ctrl-C.

use std::fmt::Display;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

use pyo3::prelude::*;
use reducta::{Control, Simd, Stop};

use crate::argument::from_tuple;
use crate::failure::{self, Failure, Outcome};
use crate::pool::Pool;
use crate::value::Value;

const POLL: Duration = Duration::from_millis(50);
/// A small job ends sooner than a sleeping thread wakes.
const SPIN: Duration = Duration::from_micros(100);
/// Some steps cannot hear a stop. After this long the job is left to end by itself, unless it has a result to save.
const GRACE: Duration = Duration::from_millis(600);
/// The size of the lists that one job gathers item by item.
pub const MAX_GATHERED_BYTES: u64 = 1 << 31;

/// `reducta._limits.Limits`
pub struct Limits {
    pub time_limit: Option<f64>,
    threads: usize,
    simd: Option<String>,
    /// It raises an exception once the job is no longer wanted.
    watch: Option<Py<PyAny>>,
}

from_tuple!(Limits { time_limit, threads, simd, watch });

pub struct Job {
    pub control: Control,
    result_is_coming: Arc<AtomicBool>,
    /// The class and the text of each warning.
    warnings: Vec<(&'static str, String)>,
    gathered_bytes: u64,
}

impl Job {
    /// From now on a stop leads to a result, which is worth waiting for.
    pub fn wait_for_result(&self) {
        self.result_is_coming.store(true, Ordering::Relaxed);
    }

    pub fn warn(&mut self, message: impl Display) {
        self.warnings.push(("ReductaWarning", message.to_string()));
    }

    /// Warns if a result is cut short. `caveat` says what it is still worth.
    pub fn announce(&mut self, stopped: Option<Stop>, caveat: &str) {
        if let Some(stop @ Stop::TimeLimit) = stopped {
            self.warnings
                .push(("UnfinishedWarning", format!("{stop}, so the result is unfinished: {caveat}")));
        }
    }

    /// Adds to a list whose length is not known beforehand, and ends the job before it fills the memory.
    pub fn gather(&mut self, list: &mut Vec<Value>, item: Value) {
        self.gathered_bytes += item.size();
        if self.gathered_bytes > MAX_GATHERED_BYTES {
            self.control.cancel();
        } else {
            list.push(item);
        }
    }

    fn perform(&mut self, work: impl FnOnce(&mut Self) -> Outcome) -> Outcome {
        let outcome = catch_unwind(AssertUnwindSafe(|| work(self))).unwrap_or_else(|panic| {
            let text = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref().copied());
            Err(Failure::internal(format!("this is a bug in Reducta: {}", text.unwrap_or("a panic"))))
        });
        if self.gathered_bytes > MAX_GATHERED_BYTES {
            let limit = MAX_GATHERED_BYTES >> 30;
            return Err(Failure::limit(format!(
                "the result would take over {limit} GiB; ask for less, or use the command, which writes as it goes"
            )));
        }
        outcome
    }
}

impl Limits {
    pub fn run<'py>(
        self,
        py: Python<'py>,
        work: impl FnOnce(&mut Job) -> Outcome + Send + 'static,
    ) -> PyResult<Bound<'py, PyAny>> {
        let (control, result_is_coming) = (self.control()?, Arc::new(AtomicBool::new(false)));
        let mut job = Job {
            control: control.clone(),
            result_is_coming: result_is_coming.clone(),
            warnings: Vec::new(),
            gathered_bytes: 0,
        };
        let (pool, (sender, mut receiver)) = (Pool::take(py, self.threads)?, mpsc::channel());
        pool.threads.spawn(move || drop(sender.send((job.perform(work), job.warnings))));

        let (mut interruption, mut stopped_at) = (None::<PyErr>, None);
        let (outcome, warnings) = loop {
            if let Some(end) = receive(py, &mut receiver) {
                break end;
            }
            match (py.check_signals(), &interruption) {
                (Err(second), Some(_)) => return Err(with_partial(second, Value::None, py)),
                (Err(first), None) => interruption = Some(first),
                (Ok(()), None) => interruption = self.watch.as_ref().and_then(|watch| watch.call0(py).err()),
                (Ok(()), Some(_)) => {}
            }
            if interruption.is_some() {
                control.cancel();
            }
            if let Err(stop) = control.check()
                && stopped_at.get_or_insert_with(Instant::now).elapsed() > GRACE
                && !result_is_coming.load(Ordering::Relaxed)
                && (interruption.is_some() || stop == Stop::TimeLimit)
            {
                return Err(match interruption {
                    Some(interruption) => with_partial(interruption, Value::None, py),
                    None => Failure::from(stop).into(),
                });
            }
        };
        pool.give_back(py);
        if let Some(interruption) = interruption {
            return Err(with_partial(interruption, outcome.unwrap_or(Value::None), py));
        }
        for (class, message) in warnings {
            py.import("reducta._errors")?.call_method1("warn", (message, failure::class(py, class)?))?;
        }
        outcome?.into_python(py)
    }

    fn control(&self) -> Outcome<Control> {
        let mut control = Control::new();
        if let Some(seconds) = self.time_limit {
            control = control.with_time_limit(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX));
        }
        let Some(name) = &self.simd else { return Ok(control) };
        let simd = Simd::from_name(name).ok_or_else(|| {
            let names: Vec<_> = Simd::available().into_iter().map(Simd::name).collect();
            Failure::input(format!("simd is {name:?}, but this processor has {}", names.join(", ")))
        })?;
        Ok(control.with_simd(simd))
    }
}

fn with_partial(interruption: PyErr, partial: Value, py: Python<'_>) -> PyErr {
    let attached =
        partial.into_python(py).and_then(|partial| interruption.value(py).setattr("partial", partial));
    attached.err().unwrap_or(interruption)
}

fn receive<T: Send>(py: Python<'_>, receiver: &mut Receiver<T>) -> Option<T> {
    py.detach(move || {
        let start = Instant::now();
        while start.elapsed() < SPIN {
            if let Ok(end) = receiver.try_recv() {
                return Some(end);
            }
            std::thread::yield_now();
        }
        receiver.recv_timeout(POLL).ok()
    })
}
