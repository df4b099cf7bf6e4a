//! Approximations, relations and small roots against naive twins and known identities.

mod approximation;
mod minpoly;
mod relation;
mod small_roots;

use rand::Rng;
use rand_chacha::ChaCha8Rng;
use reducta_arith::ball::{Decimals, Real, formula_of};
use reducta_arith::{Control, Rational};

fn real(text: &str) -> Real {
    reducta_text::real::read_real(text).unwrap()
}

fn reals(texts: &[&str]) -> Vec<Real> {
    texts.iter().copied().map(real).collect()
}

fn number(text: &str) -> Rational {
    reducta_text::read_number(text).unwrap()
}

/// An expression as the decimal that a user would paste.
fn decimal(text: &str, digits: u32) -> Real {
    let ball =
        formula_of(&real(text)).enclose(4 * i64::from(digits) + 8, Decimals::AsWritten, &Control::new());
    real(&ball.unwrap().nearest_decimal(digits).to_string())
}

fn random_decimal(random: &mut ChaCha8Rng, digits: usize, exponent: i32) -> Real {
    let digits: String = (0..digits).map(|_| char::from(random.random_range(b'0'..=b'9'))).collect();
    real(&format!("{}.{digits}e{exponent}", random.random_range(1..10)))
}
