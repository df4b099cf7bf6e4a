//! The general way for a square-free polynomial: choose a prime, factor modulo it, and recombine.
//!
//! The degree of a factor is a sum of degrees of modular factors for every prime. So several primes
//! narrow the possible degrees (Musser 1978), and the one with the fewest factors is kept.

use malachite::base::num::arithmetic::traits::PowerOf2;
use malachite::base::num::basic::traits::One;
use malachite::base::num::logic::traits::{BitAccess, CountOnes, SignificantBits};
use reducta_algebra::poly::integer::{self, degree};
use reducta_arith::parallel::map_indices;
use reducta_arith::{Integer, Natural, Stop};

use super::prime::{GoodPrimes, Prime};
use super::residues::Residue;
use super::{FactorError, Job, MAX_LLL_DEGREE, Method, Step, bounds, lenstra, van_hoeij, zassenhaus};

/// The primes that are tried together, from a degree on. The trace must not depend on the threads. Untuned
/// estimates, which affect `bench/factor.py`.
const BATCH: usize = 2;
const BATCH_DEGREE: usize = 24;
/// The most primes that are tried. An untuned estimate, which affects `bench/factor.py`.
const MOST_PRIMES: usize = 12;
/// A prime that the caller names may split f into far more factors than a lattice has memory for.
const MOST_FORCED_FACTORS: usize = 2048;
/// Up to so many modular factors, and so many bits in the bound, subsets beat a lattice. Untuned estimates,
/// which affect `bench/factor.py`.
const FEW_FACTORS: usize = 8;
const FEW_BITS: u64 = 200;

/// The factorisation of f modulo the chosen prime.
pub(super) struct Modular {
    pub prime: Prime,
    /// Monic and irreducible, by rising degree.
    pub factors: Vec<Residue>,
    /// Bit d is clear if no factor over Z has degree d.
    pub degrees: Natural,
}

/// The distinct-degree decomposition modulo one prime.
struct Trial {
    prime: Prime,
    parts: Vec<(Residue, usize)>,
    degrees: Vec<usize>,
}

/// Refuses a square-free part that does not suit the options.
pub(super) fn admit(f: &[Integer], job: &Job) -> Result<(), FactorError> {
    if job.method == Method::Lll && degree(f) > MAX_LLL_DEGREE {
        let what = "for the method of 1982, the degree of a square-free part";
        return Err(FactorError::OutOfRange { what, least: 1, most: MAX_LLL_DEGREE as u64 });
    }
    match &job.prime {
        Some(prime) if !prime.keeps_degree(f) => Err(FactorError::DividesLeading(prime.value())),
        Some(prime) if !prime.keeps_square_free(f, job.control)? => {
            Err(FactorError::DividesDiscriminant(prime.value()))
        }
        Some(prime) if degree(f) > MOST_FORCED_FACTORS => {
            let parts = prime.distinct_degree(f, job.control)?;
            if parts.iter().map(|(part, d)| part.degree() / d).sum::<usize>() > MOST_FORCED_FACTORS {
                let what = "the number of factors modulo the given prime";
                return Err(FactorError::OutOfRange { what, least: 1, most: MOST_FORCED_FACTORS as u64 });
            }
            Ok(())
        }
        _ => Ok(()),
    }
}

/// The factors of a primitive square-free `f` with a positive leading coefficient.
pub(super) fn irreducibles(mut f: Vec<Integer>, job: &mut Job) -> Result<Vec<Vec<Integer>>, Stop> {
    let x = (degree(&f) > 1 && f[0] == 0).then(|| {
        f.remove(0);
        integer::x()
    });
    let mut factors = split(f, 1, job)?;
    factors.extend(x);
    Ok(factors)
}

/// As [`irreducibles`], for f(0) ≠ 0, given that the degree of every factor is a multiple of `unit`.
pub(super) fn split(f: Vec<Integer>, unit: usize, job: &mut Job) -> Result<Vec<Vec<Integer>>, Stop> {
    if degree(&f) == 1 {
        return Ok(vec![f]);
    }
    job.trace(|| Step::Begin { polynomial: f.clone() });
    let Some(modular) = choose_prime(&f, unit, job)? else {
        job.trace(|| Step::NoDegree {});
        return Ok(vec![f]);
    };
    let is_small = || bounds::mignotte(&f, degree(&f)).significant_bits() <= FEW_BITS;
    let method = match job.method {
        Method::Auto if modular.factors.len() <= FEW_FACTORS && is_small() => Method::Zassenhaus,
        Method::Auto => Method::VanHoeij,
        method => method,
    };
    modular.recombine(&f, method, job)
}

impl Modular {
    /// The irreducible factors of `f`, which these modular factors make up.
    pub fn recombine(&self, f: &[Integer], method: Method, job: &mut Job) -> Result<Vec<Vec<Integer>>, Stop> {
        let control = job.control;
        job.trace(|| {
            let ring = self.prime.ring(1, control);
            let factors = self.factors.iter().map(|g| ring.centred_multiple(g, &Integer::ONE)).collect();
            Step::Modular { prime: self.prime.value(), factors, method }
        });
        job.trace(|| Step::Bound { bound: bounds::mignotte(f, degree(f)) });
        match method {
            _ if self.factors.len() == 1 => {
                job.trace(|| Step::Factor { indices: vec![0], polynomial: f.to_vec() });
                Ok(vec![f.to_vec()])
            }
            Method::Zassenhaus => zassenhaus::recombine(f, self, job),
            Method::Lll => lenstra::recombine(f, self, job),
            _ => van_hoeij::recombine(f, self, job),
        }
    }
}

/// `None` means that the degrees alone prove f irreducible.
fn choose_prime(f: &[Integer], unit: usize, job: &mut Job) -> Result<Option<Modular>, Stop> {
    let (n, control) = (degree(f), job.control);
    let mut possible = Natural::power_of_2(n as u64);
    (0..n).step_by(unit).for_each(|d| possible.set_bit(d as u64));
    let (mut primes, mut trials) = (GoodPrimes::new(f, 1), Vec::<Trial>::new());
    while trials.is_empty() || job.prime.is_none() && is_worth_more(&trials, n, job.method) {
        let batch = match &job.prime {
            Some(prime) => vec![prime.clone()],
            None => (0..if n < BATCH_DEGREE { 1 } else { BATCH })
                .map(|_| primes.next(control))
                .collect::<Result<_, _>>()?,
        };
        let results = map_indices(batch.len(), 20 * n * n, |i| batch[i].distinct_degree(f, control));
        for (prime, parts) in batch.into_iter().zip(results) {
            let parts = parts?;
            let degrees: Vec<usize> =
                parts.iter().flat_map(|(part, d)| std::iter::repeat_n(*d, part.degree() / d)).collect();
            job.trace(|| Step::Prime { prime: prime.value(), degrees: degrees.clone() });
            possible &= degrees.iter().fold(Natural::ONE, |sums, &d| (&sums << d) | sums);
            if possible.count_ones() == 2 {
                return Ok(None);
            }
            trials.push(Trial { prime, parts, degrees });
        }
    }
    let Trial { prime, parts, .. } =
        trials.into_iter().min_by_key(|trial| trial.degrees.len()).expect("a prime was tried");
    let split =
        map_indices(parts.len(), 20 * n * n, |i| prime.equal_degree(&parts[i].0, parts[i].1, control));
    let factors = split.into_iter().collect::<Result<Vec<_>, _>>()?.into_iter().flatten().collect();
    Ok(Some(Modular { prime, factors, degrees: possible }))
}

/// Whether the recombination would still take longer than the primes so far have.
fn is_worth_more(trials: &[Trial], n: usize, method: Method) -> bool {
    let counts = trials.iter().map(|trial| trial.degrees.len());
    let (fewest, most) = (counts.clone().min().unwrap_or(0), counts.max().unwrap_or(0));
    // Where all primes agree, the Galois group leaves no room for a better one.
    if trials.len() >= MOST_PRIMES || trials.len() >= 2 * BATCH && fewest == most {
        return false;
    }
    let work = match method {
        Method::Zassenhaus => (fewest as f64).exp2().max(5.0 * (n * n) as f64),
        _ => (fewest as f64).powf(3.5) / 3.0,
    };
    work > (trials.len() * n * n) as f64
}
