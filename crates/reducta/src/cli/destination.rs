//! Where a result goes: standard output, or a file that is replaced whole or not at all.

use std::fs::{self, File, OpenOptions};
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};

use tempfile::{NamedTempFile, TempPath};

use crate::job::frame::{Error, Outcome, printable};

const BUFFER_BYTES: usize = 1 << 16;
/// As many links as Linux follows.
const MAX_LINKS: usize = 40;

/// The temporary files being written, where the thread that handles Ctrl-C can remove them.
static DRAFTS: Mutex<Vec<TempPath>> = Mutex::new(Vec::new());

static HAS_STREAMED: AtomicBool = AtomicBool::new(false);

pub enum Destination {
    StandardOutput,
    /// A device or a pipe, which cannot be replaced.
    Stream(PathBuf),
    File(PathBuf),
    /// A file that is emptied and written again, so that handles to it stay valid.
    InPlace(PathBuf),
}

impl Destination {
    /// Fails at once if the file cannot be written, and not after hours of work.
    pub fn new(path: Option<&Path>) -> Outcome<Self> {
        match path {
            Some(path) if !["-", "/dev/stdout"].map(Path::new).contains(&path) => {
                Self::probe(path).map_err(|error| cannot_write(path, &error))
            }
            _ => Ok(Self::StandardOutput),
        }
    }

    fn probe(path: &Path) -> io::Result<Self> {
        match fs::metadata(path) {
            Ok(found) if found.is_dir() => return Err(ErrorKind::IsADirectory.into()),
            Ok(found) if !found.is_file() => {
                return Ok(Self::Stream(path.into()));
            }
            // A rename would get past a file's write protection.
            Ok(_) => drop(OpenOptions::new().write(true).open(path)?),
            Err(error) if error.kind() != ErrorKind::NotFound => return Err(error),
            Err(_) => {}
        }
        let target = follow_links(path)?;
        draft_beside(&target)?;
        Ok(Self::File(target))
    }

    /// Whether both would replace one file.
    pub fn is_same_file(&self, other: &Self) -> bool {
        matches!((self, other), (Self::File(left), Self::File(right)) if left == right)
    }

    pub fn in_place(self) -> Self {
        if let Self::File(path) = self { Self::InPlace(path) } else { self }
    }

    pub fn is_stream(&self) -> bool {
        matches!(self, Self::StandardOutput | Self::Stream(_))
    }

    pub fn is_standard_output(&self) -> bool {
        matches!(self, Self::StandardOutput)
    }

    /// Writes a whole result.
    pub fn write(&self, content: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Outcome<()> {
        let mut draft = self.open().map_err(|error| self.cannot_write(&error))?;
        self.judge(content(&mut draft).and_then(|()| draft.finish()))?;
        draft.commit()
    }

    pub fn open(&self) -> io::Result<Draft> {
        let (sink, replacement): (Box<dyn Write>, _) = match self {
            Self::StandardOutput => (Box::new(Stream(io::stdout())), None),
            Self::Stream(path) => {
                // A named pipe opens only once its reader has come.
                HAS_STREAMED.store(true, Ordering::Relaxed);
                (Box::new(OpenOptions::new().append(true).open(path)?), None)
            }
            Self::InPlace(path) => (Box::new(Stream(File::create(path)?)), None),
            Self::File(path) => {
                let replacement = Replacement::new(path)?;
                (Box::new(replacement.file.try_clone()?), Some(replacement))
            }
        };
        Ok(Draft { out: BufWriter::with_capacity(BUFFER_BYTES, sink), replacement })
    }

    /// What to make of a write. A reader that closes its pipe early is no failure.
    pub fn judge(&self, written: io::Result<()>) -> Outcome<()> {
        match written {
            Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(self.cannot_write(&error)),
            _ => Ok(()),
        }
    }

    pub fn cannot_write(&self, error: &io::Error) -> Error {
        match self {
            Self::StandardOutput => cannot_write(Path::new("standard output"), error),
            Self::Stream(path) | Self::File(path) | Self::InPlace(path) => cannot_write(path, error),
        }
    }
}

/// What is being written to a destination. A file stays as it was unless the draft is committed.
pub struct Draft {
    out: BufWriter<Box<dyn Write>>,
    replacement: Option<Replacement>,
}

impl Draft {
    /// Writes out all that it holds, after which committing it needs no more space.
    pub fn finish(&mut self) -> io::Result<()> {
        self.out.flush()?;
        // Some file systems report a full disk only now. The wait is worth it when there is a file to lose.
        self.replacement.iter().filter(|new| new.has_predecessor).try_for_each(|new| new.file.sync_data())
    }

    pub fn commit(self) -> Outcome<()> {
        let Some(new) = self.replacement else { return Ok(()) };
        let moved =
            with_draft(&new.name, |draft| Ok(draft.ok_or(ErrorKind::Interrupted)?.persist(&new.path)?));
        moved.map_err(|error: io::Error| cannot_write(&new.path, &error))
    }
}

impl Write for Draft {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.out.write(bytes)
    }

    fn write_all(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.out.write_all(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}

/// A destination from which nothing can be taken back.
struct Stream<W>(W);

impl<W: Write> Write for Stream<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        HAS_STREAMED.store(true, Ordering::Relaxed);
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

/// Whether a reader may have seen the start of an output.
pub fn has_streamed() -> bool {
    HAS_STREAMED.load(Ordering::Relaxed)
}

/// The temporary file `name`, which is to become `path`.
struct Replacement {
    file: File,
    name: PathBuf,
    path: PathBuf,
    has_predecessor: bool,
}

impl Replacement {
    fn new(path: &Path) -> io::Result<Self> {
        let mut drafts = lock_drafts();
        let ((file, draft), existing) = (draft_beside(path)?.into_parts(), fs::metadata(path).ok());
        existing.iter().try_for_each(|existing| file.set_permissions(existing.permissions()))?;
        let name = draft.to_path_buf();
        drafts.push(draft);
        Ok(Self { file, name, path: path.into(), has_predecessor: existing.is_some() })
    }
}

impl Drop for Replacement {
    fn drop(&mut self) {
        with_draft(&self.name, drop);
    }
}

/// Takes a temporary file off the list, which stays locked while `act` moves or removes it.
fn with_draft<T>(name: &Path, act: impl FnOnce(Option<TempPath>) -> T) -> T {
    let mut drafts = lock_drafts();
    let draft = drafts.extract_if(.., |draft| **draft == *name).next();
    act(draft)
}

/// Removes the temporary files. No other can appear while the guard is held.
pub fn discard_drafts() -> MutexGuard<'static, Vec<TempPath>> {
    let mut drafts = lock_drafts();
    drafts.clear();
    drafts
}

/// Removes the temporary files unless their list is locked, as it may be by a thread that has panicked.
pub fn try_discard_drafts() {
    if let Ok(mut drafts) = DRAFTS.try_lock() {
        drafts.clear();
    }
}

fn lock_drafts() -> MutexGuard<'static, Vec<TempPath>> {
    DRAFTS.lock().unwrap_or_else(PoisonError::into_inner)
}

pub fn cannot_write(path: &Path, error: &io::Error) -> Error {
    Error::input(format!("cannot write {}: {error}", printable(path.display())))
}

/// A temporary file in the directory of `path`, with the permissions of any new file.
fn draft_beside(path: &Path) -> io::Result<NamedTempFile> {
    tempfile::Builder::new().prefix(".reducta-").make_in(directory_of(path), |name| File::create_new(name))
}

/// The full name of the file that `path` leads to, which need not exist.
fn follow_links(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_path_buf();
    for _ in 0..MAX_LINKS {
        let Ok(target) = fs::read_link(&path) else { break };
        path = directory_of(&path).join(target);
    }
    let name = path.file_name().filter(|_| !path.to_string_lossy().ends_with(std::path::is_separator));
    Ok(directory_of(&path).canonicalize()?.join(name.ok_or(ErrorKind::IsADirectory)?))
}

fn directory_of(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}
