//! The flags of every command.

use std::path::PathBuf;
use std::time::Duration;

use clap::Args;

use crate::Simd;
use crate::job::frame::{Argument, FromArgument, Outcome};

pub const MAX_THREADS: i64 = 1024;

#[derive(Args, Clone)]
#[command(next_help_heading = "Options of every command")]
pub struct GlobalFlags {
    /// Write the result to FILE, which is replaced whole or not at all
    #[arg(short, long, global = true, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Print one JSON object
    #[arg(long, global = true)]
    pub json: bool,
    /// The number of threads [default: all]
    #[arg(short = 'j', long, global = true, value_name = "N", value_parser = threads)]
    pub threads: Option<u16>,
    /// The seed of any randomness
    #[arg(long, global = true, value_name = "N", default_value_t = 0, value_parser = number::<u64>)]
    pub seed: u64,
    /// Stop after this long; a reduction still writes a basis of the same lattice
    #[arg(long, global = true, value_name = "SECONDS", value_parser = seconds, allow_negative_numbers = true)]
    pub time_limit: Option<Duration>,
    /// The instruction set: portable, avx2 or avx512 [default: the best of this processor]
    #[arg(long, global = true, value_name = "SET", value_parser = instruction_set)]
    pub simd: Option<Simd>,
    /// Print no notes and no progress bar
    #[arg(short, long, global = true)]
    pub quiet: bool,
}

/// A number in any spelling that the flags of a job take.
fn number<T: FromArgument>(text: &str) -> Outcome<T> {
    T::from_argument(Argument::Word(text.into()))
}

fn threads(text: &str) -> Result<u16, String> {
    let count = number::<i64>(text).ok().filter(|count| (1..=MAX_THREADS).contains(count));
    count.map(|count| count as u16).ok_or_else(|| format!("expected an integer from 1 to {MAX_THREADS}"))
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = number::<f64>(text).ok().filter(|&seconds| seconds >= 0.0);
    let seconds = seconds.ok_or("expected a number of seconds that is not negative")?;
    Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
}

fn instruction_set(name: &str) -> Result<Simd, String> {
    Simd::from_name(name).ok_or_else(|| {
        let names: Vec<_> = Simd::available().into_iter().map(Simd::name).collect();
        format!("this processor has {}", names.join(", "))
    })
}
