//! Reading a file or standard input.

use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::path::{Path, PathBuf};

use clap::Args;
use reducta_text::limits::MAX_BYTES;
use reducta_text::read_matrix_and_vector;

use crate::cli::context::Context;
use crate::cli::status::{Failure, Outcome};
use crate::{Note, NumberMatrix, Rational, ReadError, Reading, Stop, read_matrix};

/// A lattice to read, and how to take it.
#[derive(Args)]
pub struct LatticeFlags {
    /// The matrix, in any common syntax; `-` or nothing reads standard input
    #[arg(value_name = "FILE", default_value = "-", hide_default_value = true)]
    pub file: PathBuf,
    /// The matrix is a positive semidefinite Gram matrix
    #[arg(long)]
    pub gram: bool,
    /// The vectors are columns, in the input and in the output
    #[arg(long)]
    pub columns: bool,
}

/// A lattice as read. Its vectors are rows, whatever they were in the file.
pub struct Lattice {
    pub matrix: NumberMatrix,
    pub is_gram: bool,
}

impl LatticeFlags {
    pub fn read(&self, context: &Context) -> Outcome<Lattice> {
        self.read_from(&self.file, context)
    }

    /// Reads another file under the same flags.
    pub fn read_from(&self, path: &Path, context: &Context) -> Outcome<Lattice> {
        let reading = read_matrix(read_bytes(path, context)?).map_err(|error| bad_text(path, &error))?;
        Ok(self.interpret(reading, path, context))
    }

    /// Reads the lattice, and the vector that follows its matrix, if one does.
    pub fn read_with_target(&self, context: &Context) -> Outcome<(Lattice, Option<Vec<Rational>>)> {
        let both = read_matrix_and_vector(read_bytes(&self.file, context)?);
        let (reading, target) = both.map_err(|error| bad_text(&self.file, &error))?;
        Ok((self.interpret(reading, &self.file, context), target))
    }

    fn interpret(&self, reading: Reading, path: &Path, context: &Context) -> Lattice {
        for note in &reading.notes {
            let name = name_of(path);
            match note {
                Note::PariSyntax if self.columns || self.gram => {}
                Note::PariSyntax => {
                    context.note(format!("{name}: {note}; for PARI's convention, give --columns"))
                }
                Note::GramMatrix if self.gram => {}
                _ => context.note(format!("{name}: {note}")),
            }
        }
        let is_gram = self.gram || reading.notes.contains(&Note::GramMatrix);
        let matrix = if self.columns && !is_gram { reading.matrix.transpose() } else { reading.matrix };
        Lattice { matrix, is_gram }
    }
}

/// The bytes of a file, or of standard input for `-`.
pub fn read_bytes(path: &Path, context: &Context) -> Outcome<Vec<u8>> {
    let bytes = if path == Path::new("-") {
        if io::stdin().is_terminal() {
            context.note("reading standard input; end it with Ctrl-D");
        }
        read_limited(io::stdin().lock(), 0)
    } else {
        File::open(path).and_then(|file| read_limited(&file, file.metadata()?.len()))
    };
    // Ctrl-C also ends the program that feeds a pipe, so the input may be cut short.
    if context.control.check() == Err(Stop::Cancelled) {
        return Err(Stop::Cancelled.into());
    }
    bytes.map_err(|error| cannot_read(path, error))
}

pub fn cannot_read(path: &Path, error: io::Error) -> Failure {
    Failure::new(format!("cannot read {}: {error}", name_of(path)))
}

fn read_limited(source: impl Read, known_length: u64) -> io::Result<Vec<u8>> {
    let too_large = || io::Error::other(crate::Cause::TooManyBytes);
    if known_length > MAX_BYTES as u64 {
        return Err(too_large());
    }
    let mut bytes = Vec::new();
    bytes.try_reserve_exact(known_length as usize)?;
    let mut source = source.take(MAX_BYTES as u64 + 1);
    source.by_ref().take(4).read_to_end(&mut bytes)?;
    // No text starts with four zero bytes, and their source may never end. A terminal ends only once.
    if bytes.len() == 4 && bytes != [0; 4] {
        source.read_to_end(&mut bytes)?;
    }
    if bytes.len() > MAX_BYTES { Err(too_large()) } else { Ok(bytes) }
}

pub fn name_of(path: &Path) -> String {
    if path == Path::new("-") { "standard input".into() } else { path.display().to_string() }
}

/// The failure for text that could not be read, with the place pointed out.
pub fn bad_text(path: &Path, error: &ReadError) -> Failure {
    Failure::new(format!("{}, {error:#}", name_of(path)))
}
