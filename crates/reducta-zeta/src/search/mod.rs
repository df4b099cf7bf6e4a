//! Finding every zero of ζ_N in a rectangle, and proving that none is missed.
//!
//! The rectangle is cut into columns, and those into tiles. On each tile a polynomial in doubles stands
//! for the sum, with a proved error (`column`). Halving the tile, every part is shown to hold no zero, or
//! to lie in a disc that holds exactly one, by Rouché's theorem (`taylor`). A step of interval Newton in
//! 128-bit words takes each zero to about 25 digits (`terms`), and balls do the rest (`polish`). All phases
//! are counted from the floor of a band, so the cost is N times the area, whatever the height.

mod column;
mod fixed;
mod polish;
mod taylor;
mod terms;

use std::sync::Arc;

use reducta_arith::{Control, Integer};

pub(crate) use column::Columns;
pub(crate) use fixed::{Coordinate, coordinate, coordinate_to_f64};
pub(crate) use polish::Polisher;
pub(crate) use terms::{Found, Terms};

use crate::ZetaError;

/// The unit roundoff of doubles.
const ROUNDOFF: f64 = f64::EPSILON / 2.0;

type Complex = num_complex::Complex64;

/// |z|, to within two roundings. Nothing here comes near overflow, and `hypot` is slow.
#[inline(always)]
fn modulus(z: Complex) -> f64 {
    z.norm_sqr().sqrt()
}

/// A strip of the plane from the height `floor` up, cut into bands.
pub(crate) struct Strip {
    pub terms: Arc<Terms>,
    pub columns: Columns,
    pub floor: Integer,
    pub height: u64,
}

impl Strip {
    pub fn bands(&self) -> u64 {
        self.height.div_ceil(self.columns.band_height)
    }

    /// All zeros in a band, with heights counted from the floor of the strip. Some may be listed twice,
    /// and some may lie just outside.
    pub fn scan(&self, band: u64, control: &Control) -> Result<Vec<Found>, ZetaError> {
        let start = band * self.columns.band_height;
        let floor = &self.floor + Integer::from(start);
        let phases = self.terms.phases(&floor, control)?;
        let height = self.columns.band_height.min(self.height - start);
        let mut found = Vec::new();
        for column in self.columns.iter() {
            for tile in 0..(height as f64 / column.tile_height).ceil() as u64 {
                if column.is_slow() || tile % 256 == 0 {
                    control.check()?;
                }
                let middle = ((tile as f64 + 0.5) * column.tile_height) as u64;
                let cluster = || ZetaError::Cluster((&floor + Integer::from(middle)).to_string());
                for rough in column.scan(&self.terms, &phases, tile).ok_or_else(cluster)? {
                    let mut zero = self.terms.sharpen(&rough, &phases).ok_or_else(cluster)?;
                    zero.near[1] += Coordinate::from(start) << 64;
                    found.push(zero);
                }
            }
        }
        Ok(found)
    }
}
