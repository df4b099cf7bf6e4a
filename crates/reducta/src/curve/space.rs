//! Reduced bases, Riemann–Roch spaces and their codes.

use malachite::base::num::arithmetic::traits::Ceiling;
use reducta_algebra::any::AnyPoly;
use reducta_algebra::field::FieldVariant;
use reducta_algebra::with_field;
use reducta_arith::parallel::map_indices;
use reducta_curves::Measure;

use super::{CurveError, Divisor, Function, Place};
use crate::algebra::Element;
use crate::{Control, Matrix, Rational};

pub(super) const MAX_CODE_ENTRIES: u64 = 1 << 24;

/// A reduced basis of the lattice of a divisor D: the functions whose finite poles D allows, as a module
/// over k\[t\], with the length ‖z‖ = −min (v_P(z) + c_P)/e_P over the infinite places P.
#[derive(Clone, Debug)]
pub struct ReducedBasis {
    divisor: Divisor,
    functions: Vec<Function>,
    minima: Vec<Rational>,
}

impl ReducedBasis {
    pub(super) fn new(divisor: &Divisor, measure: Measure, control: &Control) -> Result<Self, CurveError> {
        let curve = divisor.curve();
        let basis = curve.engine().reduced_basis(divisor.any(), measure, control);
        let basis = basis.map_err(|error| curve.error(error))?.into_iter();
        let (functions, minima) = basis.map(|(z, length)| (Function::new(curve, z), length)).unzip();
        Ok(Self { divisor: divisor.clone(), functions, minima })
    }

    /// The n functions, by rising length.
    pub fn functions(&self) -> &[Function] {
        &self.functions
    }

    /// Their lengths, which are the successive minima of D.
    pub fn minima(&self) -> &[Rational] {
        &self.minima
    }

    /// L(D + r·poles(t)), the functions of length r at most.
    pub fn space(&self, r: i32) -> Space {
        let mut generators = Vec::new();
        for (index, minimum) in self.minima.iter().enumerate() {
            let ceiling = minimum.ceiling();
            let count = i64::from(r) + 1 - i64::try_from(&ceiling).expect("the height is limited");
            generators.extend((count > 0).then(|| (minimum - Rational::from(ceiling), index, count as u64)));
        }
        generators.sort();
        let generators =
            generators.into_iter().map(|(_, index, count)| (self.functions[index].clone(), count));
        Space { divisor: self.divisor.clone(), twist: r, generators: generators.collect() }
    }
}

/// A Riemann–Roch space, as the multiples of a few functions by powers of t.
#[derive(Clone, Debug)]
pub struct Space {
    divisor: Divisor,
    /// The multiple of the poles of t that is added to the divisor.
    twist: i32,
    generators: Vec<(Function, u64)>,
}

impl Space {
    pub(super) fn zero(divisor: &Divisor) -> Self {
        Self { divisor: divisor.clone(), twist: 0, generators: Vec::new() }
    }

    /// The dimension over k.
    pub fn dimension(&self) -> u64 {
        self.generators.iter().map(|(_, count)| count).sum()
    }

    /// Pairs (b, m) such that the t^j·b with 0 ≤ j < m are a basis over k.
    pub fn generators(&self) -> &[(Function, u64)] {
        &self.generators
    }

    /// For each element of the [basis](Self::basis), its generator's index and its j.
    pub(crate) fn exponents(&self) -> impl Iterator<Item = (usize, u64)> {
        let most = self.generators.iter().map(|(_, count)| *count).max().unwrap_or(0);
        (1..=most).rev().flat_map(|left| {
            let generators = self.generators.iter().enumerate();
            generators.filter_map(move |(index, (_, count))| Some((index, count.checked_sub(left)?)))
        })
    }

    /// A basis over k. If the space comes from a [`ReducedBasis`], the lengths rise.
    pub fn basis(&self) -> impl Iterator<Item = Function> {
        self.exponents().map(|(index, exponent)| self.generators[index].0.shift_up(exponent as usize))
    }

    /// The values of the basis, one row for each function, at places of degree 1 outside the support of
    /// the divisor. The rows span its evaluation code, and are independent if the places outnumber its degree.
    pub fn generator_matrix(
        &self,
        places: &[Place],
        control: &Control,
    ) -> Result<Matrix<Element>, CurveError> {
        let curve = self.divisor.curve();
        for place in places {
            curve.require(place.curve())?;
            let twist =
                if place.any().is_infinite { i64::from(self.twist) * place.ramification() as i64 } else { 0 };
            if place.degree() > 1 || self.divisor.coefficient(place) + twist != 0 {
                return Err(CurveError::BadCodePlace(place.to_string()));
            }
        }
        if self.dimension().saturating_mul(places.len().max(1) as u64) > MAX_CODE_ENTRIES {
            return Err(CurveError::CodeTooLarge);
        }
        let t = curve.function(curve.variables()[0], control)?;
        let functions: Vec<_> =
            self.generators.iter().map(|(z, _)| z).chain([&t]).map(|z| z.any().clone()).collect();
        let column = |place: &Place| -> Result<_, CurveError> {
            control.check()?;
            let (_, values) = if place.any().is_infinite {
                let last =
                    self.generators.iter().map(|(z, count)| z.shift_up(*count as usize - 1).any().clone());
                curve.engine().values(&last.collect::<Vec<_>>(), place.any(), control)?
            } else {
                curve.engine().values(&functions, place.any(), control)?
            };
            Ok(with_field!(curve.field().any(), |k| self.column(&values, k)).into_iter())
        };
        let columns = map_indices(places.len(), usize::MAX, |j| column(&places[j]));
        let mut columns = columns.into_iter().collect::<Result<Vec<_>, _>>()?;
        let entry = |_, j: usize| columns[j].next().expect("a column has an entry for each function");
        Ok(Matrix::from_fn(self.dimension() as usize, places.len(), entry))
    }

    /// The values of the basis, from those of the generators and of t. Where t has a pole they come from
    /// the last multiple of each generator alone, as the others vanish.
    fn column<F: FieldVariant>(&self, values: &[Option<AnyPoly>], k: &F) -> Vec<Element> {
        let mut values: Vec<_> = values
            .iter()
            .map(|value| k.typed(value.as_ref().expect("it is no pole")).coefficient(0))
            .collect();
        let t = values.get(self.generators.len()).cloned();
        let entry = |(index, exponent): (usize, u64)| {
            let value = &mut values[index];
            match &t {
                Some(t) if exponent > 0 => *value = k.mul(value, t),
                None if exponent + 1 < self.generators[index].1 => {
                    return Element::new(k.coordinates(&k.zero()));
                }
                _ => {}
            }
            Element::new(k.coordinates(value))
        };
        self.exponents().map(entry).collect()
    }
}
