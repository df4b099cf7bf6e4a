//! A function field over a ground field that is chosen at run time.
//!
//! The algorithms are compiled here, once for each type of field. Callers hold handles, and exchange
//! polynomials over their field `F` as [`Erased`] values. A handle belongs to the curve that made it.

use std::any::Any;
use std::cmp::Ordering;
use std::fmt;
use std::sync::Arc;

use reducta_algebra::field::{AnyField, Field};
use reducta_algebra::with_field;
use reducta_arith::{Control, Rational, Stop};

use crate::bivariate::{Bivariate, neg};
use crate::error::Error;
use crate::function_field::FunctionField;
use crate::ground::Ground;
use crate::ideal::Terms;
use crate::local::{Measure, Place};
use crate::model::{Function, Quotient};

/// A shared value whose type depends on the ground field.
#[derive(Clone, Debug)]
pub struct Erased(Arc<dyn Any + Send + Sync>);

impl Erased {
    /// Hides the type.
    pub fn new(value: impl Any + Send + Sync) -> Self {
        Self(Arc::new(value))
    }

    /// The value. Panics if it has another type.
    pub fn get<T: Any>(&self) -> &T {
        self.0.downcast_ref().expect("the value is over the curve's field")
    }
}

/// A function on a curve.
#[derive(Clone, Debug)]
pub struct AnyFunction(Erased);

/// A place of a curve. Places are ordered by their primes, with infinity last.
#[derive(Clone)]
pub struct AnyPlace {
    place: Erased,
    compare: fn(&Erased, &Erased) -> Ordering,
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

/// A function field.
pub trait AnyCurve: Send + Sync {
    /// The degree in y.
    fn degree(&self) -> usize;
    /// The genus over the full constant field.
    fn genus(&self) -> u64;
    /// The degree of the full constant field.
    fn constant_degree(&self) -> usize;
    /// A generator of the full constant field, and its minimal polynomial, a `Poly<F>`.
    fn constant(&self) -> (AnyFunction, Erased);

    /// The function of a polynomial in t and y, a `Vec<Poly<F>>`.
    fn function(&self, polynomial: &Erased, control: &Control) -> Result<AnyFunction, Stop>;
    /// A function as a [`Quotient<F>`] in t and y, in lowest terms.
    fn quotient(&self, z: &AnyFunction) -> Erased;
    /// Whether z = 0.
    fn is_zero(&self, z: &AnyFunction) -> bool;
    /// Whether a = b.
    fn equal(&self, a: &AnyFunction, b: &AnyFunction) -> bool;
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
    /// The finite places at which both z and a `Poly<F>` that is not zero vanish.
    fn common_zeros(&self, poly: &Erased, z: &AnyFunction, control: &Control) -> Result<Vec<AnyPlace>, Stop>;
    /// All places of a degree.
    fn places_of_degree(&self, degree: usize, control: &Control) -> Result<Vec<AnyPlace>, Error>;
    /// The `Poly<F>` below a finite place.
    fn prime(&self, place: &AnyPlace) -> Erased;
    /// A [`Quotient<F>`] in t and y that vanishes at a place, and at no other above the same prime.
    fn separator(&self, place: &AnyPlace) -> Erased;
    /// The valuation of z ≠ 0.
    fn valuation(&self, z: &AnyFunction, place: &AnyPlace, control: &Control) -> Result<i64, Stop>;
    /// The modulus of the residue field and the value of each function, or `None` for a pole:
    /// a `(Poly<F>, Vec<Option<Poly<F>>>)`.
    fn values(&self, functions: &[AnyFunction], place: &AnyPlace, control: &Control) -> Result<Erased, Stop>;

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

/// The function field of a polynomial in t and y, a `Vec<Poly<F>>`.
pub fn function_field(field: &AnyField, f: &Erased, control: &Control) -> Result<Box<dyn AnyCurve>, Error> {
    with_field!(field, |k| Ok(Box::new(FunctionField::new(f.get::<Bivariate<_>>(), k, control)?)))
}

impl AnyFunction {
    fn new<F: Field>(z: Function<F>) -> Self {
        Self(Erased::new(z))
    }

    fn get<F: Field>(&self) -> &Function<F> {
        self.0.get()
    }
}

impl AnyPlace {
    fn new<F: Field>(place: Place<F>) -> Self {
        Self {
            compare: |a, b| a.get::<Place<F>>().cmp(b.get()),
            degree: place.degree(),
            inertia: place.inertia(),
            ramification: place.ramification() as usize,
            is_infinite: place.prime().is_infinite,
            place: Erased::new(place),
        }
    }

    fn get<F: Field>(&self) -> &Place<F> {
        self.place.get()
    }
}

pub(crate) fn erase_places<F: Field>(places: Vec<Place<F>>) -> Vec<AnyPlace> {
    places.into_iter().map(AnyPlace::new).collect()
}

fn sorted(mut places: Vec<AnyPlace>) -> Vec<AnyPlace> {
    places.sort();
    places
}

fn erase_terms<F: Field>(terms: Terms<F>) -> AnyTerms {
    terms.into_iter().map(|(place, c)| (AnyPlace::new(place), c)).collect()
}

fn typed_terms<F: Field>(terms: &AnyTerms) -> Terms<F> {
    terms.iter().map(|(place, c)| (place.get().clone(), *c)).collect()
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

    fn constant(&self) -> (AnyFunction, Erased) {
        (AnyFunction::new(self.constant.0.clone()), Erased::new(self.constant.1.clone()))
    }

    fn function(&self, polynomial: &Erased, control: &Control) -> Result<AnyFunction, Stop> {
        self.model.function(polynomial.get::<Bivariate<F>>(), control).map(AnyFunction::new)
    }

    fn quotient(&self, z: &AnyFunction) -> Erased {
        Erased::new(unstoppable(|control| self.model.in_y(z.get(), control)))
    }

    fn is_zero(&self, z: &AnyFunction) -> bool {
        z.get::<F>().numerator.is_empty()
    }

    fn equal(&self, a: &AnyFunction, b: &AnyFunction) -> bool {
        a.get::<F>() == b.get()
    }

    fn neg(&self, z: &AnyFunction) -> AnyFunction {
        let Quotient { numerator, denominator } = z.get();
        AnyFunction::new(Quotient {
            numerator: neg(numerator, &self.model.field),
            denominator: denominator.clone(),
        })
    }

    fn shift_up(&self, z: &AnyFunction, exponent: usize) -> AnyFunction {
        AnyFunction::new(z.get::<F>().shift_up(exponent))
    }

    fn add(&self, a: &AnyFunction, b: &AnyFunction, control: &Control) -> Result<AnyFunction, Stop> {
        self.model.add(a.get(), b.get(), control).map(AnyFunction::new)
    }

    fn mul(&self, a: &AnyFunction, b: &AnyFunction, control: &Control) -> Result<AnyFunction, Stop> {
        self.model.mul(a.get(), b.get(), control).map(AnyFunction::new)
    }

    fn inverse(&self, z: &AnyFunction, control: &Control) -> Result<AnyFunction, Stop> {
        self.model.inverse(z.get(), control).map(AnyFunction::new)
    }

    fn infinite_places(&self) -> Vec<AnyPlace> {
        erase_places(self.infinite.clone())
    }

    fn common_zeros(&self, poly: &Erased, z: &AnyFunction, control: &Control) -> Result<Vec<AnyPlace>, Stop> {
        self.common_zeros(poly.get(), z.get(), control).map(erase_places)
    }

    fn places_of_degree(&self, degree: usize, control: &Control) -> Result<Vec<AnyPlace>, Error> {
        self.places_of_degree(degree, control).map(sorted)
    }

    fn prime(&self, place: &AnyPlace) -> Erased {
        Erased::new(place.get::<F>().prime().poly().clone())
    }

    fn separator(&self, place: &AnyPlace) -> Erased {
        Erased::new(unstoppable(|control| self.separator(place.get(), control)))
    }

    fn valuation(&self, z: &AnyFunction, place: &AnyPlace, control: &Control) -> Result<i64, Stop> {
        self.valuation(z.get(), place.get(), control)
    }

    fn values(&self, functions: &[AnyFunction], place: &AnyPlace, control: &Control) -> Result<Erased, Stop> {
        let functions: Vec<_> = functions.iter().map(AnyFunction::get).collect();
        let (field, values) = self.values(&functions, place.get(), control)?;
        Ok(Erased::new((field.modulus().clone(), values)))
    }

    fn divisor(&self, z: &AnyFunction, control: &Control) -> Result<AnyTerms, Stop> {
        self.divisor(z.get(), control).map(erase_terms)
    }

    fn canonical(&self, control: &Control) -> Result<AnyTerms, Stop> {
        self.canonical(control).map(erase_terms)
    }

    fn hermite_basis(
        &self,
        divisor: &AnyTerms,
        at_infinity: bool,
        control: &Control,
    ) -> Result<Vec<AnyFunction>, Error> {
        let basis = self.hermite_basis(&typed_terms(divisor), at_infinity, control)?;
        Ok(basis.into_iter().map(AnyFunction::new).collect())
    }

    fn reduced_basis(
        &self,
        divisor: &AnyTerms,
        measure: Measure,
        control: &Control,
    ) -> Result<Vec<(AnyFunction, Rational)>, Error> {
        let basis = self.reduced_basis(&typed_terms(divisor), measure, control)?;
        Ok(basis.into_iter().map(|(z, length)| (AnyFunction::new(z), length)).collect())
    }
}

impl Ord for AnyPlace {
    fn cmp(&self, other: &Self) -> Ordering {
        (self.compare)(&self.place, &other.place)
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
