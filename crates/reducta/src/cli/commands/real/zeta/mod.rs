//! `reducta zeta`

mod listing;

use clap::{Args, Subcommand};

use listing::{Listing, ListingFlags, PlotFlag};

use super::numbers::MethodFlag;
use crate::Rational;
use crate::cli::context::Context;
use crate::cli::flags::number;
use crate::cli::status::{Failure, Outcome, Status};
use crate::diophantine::Method;
use crate::zeta::{self, NO_SPECIAL_ZERO, Plot, Rectangle, ZetaError};

#[derive(Subcommand)]
pub enum Command {
    /// Evaluate the sum of m^-s over m = 1..N
    #[command(after_help = "Example:\n  reducta zeta eval 23 --at 1.5,1e60 --digits 30")]
    Eval {
        #[command(flatten)]
        sum: SumFlags,
        /// The point s, read exactly
        #[arg(long, value_name = "RE,IM", value_parser = point, allow_hyphen_values = true)]
        at: [Rational; 2],
    },
    /// Find a T with T*log(p) near a multiple of 2*pi for every prime p up to N
    #[command(after_help = "Example:\n  reducta zeta period 23 --epsilon 0.01 --method textbook")]
    Period {
        /// The number of terms
        #[arg(value_parser = terms, allow_negative_numbers = true)]
        n: u64,
        /// The greatest distance from a multiple of 2*pi
        #[arg(long, value_name = "E", default_value = "0.01", value_parser = number, allow_hyphen_values = true)]
        epsilon: Rational,
        /// How to reduce the lattice
        #[arg(long, default_value = "auto")]
        method: MethodFlag,
    },
    /// List all zeros in a closed rectangle, and prove that there is no other
    #[command(after_help = "Example:\n  reducta zeta zeros 10 --re=-8:2 --im=1:100 --plot zeros.svg")]
    Zeros(ZerosArguments),
    /// Follow zeros with a real part above 1 from one almost period to the next
    #[command(after_help = "Example:\n  reducta zeta chain 23 --start 1.01,8502832.4 --plot chain.svg")]
    Chain(ChainArguments),
    /// Find a zero with a real part above 1, with no starting point
    #[command(after_help = "Example:\n  reducta zeta discover 19")]
    Discover {
        #[command(flatten)]
        sum: SumFlags,
        #[command(flatten)]
        listing: ListingFlags,
    },
}

#[derive(Args)]
pub struct SumFlags {
    /// The number of terms
    #[arg(value_parser = terms, allow_negative_numbers = true)]
    n: u64,
    /// The digits after the decimal point
    #[arg(long, value_name = "D", default_value_t = 20, allow_negative_numbers = true)]
    digits: u32,
}

#[derive(Args)]
pub struct ZerosArguments {
    #[command(flatten)]
    sum: SumFlags,
    /// The range of real parts [default: all]
    #[arg(long, value_name = "A:B", value_parser = range, allow_hyphen_values = true)]
    re: Option<[Rational; 2]>,
    /// The range of imaginary parts
    #[arg(long, value_name = "C:D", value_parser = range, allow_hyphen_values = true)]
    im: [Rational; 2],
    #[command(flatten)]
    listing: ListingFlags,
    #[command(flatten)]
    plot: PlotFlag,
}

#[derive(Args)]
pub struct ChainArguments {
    #[command(flatten)]
    sum: SumFlags,
    /// A point within 1/2 of the first zero
    #[arg(long, value_name = "RE,IM", value_parser = point, allow_hyphen_values = true)]
    start: [Rational; 2],
    /// The almost period [default: that of `zeta period`, by the textbook method for N up to 50]
    #[arg(long, value_name = "T", value_parser = number, allow_hyphen_values = true)]
    period: Option<Rational>,
    /// The error of the period that is computed
    #[arg(long, value_name = "E", default_value = "0.01", value_parser = number, allow_hyphen_values = true)]
    #[arg(conflicts_with = "period")]
    epsilon: Rational,
    #[command(flatten)]
    listing: ListingFlags,
    #[command(flatten)]
    plot: PlotFlag,
}

impl Command {
    pub fn run(self, context: &Context) -> Outcome {
        match self {
            Self::Eval { sum, at } => evaluate(&sum, &at, context),
            Self::Period { n, epsilon, method } => period(n, &epsilon, method.into(), context),
            Self::Zeros(arguments) => arguments.run(context),
            Self::Chain(arguments) => arguments.run(context),
            Self::Discover { sum, listing } => {
                let zero = zeta::discover(sum.n, sum.digits, context.flags.seed, &context.control)?;
                if zero.is_some() {
                    return Listing::new(&listing, context).write(&mut zero.into_iter().map(Ok));
                }
                context.write_result(
                    |object| {
                        object.list("zeros", &[""; 0]).and_then(|()| object.value("theorem", NO_SPECIAL_ZERO))
                    },
                    |out| writeln!(out, "no zero with Re s > 1: {NO_SPECIAL_ZERO}"),
                )?;
                Ok(Status::No)
            }
        }
    }
}

fn evaluate(sum: &SumFlags, [re, im]: &[Rational; 2], context: &Context) -> Outcome {
    let value = zeta::evaluate(sum.n, re, im, sum.digits, &context.control)?;
    context.write_result(
        |object| {
            object.value("re", value.re.to_string())?;
            object.value("im", value.im.to_string())?;
            object.value("radius", format!("{:e}", value.radius))
        },
        |out| writeln!(out, "re = {}\nim = {}\nradius = {:e}", value.re, value.im, value.radius),
    )?;
    Ok(Status::Done)
}

fn period(n: u64, epsilon: &Rational, method: Method, context: &Context) -> Outcome {
    let found = zeta::period(n, epsilon, method, &context.control)?;
    context.write_result(
        |object| {
            object.value("period", found.period.to_string())?;
            object.value("error", format!("{:e}", found.error))
        },
        |out| writeln!(out, "period = {}\nerror <= {:e}", found.period, found.error),
    )?;
    Ok(Status::Done)
}

impl ZerosArguments {
    fn run(self, context: &Context) -> Outcome {
        let SumFlags { n, digits } = self.sum;
        let rectangle = Rectangle::new(self.re.unwrap_or([-Rational::from(n), 2.into()]), self.im)?;
        let listing =
            Listing::new(&self.listing, context).with_plot(&self.plot, Plot::of_rectangle(n, &rectangle))?;
        listing.write(&mut zeta::zeros(n, &rectangle, digits, &context.control)?)
    }
}

impl ChainArguments {
    fn run(self, context: &Context) -> Outcome {
        let SumFlags { n, digits } = self.sum;
        let listing = Listing::new(&self.listing, context).with_plot(&self.plot, Plot::of_chain(n))?;
        let period = match self.period {
            Some(period) => period,
            None => zeta::chain_period(n, &self.epsilon, &context.control)?.period.into(),
        };
        listing.with_period(&period).write(&mut zeta::chain(
            n,
            &self.start,
            &period,
            digits,
            &context.control,
        )?)
    }
}

impl From<ZetaError> for Failure {
    fn from(error: ZetaError) -> Self {
        if let ZetaError::Stopped(stop) = error { stop.into() } else { Self::new(error) }
    }
}

fn terms(text: &str) -> Result<u64, String> {
    u64::try_from(&number(text)?).map_err(|_| "expected a positive integer, of at most 7 digits".into())
}

fn point(text: &str) -> Result<[Rational; 2], String> {
    pair(text, ',', "a real and an imaginary part, as in 0.5,14.1")
}

fn range(text: &str) -> Result<[Rational; 2], String> {
    pair(text, ':', "a range, as in -8:2")
}

fn pair(text: &str, separator: char, expected: &str) -> Result<[Rational; 2], String> {
    let parts: Vec<_> = text.split(separator).collect();
    let [first, second] = parts[..] else { return Err(format!("expected {expected}")) };
    Ok([number(first)?, number(second)?])
}
