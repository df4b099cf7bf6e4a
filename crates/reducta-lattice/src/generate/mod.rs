//! Seeded lattices of the families on which reduction is usually measured.
//!
//! A family and a seed give the same basis on every platform.

mod named;
mod ntru;
mod random;
mod rows;
#[cfg(test)]
mod tests;

use malachite::base::num::arithmetic::traits::Pow;
use malachite::base::num::basic::traits::{One, Zero};
use malachite::base::num::logic::traits::SignificantBits;
use reducta_arith::{Control, Integer, Matrix, Natural, Stop};

pub use named::{Named, named_gram};
use random::Random;
pub use rows::Rows;

/// The greatest number of rows.
pub const MAX_RANK: u64 = 8192;
/// The greatest size of one entry, in bits.
pub const MAX_ENTRY_BITS: u64 = 100_000_000;
/// The greatest size of all entries together, in bits.
pub const MAX_TOTAL_BITS: u64 = 4_000_000_000;
/// The greatest size of a prime, in bits. Finding one takes about the fourth power of its size in time.
pub const MAX_PRIME_BITS: u64 = 16_384;

/// A family of lattices, with its parameters.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant explains its fields")]
pub enum Family {
    /// Row i is a random number below 2^`bits`, followed by the i-th unit vector.
    Knapsack { rank: usize, bits: u64 },
    /// `[I A; 0 qI]` with A uniform modulo q, and `q_rows` rows in the lower block.
    Qary { rank: usize, q_rows: usize, modulus: Modulus },
    /// `[I H; 0 qI]`, where H is the circulant of g/f modulo q and x^`degree` − 1, for ternary f and g.
    /// The lattice contains (f, g). The modulus is a prime or a power of two.
    Ntru { degree: usize, modulus: Modulus },
    /// The first column is a prime of `bits` bits over random residues; the rest is the identity.
    GoldsteinMayer { rank: usize, bits: u64 },
    /// A square matrix of random numbers below 2^`bits`.
    Uniform { rank: usize, bits: u64 },
    /// Howgrave-Graham's lattice of rank 2·`m` + 1, for a product of two primes of half of
    /// `modulus_bits` each, one of which is known but for its low `unknown_bits`.
    Coppersmith { modulus_bits: u64, m: usize, unknown_bits: u64 },
}

/// The q of a lattice that contains q·Zⁿ.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Modulus {
    /// This number.
    Given(Natural),
    /// A random prime of this many bits.
    PrimeOfBits(u64),
}

/// Why a lattice cannot be made.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum GenerateError {
    /// A parameter, or a size that follows from the parameters, is out of range.
    #[error("{what} is {found}, but it must be from {least} to {most}")]
    #[allow(missing_docs, reason = "the message explains the fields")]
    OutOfRange { what: &'static str, found: u64, least: u64, most: u64 },
    /// The modulus is 0 or 1.
    #[error("the modulus must be at least 2")]
    ModulusTooSmall,
    /// The modulus does not suit NTRU.
    #[error("an NTRU modulus must be a prime or a power of two")]
    NtruModulus,
    /// The system will not give the memory for the matrix.
    #[error("the basis needs about {:.1} GB of memory, which is not available", *bytes as f64 / 1e9)]
    #[non_exhaustive]
    OutOfMemory {
        /// The size of the matrix, without the digits of long entries.
        bytes: u64,
    },
    /// The work was stopped.
    #[error(transparent)]
    Stopped(#[from] Stop),
}

/// A basis of the lattice of `family` that `seed` picks.
///
/// ```
/// # use reducta_arith::Control;
/// # use reducta_lattice::generate::{Family, generate};
/// let basis = generate(&Family::Knapsack { rank: 5, bits: 50 }, 7, &Control::new()).unwrap();
/// assert_eq!((basis.nrows(), basis.ncols()), (5, 6));
/// ```
pub fn generate(family: &Family, seed: u64, control: &Control) -> Result<Matrix<Integer>, GenerateError> {
    generate_rows(family, seed, control)?.into_matrix(false)
}

/// The rows of the basis that [`generate`] gives, one at a time. A matrix takes 32 bytes even for a zero,
/// so this is the way to write out a large sparse basis.
pub fn generate_rows<'a>(
    family: &Family,
    seed: u64,
    control: &'a Control,
) -> Result<Rows<'a>, GenerateError> {
    let mut random = Random::new(seed);
    Ok(match *family {
        Family::Knapsack { rank, bits } => {
            require_size(rank, rank, bits)?;
            Rows::new(
                rank,
                rank + 1,
                control,
                move |i, j| if j == 0 { random.bits(bits) } else { unit(i + 1, j) },
            )
        }
        Family::Qary { rank, q_rows, ref modulus } => {
            require("the number of rows with q", q_rows as u64, 0, rank as u64)?;
            require_size(rank, q_rows.saturating_mul((rank - q_rows).saturating_add(1)), modulus.bits()?)?;
            let q = modulus.pick(&mut random, control)?;
            q_ary(rank, q_rows, q.clone(), control, move |_, _| random.below(&q))
        }
        Family::Ntru { degree, ref modulus } => {
            require("the degree", degree as u64, 1, MAX_RANK / 2)?;
            require_size(2 * degree, degree * (degree + 1), modulus.bits()?)?;
            let q = modulus.pick(&mut random, control)?;
            let key = ntru::public_key(degree, &q, &mut random, control)?;
            q_ary(2 * degree, degree, q, control, move |i, j| key[(degree + j - i) % degree].clone())
        }
        Family::GoldsteinMayer { rank, bits } => {
            require_size(rank, rank, bits)?;
            let prime = Modulus::PrimeOfBits(bits).pick(&mut random, control)?;
            Rows::new(rank, rank, control, move |i, j| match (i, j) {
                (0, 0) => prime.clone(),
                (_, 0) => random.below(&prime),
                _ => unit(i, j),
            })
        }
        Family::Uniform { rank, bits } => {
            require_size(rank, rank.saturating_mul(rank), bits)?;
            Rows::new(rank, rank, control, move |_, _| random.bits(bits))
        }
        Family::Coppersmith { modulus_bits, m, unknown_bits } => {
            let mut basis = coppersmith(modulus_bits, m, unknown_bits, &mut random, control)?;
            Rows::new(basis.nrows(), basis.ncols(), control, move |i, j| std::mem::take(&mut basis[(i, j)]))
        }
    })
}

impl Modulus {
    fn bits(&self) -> Result<u64, GenerateError> {
        match self {
            Self::Given(q) if *q < 2u8 => Err(GenerateError::ModulusTooSmall),
            Self::Given(q) => Ok(q.significant_bits()),
            Self::PrimeOfBits(bits) => require_prime_size(*bits).map(|()| *bits),
        }
    }

    fn pick(&self, random: &mut Random, control: &Control) -> Result<Natural, GenerateError> {
        match self {
            Self::Given(q) => Ok(q.clone()),
            Self::PrimeOfBits(_) => Ok(random.prime(self.bits()?, control)?),
        }
    }
}

fn require(what: &'static str, found: u64, least: u64, most: u64) -> Result<(), GenerateError> {
    (least..=most).contains(&found).then_some(()).ok_or(GenerateError::OutOfRange {
        what,
        found,
        least,
        most,
    })
}

fn require_prime_size(bits: u64) -> Result<(), GenerateError> {
    require("the size of the prime in bits", bits, 2, MAX_PRIME_BITS)
}

/// Checks a basis that has `large_entries` of up to `bits` bits.
fn require_size(rank: usize, large_entries: usize, bits: u64) -> Result<(), GenerateError> {
    require("the rank", rank as u64, 1, MAX_RANK)?;
    require("the size of an entry in bits", bits, 1, MAX_ENTRY_BITS)?;
    require("the size of the basis in bits", bits.saturating_mul(large_entries as u64), 0, MAX_TOTAL_BITS)
}

fn unit(i: usize, j: usize) -> Natural {
    u8::from(i == j).into()
}

/// `[I A; 0 qI]`, where `block` gives the entries of A.
fn q_ary<'a>(
    rank: usize,
    q_rows: usize,
    q: Natural,
    control: &'a Control,
    mut block: impl FnMut(usize, usize) -> Natural + 'a,
) -> Rows<'a> {
    let top = rank - q_rows;
    Rows::new(rank, rank, control, move |i, j| match (i < top, j < top) {
        (true, false) => block(i, j - top),
        (false, false) if i == j => q.clone(),
        _ => unit(i, j),
    })
}

/// The rows are the coefficients of N^(m−i)·f^i for i < m and of (Xx)^i·f^m for i ≤ m, where
/// f = a + Xx, a is the known part of a factor of N, and X = 2^`unknown_bits`.
fn coppersmith(
    modulus_bits: u64,
    m: usize,
    unknown_bits: u64,
    random: &mut Random,
    control: &Control,
) -> Result<Matrix<Natural>, GenerateError> {
    require("the size of the modulus in bits", modulus_bits, 4, 2 * MAX_PRIME_BITS)?;
    require("m", m as u64, 1, (MAX_RANK - 1) / 2)?;
    require("the number of unknown bits", unknown_bits, 1, modulus_bits / 2 - 1)?;
    let rank = 2 * m + 1;
    require_size(rank, (m + 1) * (3 * m + 2) / 2, modulus_bits * m as u64)?;
    let factor = random.prime(modulus_bits / 2, control)?;
    let modulus = &factor * random.prime(modulus_bits.div_ceil(2), control)?;
    let known = factor >> unknown_bits << unknown_bits;
    let mut basis = Matrix::zeros(rank, rank);
    let mut power = vec![Natural::ONE];
    for i in 0..rank {
        control.check()?;
        let (scale, shift) = ((&modulus).pow(m.saturating_sub(i) as u64), i.saturating_sub(m));
        for (j, coefficient) in power.iter().enumerate() {
            control.check()?;
            basis[(i, j + shift)] = (coefficient * &scale) << (unknown_bits * shift as u64);
        }
        if i < m {
            power.push(Natural::ZERO);
            for j in (0..power.len()).rev() {
                let carried = if j == 0 { Natural::ZERO } else { &power[j - 1] << unknown_bits };
                power[j] = &power[j] * &known + carried;
            }
        }
    }
    Ok(basis)
}
