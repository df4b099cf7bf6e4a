//! A function field over a ground field that is chosen at run time.
//!
//! The algorithms are compiled here, once for each type of field. Callers hold handles, and exchange
//! polynomials over the curve's field. A handle belongs to the curve that made it.

use std::cmp::Ordering;
use std::fmt;
use std::sync::Arc;

use reducta_algebra::any::{AnyBivariate, AnyPoly};
use reducta_algebra::field::{AnyField, Field, FieldVariant, OverAny, Shape};
use reducta_algebra::with_field;
use reducta_arith::sort::sort;
use reducta_arith::{Control, Rational, Stop};

use crate::bivariate::neg;
use crate::error::Error;
use crate::function_field::FunctionField;
use crate::ground::Ground;
use crate::ideal::Terms;
use crate::local::{Measure, Place};
use crate::model::{Function, Quotient};

#[derive(Clone, Debug, PartialEq, Eq)]
struct Functions;

impl Shape for Functions {
    type Over<F: Field> = Function<F>;
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Places;

impl Shape for Places {
    type Over<F: Field> = Place<F>;
}

/// A function on a curve. Clones are cheap.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct AnyFunction(Arc<OverAny<Functions>>);

/// A place of a curve. Places are ordered by their primes, with infinity last.
#[derive(Clone)]
pub struct AnyPlace {
    place: OverAny<Places>,
    /// The degree of the residue field over k.
    pub degree: usize,
    /// The degree of the residue field over that of the prime below.
    pub inertia: usize,
    /// The valuation of the prime below.
    pub ramification: usize,
    /// Whether it is a pole of t.
    pub is_infinite: bool,
}

/// Places with their coefficients. As an argument they are in order, and as a result they may repeat.
pub type AnyTerms = Vec<(AnyPlace, i64)>;

/// A numerator in t and y, and a denominator in t.
pub type AnyQuotient = [AnyBivariate; 2];
/// The modulus of a residue field, and in it the value of each of some functions, or `None` for a pole.
pub type AnyValues = (AnyPoly, Vec<Option<AnyPoly>>);

/// A function field.
pub trait AnyCurve: Send + Sync {
    /// The degree in y.
    fn degree(&self) -> usize;
    /// The genus over the full constant field.
    fn genus(&self) -> u64;
    /// The degree of the full constant field.
    fn constant_degree(&self) -> usize;
    /// A generator of the full constant field, and its minimal polynomial.
    fn constant(&self) -> (AnyFunction, AnyPoly);

    /// The function of a polynomial in t and y.
    fn function(&self, polynomial: &AnyBivariate, control: &Control) -> Result<AnyFunction, Stop>;
    /// A function in t and y, in lowest terms.
    fn quotient(&self, z: &AnyFunction) -> AnyQuotient;
    /// Whether z = 0.
    fn is_zero(&self, z: &AnyFunction) -> bool;
    /// −z.
    fn neg(&self, z: &AnyFunction) -> AnyFunction;
    /// t^exponent·z.
    fn shift_up(&self, z: &AnyFunction, exponent: usize) -> AnyFunction;
    /// a + b.
    fn add(&self, a: &AnyFunction, b: &AnyFunction, control: &Control) -> Result<AnyFunction, Stop>;
    /// a·b.
    fn mul(&self, a: &AnyFunction, b: &AnyFunction, control: &Control) -> Result<AnyFunction, Stop>;
    /// 1/z, for z ≠ 0.
    fn inverse(&self, z: &AnyFunction, control: &Control) -> Result<AnyFunction, Stop>;

    /// The poles of t.
    fn infinite_places(&self) -> Vec<AnyPlace>;
    /// The finite places at which both z and a polynomial that is not zero vanish.
    fn common_zeros(&self, poly: &AnyPoly, z: &AnyFunction, control: &Control)
    -> Result<Vec<AnyPlace>, Stop>;
    /// All places of a degree.
    fn places_of_degree(&self, degree: usize, control: &Control) -> Result<Vec<AnyPlace>, Error>;
    /// The prime below a finite place.
    fn prime(&self, place: &AnyPlace) -> AnyPoly;
    /// A quotient in t and y that vanishes at a place, and at no other above the same prime.
    fn separator(&self, place: &AnyPlace) -> AnyQuotient;
    /// The valuation of z ≠ 0.
    fn valuation(&self, z: &AnyFunction, place: &AnyPlace, control: &Control) -> Result<i64, Stop>;
    /// The values of functions at a place.
    fn values(
        &self,
        functions: &[AnyFunction],
        place: &AnyPlace,
        control: &Control,
    ) -> Result<AnyValues, Stop>;

    /// The divisor of z ≠ 0.
    fn divisor(&self, z: &AnyFunction, control: &Control) -> Result<AnyTerms, Stop>;
    /// The divisor of dt/f_y.
    fn canonical(&self, control: &Control) -> Result<AnyTerms, Stop>;
    /// The Hermite basis of a divisor's finite or infinite ideal.
    fn hermite_basis(
        &self,
        divisor: &AnyTerms,
        at_infinity: bool,
        control: &Control,
    ) -> Result<Vec<AnyFunction>, Error>;
    /// A reduced basis of a divisor's lattice, with its rising lengths.
    fn reduced_basis(
        &self,
        divisor: &AnyTerms,
        measure: Measure,
        control: &Control,
    ) -> Result<Vec<(AnyFunction, Rational)>, Error>;
}

/// The function field of a polynomial in t and y.
pub fn function_field(
    field: &AnyField,
    f: &AnyBivariate,
    control: &Control,
) -> Result<Box<dyn AnyCurve>, Error> {
    with_field!(field, |k| Ok(Box::new(FunctionField::new(k.typed(f), k, control)?)))
}

/// The conversions between values and their handles.
impl<F: Ground> FunctionField<F> {
    fn k(&self) -> &F {
        &self.model.field
    }

    fn any_function(&self, z: Function<F>) -> AnyFunction {
        AnyFunction(Arc::new(self.k().wrap(z)))
    }

    fn any_quotient(&self, z: Quotient<F>) -> AnyQuotient {
        [self.k().wrap(z.numerator), self.k().wrap(vec![z.denominator])]
    }

    fn any_place(&self, place: Place<F>) -> AnyPlace {
        AnyPlace {
            degree: place.degree(),
            inertia: place.inertia(),
            ramification: place.ramification() as usize,
            is_infinite: place.prime().is_infinite,
            place: self.k().wrap(place),
        }
    }

    pub(crate) fn any_places(&self, places: Vec<Place<F>>) -> Vec<AnyPlace> {
        places.into_iter().map(|place| self.any_place(place)).collect()
    }

    fn any_terms(&self, terms: Terms<F>) -> AnyTerms {
        terms.into_iter().map(|(place, c)| (self.any_place(place), c)).collect()
    }

    fn typed_function<'a>(&self, z: &'a AnyFunction) -> &'a Function<F> {
        self.k().typed(&*z.0)
    }

    fn typed_place<'a>(&self, place: &'a AnyPlace) -> &'a Place<F> {
        self.k().typed(&place.place)
    }

    fn typed_terms(&self, terms: &AnyTerms) -> Terms<F> {
        terms.iter().map(|(place, c)| (self.typed_place(place).clone(), *c)).collect()
    }
}

fn sorted(mut places: Vec<AnyPlace>) -> Vec<AnyPlace> {
    sort(&mut places);
    places
}

/// For work that is no more than it took to make its operand.
fn unstoppable<T>(job: impl FnOnce(&Control) -> Result<T, Stop>) -> T {
    job(&Control::new()).expect("nothing stops a new control")
}

impl<F: Ground> AnyCurve for FunctionField<F> {
    fn degree(&self) -> usize {
        self.model.degree()
    }

    fn genus(&self) -> u64 {
        self.genus()
    }

    fn constant_degree(&self) -> usize {
        self.constant_degree()
    }

    fn constant(&self) -> (AnyFunction, AnyPoly) {
        (self.any_function(self.constant.0.clone()), self.k().wrap(self.constant.1.clone()))
    }

    fn function(&self, polynomial: &AnyBivariate, control: &Control) -> Result<AnyFunction, Stop> {
        self.model.function(self.k().typed(polynomial), control).map(|z| self.any_function(z))
    }

    fn quotient(&self, z: &AnyFunction) -> AnyQuotient {
        self.any_quotient(unstoppable(|control| self.model.in_y(self.typed_function(z), control)))
    }

    fn is_zero(&self, z: &AnyFunction) -> bool {
        self.typed_function(z).numerator.is_empty()
    }

    fn neg(&self, z: &AnyFunction) -> AnyFunction {
        let Quotient { numerator, denominator } = self.typed_function(z);
        self.any_function(Quotient { numerator: neg(numerator, self.k()), denominator: denominator.clone() })
    }

    fn shift_up(&self, z: &AnyFunction, exponent: usize) -> AnyFunction {
        self.any_function(self.typed_function(z).shift_up(exponent))
    }

    fn add(&self, a: &AnyFunction, b: &AnyFunction, control: &Control) -> Result<AnyFunction, Stop> {
        self.model.add(self.typed_function(a), self.typed_function(b), control).map(|z| self.any_function(z))
    }

    fn mul(&self, a: &AnyFunction, b: &AnyFunction, control: &Control) -> Result<AnyFunction, Stop> {
        self.model.mul(self.typed_function(a), self.typed_function(b), control).map(|z| self.any_function(z))
    }

    fn inverse(&self, z: &AnyFunction, control: &Control) -> Result<AnyFunction, Stop> {
        self.model.inverse(self.typed_function(z), control).map(|z| self.any_function(z))
    }

    fn infinite_places(&self) -> Vec<AnyPlace> {
        self.any_places(self.infinite.clone())
    }

    fn common_zeros(
        &self,
        poly: &AnyPoly,
        z: &AnyFunction,
        control: &Control,
    ) -> Result<Vec<AnyPlace>, Stop> {
        self.common_zeros(self.k().typed(poly), self.typed_function(z), control)
            .map(|places| self.any_places(places))
    }

    fn places_of_degree(&self, degree: usize, control: &Control) -> Result<Vec<AnyPlace>, Error> {
        self.places_of_degree(degree, control).map(sorted)
    }

    fn prime(&self, place: &AnyPlace) -> AnyPoly {
        self.k().wrap(self.typed_place(place).prime().poly().clone())
    }

    fn separator(&self, place: &AnyPlace) -> AnyQuotient {
        self.any_quotient(unstoppable(|control| self.separator(self.typed_place(place), control)))
    }

    fn valuation(&self, z: &AnyFunction, place: &AnyPlace, control: &Control) -> Result<i64, Stop> {
        self.valuation(self.typed_function(z), self.typed_place(place), control)
    }

    fn values(
        &self,
        functions: &[AnyFunction],
        place: &AnyPlace,
        control: &Control,
    ) -> Result<AnyValues, Stop> {
        let functions: Vec<_> = functions.iter().map(|z| self.typed_function(z)).collect();
        let (field, values) = self.values(&functions, self.typed_place(place), control)?;
        let values = values.into_iter().map(|value| value.map(|value| self.k().wrap(value)));
        Ok((self.k().wrap(field.modulus().clone()), values.collect()))
    }

    fn divisor(&self, z: &AnyFunction, control: &Control) -> Result<AnyTerms, Stop> {
        self.divisor(self.typed_function(z), control).map(|terms| self.any_terms(terms))
    }

    fn canonical(&self, control: &Control) -> Result<AnyTerms, Stop> {
        self.canonical(control).map(|terms| self.any_terms(terms))
    }

    fn hermite_basis(
        &self,
        divisor: &AnyTerms,
        at_infinity: bool,
        control: &Control,
    ) -> Result<Vec<AnyFunction>, Error> {
        let basis = self.hermite_basis(&self.typed_terms(divisor), at_infinity, control)?;
        Ok(basis.into_iter().map(|z| self.any_function(z)).collect())
    }

    fn reduced_basis(
        &self,
        divisor: &AnyTerms,
        measure: Measure,
        control: &Control,
    ) -> Result<Vec<(AnyFunction, Rational)>, Error> {
        let basis = self.reduced_basis(&self.typed_terms(divisor), measure, control)?;
        Ok(basis.into_iter().map(|(z, length)| (self.any_function(z), length)).collect())
    }
}

impl Ord for AnyPlace {
    fn cmp(&self, other: &Self) -> Ordering {
        self.place.cmp(&other.place)
    }
}

impl PartialOrd for AnyPlace {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for AnyPlace {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for AnyPlace {}

impl fmt::Debug for AnyPlace {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "a place of degree {} and ramification {}", self.degree, self.ramification)
    }
}
