//! What every job is made of, and what the front ends need to run any of them. None of it is stable.

mod argument;
mod entries;
mod error;
mod json;
mod names;
mod request;
mod session;
mod value;

use std::io::{self, Write};
use std::path::{Path, PathBuf};

pub use argument::{Argument, Choice, Chosen, FromArgument, Kind, OutputFile, Slot};
pub use entries::Exact;
pub use error::{Error, ErrorKind, Outcome, exclusive};
pub use json::write_json;
pub use names::{check_plot_name, printable};
pub(crate) use request::request;
pub use request::{Convertible, IntoParameter, Parameter, Place, Request};
pub use session::{Ending, Form, Host, List, MAX_GATHERED_BYTES, Remark, Remarks, Session};
pub use value::{Object, Value};

use crate::Control;

/// A request that can be run. Only this crate implements it.
pub trait Job: Request + Default + Send + 'static {
    /// What it finds.
    type Record;

    #[doc(hidden)]
    const HEADING: Heading;

    /// Validates the request, reads its input and does the work.
    #[doc(hidden)]
    fn solve(&self, session: &mut Session, control: &Control) -> Outcome<Self::Record>;

    /// The keys of the JSON object, and the attributes of the Python class that the object names.
    #[doc(hidden)]
    fn to_object(&self, record: Self::Record, form: Form) -> Object;

    #[doc(hidden)]
    fn write_text(&self, record: &Self::Record, out: &mut dyn Write) -> io::Result<()>;

    /// Whether a flag of its own asks for JSON.
    #[doc(hidden)]
    fn wants_json(&self) -> bool {
        false
    }

    /// Whether it surely ends within milliseconds, and heeds `reducta_arith::parallel::serially`.
    #[doc(hidden)]
    fn is_brief(&self) -> bool {
        false
    }

    /// The files of a request that names several, with a folder for their results.
    #[doc(hidden)]
    fn batch(&self, _: Form) -> Outcome<Option<Batch<'_>>> {
        Ok(None)
    }

    /// Runs the job. A list that passes 2 GiB is an error.
    fn run(&self, control: &Control) -> Result<Report<Self::Record>, Error> {
        let mut remarks = Remarks::default();
        let mut session = Session::new(&mut remarks, Form::Values, control);
        let control = session.control();
        let outcome = self.solve(&mut session, &control);
        let (record, lists) = (session.settle(outcome)?, session.take_lists());
        let ending = session.end();
        let stopped = if let Ok(Ending::Unfinished(stop, _)) = ending { Some(stop) } else { None };
        let (is_no, error) = (matches!(ending, Ok(Ending::No)), ending.err());
        let warnings = remarks.0.into_iter().map(|(_, message)| message).collect();
        Ok(Report { record, lists, is_no, stopped, error, warnings })
    }
}

/// What [`Job::run`] returns.
#[derive(Debug)]
#[non_exhaustive]
pub struct Report<R> {
    /// What the job found.
    pub record: R,
    /// The lists that the command writes item by item, under their keys: `steps`, `vectors` or `zeros`.
    pub lists: Object,
    /// Whether the answer is no, for which the command exits with 1.
    pub is_no: bool,
    /// Why the record is unfinished, if it is.
    pub stopped: Option<crate::Stop>,
    /// The error that cut a list short, if one did. The list has what was found before it.
    pub error: Option<Error>,
    /// What may be a surprise about the input or the result.
    pub warnings: Vec<String>,
}

/// How the command presents a job, or a group of them.
#[derive(Clone, Copy)]
pub struct Heading {
    /// The words that call it, such as `zeta eval`.
    pub name: &'static str,
    pub alias: Option<&'static str>,
    pub about: &'static str,
    /// The paragraphs that end its help. The tests run the examples in them.
    pub after_help: &'static [&'static str],
    /// Parameters that it takes but does not advertise.
    pub unlisted: &'static [&'static str],
}

impl Heading {
    pub const fn new(name: &'static str, about: &'static str, after_help: &'static [&'static str]) -> Self {
        Self { name, alias: None, about, after_help, unlisted: &[] }
    }
}

/// A line in the list of jobs.
pub struct Listed {
    pub heading: Heading,
    pub parameters: fn() -> Vec<Parameter>,
    /// The request with its defaults.
    pub request: fn() -> Box<dyn AnyJob>,
}

impl Listed {
    pub const fn of<J: Job>() -> Self {
        Self { heading: J::HEADING, parameters: J::parameters, request: || Box::new(J::default()) }
    }
}

/// One job on many files.
pub struct Batch<'a> {
    pub folder: &'a Path,
    pub inputs: Vec<PathBuf>,
    /// Everything that shapes a result. Results made under other settings are made again.
    pub settings: String,
    pub request_for: Box<RequestFor<'a>>,
}

/// The request for an input, which goes on from its unfinished result if there is one.
type RequestFor<'a> = dyn Fn(&Path, Option<&Path>) -> Box<dyn AnyJob> + Sync + 'a;

/// A job whose type is chosen at run time.
pub trait AnyJob: Send {
    fn set(&mut self, name: &str, argument: Argument) -> Outcome<()>;

    /// The form in which the command writes the result.
    fn form(&self, has_json_flag: bool) -> Form;

    fn as_batch(&self, form: Form) -> Outcome<Option<Batch<'_>>>;

    /// Whether it may run on a thread that must soon be free again.
    fn ends_soon(&self) -> bool;

    /// Runs the job, and writes its result to the session's host as text or JSON.
    fn write(&self, session: &mut Session) -> Outcome<()>;

    /// Runs the job, and returns its result with its lists.
    fn evaluate(&self, session: &mut Session) -> Outcome<Object>;
}

impl<J: Job> AnyJob for J {
    fn set(&mut self, name: &str, argument: Argument) -> Outcome<()> {
        self.set_parameter(name, argument)
    }

    fn form(&self, has_json_flag: bool) -> Form {
        if has_json_flag || self.wants_json() { Form::Json } else { Form::Text }
    }

    fn as_batch(&self, form: Form) -> Outcome<Option<Batch<'_>>> {
        self.batch(form)
    }

    fn ends_soon(&self) -> bool {
        self.is_brief()
    }

    fn write(&self, session: &mut Session) -> Outcome<()> {
        let outcome = self.solve(session, &session.control());
        let record = session.settle(outcome)?;
        match session.form() {
            Form::Text => session.write_text(&|out| self.write_text(&record, out)),
            form => session.write_json(self.to_object(record, form)),
        }
    }

    fn evaluate(&self, session: &mut Session) -> Outcome<Object> {
        let outcome = self.solve(session, &session.control());
        let record = session.settle(outcome)?;
        session.gather(self.to_object(record, Form::Values))
    }
}
