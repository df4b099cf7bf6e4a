//! Fields, and polynomials over them.
//!
//! ```
//! use reducta::Control;
//! use reducta::algebra::{Field, Polynomial};
//!
//! let control = Control::new();
//! let field = Field::parse("9", None, &control)?;
//! assert_eq!(field.modulus().unwrap().to_string(), "a^2 + 2*a + 2");
//! let roots = Polynomial::parse("x^2 + 1", &field)?.roots(&control)?;
//! assert_eq!(roots[0].0.to_string(), "a + 1");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod arithmetic;
mod field;
mod polynomial;

pub use field::{Element, Field};
pub use polynomial::Polynomial;

use reducta_text::limits::{MAX_DEGREE, MAX_POLYNOMIAL_BITS};

use crate::{Natural, ReadError, Stop};

/// Why a field cannot be built, or a polynomial does not suit an operation.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message documents its variant")]
pub enum AlgebraError {
    #[error(transparent)]
    Stopped(#[from] Stop),
    #[error("cannot read the field ({}); give Q, a prime, or a prime power such as 9 or 3^2", .0.cause)]
    UnreadableField(Box<ReadError>),
    #[error("no field has {0} elements: that is not a prime or a power of one")]
    NotPrimePower(String),
    #[error("the order of the field is above the limit of {} bits", Field::MAX_ORDER_BITS)]
    OrderTooLarge,
    #[error("the degree of the field over its prime field is above the limit of {}", Field::MAX_DEGREE)]
    DegreeTooLarge,
    #[error("cannot read the modulus: {0}")]
    UnreadableModulus(Box<ReadError>),
    #[error("only a finite field takes a modulus, the polynomial that defines it; give a prime as the field")]
    ModulusOverRationals,
    #[error(
        "the modulus has degree {found} modulo {characteristic}, but a field of {characteristic}^{expected} \
         elements needs one of degree {expected}"
    )]
    ModulusDegree { characteristic: Natural, expected: usize, found: usize },
    #[error("the modulus is reducible modulo {0}, so it defines no field")]
    ReducibleModulus(Natural),
    #[error("the denominator of the coefficient of degree {0} is zero in this field")]
    ZeroDenominator(usize),
    #[error(
        "the polynomial is above the limit of degree {MAX_DEGREE}, or of {MAX_POLYNOMIAL_BITS} bits for its degree \
         times the length of its longest coefficient"
    )]
    PolynomialTooLarge,
    #[error("the variable `{0}` is not a name, or is that of the field's generator")]
    BadVariable(String),
    #[error("this needs a finite field")]
    NotFinite,
    #[error("the polynomial is zero")]
    ZeroPolynomial,
    #[error("the polynomial has a repeated factor")]
    NotSquareFree,
    #[error("the polynomial has an irreducible factor of degree {found}, not {expected}")]
    UnequalDegrees { expected: usize, found: usize },
    #[error("the operands are over different fields")]
    DifferentFields,
    #[error("the polynomials are in different variables, `{0}` and `{1}`")]
    DifferentVariables(String, String),
    #[error("division by the zero polynomial")]
    DivisionByZero,
    #[error("there are more coordinates than the degree of the field, which is {0}")]
    TooManyCoordinates(usize),
}
