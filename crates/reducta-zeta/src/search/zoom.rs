//! Zeros that are too close together for doubles.
//!
//! A box in doubt is magnified to the unit disc: balls give the Taylor polynomial about it, which is scaled
//! and rounded to doubles with a proved error, and searched like a tile. For k zeros together, each zoom
//! gains about 40/k bits, and at most about 20, at the cost of 20·N products of balls. Zeros that are still
//! together at a depth of 1000 bits are counted by Pellet's theorem, and stay one cluster.
//! See "Close zeros" in docs/proofs.md.

use malachite::base::num::arithmetic::traits::{Square, UnsignedAbs};
use malachite::base::num::basic::traits::One;
use malachite::base::num::conversion::traits::ExactFrom;
use reducta_arith::ball::Ball;
use reducta_arith::float::{exponent, ldexp};
use reducta_arith::{Control, Rational};

use super::taylor::{Disc, Patch, Taylor};
use super::{Complex, modulus};
use crate::ZetaError;
use crate::sum::Series;

/// Zeros within about 2 to minus this power are not parted. It is a documented limit, and was not tuned.
const DEPTH: i64 = 1010;
/// Zeros within 2 to minus this power of a radius let the term of their count outweigh the rest. It is also the
/// least ratio of a cluster's isolation to its size, which leaves room for a decimal disc between them.
const CLUSTER_BITS: i64 = 10;
/// The bits after the point of a coefficient below 1, which a double holds exactly.
const POINT: i64 = 52;

/// A function that is analytic everywhere, and not zero everywhere.
pub(super) trait Analytic {
    /// That of f(`centre` + 2^`scale`·u), or of any function with the same zeros.
    fn series(
        &self,
        centre: &[Rational; 2],
        scale: i64,
        precision: u64,
        control: &Control,
    ) -> Result<Series, ZetaError>;
}

/// `count` zeros, with multiplicity, within `error` of `centre`, and no other within `isolation` of it.
///
/// The isolation is over 8 times the error.
#[derive(Clone, Debug)]
pub(crate) struct Group {
    pub centre: [Rational; 2],
    pub error: Rational,
    pub isolation: Rational,
    pub count: u32,
}

impl Group {
    fn of_disc(origin: &[Rational; 2], scale: i64, disc: &Disc) -> Self {
        let [error, isolation] =
            [disc.error, disc.isolation].map(|radius| Rational::exact_from(radius) << scale);
        Self { centre: displaced(origin, scale, disc.centre), error, isolation, count: 1 }
    }

    /// Whether all zeros of `other` are proved to be among these. Of two groups that share a zero, the one
    /// with the greater error covers the other.
    pub fn covers(&self, other: &Self) -> bool {
        let [re, im] = [0, 1].map(|part| (&self.centre[part] - &other.centre[part]).square());
        self.isolation > other.error && re + im < (&self.isolation - &other.error).square()
    }
}

/// The points `centre` + 2^`scale`·u, for the u in a box about 0 whose half sides are below 1/2.
pub(super) struct Region {
    centre: [Rational; 2],
    scale: i64,
    extent: [f64; 2],
}

impl Region {
    /// The points `origin` + 2^`scale`·u, for the u in `patch`.
    pub fn new(origin: &[Rational; 2], scale: i64, patch: &Patch) -> Self {
        let shift = exponent(patch.extent[0].max(patch.extent[1])) + 1;
        let extent = patch.extent.map(|side| ldexp(side, -shift));
        Self { centre: displaced(origin, scale, patch.centre), scale: scale + shift, extent }
    }
}

fn displaced(origin: &[Rational; 2], scale: i64, u: Complex) -> [Rational; 2] {
    [(&origin[0], u.re), (&origin[1], u.im)].map(|(origin, u)| origin + (Rational::exact_from(u) << scale))
}

pub(super) struct Zoom<'a> {
    pub function: &'a dyn Analytic,
    pub control: &'a Control,
}

impl Zoom<'_> {
    /// Groups that hold all zeros in `region`, and may repeat one another. There are none to be had if so many
    /// zeros are together that a zoom gains nothing.
    pub fn resolve(&self, region: Region) -> Result<Option<Vec<Group>>, ZetaError> {
        let (mut regions, mut groups) = (vec![region], Vec::new());
        while let Some(Region { centre, scale, extent }) = regions.pop() {
            if scale <= -DEPTH
                && let Some(cluster) = self.cluster(&centre, scale + CLUSTER_BITS)?
            {
                groups.extend(Some(cluster).filter(|cluster| cluster.count > 0));
                continue;
            }
            let isolation = self.taylor(&centre, scale)?.isolate(extent);
            groups.extend(isolation.discs.iter().map(|disc| Group::of_disc(&centre, scale, disc)));
            for doubt in &isolation.doubts {
                let inner = Region::new(&centre, scale, doubt);
                if !(-2 * DEPTH..scale).contains(&inner.scale) {
                    return Ok(None);
                }
                regions.push(inner);
            }
        }
        Ok(Some(groups))
    }

    /// A smaller group for a simple zero that is within about 2^`log2_radius` of `centre` in each part.
    pub fn shrink(&self, centre: &[Rational; 2], log2_radius: i64) -> Result<Option<Group>, ZetaError> {
        // At this scale the zero has |u| < √2/8 < 0.18, so a disc that isolates all such u holds that zero.
        let scale = log2_radius + 3;
        let disc = self.taylor(centre, scale)?.disc_from(Complex::ZERO);
        let disc = disc.filter(|disc| modulus(disc.centre) + 0.18 < disc.isolation);
        Ok(disc.map(|disc| Group::of_disc(centre, scale, &disc)))
    }

    /// The zeros within 2^`scale` of `centre`, if they can be counted and have no close neighbour.
    fn cluster(&self, centre: &[Rational; 2], scale: i64) -> Result<Option<Group>, ZetaError> {
        let Some(count) = self.taylor(centre, scale)?.count() else { return Ok(None) };
        let wider = std::iter::successors(Some(-CLUSTER_BITS), |wide| Some(2 * wide));
        let narrowest = scale + CLUSTER_BITS;
        for wide in wider.take_while(|&wide| wide > narrowest).chain([narrowest]) {
            if self.taylor(centre, wide)?.count() == Some(count) {
                let [error, isolation] = [scale, wide].map(|scale| Rational::ONE << scale);
                return Ok(Some(Group { centre: centre.clone(), error, isolation, count }));
            }
        }
        Ok(None)
    }

    /// The series in doubles, from balls that are as sharp as doubles can show.
    fn taylor(&self, centre: &[Rational; 2], scale: i64) -> Result<Taylor, ZetaError> {
        // Two zeros together cancel twice the bits of the scale, and more zeros cancel more.
        let mut precision = 128 + 2 * (-scale).max(0) as u64;
        loop {
            let Series { coefficients, remainder } =
                self.function.series(centre, scale, precision, self.control)?;
            let parts = || coefficients.iter().flat_map(|c| [&c.re, &c.im]);
            let top = parts().map(Ball::log2_magnitude).fold(remainder.log2_magnitude(), i64::max);
            if parts().all(|part| part.log2_radius() < top - POINT) {
                let (middle, radius) = remainder.to_fixed(POINT - top);
                let mut error = middle.unsigned_abs() + radius;
                let mut round = |part: &Ball| {
                    let (units, part_error) = part.to_fixed(POINT - top);
                    error += part_error;
                    ldexp(f64::exact_from(&units), -POINT)
                };
                let rounded = std::array::from_fn(|k| &coefficients[k])
                    .map(|c| Complex::new(round(&c.re), round(&c.im)));
                return Ok(Taylor::new(rounded, ldexp(f64::exact_from(&error), -POINT)));
            }
            precision *= 2;
        }
    }
}

#[cfg(test)]
mod tests {
    use reducta_arith::ball::ComplexBall;

    use super::super::taylor::LENGTH;
    use super::*;

    /// The monic polynomial with these zeros.
    struct WithZeros(Vec<[Rational; 2]>);

    impl Analytic for WithZeros {
        fn series(
            &self,
            centre: &[Rational; 2],
            scale: i64,
            precision: u64,
            _: &Control,
        ) -> Result<Series, ZetaError> {
            let mut coefficients = vec![ComplexBall::from(Ball::integer(0)); LENGTH];
            coefficients[0] = Ball::integer(1).into();
            for zero in &self.0 {
                let [re, im] = [0, 1].map(|part| Ball::rational(&(&centre[part] - &zero[part]), precision));
                let (constant, mut carried) = (ComplexBall { re, im }, Ball::integer(0).into());
                for c in &mut coefficients {
                    let next = c.map(|part| part.clone().shifted(scale));
                    *c = &(&*c * &constant) + &carried;
                    carried = next;
                }
            }
            Ok(Series { coefficients, remainder: Ball::integer(0) })
        }
    }

    #[test]
    fn each_zero_is_in_a_group_that_counts_it() {
        /// The zero 1/3 + i/7 + (1 + 2i)·2^−depth, by its depth and its multiplicity.
        type Zero = (i64, usize);
        let cases: [(&[Zero], &[u32]); 7] = [
            (&[(9, 2)], &[2]),
            (&[(9, 4), (5, 1)], &[1, 4]),
            (&[(30, 1), (31, 1), (500, 1), (900, 1)], &[1, 1, 1, 1]),
            (&[(100, 3), (700, 2), (40, 1)], &[1, 2, 3]),
            (&[(1500, 1), (1600, 1)], &[2]),
            (&[(3000, 2), (990, 1)], &[1, 2]),
            (&[(20, 1)], &[1]),
        ];
        for (depths, expected) in cases {
            let zero = |depth| {
                [(3, 1), (7, 2)].map(|(d, k)| Rational::from_signeds(1, d) + (Rational::from(k) >> depth))
            };
            let zeros: Vec<_> = depths.iter().flat_map(|&(depth, times)| vec![zero(depth); times]).collect();
            let patch = Patch { centre: Complex::new(0.3, 0.2), extent: [0.2, 0.1] };
            let zoom = Zoom { function: &WithZeros(zeros.clone()), control: &Control::new() };
            let groups = zoom.resolve(Region::new(&Default::default(), 0, &patch)).unwrap().unwrap();
            let mut distinct: Vec<&Group> = Vec::new();
            for group in &groups {
                let within = |radius: &Rational| {
                    let distance = |zero: &[Rational; 2]| {
                        (0..2).map(|i| (&zero[i] - &group.centre[i]).square()).sum::<Rational>()
                    };
                    zeros.iter().filter(|zero| distance(zero) <= radius.square()).count() as u32
                };
                assert_eq!([within(&group.error), within(&group.isolation)], [group.count; 2], "{depths:?}");
                assert!(group.isolation > &group.error << 3u8);
                if !distinct.iter().any(|other| other.covers(group)) {
                    distinct.retain(|other| !group.covers(other));
                    distinct.push(group);
                }
            }
            let mut counts: Vec<u32> = distinct.iter().map(|group| group.count).collect();
            counts.sort_unstable();
            assert_eq!(counts, expected, "{depths:?}");
        }
    }
}
