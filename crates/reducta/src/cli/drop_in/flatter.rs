//! flatter's command line.

use std::path::Path;
use std::time::Instant;

use reducta_arith::float::split;
use reducta_lattice::measure::gram_schmidt;

use super::{Words, code_of, read, tell, write_respaced};
use crate::cli::context::Context;
use crate::cli::flags::{GlobalFlags, MAX_THREADS};
use crate::cli::interrupt;
use crate::job::frame::{Error, Outcome};
use crate::search::{BkzOptions, Ending, Strength, bkz};
use crate::{Format, Integer, Matrix, Reduction, lll};

pub const HELP: &str = "\
Usage: flatter [-h] [-v] [-q] [-p] [-alpha ALPHA | -rhf RHF | -delta DELTA] [-logcond LOGCOND] [INFILE [OUTFILE]]
Reducta's drop-in for flatter. Its output is always proved LLL-reduced.
  INFILE            The lattice, in fplll's format (default: standard input)
  OUTFILE           The reduced basis (default: standard output)
  -v                Describe the work on standard error
  -q                Do not print the basis
  -p                Print the profile on standard error
  -rhf RHF          The root Hermite factor to reach (default: 1.0219); BKZ reaches a lower one
  -alpha ALPHA      The same as -rhf 2^(ALPHA/2)
  -delta DELTA      The same as -alpha (0.255/DELTA)^2
  -logcond LOGCOND  Accepted and ignored

Example:
  reducta gen qary 100 631 | reducta flatter -rhf 1.015 -v -q";

/// flatter's default, which stands for the quality of LLL.
const LLL_FACTOR: f64 = 1.0219;
/// flatter stops here too. Its callers pass goals that no block size reaches in reasonable time.
const LARGEST_BLOCK: usize = 35;

#[derive(Default)]
struct Job<'a> {
    files: Vec<&'a Path>,
    /// The root Hermite factor to reach.
    goal: Option<f64>,
    verbose: bool,
    quiet: bool,
    profiles: bool,
}

pub(super) fn run(mut words: Words<'_>, mut flags: GlobalFlags) -> Outcome<u8> {
    let mut job = Job::default();
    while let Some(word) = words.0.next() {
        match &*word.to_string_lossy() {
            "-h" | "--help" => return Context::new(flags)?.write(|out| writeln!(out, "{HELP}")).map(|()| 0),
            "-v" => job.verbose = true,
            "-q" => job.quiet = true,
            "-p" => job.profiles = true,
            "-logcond" => drop(words.number::<f64>("-logcond", "a number")?),
            flag @ ("-alpha" | "-rhf" | "-delta") => {
                let value = words.value(flag, "a positive number", positive)?;
                let goal = match flag {
                    "-alpha" => (value / 2.0).exp2(),
                    "-delta" => ((0.255 / value).powi(2) / 2.0).exp2(),
                    _ => value,
                };
                if job.goal.replace(goal).is_some() {
                    return Err(Error::input("give only one of -alpha, -rhf and -delta"));
                }
            }
            flag if flag.len() > 1 && flag.starts_with('-') => {
                return Err(Error::input(format!("invalid option '{flag}'; try 'flatter -h'")));
            }
            _ => job.files.push(Path::new(word)),
        }
    }
    match job.files[..] {
        [_, _, _, ..] => return Err(Error::input("Too many input/output files specified")),
        [_, _] if job.quiet => return Err(Error::input("Cannot set output file in quiet (-q) mode")),
        [_, output] => flags.output = Some(output.into()),
        _ => {}
    }
    // This is how flatter's users, and Sage, set its threads.
    let threads = std::env::var("OMP_NUM_THREADS").ok().and_then(|count| count.parse::<u16>().ok());
    flags.threads = flags.threads.or(threads.filter(|&count| (1..=MAX_THREADS).contains(&i64::from(count))));
    let mut context = Context::new(flags)?;
    if job.files.len() == 2 {
        // Callers read the output through a handle that they opened before, as flatter lets them.
        context.destination = context.destination.in_place();
    }
    job.run(&context)
}

impl Job<'_> {
    fn run(&self, context: &Context) -> Outcome<u8> {
        let (rows, goal) = (read(self.files.first().copied(), context)?.0, self.goal.unwrap_or(LLL_FACTOR));
        if self.verbose {
            self.describe_input(&rows);
            tell(format_args!("Target reduction quality {}", quality(2.0 * goal.log2(), goal)));
        }
        interrupt::wait_for_result();
        let start = Instant::now();
        let reduction = reduce(&rows, goal, context)?;
        if self.verbose {
            tell(format_args!("Reduction took {} milliseconds.", start.elapsed().as_millis()));
        }
        if !self.quiet {
            context.write(|out| write_respaced(out, &reduction.basis, Format::Fplll, [" ]", "]"]))?;
        }
        if let Some(stop) = reduction.stopped {
            tell(format_args!("flatter: {stop}, so the reduction is unfinished"));
            return Ok(code_of(stop));
        }
        if self.verbose || self.profiles {
            self.describe_output(reduction, context)?;
        }
        Ok(0)
    }

    fn describe_input(&self, rows: &Matrix<Integer>) {
        use malachite::base::num::logic::traits::SignificantBits;
        tell(format_args!("Input lattice of rank {} and dimension {}", rows.nrows(), rows.ncols()));
        let bits = rows.entries().iter().map(SignificantBits::significant_bits).max().unwrap_or(0);
        tell(format_args!("Largest entry is {bits} bits in length."));
        let height = |(i, row): (usize, &[Integer])| {
            (row.iter().rposition(|x| *x != 0) == Some(i)).then(|| {
                let (mantissa, shift) = split(&row[i]);
                mantissa.abs().log2() + shift as f64
            })
        };
        let Some(profile) = rows.rows().enumerate().map(height).collect::<Option<Vec<f64>>>() else {
            return tell("Skipped determining input profile, as input is not lower-triangular.");
        };
        tell(format_args!("Lattice determinant is 2^({})", six_digits(profile.iter().sum())));
        self.show_profile("Input", &profile);
    }

    fn describe_output(&self, mut reduction: Reduction<Integer>, context: &Context) -> Outcome<()> {
        let Some(rank) = reduction.rank.filter(|&rank| rank > 0) else { return Ok(()) };
        let basis = reduction.basis.split_off(reduction.basis.nrows() - rank);
        let Some(measured) = gram_schmidt(&basis, &context.control)? else { return Ok(()) };
        let (profile, n) = (measured.profile, rank as f64);
        self.show_profile("Output", &profile);
        if self.verbose {
            let factor = ((profile[0] - profile.iter().sum::<f64>() / n) / n).exp2();
            tell(format_args!("Achieved reduction quality {}", quality(drop_of(&profile) / n, factor)));
        }
        Ok(())
    }

    fn show_profile(&self, name: &str, profile: &[f64]) {
        if self.profiles {
            let heights: Vec<String> = profile.iter().copied().map(six_digits).collect();
            tell(format_args!("{name} profile:\n{}", heights.join(" ")));
        }
    }
}

fn reduce(rows: &Matrix<Integer>, goal: f64, context: &Context) -> Outcome<Reduction<Integer>> {
    let mut options = BkzOptions::default();
    if goal >= LLL_FACTOR {
        return Ok(lll(rows, &options.lll, &context.control)?);
    }
    (options.strength, options.largest_block) = (Strength::RootHermiteFactor(goal), Some(LARGEST_BLOCK));
    let result = bkz(rows, &options, &context.control)?;
    if result.ending == Ending::OutOfReach {
        context.note(format!("the root Hermite factor stays above the goal with blocks of up to {LARGEST_BLOCK}; `reducta bkz --rhf` goes further"));
    }
    Ok(result.reduction)
}

/// Sage writes δ as a fraction.
fn positive(text: &str) -> Option<f64> {
    let (above, below) = text.split_once('/').unwrap_or((text, "1"));
    Some(above.parse::<f64>().ok()? / below.parse::<f64>().ok()?).filter(|x| x.is_finite() && *x > 0.0)
}

/// The length of the union of the intervals over which the profile falls (Ryan and Heninger 2023).
fn drop_of(profile: &[f64]) -> f64 {
    let mut falls: Vec<&[f64]> = profile.windows(2).collect();
    falls.sort_by(|a, b| a[1].total_cmp(&b[1]));
    let (mut covered, mut total) = (f64::NEG_INFINITY, 0.0);
    for fall in falls {
        total += (fall[0] - fall[1].max(covered)).max(0.0);
        covered = covered.max(fall[0]);
    }
    total
}

fn quality(alpha: f64, factor: f64) -> String {
    format!("alpha = {}, rhf = {}", six_digits(alpha), six_digits(factor))
}

/// Six significant digits at most, as C++ prints a double.
fn six_digits(x: f64) -> String {
    let rounded = format!("{x:.5e}").parse::<f64>().unwrap_or(x);
    if rounded.abs() < 1e-9 { "0".into() } else { rounded.to_string() }
}
