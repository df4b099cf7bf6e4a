//! Factoring over finite fields: repeated factors, then degrees, then factors of one degree.
//!
//! Random choices only affect the time. Splitting goes on until the degrees prove each factor
//! irreducible, and the results are monic and sorted. No polynomial given to this module is zero.

mod any;
mod binary;
mod distinct_degree;
mod equal_degree;
mod frobenius;
pub mod moduli;
mod sieve;
mod square_free;
#[cfg(test)]
mod tests;

pub use any::{Decomposition, Factoring, decompose};
pub use equal_degree::equal_degree;
use reducta_algebra::field::FiniteField;
use reducta_algebra::poly::{Modulus, Poly};
use reducta_arith::sort::sort;
use reducta_arith::{Control, Stop};
use sieve::Goal;
pub use square_free::square_free;

/// Polynomials, each with a multiplicity or a degree.
pub type Parts<F> = Vec<(Poly<F>, usize)>;

/// The irreducible factors and their multiplicities.
pub fn factor<F: FiniteField>(f: &Poly<F>, field: &F, control: &Control) -> Result<Parts<F>, Stop> {
    let mut factors = Vec::new();
    for (part, multiplicity) in square_free(f, field, control)? {
        for (product, degree) in distinct_degree(&part, field, control)? {
            let irreducibles = equal_degree(&product, degree, field, control)?;
            factors.extend(irreducibles.into_iter().map(|factor| (factor, multiplicity)));
        }
    }
    sort(&mut factors);
    Ok(factors)
}

/// For a square-free f and each degree d that occurs, the product of its irreducible factors of degree d.
pub fn distinct_degree<F: FiniteField>(f: &Poly<F>, field: &F, control: &Control) -> Result<Parts<F>, Stop> {
    distinct_degree::sift(f, Goal::AllDegrees, field, control)
}

/// Whether f is irreducible. A constant is not.
pub fn is_irreducible<F: FiniteField>(f: &Poly<F>, field: &F, control: &Control) -> Result<bool, Stop> {
    let parts = distinct_degree::sift(f, Goal::AnyFactor, field, control)?;
    Ok(parts.first().is_some_and(|(_, degree)| degree + 1 == f.len()))
}

/// The roots in the field and their multiplicities.
pub fn roots<F: FiniteField>(
    f: &Poly<F>,
    field: &F,
    control: &Control,
) -> Result<Vec<(F::Element, usize)>, Stop> {
    let (mut roots, x) = (Vec::new(), Poly::x(field));
    for (part, multiplicity) in square_free(f, field, control)? {
        let power = Modulus::new(&part, field).pow(&x, &field.order(), control)?;
        let linear = part.gcd_within(&power.sub(&x, field), field, control)?;
        let factors = equal_degree(&linear, 1, field, control)?;
        roots.extend(factors.iter().map(|factor| (field.neg(&factor.coefficient(0)), multiplicity)));
    }
    sort(&mut roots);
    Ok(roots)
}
