//! How far integers stay exact in doubles. Every such limit derives from [`EXACT_BITS`].

/// The bits of a double's significand.
pub const EXACT_BITS: u32 = f64::MANTISSA_DIGITS;

/// 2^53. Every integer up to this size is a double, so a sum or a product of integers is exact if its true
/// value is no larger.
pub const EXACT_LIMIT: f64 = (1u64 << EXACT_BITS) as f64;

/// 2^52, the limit for a bound that was itself computed in doubles. The spare bit covers the rounding of
/// that bound, so the true value is still below [`EXACT_LIMIT`]. See "Exact transforms" in docs/proofs.md.
pub const BOUND_LIMIT: f64 = EXACT_LIMIT / 2.0;

/// 2^52. From here to [`EXACT_LIMIT`] the doubles are just the integers, so a sum in that range is rounded
/// to an integer, which its low bits hold.
pub const SHIFTER: f64 = EXACT_LIMIT / 2.0;

/// 2^51, half of that range: the greatest size of a number of either sign that [`ROUNDER`] can round.
pub const ROUNDER_LIMIT: f64 = SHIFTER / 2.0;

/// The middle of that range. Adding it to an x within [`ROUNDER_LIMIT`] leaves the nearest integer in the
/// low bits of the sum.
pub const ROUNDER: f64 = SHIFTER + ROUNDER_LIMIT;

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_limits_are_sharp() {
        assert_eq!((EXACT_LIMIT - 1.0) as u64, (1 << 53) - 1);
        assert_eq!(EXACT_LIMIT + 1.0, EXACT_LIMIT);
        let round = |x: f64| x + ROUNDER - ROUNDER;
        for x in [0.5, 1.5, 2.6, ROUNDER_LIMIT - 0.75, ROUNDER_LIMIT - 0.25] {
            assert_eq!([round(x), round(-x)], [x, -x].map(f64::round_ties_even));
        }
        assert_ne!(round(ROUNDER_LIMIT + 1.0), ROUNDER_LIMIT + 1.0);
        assert_ne!(round(-ROUNDER_LIMIT - 0.5).fract(), 0.0);
    }
}
