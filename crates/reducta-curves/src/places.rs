//! Finding places and naming them, and the valuations and values of functions there.

use std::borrow::Cow;
use std::sync::Arc;

use rayon::prelude::*;
use reducta_algebra::field::{Extension, Field};
use reducta_algebra::poly::{Modulus, Poly};
use reducta_arith::{Control, Natural, Stop};

use crate::any::AnyPlace;
use crate::bivariate::{content, unscale};
use crate::error::{Error, MAX_POINTS};
use crate::function_field::FunctionField;
use crate::ground::{Ground, factor_over};
use crate::ideal::Terms;
use crate::local::{Cluster, Place, Prime, Relative, gather, spread};
use crate::model::{Function, Quotient};
use crate::resultant::resultant;

/// A residue field, and in it the value of each of some functions, or `None` for a pole.
pub type Values<F> = (Extension<F>, Vec<Option<Poly<F>>>);

impl<F: Ground> FunctionField<F> {
    /// The clusters above a prime at which a polynomial of its chart vanishes.
    pub fn clusters(
        &self,
        prime: &Arc<Prime<F>>,
        vanishing: &[Poly<F>],
        control: &Control,
    ) -> Result<Vec<Arc<Cluster<F>>>, Stop> {
        let (field, vanishing) = (&prime.residue_field, prime.reduce(vanishing, control)?);
        let part = match vanishing.len() {
            0 => prime.reduce(&prime.chart, control)?,
            1 => return Ok(Vec::new()),
            _ => {
                // Euclid's algorithm often ends after one step, which over Q is faster in the ring.
                let vanishing = vanishing.monic(field);
                let [_, rest] =
                    prime.ring(1, control).div_rem(prime.chart.to_vec(), vanishing.coefficients())?;
                vanishing.gcd_within(&Poly::new(rest), field, control)?
            }
        };
        self.clusters_in(prime, &part, control)
    }

    /// The clusters of the factors of `part`, which divides F modulo the prime.
    fn clusters_in(
        &self,
        prime: &Arc<Prime<F>>,
        part: &Relative<F>,
        control: &Control,
    ) -> Result<Vec<Arc<Cluster<F>>>, Stop> {
        let cluster = |(factor, _): (Relative<F>, usize)| {
            let identity = (prime.is_infinite, prime.poly(), &factor);
            if let Ok(known) = self.singular.binary_search_by(|cluster| cluster.identity().cmp(&identity)) {
                return Ok(self.singular[known].clone());
            }
            Cluster::new(prime, factor, control).map(Arc::new)
        };
        factor_over(&prime.residue_field, part, control)?.into_iter().map(cluster).collect()
    }

    pub fn places_above(&self, prime: &Arc<Prime<F>>, control: &Control) -> Result<Vec<Place<F>>, Stop> {
        Ok(self.clusters(prime, &[], control)?.iter().flat_map(Cluster::places).collect())
    }

    /// The finite places at which both a polynomial, which is not zero, and a function vanish.
    pub fn common_zeros(
        &self,
        poly: &Poly<F>,
        z: &Function<F>,
        control: &Control,
    ) -> Result<Vec<Place<F>>, Stop> {
        let (k, mut places) = (&self.model.field, Vec::new());
        for (p, _) in k.factor(poly, control)? {
            let prime = self.model.prime(&p);
            if !z.denominator.rem(&p, k).is_zero() {
                places.extend(self.clusters(&prime, &z.numerator, control)?.iter().flat_map(Cluster::places));
                continue;
            }
            for place in self.places_above(&prime, control)? {
                if self.valuation(z, &place, control)? > 0 {
                    places.push(place);
                }
            }
        }
        Ok(places)
    }

    /// All places of this degree over a finite field.
    pub fn places_of_degree(&self, degree: usize, control: &Control) -> Result<Vec<AnyPlace>, Error> {
        let k = &self.model.field;
        let elements = k.elements(MAX_POINTS).ok_or(Error::TooManyPlaces)?;
        let q = elements.len();
        let points = u32::try_from(degree).ok().and_then(|degree| (q as u64).checked_pow(degree));
        let order = Natural::from(points.filter(|&points| points <= MAX_POINTS).ok_or(Error::TooManyPlaces)?);
        let mut places = Vec::new();
        for below in (1..=degree).filter(|&below| degree.is_multiple_of(below)) {
            let above_candidate = |index: usize| {
                control.check()?;
                let digits = (0..below).map(|i| elements[index / q.pow(i as u32) % q].clone());
                let p: Poly<F> = digits.chain([k.one()]).collect();
                if below > 1 && k.factor(&p, control)?[0].0 != p {
                    return Ok(Vec::new());
                }
                self.places_within(&self.model.prime(&p), &order, control)
                    .map(|places| self.any_places(places))
            };
            places.extend(search(q.pow(below as u32), &above_candidate)?);
        }
        places.extend(self.any_places(self.infinite.clone()));
        places.retain(|place| place.degree == degree);
        Ok(places)
    }

    /// The places above a prime at which θ takes a value in the field of this order.
    fn places_within(
        &self,
        prime: &Arc<Prime<F>>,
        order: &Natural,
        control: &Control,
    ) -> Result<Vec<Place<F>>, Stop> {
        let fibre = prime.reduce(&prime.chart, control)?;
        let part = match prime.degree() {
            1 => gather(&part_that_splits(&spread(&fibre, 1), order, prime.field(), control)?, 1),
            _ => part_that_splits(&fibre, order, &prime.residue_field, control)?,
        };
        Ok(self.clusters_in(prime, &part, control)?.iter().flat_map(Cluster::places).collect())
    }

    /// A quotient in t and y that vanishes at a place, and at no other above the same prime.
    pub fn separator(&self, place: &Place<F>, control: &Control) -> Result<Quotient<F>, Stop> {
        let (prime, k) = (place.prime(), &self.model.field);
        let (numerator, exponent) = place.separator(control)?;
        let mut z = Quotient { numerator, denominator: prime.power(exponent) };
        if prime.is_infinite {
            z = self.model.other_chart(&z).cancel(k, control)?;
        }
        z = self.model.in_y(&z, control)?;
        let in_y = prime.reduce(&z.numerator, control)?;
        if !prime.is_infinite && exponent == 0 && in_y.len() == z.numerator.len() {
            z.numerator = in_y.monic(&prime.residue_field).into_coefficients();
        }
        Ok(z)
    }

    fn in_chart_of<'a>(&self, place: &Place<F>, z: &'a Function<F>) -> Cow<'a, Quotient<F>> {
        if place.prime().is_infinite { Cow::Owned(self.model.other_chart(z)) } else { Cow::Borrowed(z) }
    }

    /// The valuation of a function that is not zero.
    pub fn valuation(&self, z: &Function<F>, place: &Place<F>, control: &Control) -> Result<i64, Stop> {
        let z = self.in_chart_of(place, z);
        let below = place.prime().valuation(&z.denominator).expect("a denominator is not zero");
        Ok(place.approximation(control).value(&z.numerator)? - below * place.ramification())
    }

    pub fn values(
        &self,
        functions: &[&Function<F>],
        place: &Place<F>,
        control: &Control,
    ) -> Result<Values<F>, Stop> {
        let (tower, mut approximation) = (place.residue_field(control)?, place.approximation(control));
        let (k, prime) = (&self.model.field, place.prime());
        let point = (place.degree() == 1)
            .then(|| [prime.poly().coefficient(0), place.cluster.factor().coefficient(0).coefficient(0)])
            .map(|constants| constants.map(|c| k.neg(&c)));
        let value = |z: &&Function<F>| {
            let z = self.in_chart_of(place, z);
            if let Some(value) = point.as_ref().and_then(|point| substitute(&z, point, k)) {
                return Ok(Some(Poly::constant(value)));
            }
            Ok(approximation.residue(&z.numerator, &z.denominator)?.map(|residue| tower.flatten(&residue)))
        };
        let values = functions.iter().map(value).collect::<Result<_, Stop>>()?;
        Ok((tower.field, values))
    }

    /// The divisor of a function that is not zero.
    pub fn divisor(&self, z: &Function<F>, control: &Control) -> Result<Terms<F>, Stop> {
        let (k, mut terms) = (&self.model.field, Terms::new());
        let content = content(&z.numerator, &Poly::zero(), k, control)?;
        for (poly, sign) in [(&content, 1), (&z.denominator, -1)] {
            for (p, exponent) in k.factor(poly, control)? {
                for place in self.places_above(&self.model.prime(&p), control)? {
                    terms.push((place.clone(), sign * exponent as i64 * place.ramification()));
                }
            }
        }
        let primitive = unscale(z.numerator.clone(), &content, k);
        for (p, exponent) in k.factor(&resultant(&self.model.chart, &primitive, k, control)?, control)? {
            let clusters = self.clusters(&self.model.prime(&p), &primitive, control)?;
            let zeros: Vec<_> = clusters.iter().flat_map(Cluster::places).collect();
            for place in &zeros {
                // The norm gives the order of a lone zero, which saves lifting over a large residue field.
                let order = match zeros.len() {
                    1 => (exponent / place.inertia()) as i64,
                    _ => place.approximation(control).value(&primitive)?,
                };
                terms.push((place.clone(), order));
            }
        }
        for place in &self.infinite {
            terms.push((place.clone(), self.valuation(z, place, control)?));
        }
        Ok(terms)
    }
}

/// The places that some candidates give. This is not generic, so that rayon is compiled once.
fn search(
    count: usize,
    find: &(dyn Fn(usize) -> Result<Vec<AnyPlace>, Stop> + Sync),
) -> Result<Vec<AnyPlace>, Stop> {
    let found: Vec<_> = (0..count).into_par_iter().map(find).collect::<Result<_, _>>()?;
    Ok(found.into_iter().flatten().collect())
}

/// The product of the distinct irreducible factors of `f` that split in the field of this order.
fn part_that_splits<K: Field>(
    f: &Poly<K>,
    order: &Natural,
    field: &K,
    control: &Control,
) -> Result<Poly<K>, Stop> {
    let y = Poly::x(field);
    f.gcd_within(&Modulus::new(f, field).pow(&y, order, control)?.sub(&y, field), field, control)
}

/// The value at a point of the chart, unless the denominator vanishes there.
fn substitute<F: Field>(z: &Quotient<F>, [t, theta]: &[F::Element; 2], k: &F) -> Option<F::Element> {
    let above =
        z.numerator.iter().rev().fold(k.zero(), |sum, c| k.add(&k.mul(&sum, theta), &c.evaluate(t, k)));
    k.div(&above, &z.denominator.evaluate(t, k))
}
