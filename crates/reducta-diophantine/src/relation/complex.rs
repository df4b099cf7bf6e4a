//! Relations between complex numbers, which are relations between their real and their imaginary parts at once.

use malachite::base::num::logic::traits::SignificantBits;
use reducta_arith::ball::{Ball, Complex, ComplexBall, Decimal, Decimals};
use reducta_arith::{Control, Integer, Natural, Rational};
use reducta_factor::integer::factor;

use super::ladder::{Outcome, check_precision};
use super::minpoly::{Candidate, Found, lower_the_degree};
use super::{
    Confirmer, Ladder, PolynomialSearch, Relation, RelationOptions, Sketch, chance, with_positive_lead,
};

/// A number that shows neither a size nor an uncertainty at this many bits is taken to have none.
const ZERO_BITS: i64 = 4096;
/// A radius counts as an uncertainty if it is this many bits above the rounding.
const ROUNDING_BITS: i64 = 16;

fn log2_size(z: &ComplexBall) -> Option<i64> {
    [&z.re, &z.im].into_iter().filter(|part| !part.contains_zero()).map(Ball::log2_magnitude).max()
}

pub(super) fn sketch(number: &Complex, control: &Control) -> Outcome<Sketch> {
    let fraction_bits = number.as_fractions().iter().flatten().map(SignificantBits::significant_bits).sum();
    let (mut bits, last_bits) = (64, if number.is_exact() { ZERO_BITS } else { 64 * ZERO_BITS });
    loop {
        let z = number.enclose(bits, Decimals::Uncertain, control)?;
        let is_uncertain = z.log2_radius() > ROUNDING_BITS - bits;
        if is_uncertain || number.is_exact() && log2_size(&z).is_some() || bits >= last_bits {
            return Ok(Sketch {
                size: log2_size(&z),
                uncertainty: is_uncertain.then(|| z.log2_radius()),
                fraction_bits,
            });
        }
        bits *= 4;
    }
}

/// All the real parts, and then all the imaginary ones.
fn parts(numbers: Vec<ComplexBall>) -> Vec<Ball> {
    let (re, im): (Vec<_>, Vec<_>) = numbers.into_iter().map(|z| (z.re, z.im)).unzip();
    [re, im].concat()
}

fn terms(row: &[Integer], numbers: &[ComplexBall]) -> Vec<ComplexBall> {
    row.iter().zip(numbers).map(|(r, z)| z.map(|part| &Ball::from(r) * part)).collect()
}

fn sum(terms: &[ComplexBall]) -> ComplexBall {
    terms.iter().fold(Ball::integer(0).into(), |sum, term| &sum + term)
}

/// At least |z|.
fn size_above(z: &ComplexBall) -> Rational {
    z.re.greatest_magnitude() + z.im.greatest_magnitude()
}

/// The bits that cancel in a sum along its largest term, and across it. Terms on one line cancel only once.
fn cancelled_bits(terms: &[ComplexBall]) -> [f64; 2] {
    let noise = sum(terms).log2_radius() as f64;
    let size = |z: &ComplexBall| z.re.log2().max(z.im.log2());
    let Some(largest) = terms.iter().max_by(|a, b| size(a).total_cmp(&size(b))) else { return [0.0; 2] };
    let across =
        |z: &ComplexBall| (&(&z.re * &largest.im) - &(&z.im * &largest.re)).log2() - size(largest) - 1.0;
    [size(largest) - noise, terms.iter().map(|z| across(z) - noise).fold(0.0, f64::max)]
}

pub(super) struct Judge<'a> {
    numbers: &'a [Complex],
    sketches: Vec<Sketch>,
    /// The numbers, and the bits to which they were asked for.
    balls: (Vec<ComplexBall>, i64),
    control: &'a Control,
}

impl<'a> Judge<'a> {
    pub fn new(numbers: &'a [Complex], control: &'a Control) -> Outcome<Self> {
        let sketches = numbers.iter().map(|z| sketch(z, control)).collect::<Outcome<_>>()?;
        Ok(Self { numbers, sketches, balls: (Vec::new(), 0), control })
    }

    fn rectangles(&self, bits: i64) -> Outcome<Vec<ComplexBall>> {
        self.numbers.iter().map(|z| Ok(z.enclose(bits, Decimals::Uncertain, self.control)?)).collect()
    }
}

impl Confirmer for Judge<'_> {
    fn sketches(&self) -> &[Sketch] {
        &self.sketches
    }

    fn enclose(&self, bits: i64) -> Outcome<Vec<Ball>> {
        self.rectangles(bits).map(parts)
    }

    fn confirm(&mut self, row: &[Integer], bits: i64) -> Outcome<Option<Relation>> {
        let involved = || (0..row.len()).filter(|&i| row[i] != 0u8);
        let coefficients = with_positive_lead(row);
        let exact_sum = involved().try_fold([0, 0].map(Rational::from), |[a, b], i| {
            let [c, d] = self.numbers[i].as_fractions()?.map(|part| part * Rational::from(&row[i]));
            Some([a + c, b + d])
        });
        if let Some([re, im]) = exact_sum {
            return Ok((re == 0u8 && im == 0u8).then(|| Relation {
                coefficients,
                residual: Decimal::above(&re),
                proved: true,
            }));
        }
        if self.balls.0.is_empty() || self.balls.1 != bits {
            self.balls = (self.rectangles(bits)?, bits);
        }
        let terms = terms(row, &self.balls.0);
        let (total, is_sharp) =
            (sum(&terms), involved().all(|i| self.balls.0[i].log2_radius() <= ROUNDING_BITS - bits));
        let holds = total.re.contains_zero()
            && total.im.contains_zero()
            && (is_sharp || chance::is_significant(row, cancelled_bits(&terms).iter().sum()));
        Ok(holds.then(|| Relation {
            coefficients,
            residual: Decimal::above(&size_above(&total)),
            proved: false,
        }))
    }
}

/// Whether a search takes `number` to have no uncertainty.
pub(super) fn counts_as_exact(number: &Complex, control: &Control) -> bool {
    sketch(number, control).is_ok_and(|sketch| sketch.uncertainty.is_none())
}

/// 1, z, …, z^`degree`. A product of rectangles would gain half a bit of radius with each factor, so the powers of the
/// midpoint m are widened by k·r·(|m| + r)^(k − 1) for the radius r of a disc around z.
fn powers(z: &ComplexBall, degree: usize) -> Vec<ComplexBall> {
    let precision = z.re.precision() + degree as u64;
    let middle = z.map(|part| part.midpoint().with_precision(precision));
    let modulus = |z: &ComplexBall| {
        let [_, most] = z.map(|part| part.clone().with_precision(64)).squared_modulus().ends();
        most.with_precision(64).sqrt().expect("a point that is not negative has a root")
    };
    let radius = modulus(&z.map(Ball::radius));
    let (reach, mut change) = (&modulus(&middle) + &radius, radius);
    let mut power = ComplexBall::from(Ball::integer(1));
    let mut powers = vec![power.clone()];
    for k in 1..=degree {
        power = &power * &middle;
        powers.push(power.map(|part| part.widened(&(&change * &Ball::integer(k)))));
        change = &change * &reach;
    }
    powers
}

pub(super) fn minimal_polynomial(
    number: &Complex,
    degree: usize,
    options: &RelationOptions,
    control: &Control,
) -> Outcome<PolynomialSearch> {
    let search = Search { number, sketch: sketch(number, control)?, options, control };
    let is_uncertain = search.sketch.uncertainty.is_some();
    let mut found =
        lower_the_degree(degree, is_uncertain, options, &|degree, best| search.up_to(degree, best))?;
    if let Some((polynomial, [re, im])) = found.polynomial.as_ref().zip(number.as_fractions()) {
        let step =
            |[a, b]: [Rational; 2], c: &Integer| [&a * &re - &b * &im + Rational::from(c), a * &im + b * &re];
        let [a, b] = polynomial.iter().rev().fold([0, 0].map(Rational::from), step);
        found.proved = a == 0u8 && b == 0u8;
        found.residual = if found.proved { Some(Decimal::above(&a)) } else { found.residual };
    }
    Ok(found)
}

struct Search<'a> {
    number: &'a Complex,
    sketch: Sketch,
    options: &'a RelationOptions,
    control: &'a Control,
}

impl Search<'_> {
    fn up_to(&self, degree: usize, candidate: &mut Candidate) -> Outcome<(Found, Natural)> {
        let growth = (self.sketch.size.unwrap_or(0).max(0) + 1) * degree as i64 + 32;
        check_precision(growth as u64)?;
        let powers = |bits: i64| -> Outcome<_> {
            Ok(powers(&self.number.enclose(bits + growth, Decimals::Uncertain, self.control)?, degree))
        };
        let sketch_of = |(k, power): (usize, &ComplexBall)| Sketch {
            size: log2_size(power),
            uncertainty: self.sketch.uncertainty.filter(|_| k > 0).map(|_| power.log2_radius()),
            fraction_bits: if k <= 2 { 2 * self.sketch.fraction_bits } else { 0 },
        };
        let sketch_bits = -self.sketch.uncertainty.or(self.sketch.size).unwrap_or(0);
        let sketches: Vec<_> = powers(sketch_bits)?.iter().enumerate().map(sketch_of).collect();
        let mut tried_at = None;
        let ladder = Ladder::new(&sketches, 2, self.options, self.control)?;
        ladder.climb(&|bits| powers(bits).map(parts), &mut |row, bits| {
            // If the shortest row that vanishes is noise, so are the others of its rung.
            if tried_at.replace(bits) == Some(bits) {
                return Ok(None);
            }
            self.confirm(row, &powers(bits.max(sketch_bits))?, candidate)
        })
    }

    /// The factor of `row` that has a root at the number whose `powers` are given, if it is significant.
    fn confirm(&self, row: &[Integer], powers: &[ComplexBall], candidate: &mut Candidate) -> Outcome<Found> {
        let vanishes = |z: &ComplexBall| z.re.contains_zero() && z.im.contains_zero();
        if !vanishes(&sum(&terms(row, powers))) {
            return Ok(None);
        }
        for (factor, _) in factor(row, self.control)?.factors {
            let terms = terms(&factor, powers);
            let value = sum(&terms);
            if !vanishes(&value) || !self.options.allows(&factor) {
                continue;
            }
            let residual = Decimal::above(&size_above(&value));
            if self.sketch.uncertainty.is_none() {
                return Ok(Some((factor, residual)));
            } else if !has_root_near(&factor, powers) {
                continue;
            }
            // On the unit circle, a palindrome is a polynomial of half its degree in the real number z + 1/z.
            let [along, across] = cancelled_bits(&terms);
            let is_palindrome = factor.len() > 3 && factor.iter().eq(factor.iter().rev());
            let (free, bits) = if is_palindrome {
                (&factor[..=factor.len() / 2], along)
            } else {
                (&factor[..], along + across)
            };
            if chance::is_significant(free, bits) {
                return Ok(Some((factor, residual)));
            }
            candidate.consider(chance::log2_odds(free, bits), factor);
        }
        Ok(None)
    }
}

/// Whether a step of Newton's method from the midpoint of z stays within twice its radius.
fn has_root_near(polynomial: &[Integer], powers: &[ComplexBall]) -> bool {
    let derivative: Vec<Integer> =
        polynomial.iter().zip(0u64..).skip(1).map(|(c, k)| c * Integer::from(k)).collect();
    let middle = powers[1].map(|part| part.midpoint().with_precision(2 * part.precision()));
    let log2_value = |f: &[Integer]| {
        let step = |sum: ComplexBall, c: &Integer| &(&sum * &middle) + &Ball::from(c).into();
        f.iter().rev().fold(Ball::integer(0).into(), step).squared_modulus().log2() / 2.0
    };
    log2_value(polynomial) <= log2_value(&derivative) + powers[1].re.radius().log2() + 1.0
}
