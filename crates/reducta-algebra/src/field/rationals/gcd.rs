//! The greatest common divisor of polynomials over Z.
//!
//! The gcd is Brown's (1971): images modulo word primes are combined until they stop growing, and
//! the result is proved by dividing both operands. The primes come in growing batches, each worked
//! along a tree, so the time is nearly linear in the length of the coefficients.

use std::borrow::Cow;

use malachite::base::num::arithmetic::traits::{BalancedMod, Gcd};
use malachite::base::num::basic::traits::One;
use malachite::base::num::factorization::traits::IsPrime;
use malachite::base::num::logic::traits::SignificantBits;
use reducta_arith::crt::Crt;
use reducta_arith::{Control, Integer, Natural, Stop};

use crate::field::{Field, WordField};
use crate::poly::integer::{div_exact, image, primitive_part};

/// The bits by which the image of a gcd must fall short of its modulus to be tried. An untuned estimate,
/// which affects `bench/factor.py`.
const SLACK_BITS: u64 = 10;

/// The primitive greatest common divisor, with a positive leading coefficient.
pub fn primitive_gcd(a: &[Integer], b: &[Integer], control: &Control) -> Result<Vec<Integer>, Stop> {
    // A monic operand, which may be huge, needs no copy.
    let [a, b] = [a, b].map(|f| match f.last() {
        Some(leading) if *leading == 1 => Cow::Borrowed(f),
        _ => Cow::Owned(primitive_part(f)),
    });
    let (Some(left), Some(right)) = (a.last(), b.last()) else { return Ok([a, b].concat()) };
    let leading = Integer::from(left.unsigned_abs_ref().gcd(right.unsigned_abs_ref()));
    // The first prime is one for the fastest Euclid, since most pairs turn out coprime.
    let mut primes = [(1 << 26) - 5].into_iter().chain((1..1u64 << 62).rev().filter(IsPrime::is_prime));
    let (mut known, mut used) = (None::<GcdImage>, 0);
    loop {
        let batch = primes.by_ref().take(1 + used / 4).map(|p| control.check().map(|()| p));
        let batch = batch.collect::<Result<Vec<_>, _>>()?;
        used += batch.len();
        let Some(new) = GcdImage::new([&a, &b], &leading, &batch, control)? else { continue };
        let len = new.residues.len();
        if len == 1 {
            return Ok(vec![Integer::ONE]);
        } else if known.as_ref().is_none_or(|known| len < known.residues.len()) {
            for (part, whole) in [(&a, &b), (&b, &a)] {
                if part.len() == len && div_exact(whole, part).is_some() {
                    return Ok(part.to_vec());
                }
            }
        }
        known = GcdImage::join(known, Some(new), control)?;
        if let Some(GcdImage { residues, modulus }) = &known
            && residues.iter().all(|c| c.significant_bits() + SLACK_BITS < modulus.significant_bits())
        {
            let candidate = primitive_part(residues);
            if div_exact(&a, &candidate).is_some() && div_exact(&b, &candidate).is_some() {
                return Ok(candidate);
            }
        }
    }
}

/// A gcd modulo a product of primes, in residues of the least size. No common divisor over Z is longer.
struct GcdImage {
    residues: Vec<Integer>,
    modulus: Natural,
}

impl GcdImage {
    /// The gcd with this `leading` coefficient, modulo those of the `primes` that make it shortest.
    /// Primes that divide `leading` are passed over.
    fn new(
        pair: [&[Integer]; 2],
        leading: &Integer,
        primes: &[u64],
        control: &Control,
    ) -> Result<Option<Self>, Stop> {
        if let [p] = *primes {
            let field = WordField::new(p).with_simd(control.simd());
            let (scale, modulus) = (field.from_integer(leading), Natural::from(p));
            if scale == 0 {
                return Ok(None);
            }
            let gcd = image(pair[0], &field).gcd_within(&image(pair[1], &field), &field, control)?;
            let residue = |c: &u64| Natural::from(field.mul(c, &scale)).balanced_mod(&modulus);
            return Ok(Some(Self { residues: gcd.coefficients().iter().map(residue).collect(), modulus }));
        }
        let modulus = Integer::from(product(primes));
        let reduce = |a: &[Integer]| -> Result<Vec<Integer>, Stop> {
            a.iter().map(|c| control.check().map(|()| c % &modulus)).collect()
        };
        let (a, b, leading) = (reduce(pair[0])?, reduce(pair[1])?, leading % &modulus);
        let (low, high) = primes.split_at(primes.len() / 2);
        let half = |primes| Self::new([&a, &b], &leading, primes, control);
        Self::join(half(low)?, half(high)?, control)
    }

    /// Both images by the Chinese remainder theorem, or the shorter if they differ in degree.
    fn join(first: Option<Self>, second: Option<Self>, control: &Control) -> Result<Option<Self>, Stop> {
        let (mut first, second) = match (first, second) {
            (Some(first), Some(second)) if first.residues.len() == second.residues.len() => (first, second),
            (first, second) => return Ok(first.into_iter().chain(second).min_by_key(|x| x.residues.len())),
        };
        let crt = Crt::new(&first.modulus, &second.modulus);
        for (c, residue) in first.residues.iter_mut().zip(second.residues) {
            control.check()?;
            crt.join(c, residue);
        }
        first.modulus = crt.modulus();
        Ok(Some(first))
    }
}

/// The product of one word or more, along a balanced tree.
fn product(words: &[u64]) -> Natural {
    let (low, high) = words.split_at(words.len() / 2);
    if low.is_empty() { high[0].into() } else { product(low) * product(high) }
}
