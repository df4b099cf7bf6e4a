//! Equal-degree splitting (Cantor and Zassenhaus 1981).
//!
//! The trace of a random residue lies in F_q modulo each factor. Its quadratic character after a
//! random shift, or in characteristic 2 the absolute trace of a random multiple, splits the factors
//! in two. One trace serves for as long as it tells factors apart.

use rand::{RngCore, SeedableRng};
use rand_chacha::ChaCha8Rng;
use reducta_algebra::binary::BinaryPoly;
use reducta_algebra::field::FiniteField;
use reducta_algebra::poly::{Modulus, Poly};
use reducta_arith::parallel::join;
use reducta_arith::sort::sort;
use reducta_arith::{Control, Stop};

use super::binary;
use super::frobenius::Frobenius;
use reducta_arith::parallel::in_pool;

/// The factors of a product of distinct irreducible polynomials of one `degree`.
pub fn equal_degree<F: FiniteField>(
    f: &Poly<F>,
    degree: usize,
    field: &F,
    control: &Control,
) -> Result<Vec<Poly<F>>, Stop> {
    let mut factors = if f.len() <= 1 {
        Vec::new()
    } else if field.order() == 2u32 {
        let factors = binary::split(BinaryPoly::pack(f.coefficients(), field), degree, 0, control)?;
        factors.iter().map(|factor| binary::unpack(factor, field)).collect()
    } else {
        let trace = if degree == 1 { Poly::x(field) } else { Poly::zero() };
        let splitter = Splitter { field, degree, control };
        in_pool(splitter.work(f), || splitter.split(f.monic(field), &trace, 0))?
    };
    sort(&mut factors);
    Ok(factors)
}

struct Splitter<'a, F> {
    field: &'a F,
    degree: usize,
    control: &'a Control,
}

impl<F: FiniteField> Splitter<'_, F> {
    fn work(&self, f: &Poly<F>) -> usize {
        2_000 * (f.len() - 1).saturating_sub(self.degree) * self.field.cost()
    }

    fn split(&self, f: Poly<F>, trace: &Poly<F>, seed: u64) -> Result<Vec<Poly<F>>, Stop> {
        if f.len() <= self.degree + 1 {
            return Ok(vec![f]);
        }
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        let (part, trace) = self.proper_factor(&f, trace, &mut rng)?;
        let (other, seeds) = (f.div(&part, self.field), [rng.next_u64(), rng.next_u64()]);
        let work = self.work(&part).min(self.work(&other));
        let (low, high) =
            join(work, || self.split(part, &trace, seeds[0]), || self.split(other, &trace, seeds[1]));
        let mut factors = low?;
        factors.append(&mut high?);
        Ok(factors)
    }

    /// A factor, and the trace that found it.
    fn proper_factor(
        &self,
        f: &Poly<F>,
        trace: &Poly<F>,
        rng: &mut ChaCha8Rng,
    ) -> Result<(Poly<F>, Poly<F>), Stop> {
        let (field, control, modulus) = (self.field, self.control, Modulus::new(f, self.field));
        let mut trace = modulus.reduce(trace);
        if trace.len() <= 1 {
            let mut frobenius = Frobenius::new(&modulus, None, control)?;
            while trace.len() <= 1 {
                trace = frobenius.trace(&Poly::random(modulus.degree(), rng, field), self.degree, control)?;
            }
        }
        loop {
            control.check()?;
            let random = field.random(rng);
            let test = if field.characteristic() == 2u32 {
                let multiple = trace.scale(&random, field);
                (1..field.degree()).try_fold(multiple.clone(), |sum, _| {
                    control.check().map(|()| modulus.mul(&sum, &sum).add(&multiple, field))
                })?
            } else {
                let shifted = trace.add(&Poly::constant(random), field);
                modulus.pow(&shifted, &(field.order() >> 1u32), control)?.sub(&Poly::one(field), field)
            };
            let part = f.gcd_within(&test, field, control)?;
            if part.len() > 1 && part.len() < f.len() {
                return Ok((part, trace));
            }
        }
    }
}
