//! The cheapest lattice, and number of pieces, that reach a bound.

use std::f64::consts::LN_2;

use reducta_arith::Natural;

use crate::DiophantineError;

const MAX_RANK: usize = 200;
const MAX_SIDE_PIECES: u64 = 1 << 14;
/// The most work, in the rough seconds of [`Shape::cost`].
const MAX_COST: f64 = 3600.0;
/// What LLL loses in practice against the root of the determinant, in bits for each row.
const LOSS_PER_ROW: f64 = 0.03;

pub struct Plan {
    /// The m for which the polynomials vanish modulo b^m.
    pub power: usize,
    pub rank: usize,
    /// The pieces on each side of the middle one.
    pub side_pieces: u64,
}

/// What a plan depends on, besides the bound.
pub struct Shape {
    degree: usize,
    modulus_bits: f64,
    divisor_bits: f64,
}

impl Shape {
    pub fn new(degree: usize, modulus: &Natural, least_divisor: &Natural) -> Self {
        Self { degree, modulus_bits: log2(modulus), divisor_bits: log2(least_divisor) }
    }

    /// log₂ N^(β²/deg f), the bound that no lattice passes.
    pub fn limit_bits(&self) -> f64 {
        self.divisor_bits.powi(2) / self.modulus_bits / self.degree as f64
    }

    /// A plan whose first vector should be short enough with `margin` bits to spare.
    pub fn plan(&self, bound: &Natural, margin: f64) -> Result<Plan, DiophantineError> {
        let limit_bits = self.limit_bits();
        let wanted = log2(bound);
        let (mut best, mut reach_bits) = (None::<(f64, Plan)>, 0.0f64);
        for rank in self.degree + 1..=MAX_RANK {
            let reaches = (1..=rank / self.degree).map(|power| (power, self.reach(power, rank, margin)));
            let Some((power, reach)) = reaches.max_by(|a, b| a.1.total_cmp(&b.1)) else { continue };
            let [first, further] = self.cost(power, rank);
            if first > MAX_COST || reach < 0.0 {
                continue;
            }
            let affordable = ((MAX_COST - first) / further / 2.0).floor().min(MAX_SIDE_PIECES as f64);
            reach_bits = reach_bits.max(reach + (2.0 * affordable + 1.0).log2());
            let side_pieces = (((wanted - reach).exp2() - 1.0) / 2.0).ceil().max(0.0);
            let cost = first + 2.0 * side_pieces * further;
            if side_pieces <= affordable && best.as_ref().is_none_or(|(least, _)| cost < *least) {
                best = Some((cost, Plan { power, rank, side_pieces: side_pieces as u64 }));
            }
        }
        best.filter(|_| wanted <= limit_bits + 1.0).map(|(_, plan)| plan).ok_or(
            DiophantineError::BeyondTheMethod {
                bound_bits: wanted,
                limit_bits,
                reach_bits: reach_bits.min(limit_bits),
            },
        )
    }

    /// log₂ of the bound that one lattice reaches.
    fn reach(&self, power: usize, rank: usize, margin: f64) -> f64 {
        let (m, n) = (power as f64, rank as f64);
        let diagonal = self.degree as f64 * m * (m + 1.0) / 2.0 * self.modulus_bits / n;
        let loss = LOSS_PER_ROW * n + n.log2() / 2.0 + margin;
        (m * self.divisor_bits - diagonal - loss) * 2.0 / (n - 1.0)
    }

    /// Rough seconds for the first reduction and for each further piece, fitted to measurements.
    fn cost(&self, power: usize, rank: usize) -> [f64; 2] {
        let (n, bits) = (rank as f64, power as f64 * self.modulus_bits);
        let first = 1.1e-9 * n.powf(2.2) * bits.powf(1.2) * (1.0 + n / 200.0);
        [first + 2e-4, first / 8.0 + 2e-4]
    }
}

fn log2(x: &Natural) -> f64 {
    x.approx_ln() / LN_2
}
