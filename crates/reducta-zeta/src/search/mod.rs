//! Finding every zero of ζ_N in a rectangle, and proving that none is missed.
//!
//! The rectangle is cut into columns, and those into tiles. On each tile a polynomial in doubles stands
//! for the sum, with a proved error (`column`). Halving the tile, every part is shown to hold no zero, or
//! to lie in a disc that holds exactly one, by Rouché's theorem (`taylor`). A step of interval Newton in
//! 128-bit words takes each zero to about 25 digits (`terms`), and balls do the rest (`polish`). All phases
//! are counted from the floor of a band, so the cost is N times the area, whatever the height. Where zeros are
//! too close together for doubles, the box about them is magnified with balls (`zoom`).

mod column;
mod find;
mod fixed;
mod polish;
mod taylor;
mod terms;
mod zoom;

use std::sync::Arc;

use reducta_arith::{Control, Integer, Rational};

pub(crate) use column::Columns;
pub(crate) use find::{Find, OVERLAP, without_repeats};
pub(crate) use fixed::{Coordinate, coordinate};
pub(crate) use polish::Polisher;
use taylor::Patch;
use terms::Found;
pub(crate) use terms::Terms;
use zoom::{Analytic, Region, Zoom};

use crate::ZetaError;
use crate::sum::Series;

/// The unit roundoff of doubles.
const ROUNDOFF: f64 = f64::EPSILON / 2.0;

type Complex = num_complex::Complex64;

/// |z|, to within two roundings. Nothing here comes near overflow, and `hypot` is slow.
#[inline(always)]
fn modulus(z: Complex) -> f64 {
    z.norm_sqr().sqrt()
}

/// A box about `near` whose zeros doubles could not isolate.
struct Doubt {
    near: [Coordinate; 2],
    patch: Patch,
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
    pub fn scan(&self, band: u64, control: &Control) -> Result<Vec<Find>, ZetaError> {
        let start = band * self.columns.band_height;
        let phases = self.terms.phases(&(&self.floor + Integer::from(start)), control)?;
        let height = self.columns.band_height.min(self.height - start);
        let from_strip_floor = |[re, im]: [Coordinate; 2]| [re, im + (Coordinate::from(start) << 64)];
        let (mut finds, mut doubts) = (Vec::new(), Vec::new());
        for column in self.columns.iter() {
            for tile in 0..(height as f64 / column.tile_height).ceil() as u64 {
                if column.is_slow() || tile % 256 == 0 {
                    control.check()?;
                }
                for rough in column.scan(&self.terms, &phases, tile, &mut doubts) {
                    if let Some(zero) = self.terms.sharpen(&rough, &phases) {
                        finds.push(Find::Simple(Found { near: from_strip_floor(zero.near), ..zero }));
                    } else {
                        let patch = Patch { centre: rough.offset, extent: [rough.error; 2] };
                        doubts.push(Doubt { near: rough.near, patch });
                    }
                }
            }
        }
        for Doubt { near, patch } in doubts {
            let origin = from_strip_floor(near).map(|part| Rational::from(part) >> 64u8);
            let height = || self.unresolved(from_strip_floor(near)[1]);
            let groups = Zoom { function: self, control }.resolve(Region::new(&origin, 0, &patch))?;
            finds.extend(groups.ok_or_else(height)?.into_iter().map(|group| Find::Zoomed(group.into())));
        }
        Ok(finds)
    }

    /// The error for zeros near `height` above the floor that could be neither parted nor counted.
    fn unresolved(&self, height: Coordinate) -> ZetaError {
        ZetaError::Cluster((&self.floor + Integer::from(height >> 64)).to_string())
    }
}

/// The sum, with heights counted from the floor.
impl Analytic for Strip {
    fn series(
        &self,
        [re, im]: &[Rational; 2],
        scale: i64,
        precision: u64,
        control: &Control,
    ) -> Result<Series, ZetaError> {
        let centre = [re.clone(), im + Rational::from(&self.floor)];
        self.terms.sum.series(&centre, scale, taylor::LENGTH, precision, control)
    }
}
