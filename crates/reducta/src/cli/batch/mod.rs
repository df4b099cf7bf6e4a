//! One job on many files, with the results in a folder. A second run does only what the first left undone.

mod record;

use std::collections::HashMap;
use std::ffi::{OsStr, OsString};
use std::io::Write;
use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::{fs, thread};

use serde_json::{Value, json};

use crate::cli::context::{Context, no_threads};
use crate::cli::destination::{Destination, cannot_write};
use crate::cli::interrupt;
use crate::cli::json::JsonObject;
use crate::cli::status::{Failure, Outcome, Status};
use record::{Origin, RECORDS, Slot};

/// Ends the name of a result that a stop cut short.
const UNFINISHED: &str = ".unfinished";
/// Where a result is written, before it is known to be finished.
const DRAFTS: &str = ".reducta/drafts";

/// Reads an input, goes on from its unfinished result if there is one, and writes to the context's destination.
type Job<'a> = &'a (dyn Fn(&Path, Option<&Path>, &Context) -> Outcome + Sync);

pub struct Batch<'a> {
    pub folder: &'a Path,
    /// Results made under other settings are made again.
    pub settings: String,
    pub job: Job<'a>,
}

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

impl Batch<'_> {
    pub fn run(&self, inputs: &[&Path], context: &Context) -> Outcome {
        let names = self.names(inputs)?;
        for part in [RECORDS, DRAFTS] {
            fs::create_dir_all(self.folder.join(part)).map_err(|error| cannot_write(self.folder, &error))?;
        }
        interrupt::wait_for_result();
        let reports = in_parallel(inputs.len(), &|index| self.report(inputs[index], names[index], context))?;
        let count = |fate| reports.iter().filter(|(other, _)| *other == fate).count();
        let json = |object: &mut JsonObject| {
            let file = |((input, name), (fate, error)): ((&&Path, &&OsStr), &Report)| {
                let output = match fate {
                    Fate::Done | Fate::Skipped => Some(self.folder.join(name)),
                    Fate::Unfinished => Some(self.folder.join(unfinished(name))),
                    Fate::Waiting | Fate::Failed => None,
                };
                let (input, output) =
                    (input.display().to_string(), output.map(|path| path.display().to_string()));
                json!({"input": input, "output": output, "status": fate.name(), "error": error})
            };
            object.value("files", Value::from_iter(inputs.iter().zip(&names).zip(&reports).map(file)))?;
            Fate::ALL.into_iter().try_for_each(|fate| object.value(fate.name(), count(fate)))
        };
        let text = |out: &mut dyn Write| {
            let seen = Fate::ALL.into_iter().filter(|fate| count(*fate) > 0);
            let counts: Vec<_> = seen.map(|fate| format!("{} {}", count(fate), fate.name())).collect();
            writeln!(out, "{}", counts.join(", "))
        };
        context.write_result(json, text)?;
        Ok(match context.control.check() {
            Err(stop) if count(Fate::Unfinished) + count(Fate::Waiting) > 0 => stop.into(),
            _ if count(Fate::Failed) > 0 => Status::BadInput,
            _ => Status::Done,
        })
    }

    /// The name of each result. No result may replace another, or an input.
    fn names<'a>(&self, inputs: &[&'a Path]) -> Outcome<Vec<&'a OsStr>> {
        let (folder, mut owners) = (self.folder.canonicalize().ok(), HashMap::new());
        let name_of = |&input: &&'a Path| {
            let name = input.file_name().filter(|_| input != Path::new("-"));
            let name =
                name.ok_or_else(|| Failure::new("--output-dir needs files with names, not standard input"))?;
            if folder.is_some() && input.canonicalize().is_ok_and(|input| input.parent() == folder.as_deref())
            {
                let input = input.display();
                return Err(Failure::new(format!("{input} is inside --output-dir; give another folder")));
            }
            match [name.into(), unfinished(name)].into_iter().find_map(|name| owners.insert(name, input)) {
                None => Ok(name),
                Some(other) => Err(Failure::new(format!(
                    "the results of {} and {} would share a name; give each its own --output-dir",
                    other.display(),
                    input.display()
                ))),
            }
        };
        inputs.iter().map(name_of).collect()
    }

    fn report(&self, input: &Path, name: &OsStr, context: &Context) -> Report {
        match self.process(input, name, context) {
            Ok(fate) => {
                if matches!(fate, Fate::Done | Fate::Unfinished) {
                    context.note(format!("{}: {}", input.display(), fate.name()));
                }
                (fate, None)
            }
            Err(failure) if failure.is_stop() => (Fate::Waiting, None),
            Err(failure) => {
                let (input, message) = (input.display().to_string(), failure.message().to_owned());
                let is_named = message.starts_with(&input) || message.starts_with("cannot ");
                if is_named { failure } else { failure.about(&input) }.report();
                (Fate::Failed, Some(message))
            }
        }
    }

    fn process(&self, input: &Path, name: &OsStr, context: &Context) -> Outcome<Fate> {
        let control = &context.control;
        let [result, partial] = [name, &unfinished(name)].map(|name| Slot::new(self.folder, name));
        let origin = Origin::new(&self.settings, input, control)?;
        if result.holds(&origin, control)? {
            return Ok(Fate::Skipped);
        }
        let reached = partial.holds(&origin, control)?.then_some(partial.path.as_path());
        let draft = self.folder.join(DRAFTS).join(name);
        let own = Context {
            flags: context.flags.clone(),
            control: control.clone().with_progress(|_| {}),
            destination: Destination::new(Some(&draft))?,
        };
        if (self.job)(input, reached, &own)? != Status::Done {
            return partial.fill(&origin, &draft).map(|()| Fate::Unfinished);
        }
        result.fill(&origin, &draft)?;
        partial.clear();
        Ok(Fate::Done)
    }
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
