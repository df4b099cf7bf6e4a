//! Curves, functions, places and divisors from text.

use reducta_algebra::any::AnyPoly;
use reducta_curves::Error;
use reducta_text::divisor::{Atom, Term, divisor_terms, is_infinity};
use reducta_text::expression::{Expression, Kind, Source};
use reducta_text::polynomial::any::AnyReader;
use reducta_text::polynomial::{GENERATOR, is_generator, names};

use super::{Curve, CurveError, Divisor, Function, Notation, Place};
use crate::algebra::Field;
use crate::{Control, Note, ReadError};

/// It adds to `notes` what the author of the text should be told.
pub fn curve(
    text: &[u8],
    variables: Option<[&str; 2]>,
    field: &Field,
    notes: &mut Vec<Note>,
    control: &Control,
) -> Result<Curve, CurveError> {
    let source = Source::from_bytes(text)?;
    let (expression, own_notes) = source.parse_with_notes()?;
    notes.extend(own_notes);
    let is_free = |name: &str| name != GENERATOR || field.degree() == 1;
    let is_name =
        |name: &str| Source::new(name).parse().is_ok_and(|read| read.kind == Kind::Name(name.into()));
    let [t, y] = match variables {
        Some([t, y]) if t != y && [t, y].into_iter().all(|name| is_name(name) && is_free(name)) => [t, y],
        Some(_) => return Err(CurveError::BadVariables),
        None => {
            let found = names(&expression);
            let t = if found.contains(&"x") && !found.contains(&"t") { "x" } else { "t" };
            // Magma prints these for variables that have no names.
            let [t, y] = if found.contains(&"$.2") { ["$.1", "$.2"] } else { [t, "y"] };
            for name in found.into_iter().filter(|&name| name != t && name != y && is_free(name)) {
                if !is_generator(name, field.degree()) {
                    return Err(CurveError::UnknownVariable(name.into()));
                }
                notes.push(Note::SageGenerator(name.into()));
            }
            [t, y]
        }
    };
    let build = |variables: [&str; 2]| -> Result<_, ReadError> {
        let notation = Notation { field: field.clone(), variables: variables.map(String::from) };
        let f = AnyReader { source: &source, field: field.any(), variables }.bivariate(&expression)?;
        Ok((Curve::new(&f, notation.clone(), control), notation))
    };
    let (curve, notation) = build([t, y])?;
    // Only the swapped curve can tell whether swapping helps.
    if matches!(curve, Err(Error::Inseparable)) {
        match build([y, t])? {
            (Err(Error::Inseparable | Error::NoCurve), _) => return Err(CurveError::PowerOfCharacteristic),
            (Err(error @ (Error::Reducible(_) | Error::Stopped(_))), swapped) => {
                return Err(CurveError::new(error, &swapped));
            }
            _ => {}
        }
    }
    curve.map_err(|error| CurveError::new(error, &notation))
}

/// Gives the parts of one text their meaning on a curve.
pub struct Reader<'a> {
    curve: &'a Curve,
    source: &'a Source<'a>,
    control: &'a Control,
}

impl Reader<'_> {
    pub fn run<T>(
        curve: &Curve,
        text: &[u8],
        control: &Control,
        job: impl FnOnce(&Reader<'_>, &Expression) -> Result<T, CurveError>,
    ) -> Result<T, CurveError> {
        let source = Source::from_bytes(text)?;
        job(&Reader { curve, source: &source, control }, &source.parse()?)
    }

    fn polynomials(&self) -> AnyReader<'_> {
        AnyReader { source: self.source, field: self.curve.field().any(), variables: self.curve.variables() }
    }

    /// A numerator, and a denominator that is not zero on the curve.
    fn fraction(&self, at: &Expression) -> Result<[Function; 2], CurveError> {
        let parts = self.polynomials().bivariate_fraction(at)?;
        let [above, below] = parts.map(|part| self.curve.engine().function(&part, self.control));
        let [above, below] = [above?, below?].map(|part| Function::new(self.curve, part));
        if below.is_zero() {
            return Err(self.source.error(at, "division by a function that is zero on the curve").into());
        }
        Ok([above, below])
    }

    pub fn function(&self, at: &Expression) -> Result<Function, CurveError> {
        let [above, below] = self.fraction(at)?;
        above.div(&below, self.control)
    }

    /// The polynomial that an expression stands for, or `None` for infinity.
    fn point(&self, at: &Expression) -> Result<Option<AnyPoly>, ReadError> {
        if is_infinity(at) {
            return Ok(None);
        }
        let [above, below] = self.polynomials().fraction(at)?;
        let lacks_constant = || below.coordinates(0, self.curve.field().any()).iter().all(|c| *c == 0u32);
        match (above.degree(), below.degree()) {
            (Some(0), Some(1)) if lacks_constant() => Ok(None),
            (Some(_), Some(0)) => Ok(Some(above)),
            _ => {
                let [t, _] = self.curve.variables();
                Err(self.source.error(at, format!("expected a polynomial in {t} that is not zero, or 1/{t}")))
            }
        }
    }

    /// The places above `p` at which `g` vanishes.
    pub fn places(&self, p: &Expression, g: Option<&Expression>) -> Result<Vec<Place>, CurveError> {
        let point = self.point(p)?;
        let g = g.map_or_else(|| self.curve.function("0", self.control), |g| self.function(g))?;
        if let Some(poly) = point {
            return Ok(self.curve.places(self.curve.engine().common_zeros(&poly, g.any(), self.control)?));
        }
        let mut places = Vec::new();
        for place in self.curve.infinite_places() {
            if g.valuation(&place, self.control)?.is_none_or(|order| order > 0) {
                places.push(place);
            }
        }
        Ok(places)
    }

    pub fn divisor(&self, at: &Expression) -> Result<Divisor, CurveError> {
        let mut terms = Vec::new();
        for term in divisor_terms(self.source, at)? {
            let factor = i64::try_from(&term.coefficient).map_err(|_| CurveError::HeightTooLarge)?;
            terms.extend(self.atom(&term)?.scale(factor)?.terms());
        }
        Divisor::from_terms(self.curve, terms)
    }

    fn atom(&self, term: &Term<'_>) -> Result<Divisor, CurveError> {
        match term.atom {
            Atom::Zeros(g) => Ok(self.principal(g)?.positive_part()),
            Atom::Poles(g) => Ok(self.principal(g)?.neg().positive_part()),
            Atom::Principal(g) => self.principal(g),
            Atom::Canonical => self.curve.canonical_divisor(self.control),
            Atom::Place(p, g) => {
                let text = self.source.text()[term.at.span.clone()].into();
                let names = |places: &[Place]| places.iter().map(Place::to_string).collect();
                match &self.places(p, g)?[..] {
                    [place] => Ok(place.divisor()),
                    [] => Err(CurveError::NoPlace { text, above: names(&self.places(p, None)?) }),
                    places => Err(CurveError::SeveralPlaces { text, places: names(places) }),
                }
            }
        }
    }

    /// The parts of a fraction have far smaller norms than their quotient.
    fn principal(&self, at: &Expression) -> Result<Divisor, CurveError> {
        let [above, below] = self.fraction(at)?;
        if above.is_zero() {
            return Err(self
                .source
                .error(at, "this function is zero on the curve, so it has no divisor")
                .into());
        }
        above.divisor(self.control)?.sub(&below.divisor(self.control)?)
    }
}
