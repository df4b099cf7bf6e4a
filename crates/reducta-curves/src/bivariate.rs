//! Polynomials in a second variable over k\[t\].

use reducta_algebra::field::Field;
use reducta_algebra::poly::Poly;
use reducta_arith::{Control, Stop};

/// The coefficients in k\[t\], lowest first, with no zero at the end.
pub type Bivariate<F> = Vec<Poly<F>>;

pub fn trimmed<F: Field>(mut a: Bivariate<F>) -> Bivariate<F> {
    a.truncate(a.iter().rposition(|c| !c.is_zero()).map_or(0, |last| last + 1));
    a
}

pub fn add<F: Field>(mut a: Bivariate<F>, b: &[Poly<F>], k: &F) -> Bivariate<F> {
    a.resize(a.len().max(b.len()), Poly::zero());
    a.iter_mut().zip(b).for_each(|(a, b)| a.add_assign(b, k));
    trimmed(a)
}

pub fn neg<F: Field>(a: &[Poly<F>], k: &F) -> Bivariate<F> {
    a.iter().map(|c| c.neg(k)).collect()
}

pub fn scale<F: Field>(a: &[Poly<F>], factor: &Poly<F>, k: &F) -> Bivariate<F> {
    trimmed(a.iter().map(|c| c.mul(factor, k)).collect())
}

/// The quotient by a polynomial that divides every coefficient.
pub fn unscale<F: Field>(a: Bivariate<F>, divisor: &Poly<F>, k: &F) -> Bivariate<F> {
    if divisor.is_one(k) { a } else { a.iter().map(|c| c.div(divisor, k)).collect() }
}

/// The derivative by the second variable.
pub fn derivative<F: Field>(a: &[Poly<F>], k: &F) -> Bivariate<F> {
    trimmed(a.iter().zip(0..).skip(1).map(|(c, i)| c.scale(&k.from_i64(i), k)).collect())
}

/// The monic greatest common divisor of some polynomials and one more, which may be zero.
pub fn content<F: Field>(
    polys: &[Poly<F>],
    extra: &Poly<F>,
    k: &F,
    control: &Control,
) -> Result<Poly<F>, Stop> {
    let polys = polys.iter().chain([extra]).filter(|c| !c.is_zero());
    let mut common = polys.clone().min_by_key(|c| c.len()).map_or_else(Poly::zero, |least| least.monic(k));
    for poly in polys {
        if common.len() == 1 {
            break;
        }
        common = common.gcd_within(poly, k, control)?;
    }
    Ok(common)
}
