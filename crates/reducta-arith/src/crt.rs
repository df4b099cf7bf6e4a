//! The Chinese remainder theorem, one pair of moduli at a time (Garner 1959).
//!
//! A pair costs one modular inverse, and each number then costs two products and two remainders. Callers
//! join their images along a tree or one by one, and can stop between two steps, which malachite's
//! `MultiCrt` cannot.

use malachite::base::num::arithmetic::traits::{AddMulAssign, BalancedMod, ModInverse};

use crate::{Integer, Natural};

/// Two coprime odd moduli m and n, prepared for joining residues.
#[derive(Debug)]
pub struct Crt {
    old: Integer,
    new: Integer,
    /// 1/m modulo n.
    inverse: Integer,
}

impl Crt {
    /// For m = `old` and n = `new` > 1. Panics unless they are coprime.
    pub fn new(old: &Natural, new: &Natural) -> Self {
        let inverse = (old % new).mod_inverse(new).expect("the moduli are coprime");
        Self { old: old.into(), new: new.into(), inverse: inverse.into() }
    }

    /// m·n.
    pub fn modulus(&self) -> Natural {
        self.old.unsigned_abs_ref() * self.new.unsigned_abs_ref()
    }

    /// Takes `x`, of size below m/2, to the number of size below m·n/2 that is congruent to it modulo m,
    /// and to `residue` modulo n.
    pub fn join(&self, x: &mut Integer, residue: Integer) {
        debug_assert!(x.unsigned_abs_ref() << 1u8 < self.old, "the residue has the least size");
        let digit = ((residue - &*x % &self.new) * &self.inverse).balanced_mod(&self.new);
        x.add_mul_assign(&self.old, digit);
    }
}

#[cfg(test)]
mod tests {
    use malachite::base::num::arithmetic::traits::{Mod, Pow};

    use super::*;

    #[test]
    fn recovers_every_number_of_the_least_size() {
        let power = |base: u8, exponent| Natural::from(base).pow(exponent);
        for (m, n) in [(power(3, 0), power(7, 1)), (power(3, 2), power(5, 1)), (power(3, 99), power(7, 60))] {
            let crt = Crt::new(&m, &n);
            assert_eq!(crt.modulus(), &m * &n);
            let half = Integer::from(crt.modulus() >> 1u8);
            for step in -22..=22 {
                let number = &half * Integer::from(step) / Integer::from(22);
                let mut x = (&number).balanced_mod(Integer::from(&m));
                crt.join(&mut x, (&number).mod_op(Integer::from(&n)));
                assert_eq!(x, number);
            }
        }
    }
}
