//! One job on many files, with the results in a folder. A second run does only what the first left undone.

mod record;

use std::collections::HashMap;
use std::ffi::{OsStr, OsString};
use std::io::Write;
use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::{fs, thread};

use record::{Origin, RECORDS, Slot};

use super::console::Console;
use super::context::{Context, no_threads};
use super::destination::{Destination, cannot_write};
use super::{interrupt, terminal};
use crate::job::frame::{Batch, Error, ErrorKind, Object, Outcome, Value, printable, write_json};

/// Ends the name of a result that a stop cut short.
const UNFINISHED: &str = ".unfinished";
/// Where a result is written, before it is known to be finished.
const DRAFTS: &str = ".reducta/drafts";

#[derive(Clone, Copy, PartialEq, Eq)]
enum Fate {
    Done,
    Skipped,
    Unfinished,
    Waiting,
    Failed,
}

impl Fate {
    const ALL: [Self; 5] = [Self::Done, Self::Skipped, Self::Unfinished, Self::Waiting, Self::Failed];

    fn name(self) -> &'static str {
        match self {
            Self::Done => "done",
            Self::Skipped => "skipped",
            Self::Unfinished => "unfinished",
            Self::Waiting => "waiting",
            Self::Failed => "failed",
        }
    }
}

/// What became of a file, and why if it failed.
type Report = (Fate, Option<String>);

/// Runs a batch, and returns the exit status.
pub fn run(batch: &Batch, context: &Context) -> Outcome<u8> {
    let inputs: Vec<&Path> = batch.inputs.iter().map(AsRef::as_ref).collect();
    let names = names(batch, &inputs)?;
    for part in [RECORDS, DRAFTS] {
        fs::create_dir_all(batch.folder.join(part)).map_err(|error| cannot_write(batch.folder, &error))?;
    }
    interrupt::wait_for_result();
    let reports = in_parallel(inputs.len(), &|index| report(batch, inputs[index], names[index], context))?;
    let count = |fate| reports.iter().filter(|(other, _)| *other == fate).count();
    let json = |out: &mut dyn Write| {
        let file = |((input, name), (fate, error)): ((&&Path, &&OsStr), &Report)| {
            let output = match fate {
                Fate::Done | Fate::Skipped => Some(batch.folder.join(name)),
                Fate::Unfinished => Some(batch.folder.join(unfinished(name))),
                Fate::Waiting | Fate::Failed => None,
            };
            Object::plain()
                .with("error", error.clone())
                .with("input", Value::text(input.display()))
                .with("output", output.map(|path| Value::text(path.display())))
                .with("status", fate.name())
        };
        let files = Object::plain()
            .with("files", Value::from_iter(inputs.iter().zip(&names).zip(&reports).map(file)));
        write_json(
            out,
            Fate::ALL.into_iter().fold(files, |all, fate| all.with(fate.name(), count(fate))).into(),
        )?;
        writeln!(out)
    };
    let text = |out: &mut dyn Write| {
        let seen = Fate::ALL.into_iter().filter(|fate| count(*fate) > 0);
        let counts: Vec<_> = seen.map(|fate| format!("{} {}", count(fate), fate.name())).collect();
        writeln!(out, "{}", counts.join(", "))
    };
    if context.flags.json { context.write(json) } else { context.write(text) }?;
    Ok(match context.control.check() {
        Err(stop) if count(Fate::Unfinished) + count(Fate::Waiting) > 0 => {
            ErrorKind::Stopped(stop).exit_status()
        }
        _ if count(Fate::Failed) > 0 => ErrorKind::Input.exit_status(),
        _ => 0,
    })
}

/// The name of each result. No result may replace another, or an input.
fn names<'a>(batch: &Batch, inputs: &[&'a Path]) -> Outcome<Vec<&'a OsStr>> {
    let (folder, mut owners) = (batch.folder.canonicalize().ok(), HashMap::new());
    let name_of = |&input: &&'a Path| {
        let name = input.file_name().filter(|_| input != Path::new("-"));
        let name =
            name.ok_or_else(|| Error::input("--output-dir needs files with names, not standard input"))?;
        if folder.is_some() && input.canonicalize().is_ok_and(|input| input.parent() == folder.as_deref()) {
            let input = printable(input.display());
            return Err(Error::input(format!("{input} is inside --output-dir; give another folder")));
        }
        match [name.into(), unfinished(name)].into_iter().find_map(|name| owners.insert(name, input)) {
            None => Ok(name),
            Some(other) => Err(Error::input(format!(
                "the results of {} and {} would share a name; give each its own --output-dir",
                printable(other.display()),
                printable(input.display())
            ))),
        }
    };
    inputs.iter().map(name_of).collect()
}

fn report(batch: &Batch, input: &Path, name: &OsStr, context: &Context) -> Report {
    match process(batch, input, name, context) {
        Ok(fate) => {
            if matches!(fate, Fate::Done | Fate::Unfinished) {
                context.note(format!("{}: {}", printable(input.display()), fate.name()));
            }
            (fate, None)
        }
        Err(error) if matches!(error.kind(), ErrorKind::Stopped(_)) => (Fate::Waiting, None),
        Err(error) => {
            let (input, message) = (printable(input.display()), error.to_string());
            let is_named = message.starts_with(&input) || message.starts_with("cannot ");
            terminal::report("error", &if is_named { error } else { error.about(&input) });
            (Fate::Failed, Some(message))
        }
    }
}

fn process(batch: &Batch, input: &Path, name: &OsStr, context: &Context) -> Outcome<Fate> {
    let control = &context.control;
    let [result, partial] = [name, &unfinished(name)].map(|name| Slot::new(batch.folder, name));
    let origin = Origin::new(&batch.settings, input, control)?;
    if result.holds(&origin, control)? {
        return Ok(Fate::Skipped);
    }
    let reached = partial.holds(&origin, control)?.then_some(partial.path.as_path());
    let draft = batch.folder.join(DRAFTS).join(name);
    let own = Context {
        flags: context.flags.clone(),
        control: control.clone().with_progress(|_| {}),
        destination: Destination::new(Some(&draft))?,
    };
    if Console::new(&own).run(&*(batch.request_for)(input, reached))? != 0 {
        return partial.fill(&origin, &draft).map(|()| Fate::Unfinished);
    }
    result.fill(&origin, &draft)?;
    partial.clear();
    Ok(Fate::Done)
}

fn unfinished(name: &OsStr) -> OsString {
    [name, UNFINISHED.as_ref()].into_iter().collect()
}

/// `job` of each index. Separate files use the threads better than one reduction does, so each worker has
/// its own pool; in a shared one, a thread that waits within a file would start another.
fn in_parallel(count: usize, job: &(dyn Fn(usize) -> Report + Sync)) -> Outcome<Vec<Report>> {
    let (threads, next) = (rayon::current_num_threads(), AtomicUsize::new(0));
    let workers = threads.min(count);
    let work = || {
        let indices = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
        indices.take_while(|index| *index < count).map(|index| (index, job(index))).collect::<Vec<_>>()
    };
    let pool = |worker| rayon::ThreadPoolBuilder::new().num_threads((threads + worker) / workers).build();
    let pools = (0..workers).map(pool).collect::<Result<Vec<_>, _>>().map_err(no_threads)?;
    let mut reports: Vec<_> = thread::scope(|scope| {
        let handles: Vec<_> = pools.iter().map(|pool| scope.spawn(|| pool.install(work))).collect();
        handles.into_iter().flat_map(|handle| handle.join().expect("a job does not panic")).collect()
    });
    reports.sort_by_key(|(index, _)| *index);
    Ok(reports.into_iter().map(|(_, report)| report).collect())
}
