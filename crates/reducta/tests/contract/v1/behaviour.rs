//! The defaults, constants and names that a program can rely on.

use std::error::Error;
use std::time::Duration;

use reducta::algebra::Field;
use reducta::search::{BkzOptions, Ending, Strength};
use reducta::textbook::{GaussVariant, Remainders};
use reducta::{
    Control, ExactDeterminant, Format, InspectOptions, Integer, LatticeError, LllOptions, Matrix, Rational,
    Simd, Stop, diophantine, factor, lll, polylattice, read_matrix, textbook, write_matrix,
};

fn fraction(numerator: u32, denominator: u32) -> Rational {
    Rational::from_unsigneds(numerator, denominator)
}

#[test]
fn the_defaults_of_reduction() {
    let BkzOptions { lll, strength, tours, early_abort, time_for_tours, search, .. } = BkzOptions::default();
    for LllOptions { parameters, transform, .. } in [lll, LllOptions::default()] {
        assert_eq!((parameters.delta(), parameters.eta()), (&fraction(99, 100), &fraction(51, 100)));
        assert!(!transform);
    }
    assert_eq!((strength, tours, early_abort, time_for_tours), (Strength::Block(20), None, true, None));
    assert_eq!((search.heuristic, search.seed, search.most_nodes), (false, 0, 1e16));
    assert_eq!(InspectOptions::default().exact_determinant, ExactDeterminant::IfCheap);
}

#[test]
fn the_defaults_of_the_textbook() {
    assert_eq!(textbook::Options::default().delta, fraction(3, 4));
    assert!(!textbook::Options::default().transform);
    assert_eq!((GaussVariant::default(), Remainders::default()), (GaussVariant::Plain, Remainders::Ordinary));
    assert_eq!(GaussVariant::DEFAULT_T, fraction(1732, 1000));
}

#[test]
fn the_defaults_of_algebra() {
    let options = factor::FactorOptions::default();
    assert_eq!((options.method, options.prime), (factor::Method::Auto, None));
    assert_eq!(diophantine::Method::default(), diophantine::Method::Auto);
    assert_eq!(diophantine::RelationOptions::default().max_coefficient, None);
    let options = polylattice::PolyReduceOptions::default();
    assert_eq!((options.shifts, options.transform), (None, false));
    assert_eq!((options.form, options.method), (polylattice::BasisForm::Reduced, polylattice::Method::Auto));
    let options = polylattice::FormReduceOptions::default();
    assert_eq!((options.alpha, options.basis), (-1, None));
    const { assert!(Field::MAX_ORDER_BITS >= 100_000 && Field::MAX_DEGREE >= 4096) };
}

#[test]
fn names() {
    let formats: Vec<_> = Format::ALL.iter().map(|format| format.name()).collect();
    assert_eq!(formats[..7], ["fplll", "python", "pari", "magma", "mathematica", "csv", "latex"]);
    assert_eq!((Format::default(), Format::from_name("PARI")), (Format::Fplll, Some(Format::Pari)));
    assert_eq!(Simd::from_name("portable").map(Simd::name), Some("portable"));
    assert_eq!(Ending::Converged.to_string(), "converged");
}

#[test]
fn a_text_is_read_reduced_and_written() -> Result<(), Box<dyn Error + Send + Sync>> {
    let rows = read_matrix("[[1, 9], [0, 1]]")?.matrix.into_rationals();
    let reduction = lll(&rows, &LllOptions::default(), &Control::new())?;
    assert_eq!((reduction.certified(), reduction.rank, &reduction.transform), (true, Some(2), &None));
    let mut text = Vec::new();
    write_matrix(&mut text, &reduction.basis.map(|x| x * x), Format::Pari)?;
    assert!([&b"[0,1;1,0]\n"[..], b"[1,0;0,1]\n"].contains(&&text[..]));
    Ok(())
}

#[test]
fn a_stop_ends_a_reduction_with_a_result_and_other_work_with_an_error() -> Result<(), Box<dyn Error>> {
    let rows = Matrix::<Integer>::from_rows([[201, 37], [1648, 297]])?;
    let cancelled = Control::new();
    cancelled.clone().cancel();
    let late = Control::new().with_time_limit(Duration::ZERO);
    for (control, stop) in [(cancelled, Stop::Cancelled), (late, Stop::TimeLimit)] {
        let reduction = lll(&rows, &LllOptions::default(), &control)?;
        assert_eq!((reduction.certified(), reduction.rank, reduction.stopped), (false, None, Some(stop)));
        assert_eq!(textbook::gram_schmidt(&rows, &control), Err(LatticeError::Stopped(stop)));
    }
    Ok(())
}
