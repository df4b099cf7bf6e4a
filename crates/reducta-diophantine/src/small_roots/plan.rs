//! The cheapest lattice, and number of pieces, that reach a bound; and the best scouts for a given cost.
//!
//! All of this is estimated in doubles. It chooses the work, and proves nothing.

use std::f64::consts::LN_2;

use reducta_arith::Natural;

use super::monic::Monic;
use crate::DiophantineError;

pub const MAX_RANK: usize = 200;
/// An untuned estimate of where a larger lattice is always the better choice.
const MAX_SIDE_PIECES: u64 = 1 << 14;
/// The most work. It and the other times here are in the rough seconds of [`Shape::cost`].
const MAX_SECONDS: f64 = 3600.0;
/// A proof up to this cost is run although a root is in hand. It is set just below the estimate for
/// a 1024-bit modulus with β = 0.4 and X = 2^160, whose proof takes over a second on a slow core.
pub const QUICK_SECONDS: f64 = 0.6;
/// What LLL loses against the root of the determinant, in bits for each row. It is the usual figure for random
/// lattices, log₂ 1.02, and was not tuned here.
const LOSS_PER_ROW: f64 = 0.03;
/// The cost of the first scouts, which grows fivefold from round to round. An untuned estimate.
const FIRST_SCOUT_SECONDS: f64 = 0.002;
/// The most cost of a scout that narrows the bound, which is the less likely to succeed. An untuned estimate.
const NARROW_SCOUT_SECONDS: f64 = 0.015;
/// Beyond this rank a scout gains little in β. An untuned estimate.
const MAX_SCOUT_RANK: usize = 64;

/// The size of a lattice.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Size {
    /// The m for which the polynomials vanish modulo b^m.
    pub power: usize,
    pub rank: usize,
}

pub struct Plan {
    pub size: Size,
    /// The pieces on each side of the middle one.
    pub side_pieces: u64,
    pub seconds: f64,
}

/// One lattice that is too small for the proof.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Scout {
    pub size: Size,
    /// log₂ of the bound for which it is made, unless that is the whole bound.
    pub narrowed_bits: Option<u64>,
}

/// What a plan depends on, besides the bound.
#[derive(Clone, Copy)]
pub struct Shape {
    degree: usize,
    pub modulus_bits: f64,
    pub divisor_bits: f64,
}

impl Shape {
    pub fn new(monic: &Monic, least_divisor: &Natural) -> Self {
        Self { degree: monic.degree(), modulus_bits: log2(&monic.modulus), divisor_bits: log2(least_divisor) }
    }

    pub fn with_divisor_bits(self, divisor_bits: f64) -> Self {
        Self { divisor_bits, ..self }
    }

    /// log₂ N^(β²/deg f), the bound that no lattice passes.
    pub fn limit_bits(&self) -> f64 {
        self.divisor_bits.powi(2) / self.modulus_bits / self.degree as f64
    }

    /// A plan whose first vector should be short enough with `margin` bits to spare.
    pub fn plan(&self, bound_bits: f64, margin: f64) -> Result<Plan, DiophantineError> {
        let limit_bits = self.limit_bits();
        let (mut best, mut reach_bits) = (None::<Plan>, 0.0f64);
        for rank in self.degree + 1..=MAX_RANK {
            let size = self.widest_of_rank(rank);
            let (reach, [first, further]) = (self.reach(size, margin), self.cost(size));
            if first > MAX_SECONDS || reach < 0.0 {
                continue;
            }
            let affordable = ((MAX_SECONDS - first) / further / 2.0).floor().min(MAX_SIDE_PIECES as f64);
            reach_bits = reach_bits.max(reach + (2.0 * affordable + 1.0).log2());
            let side_pieces = (((bound_bits - reach).exp2() - 1.0) / 2.0).ceil().max(0.0);
            let seconds = first + 2.0 * side_pieces * further;
            if side_pieces <= affordable && best.as_ref().is_none_or(|best| seconds < best.seconds) {
                best = Some(Plan { size, side_pieces: side_pieces as u64, seconds });
            }
        }
        let reach_bits = reach_bits.min(limit_bits);
        best.filter(|_| bound_bits <= limit_bits + 1.0).ok_or(DiophantineError::BeyondTheMethod {
            bound_bits,
            limit_bits,
            reach_bits,
        })
    }

    /// Rounds of scouts, by rising cost up to `most_seconds` each.
    pub fn scouts(self, bound_bits: f64, most_seconds: f64) -> impl Iterator<Item = Vec<Scout>> {
        let budgets = std::iter::successors(Some(FIRST_SCOUT_SECONDS), |seconds| Some(5.0 * seconds));
        let mut sent = Vec::new();
        budgets.take_while(move |&seconds| seconds <= most_seconds).map(move |seconds| {
            // The true divisor is most often the one asked for, a prime of an RSA modulus, or the modulus.
            let guesses = [self.divisor_bits, self.modulus_bits / 2.0 - 1.0, self.modulus_bits];
            let guesses = guesses.into_iter().filter(|&bits| bits >= self.divisor_bits);
            let narrow = guesses.filter(|_| seconds <= NARROW_SCOUT_SECONDS);
            let narrow =
                narrow.filter_map(|bits| self.with_divisor_bits(bits).narrow_scout(bound_bits, seconds));
            let scouts = self.wide_scout(bound_bits, seconds).into_iter().chain(narrow);
            let known = sent.len();
            for scout in scouts {
                if !sent.contains(&scout) {
                    sent.push(scout);
                }
            }
            sent[known..].to_vec()
        })
    }

    /// The lattice that covers the whole bound for the least divisor.
    fn wide_scout(&self, bound_bits: f64, seconds: f64) -> Option<Scout> {
        let of_rank = |rank: usize| {
            let n = rank as f64;
            let load = bound_bits * (n - 1.0) / 2.0 + loss(rank);
            let size = self.size((2.0 * n * load / self.degree as f64 / self.modulus_bits).sqrt(), rank);
            (size, (load + self.diagonal(size)) / size.power as f64)
        };
        let sizes = (self.degree + 1..=MAX_SCOUT_RANK).map(of_rank);
        let sizes = sizes.filter(|&(size, _)| self.cost(size)[0] <= seconds);
        let (size, divisor_bits) = sizes.min_by(|a, b| a.1.total_cmp(&b.1))?;
        (divisor_bits <= self.modulus_bits).then_some(Scout { size, narrowed_bits: None })
    }

    /// The lattice that covers the most of the bound for this divisor, if that is not all of it.
    fn narrow_scout(&self, bound_bits: f64, seconds: f64) -> Option<Scout> {
        let sizes = (self.degree + 1..=MAX_SCOUT_RANK).map(|rank| self.widest_of_rank(rank));
        let sizes = sizes.filter(|&size| self.cost(size)[0] <= seconds);
        let (size, reach) =
            sizes.map(|size| (size, self.reach(size, 0.0))).max_by(|a, b| a.1.total_cmp(&b.1))?;
        (1.0..bound_bits).contains(&reach).then_some(Scout { size, narrowed_bits: Some(reach as u64) })
    }

    /// The reach is a parabola in the power, and this is its top.
    fn widest_of_rank(&self, rank: usize) -> Size {
        self.size(self.divisor_bits / self.modulus_bits * rank as f64 / self.degree as f64 - 0.5, rank)
    }

    fn size(&self, power: f64, rank: usize) -> Size {
        Size { power: (power.round() as usize).clamp(1, rank / self.degree), rank }
    }

    /// log₂ of the bound that one lattice reaches.
    fn reach(&self, size: Size, margin: f64) -> f64 {
        let room = size.power as f64 * self.divisor_bits - self.diagonal(size) - loss(size.rank) - margin;
        room * 2.0 / (size.rank - 1) as f64
    }

    /// log₂ of the powers of N on the diagonal, for each row.
    fn diagonal(&self, Size { power, rank }: Size) -> f64 {
        (self.degree * power * (power + 1) / 2) as f64 * self.modulus_bits / rank as f64
    }

    /// Rough seconds for the first reduction and for each further piece.
    ///
    /// The figures were fitted to timings whose inputs were not kept. They rank plans, and give only the order
    /// of the time: a slow or busy core takes several times as long.
    fn cost(&self, Size { power, rank }: Size) -> [f64; 2] {
        let (n, bits) = (rank as f64, power as f64 * self.modulus_bits);
        let first = 1.1e-9 * n.powf(2.2) * bits.powf(1.2) * (1.0 + n / 200.0);
        [first + 2e-4, first / 8.0 + 2e-4]
    }
}

/// The bits by which the sum of the first vector should exceed the root of the determinant.
fn loss(rank: usize) -> f64 {
    LOSS_PER_ROW * rank as f64 + (rank as f64).log2() / 2.0
}

pub fn log2(x: &Natural) -> f64 {
    x.approx_ln() / LN_2
}
