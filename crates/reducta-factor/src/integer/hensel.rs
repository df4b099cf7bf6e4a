//! Multifactor quadratic Hensel lifting.
//!
//! Let the monic gᵢ divide f modulo m, each coprime to its cofactor hᵢ = f/gᵢ. Then gᵢ + (f/hᵢ mod gᵢ)
//! divides f modulo m². That is Newton's step, and it needs no other factor, so only those that are
//! wanted are lifted. The remainders of f and of the hᵢ come down a balanced product tree as
//! fractions, one product a node (Bernstein's scaled remainder tree, 2004). The inverses of the hᵢ
//! are lifted along. With r factors, a lift costs O(log r) products of the size of its result.

use malachite::base::num::arithmetic::traits::{DivExact, Pow};
use malachite::base::num::logic::traits::SignificantBits;
use reducta_arith::parallel::join;
use reducta_arith::{Control, Integer, Natural, Stop};

use super::prime::Prime;
use super::residues::{Divisor, Residue, Ring};
use super::{FactorError, Job, Step};

/// The most bits, in all, of the result of [`hensel_lift`].
const MAX_LIFT_BITS: u64 = 1 << 28;

/// Lifts a factorisation of `f` modulo `prime` to one modulo `prime`^`exponent`.
///
/// The result is monic, in the order given and in residues of the least size. Its product times the
/// leading coefficient of `f` is `f`.
pub fn hensel_lift(
    f: &[Integer],
    factors: &[Vec<Integer>],
    prime: &Natural,
    exponent: u64,
    control: &Control,
) -> Result<Vec<Vec<Integer>>, FactorError> {
    let f = &f[..=f.iter().rposition(|c| *c != 0).ok_or(FactorError::Zero)?];
    let field = Prime::tested(prime, control)?;
    let most = (MAX_LIFT_BITS / (f.len() as u64 * prime.significant_bits())).max(1);
    if !(1..=most).contains(&exponent) {
        return Err(FactorError::OutOfRange { what: "the exponent of this lift", least: 1, most });
    }
    if !field.keeps_degree(f) {
        return Err(FactorError::DividesLeading(prime.clone()));
    }
    let factors: Vec<Residue> = factors.iter().map(|factor| field.monic(factor)).collect();
    if factors.iter().any(|factor| factor.len() < 2)
        || field.ring(1, control).product(&factors.iter().collect::<Vec<_>>())? != field.monic(f)
    {
        return Err(FactorError::WrongFactors(prime.clone()));
    }
    let mut lifter = Lifter::new(f, &field, 1, factors);
    // A step that gains nothing still finds the inverses, which exist only for coprime factors.
    lifter.step(1, control)?;
    if lifter.locals.iter().any(|local| local.inverse.is_none()) {
        return Err(FactorError::NotCoprime(prime.clone()));
    }
    lifter.lift(exponent, &mut Job::plain(control))?;
    Ok(lifter.centred(control))
}

/// Monic factors of f modulo a power of a prime, each coprime to its cofactor. They need not be all.
pub(super) struct Lifter<'a> {
    f: &'a [Integer],
    prime: &'a Prime,
    exponent: u64,
    locals: Vec<Local>,
}

struct Local {
    factor: Residue,
    /// The inverse of the cofactor modulo the factor, and the exponent to which it is right.
    inverse: Option<(Residue, u64)>,
}

/// A node of the product tree, modulo the lower power of a step.
struct Node {
    product: Residue,
    /// The children, and the number of factors under the first.
    children: Option<(Box<[Node; 2]>, usize)>,
}

/// One step, from p^k to p^(k + gain).
struct Round<'a> {
    prime: &'a Prime,
    /// p^k.
    old: Natural,
    upper: Ring<'a>,
    /// The corrections are found modulo p^`lower_exponent`, which is from p^gain to p^k.
    lower: Ring<'a>,
    lower_exponent: u64,
}

impl<'a> Lifter<'a> {
    pub fn new(f: &'a [Integer], prime: &'a Prime, exponent: u64, factors: Vec<Residue>) -> Self {
        let locals = factors.into_iter().map(|factor| Local { factor, inverse: None }).collect();
        Self { f, prime, exponent, locals }
    }

    pub fn exponent(&self) -> u64 {
        self.exponent
    }

    pub fn ring<'c>(&self, control: &'c Control) -> Ring<'c> {
        self.prime.ring(self.exponent, control)
    }

    pub fn factors(&self) -> Vec<&Residue> {
        self.locals.iter().map(|local| &local.factor).collect()
    }

    /// Goes on with only the factors whose turn of `keep` gives true.
    pub fn retain(&mut self, mut keep: impl FnMut() -> bool) {
        self.locals.retain(|_| keep());
    }

    fn centred(&self, control: &Control) -> Vec<Vec<Integer>> {
        let ring = self.ring(control);
        self.locals.iter().map(|local| ring.centred_multiple(&local.factor, &1.into())).collect()
    }

    /// Raises the exponent to `exponent`, if it is lower.
    pub fn lift(&mut self, exponent: u64, job: &mut Job) -> Result<(), Stop> {
        if exponent > self.exponent {
            self.lift(exponent.div_ceil(2), job)?;
            let control = job.control;
            control.report("lifting", 0.0);
            self.step(exponent, control)?;
            job.trace(|| Step::Lift { prime: self.prime.value(), exponent, factors: self.centred(control) });
        }
        Ok(())
    }

    fn step(&mut self, exponent: u64, control: &Control) -> Result<(), Stop> {
        if !self.locals.is_empty() {
            // One more than the gain lets the next inverses be had in one step, however halves round.
            let lower_exponent = self.exponent.min(exponent - self.exponent + 1);
            let round = Round {
                prime: self.prime,
                old: self.prime.value().pow(self.exponent),
                upper: self.prime.ring(exponent, control),
                lower: self.prime.ring(lower_exponent, control),
                lower_exponent,
            };
            round.run(self.f, &mut self.locals)?;
        }
        self.exponent = exponent;
        Ok(())
    }
}

/// Both results, found in parallel if the `work`, in rough nanoseconds, is large.
fn both<A: Send, B: Send>(
    work: usize,
    first: impl FnOnce() -> Result<A, Stop> + Send,
    second: impl FnOnce() -> Result<B, Stop> + Send,
) -> Result<(A, B), Stop> {
    let (a, b) = join(work, first, second);
    Ok((a?, b?))
}

impl Round<'_> {
    fn run(&self, f: &[Integer], locals: &mut [Local]) -> Result<(), Stop> {
        let (upper, lower) = (&self.upper, &self.lower);
        let (root, product, cofactors) = self.ascend(locals)?;
        let degree = product.degree();
        let ((quotient, error), inverse) = both(
            upper.cost(degree),
            || Divisor::new(upper, &product, f.len() - degree)?.div_rem(upper.image(f)),
            || lower.inverse_series(&root.product.reverse(degree + 1), degree),
        )?;
        let fraction = |a: &Residue| lower.mul_part(&a.reverse(degree), &inverse, 0..degree);
        let fractions = both(
            lower.cost(degree),
            || fraction(&lower.collect(error.coefficients().map(|c| c.div_exact(&self.old)))),
            || {
                // Modulo each factor, Σ f/gᵢ is that factor's cofactor.
                let sum = lower.mul(&cofactors, &lower.reduce(&quotient))?;
                fraction(&Divisor::new(lower, &root.product, f.len() - degree)?.div_rem(sum)?.1)
            },
        )?;
        self.descend(&root, locals, fractions.into())
    }

    /// The tree, the product G modulo the upper power, and Σ G/gᵢ modulo the lower.
    fn ascend(&self, locals: &[Local]) -> Result<(Node, Residue, Residue), Stop> {
        let lower = &self.lower;
        if let [Local { factor, .. }] = locals {
            let leaf = Node { product: lower.reduce(factor), children: None };
            return Ok((leaf, self.upper.reduce(factor), lower.one()));
        }
        let (total, mut before) = (locals.iter().map(|local| local.factor.len()).sum::<usize>(), 0);
        let is_in_first_half = |local: &&Local| {
            before += local.factor.len();
            2 * before - local.factor.len() < total
        };
        let middle = locals.iter().take_while(is_in_first_half).count().clamp(1, locals.len() - 1);
        let (left, right) = both(
            4 * self.upper.cost(total),
            || self.ascend(&locals[..middle]),
            || self.ascend(&locals[middle..]),
        )?;
        let (product, cofactors) = both(
            self.upper.cost(total),
            || self.upper.mul(&left.1, &right.1),
            || Ok(lower.add(lower.mul(&left.2, &right.0.product)?, &lower.mul(&right.2, &left.0.product)?)),
        )?;
        let children = Some((Box::new([left.0, right.0]), middle));
        Ok((Node { product: lower.reduce(&product), children }, product, cofactors))
    }

    /// `fractions` are the error and the sum of the cofactors over the node's product, as series in 1/x
    /// to as many terms as its degree.
    fn descend(&self, node: &Node, locals: &mut [Local], fractions: [Residue; 2]) -> Result<(), Stop> {
        let Some((children, middle)) = &node.children else {
            return self.correct(&node.product, &mut locals[0], &fractions);
        };
        let degree = node.product.degree();
        let visit = |child: &Node, sibling: &Node, locals: &mut [Local]| {
            let count = sibling.product.len();
            let sibling = sibling.product.reverse(count);
            let part = |fraction| self.lower.mul_part(fraction, &sibling, count - 1..degree);
            self.descend(child, locals, [part(&fractions[0])?, part(&fractions[1])?])
        };
        let ((first, second), [left, right]) = (locals.split_at_mut(*middle), &**children);
        both(16 * self.lower.cost(degree), || visit(left, right, first), || visit(right, left, second))
            .map(drop)
    }

    fn correct(&self, factor: &Residue, local: &mut Local, fractions: &[Residue; 2]) -> Result<(), Stop> {
        let (lower, degree) = (&self.lower, factor.degree());
        let reversed = factor.reverse(degree + 1);
        let numerator = |fraction| Ok(lower.mul_part(fraction, &reversed, 0..degree)?.reverse(degree));
        let ((error, cofactor), divisor) = both(
            2 * lower.cost(degree),
            || Ok((numerator(&fractions[0])?, numerator(&fractions[1])?)),
            || Divisor::new(lower, factor, degree - 1),
        )?;
        let known = local.inverse.take().or_else(|| Some((self.prime.inverse(&cofactor, factor)?, 1)));
        let Some(known) = known else { return Ok(()) };
        let inverse = self.refine(known, self.lower_exponent, lower, &divisor, factor, &cofactor)?;
        let correction = divisor.mul(&error, &inverse)?;
        let corrected = |(i, c): (usize, Natural)| c + correction.coefficient(i) * &self.old;
        local.factor = self.upper.collect(local.factor.coefficients().enumerate().map(corrected));
        local.inverse = Some((inverse, self.lower_exponent));
        Ok(())
    }

    /// Newton's iteration, up to the inverse of `cofactor` in `ring`, which is modulo p^exponent.
    fn refine(
        &self,
        (inverse, known): (Residue, u64),
        exponent: u64,
        ring: &Ring,
        divisor: &Divisor,
        factor: &Residue,
        cofactor: &Residue,
    ) -> Result<Residue, Stop> {
        if known >= exponent {
            return Ok(ring.reduce(&inverse));
        }
        let half = exponent.div_ceil(2);
        let inverse = if known >= half {
            inverse
        } else {
            let ring = self.prime.ring(half, ring.control);
            let (factor, cofactor) = (ring.reduce(factor), ring.reduce(cofactor));
            let divisor = Divisor::new(&ring, &factor, factor.degree() - 1)?;
            self.refine((inverse, known), half, &ring, &divisor, &factor, &cofactor)?
        };
        let inverse = ring.reduce(&inverse);
        let error = ring.sub(divisor.mul(&inverse, cofactor)?, &ring.one());
        Ok(ring.sub(inverse.clone(), &divisor.mul(&inverse, &error)?))
    }
}
