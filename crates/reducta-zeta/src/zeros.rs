//! All zeros in a rectangle, as a stream by rising height that holds only a few bands at a time.

use std::collections::VecDeque;
use std::f64::consts::{LN_10, TAU};
use std::sync::Arc;

use malachite::base::num::arithmetic::traits::{Ceiling, Floor};
use malachite::base::num::basic::traits::One;
use malachite::base::num::logic::traits::SignificantBits;
use reducta_arith::ball::{Ball, Decimal};
use reducta_arith::parallel::map_indices;
use reducta_arith::{Control, Integer, Rational};

use crate::ZetaError;
use crate::error::check_sizes;
use crate::search::{
    Columns, Coordinate, Find, OVERLAP, Polisher, Strip, Terms, coordinate, without_repeats,
};
use crate::sum::bits_of;

const MAX_ZEROS: u64 = 100_000_000;
/// The most terms times tiles, which take days.
const MAX_WORK: f64 = 1e14;
/// The bands from which the number of zeros is estimated. An untuned estimate.
const SAMPLE_BANDS: u64 = 8;
/// Enough to even out the work of the threads. An untuned estimate.
const BANDS_PER_THREAD: u64 = 8;
/// Zeros are polished in batches of about this many bits, so that long ones neither pile up nor come late.
/// An untuned estimate.
const BATCH_BITS: u64 = 1 << 21;

/// A closed rectangle of the complex plane.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rectangle {
    pub(crate) re: [Rational; 2],
    pub(crate) im: [Rational; 2],
}

impl Rectangle {
    /// The points whose real and imaginary parts are in these ranges, each given as its least and its
    /// greatest value.
    pub fn new(re: [Rational; 2], im: [Rational; 2]) -> Result<Self, ZetaError> {
        match (&re, &im) {
            ([low, high], _) if low > high => Err(ZetaError::InvertedRectangle("real")),
            (_, [low, high]) if low > high => Err(ZetaError::InvertedRectangle("imaginary")),
            _ => Ok(Self { re, im }),
        }
    }

    /// The least and the greatest real part.
    pub fn re(&self) -> &[Rational; 2] {
        &self.re
    }

    /// The least and the greatest imaginary part.
    pub fn im(&self) -> &[Rational; 2] {
        &self.im
    }
}

/// A zero of ζ_N, with each part rounded to the nearest decimal.
///
/// It has the digits that were asked for, or more if so few would not part it from its neighbours.
///
/// A multiple zero, or zeros within about 10⁻³⁰⁰ of one another, are given as one *cluster*, whose `count` is
/// above 1. The parts are then those of a point near them all, and have at most about 300 digits.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Zero {
    /// The real part.
    pub re: Decimal,
    /// The imaginary part.
    pub im: Decimal,
    /// One unit of the last digit. The disc of this radius is proved to hold exactly `count` zeros.
    pub radius: Decimal,
    /// Whether it is on an edge of the rectangle searched, as far as 256 further bits can tell. For a
    /// cluster, whether some of its zeros may be on or beyond an edge.
    pub on_boundary: bool,
    /// The number of zeros in the disc, with multiplicity. It is 1 for a simple zero.
    pub count: u32,
}

/// The stream of [`zeros`]. It ends after an error.
///
/// The lower bound of its `size_hint` is the number of zeros that are ready.
pub struct Zeros {
    strip: Strip,
    rectangle: Rectangle,
    digits: u32,
    control: Control,
    next_band: u64,
    /// Zeros at the top of the last band, which the next band may find again.
    waiting: Vec<Find>,
    unpolished: VecDeque<Find>,
    ready: VecDeque<Zero>,
}

/// Lists every zero of ζ_N in a closed rectangle by rising imaginary part, to `digits` digits after the
/// point. When the stream ends without an error, it is proved that there is no other.
///
/// A rectangle with over 10⁸ zeros is refused, as is one that would take days.
pub fn zeros(n: u64, rectangle: &Rectangle, digits: u32, control: &Control) -> Result<Zeros, ZetaError> {
    Zeros::new(&Arc::new(Terms::new(n, control)?), rectangle.clone(), digits, control)
}

impl Zeros {
    pub(crate) fn new(
        terms: &Arc<Terms>,
        rectangle: Rectangle,
        digits: u32,
        control: &Control,
    ) -> Result<Self, ZetaError> {
        let Rectangle { re, im } = &rectangle;
        check_sizes(&[&re[0], &re[1], &im[0], &im[1]], digits)?;
        let columns = Columns::new(terms, [0, 1].map(|end| Ball::rational(&re[end], 64).to_f64()), control)?;
        let floor = (&im[0]).floor();
        let height = ((&im[1]).ceiling() - &floor).max(Integer::ONE);
        let mut strip = Strip { terms: terms.clone(), columns, floor, height: 0 };
        if strip.columns.work > 0.0 {
            strip.height = u64::try_from(&height).unwrap_or(u64::MAX).min(1 << 62);
            check_feasible(&strip, &rectangle, &height, control)?;
        }
        let (waiting, unpolished, ready) = Default::default();
        Ok(Self {
            strip,
            rectangle,
            digits,
            control: control.clone(),
            next_band: 0,
            waiting,
            unpolished,
            ready,
        })
    }

    fn scan_more(&mut self) -> Result<(), ZetaError> {
        let Self { strip, control, .. } = &*self;
        let (first, band_height) = (self.next_band, strip.columns.band_height);
        let mut count = strip.bands() - first;
        if count > 1 {
            control.report("searching", first as f64 / strip.bands() as f64);
            count = count.min(BANDS_PER_THREAD * rayon::current_num_threads() as u64);
        }
        let mut found = self.waiting.clone();
        for band in map_indices(count as usize, usize::MAX, |i| strip.scan(first + i as u64, control)) {
            found.extend(band?);
        }
        let mut found = without_repeats(found, strip)?;
        let top = (Coordinate::from((first + count) * band_height) << 64) - coordinate(2.0 * OVERLAP);
        let is_last = first + count == strip.bands();
        let waiting = found.split_off(found.partition_point(|zero| is_last || zero.height() < top));
        (self.next_band, self.waiting, self.unpolished) = (first + count, waiting, found.into());
        Ok(())
    }

    fn polish_more(&mut self) -> Result<(), ZetaError> {
        let Self { strip, rectangle, digits, control, unpolished, .. } = &*self;
        let bits = strip.floor.significant_bits() + 2 * bits_of(*digits) + 64;
        let mut count = unpolished.len();
        if count as u64 * bits > BATCH_BITS {
            count = count.min(((BATCH_BITS / bits) as usize).max(rayon::current_num_threads()));
        }
        let polisher = Polisher { strip, rectangle, digits: *digits, control };
        // An untuned estimate, which decides only whether threads are used.
        let nanos = if *digits > 22 { 50 * strip.terms.n() * bits_of(*digits) as usize } else { 2000 };
        let polished = map_indices(count, count * nanos, |i| polisher.polish(&unpolished[i]));
        let polished: Vec<_> = polished.into_iter().collect::<Result<_, _>>()?;
        self.ready.extend(polished.into_iter().flatten());
        self.unpolished.drain(..count);
        Ok(())
    }
}

impl Iterator for Zeros {
    type Item = Result<Zero, ZetaError>;

    fn next(&mut self) -> Option<Self::Item> {
        while self.ready.is_empty() && (!self.unpolished.is_empty() || self.next_band < self.strip.bands()) {
            if let Err(error) = if self.unpolished.is_empty() { self.scan_more() } else { self.polish_more() }
            {
                self.next_band = self.strip.bands();
                self.unpolished.clear();
                return Some(Err(error));
            }
        }
        self.ready.pop_front().map(Ok)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.ready.len(), None)
    }
}

/// Refuses a search that would find too many zeros or take too long.
fn check_feasible(
    strip: &Strip,
    rectangle: &Rectangle,
    height: &Integer,
    control: &Control,
) -> Result<(), ZetaError> {
    let Strip { terms, columns, .. } = strip;
    let log10_height = height.unsigned_abs_ref().approx_ln() / LN_10;
    let log10_all = log10_height + ((terms.n() as f64).ln() / TAU).log10();
    let log10_limit = (MAX_ZEROS as f64).log10();
    if log10_all > log10_limit {
        let mut log10 = log10_all;
        if !columns.is_whole_strip {
            let [left, right] = [0, 1].map(|end| Ball::rational(&rectangle.re[end], 64).to_f64());
            let is_inside = |zero: &&Find| (left..=right).contains(&zero.re());
            let mut count = 0;
            for sample in 1..=SAMPLE_BANDS {
                let found = strip.scan(strip.bands() / (SAMPLE_BANDS + 1) * sample, control)?;
                count += without_repeats(found, strip)?.iter().filter(is_inside).count();
            }
            log10 = log10_height + (count as f64 / (SAMPLE_BANDS * columns.band_height) as f64).log10();
        }
        if log10 > log10_limit {
            return Err(ZetaError::TooManyZeros { log10, limit: MAX_ZEROS });
        }
    }
    let limit = MAX_WORK / columns.work;
    if strip.height as f64 > limit { Err(ZetaError::TooTall { log10: log10_all, limit }) } else { Ok(()) }
}
