use rand::Rng;
use reducta_arith::{Control, Integer, Matrix};
use reducta_lattice::search::{Lattice, SearchOptions};
use reducta_lattice::{
    BkzOptions, Difference, InspectOptions, LatticeError, LllOptions, LllParameters, bkz, first_violation,
    first_violation_gram, inspect, lattice_difference, lll, textbook,
};

use super::awkward::{any_parameters, generators, integer, unimodular};
use super::naive::{self, Fault};
use super::{for_seeds, matrix, options, parameters};

fn agreed_fault(rows: &Matrix<Integer>, parameters: &LllParameters, control: &Control) -> Option<Fault> {
    let gram = naive::gram(rows);
    let expected = naive::fault(&gram, parameters);
    assert_eq!(first_violation(rows, parameters, control).unwrap().map(Fault::from), expected);
    assert_eq!(first_violation_gram(&gram, parameters, control).unwrap().map(Fault::from), expected);
    expected
}

#[test]
fn raw_reduced_and_spoilt_bases_get_the_naive_verdict() {
    for (count, most_rows, most_bits) in [(600, 8, 2000), (40, 30, 150)] {
        for_seeds(count, |rng, control| {
            let (rows, parameters) = (generators(rng, most_rows, most_bits), any_parameters(rng));
            agreed_fault(&rows, &parameters, control);
            let reduced = lll(&rows, &options(&parameters, false), control).unwrap().basis;
            assert_eq!(agreed_fault(&reduced, &parameters, control), None);
            agreed_fault(&reduced, &any_parameters(rng), control);
            if let n @ 2.. = reduced.nrows() {
                let i = rng.random_range(1..n);
                let (j, bits) = (rng.random_range(0..i), [2, 70, 3000][rng.random_range(0..3)]);
                let mut step = Matrix::identity(n);
                step[(i, j)] = integer(rng, bits);
                step[(i, i)] = Integer::from(rng.random_bool(0.8));
                agreed_fault(&naive::product(&step, &reduced), &parameters, control);
                let mut swapped = reduced;
                swapped.swap_rows(i - 1, i);
                agreed_fault(&swapped, &parameters, control);
            }
        });
    }
}

#[test]
fn a_tie_holds_and_the_least_step_beyond_it_fails() {
    let control = Control::new();
    for shift in [0u32, 20, 45, 60, 200, 5000] {
        let fault = |rows: &[[i64; 3]], entry: (usize, usize), nudge: i64, parameters: LllParameters| {
            let mut rows = matrix(rows).map(|x| x << shift);
            rows[entry] += Integer::from(nudge);
            agreed_fault(&rows, &parameters, &control)
        };
        let size_tie = [[100, 0, 0], [0, 100, 0], [51, 0, 100]];
        assert_eq!(fault(&size_tie, (2, 0), 0, LllParameters::default()), None);
        assert_eq!(fault(&size_tie, (2, 0), 1, LllParameters::default()), Some(Fault::Size(2, 0)));
        let lovasz_tie = [[10, 0, 0], [0, 100, 0], [0, 30, 40]];
        assert_eq!(fault(&lovasz_tie, (2, 2), 0, parameters("1/2", "1/2")), Some(Fault::Lovasz(2)));
        let lovasz_tie = [[10, 0, 0], [0, 100, 0], [0, 48, 64]];
        assert_eq!(fault(&lovasz_tie, (2, 2), 0, parameters("16/25", "1/2")), None);
        assert_eq!(fault(&lovasz_tie, (2, 2), -1, parameters("16/25", "1/2")), Some(Fault::Lovasz(2)));
    }
}

#[test]
fn lattices_are_equal_exactly_when_their_hermite_forms_are() {
    for_seeds(400, |rng, control| {
        let left = generators(rng, 5, 12);
        let mut right = naive::product(&unimodular(rng, left.nrows(), 3), &left);
        if rng.random() && !right.entries().is_empty() {
            let (i, j) = (rng.random_range(0..right.nrows()), rng.random_range(0..right.ncols()));
            match rng.random() {
                true => right[(i, j)] += Integer::from(1),
                false => right.row_mut(i).iter_mut().for_each(|x| *x <<= 1u8),
            }
        }
        let [a, b, both] = [&left, &right, &left.clone().stack(right.clone())].map(naive::hermite);
        let expected = match (a == both, b == both) {
            (true, true) => None,
            _ if a.nrows() != b.nrows() => Some(Difference::Rank { left: a.nrows(), right: b.nrows() }),
            _ if a.nrows() != both.nrows() => Some(Difference::Span),
            (false, true) => Some(Difference::LeftIsSublattice),
            (true, false) => Some(Difference::RightIsSublattice),
            (false, false) => Some(Difference::NeitherContains),
        };
        assert_eq!(lattice_difference(&left, &right, control).unwrap(), expected);
    });
}

#[test]
fn an_index_of_two_is_seen_among_huge_entries() {
    for_seeds(20, |rng, control| {
        let rows = generators(rng, 10, 2000);
        let reduction = lll(&rows, &LllOptions::default(), control).unwrap();
        let mut basis = reduction.basis;
        assert_eq!(lattice_difference(&rows, &basis, control).unwrap(), None);
        if reduction.rank > Some(0) {
            basis.row_mut(rows.nrows() - 1).iter_mut().for_each(|x| *x <<= 1u8);
            assert_eq!(
                lattice_difference(&rows, &basis, control).unwrap(),
                Some(Difference::RightIsSublattice)
            );
        }
    });
}

#[test]
fn no_rows_take_no_memory_however_many_columns_they_have() {
    let (rows, control) = (Matrix::<Integer>::from_entries(0, usize::MAX >> 20, Vec::new()), &Control::new());
    assert_eq!(first_violation(&rows, &LllParameters::default(), control), Ok(None));
    assert_eq!(lattice_difference(&rows, &rows, control), Ok(None));
    assert_eq!(lll(&rows, &options(&LllParameters::default(), true), control).unwrap().rank, Some(0));
    assert_eq!(bkz(&rows, &BkzOptions::default(), control).unwrap().reduction.rank, Some(0));
    assert_eq!(inspect(&rows, &InspectOptions::default(), control), Err(LatticeError::RankZero));
    assert_eq!(textbook::gram_schmidt(&rows, control).unwrap().squared_norms.len(), 0);
    let shortest = Lattice::from_rows(&rows, control).unwrap().shortest(&SearchOptions::default(), control);
    assert_eq!(shortest, Err(LatticeError::RankZero));
}
