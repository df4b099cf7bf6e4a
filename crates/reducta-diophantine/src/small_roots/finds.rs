//! The roots in hand. Each is verified as soon as it is met, so that no later failure can lose it.

use std::collections::BTreeMap;
use std::sync::{Mutex, MutexGuard, PoisonError};

use malachite::base::num::arithmetic::traits::{Gcd, UnsignedAbs};
use reducta_arith::{Integer, Natural};

use super::Root;
use super::integer_roots::value_modulo;

pub struct Finds<'a> {
    f: &'a [Integer],
    modulus: &'a Integer,
    bound: &'a Natural,
    least_divisor: &'a Natural,
    kept: Mutex<Kept>,
}

#[derive(Default)]
struct Kept {
    /// The divisor of each root.
    roots: BTreeMap<Integer, Natural>,
    near_miss: Option<Root>,
}

impl<'a> Finds<'a> {
    pub fn new(
        f: &'a [Integer],
        modulus: &'a Integer,
        bound: &'a Natural,
        least_divisor: &'a Natural,
    ) -> Self {
        Self { f, modulus, bound, least_divisor, kept: Mutex::default() }
    }

    /// Keeps `value` if it is a root or the nearest miss.
    pub fn examine(&self, value: Integer) {
        if value.unsigned_abs_ref() > self.bound {
            return;
        }
        let divisor =
            value_modulo(self.f, &value, self.modulus).unsigned_abs().gcd(self.modulus.unsigned_abs_ref());
        // The least value wins a tie, so that the order of the threads does not matter.
        let is_nearer = |miss: &Root| (&divisor, &miss.value) > (&miss.divisor, &value);
        let mut kept = self.kept();
        if divisor >= *self.least_divisor {
            kept.roots.insert(value, divisor);
        } else if divisor > 1u8 && kept.near_miss.as_ref().is_none_or(is_nearer) {
            kept.near_miss = Some(Root { value, divisor });
        }
    }

    pub fn has_root(&self) -> bool {
        !self.kept().roots.is_empty()
    }

    /// The roots in rising order, and the nearest miss.
    pub fn take(&self) -> (Vec<Root>, Option<Root>) {
        let Kept { roots, near_miss } = std::mem::take(&mut *self.kept());
        (roots.into_iter().map(|(value, divisor)| Root { value, divisor }).collect(), near_miss)
    }

    fn kept(&self) -> MutexGuard<'_, Kept> {
        self.kept.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
