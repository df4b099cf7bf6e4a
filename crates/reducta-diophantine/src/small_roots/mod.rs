//! All small roots of a polynomial modulo N, or modulo an unknown divisor b ≥ N^β of it.
//!
//! Every combination g of the x^j·N^(m−i)·f^i and the x^j·f^m vanishes modulo b^m at such a root. If the
//! coefficients of g(xX) sum in absolute value to less than b^m, it vanishes over the integers at those up
//! to X (Coppersmith 1997; Howgrave-Graham 1997). That inequality is checked exactly, so no root is missed.
//! A wide range is cut into pieces, and each starts from the reduced basis of its neighbour (Bi, Coron,
//! Faugère, Nguyen, Renault and Zeitoun 2014).

mod integer_roots;
mod plan;

use malachite::base::num::arithmetic::traits::{
    Ceiling, DivExact, DivRound, Gcd, Mod, ModInverse, Pow, UnsignedAbs,
};
use malachite::base::num::basic::traits::{One, Two, Zero};
use malachite::base::num::logic::traits::SignificantBits;
use malachite::base::rounding_modes::RoundingMode;
use reducta_algebra::poly::integer::mul;
use reducta_arith::ball::Ball;
use reducta_arith::denominators::clear_denominators;
use reducta_arith::{Control, Integer, Matrix, Natural, Rational, Stop};

use integer_roots::{integer_roots, value_modulo};
use plan::{Plan, Shape};

use crate::DiophantineError;
use crate::error::require_at_most;
use crate::reduce::reduce;

const MAX_MODULUS_BITS: u64 = 1 << 17;
/// This far below the limit of the method, one bit less of the divisor adds little work.
const ROOM_FOR_MISSES_BITS: f64 = 8.0;
/// Every integer is tried up to the first bound, and up to the second if no lattice serves.
const TRIAL_BOUNDS: [u32; 2] = [64, 100_000];

/// The result of [`small_roots`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SmallRoots {
    /// The roots, in rising order. It is proved that there is no other within the bound.
    pub roots: Vec<Root>,
    /// Of the integers met whose divisor is above 1 but below N^β, the one with the greatest.
    pub near_miss: Option<Root>,
}

/// An integer at which the polynomial shares a divisor with the modulus.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Root {
    /// The integer x.
    pub value: Integer,
    /// gcd(f(x), N).
    pub divisor: Natural,
}

impl Root {
    /// About the greatest β that admits this root: log(divisor)/log N, cut to four decimals.
    pub fn beta(&self, modulus: &Natural) -> f64 {
        (self.divisor.approx_ln() / modulus.approx_ln() * 1e4).floor() / 1e4
    }
}

/// Finds all integers |x| ≤ `bound` with gcd(f(x), N) ≥ N^β, for N = `modulus` ≥ 2 and 0 < β ≤ 1.
///
/// The `coefficients` of f come lowest first, and their denominators must be coprime to N. The bound must
/// be somewhat below N^(β²/deg f).
pub fn small_roots(
    coefficients: &[Rational],
    modulus: &Natural,
    bound: &Natural,
    beta: &Rational,
    control: &Control,
) -> Result<SmallRoots, DiophantineError> {
    if *modulus < 2u8 {
        return Err(DiophantineError::ModulusTooSmall);
    } else if *beta <= 0u8 || *beta > 1u8 {
        return Err(DiophantineError::BetaOutOfRange);
    }
    require_at_most("the length of the modulus in bits", modulus.significant_bits(), MAX_MODULUS_BITS)?;
    let (coefficients, denominator) = clear_denominators(coefficients);
    if denominator.gcd(modulus) != 1u8 {
        return Err(DiophantineError::DenominatorNotInvertible);
    }
    let modulus_signed = Integer::from(modulus);
    let mut f: Vec<Integer> = coefficients.iter().map(|c| c.mod_op(&modulus_signed)).collect();
    f.truncate(f.iter().rposition(|c| *c != 0u8).map_or(0, |degree| degree + 1));
    if f.len() < 2 {
        return Err(DiophantineError::ConstantPolynomial);
    }
    let least_divisor = least_divisor(modulus, beta);
    // The smaller factor of an RSA modulus just misses β = 1/2. Where it costs little, such misses are met.
    let half = (&least_divisor + Natural::TWO) >> 1u8;
    let room = Shape::new(f.len() - 1, modulus, &half).limit_bits() - bound.significant_bits() as f64;
    let sought = if *beta < 1u8 && room > ROOM_FOR_MISSES_BITS { &half } else { &least_divisor };
    let problem = Problem { f: &f, modulus, bound, least_divisor: sought, control };
    let mut candidates = match (*bound > TRIAL_BOUNDS[0]).then(|| problem.candidates()) {
        Some(Ok(candidates)) => candidates,
        Some(Err(error)) if *bound > TRIAL_BOUNDS[1] || matches!(error, DiophantineError::Stopped(_)) => {
            return Err(error);
        }
        _ => {
            let bound = i64::try_from(bound).expect("the bound is small");
            (-bound..=bound).map(Integer::from).collect()
        }
    };
    candidates.sort_unstable();
    candidates.dedup();
    let mut found = SmallRoots { roots: Vec::new(), near_miss: None };
    for value in candidates.into_iter().filter(|x| x.unsigned_abs_ref() <= bound) {
        control.check()?;
        let divisor = value_modulo(&f, &value, &modulus_signed).unsigned_abs().gcd(modulus);
        if divisor >= least_divisor {
            found.roots.push(Root { value, divisor });
        } else if divisor > *found.near_miss.as_ref().map_or(&Natural::ONE, |miss| &miss.divisor) {
            found.near_miss = Some(Root { value, divisor });
        }
    }
    Ok(found)
}

/// ⌈N^β⌉, or the integer below it if N^β is within 2^−64 of that.
fn least_divisor(modulus: &Natural, beta: &Rational) -> Natural {
    if *beta == 1u8 {
        return modulus.clone();
    }
    let precision = modulus.significant_bits() + 128;
    let log = Ball::integer(modulus).with_precision(precision).ln().expect("the modulus is positive");
    let [low, _] = (&log * &Ball::rational(beta, precision)).exp().expect("the modulus is limited").ends();
    low.greatest_magnitude().ceiling().unsigned_abs().max(Natural::TWO)
}

struct Problem<'a> {
    f: &'a [Integer],
    modulus: &'a Natural,
    bound: &'a Natural,
    least_divisor: &'a Natural,
    control: &'a Control,
}

impl Problem<'_> {
    /// Integers among which are all the roots.
    fn candidates(&self) -> Result<Vec<Integer>, DiophantineError> {
        let leading = self.f[self.f.len() - 1].unsigned_abs_ref();
        let Some(inverse) = leading.mod_inverse(self.modulus) else {
            return Err(DiophantineError::LeadingCoefficient(leading.gcd(self.modulus)));
        };
        let monic: Vec<Integer> =
            self.f.iter().map(|c| (c.unsigned_abs_ref() * &inverse % self.modulus).into()).collect();
        let shape = Shape::new(monic.len() - 1, self.modulus, self.least_divisor);
        // The plan rests on how LLL does in practice, so it may have to be made again with more margin.
        let mut margin = 0.0;
        loop {
            let plan = shape.plan(self.bound, margin)?;
            if let Some(candidates) = self.follow(&plan, &monic)? {
                return Ok(candidates);
            }
            margin = 2.0 * margin + 1.0;
        }
    }

    /// The candidates, unless some piece yields no vector that is short enough.
    fn follow(&self, plan: &Plan, monic: &[Integer]) -> Result<Option<Vec<Integer>>, Stop> {
        let reach = self.bound.div_round(Natural::from(2 * plan.side_pieces + 1), RoundingMode::Ceiling).0;
        let reach = Integer::from(reach);
        let scales: Vec<Integer> = (0..plan.rank).map(|j| (&reach).pow(j as u64)).collect();
        let threshold = self.least_divisor.pow(plan.power as u64);
        let roots_in = |basis: &Matrix<Integer>, piece: i64| {
            let is_short =
                |row: &&[Integer]| row.iter().map(Integer::unsigned_abs_ref).sum::<Natural>() < threshold;
            let Some(row) = basis.rows().find(is_short) else { return Ok(None) };
            let g: Vec<Integer> = row.iter().zip(&scales).map(|(c, scale)| c.div_exact(scale)).collect();
            let centre = &reach * Integer::from(2 * piece);
            let roots = integer_roots(g, &reach, self.control)?;
            Ok(Some(roots.into_iter().map(|root| root + &centre).collect::<Vec<_>>()))
        };
        let middle = reduce(self.lattice(plan, monic, &scales)?, self.control)?;
        let Some(roots) = roots_in(&middle, 0)? else { return Ok(None) };
        let walk = |direction: i64| -> Result<Option<Vec<Integer>>, Stop> {
            let (mut basis, mut roots) = (middle.clone(), Vec::new());
            for piece in 1..=plan.side_pieces as i64 {
                basis = reduce(basis.rows().map(|row| shifted(row, direction)).collect(), self.control)?;
                let Some(more) = roots_in(&basis, direction * piece)? else { return Ok(None) };
                roots.extend(more);
                self.control.report("searching", piece as f64 / plan.side_pieces as f64);
            }
            Ok(Some(roots))
        };
        if plan.side_pieces == 0 {
            return Ok(Some(roots));
        }
        let (left, right) = rayon::join(|| walk(-1), || walk(1));
        Ok(left?.zip(right?).map(|(left, right)| [left, roots, right].concat()))
    }

    /// Howgrave-Graham's triangular basis.
    fn lattice(&self, plan: &Plan, monic: &[Integer], scales: &[Integer]) -> Result<Vec<Vec<Integer>>, Stop> {
        let degree = monic.len() - 1;
        let (mut rows, mut power) = (Vec::new(), vec![Integer::ONE]);
        for i in 0..=plan.power {
            let multiplier = Integer::from(self.modulus.pow((plan.power - i) as u64));
            let multiple: Vec<Integer> = power.iter().map(|c| c * &multiplier).collect();
            for shift in 0..if i < plan.power { degree } else { plan.rank - degree * plan.power } {
                self.control.check()?;
                let entry =
                    |j: usize| j.checked_sub(shift).and_then(|k| multiple.get(k)).map(|c| c * &scales[j]);
                rows.push((0..plan.rank).map(|j| entry(j).unwrap_or(Integer::ZERO)).collect());
            }
            power = mul(&power, monic);
        }
        Ok(rows)
    }
}

/// g(y + 2) or g(y − 2), by the sign of `direction`.
fn shifted(g: &[Integer], direction: i64) -> Vec<Integer> {
    let (mut g, step) = (g.to_vec(), Integer::from(2 * direction));
    for first in (0..g.len() - 1).rev() {
        for k in first..g.len() - 1 {
            let carried = &g[k + 1] * &step;
            g[k] += carried;
        }
    }
    g
}
