//! Factoring over Z. A polynomial is a slice of coefficients, lowest first.
//!
//! The content and the repeated factors come out first. `structure` then looks for a shape that makes
//! the job smaller, and `modular` does the rest: it factors modulo a prime, lifts, and recombines by one
//! of three methods. Every step is exact or rigorously bounded, so each factor is proved irreducible.

mod bounds;
mod cyclotomic;
mod hensel;
mod hensel_steps;
mod lenstra;
mod modular;
mod prime;
mod residues;
mod square_free;
mod step;
mod structure;
mod swinnerton_dyer;
mod van_hoeij;
mod zassenhaus;

use malachite::base::num::basic::traits::Zero;
use reducta_algebra::poly::integer::{self, primitive_part};
use reducta_arith::{Control, Integer, Natural, Stop};

pub use hensel::hensel_lift;
pub use hensel_steps::{HenselStep, hensel_lift_traced};
pub use lenstra::MAX_LLL_DEGREE;
use prime::Prime;
pub use step::Step;
pub use swinnerton_dyer::swinnerton_dyer;

/// How factors modulo a prime power are put together into factors over Z. All give the same answer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// Uses the shape of the polynomial where it can, and then the fastest of the other methods.
    #[default]
    Auto,
    /// Tries subsets by rising size, which can take exponential time.
    Zassenhaus,
    /// The polynomial-time method of Lenstra, Lenstra and Lovász (1982).
    Lll,
    /// Solves a knapsack of logarithmic derivatives by lattice reduction.
    VanHoeij,
}

/// How to factor over the rationals. The answer does not depend on it.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct FactorOptions {
    /// The recombination.
    pub method: Method,
    /// The prime to work modulo. It must keep each square-free part square-free and of full degree.
    pub prime: Option<Natural>,
}

impl FactorOptions {
    /// Sets [`method`](Self::method).
    #[must_use]
    pub fn with_method(mut self, method: Method) -> Self {
        self.method = method;
        self
    }

    /// Sets [`prime`](Self::prime).
    #[must_use]
    pub fn with_prime(mut self, prime: impl Into<Natural>) -> Self {
        self.prime = Some(prime.into());
        self
    }
}

/// Why there is no answer.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum FactorError {
    /// The polynomial is zero.
    #[error("the zero polynomial has no factorisation")]
    Zero,
    /// A method, a prime or a lift was asked for over a finite field.
    #[error("methods, primes and lifts are for polynomials over Q")]
    FiniteField,
    /// The given prime is none.
    #[error("{0} is not a prime")]
    NotPrime(Natural),
    /// The degree drops modulo the given prime.
    #[error("the prime {0} divides the leading coefficient")]
    DividesLeading(Natural),
    /// The given prime divides the discriminant of a square-free part.
    #[error(
        "the prime {0} divides the discriminant, so the square-free part has a repeated factor modulo it"
    )]
    DividesDiscriminant(Natural),
    /// A polynomial to lift has a fraction among its coefficients.
    #[error("a lift needs integer coefficients")]
    NotIntegral,
    /// The factors to lift are not those of the polynomial.
    #[error(
        "modulo {0}, the factors must have positive degrees and multiply to the polynomial, up to a unit"
    )]
    WrongFactors(Natural),
    /// Two factors to lift have a factor in common.
    #[error("modulo {0}, the factors are not coprime")]
    NotCoprime(Natural),
    /// A size is out of range.
    #[error("{what} must be from {least} to {most}")]
    OutOfRange {
        /// Which size.
        what: &'static str,
        /// The least that is allowed.
        least: u64,
        /// The greatest that is allowed.
        most: u64,
    },
    /// The work was stopped.
    #[error(transparent)]
    Stopped(#[from] Stop),
}

/// content·Π factor^multiplicity.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Factorization {
    /// The gcd of the coefficients, with the sign of the leading one.
    pub content: Integer,
    /// Irreducible and primitive, with positive leading coefficients. They are sorted by degree, and
    /// then by their coefficients from the top.
    pub factors: Vec<(Vec<Integer>, usize)>,
}

/// Hears each step as it is taken.
pub type Observer<'a> = &'a mut dyn FnMut(Step);

/// What every stage works with.
struct Job<'a, 'o> {
    method: Method,
    prime: Option<Prime>,
    control: &'a Control,
    observer: Option<Observer<'o>>,
}

impl<'a> Job<'a, '_> {
    /// The default options, and no trace.
    fn plain(control: &'a Control) -> Self {
        Self { method: Method::Auto, prime: None, control, observer: None }
    }

    fn trace(&mut self, step: impl FnOnce() -> Step) {
        if let Some(observer) = &mut self.observer {
            observer(step());
        }
    }
}

/// Factors `f`. Zero has the content 0 and no factors.
pub fn factor(f: &[Integer], control: &Control) -> Result<Factorization, Stop> {
    match factor_with(f, &FactorOptions::default(), None, control) {
        Ok(factorization) => Ok(factorization),
        Err(FactorError::Zero) => Ok(Factorization { content: Integer::ZERO, factors: Vec::new() }),
        Err(FactorError::Stopped(stop)) => Err(stop),
        Err(error) => unreachable!("the default options suit every polynomial, yet {error}"),
    }
}

/// Factors `f`, and checks the product of the factors against it.
pub fn factor_with(
    f: &[Integer],
    options: &FactorOptions,
    observer: Option<Observer<'_>>,
    control: &Control,
) -> Result<Factorization, FactorError> {
    let f = &f[..=f.iter().rposition(|c| *c != 0).ok_or(FactorError::Zero)?];
    let prime = options.prime.as_ref().map(|prime| Prime::tested(prime, control)).transpose()?;
    let mut job = Job { method: options.method, prime, control, observer };
    control.check()?;

    let primitive = primitive_part(f);
    let content = integer::leading(f) / integer::leading(&primitive);
    let parts = square_free::decompose(&primitive, control)?;
    for (part, _) in &parts {
        modular::admit(part, &job)?;
    }
    job.trace(|| Step::SquareFree { content: content.clone(), parts: parts.clone() });

    let mut factors = Vec::new();
    for (part, multiplicity) in parts {
        let found = if job.method == Method::Auto && job.prime.is_none() {
            structure::irreducibles(part, &mut job)?
        } else {
            modular::irreducibles(part, &mut job)?
        };
        factors.extend(found.into_iter().map(|factor| (factor, multiplicity)));
    }
    factors.sort_by(|(a, _), (b, _)| a.len().cmp(&b.len()).then_with(|| a.iter().rev().cmp(b.iter().rev())));

    let powers = factors.iter().map(|(factor, multiplicity)| integer::power(factor, *multiplicity, control));
    let product = integer::product(powers.collect::<Result<_, _>>()?, control)?;
    assert!(product.iter().map(|c| c * &content).eq(f.iter().cloned()), "the factors multiply to the input");
    Ok(Factorization { content, factors })
}
