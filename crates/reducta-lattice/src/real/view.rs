//! The entries of a real lattice during one job: their precision, their combinations and their decimals.

use malachite::base::num::logic::traits::SignificantBits;
use reducta_arith::ball::{Ball, Decimal, Formula, Number, Numbers, Terms};
use reducta_arith::{Control, Integer, Matrix, Rational};

use super::rounded::Rounded;
use super::{Doubt, RealLattice};
use crate::error::LatticeError;

pub type Outcome<T> = Result<T, LatticeError>;

/// The bits of the shortest row in the first rounded copy, beyond those for its rank and its spread.
/// An untuned estimate, which affects the Minkowski lattices.
const FIRST_BITS: i64 = 64;

pub struct View<'a> {
    /// The entries row by row, and then any others.
    pub numbers: Numbers<'a>,
    pub nrows: usize,
    pub ncols: usize,
    pub is_gram: bool,
    /// Whether no entry is uncertain.
    pub is_exact: bool,
    pub digits: u32,
    pub control: &'a Control,
}

/// The bits after the point of a rounded copy.
#[derive(Clone, Copy)]
pub struct Precision {
    pub scale: i64,
    /// What the next rise adds.
    step: i64,
    last: i64,
}

impl Precision {
    /// Doubles the significant bits, unless they are at their limit.
    pub fn rise(&mut self) -> bool {
        let can_rise = self.scale < self.last;
        (self.scale, self.step) = (self.scale.max(self.last.min(self.scale + self.step)), 2 * self.step);
        can_rise
    }
}

impl<'a> View<'a> {
    pub fn new(lattice: &RealLattice, formulas: Vec<&'a Formula>, control: &'a Control) -> Self {
        let RealLattice { matrix, is_gram, digits } = lattice;
        Self {
            numbers: Numbers::new(formulas, control),
            nrows: matrix.nrows(),
            ncols: matrix.ncols(),
            is_gram: *is_gram,
            is_exact: matrix.entries().iter().all(|entry| entry.is_exact()),
            digits: *digits,
            control,
        }
    }

    /// The index of the first number after the entries.
    pub fn others(&self) -> usize {
        self.nrows * self.ncols
    }

    /// What an undecided comparison is.
    pub fn tie(&self) -> Doubt {
        if self.numbers.is_exact() { Doubt::Tie } else { Doubt::Uncertain }
    }

    /// A precision that suits most bases with entries of these sizes, and its documented limit.
    pub fn first_precision(&self) -> Outcome<Precision> {
        let mut sizes = Vec::new();
        for i in 0..self.nrows {
            let mut size = None;
            self.numbers.each_ball(i * self.ncols..(i + 1) * self.ncols, 2 * FIRST_BITS, &mut |ball| {
                size = size.max((!ball.contains_zero()).then(|| ball.log2_magnitude()));
            })?;
            sizes.extend(size);
        }
        let (least, most) = (sizes.iter().min().map_or(0, |x| *x), sizes.iter().max().map_or(0, |x| *x));
        let (n, factor) = (self.nrows as i64, if self.is_gram { 2 } else { 1 });
        let bits = factor * (FIRST_BITS + n / 2) + (most - least);
        let scale = bits - least;
        let room = factor * ((1 << 18) / n.max(1)).clamp(1 << 12, 1 << 16) + n * (most.max(0) - least.min(0));
        Ok(Precision { scale, step: bits, last: scale + room.min(1 << 20) })
    }

    /// The entries in units of 2^−`scale`.
    pub fn rounded(&self, scale: i64) -> Outcome<Rounded> {
        let [middle, radii] = self.fixed(0..self.others(), scale)?;
        let shaped = |entries| Matrix::from_entries(self.nrows, self.ncols, entries);
        Ok(Rounded { middle: shaped(middle), radii: shaped(radii), scale, is_gram: self.is_gram })
    }

    /// The midpoints and the radii of some numbers in units of 2^−`scale`.
    pub fn fixed(&self, range: std::ops::Range<usize>, scale: i64) -> Outcome<[Vec<Integer>; 2]> {
        let (mut middles, mut radii) = (Vec::new(), Vec::new());
        self.numbers.each_ball(range, scale + 2, &mut |ball| {
            let (middle, radius) = ball.to_fixed(scale);
            middles.push(middle);
            radii.push(radius.into());
        })?;
        Ok([middles, radii])
    }

    /// An entry of x·matrix.
    pub fn entry(&self, terms: &Terms, x: &[Integer], column: usize) -> Number {
        terms.combination(x, &|row| terms.get(row * self.ncols + column))
    }

    /// The inner product of two combinations of the vectors.
    pub fn product(&self, terms: &Terms, x: &[Integer], y: &[Integer]) -> Number {
        if self.is_gram {
            return terms.combination(y, &|column| self.entry(terms, x, column));
        }
        let term = |column| self.entry(terms, x, column).times(&self.entry(terms, y, column));
        (0..self.ncols).fold(terms.constant(Rational::default()), |sum, column| sum.plus(&term(column)))
    }

    /// The entries of one vector as decimals, without the cost of rounding the whole matrix.
    pub fn decimal_row(&self, x: &[Integer], scale: i64) -> Outcome<Vec<Decimal>> {
        let entry = |j| move |terms: &Terms| self.entry(terms, x, j);
        let balls =
            (0..self.ncols).map(|j| self.numbers.ball(&entry(j), scale)).collect::<Result<Vec<_>, _>>()?;
        let largest = balls.iter().max_by(|a, b| a.log2().total_cmp(&b.log2()));
        let places = largest.map_or(self.digits, |ball| self.places_of(ball));
        let accuracy = Numbers::accuracy_for(places);
        let decimal = |(j, mut ball): (usize, Ball)| {
            if ball.log2_radius() > -accuracy {
                ball = self.numbers.sharp_ball(&entry(j), scale, accuracy)?;
            }
            Ok(self.numbers.decimal_in(&ball, &entry(j), places)?)
        };
        balls.into_iter().enumerate().map(decimal).collect()
    }

    /// The combinations `rows` of the vectors, or their Gram matrix, as decimals.
    pub fn decimals(&self, rows: &Matrix<Integer>, mut scale: i64) -> Outcome<Matrix<Decimal>> {
        let mut shortfall = i64::MAX;
        loop {
            let image = self.rounded(scale)?.transformed(rows, self.control)?;
            let places: Vec<u32> = (0..rows.nrows()).map(|i| self.places(&image, i)).collect();
            let missing = |(radii, places): (&[Integer], &u32)| {
                let radius = radii.iter().map(SignificantBits::significant_bits).max().unwrap_or(0);
                radius as i64 - scale + Numbers::accuracy_for(*places)
            };
            let missing = image.radii.rows().zip(&places).map(missing).max().unwrap_or(0);
            // Beyond the uncertainties, more bits gain nothing.
            if missing > 0 && (self.is_exact || missing + 2 < std::mem::replace(&mut shortfall, missing)) {
                scale += missing + 4;
                continue;
            }
            let mut entries = Vec::with_capacity(image.middle.entries().len());
            for (i, j) in (0..rows.nrows()).flat_map(|i| (0..image.middle.ncols()).map(move |j| (i, j))) {
                let quantity = |terms: &Terms| match self.is_gram {
                    true => self.product(terms, rows.row(i), rows.row(j)),
                    false => self.entry(terms, rows.row(i), j),
                };
                let places = if self.is_gram { places[i].max(places[j]) } else { places[i] };
                entries.push(self.numbers.decimal_in(&image.ball(i, j), &quantity, places)?);
            }
            return Ok(Matrix::from_entries(rows.nrows(), image.middle.ncols(), entries));
        }
    }

    /// The places after the point for a row.
    fn places(&self, image: &Rounded, i: usize) -> u32 {
        let row = image.middle.row(i);
        let largest = (0..row.len()).max_by_key(|&j| row[j].unsigned_abs_ref());
        let ball = largest.map(|j| image.ball(i, if image.is_gram { i } else { j }));
        self.places_of(&ball.unwrap_or(Ball::integer(0)))
    }

    /// The places after the point for a number.
    pub fn places_of(&self, ball: &Ball) -> u32 {
        if ball.contains_zero() { self.digits } else { Numbers::places_for(self.digits, ball.log2()) }
    }
}
