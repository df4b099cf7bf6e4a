//! What a result in an output folder was made from, so that a later run can tell whether it is done.
//!
//! A record's line is the hash of the settings and the input, and the hash of the result. It is written
//! before the result is moved into place, and keeps the line of the old one, so a kill at any point is harmless.

use std::ffi::OsStr;
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use reducta_text::limits::MAX_BYTES;
use xxhash_rust::xxh3::{Xxh3, xxh3_128};

use crate::cli::destination::{Destination, cannot_write};
use crate::job::frame::{Error, Outcome, printable};
use crate::job::input::cannot_read;
use crate::{Cause, Control};

pub const RECORDS: &str = ".reducta/records";

/// The hash of the settings and of an input.
pub struct Origin(String);

impl Origin {
    pub fn new(settings: &str, input: &Path, control: &Control) -> Outcome<Self> {
        if fs::metadata(input).is_ok_and(|found| found.len() > MAX_BYTES as u64) {
            return Err(cannot_read(input, io::Error::other(Cause::TooManyBytes)));
        }
        let both = format!("{settings} {}", hash_of(input, control)?);
        Ok(Self(format!("{:032x}", xxh3_128(both.as_bytes()))))
    }
}

/// A place for a result, and its record.
pub struct Slot {
    pub path: PathBuf,
    record: PathBuf,
}

impl Slot {
    pub fn new(folder: &Path, name: &OsStr) -> Self {
        Self { path: folder.join(name), record: folder.join(RECORDS).join(name) }
    }

    /// Whether it holds, byte for byte, what was made from `origin`. It fails if no batch may replace it.
    pub fn holds(&self, origin: &Origin, control: &Control) -> Outcome<bool> {
        Ok(self.present_line(control)?.is_some_and(|line| line.starts_with(&origin.0)))
    }

    /// Moves in a result that was made from `origin`, even after a stop.
    pub fn fill(&self, origin: &Origin, draft: &Path) -> Outcome<()> {
        let control = &Control::new();
        let new = format!("{} {}", origin.0, hash_of(draft, control)?);
        let lines = [Some(new), self.present_line(control)?];
        let record = Destination::new(Some(&self.record))?;
        record.write(|out| lines.iter().flatten().try_for_each(|line| writeln!(out, "{line}")))?;
        fs::rename(draft, &self.path).map_err(|error| cannot_write(&self.path, &error))
    }

    /// Removes a result that a batch wrote. One that stays behind does no harm.
    pub fn clear(&self) {
        if self.present_line(&Control::new()).is_ok() {
            let _ = [&self.path, &self.record].map(fs::remove_file);
        }
    }

    /// The line of the file that is there. An empty one, as a power cut can leave, counts as none.
    fn present_line(&self, control: &Control) -> Outcome<Option<String>> {
        if !fs::metadata(&self.path).is_ok_and(|found| found.len() > 0 || !found.is_file()) {
            return Ok(None);
        }
        let why = match fs::read_to_string(&self.record) {
            Ok(record) => {
                let hash = hash_of(&self.path, control)?;
                if let Some(line) = record.lines().find(|line| line.ends_with(&hash)) {
                    return Ok(Some(line.into()));
                }
                "it has changed since a batch wrote it"
            }
            Err(_) => "no batch wrote it",
        };
        let path = printable(self.path.display());
        Err(Error::input(format!("cannot replace {path}: {why}; remove it, or give another --output-dir")))
    }
}

fn hash_of(path: &Path, control: &Control) -> Outcome<String> {
    let unreadable = |error| cannot_read(path, error);
    // A pipe could be read only once, and a device for ever.
    if !fs::metadata(path).map_err(unreadable)?.is_file() {
        return Err(unreadable(io::Error::other("it is not a regular file")));
    }
    let (mut file, mut hasher, mut buffer) =
        (File::open(path).map_err(unreadable)?, Xxh3::new(), vec![0; 1 << 16]);
    loop {
        control.check()?;
        match file.read(&mut buffer).map_err(unreadable)? {
            0 => return Ok(format!("{:032x}", hasher.digest128())),
            length => hasher.update(&buffer[..length]),
        }
    }
}
