//! A triangular basis of a divisor's ideal at one prime, by MaxMin (Stainsby 2018).
//!
//! Let w(z) be the least (v_P(z) + v_P(D))/e_P over the places P above p. Numerator i is a monic
//! polynomial of degree i in θ with the greatest w: a product of one Okutsu polynomial for each place.
//! From each numerator to the next, the place that attains the minimum goes up one degree.
//!
//! The values of any triangular basis sum to at most the volume of the ideal, which the conductor gives,
//! and with equality exactly if w(Σ a_i·g_i) = min w(a_i·g_i) always. That equality is checked.

use malachite::base::num::arithmetic::traits::{Ceiling, Floor};
use reducta_arith::field::Field;
use reducta_arith::poly::Poly;
use reducta_arith::{Control, Rational, Stop};

use super::{Place, Prime};
use crate::bivariate::{Bivariate, Ring};
use crate::ideal::reduce_triangle;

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

/// A place, by its position among the terms, or the rest of F.
type Choice = Option<usize>;

impl<F: Field> LocalBasis<F> {
    /// `terms` holds whole clusters, in order. At the other places above the prime the divisor is zero and
    /// θ generates the maximal order; for an exact basis there are none.
    pub fn new(terms: &[(Place<F>, i64)], measure: Measure, control: &Control) -> Result<Self, Stop> {
        let prime = terms[0].0.prime();
        let (choices, mut values) = max_min(terms);
        assert_eq!(values.iter().sum::<Rational>(), volume(terms), "the local basis is reduced");
        if measure == Measure::Rounded {
            values = values.iter().map(|value| value.floor().into()).collect();
        }
        let mut numerators = numerators(terms, &choices, &values, control)?;
        let mut last = (0, prime.ring(0, control));
        let reduce = |i: usize, j: usize, entry: &Poly<F>| {
            let exponent = ceiling(&values[i] - &values[j]);
            (entry.len() > exponent as usize * prime.degree()).then(|| {
                if exponent == 0 {
                    return Poly::zero();
                } else if exponent != last.0 {
                    last = (exponent, prime.ring(exponent, control));
                }
                last.1.reduce_coefficient(entry.clone())
            })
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

/// For each numerator, who attains its value, and that value.
fn max_min<F: Field>(terms: &[(Place<F>, i64)]) -> (Vec<Choice>, Vec<Rational>) {
    let ramification: Vec<_> = terms.iter().map(|(place, _)| place.ramification()).collect();
    let mut orders: Vec<_> = terms.iter().map(|term| term.1).collect();
    let (mut degrees, mut rest) = (vec![0; terms.len()], degree_of_rest(terms));
    let steps = (1..terms[0].0.prime().chart.len()).map(|_| {
        let open = (0..terms.len()).filter(|&i| degrees[i] < terms[i].0.branch().local_degree());
        let least = open.min_by(|&i, &j| (orders[i] * ramification[j]).cmp(&(orders[j] * ramification[i])));
        let Some(i) = least.filter(|&i| rest == 0 || orders[i] < 0) else {
            rest -= 1;
            return (None, Rational::from(0));
        };
        let value = Rational::from_signeds(orders[i], ramification[i]);
        let Place { cluster, index } = &terms[i].0;
        for at in 0..cluster.branches.len() {
            let [old, new] = [0, 1].map(|step| cluster.numerator_value(at, *index, degrees[i] + step));
            orders[i - index + at] += new - old;
        }
        degrees[i] += 1;
        (Some(i), value)
    });
    steps.unzip()
}

fn numerators<F: Field>(
    terms: &[(Place<F>, i64)],
    choices: &[Choice],
    values: &[Rational],
    control: &Control,
) -> Result<Vec<Bivariate<F>>, Stop> {
    let (prime, greatest) = (terms[0].0.prime(), &values[values.len() - 1]);
    let one = vec![Poly::one(prime.field())];
    let ring = prime.ring(ceiling(greatest - &values[0]).max(1), control);
    // The product of the factors of F that are complete, and the degrees of the other parts.
    let (mut complete, mut degrees, mut rest) = (one.clone(), vec![0; terms.len()], 0);
    let mut numerators = vec![one];
    for choice in &choices[..choices.len() - 1] {
        let factor = match *choice {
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
                let (place, coefficient) = &terms[i];
                let value = ceiling(greatest * Rational::from(place.ramification())) - coefficient;
                Some(place.approximation(control).factor(value)?)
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

/// F over the factors of the listed places, modulo p^precision.
fn cofactor<F: Field>(
    prime: &Prime<F>,
    terms: &[(Place<F>, i64)],
    precision: i64,
    control: &Control,
) -> Result<Bivariate<F>, Stop> {
    let ring = prime.ring(precision, control);
    terms.iter().try_fold(prime.chart.to_vec(), |rest, (place, _)| {
        // An error of lower degree and of this value has all its coefficients divisible by p^precision.
        let loss = place.cluster.numerator_value(place.index, place.index, place.branch().local_degree() - 1);
        let factor = place.approximation(control).factor(precision * place.ramification() + loss)?;
        ring.div_rem(rest, &factor).map(|[quotient, _]| quotient)
    })
}
