//! fplll's command line, as of its version 5.4.

use std::io::{self, Write};
use std::path::Path;
use std::time::{Duration, Instant};

use reducta_lattice::inverse_transform;

use super::{Words, code_of, in_session, read, tell};
use crate::cli::context::Context;
use crate::cli::flags::GlobalFlags;
use crate::cli::interrupt;
use crate::job::frame::{Error, Outcome};
use crate::job::shared::{Conditions, CostOptions, write_row};
use crate::search::{BkzOptions, Ending, Lattice, Strength, bkz};
use crate::{Format, Integer, Matrix, Rational, Reduction, Stop, lll, read_number, write_matrix};

pub const HELP: &str = "\
Usage: fplll [options] [file]
Reducta's drop-in for fplll. List of options:
  -a [lll|hlll|bkz|hkz|svp|cvp]  The job (default: lll). For cvp, the target follows the matrix
  -d <delta>, -delta <delta>     Lovasz's factor (default: 0.99)
  -e <eta>, -eta <eta>           The bound on the Gram-Schmidt coefficients (default: 0.51)
  -b <block_size>                The size of BKZ's blocks
  -bkzmaxloops <loops>           The most tours at that size; exit code 8 if they run out
  -bkzmaxtime <time>             The most seconds for tours; exit code 7 if they run out
  -bkzautoabort                  Stop when the slope no longer improves
  -v                             Describe the work on standard error
  -of [b|u|v|s|c|t|bk|uk|vk]     What to print, in order: the basis, the transform, its inverse, the
                                 vector found, its coordinates, the status; k adds commas
Accepted and ignored: -c -f -l -m -p -r -s -t -theta -y -z -nolll -bkzghbound -bkzboundedlll
Not offered: -a sdb, -a sld, -bkzdumpgso

Example:
  reducta gen qary 60 631 | reducta fplll -a bkz -b 20 -of bu";

/// fplll's statuses, which are also its exit codes.
const TIME_LIMIT: u8 = 7;
const LOOPS_LIMIT: u8 = 8;

/// It stands in for δ = 1, which fplll takes for all jobs but LLL.
const NEARLY_ONE: Rational = Rational::const_from_unsigneds(9999, 10_000);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Action {
    Lll,
    Bkz,
    Hkz,
    Svp,
    Cvp,
}

struct Job<'a> {
    action: Action,
    file: Option<&'a Path>,
    parameters: Conditions,
    block: Option<usize>,
    loops: Option<usize>,
    time: Option<Duration>,
    auto_abort: bool,
    verbose: bool,
    format: Option<String>,
}

pub(super) fn run(mut words: Words<'_>, flags: GlobalFlags) -> Outcome<u8> {
    let mut job = Job {
        action: Action::Lll,
        file: None,
        parameters: Conditions::default(),
        block: None,
        loops: None,
        time: None,
        auto_abort: false,
        verbose: false,
        format: None,
    };
    let context = Context::new(flags)?;
    while let Some(word) = words.0.next() {
        let text = match &*word.to_string_lossy() {
            "-h" | "--help" => HELP.into(),
            "--version" => format!("fplll (the drop-in of Reducta {})", env!("CARGO_PKG_VERSION")),
            flag if flag.starts_with('-') => {
                job.take_flag(flag, &mut words)?;
                continue;
            }
            _ if job.file.replace(Path::new(word)).is_none() => continue,
            _ => return Err(Error::input("too many input files")),
        };
        return context.write(|out| writeln!(out, "{text}")).map(|()| 0);
    }
    job.run(&context)
}

fn not_offered(what: &str, advice: &str) -> Error {
    Error::input(format!("{what} is not offered by Reducta's drop-in; {advice}"))
}

impl Job<'_> {
    fn take_flag(&mut self, flag: &str, words: &mut Words<'_>) -> Outcome<()> {
        let exact = |text: &str| read_number(text).ok();
        match flag {
            "-a" => {
                self.action = match words.text(flag)?.as_str() {
                    "lll" | "hlll" => Action::Lll,
                    "bkz" => Action::Bkz,
                    "hkz" => Action::Hkz,
                    "svp" => Action::Svp,
                    "cvp" => Action::Cvp,
                    name @ ("sdb" | "sld") => return Err(not_offered(&format!("-a {name}"), "use -a bkz")),
                    name => {
                        let expected = "lll, hlll, bkz, hkz, svp or cvp expected";
                        return Err(Error::input(format!(
                            "parse error in -a switch: {expected}, not '{name}'"
                        )));
                    }
                }
            }
            "-d" | "-delta" => self.parameters.delta = Some(words.value(flag, "a number", exact)?),
            "-e" | "-eta" => self.parameters.eta = Some(words.value(flag, "a number", exact)?),
            "-b" => self.block = Some(words.number(flag, "a block size")?),
            "-bkzmaxloops" => self.loops = Some(words.number(flag, "a number of loops")?),
            "-bkzmaxtime" => {
                let seconds = |text: &str| Duration::try_from_secs_f64(text.parse().ok()?).ok();
                self.time = Some(words.value(flag, "a number of seconds", seconds)?);
            }
            "-bkzautoabort" => self.auto_abort = true,
            "-v" => self.verbose = true,
            "-of" => self.format = Some(words.text(flag)?),
            // Lovász's condition implies Siegel's, which `-l 0` asks for.
            "-c" | "-f" | "-l" | "-m" | "-p" | "-r" | "-s" | "-t" | "-theta" | "-z" | "-bkzghbound" => {
                words.text(flag)?;
            }
            "-y" | "-nolll" | "-bkzboundedlll" => {}
            "-bkzdumpgso" => {
                return Err(not_offered(flag, "`reducta inspect --json` gives a basis's profile"));
            }
            _ => {
                return Err(Error::input(format!(
                    "invalid option '{flag}'.\nTry 'fplll --help' for more information."
                )));
            }
        }
        Ok(())
    }

    fn run(&self, context: &Context) -> Outcome<u8> {
        let mut options = BkzOptions::default();
        let mut conditions = self.parameters.clone();
        if self.action != Action::Lll && conditions.delta.as_ref().is_some_and(|delta| *delta == 1u8) {
            conditions.delta = Some(NEARLY_ONE);
        }
        options.lll.parameters = conditions.parameters()?;
        let cost = CostOptions { force: true, seed: context.flags.seed };
        options.search = in_session(context, |session| cost.search_options(session));
        if self.action == Action::Bkz && self.block.is_none() {
            return Err(Error::input("Option -b is missing"));
        }
        let (rows, target) = read(self.file, context)?;
        let start = Instant::now();
        if self.verbose {
            let name = format!("{:?}", self.action).to_uppercase();
            tell(format_args!("Entering {name}: {} rows, {} columns", rows.nrows(), rows.ncols()));
        }
        interrupt::wait_for_result();
        let (code, stopped) = match self.action {
            Action::Svp | Action::Cvp => self.search(&rows, target, &options, context)?,
            Action::Lll | Action::Bkz | Action::Hkz => self.reduce(&rows, options, context)?,
        };
        match (stopped, code) {
            (Some(stop), _) => tell(format_args!("Failure: {stop}, so the output is unfinished")),
            (_, TIME_LIMIT) => tell("Failure: time limit exceeded in BKZ"),
            (_, LOOPS_LIMIT) => tell("Failure: loops limit exceeded in BKZ"),
            _ if self.verbose => {
                tell(format_args!("End: success, time = {:.3}s", start.elapsed().as_secs_f64()))
            }
            _ => {}
        }
        Ok(code)
    }

    /// Prints what `-of` lists. `item` takes a letter, and whether commas are wanted.
    fn print(
        &self,
        default: &str,
        code: u8,
        context: &Context,
        item: impl Fn(&mut dyn Write, u8, bool) -> io::Result<()>,
    ) -> Outcome<()> {
        let letters = self.format.as_deref().unwrap_or(default).as_bytes();
        context.write(|out| {
            letters.iter().enumerate().try_for_each(|(at, &letter)| match letter {
                b't' => writeln!(out, "{code}"),
                b' ' => writeln!(out),
                _ => item(out, letter, letters.get(at + 1) == Some(&b'k')),
            })
        })
    }

    fn search(
        &self,
        rows: &Matrix<Integer>,
        target: Option<Vec<Rational>>,
        options: &BkzOptions,
        context: &Context,
    ) -> Outcome<(u8, Option<Stop>)> {
        let control = &context.control;
        let found = match (self.action, target) {
            (Action::Cvp, None) => return Err(Error::input("invalid input: no target follows the matrix")),
            (Action::Cvp, Some(target)) => {
                Lattice::from_rows(rows, control)?.closest(&target, &options.search, control)?
            }
            _ => Lattice::from_rows(rows, control)?.shortest(&options.search, control)?,
        };
        let code = found.stopped.map_or(0, code_of);
        self.print("s", code, context, |out, letter, _| match letter {
            b's' => write_row(out, &found.entries).and_then(|()| writeln!(out)),
            b'c' => write_row(out, &found.coordinates).and_then(|()| writeln!(out)),
            _ => Ok(()),
        })?;
        Ok((code, found.stopped))
    }

    fn reduce(
        &self,
        rows: &Matrix<Integer>,
        mut options: BkzOptions,
        context: &Context,
    ) -> Outcome<(u8, Option<Stop>)> {
        let wants = |letter| self.format.as_ref().is_some_and(|format| format.contains(letter));
        options.lll.transform = wants('u') || wants('v');
        let (reduction, code) = self.reduction(rows, options, context)?;
        let code = reduction.stopped.map_or(code, code_of);
        let inverse = match &reduction.transform {
            Some(transform) if wants('v') => inverse_transform(transform, &context.control)?,
            _ => None,
        };
        self.print("b", code, context, |out, letter, has_commas| {
            let matrix = match letter {
                b'b' => Some(&reduction.basis),
                b'u' => reduction.transform.as_ref(),
                b'v' => inverse.as_ref(),
                _ => None,
            };
            match matrix {
                Some(matrix) if has_commas => reducta_text::write_fplll_with_commas(out, matrix),
                Some(matrix) => write_matrix(out, matrix, Format::Fplll),
                None => Ok(()),
            }
        })?;
        Ok((code, reduction.stopped))
    }

    fn reduction(
        &self,
        rows: &Matrix<Integer>,
        mut options: BkzOptions,
        context: &Context,
    ) -> Outcome<(Reduction<Integer>, u8)> {
        let only_lll = |code| Ok((lll(rows, &options.lll, &context.control)?, code));
        options.strength = match (self.action, self.block) {
            (Action::Hkz, _) => Strength::Hkz,
            (Action::Bkz, Some(2..)) if self.loops == Some(0) => return only_lll(LOOPS_LIMIT),
            (Action::Bkz, Some(block @ 2..)) => Strength::Block(block),
            _ => return only_lll(0),
        };
        options.tours = self.loops.filter(|&loops| loops > 0);
        (options.early_abort, options.time_for_tours) = (self.auto_abort, self.time);
        let result = bkz(rows, &options, &context.control)?;
        if self.verbose && self.action == Action::Bkz {
            tell(format_args!("End of BKZ after {} loops at the full block size", result.tours));
        }
        let code = match result.ending {
            Ending::OutOfTime => TIME_LIMIT,
            Ending::TourLimit => LOOPS_LIMIT,
            _ => 0,
        };
        Ok((result.reduction, code))
    }
}
