//! The least point of a small form, with no model in words: at these sizes making one costs more than the search.
//!
//! The diagonal of the form is lowered a little, by more than all rounding errors of its Cholesky factor and of the
//! enumeration can add. So a computed length never exceeds the true value. See "Small searches" in docs/proofs.md.

use reducta_arith::limbs::{from_double_word, from_word, to_word};
use reducta_arith::{Integer, Matrix};

use super::problem::Point;

/// Up to this rank a reduced basis needs no preprocessing, and the search takes well under a millisecond.
const MOST_RANK: usize = 20;
/// The share of the diagonal that is taken off.
const LOWERING: f64 = 1.0 / (1u64 << 36) as f64;
/// A reduced basis stays far below both. The first keeps every value within 128 bits.
const MOST_COEFFICIENT: f64 = (1 << 20) as f64;
const MOST_NODES: usize = 200_000;

type Row<T> = [T; MOST_RANK];

struct Search {
    rank: usize,
    gram: Row<Row<i64>>,
    /// Lower triangular.
    factor: Row<Row<f64>>,
    x: Row<f64>,
    best: (Row<f64>, i128),
    nodes: usize,
}

/// The least non-zero point of the definite `gram`, if it is small and about reduced.
pub(super) fn shortest(gram: &Matrix<Integer>) -> Option<Point> {
    let rank = Some(gram.nrows()).filter(|&rank| rank <= MOST_RANK)?;
    let (mut words, mut factor) = ([[0; MOST_RANK]; MOST_RANK], [[0.0; MOST_RANK]; MOST_RANK]);
    for i in 0..rank {
        for j in 0..=i {
            words[i][j] = to_word(&gram[(i, j)]).filter(|word| word.abs() < 1 << 53)?;
            let entry = words[i][j] as f64 * if i == j { 1.0 - LOWERING } else { 1.0 };
            let rest = (0..j).fold(entry, |rest, k| rest - factor[i][k] * factor[j][k]);
            factor[i][j] =
                if j < i { rest / factor[j][j] } else { Some(rest).filter(|&rest| rest > 0.25)?.sqrt() };
        }
    }
    let row = (0..rank).min_by_key(|&i| words[i][i])?;
    let best = (std::array::from_fn(|i| f64::from(i == row)), words[row][row].into());
    let mut search = Search { rank, gram: words, factor, x: [0.0; MOST_RANK], best, nodes: 0 };
    search.descend(rank, 0.0, true)?;
    let x = search.best.0[..rank].iter().map(|&x| from_word(x as i64)).collect();
    Some(Point { x, value: from_double_word(search.best.1) })
}

impl Search {
    /// Chooses the coefficients below `level`. Those from it on have this squared `length`, and may be `all_zero`.
    fn descend(&mut self, level: usize, length: f64, all_zero: bool) -> Option<()> {
        self.nodes += 1;
        let Some(k) = level.checked_sub(1) else {
            self.best = Some((self.x, self.value()))
                .filter(|new| !all_zero && new.1 < self.best.1)
                .unwrap_or(self.best);
            return Some(());
        };
        let (above, height) =
            ((level..self.rank).map(|i| self.x[i] * self.factor[i][k]).sum::<f64>(), self.factor[k][k]);
        let start = (-above / height).ceil();
        // Of two opposite vectors, the one whose last coefficient is positive will do.
        for &(mut x, step) in &[(start, 1.0), (start - 1.0, -1.0)][..if all_zero { 1 } else { 2 }] {
            loop {
                if self.nodes > MOST_NODES || x.abs() > MOST_COEFFICIENT {
                    return None;
                }
                let coordinate = above + x * height;
                let longer = length + coordinate * coordinate;
                if longer <= (self.best.1 - 1) as f64 {
                    self.x[k] = x;
                    self.descend(k, longer, all_zero && x == 0.0)?;
                } else if coordinate * step >= 0.0 {
                    break;
                }
                x += step;
            }
        }
        Some(())
    }

    fn value(&self) -> i128 {
        let x = self.x.map(|x| x as i64);
        let term = |i: usize, j: usize| {
            i128::from(self.gram[i][j]) * i128::from(x[i] * x[j] * if i == j { 1 } else { 2 })
        };
        (0..self.rank).flat_map(|i| (0..=i).map(move |j| term(i, j))).sum()
    }
}

#[cfg(test)]
mod tests {
    use reducta_arith::Control;
    use reducta_arith::product::gram;

    use super::super::{Among, Rows, SearchOptions, minimum};
    use super::*;
    use crate::generate::{Family, generate};
    use crate::lll::{LllOptions, lll};

    #[test]
    fn it_agrees_with_the_general_search_and_often_beats_the_basis() {
        let (control, mut improved) = (&Control::new(), 0);
        let loose = crate::LllParameters::with_defaults(Some("3/10".parse().unwrap()), None).unwrap();
        for seed in 0..120 {
            let rank = 1 + seed as usize % MOST_RANK;
            let rows =
                generate(&Family::Knapsack { rank, bits: rank as u64 * (1 + seed % 23) }, seed, control)
                    .unwrap();
            let rows =
                lll(&rows, &LllOptions::default().with_parameters(loose.clone()), control).unwrap().basis;
            let form = gram(&rows, control).unwrap();
            let found = shortest(&form).unwrap();
            let general =
                minimum(form.clone(), Among::Outside(0), &SearchOptions::default(), control).unwrap();
            assert_eq!(
                [Rows::new(form.clone()).value(&found.x), general.point.value],
                [(); 2].map(|()| found.value.clone())
            );
            improved += usize::from((0..rank).all(|i| form[(i, i)] > found.value));
        }
        assert!(improved > 3, "{improved}");
    }

    #[test]
    fn a_value_that_is_less_by_one_in_two_to_the_52_is_found() {
        let half = 1i64 << 51;
        let form =
            Matrix::<Integer>::from_rows([[2 * half + 1, half + 1], [half + 1, 2 * half + 1]]).unwrap();
        assert_eq!(shortest(&form).unwrap().value, 2 * half);
    }
}
