//! The lattice of a divisor, and its reduced basis (Hess 2002; Bauch 2016).
//!
//! The lattice is the divisor's ideal over k\[t\]. In an orthonormal basis at infinity its norm is a
//! shifted degree, so a Popov form of the transition matrix is a reduced basis. For degree n and a divisor
//! of height h, the cost is that of reducing an n×n matrix of degree O(h).

use reducta_algebra::field::Field;
use reducta_algebra::poly::{Fraction, Poly};
use reducta_arith::{Control, Matrix, Rational, Stop};
use reducta_polylattice::{length, popov, product};

use crate::bivariate::{scale, trimmed, unscale};
use crate::error::{Error, check_lattice, check_power};
use crate::function_field::FunctionField;
use crate::ground::Ground;
use crate::ideal::{HermiteBasis, Terms};
use crate::local::{Cluster, LocalBasis, Measure, Place};
use crate::model::{Function, Quotient};

type Transition<F> = Matrix<Poly<F>>;

impl<F: Ground> FunctionField<F> {
    /// A reduced basis and its lengths, which rise. If they are rounded, they are rounded up.
    pub fn reduced_basis(
        &self,
        divisor: &Terms<F>,
        measure: Measure,
        control: &Control,
    ) -> Result<Vec<(Function<F>, Rational)>, Error> {
        let (k, n) = (&self.model.field, self.model.degree());
        let (finite, infinite) = self.localize(divisor)?;
        let ideal = HermiteBasis::new(&finite, n, k, control)?;
        let cofactors: Vec<_> =
            ideal.denominators.iter().map(|d| ideal.common_denominator().div(d, k)).collect();
        let basis = Matrix::from_fn(n, n, |i, j| {
            ideal.numerators[i].get(j).map_or_else(Poly::zero, |c| c.mul(&cofactors[i], k))
        });
        let (transition, shifts) =
            self.coordinates(&LocalBasis::new(&infinite, measure, control)?, control)?;
        let mut rows = match transition {
            None => basis,
            Some(transition) => {
                let measured = product(&basis, &transition, k);
                Matrix::from_fn(n, 2 * n, |i, j| if j < n { &measured } else { &basis }[(i, j % n)].clone())
            }
        };
        popov(&mut rows, &shifts, k, control)?;
        let unit = Fraction::new(&ideal.above, &ideal.below.mul(ideal.common_denominator(), k), k);
        let unit = unit.expect("a denominator is not zero");
        let finish = |row: &[Poly<F>]| {
            let numerator = trimmed(row[row.len() - n..].to_vec());
            let top = &numerator[numerator.len() - 1];
            let numerator = unscale(numerator.clone(), &Poly::constant(top.coefficient(top.len() - 1)), k);
            let mut z = Quotient { numerator, denominator: unit.denominator().clone() }.cancel(k, control)?;
            z.numerator = scale(&z.numerator, unit.numerator(), k);
            let length = length(row, &shifts).zip(unit.degree()).expect("a basis has no zero vector");
            Ok((z, length.0 + Rational::from(length.1)))
        };
        rows.rows().map(finish).collect()
    }

    /// The Hermite basis of the divisor's ideal over k\[t\], or over the ring at infinity.
    pub fn hermite_basis(
        &self,
        divisor: &Terms<F>,
        at_infinity: bool,
        control: &Control,
    ) -> Result<Vec<Function<F>>, Error> {
        let k = &self.model.field;
        let (finite, infinite) = self.localize(divisor)?;
        if at_infinity {
            check_lattice(self.model.degree(), infinite.iter().map(power_of_prime).max().unwrap_or(0))?;
        }
        let primes = if at_infinity { vec![infinite] } else { finite };
        let ideal = HermiteBasis::new(&primes, self.model.degree(), k, control)?;
        let element = |(numerator, denominator): (&Vec<Poly<F>>, &Poly<F>)| {
            let z = Quotient {
                numerator: scale(numerator, &ideal.above, k),
                denominator: denominator.mul(&ideal.below, k),
            };
            Ok(if at_infinity { self.model.other_chart(&z) } else { z }.cancel(k, control)?)
        };
        ideal.numerators.iter().zip(&ideal.denominators).map(element).collect()
    }

    /// The whole clusters above each finite prime at which the ideal is not k\[t\]\[θ\], and those at infinity.
    fn localize(&self, divisor: &Terms<F>) -> Result<(Vec<Terms<F>>, Terms<F>), Error> {
        let term = |place: Place<F>| {
            let found = divisor.binary_search_by(|(own, _)| own.cmp(&place));
            (place, found.map_or(0, |index| divisor[index].1))
        };
        let mut clusters = self.singular.clone();
        for (place, _) in divisor.iter().filter(|(place, _)| !place.prime().is_infinite) {
            if let Err(index) = clusters.binary_search_by(|own| own.identity().cmp(&place.cluster.identity()))
            {
                clusters.insert(index, place.cluster.clone());
            }
        }
        let primes = clusters.chunk_by(|a, b| a.prime.poly() == b.prime.poly());
        let finite: Vec<Terms<F>> =
            primes.map(|above| above.iter().flat_map(Cluster::places).map(term).collect()).collect();
        let infinite: Terms<F> = self.infinite.iter().cloned().map(term).collect();
        // A multiple of the poles of t only moves the lengths.
        let orders = infinite.iter().map(|(place, c)| c.div_euclid(place.ramification()));
        let spread = orders.clone().max().zip(orders.min()).map_or(0, |(max, min)| max.abs_diff(min));
        let power = |terms: &Terms<F>| terms.iter().map(power_of_prime).max().unwrap_or(0);
        check_lattice(self.model.degree(), finite.iter().map(power).fold(spread, u64::saturating_add))?;
        for terms in &finite {
            check_power(terms[0].0.prime().poly(), power(terms), &self.model.field)?;
        }
        Ok((finite, infinite))
    }

    /// The matrix that takes coordinates in the powers of θ to multiples of those in a basis at
    /// infinity, unless it is the identity, and the shifts that then give the norm.
    fn coordinates(
        &self,
        basis: &LocalBasis<F>,
        control: &Control,
    ) -> Result<(Option<Transition<F>>, Vec<Rational>), Stop> {
        let (k, n, weight) = (&self.model.field, self.model.degree(), self.model.weight);
        let (mut transition, mut shifts) = (Matrix::from_fn(n, n, |_, _| Poly::zero()), Vec::new());
        let mut is_identity = true;
        for column in 0..n {
            // An error beyond this power of 1/t is shorter than the vector that it changes.
            let precision = basis.gap(n - 1, column) as usize + 1;
            let mut inverse = vec![(column, Poly::one(k))];
            for row in column + 1..n {
                control.check()?;
                let mut entry = Poly::zero();
                for (i, known) in inverse.iter().filter(|(i, _)| !basis.numerators[row][*i].is_zero()) {
                    entry.sub_assign(&basis.numerators[row][*i].mul_low(known, precision, k), k);
                }
                inverse.extend((!entry.is_zero()).then_some((row, entry)));
            }
            is_identity &= inverse.len() == 1;
            let lifts = inverse.iter().map(|(row, entry)| entry.len() as i64 - 1 - (weight * row) as i64);
            let lift = lifts.max().expect("the diagonal is not zero");
            for (row, entry) in inverse {
                transition[(row, column)] = entry.reverse(((weight * row) as i64 + lift + 1) as usize);
            }
            shifts.push(Rational::from(-lift) - &basis.values[column]);
        }
        Ok(((!is_identity).then_some(transition), shifts))
    }
}

/// The degree of the least power of its prime that a multiple of a place divides.
fn power_of_prime<F: Field>((place, coefficient): &(Place<F>, i64)) -> u64 {
    let exponent = coefficient.unsigned_abs().div_ceil(place.ramification() as u64);
    exponent.saturating_mul(place.prime().degree() as u64)
}
