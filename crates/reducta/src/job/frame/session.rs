//! What a running job says to its front end: notes, the items of a long list, and how it ended.
//!
//! A job may have one list, which comes before the rest of its result. The command writes each item as it
//! arrives, and for Python and Rust the items are gathered. Nothing is written before the first item, so a refused
//! input leaves the output empty.

use std::fmt::Display;
use std::io::{self, Write};
use std::path::Path;

use super::error::{Error, Outcome};
use super::json::{write_item, write_members};
use super::value::{Object, Value};
use crate::diophantine::Decimal;
use crate::{Control, Stop};

/// The most that the lists of one result may take in memory.
pub const MAX_GATHERED_BYTES: u64 = 1 << 31;

/// The form in which a result is wanted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Text,
    Json,
    /// Objects of Python or Rust.
    Values,
}

impl Form {
    /// A bound on an error, which JSON has in its short form.
    pub fn bound(self, bound: &Decimal) -> Value {
        Value::Decimal(if self == Self::Values { bound.to_string() } else { format!("{bound:e}") })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Remark {
    /// It helps at a terminal. A program can read the same from the result.
    Note,
    /// Something may not be what was meant.
    Warning,
    /// A stop cut the result short.
    Unfinished(Stop),
}

/// How a job that has a result ended.
#[derive(Debug)]
pub enum Ending {
    Done,
    No,
    /// The text says what is unfinished, and what the result is still worth.
    Unfinished(Stop, String),
    /// The result is what was found before the error.
    Failed(Error),
}

type Content<'a> = &'a dyn Fn(&mut dyn Write) -> io::Result<()>;

/// The front end. All but [`remark`](Self::remark) is the command's concern.
pub trait Host {
    fn remark(&mut self, kind: Remark, message: String);

    /// What shows a note at once, from any thread.
    fn announcer(&self) -> Option<fn(&str)> {
        None
    }

    /// From now on a stop leads to a result, which is worth waiting for.
    fn expect_result(&mut self) {}

    /// The work has ended, and only writing is left.
    fn have_result(&mut self) {}

    fn standard_input(&mut self) -> io::Result<Box<dyn io::Read>> {
        Err(io::Error::other("only the command reads it; give the request its input"))
    }

    /// Where text or JSON goes.
    fn output(&mut self) -> io::Result<&mut dyn Write> {
        Err(io::ErrorKind::Unsupported.into())
    }

    /// What to make of a failure to write there. A reader that has gone is none.
    fn write_failed(&mut self, error: io::Error) -> Outcome<()> {
        Err(Error::input(error))
    }

    /// Fills the file that the parameter `name` was given.
    fn attach(&mut self, _name: &str, _content: Content) -> Outcome<()> {
        Ok(())
    }

    /// Puts the result and the attached files in place.
    fn deliver(&mut self) -> Outcome<()> {
        Ok(())
    }
}

/// The host of a program, which keeps the remarks that are more than notes.
#[derive(Default)]
pub struct Remarks(pub Vec<(Remark, String)>);

impl Host for Remarks {
    fn remark(&mut self, kind: Remark, message: String) {
        if kind != Remark::Note {
            self.0.push((kind, message));
        }
    }
}

/// A list whose items come one at a time.
#[derive(Default)]
pub struct List {
    /// Its key. For values, further keys name lists that run beside it.
    pub keys: &'static [&'static str],
    /// The text before the first item.
    pub opening: Vec<u8>,
    /// The text after the whole result.
    pub closing: &'static str,
}

pub struct Session<'a> {
    host: &'a mut dyn Host,
    form: Form,
    control: Control,
    list: Option<List>,
    items: u64,
    gathered: Vec<Vec<Value>>,
    gathered_bytes: u64,
    /// Why the output takes no more.
    write_error: Option<io::Error>,
    is_abandoned: bool,
    /// Once there is one, remarks wait for the result.
    ending: Option<(Ending, Vec<(Remark, String)>)>,
}

/// What a job calls.
impl Session<'_> {
    pub fn form(&self) -> Form {
        self.form
    }

    pub fn note(&mut self, message: impl Display) {
        self.remark(Remark::Note, message.to_string());
    }

    pub fn warn(&mut self, message: impl Display) {
        self.remark(Remark::Warning, message.to_string());
    }

    pub fn announcer(&self) -> Option<fn(&str)> {
        self.host.announcer()
    }

    /// From now on a stop leads to a result, so the front end waits for it.
    pub fn expect_result(&mut self) {
        self.host.expect_result();
    }

    /// Says how the job ends. Later notes follow the result.
    pub fn conclude(&mut self, ending: Ending) {
        self.ending = Some((ending, Vec::new()));
    }

    /// Concludes that the answer is yes, or no.
    pub fn answer(&mut self, is_yes: bool) {
        self.conclude(if is_yes { Ending::Done } else { Ending::No });
    }

    /// Concludes that `what` is done, unless it was `stopped`. `worth` says what the result is then good for.
    pub fn finish(&mut self, stopped: Option<Stop>, what: &str, worth: impl Display) {
        self.conclude(stopped.map_or(Ending::Done, |stop| {
            Ending::Unfinished(stop, format!("{stop}, so {what} is unfinished; {worth}"))
        }));
    }

    /// The source of a file, or of standard input for `-`, and its length if that is known.
    pub fn open(&mut self, path: &Path) -> io::Result<(Box<dyn io::Read>, u64)> {
        if path == Path::new("-") {
            return Ok((self.host.standard_input()?, 0));
        }
        let file = std::fs::File::open(path)?;
        let length = file.metadata()?.len();
        Ok((Box::new(file), length))
    }

    /// Fills the file that the [`OutputFile`](super::OutputFile) parameter `name` was given.
    pub fn attach(&mut self, name: &str, content: Content) -> Outcome<()> {
        self.host.attach(name, content)
    }

    /// Whether the output takes no more, so that the job was cancelled and its result will not be seen.
    pub fn is_cut_off(&self) -> bool {
        self.write_error.is_some()
    }

    pub fn begin_list(&mut self, list: List) {
        self.gathered = list.keys.iter().map(|_| Vec::new()).collect();
        self.list = Some(list);
    }

    /// The items so far. They are counted even if no list was begun.
    pub fn items(&self) -> u64 {
        self.items
    }

    /// Adds an item, as its `value` for each key or as `text` with its index. If that fails, it cancels the job and
    /// returns false.
    pub fn push(
        &mut self,
        value: &dyn Fn(&str) -> Value,
        text: &dyn Fn(&mut dyn Write, u64) -> io::Result<()>,
    ) -> bool {
        let (index, form) = (self.items, self.form);
        self.items += 1;
        let Some(keys) = self.list.as_ref().map(|list| list.keys) else { return true };
        if form == Form::Values {
            for (column, key) in keys.iter().enumerate() {
                if let Some(item) = self.admit(value(key)) {
                    self.gathered[column].push(item);
                }
            }
            return self.gathered_bytes <= MAX_GATHERED_BYTES;
        }
        if index == 0 {
            self.open_list();
        }
        self.write(|out| {
            if form == Form::Text { text(out, index) } else { write_item(out, index == 0, value(keys[0])) }
        });
        self.write_error.is_none()
    }

    /// Shows the items so far, before a wait for the next.
    pub fn flush(&mut self) {
        if self.form != Form::Values {
            self.write(|out| out.flush());
        }
    }
}

/// What a front end calls.
impl<'a> Session<'a> {
    pub fn new(host: &'a mut dyn Host, form: Form, control: &Control) -> Self {
        Self {
            host,
            form,
            control: control.for_part(),
            list: None,
            items: 0,
            gathered: Vec::new(),
            gathered_bytes: 0,
            write_error: None,
            is_abandoned: false,
            ending: None,
        }
    }

    pub fn control(&self) -> Control {
        self.control.clone()
    }

    /// Whether the reader of the output went before the job was done, which ends it quietly.
    pub fn is_abandoned(&self) -> bool {
        self.is_abandoned
    }

    /// Delivers the result, makes the remarks that waited for it, and returns how the job ended.
    pub fn end(mut self) -> Outcome<Ending> {
        self.host.deliver()?;
        let (ending, remarks) = self.ending.take().unwrap_or((Ending::Done, Vec::new()));
        remarks.into_iter().for_each(|(kind, message)| self.host.remark(kind, message));
        match &ending {
            Ending::Failed(error) => return Err(error.clone()),
            Ending::Unfinished(stop, message) => self.host.remark(Remark::Unfinished(*stop), message.clone()),
            Ending::Done | Ending::No => {}
        }
        Ok(ending)
    }

    /// The outcome of a job, or the reason for which the session cancelled it.
    pub(super) fn settle<R>(&mut self, outcome: Outcome<R>) -> Outcome<R> {
        self.check_size()?;
        if outcome.is_ok() {
            self.host.have_result();
        }
        if let Some(error) = self.write_error.take() {
            self.host.write_failed(error)?;
            self.is_abandoned = true;
            return Err(Stop::Cancelled.into());
        }
        // Items that led to no result still make a well-formed document.
        if outcome.is_err() && self.list.is_some() && self.items > 0 {
            match self.form {
                Form::Text => drop(self.write_text(&|_| Ok(()))),
                Form::Json => drop(self.write_json(Object::plain())),
                Form::Values => {}
            }
        }
        outcome
    }

    pub(super) fn write_text(&mut self, content: Content) -> Outcome<()> {
        if self.items == 0 {
            self.open_list();
        }
        let closing = self.list.as_ref().map_or("", |list| list.closing);
        self.write(|out| content(out).and_then(|()| out.write_all(closing.as_bytes())));
        self.check_output()
    }

    pub(super) fn write_json(&mut self, object: Object) -> Outcome<()> {
        if self.items == 0 {
            self.open_list();
        }
        let has_list = self.list.is_some();
        self.write(|out| {
            out.write_all(if has_list { b"]" } else { b"{" })?;
            write_members(out, !has_list, object)?;
            out.write_all(b"}\n")
        });
        self.check_output()
    }

    pub(super) fn take_lists(&mut self) -> Object {
        let keys = self.list.take().map_or(&[][..], |list| list.keys);
        keys.iter()
            .zip(self.gathered.drain(..))
            .fold(Object::plain(), |lists, (key, items)| lists.with(key, items))
    }

    /// The result with its lists, and with every item of a lazy member made.
    pub(super) fn gather(&mut self, mut object: Object) -> Outcome<Object> {
        for (_, member) in &mut object.members {
            *member = match std::mem::replace(member, Value::None) {
                Value::Lazy(lazy) => {
                    let mut items = Vec::new();
                    lazy.0(&mut |item| self.admit(item).map(|item| items.push(item)).is_some())?;
                    self.check_size()?;
                    items.into()
                }
                other => other,
            };
        }
        Ok(object.and(self.take_lists()))
    }

    fn remark(&mut self, kind: Remark, message: String) {
        match &mut self.ending {
            Some((_, remarks)) => remarks.push((kind, message)),
            None => self.host.remark(kind, message),
        }
    }

    fn open_list(&mut self) {
        let Some(list) = &mut self.list else { return };
        let opening = match self.form {
            Form::Json => format!("{{\"{}\":[", list.keys[0]).into(),
            _ => std::mem::take(&mut list.opening),
        };
        self.write(|out| out.write_all(&opening));
    }

    fn write(&mut self, content: impl FnOnce(&mut dyn Write) -> io::Result<()>) {
        if self.write_error.is_none()
            && let Err(error) = self.host.output().and_then(content)
        {
            self.write_error = Some(error);
            self.control.cancel();
        }
    }

    fn check_output(&mut self) -> Outcome<()> {
        match self.write_error.take().map(io::Error::downcast::<Stop>) {
            Some(Ok(stop)) => Err(stop.into()),
            Some(Err(error)) => self.host.write_failed(error),
            None => Ok(()),
        }
    }

    /// The item, unless it would fill the memory. The job is then cancelled.
    fn admit(&mut self, item: Value) -> Option<Value> {
        self.gathered_bytes += item.size();
        if self.gathered_bytes > MAX_GATHERED_BYTES {
            self.control.cancel();
            return None;
        }
        Some(item)
    }

    fn check_size(&self) -> Outcome<()> {
        if self.gathered_bytes <= MAX_GATHERED_BYTES {
            return Ok(());
        }
        let error = Error::limit(format!("the result would take over {} GiB", MAX_GATHERED_BYTES >> 30));
        Err(error.advise("ask for less, or use the command, which writes as it goes"))
    }
}
