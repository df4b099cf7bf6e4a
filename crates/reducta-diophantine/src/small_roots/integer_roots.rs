//! The integer roots of a polynomial up to a bound, by Newton's iteration from its roots modulo a prime.
//!
//! The lift ends at the bound, where factoring would go on to the size of the coefficients, which is many
//! times greater here.

use malachite::base::num::arithmetic::traits::{Mod, ModInverse, Square, UnsignedAbs};
use malachite::base::num::basic::traits::Zero;
use malachite::base::num::factorization::traits::Primes;
use reducta_algebra::field::primitive_gcd;
use reducta_algebra::poly::integer::{derivative, div_exact};
use reducta_arith::{Control, Integer, Stop};

/// After this many primes with a multiple root, the polynomial is suspected of having one. An untuned
/// estimate.
const PATIENCE: usize = 3;

/// Integers among which are all roots of `g` ≠ 0 that are at most `bound` in absolute value.
pub fn integer_roots(mut g: Vec<Integer>, bound: &Integer, control: &Control) -> Result<Vec<Integer>, Stop> {
    g.truncate(g.iter().rposition(|c| *c != 0u8).map_or(0, |degree| degree + 1));
    for (tries, prime) in u64::primes().skip_while(|&p| p < 256).enumerate() {
        control.check()?;
        if tries == PATIENCE {
            g = div_exact(&g, &primitive_gcd(&g, &derivative(&g), control)?).expect("a gcd divides");
        }
        let slope = derivative(&g);
        let [values, slopes] = [&g, &slope].map(|polynomial| values_modulo(polynomial, prime));
        let roots = (0..values.len()).filter(|&x| values[x] == 0);
        if roots.clone().all(|x| slopes[x] != 0) {
            return Ok(roots.filter_map(|root| lift(&g, &slope, root.into(), prime.into(), bound)).collect());
        }
    }
    unreachable!("only finitely many primes divide a discriminant")
}

/// `polynomial` at `x`, from 0 to `modulus` − 1.
pub fn value_modulo(polynomial: &[Integer], x: &Integer, modulus: &Integer) -> Integer {
    polynomial.iter().rev().fold(Integer::ZERO, |sum, c| (sum * x + c).mod_op(modulus))
}

fn values_modulo(polynomial: &[Integer], prime: u64) -> Vec<u64> {
    let residue = |c: &Integer| u64::try_from(&c.mod_op(Integer::from(prime))).expect("a residue is small");
    let residues: Vec<u64> = polynomial.iter().map(residue).collect();
    (0..prime).map(|x| residues.iter().rev().fold(0, |sum, c| (sum * x + c) % prime)).collect()
}

/// The integer up to `bound` that the simple `root` modulo a prime leads to, if there is one.
fn lift(
    g: &[Integer],
    slope: &[Integer],
    mut root: Integer,
    mut modulus: Integer,
    bound: &Integer,
) -> Option<Integer> {
    // The spare bits make it rare for anything but a true root to be within the bound.
    while modulus <= bound << 32u8 {
        let inverse =
            value_modulo(slope, &root, &modulus).unsigned_abs().mod_inverse(modulus.unsigned_abs_ref());
        let inverse = Integer::from(inverse.expect("the root is simple"));
        modulus = modulus.square();
        root = (&root - value_modulo(g, &root, &modulus) * inverse).mod_op(&modulus);
    }
    [&root - modulus, root].into_iter().find(|root| root.unsigned_abs_ref() <= bound)
}
