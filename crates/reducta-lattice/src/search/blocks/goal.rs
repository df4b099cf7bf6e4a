//! What tours aim for, and why they end.

use std::fmt;

use reducta_arith::Stop;

/// How far to go beyond LLL.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Strength {
    /// BKZ with blocks of this size, from 2 up. One above the rank stands for the rank.
    Block(usize),
    /// LLL that may move a vector up by this many places at once, from 1 up.
    Deep(usize),
    /// BKZ with ever larger blocks, until the root Hermite factor is at most this or a block is the basis.
    RootHermiteFactor(f64),
    /// Hermite–Korkine–Zolotarev reduction, proved. The limits on tours do not apply.
    Hkz,
}

/// Why the tours ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ending {
    /// A tour changed nothing, or the goal was reached.
    Converged,
    /// The slope no longer improved.
    Stalled,
    /// The root Hermite factor stayed above the goal, even with the largest blocks.
    OutOfReach,
    /// [`BkzOptions::tours`](crate::BkzOptions::tours) were made.
    TourLimit,
    /// [`BkzOptions::time_for_tours`](crate::BkzOptions::time_for_tours) ran out.
    OutOfTime,
    /// The [`Control`](reducta_arith::Control) stopped the work.
    Stopped(Stop),
}

impl fmt::Display for Ending {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Converged => "converged",
            Self::Stalled => "stalled",
            Self::OutOfReach => "out of reach",
            Self::TourLimit => "tour limit",
            Self::OutOfTime => "out of time",
            Self::Stopped(_) => "stopped",
        })
    }
}
