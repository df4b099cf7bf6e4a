//! The command as the host of a job: notes go to standard error, and results to their destinations.
//!
//! No file is replaced until all are written. The result goes last, since it may replace the input, without which
//! the others could not be made again.

use std::io::{self, ErrorKind, IsTerminal, Read, Write};
use std::path::PathBuf;
use std::time::Instant;

use clap::ArgMatches;

use super::context::Context;
use super::destination::{Destination, Draft};
use super::grammar::{long_name, value_name};
use super::{interrupt, terminal};
use crate::job::frame::{
    AnyJob, Ending, Error, Host, Kind, Outcome, Parameter, Remark, Session, check_plot_name,
};

pub struct Console<'a> {
    context: &'a Context,
    /// The files beside the result, by their parameters.
    files: Vec<(&'static str, Destination)>,
    attached: Vec<Draft>,
    result: Option<Draft>,
    /// What goes to a stream among `files` once the result, which may be on the same stream, is whole.
    postscripts: Vec<(usize, Vec<u8>)>,
    /// When the work began that a stop would lose.
    start: Instant,
    /// Whether a stop waits for the result.
    is_awaited: bool,
}

impl<'a> Console<'a> {
    pub fn new(context: &'a Context) -> Self {
        Self {
            context,
            files: Vec::new(),
            attached: Vec::new(),
            result: None,
            postscripts: Vec::new(),
            start: Instant::now(),
            is_awaited: false,
        }
    }

    /// Takes the files that a job is to write beside its result. A bad one is found now, and not after the work.
    pub fn with_files(mut self, parameters: &[Parameter], matches: &ArgMatches) -> Outcome<Self> {
        for parameter in parameters.iter().filter(|parameter| parameter.kind == Kind::OutputFile) {
            let Some(path) = matches.get_one::<PathBuf>(parameter.name) else { continue };
            let is_plot = value_name(parameter).ends_with(".svg");
            if is_plot {
                check_plot_name(path)?;
            }
            let (file, output) = (Destination::new(Some(path))?, &self.context.destination);
            if is_plot && file.is_standard_output() && output.is_standard_output() {
                return Err(Error::input("the plot and the result cannot both go to standard output")
                    .advise("give --output"));
            }
            let others = self.files.iter().map(|(name, other)| (name.replace('_', "-"), other));
            if let Some((other, _)) =
                others.chain([("output".into(), output)]).find(|(_, other)| file.is_same_file(other))
            {
                return Err(Error::input(format!(
                    "--{other} and --{} name the same file",
                    long_name(parameter)
                )));
            }
            self.files.push((parameter.name, file));
        }
        Ok(self)
    }

    fn set_awaited(&mut self, is_awaited: bool) {
        match (std::mem::replace(&mut self.is_awaited, is_awaited), is_awaited) {
            (false, true) => interrupt::wait_for_result(),
            (true, false) => interrupt::stop_waiting(),
            _ => {}
        }
    }

    /// Runs a job to its end, and returns the exit status.
    pub fn run(mut self, job: &dyn AnyJob) -> Outcome<u8> {
        let context = self.context;
        let mut session = Session::new(&mut self, job.form(context.flags.json), &context.control);
        let written = job.write(&mut session);
        if session.is_abandoned() {
            return self.deliver().map(|()| 0);
        }
        written?;
        Ok(match session.end()? {
            Ending::Unfinished(stop, _) => Error::from(stop).kind().exit_status(),
            Ending::No => 1,
            _ => 0,
        })
    }
}

impl Host for Console<'_> {
    fn remark(&mut self, kind: Remark, message: String) {
        match kind {
            Remark::Note | Remark::Warning => self.context.note(message),
            Remark::Unfinished(_) => terminal::say("warning", message),
        }
    }

    fn announcer(&self) -> Option<fn(&str)> {
        (!self.context.flags.quiet).then_some(|message| terminal::say("note", message))
    }

    fn expect_result(&mut self) {
        self.start = Instant::now();
        interrupt::spare_streams();
        // If the stop has come already, there will be no work to save.
        self.set_awaited(self.context.control.check().is_ok());
    }

    fn have_result(&mut self) {
        // Huge numbers take long to print. That is worth a wait only if they also took long to find.
        let is_dear = self.start.elapsed() > interrupt::GRACE;
        if is_dear || self.context.control.check().is_ok() {
            self.set_awaited(is_dear);
        }
    }

    fn standard_input(&mut self) -> io::Result<Box<dyn Read>> {
        if io::stdin().is_terminal() {
            self.context.note("reading standard input; end it with Ctrl-D");
        }
        Ok(Box::new(io::stdin().lock()))
    }

    fn output(&mut self) -> io::Result<&mut dyn Write> {
        let draft = match self.result.take() {
            Some(draft) => draft,
            None => {
                if self.context.destination.is_standard_output() && io::stdout().is_terminal() {
                    terminal::clear_progress();
                }
                self.context.destination.open()?
            }
        };
        Ok(self.result.insert(draft))
    }

    fn write_failed(&mut self, error: io::Error) -> Outcome<()> {
        if error.kind() == ErrorKind::BrokenPipe {
            Ok(())
        } else {
            Err(self.context.destination.cannot_write(&error))
        }
    }

    fn attach(&mut self, name: &str, content: &dyn Fn(&mut dyn Write) -> io::Result<()>) -> Outcome<()> {
        let Some(index) = self.files.iter().position(|(other, _)| *other == name) else { return Ok(()) };
        let file = &self.files[index].1;
        if file.is_stream() && self.context.destination.is_stream() && self.result.is_some() {
            let mut text = Vec::new();
            return file.judge(content(&mut text)).map(|()| self.postscripts.push((index, text)));
        }
        let mut draft = file.open().map_err(|error| file.cannot_write(&error))?;
        file.judge(content(&mut draft).and_then(|()| draft.finish()))?;
        self.attached.push(draft);
        Ok(())
    }

    fn deliver(&mut self) -> Outcome<()> {
        terminal::clear_progress();
        if let Some(result) = &mut self.result {
            self.context.destination.judge(result.finish())?;
        }
        self.set_awaited(true);
        self.attached.drain(..).chain(self.result.take()).try_for_each(Draft::commit)?;
        self.postscripts
            .iter()
            .try_for_each(|(index, text)| self.files[*index].1.write(|out| out.write_all(text)))
    }
}
