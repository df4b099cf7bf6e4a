//! Chains of special zeros: from a zero s with Re s > 1 to the one near s + iT, for an almost period T.
//!
//! Each step is a complete search of a small rectangle, so the end of a chain is proved like its links.
//! The rule is that of Galván Oyola (2021).

use std::sync::Arc;

use malachite::base::num::arithmetic::traits::Square;
use malachite::base::num::basic::traits::{One, OneHalf, Two};
use reducta_arith::{Control, Rational};

use crate::error::check_sizes;
use crate::search::Terms;
use crate::{Rectangle, Zero, Zeros, ZetaError};

/// How far the next zero may be from s + iT in height.
const REACH: u8 = 5;
/// The least digits of the zero from which a step is taken.
const STEP_DIGITS: u32 = 20;

/// The stream of [`chain`]. It ends after an error.
pub struct Chain {
    terms: Arc<Terms>,
    period: Rational,
    digits: u32,
    control: Control,
    state: State,
}

enum State {
    Start(Link),
    After([Rational; 2]),
    Ended,
}

struct Link {
    zero: Zero,
    point: [Rational; 2],
}

/// Follows the chain of ζ_N from the special zero within 1/2 of `start`, which is a real and an imaginary
/// part, and gives each zero to `digits` digits after the point.
///
/// After s comes the zero with max(1, Re s − 1/10) < Re ≤ min(2, Re s + 1/10) and |Im − Im s − `period`| ≤ 5,
/// or the one nearest to s + i·`period` if there are several. The chain ends where there is none.
pub fn chain(
    n: u64,
    start: &[Rational; 2],
    period: &Rational,
    digits: u32,
    control: &Control,
) -> Result<Chain, ZetaError> {
    check_sizes(&[period], digits)?;
    if *period < REACH + 1 {
        return Err(ZetaError::PeriodTooShort);
    }
    let terms = Arc::new(Terms::new(n, control)?);
    let mut chain =
        Chain { terms, period: period.clone(), digits, control: control.clone(), state: State::Ended };
    let [re, im] = [0, 1].map(|part| around(&start[part], &Rational::ONE_HALF));
    let is_near = |link: &Link| squared_distance(&link.point, start) <= Rational::ONE_HALF.square();
    let special = [(&re[0]).max(&Rational::ONE).clone(), (&re[1]).max(&Rational::ONE).clone()];
    if let Some(link) = chain.nearest(Rectangle { re: special, im: im.clone() }, start)?.filter(is_near) {
        chain.state = State::Start(link);
        return Ok(chain);
    }
    Err(match chain.nearest(Rectangle { re, im }, start)?.filter(is_near) {
        Some(link) => ZetaError::StartNotSpecial(link.zero.re.to_string()),
        None => ZetaError::NoZeroNearStart,
    })
}

impl Chain {
    fn step(&self, [re, im]: &[Rational; 2]) -> Result<Option<Link>, ZetaError> {
        let expected = [re.clone(), im + &self.period];
        let [left, right] = around(re, &Rational::from_unsigneds(1u8, 10));
        let re = [left.max(Rational::ONE), right.min(Rational::TWO)];
        self.nearest(Rectangle { re, im: around(&expected[1], &REACH.into()) }, &expected)
    }

    /// The zero inside `rectangle` that is nearest to `point`.
    fn nearest(&self, rectangle: Rectangle, point: &[Rational; 2]) -> Result<Option<Link>, ZetaError> {
        let search = |digits| -> Result<Vec<Zero>, ZetaError> {
            Zeros::new(&self.terms, rectangle.clone(), digits, &self.control)?.collect()
        };
        let found = search(self.digits.max(STEP_DIGITS))?;
        // Rounding those again could spoil a last digit.
        let shown = if self.digits < STEP_DIGITS { search(self.digits)? } else { found.clone() };
        let links = found.iter().zip(shown).filter(|(zero, _)| !zero.on_boundary);
        let links =
            links.map(|(exact, zero)| Link { zero, point: [&exact.re, &exact.im].map(|x| x.to_rational()) });
        Ok(links.min_by(|a, b| squared_distance(&a.point, point).cmp(&squared_distance(&b.point, point))))
    }
}

impl Iterator for Chain {
    type Item = Result<Zero, ZetaError>;

    fn next(&mut self) -> Option<Self::Item> {
        let link = match std::mem::replace(&mut self.state, State::Ended) {
            State::Start(link) => Ok(link),
            State::After(point) => self.step(&point).transpose()?,
            State::Ended => return None,
        };
        Some(link.map(|Link { zero, point }| {
            self.state = State::After(point);
            zero
        }))
    }
}

fn around(centre: &Rational, reach: &Rational) -> [Rational; 2] {
    [centre - reach, centre + reach]
}

fn squared_distance(a: &[Rational; 2], b: &[Rational; 2]) -> Rational {
    (&a[0] - &b[0]).square() + (&a[1] - &b[1]).square()
}
