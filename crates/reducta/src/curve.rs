//! Curves over finite fields and Q: places, divisors, Riemann–Roch spaces and successive minima.
//!
//! A [`Curve`] is the function field k(t)\[y\]/(f) of an irreducible f that is separable in y. It may be
//! singular, and its constant field may be larger than k. Degrees and dimensions are over k. All results
//! are exact.
//!
//! ```
//! use reducta::Control;
//! use reducta::algebra::Field;
//! use reducta::curve::Curve;
//!
//! let control = Control::new();
//! let curve = Curve::parse("y^2 = t^7 + t + 3", &Field::parse("7", None, &control)?, &control)?;
//! assert_eq!(curve.genus(), 3);
//! let reduced = curve.divisor("7*infinity", &control)?.reduced_basis(&control)?;
//! assert_eq!(reduced.minima()[0].to_string(), "-7/2");
//! let basis: Vec<_> = reduced.space(0).basis().map(|z| z.to_string()).collect();
//! assert_eq!(basis, ["1", "t", "t^2", "t^3", "y"]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod divisor;
mod error;
mod function;
mod ideal;
mod place;
pub(crate) mod read;
mod space;

use std::fmt;
use std::sync::Arc;

pub use divisor::Divisor;
pub use error::CurveError;
pub use function::Function;
pub use ideal::{Ideal, Order};
pub use place::Place;
use reducta_algebra::any::{AnyBivariate, AnyPoly};
use reducta_curves::{AnyCurve, AnyPlace, AnyQuotient, Error};
use reducta_text::polynomial::any::bivariate_text;
pub use space::{ReducedBasis, Space};

use crate::Control;
use crate::algebra::{Field, Polynomial};

/// The function field of a plane curve f(t, y) = 0. Clones are cheap.
///
/// Curves are equal if they have the same field, variables and polynomial.
#[derive(Clone)]
pub struct Curve(Arc<Inner>);

struct Inner {
    engine: Box<dyn AnyCurve>,
    notation: Notation,
    /// The polynomial, the variables, the field and its modulus.
    identity: [String; 5],
}

/// The field and the names in which a curve is read and written.
#[derive(Clone)]
struct Notation {
    field: Field,
    variables: [String; 2],
}

impl Curve {
    /// Reads a polynomial or an equation in `t` (or `x`) and `y`.
    pub fn parse(text: impl AsRef<[u8]>, field: &Field, control: &Control) -> Result<Self, CurveError> {
        read::curve(text.as_ref(), None, field, &mut Vec::new(), control)
    }

    /// Reads a curve in other variables. The first takes the part of t, and the second that of y.
    pub fn parse_in(
        text: impl AsRef<[u8]>,
        variables: [&str; 2],
        field: &Field,
        control: &Control,
    ) -> Result<Self, CurveError> {
        read::curve(text.as_ref(), Some(variables), field, &mut Vec::new(), control)
    }

    fn new(f: &AnyBivariate, notation: Notation, control: &Control) -> Result<Self, Error> {
        let engine = reducta_curves::function_field(notation.field.any(), f, control)?;
        let ([t, y], field) = (notation.variables.clone(), &notation.field);
        let modulus = field.modulus().map(|modulus| modulus.to_string()).unwrap_or_default();
        let identity = [notation.bivariate(f), t, y, field.to_string(), modulus];
        Ok(Self(Arc::new(Inner { engine, notation, identity })))
    }

    /// The ground field k.
    pub fn field(&self) -> &Field {
        &self.0.notation.field
    }

    /// The names of t and y.
    pub fn variables(&self) -> [&str; 2] {
        self.0.notation.names()
    }

    /// The degree n over k(t).
    pub fn degree(&self) -> usize {
        self.engine().degree()
    }

    /// The genus, over the full constant field.
    pub fn genus(&self) -> u64 {
        self.engine().genus()
    }

    /// The degree over k of the full constant field. It is 1 if the curve is absolutely irreducible.
    pub fn constant_field_degree(&self) -> usize {
        self.engine().constant_degree()
    }

    /// A function that generates the full constant field over k, and its minimal polynomial.
    pub fn constant_field(&self) -> (Function, Polynomial) {
        let (generator, minimal) = self.engine().constant();
        (Function::new(self, generator), self.0.notation.polynomial(minimal, self.0.notation.third_name()))
    }

    /// Reads a rational function of t and y.
    pub fn function(&self, text: &str, control: &Control) -> Result<Function, CurveError> {
        read::Reader::run(self, text.as_bytes(), control, |reader, expression| reader.function(expression))
    }

    /// Reads `0`, or a sum with integer coefficients of `zeros(g)`, `poles(g)`, `div(g)`, `canonical` and
    /// places as [`Place`] prints them. `place(p, g)` is the one place where both p(t) and g(t, y) vanish.
    pub fn divisor(&self, text: impl AsRef<[u8]>, control: &Control) -> Result<Divisor, CurveError> {
        read::Reader::run(self, text.as_ref(), control, |reader, expression| reader.divisor(expression))
    }

    /// The divisor of the differential dt/(∂f/∂y).
    pub fn canonical_divisor(&self, control: &Control) -> Result<Divisor, CurveError> {
        Divisor::from_any(self, self.engine().canonical(control)?)
    }

    /// The poles of t, in order.
    pub fn infinite_places(&self) -> Vec<Place> {
        self.places(self.engine().infinite_places())
    }

    /// The places above the factors of a polynomial in t, or above `1/t`, in order.
    pub fn places_above(&self, text: &str, control: &Control) -> Result<Vec<Place>, CurveError> {
        read::Reader::run(self, text.as_bytes(), control, |reader, expression| {
            reader.places(expression, None)
        })
    }

    /// All places of this degree over a finite field, in order.
    pub fn places_of_degree(&self, degree: usize, control: &Control) -> Result<Vec<Place>, CurveError> {
        Ok(self.places(self.engine().places_of_degree(degree, control).map_err(|error| self.error(error))?))
    }

    /// A maximal order, as the ideal that 1 generates.
    pub fn maximal_order(&self, order: Order) -> Ideal {
        Divisor::zero(self).ideal(order)
    }

    fn engine(&self) -> &dyn AnyCurve {
        &*self.0.engine
    }

    fn places(&self, places: Vec<AnyPlace>) -> Vec<Place> {
        places.into_iter().map(|place| Place::new(self, place)).collect()
    }

    fn error(&self, error: Error) -> CurveError {
        CurveError::new(error, &self.0.notation)
    }

    fn require(&self, other: &Self) -> Result<(), CurveError> {
        if self == other { Ok(()) } else { Err(CurveError::DifferentCurves) }
    }
}

impl Notation {
    fn names(&self) -> [&str; 2] {
        self.variables.each_ref().map(String::as_str)
    }

    /// The variable for extensions of k.
    fn third_name(&self) -> &'static str {
        ["z", "w"].into_iter().find(|name| !self.names().contains(name)).unwrap_or("u")
    }

    fn polynomial(&self, poly: AnyPoly, variable: &str) -> Polynomial {
        Polynomial::new(poly, &self.field, variable)
    }

    fn bivariate(&self, f: &AnyBivariate) -> String {
        bivariate_text(f, self.field.any(), self.names())
    }

    fn quotient(&self, z: &AnyQuotient) -> String {
        let [above, below] = z.each_ref().map(|part| self.bivariate(part));
        if below == "1" {
            return above;
        }
        let [above, below] =
            [above, below].map(|text| if text.contains([' ', '/']) { format!("({text})") } else { text });
        format!("{above}/{below}")
    }
}

impl PartialEq for Curve {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0) || self.0.identity == other.0.identity
    }
}

impl Eq for Curve {}

/// The polynomial f.
impl fmt::Display for Curve {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.identity[0])
    }
}

impl fmt::Debug for Curve {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self} = 0 over {}", self.field())
    }
}
