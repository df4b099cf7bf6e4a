//! Polynomials as text that Sage, Magma and PARI read, highest term first.

use reducta_algebra::field::Field;
use reducta_algebra::poly::{Fraction, Poly};
use reducta_arith::{Integer, Rational};

use super::GENERATOR;

/// A sum of terms as it is written.
#[derive(Default)]
struct Sum {
    text: String,
    terms: usize,
}

impl Sum {
    /// Adds a term, whose coefficient may be a sum itself.
    fn push(&mut self, coefficient: &str, powers: &[(&str, usize)]) {
        let mut powers = powers.iter().filter(|(_, exponent)| *exponent > 0).peekable();
        let (is_constant, is_sum) = (powers.peek().is_none(), coefficient.contains(' '));
        let magnitude = coefficient.strip_prefix('-').filter(|_| is_constant || !is_sum);
        self.text += match (self.terms, magnitude) {
            (0, None) => "",
            (0, Some(_)) => "-",
            (_, None) => " + ",
            (_, Some(_)) => " - ",
        };
        self.terms += 1;
        match magnitude.unwrap_or(coefficient) {
            magnitude if is_constant => self.text += magnitude,
            "1" => {}
            magnitude if is_sum => self.text.extend(["(", magnitude, ")*"]),
            magnitude => self.text.extend([magnitude, "*"]),
        }
        for (i, (variable, exponent)) in powers.enumerate() {
            self.text.extend([if i > 0 { "*" } else { "" }, variable]);
            if *exponent > 1 {
                self.text.extend(["^", itoa::Buffer::new().format(*exponent)]);
            }
        }
    }

    fn finish(self) -> String {
        if self.terms == 0 { "0".into() } else { self.text }
    }
}

fn dense_text<T: Default + PartialEq>(
    coefficients: &[T],
    variable: &str,
    text: impl Fn(&T) -> String,
) -> String {
    let (mut sum, zero) = (Sum::default(), T::default());
    for (i, c) in coefficients.iter().enumerate().rev().filter(|(_, c)| **c != zero) {
        sum.push(&text(c), &[(variable, i)]);
    }
    sum.finish()
}

/// An element: a rational, a residue in 0..p, or a polynomial in the generator.
pub fn element_text<F: Field>(element: &F::Element, field: &F) -> String {
    coordinates_text(&field.coordinates(element))
}

/// The element that has these coordinates over its prime field.
pub fn coordinates_text(coordinates: &[Rational]) -> String {
    match coordinates {
        [only] => only.to_string(),
        coordinates => dense_text(coordinates, GENERATOR, ToString::to_string),
    }
}

/// Such as `3*t^2 - t + 1` or `(a + 1)*x + a`.
pub fn polynomial_text<F: Field>(poly: &Poly<F>, field: &F, variable: &str) -> String {
    dense_text(poly.coefficients(), variable, |c| element_text(c, field))
}

/// As [`polynomial_text`], for integer coefficients, lowest first.
pub fn integer_polynomial_text(coefficients: &[Integer], variable: &str) -> String {
    dense_text(coefficients, variable, ToString::to_string)
}

/// Such as `(t + 1)/t^2`, with no denominator of 1.
pub fn fraction_text<F: Field>(fraction: &Fraction<F>, field: &F, variable: &str) -> String {
    if fraction.is_polynomial() {
        return polynomial_text(fraction.numerator(), field, variable);
    }
    let [above, below] = [fraction.numerator(), fraction.denominator()].map(|poly| {
        let text = polynomial_text(poly, field, variable);
        if text.contains([' ', '/']) { format!("({text})") } else { text }
    });
    format!("{above}/{below}")
}

/// Such as `y^2 + 2*t*y - t^3`, from the coefficients of the powers of the second variable.
pub fn bivariate_text<F: Field>(coefficients: &[Poly<F>], field: &F, [t, y]: [&str; 2]) -> String {
    let mut sum = Sum::default();
    for (j, poly) in coefficients.iter().enumerate().rev() {
        for (i, c) in poly.coefficients().iter().enumerate().rev().filter(|(_, c)| !field.is_zero(c)) {
            sum.push(&element_text(c, field), &[(t, i), (y, j)]);
        }
    }
    sum.finish()
}
