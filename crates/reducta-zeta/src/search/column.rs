//! Columns of tiles, and the Taylor polynomial of the sum on each tile.
//!
//! About the centre c of a tile, ζ_N(c + r·u) is a factor without zeros times Σ aₘ·e^(xₘu), where aₘ is
//! the term at c and xₘ = r·(λ − log m). A λ amid the logarithms keeps the xₘ small. The sizes |aₘ|, and
//! with them every error bound for |u| ≤ 1, are the same all the way up a column.
//! See "The polynomial on a tile" in docs/proofs.md.

use std::f64::consts::LOG2_E;

use reducta_arith::float::ldexp;
use reducta_arith::{Control, Stop};

use super::fixed::{self, Fixed, coordinate};
use super::taylor::{LENGTH, Patch, Taylor};
use super::{Complex, Doubt, Found, ROUNDOFF, Terms, modulus};

/// ζ(1.73) < 2, so from here on the first term outweighs the rest.
const RIGHT_LIMIT: f64 = 1.73;
/// The last term outweighs the rest from Re s = −N·log 2 on.
const LEFT_LIMIT_PER_TERM: f64 = -0.7;
/// The half-diagonal of a tile, in terms of u. The rest is room for discs about zeros near its edge. An
/// untuned estimate, like the sides of a tile in [`Columns::new`].
const FILL: f64 = 0.8;
/// The edges of columns are multiples of this, so that their centres are exact.
const GRID: f64 = 1.0 / 1024.0;
/// A term is left out if it stays below 2 to this power.
const NEGLIGIBLE_BITS: f64 = -64.0;
/// The terms times the tiles of a band, which take a few milliseconds. An untuned estimate.
const BAND_WORK: f64 = 200_000.0;
/// The error of a phase grows with the height above the floor of its band, and the bounds assume this limit.
const MAX_BAND_HEIGHT: f64 = 4096.0;
/// Terms are summed in this many independent lanes, which the compiler can vectorise. Not tuned.
const LANES: usize = 4;

pub(crate) struct Columns {
    columns: Vec<Column>,
    pub band_height: u64,
    /// The terms times the tiles in one unit of height.
    pub work: f64,
    /// Whether every zero of ζ_N has its real part in the range.
    pub is_whole_strip: bool,
}

pub(super) struct Column {
    centre: f64,
    /// The r that turns u into a displacement.
    radius: f64,
    /// Half the width and half the height of a tile, in terms of u.
    extent: [f64; 2],
    pub tile_height: f64,
    /// The indices, the |aₘ| and the xₘ of the terms that count.
    indices: Vec<usize>,
    sizes: Vec<f64>,
    rates: Vec<f64>,
    /// A bound on the distance between the sum and the computed polynomial, for |u| ≤ 1.
    error: f64,
    /// For each k, `error` plus a bound on the terms of degree above k on the tile.
    tails: [f64; LENGTH],
}

impl Columns {
    /// Columns that cover all zeros with a real part in `range`, whose ends may be off by a rounding.
    pub fn new(terms: &Terms, range: [f64; 2], control: &Control) -> Result<Self, Stop> {
        let (n, mut layout, mut work) = (terms.n() as f64, Vec::new(), 0.0);
        let left_limit = LEFT_LIMIT_PER_TERM * n;
        let left = (range[0].max(left_limit) / GRID - 0.01).floor() * GRID;
        let mut right = (range[1].min(RIGHT_LIMIT) / GRID + 0.01).ceil() * GRID;
        while right > left && n > 1.0 {
            // Far to the left only the last terms count, and their logarithms are close together.
            let radius = (2.0 / n.ln()).max((1.0 - right) / 5.5);
            let tile_height = (1.2 * radius).min(MAX_BAND_HEIGHT).log2().floor().exp2();
            let width = ((2.0 * FILL * radius).powi(2) - tile_height.powi(2)).sqrt();
            let edge = left.max(((right - width) / GRID).ceil() * GRID);
            layout.push(([edge, right], radius, tile_height));
            work += (n * (48.0 / -right).abs().min(1.0) + 8.0) / tile_height;
            right = edge;
        }
        let band_height = (BAND_WORK / work).clamp(1.0, MAX_BAND_HEIGHT).log2().floor().exp2();
        let columns = layout.into_iter().map(|(edges, radius, tile_height)| {
            control.check().map(|()| Column::new(terms, edges, radius, tile_height.min(band_height)))
        });
        Ok(Self {
            columns: columns.collect::<Result<_, _>>()?,
            band_height: band_height as u64,
            work,
            is_whole_strip: range[0] <= left_limit && range[1] >= RIGHT_LIMIT,
        })
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = &Column> {
        self.columns.iter()
    }
}

impl Column {
    fn new(terms: &Terms, [left, right]: [f64; 2], radius: f64, tile_height: f64) -> Self {
        let (centre, n) = ((left + right) / 2.0, terms.n() as f64);
        let all: Vec<_> = (0..terms.n()).map(|index| terms.log_and_size(index, coordinate(centre))).collect();
        let weights = all.iter().map(|&(log, size)| (log, fixed::to_f64(size)));
        let mean = weights.clone().map(|(log, size)| log * size).sum::<f64>()
            / weights.clone().map(|(_, size)| size).sum::<f64>();
        // The bound on the error of a rate takes this limit for granted.
        let mean = mean.clamp(-2.0 / radius, 2.0 / radius);

        let (mut indices, mut sizes, mut rates) = (Vec::new(), Vec::new(), Vec::new());
        let (mut moments, mut error) = ([0.0; LENGTH], n * ldexp(2.0, NEGLIGIBLE_BITS as i64));
        for (index, (log, size)) in weights.enumerate() {
            let rate = radius * (mean - log);
            if (rate.abs() - centre * log) * LOG2_E < NEGLIGIBLE_BITS {
                continue;
            }
            let mut moment = size;
            for (k, sum) in moments.iter_mut().enumerate() {
                *sum += moment;
                moment *= rate.abs() / (k + 1) as f64;
            }
            // Lagrange's remainder, the roundings of a coefficient, and the errors of fixed point, each
            // times a bound on e^|x|.
            let growth = (rate.abs() * LOG2_E).ceil() as i64;
            error += ldexp(moment + (n + 256.0) * ROUNDOFF * size + 2f64.powi(-96), growth + 1);
            indices.push(index);
            sizes.push(size);
            rates.push(rate);
        }
        let padded = indices.len().next_multiple_of(LANES);
        indices.resize(padded, 0);
        sizes.resize(padded, 0.0);
        rates.resize(padded, 0.0);

        let extent = [right - left, tile_height].map(|side| side / 2.0 / radius * (1.0 + 1e-9));
        let reach = modulus(Complex::new(extent[0], extent[1]));
        let tail = |k: usize| (k + 1..LENGTH).map(|j| moments[j] * reach.powi(j as i32)).sum::<f64>();
        let tails = std::array::from_fn(|k| error + 1.000001 * tail(k));
        Self { centre, radius, extent, tile_height, indices, sizes, rates, error, tails }
    }

    /// Whether one tile takes longer than a look at the clock, by an untuned estimate.
    pub fn is_slow(&self) -> bool {
        self.indices.len() > 256
    }

    /// The zeros in a tile and perhaps some near it. Those that doubles cannot part go to `doubts`.
    pub fn scan(&self, terms: &Terms, phases: &[Fixed], tile: u64, doubts: &mut Vec<Doubt>) -> Vec<Found> {
        let height = coordinate((tile as f64 + 0.5) * self.tile_height);
        let Some(taylor) = self.expand(terms, phases, height) else { return Vec::new() };
        let (near, isolation) = ([coordinate(self.centre), height], taylor.isolate(self.extent));
        // The padding of a box covers these roundings.
        doubts.extend(isolation.doubts.iter().map(|Patch { centre, extent }| Doubt {
            near,
            patch: Patch { centre: centre * self.radius, extent: extent.map(|side| side * self.radius) },
        }));
        let discs = isolation.discs.into_iter().map(|disc| Found {
            near,
            offset: disc.centre * self.radius,
            error: (disc.error + 4.0 * ROUNDOFF) * self.radius,
            isolation: disc.isolation * self.radius,
        });
        discs.collect()
    }

    /// The polynomial on a tile, unless its first coefficients show that the tile holds no zero.
    fn expand(&self, terms: &Terms, phases: &[Fixed], height: i128) -> Option<Taylor> {
        let tables = fixed::tables();
        let term = |(&index, size)| tables.rough_cos_sin(terms.phase(index, phases, height)) * size;
        let mut powers: Vec<Complex> = self.indices.iter().zip(&self.sizes).map(term).collect();
        let reach = modulus(Complex::new(self.extent[0], self.extent[1]));
        let mut coefficients = [Complex::ZERO; LENGTH];
        let (mut factorial, mut reach_power, mut margin) = (1.0, 1.0, 0.0);
        for (k, coefficient) in coefficients.iter_mut().enumerate() {
            let mut sums = [Complex::ZERO; LANES];
            for (powers, rates) in powers.chunks_exact_mut(LANES).zip(self.rates.chunks_exact(LANES)) {
                for lane in 0..LANES {
                    sums[lane] += powers[lane];
                    powers[lane] *= rates[lane];
                }
            }
            *coefficient = sums.iter().sum::<Complex>() / factorial;
            margin += modulus(*coefficient) * if k == 0 { 0.999999 } else { -reach_power };
            if margin > self.tails[k] {
                return None;
            }
            factorial *= (k + 1) as f64;
            reach_power *= reach;
        }
        Some(Taylor::new(coefficients, self.error))
    }
}
