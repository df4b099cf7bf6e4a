//! A triangular basis of a divisor's ideal at one prime, by MaxMin (Stainsby 2018).
//!
//! Let w(z) be the least (v_P(z) + v_P(D))/e_P over the places P above p. Numerator i is a monic
//! polynomial of degree i in θ with the greatest w: a product of one Okutsu polynomial for each place.
//! From each numerator to the next, the place that attains the minimum goes up one degree.
//!
//! The values of any triangular basis sum to at most the volume of the ideal, which the conductor gives,
//! and with equality exactly if w(Σ a_i·g_i) = min w(a_i·g_i) always. That equality is checked.

use malachite::base::num::arithmetic::traits::{Ceiling, Floor};
use reducta_algebra::field::Field;
use reducta_algebra::poly::Poly;
use reducta_arith::{Control, Rational, Stop};

use super::approximation::lift_factor;
use super::{Place, Prime};
use crate::bivariate::Bivariate;
use crate::ideal::reduce_triangle;
use crate::ring::Ring;

/// What a basis is to preserve.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Measure {
    /// The values themselves, for an orthonormal basis. They give the exact minima.
    Exact,
    /// The values rounded down, for any basis of the ideal. They give L(D) alone.
    Rounded,
}

pub struct LocalBasis<F: Field> {
    /// Monic, of degrees 0 to n − 1, and each reduced by the earlier ones.
    pub numerators: Vec<Bivariate<F>>,
    /// Their values w, which rise.
    pub values: Vec<Rational>,
}

/// What MaxMin knows of one numerator.
struct Step {
    /// Who attains its value: a place, by its position among the terms, or else the rest of F.
    choice: Option<usize>,
    /// v_P + v_P(D) for each term, in which a place's own factor of F counts as 0.
    orders: Vec<i64>,
}

impl<F: Field> LocalBasis<F> {
    /// `terms` holds whole clusters, in order. At the other places above the prime the divisor is zero and
    /// θ generates the maximal order; for an exact basis there are none.
    pub fn new(terms: &[(Place<F>, i64)], measure: Measure, control: &Control) -> Result<Self, Stop> {
        let prime = terms[0].0.prime();
        let (steps, mut values) = max_min(terms);
        assert_eq!(values.iter().sum::<Rational>(), volume(terms), "the local basis is reduced");
        if measure == Measure::Rounded {
            values = values.iter().map(|value| value.floor().into()).collect();
        }
        let mut numerators = numerators(terms, &steps, &values, control)?;
        // The same few exponents come back in every row, and a ring costs more than a reduction in it.
        let mut rings: Vec<_> = values.iter().map(|_| (0, prime.ring(0, control))).collect();
        let reduce = |i: usize, j: usize, entry: &Poly<F>| {
            let exponent = ceiling(&values[i] - &values[j]);
            if entry.len() <= exponent as usize * prime.degree() {
                return Ok(None);
            } else if exponent == 0 {
                return Ok(Some(Poly::zero()));
            }
            let (known, ring) = &mut rings[exponent as usize % values.len()];
            if *known != exponent {
                (*known, *ring) = (exponent, prime.ring(exponent, control));
            }
            ring.reduce_coefficient(entry.clone()).map(Some)
        };
        reduce_triangle(&mut numerators, reduce, prime.field(), control)?;
        Ok(Self { numerators, values })
    }

    /// The least integer that is not below w_i − w_j.
    pub fn gap(&self, i: usize, j: usize) -> i64 {
        ceiling(&self.values[i] - &self.values[j])
    }

    /// w_i, rounded up.
    pub fn exponent(&self, i: usize) -> i64 {
        ceiling(self.values[i].clone())
    }
}

fn ceiling(x: Rational) -> i64 {
    i64::try_from(&x.ceiling()).expect("the coefficients of a divisor are limited")
}

/// The sum of the values of a reduced basis.
fn volume<F: Field>(terms: &[(Place<F>, i64)]) -> Rational {
    let twice = terms.iter().map(|(place, coefficient)| {
        let exponent = place.cluster.conductor(place.index) + 2 * coefficient + place.ramification() - 1;
        exponent * place.inertia() as i64
    });
    Rational::from_signeds(twice.sum::<i64>(), 2)
}

fn degree_of_rest<F: Field>(terms: &[(Place<F>, i64)]) -> usize {
    let listed: usize = terms.iter().map(|(place, _)| place.branch().local_degree()).sum();
    terms[0].0.prime().chart.len() - 1 - listed
}

/// The step to each numerator, and its value.
fn max_min<F: Field>(terms: &[(Place<F>, i64)]) -> (Vec<Step>, Vec<Rational>) {
    let ramification: Vec<_> = terms.iter().map(|(place, _)| place.ramification()).collect();
    let mut orders: Vec<_> = terms.iter().map(|term| term.1).collect();
    let (mut degrees, mut rest) = (vec![0; terms.len()], degree_of_rest(terms));
    let steps = (1..terms[0].0.prime().chart.len()).map(|_| {
        let open = (0..terms.len()).filter(|&i| degrees[i] < terms[i].0.branch().local_degree());
        let least = open.min_by(|&i, &j| (orders[i] * ramification[j]).cmp(&(orders[j] * ramification[i])));
        let step = Step { choice: least.filter(|&i| rest == 0 || orders[i] < 0), orders: orders.clone() };
        let Some(i) = step.choice else {
            rest -= 1;
            return (step, Rational::from(0));
        };
        let value = Rational::from_signeds(orders[i], ramification[i]);
        let Place { cluster, index } = &terms[i].0;
        for at in 0..cluster.branches.len() {
            let [old, new] = [0, 1].map(|rise| cluster.numerator_value(at, *index, degrees[i] + rise));
            orders[i - index + at] += new - old;
        }
        degrees[i] += 1;
        (step, value)
    });
    steps.unzip()
}

fn numerators<F: Field>(
    terms: &[(Place<F>, i64)],
    steps: &[Step],
    values: &[Rational],
    control: &Control,
) -> Result<Vec<Bivariate<F>>, Stop> {
    let (prime, greatest) = (terms[0].0.prime(), &values[values.len() - 1]);
    let one = vec![Poly::one(prime.field())];
    let ring = prime.ring(ceiling(greatest - &values[0]).max(1), control);
    // The product of the factors of F that are complete, and the degrees of the other parts.
    let (mut complete, mut degrees, mut rest) = (one.clone(), vec![0; terms.len()], 0);
    let mut numerators = vec![one];
    for (done, step) in steps[..steps.len() - 1].iter().enumerate() {
        let factor = match step.choice {
            None if rest + 1 == degree_of_rest(terms) => {
                rest = 0;
                Some(cofactor(prime, terms, ceiling(greatest.clone()).max(1), control)?)
            }
            None => {
                rest += 1;
                None
            }
            Some(i) if degrees[i] + 1 == terms[i].0.branch().local_degree() => {
                degrees[i] = 0;
                // The other factors give much of the value here. If f is not monic, they give nearly all.
                let (place, e) = (&terms[i].0, Rational::from(terms[i].0.ramification()));
                let later = steps.iter().zip(values).skip(done + 1);
                let lack = later.map(|(step, value)| ceiling(value * &e) - step.orders[i]).fold(0, i64::max);
                Some(place.approximation(control).factor(lack)?)
            }
            Some(i) => {
                degrees[i] += 1;
                None
            }
        };
        if let Some(factor) = factor {
            complete = ring.mul(&complete, &factor)?;
        }
        let mut numerator = vec![Poly::zero(); rest];
        numerator.extend(ring.mul(&complete, &okutsu_product(terms, &degrees, &ring)?)?);
        numerators.push(numerator);
    }
    Ok(numerators)
}

fn okutsu_product<F: Field>(
    terms: &[(Place<F>, i64)],
    degrees: &[usize],
    ring: &Ring<F>,
) -> Result<Bivariate<F>, Stop> {
    let mut product = vec![Poly::one(terms[0].0.prime().field())];
    for ((place, _), &degree) in terms.iter().zip(degrees).filter(|(_, degree)| **degree > 0) {
        for (level, exponent) in place.branch().levels.iter().zip(place.branch().exponents(degree)) {
            product = ring.mul(&product, &ring.pow(&level.key, exponent)?)?;
        }
    }
    Ok(product)
}

/// F over the factors of the listed places, modulo p^precision. The shorter of the two parts is lifted.
fn cofactor<F: Field>(
    prime: &Prime<F>,
    terms: &[(Place<F>, i64)],
    precision: i64,
    control: &Control,
) -> Result<Bivariate<F>, Stop> {
    let (coarse, one) = (prime.ring(1, control), vec![Poly::one(prime.field())]);
    let listed =
        terms.iter().try_fold(one, |product, (place, _)| coarse.mul(&product, &place.branch().key))?;
    if degree_of_rest(terms) < listed.len() - 1 {
        let [rest, _] = coarse.div_rem(prime.chart.to_vec(), &listed)?;
        return lift_factor(prime, rest, precision, control);
    }
    let listed = lift_factor(prime, listed, precision, control)?;
    prime.ring(precision, control).div_rem(prime.chart.to_vec(), &listed).map(|[quotient, _]| quotient)
}
