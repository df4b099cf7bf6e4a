//! Where a result goes: standard output, or a file that is replaced whole or not at all.

use std::fs::{self, File, OpenOptions};
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use tempfile::{NamedTempFile, TempPath};

use crate::cli::status::{Failure, Outcome};

const BUFFER_BYTES: usize = 1 << 16;
/// As many links as Linux follows.
const MAX_LINKS: usize = 40;

/// The temporary files being written, where the thread that handles Ctrl-C can remove them.
static DRAFTS: Mutex<Vec<TempPath>> = Mutex::new(Vec::new());

pub enum Destination {
    StandardOutput,
    /// A device or a pipe, which cannot be replaced.
    Stream(PathBuf),
    File(PathBuf),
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

    /// Writes a whole result. A reader that closes its pipe early is no failure.
    pub fn write(&self, content: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Outcome<()> {
        let (path, written) = match self {
            Self::StandardOutput => {
                (Path::new("standard output"), buffered(&mut io::stdout().lock(), content))
            }
            Self::Stream(path) => {
                let stream = OpenOptions::new().append(true).open(path);
                (path.as_path(), stream.and_then(|mut stream| buffered(&mut stream, content)))
            }
            Self::File(path) => (path.as_path(), replace(path, content)),
        };
        match written {
            Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(cannot_write(path, &error)),
            _ => Ok(()),
        }
    }
}

/// Removes the temporary files. No other can appear while the guard is held.
pub fn discard_drafts() -> MutexGuard<'static, Vec<TempPath>> {
    let mut drafts = lock_drafts();
    drafts.clear();
    drafts
}

fn lock_drafts() -> MutexGuard<'static, Vec<TempPath>> {
    DRAFTS.lock().unwrap_or_else(PoisonError::into_inner)
}

pub fn cannot_write(path: &Path, error: &io::Error) -> Failure {
    Failure::new(format!("cannot write {}: {error}", path.display()))
}

fn buffered(out: &mut dyn Write, content: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let mut out = BufWriter::with_capacity(BUFFER_BYTES, out);
    content(&mut out)?;
    out.flush()
}

fn replace(path: &Path, content: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let (file, name) = {
        let mut drafts = lock_drafts();
        let (file, draft) = draft_beside(path)?.into_parts();
        let name = draft.to_path_buf();
        drafts.push(draft);
        (file, name)
    };
    let filled = fill(file, path, content);
    let mut drafts = lock_drafts();
    let draft = drafts.extract_if(.., |draft| **draft == name).next();
    filled?;
    draft.ok_or(ErrorKind::Interrupted)?.persist(path).map_err(|failed| failed.error)
}

/// Writes the file that is to replace `path`.
fn fill(
    mut file: File,
    path: &Path,
    content: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let existing = fs::metadata(path).ok();
    if let Some(existing) = &existing {
        file.set_permissions(existing.permissions())?;
    }
    buffered(&mut file, content)?;
    // Some file systems report a full disk only now. The wait is worth it when there is a file to lose.
    if existing.is_some() {
        file.sync_data()?;
    }
    Ok(())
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
