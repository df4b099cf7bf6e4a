//! Polynomials and rational functions over any field, to and from text.

pub mod any;
mod evaluate;
mod list;
mod power;
mod print;
mod ring;
mod terms;
#[cfg(test)]
mod tests;

use std::collections::HashSet;

use evaluate::Evaluator;
pub(crate) use evaluate::rational_value;
pub use print::{
    bivariate_text, coordinates_text, element_text, fraction_text, integer_polynomial_text, polynomial_text,
};
use reducta_algebra::field::Field;
use reducta_algebra::poly::{Fraction, Poly};
use terms::Terms;

use crate::expression::{Expression, Kind, Source};
use crate::read::Unknowns;
use crate::{Note, ReadError};

/// The name of an extension's generator.
pub const GENERATOR: &str = "a";
/// The variable of a polynomial whose text names none.
pub const DEFAULT_VARIABLE: &str = "x";

/// Whether this names the generator of a field of this degree over its prime field: `a`, or Sage's `z4` for
/// degree 4.
pub fn is_generator(name: &str, degree: usize) -> bool {
    degree > 1 && (name == GENERATOR || sage_degree(name) == Some(degree))
}

/// Whether this names the generator of some field.
pub(crate) fn may_be_generator(name: &str) -> bool {
    name == GENERATOR || sage_degree(name).is_some()
}

fn sage_degree(name: &str) -> Option<usize> {
    name.strip_prefix('z').filter(|digits| !digits.starts_with('0'))?.parse().ok()
}

/// A remark on a variable such as `xy`, which may have been meant as a product.
pub fn doubt_about_variable(name: &str) -> Option<String> {
    let is_doubtful = match name.as_bytes() {
        b"xi" | b"mu" | b"nu" | b"pi" => false,
        [first, second] => first != second && first.is_ascii_lowercase() && second.is_ascii_lowercase(),
        letters => letters == b"xyz",
    };
    is_doubtful.then(|| format!("`{name}` is read as one variable, not as a product of several"))
}

/// Gives expressions their values over a field. All that one reader reads shares its variables and limits.
pub struct PolynomialReader<'a, F: Field>(Evaluator<'a, F>);

impl<'a, F: Field> PolynomialReader<'a, F> {
    /// A reader for one variable: the first name that it meets, other than an extension's generator.
    pub fn new(source: &'a Source<'a>, field: &'a F) -> Self {
        Self(Evaluator::new(source, field))
    }

    /// A reader for just these variables, two at most.
    #[must_use]
    pub fn with_variables(mut self, names: &[&str]) -> Self {
        assert!(names.len() <= 2, "there are two variables at most");
        self.0.fix_variables(names);
        self
    }

    /// The first variable, once it is known.
    pub fn variable(&self) -> Option<&str> {
        self.0.variables.first().map(String::as_str)
    }

    /// What the author of the expressions read so far should be told.
    pub fn notes(&self) -> Vec<Note> {
        self.0.sage_generator.iter().cloned().map(Note::SageGenerator).collect()
    }

    /// A polynomial in the first variable. An equation stands for the difference of its sides.
    pub fn polynomial(&mut self, expression: &Expression) -> Result<Poly<F>, ReadError> {
        let terms = self.0.whole_polynomial(expression)?;
        self.univariate(terms, expression)
    }

    /// A rational function in the first variable.
    pub fn fraction(&mut self, expression: &Expression) -> Result<Fraction<F>, ReadError> {
        let (value, field) = (self.0.whole(expression)?, self.0.field);
        let numerator = self.univariate(value.above, expression)?;
        let Some(below) = value.below else { return Ok(Fraction::from_poly(numerator, field)) };
        let denominator = self.univariate(below, expression)?;
        Fraction::new(&numerator, &denominator, field)
            .ok_or_else(|| self.0.source.error(expression, "division by zero"))
    }

    /// A polynomial in two variables, as its coefficients in the second, with no zero at the end.
    pub fn bivariate(&mut self, expression: &Expression) -> Result<Vec<Poly<F>>, ReadError> {
        let terms = self.0.whole_polynomial(expression)?;
        self.0.dense(terms, expression)
    }

    /// A numerator and a denominator that is not zero, as from [`bivariate`](Self::bivariate). They may
    /// have a common factor.
    pub fn bivariate_fraction(&mut self, expression: &Expression) -> Result<[Vec<Poly<F>>; 2], ReadError> {
        let value = self.0.whole(expression)?;
        let below = value.below.unwrap_or_else(|| Terms::constant(self.0.field.one()));
        Ok([self.0.dense(value.above, expression)?, self.0.dense(below, expression)?])
    }

    fn univariate(&mut self, terms: Terms<F>, expression: &Expression) -> Result<Poly<F>, ReadError> {
        if terms.degrees()[1] > 0 {
            let message = format!("expected a function of `{}` alone", self.0.variables[0]);
            return Err(self.0.source.error(expression, message));
        }
        Ok(self.0.dense(terms, expression)?.pop().unwrap_or_default())
    }
}

/// The distinct names in an expression, in order of appearance. Those of functions are left out.
pub fn names(expression: &Expression) -> Vec<&str> {
    let mut seen = HashSet::new();
    let names = nodes(expression)
        .filter_map(|node| if let Kind::Name(name) = &node.kind { Some(name) } else { None });
    names.filter(|&name| seen.insert(name)).map(String::as_str).collect()
}

/// All nodes of an expression, in the order of its text.
fn nodes(expression: &Expression) -> impl Iterator<Item = &Expression> {
    let mut pending = vec![expression];
    std::iter::from_fn(move || {
        let node = pending.pop()?;
        match &node.kind {
            Kind::Number { .. } | Kind::Name(_) => {}
            Kind::Negation(inner) | Kind::Reciprocal(inner) => pending.push(inner),
            Kind::Equation(left, right) | Kind::Power(left, right) => pending.extend([&**right, &**left]),
            // The rest are its variables and its ring.
            Kind::Call(name, parts) if is_sympy_poly(name) => pending.extend(parts.first()),
            Kind::Call(_, parts) | Kind::List(parts) | Kind::Sum(parts) | Kind::Product(parts) => {
                pending.extend(parts.iter().rev());
            }
        }
        Some(node)
    })
}

fn is_sympy_poly(name: &str) -> bool {
    ["Poly", "PurePoly"].contains(&name)
}

/// A polynomial as read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PolynomialReading<F: Field> {
    /// The polynomial, which may be zero.
    pub poly: Poly<F>,
    /// Its variable, or `x` if the text names none.
    pub variable: String,
    /// Whether the text was a list of coefficients, which is read from the constant term up.
    pub is_list: bool,
    /// What else the author of the text should be told.
    pub notes: Vec<Note>,
}

/// Reads a whole text as a polynomial in one variable: an expression, or a list of coefficients.
pub fn read_polynomial<F: Field>(source: &Source<'_>, field: &F) -> Result<PolynomialReading<F>, ReadError> {
    let (expression, mut notes) = list::parse(source, Unknowns::One { degree: field.degree() })?;
    let mut reader = PolynomialReader::new(source, field);
    let (poly, is_list) = if let Kind::List(items) = &expression.kind {
        let terms = reader.0.coefficients(items, &expression)?;
        (reader.univariate(terms, &expression)?, true)
    } else {
        // With no other name beside it, Sage's generator is the variable, or the polynomial would be constant.
        let mut others = names(&expression).into_iter().filter(|&name| name != GENERATOR);
        if let (Some(name), None) = (others.next(), others.next())
            && is_generator(name, field.degree())
        {
            reader = reader.with_variables(&[name]);
            notes.push(Note::DoubtfulVariable(name.into()));
        }
        (reader.polynomial(&expression)?, false)
    };
    notes.extend(reader.notes());
    Ok(PolynomialReading {
        poly,
        variable: reader.variable().unwrap_or(DEFAULT_VARIABLE).into(),
        is_list,
        notes,
    })
}
