//! The subcommands, one module each.

mod check;
mod completions;
mod curve;
mod euclid;
mod factor;
mod gauss;
mod generate;
mod gso;
mod inspect;
mod lll;
mod man;
mod polylattice;
pub mod real;
pub mod search;
mod textbook;

use clap::Subcommand;

use crate::cli::context::Context;
use crate::cli::status::Outcome;

#[derive(Subcommand)]
pub enum Command {
    /// Reduce a lattice with LLL, and prove the result
    Lll(lll::Arguments),
    #[command(flatten)]
    Search(search::Command),
    /// Prove or refute that a basis is reduced, and that it spans a given lattice
    Check(check::Arguments),
    /// Measure the volume and the quality of bases, bound their shortest vectors and plot their profiles
    Inspect(inspect::Arguments),
    /// Orthogonalise a basis in exact fractions, or size-reduce it
    Gso(gso::Arguments),
    /// Reduce a lattice of rank 2 with Gauss's algorithm
    Gauss(gauss::Arguments),
    /// Find a greatest common divisor and Bézout's coefficients with Euclid's algorithm
    Euclid(euclid::Arguments),
    /// Factor a polynomial over the rationals or a finite field, and prove the factors irreducible
    Factor(factor::Arguments),
    #[command(flatten)]
    Real(real::Command),
    /// Reduce a lattice over k[t], for a norm with any rational shifts
    PolyReduce(polylattice::normed::Arguments),
    /// Reduce a quadratic form over F(x) with LLL, or find an isotropic vector
    FormReduce(polylattice::form::Arguments),
    /// Find the genus, the places, the Riemann-Roch spaces and the codes of a plane curve
    #[command(subcommand, after_help = "Example:\n  reducta curve info 'y^2 = t^5 + 1' --field 7")]
    Curve(curve::Command),
    /// Make a random lattice of a standard family, or a polynomial that is hard to factor
    Gen(generate::Arguments),
    /// Print a completion script for a shell
    Completions(completions::Arguments),
    /// Print a manual page in roff
    Man(man::Arguments),
}

impl Command {
    pub fn run(self, context: &Context) -> Outcome {
        match self {
            Self::Lll(arguments) => arguments.run(context),
            Self::Check(arguments) => arguments.run(context),
            Self::Inspect(arguments) => arguments.run(context),
            Self::Gso(arguments) => arguments.run(context),
            Self::Gauss(arguments) => arguments.run(context),
            Self::Euclid(arguments) => arguments.run(context),
            Self::Search(command) => command.run(context),
            Self::Factor(arguments) => arguments.run(context),
            Self::Real(command) => command.run(context),
            Self::PolyReduce(arguments) => arguments.run(context),
            Self::FormReduce(arguments) => arguments.run(context),
            Self::Curve(command) => command.run(context),
            Self::Gen(arguments) => arguments.run(context),
            Self::Completions(arguments) => arguments.run(context),
            Self::Man(arguments) => arguments.run(context),
        }
    }
}
