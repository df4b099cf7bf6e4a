//! The lattice that holds every true factor as a short vector.
//!
//! A set S of the r modular factors, without the last, has a 0-1 vector u. Its first r coordinates
//! are `SCALE`·(r·uᵢ − Σu), which projects away from the vector of f itself and so halves the greatest
//! length. Each column that is fed adds a coordinate: Σ uᵢ·⌊2^ℓ·xᵢ/m⌋ modulo 2^ℓ, for the column's values
//! xᵢ modulo m. The level ℓ rises a few dozen bits at a time. All of this is exact, and `squared_bound`
//! always covers the vector of every true factor. See "The knapsack" in docs/proofs.md.

use malachite::base::num::arithmetic::traits::{AddMulAssign, DivExact, ModPowerOf2, PowerOf2, Square};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::base::num::logic::traits::{BitBlockAccess, SignificantBits};
use reducta_arith::{Control, Integer, Matrix, Natural, Stop};
use reducta_lattice::prune::keep_short;

use super::columns::Column;
use crate::integer::residues::Ring;

/// Makes the rounding of a column, which is below r, small beside a unit of u. An untuned estimate, which
/// affects `bench/factor.py`.
const SCALE: usize = 16;
/// The bits that are fed between two reductions. An untuned estimate, which affects `bench/factor.py`.
const STRIDE: u64 = 30;

pub(super) struct Knapsack {
    /// r.
    count: usize,
    rows: Matrix<Integer>,
    squared_bound: Natural,
}

/// A column on its way into the lattice.
pub(super) struct Feed {
    /// ⌊2^`last_level`·xᵢ/m⌋.
    fractions: Vec<Natural>,
    level: u64,
    last_level: u64,
    /// The bound before this column.
    earlier: Natural,
}

impl Feed {
    pub fn bits(&self) -> u64 {
        self.level
    }

    pub fn is_spent(&self) -> bool {
        self.level == self.last_level
    }
}

impl Knapsack {
    pub fn new(count: usize) -> Self {
        let entry = |i, j| Integer::from(SCALE as i64 * (if i == j { count as i64 } else { 0 } - 1));
        let squared_bound = Natural::from(SCALE * SCALE * count) * Natural::from(count * count / 4);
        Self { count, rows: Matrix::from_fn(count - 1, count, entry), squared_bound }
    }

    pub fn rank(&self) -> usize {
        self.rows.nrows()
    }

    /// The bits of a unit of u, rounded down.
    fn unit_bits(&self) -> u64 {
        (SCALE * self.count).ilog2().into()
    }

    /// The modular factors, grouped so that every vector is constant on each group.
    pub fn classes(&self) -> Vec<Vec<usize>> {
        let coordinate = |&i: &usize| self.rows.rows().map(move |row| &row[i]);
        let mut order: Vec<usize> = (0..self.count).collect();
        order.sort_by(|a, b| coordinate(a).cmp(coordinate(b)));
        let mut classes: Vec<_> =
            order.chunk_by(|a, b| coordinate(a).eq(coordinate(b))).map(Vec::from).collect();
        classes.sort();
        classes
    }

    /// The u of a row, without its last entry, which is 0.
    fn multipliers<'a>(&self, row: &'a [Integer]) -> impl Iterator<Item = Integer> + 'a {
        let (last, unit) = (&row[self.count - 1], Integer::from(SCALE * self.count));
        row[..self.count - 1].iter().map(move |c| (c - last).div_exact(&unit))
    }

    /// Whether the column is so small on every row that it has nothing more to tell.
    pub fn is_satisfied_by(&self, column: &Column, ring: &Ring) -> bool {
        self.rows.rows().rev().all(|row| {
            let (mut sum, mut weight) = (Integer::ZERO, Natural::ZERO);
            for (u, value) in self.multipliers(row).zip(&column.values).filter(|(u, _)| *u != 0) {
                weight += u.unsigned_abs_ref();
                sum += u * Integer::from(value);
            }
            *ring.centred(ring.residue(&sum)).unsigned_abs_ref() <= weight << column.bound
        })
    }

    /// Adds a coordinate for `column`, at level 0.
    pub fn open(&mut self, column: &Column, ring: &Ring) -> Feed {
        let (n, m) = (self.rows.nrows(), self.rows.ncols());
        let mut old = self.rows.split_off(0).into_entries().into_iter();
        self.rows = Matrix::from_fn(n + 1, m + 1, |i, j| match (i, j < m) {
            (0, false) => Integer::ONE,
            (1.., true) => old.next().unwrap_or_default(),
            _ => Integer::ZERO,
        });
        // At this level, a true factor's sum adds at most half a unit to the rounding.
        let last_level = ring.modulus.significant_bits() - 1 - column.bound + self.unit_bits() - 1;
        let fractions = column.values.iter().map(|x| (x << last_level) / &ring.modulus).collect();
        Feed { fractions, level: 0, last_level, earlier: self.squared_bound.clone() }
    }

    /// Raises the level of the last coordinate, reduces, and drops what is proved too long.
    pub fn feed(&mut self, feed: &mut Feed, control: &Control) -> Result<(), Stop> {
        let (is_first, left) = (feed.level == 0, feed.last_level - feed.level);
        let stride = left.div_ceil(left.div_ceil(STRIDE + if is_first { self.unit_bits() } else { 0 }));
        let digits: Vec<Integer> =
            feed.fractions.iter().map(|y| y.get_bits(left - stride, left).into()).collect();
        feed.level += stride;
        let last = self.rows.ncols() - 1;
        for i in 0..self.rank() {
            let mut value = &self.rows[(i, last)] << stride;
            self.multipliers(self.rows.row(i))
                .zip(&digits)
                .for_each(|(u, digit)| value.add_mul_assign(u, digit));
            self.rows[(i, last)] =
                if is_first && i > 0 { value.mod_power_of_2(stride).into() } else { value };
        }
        let sum = Natural::power_of_2((self.unit_bits() - 1).saturating_sub(left - stride));
        self.squared_bound = &feed.earlier + (sum + Natural::from(self.count)).square();
        self.rows = keep_short(self.rows.split_off(0), &self.squared_bound, control)?;
        Ok(())
    }
}
