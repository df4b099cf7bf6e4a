//! What the scan of a band finds, and the removal of what two tiles both found.

use malachite::base::num::arithmetic::traits::Floor;
use malachite::base::num::conversion::traits::ExactFrom;
use reducta_arith::Rational;

use super::fixed::{Coordinate, coordinate, coordinate_to_f64};
use super::zoom::Group;
use super::{Found, Strip};
use crate::ZetaError;

/// A band lists no zero that is farther than this outside it, and two finds of one zero are closer.
pub(crate) const OVERLAP: f64 = 1.0 / 8.0;

/// Zeros that are isolated from all others, with heights counted from the floor of the strip.
#[derive(Clone)]
pub(crate) enum Find {
    /// A zero that machine words could isolate, as they do nearly all.
    Simple(Found),
    Zoomed(Box<Group>),
}

impl Find {
    /// The height, to 64 bits after the point.
    pub fn height(&self) -> Coordinate {
        match self {
            Self::Simple(found) => found.height(),
            Self::Zoomed(group) => to_coordinate(&group.centre[1]),
        }
    }

    /// About the real part.
    pub fn re(&self) -> f64 {
        coordinate_to_f64(match self {
            Self::Simple(found) => found.near[0],
            Self::Zoomed(group) => to_coordinate(&group.centre[0]),
        })
    }

    /// Whether every zero of `other` is one of these, if that is decided. If neither covers the other, they
    /// share no zero.
    fn covers(&self, other: &Self) -> Option<bool> {
        match (self, other) {
            (Self::Simple(a), Self::Simple(b)) => a.is_same(b),
            _ => Some(self.to_group().covers(&other.to_group())),
        }
    }

    fn to_group(&self) -> Group {
        match self {
            Self::Zoomed(group) => (**group).clone(),
            Self::Simple(Found { near, offset, error, isolation }) => {
                let part =
                    |near: Coordinate, offset| (Rational::from(near) >> 64u8) + Rational::exact_from(offset);
                let [error, isolation] = [*error, *isolation].map(Rational::exact_from);
                Group {
                    centre: [part(near[0], offset.re), part(near[1], offset.im)],
                    error,
                    isolation,
                    count: 1,
                }
            }
        }
    }
}

fn to_coordinate(x: &Rational) -> Coordinate {
    Coordinate::exact_from(&(x << 64u8).floor())
}

/// Each zero once, by rising height.
pub(crate) fn without_repeats(mut finds: Vec<Find>, strip: &Strip) -> Result<Vec<Find>, ZetaError> {
    let fine_height = |find: &Find| match find {
        Find::Simple(_) => None,
        Find::Zoomed(group) => Some(Box::new(group.centre[1].clone())),
    };
    finds.sort_by_cached_key(|find| (find.height(), fine_height(find)));
    let mut distinct: Vec<Find> = Vec::with_capacity(finds.len());
    'finds: for find in finds {
        let lowest = find.height() - coordinate(OVERLAP);
        let recent = distinct.iter().rev().take_while(|other| other.height() >= lowest).count();
        for i in (distinct.len() - recent..distinct.len()).rev() {
            if distinct[i].covers(&find).ok_or_else(|| strip.unresolved(find.height()))? {
                continue 'finds;
            } else if find.covers(&distinct[i]) == Some(true) {
                distinct.remove(i);
            }
        }
        distinct.push(find);
    }
    Ok(distinct)
}
