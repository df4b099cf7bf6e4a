//! `reducta gen`

use clap::{Args, Subcommand};

use crate::cli::context::Context;
use crate::cli::flags::{FormatFlag, natural};
use crate::cli::status::{Failure, Outcome, Status};
use crate::factor::swinnerton_dyer;
use crate::generate::{Family, Modulus, generate};
use crate::{Format, Natural, write_matrix};

/// The bits per row of the Darmstadt SVP challenge.
const BITS_PER_ROW: u64 = 10;

const EXAMPLES: &str = "\
Example:
  reducta gen qary 64 3329 --seed 1 | reducta lll";

#[derive(Args)]
#[command(subcommand_value_name = "FAMILY", subcommand_help_heading = "Families")]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    #[command(subcommand)]
    kind: Kind,
    #[command(flatten)]
    format: FormatFlag,
    /// Print the vectors as columns
    #[arg(long, global = true)]
    columns: bool,
}

#[derive(Subcommand)]
enum Kind {
    #[command(flatten)]
    Lattice(FamilyArguments),
    /// The polynomial with the roots ±√2 ± √3 ± ..., which is irreducible but splits modulo every prime
    #[command(after_help = "Example:\n  reducta gen swinnerton-dyer 7 | reducta factor")]
    SwinnertonDyer {
        /// The number of primes, from 1 to 13; the degree is 2^N
        n: u32,
    },
}

#[derive(Subcommand)]
enum FamilyArguments {
    /// A column of random numbers beside the identity
    #[command(after_help = "Example:\n  reducta gen knapsack 40 400")]
    Knapsack(Size),
    /// [I A; 0 qI] with A uniform modulo q
    #[command(alias = "q-ary")]
    #[command(after_help = "Example:\n  reducta gen qary 64 3329 --q-rows 16")]
    Qary {
        /// The number of rows
        rank: usize,
        #[command(flatten)]
        modulus: ModulusArguments,
        /// The number of rows of qI [default: half, rounded up]
        #[arg(long, value_name = "K")]
        q_rows: Option<usize>,
    },
    /// [I H; 0 qI] with a hidden ternary key; q is a prime or a power of two
    #[command(after_help = "Example:\n  reducta gen ntru 32 2^11")]
    Ntru {
        /// The degree of the ring, which is half the rank
        degree: usize,
        #[command(flatten)]
        modulus: ModulusArguments,
    },
    /// A random lattice of prime determinant, as in the Darmstadt SVP challenge
    #[command(after_help = "Example:\n  reducta gen goldstein-mayer 40 --seed 1")]
    GoldsteinMayer(Size),
    /// A square matrix of random numbers
    #[command(after_help = "Example:\n  reducta gen uniform 10 20 --format csv")]
    Uniform(Size),
    /// Howgrave-Graham's lattice for factoring with the high bits of a factor known
    #[command(after_help = "Example:\n  reducta gen coppersmith 4 100 --modulus-bits 512")]
    Coppersmith {
        /// The power of the factor that the polynomials vanish modulo; the rank is 2M + 1
        m: usize,
        /// The number of unknown low bits of the factor
        unknown_bits: u64,
        /// The size of the modulus
        #[arg(long, value_name = "BITS", default_value_t = 2048)]
        modulus_bits: u64,
    },
}

#[derive(Args)]
struct Size {
    /// The number of rows
    rank: usize,
    /// The size of the random numbers [default: 10 * RANK]
    bits: Option<u64>,
}

#[derive(Args)]
#[group(required = true, multiple = false)]
struct ModulusArguments {
    /// The modulus, such as 3329 or 2^11
    #[arg(value_parser = natural)]
    q: Option<Natural>,
    /// Take for q a random prime of this size
    #[arg(long, value_name = "BITS")]
    prime_bits: Option<u64>,
}

impl Arguments {
    pub fn run(self, context: &Context) -> Outcome {
        let family = match self.kind {
            Kind::Lattice(family) => family,
            Kind::SwinnertonDyer { .. } if self.columns || self.format.format != Format::Fplll => {
                return Err(Failure::new(
                    "--columns and --format are for lattices, and this is a polynomial",
                ));
            }
            Kind::SwinnertonDyer { n } => {
                let text = swinnerton_dyer(n, &context.control)?.to_string();
                context.write_result(
                    |object| object.value("polynomial", &*text),
                    |out| writeln!(out, "{text}"),
                )?;
                return Ok(Status::Done);
            }
        };
        let basis = generate(&family.into(), context.flags.seed, &context.control)?;
        let basis = if self.columns { basis.transpose() } else { basis };
        let format = self.format.format;
        context
            .write_result(|object| object.matrix("basis", &basis), |out| write_matrix(out, &basis, format))?;
        Ok(Status::Done)
    }
}

impl From<FamilyArguments> for Family {
    fn from(arguments: FamilyArguments) -> Self {
        match arguments {
            FamilyArguments::Knapsack(size) => Self::Knapsack { rank: size.rank, bits: size.bits() },
            FamilyArguments::Qary { rank, modulus, q_rows } => {
                Self::Qary { rank, q_rows: q_rows.unwrap_or(rank.div_ceil(2)), modulus: modulus.into() }
            }
            FamilyArguments::Ntru { degree, modulus } => Self::Ntru { degree, modulus: modulus.into() },
            FamilyArguments::GoldsteinMayer(size) => {
                Self::GoldsteinMayer { rank: size.rank, bits: size.bits() }
            }
            FamilyArguments::Uniform(size) => Self::Uniform { rank: size.rank, bits: size.bits() },
            FamilyArguments::Coppersmith { m, unknown_bits, modulus_bits } => {
                Self::Coppersmith { modulus_bits, m, unknown_bits }
            }
        }
    }
}

impl Size {
    fn bits(&self) -> u64 {
        self.bits.unwrap_or(BITS_PER_ROW.saturating_mul(self.rank as u64))
    }
}

impl From<ModulusArguments> for Modulus {
    fn from(ModulusArguments { q, prime_bits }: ModulusArguments) -> Self {
        prime_bits.map_or_else(|| Self::Given(q.unwrap_or_default()), Self::PrimeOfBits)
    }
}
