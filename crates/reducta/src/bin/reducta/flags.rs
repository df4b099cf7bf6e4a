//! Flags that several subcommands share.

use std::path::PathBuf;
use std::time::Duration;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, value_parser};
use reducta::{Format, LllParameters, Rational, Simd, read_number};

use crate::status::Outcome;

pub const MAX_THREADS: i64 = 1024;
const FORMATS: [(&str, Format); 7] = [
    ("fplll", Format::Fplll),
    ("python", Format::Python),
    ("pari", Format::Pari),
    ("magma", Format::Magma),
    ("mathematica", Format::Mathematica),
    ("csv", Format::Csv),
    ("latex", Format::Latex),
];

#[derive(Args)]
#[command(next_help_heading = "Options of every command")]
pub struct GlobalFlags {
    /// Write the result to FILE, which is replaced whole or not at all
    #[arg(short, long, global = true, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Print one JSON object
    #[arg(long, global = true)]
    pub json: bool,
    /// The number of threads [default: all]
    #[arg(short = 'j', long, global = true, value_name = "N")]
    #[arg(value_parser = value_parser!(u16).range(1..=MAX_THREADS))]
    pub threads: Option<u16>,
    /// The seed of any randomness
    #[arg(long, global = true, value_name = "N", default_value_t = 0)]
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

/// What "reduced" means.
#[derive(Args)]
pub struct ParameterFlags {
    /// Lovász's factor, above 1/4 and below 1, as a decimal or a fraction [default: 0.99]
    #[arg(short, long, value_parser = number, allow_negative_numbers = true)]
    pub delta: Option<Rational>,
    /// The bound on the Gram-Schmidt coefficients, from 1/2 to below the root of delta [default: 0.51]
    #[arg(short, long, value_parser = number, allow_negative_numbers = true)]
    pub eta: Option<Rational>,
}

impl ParameterFlags {
    pub fn parameters(&self) -> Outcome<LllParameters> {
        let default = LllParameters::default();
        let delta = self.delta.as_ref().unwrap_or(default.delta());
        // The default η is too large for a δ just above 1/4, and the user has not asked for it.
        let fits = default.eta() * default.eta() < *delta;
        let default_eta = if fits { default.eta().clone() } else { Rational::from_unsigneds(1u8, 2) };
        Ok(LllParameters::new(delta.clone(), self.eta.clone().unwrap_or(default_eta))?)
    }
}

#[derive(Args)]
pub struct FormatFlag {
    /// The syntax of the output
    #[arg(long, global = true, default_value = "fplll", value_parser = format_parser(), ignore_case = true)]
    pub format: Format,
}

fn format_parser() -> impl TypedValueParser<Value = Format> {
    PossibleValuesParser::new(FORMATS.map(|(name, _)| name)).try_map(|given| {
        let found = FORMATS.iter().find(|(name, _)| name.eq_ignore_ascii_case(&given));
        found.map(|(_, format)| *format).ok_or("unknown format")
    })
}

/// Reads an argument exactly, in any spelling that an entry of a matrix may have.
pub fn number(text: &str) -> Result<Rational, String> {
    read_number(text).map_err(|error| error.cause.to_string())
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse::<f64>().ok().filter(|&seconds| seconds >= 0.0);
    let seconds = seconds.ok_or("expected a number of seconds that is not negative")?;
    Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
}

fn instruction_set(name: &str) -> Result<Simd, String> {
    Simd::from_name(name).ok_or_else(|| {
        let names: Vec<_> = Simd::available().into_iter().map(Simd::name).collect();
        format!("this processor has {}", names.join(", "))
    })
}
