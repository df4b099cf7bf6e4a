//! Real lattices against their exact twins: a multiple of an integer lattice has the same ties and the same answers.

use rand::Rng;
use rand_chacha::ChaCha8Rng;
use reducta_arith::ball::{Constant, Formula, Function, Real};
use reducta_arith::product::multiply;
use reducta_arith::{Control, Integer, Matrix, Rational, Stop};
use reducta_lattice::real::{RealGaussVariant, RealLattice, RealVerdict};
use reducta_lattice::search::{Lattice, SearchOptions};
use reducta_lattice::textbook::{self, Event, GaussVariant};
use reducta_lattice::{LllParameters, Violation, first_violation, lll};

use crate::for_seeds;

/// Small entries, which make many ties.
fn random_rows(random: &mut ChaCha8Rng, nrows: usize, ncols: usize) -> Matrix<Integer> {
    Matrix::from_fn(nrows, ncols, |_, _| random.random_range(-3..=3).into())
}

/// `rows` times π or 1 + √2.
fn multiple(random: &mut ChaCha8Rng, rows: &Matrix<Integer>) -> RealLattice {
    let root = Formula::Exact(2.into()).apply(Function::Sqrt);
    let factor = if random.random() {
        Formula::Constant(Constant::Pi)
    } else {
        Formula::Sum(vec![Formula::Exact(1.into()), root])
    };
    RealLattice::from_rows(
        rows.map(|x| Formula::Product(vec![Formula::Exact(x.into()), factor.clone()]).into()),
    )
    .unwrap()
}

fn place(violation: &Violation) -> (usize, Option<usize>) {
    match *violation {
        Violation::Dependent { row } => (row, None),
        Violation::Size { row, earlier_row, .. } => (row, Some(earlier_row)),
        Violation::Lovasz { row, .. } => (row, Some(row)),
        _ => unreachable!(),
    }
}

#[test]
fn reduction_and_checking_agree_with_the_integer_lattice() {
    let half = Some(Rational::from_unsigneds(1u8, 2));
    let (parameters, strictest) = (
        LllParameters::with_defaults(None, half.clone()).unwrap(),
        LllParameters::for_checking(Some(1.into()), half).unwrap(),
    );
    for_seeds(60, |random, control| {
        let shape = (random.random_range(1..=5), random.random_range(1..=4));
        let rows = random_rows(random, shape.0, shape.1);
        let found = multiple(random, &rows).lll(&parameters, control).unwrap();
        let basis = multiply(&found.transform, &rows, control).unwrap();
        assert!(found.certified());
        assert_eq!(found.rank, lll(&rows, &Default::default(), control).unwrap().rank);
        assert_eq!(first_violation(&basis, &parameters, control).unwrap(), None);
        for rows in [rows, basis] {
            let expected = first_violation(&rows, &strictest, control).unwrap();
            match multiple(random, &rows).check(&strictest, control).unwrap() {
                RealVerdict::Violated(violation) => {
                    assert_eq!(Some(place(&violation)), expected.as_ref().map(place))
                }
                verdict => assert_eq!((verdict, expected), (RealVerdict::Reduced, None)),
            }
        }
    });
}

#[test]
fn the_textbook_algorithms_take_the_same_steps() {
    for_seeds(60, |random, control| {
        let n = random.random_range(2..=4);
        let (rows, mut steps, mut real_steps) = (random_rows(random, n, 4), Vec::new(), Vec::new());
        let options = textbook::Options::default().with_delta(1.into());
        if textbook::lll(&rows, &options, control, |step, _| steps.push(step.clone())).is_err() {
            return;
        }
        let lattice = multiple(random, &rows);
        let found = lattice.textbook_lll(&options.delta, control, &mut |event, _| {
            real_steps.extend(if let Event::Step(step) = event { Some(step.clone()) } else { None });
        });
        assert!(found.unwrap().certified());
        assert_eq!(real_steps, steps);
        let variants = [
            (GaussVariant::Plain, RealGaussVariant::Plain),
            (GaussVariant::Centred, RealGaussVariant::Centred),
        ];
        for (variant, real_variant) in variants.iter().filter(|_| n == 2) {
            let found = lattice.gauss(real_variant, control, &mut |_| {}).unwrap();
            assert!(found.certified());
            assert_eq!(
                Some(found.transform),
                textbook::gauss(&rows, variant, control, |_| {}).unwrap().reduction.transform
            );
        }
    });
}

#[test]
fn the_minima_are_those_of_the_integer_lattice() {
    for_seeds(60, |random, control| {
        let (rows, options) = (random_rows(random, 5, 4), SearchOptions::default());
        let expected =
            Lattice::from_rows(&rows, control).unwrap().successive_minima(&options, control).unwrap();
        let lattice = multiple(random, &rows);
        let minima = lattice.search(None, control).unwrap().successive_minima(&options).unwrap();
        assert_eq!(minima.len(), expected.len());
        for (found, expected) in minima.iter().zip(expected) {
            let vector =
                multiply(&Matrix::from_rows([found.coordinates.clone()]).unwrap(), &rows, control).unwrap();
            assert!(found.proved);
            assert_eq!(vector.entries().iter().map(|x| x * x).sum::<Integer>(), expected.squared_distance);
        }
    });
}

#[test]
fn what_is_certified_for_measurements_holds_at_their_corners() {
    let (parameters, certified) = (LllParameters::default(), std::cell::Cell::new(0));
    for_seeds(60, |random, control| {
        let (n, doubt) = (random.random_range(2..=12), 1i64 << random.random_range(0..20));
        let rows = Matrix::from_fn(n, n, |_, _| random.random_range(-1i64 << 28..1 << 28));
        let lattice =
            RealLattice::from_rows(rows.map(|x| Real::measured((*x).into(), doubt.into()))).unwrap();
        let found = lattice.lll(&parameters, control).unwrap();
        certified.set(certified.get() + u32::from(found.certified()));
        for _ in (0..10).filter(|_| found.certified()) {
            let corner = rows.map(|x| Integer::from(if random.random() { x + doubt } else { x - doubt }));
            let basis = multiply(&found.transform, &corner, control).unwrap();
            assert_eq!(first_violation(&basis, &parameters, control).unwrap(), None);
        }
    });
    assert!(certified.get() >= 30);
}

#[test]
fn a_stopped_reduction_still_has_a_transform() {
    for_seeds(1, |random, _| {
        let (rows, control) = (random_rows(random, 3, 3), Control::new());
        control.cancel();
        let found = multiple(random, &rows).lll(&LllParameters::default(), &control).unwrap();
        assert_eq!(
            (found.stopped, found.rank, found.transform),
            (Some(Stop::Cancelled), None, Matrix::identity(3))
        );
    });
}
