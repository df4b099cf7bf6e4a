//! Reduction by classes of length (Bauch 2016).
//!
//! A vector's leading row holds the leading coefficients of the entries that attain its length. A
//! basis is reduced exactly when the leading rows of each class of lengths modulo Z are independent,
//! and a dependency, scaled by powers of t, shortens its longest vector. Different classes lead in
//! different columns, so one elimination serves them all.

use malachite::base::num::arithmetic::traits::Floor;
use reducta_algebra::field::Field;
use reducta_algebra::poly::Poly;
use reducta_arith::sort::sort;
use reducta_arith::{Control, Integer, Rational, Stop};

use crate::Row;
use crate::linear::{Dependency, dependencies};
use crate::order::length;
use crate::product::add_row_multiple;
use crate::scalars::make_primitive;

/// A step of Bauch's algorithm: b_row becomes Σ multiplier·b_i, which is shorter.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Shortening<P> {
    /// The row that changes, counted from 0 in the order of the input.
    pub row: usize,
    /// Each i with its multiplier, a monomial. The first is `row`, with a constant.
    pub terms: Vec<(usize, P)>,
    /// The length before.
    pub from: Rational,
    /// The length after, unless the row is now zero.
    pub to: Option<Rational>,
    /// Whether the lengths are those of a first stage, for the shifts rounded up.
    pub is_rounded: bool,
}

impl<P> Shortening<P> {
    /// The same step with its multipliers converted.
    pub fn map<Q>(self, mut convert: impl FnMut(P) -> Q) -> Shortening<Q> {
        let terms = self.terms.into_iter().map(|(i, multiplier)| (i, convert(multiplier))).collect();
        Shortening { row: self.row, terms, from: self.from, to: self.to, is_rounded: self.is_rounded }
    }
}

/// s·⌊defect⌋ + (s − 1)·n, the most steps for n independent rows and s classes of shifts.
pub fn step_bound(defect: &Rational, rank: usize, shifts: &[Rational]) -> Integer {
    let mut classes: Vec<Rational> =
        shifts.iter().map(|shift| shift - Rational::from(shift.floor())).collect();
    sort(&mut classes);
    classes.dedup();
    defect.floor() * Integer::from(classes.len()) + Integer::from(classes.len().saturating_sub(1) * rank)
}

/// Shortens rows until those that are not zero are reduced. No row moves.
pub fn reduce<F: Field>(
    rows: &mut [Row<F>],
    shifts: &[Rational],
    field: &F,
    control: &Control,
    observe: &mut dyn FnMut(Shortening<Poly<F>>),
) -> Result<(), Stop> {
    loop {
        let lengths: Vec<_> = rows.iter().map(|row| length(row, shifts)).collect();
        let found = leading_dependencies(rows, &lengths, shifts, field, control)?;
        if found.is_empty() {
            return Ok(());
        }
        for (i, combination) in found {
            control.check()?;
            let from = lengths[i].clone().expect("a zero row has no leading row");
            let mut terms = vec![(i, Poly::one(field))];
            for (j, c) in combination {
                let gap = lengths[j].as_ref().and_then(|shorter| usize::try_from(&(&from - shorter)).ok());
                let multiplier = Poly::monomial(c, gap.expect("the row is earlier in the class"));
                let [row, source] = rows.get_disjoint_mut([i, j]).expect("the rows differ");
                add_row_multiple(row, source, &multiplier, field);
                terms.push((j, multiplier));
            }
            if let Some(factor) = make_primitive(&mut rows[i], shifts.len(), field) {
                terms.iter_mut().for_each(|(_, multiplier)| *multiplier = multiplier.scale(&factor, field));
            }
            observe(Shortening { row: i, terms, from, to: length(&rows[i], shifts), is_rounded: false });
        }
    }
}

/// Whether the rows are a reduced basis.
pub fn is_reduced<F: Field>(
    rows: &[Row<F>],
    shifts: &[Rational],
    field: &F,
    control: &Control,
) -> Result<bool, Stop> {
    let lengths: Vec<_> = rows.iter().map(|row| length(row, shifts)).collect();
    Ok(rows.len() <= shifts.len()
        && lengths.iter().all(Option::is_some)
        && leading_dependencies(rows, &lengths, shifts, field, control)?.is_empty())
}

/// The dependencies of leading rows on those of rows that are no longer.
fn leading_dependencies<F: Field>(
    rows: &[Row<F>],
    lengths: &[Option<Rational>],
    shifts: &[Rational],
    field: &F,
    control: &Control,
) -> Result<Vec<Dependency<F>>, Stop> {
    let mut rising: Vec<(&Rational, usize)> =
        lengths.iter().zip(0..).filter_map(|(l, i)| Some((l.as_ref()?, i))).collect();
    sort(&mut rising);
    let leading_row = |(length, i): (&Rational, usize)| {
        let at_length = |(entry, shift): (&Poly<F>, &Rational)| {
            usize::try_from(&(length - shift)).map_or(field.zero(), |d| entry.coefficient(d))
        };
        (i, rows[i].iter().zip(shifts).map(at_length).collect())
    };
    dependencies(rising.into_iter().map(leading_row), field, control)
}
