//! Running a job on other threads, while the caller's thread lets go of the GIL and listens for Ctrl-C.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

use pyo3::prelude::*;
use reducta::job::frame::{Error, Form, Host, Outcome, Remark, Remarks, Session, Value};
use reducta::{Control, Simd, Stop};
use reducta_arith::parallel::serially;

use crate::Answer;
use crate::error::{exception, warn};
use crate::pool::Pool;
use crate::value::into_python;

const POLL: Duration = Duration::from_millis(50);
/// A small job ends sooner than a sleeping thread wakes.
const SPIN: Duration = Duration::from_micros(100);
/// Some steps cannot hear a stop. After this long the job is left to end by itself, unless it has a result to save.
const GRACE: Duration = Duration::from_millis(600);

/// `reducta._limits.Limits`
pub struct Limits {
    time_limit: Option<f64>,
    threads: usize,
    simd: Option<String>,
    /// It raises an exception once the job is no longer wanted.
    watch: Option<Py<PyAny>>,
}

impl FromPyObject<'_, '_> for Limits {
    type Error = PyErr;

    fn extract(tuple: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        tuple.extract().map(|(time_limit, threads, simd, watch)| Self { time_limit, threads, simd, watch })
    }
}

/// Python as the host of a job.
#[derive(Default)]
struct Caller {
    remarks: Remarks,
    result_is_coming: Arc<AtomicBool>,
}

impl Host for Caller {
    fn remark(&mut self, kind: Remark, message: String) {
        self.remarks.remark(kind, message);
    }

    fn expect_result(&mut self) {
        self.result_is_coming.store(true, Ordering::Relaxed);
    }
}

/// What a job leaves. With an error, the value is what was found before it.
struct End {
    value: Value,
    error: Option<Error>,
    remarks: Remarks,
}

impl End {
    fn into_answer(self, py: Python<'_>) -> Answer<'_> {
        self.remarks.0.iter().try_for_each(|(kind, message)| warn(py, *kind, message))?;
        match self.error {
            Some(error) => Err(with_partial(exception(error), self.value, py)),
            None => into_python(py, self.value),
        }
    }
}

/// The exception of a job that found nothing.
pub fn failure(py: Python<'_>, error: Error) -> PyErr {
    with_partial(exception(error), Value::None, py)
}

impl Caller {
    fn perform(mut self, control: &Control, work: impl FnOnce(&mut Session) -> Outcome<Value>) -> End {
        let run = || {
            let mut session = Session::new(&mut self, Form::Values, control);
            let value = work(&mut session)?;
            Ok((value, session.end().err()))
        };
        let outcome = catch_unwind(AssertUnwindSafe(run)).unwrap_or_else(|panic| {
            let text = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref().copied());
            Err(Error::internal(format!("this is a bug in Reducta: {}", text.unwrap_or("a panic"))))
        });
        let (value, error) = outcome.unwrap_or_else(|error| (Value::None, Some(error)));
        End { value, error, remarks: self.remarks }
    }
}

impl Limits {
    pub fn run<'py>(
        self,
        py: Python<'py>,
        work: impl FnOnce(&mut Session) -> Outcome<Value> + Send + 'static,
    ) -> Answer<'py> {
        let (control, caller) = (self.control().map_err(exception)?, Caller::default());
        let result_is_coming = caller.result_is_coming.clone();
        let (pool, (sender, mut receiver)) =
            (Pool::take(py, self.threads).map_err(exception)?, mpsc::channel());
        let own_control = control.clone();
        pool.threads.spawn(move || drop(sender.send(caller.perform(&own_control, work))));

        let (mut interruption, mut stopped_at) = (None::<PyErr>, None);
        let end = loop {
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
                return Err(with_partial(
                    interruption.unwrap_or_else(|| exception(stop.into())),
                    Value::None,
                    py,
                ));
            }
        };
        pool.give_back(py);
        if let Some(interruption) = interruption {
            return Err(with_partial(interruption, end.value, py));
        }
        end.into_answer(py)
    }

    /// [`run`](Self::run) on the caller's thread, for work that ends sooner than another thread would start it.
    pub fn run_here<'py>(
        self,
        py: Python<'py>,
        work: impl FnOnce(&mut Session) -> Outcome<Value> + Send,
    ) -> Answer<'py> {
        let control = self.control().map_err(exception)?;
        py.detach(|| serially(|| Caller::default().perform(&control, work))).into_answer(py)
    }

    fn control(&self) -> Outcome<Control> {
        let mut control = Control::new();
        if let Some(seconds) = self.time_limit {
            control = control.with_time_limit(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX));
        }
        let Some(name) = &self.simd else { return Ok(control) };
        let simd = Simd::from_name(name).ok_or_else(|| {
            let names: Vec<_> = Simd::available().into_iter().map(Simd::name).collect();
            Error::input(format!("simd is {name:?}, but this processor has {}", names.join(", ")))
        })?;
        Ok(control.with_simd(simd))
    }
}

fn with_partial(error: PyErr, partial: Value, py: Python<'_>) -> PyErr {
    let attached = into_python(py, partial).and_then(|partial| error.value(py).setattr("partial", partial));
    attached.err().unwrap_or(error)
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
