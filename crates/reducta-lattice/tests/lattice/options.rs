//! Each builder method sets its own field, and keeps the others.

use std::sync::mpsc;
use std::time::Duration;

use reducta_arith::Rational;
use reducta_lattice::search::SearchOptions;
use reducta_lattice::{
    BkzOptions, ExactDeterminant, InspectOptions, LllOptions, LllParameters, Strength, textbook,
};

#[test]
fn a_chain_of_builders_sets_every_field() {
    let half = Rational::from_unsigneds(1u8, 2);
    let parameters = LllParameters::new(half.clone(), half.clone()).unwrap();
    let (sender, receiver) = mpsc::channel();
    let search = SearchOptions::default()
        .with_heuristic(true)
        .with_seed(7)
        .with_most_nodes(1e3)
        .with_on_estimate(move |nodes| sender.send(nodes).unwrap());
    let BkzOptions { lll, strength, tours, early_abort, time_for_tours, search, .. } = BkzOptions::default()
        .with_lll(LllOptions::default().with_parameters(parameters.clone()).with_transform(true))
        .with_strength(Strength::Deep(3))
        .with_tours(5)
        .with_early_abort(false)
        .with_time_for_tours(Duration::from_secs(2))
        .with_search(search);
    assert_eq!((lll.parameters, lll.transform), (parameters, true));
    assert_eq!((strength, tours, early_abort), (Strength::Deep(3), Some(5), false));
    assert_eq!(time_for_tours, Some(Duration::from_secs(2)));
    assert_eq!((search.heuristic, search.seed, search.most_nodes), (true, 7, 1e3));
    search.on_estimate.unwrap()(9.0);
    assert_eq!(receiver.try_recv(), Ok(9.0));

    let inspect = InspectOptions::default().with_exact_determinant(ExactDeterminant::Always);
    assert_eq!(inspect.exact_determinant, ExactDeterminant::Always);
    let textbook = textbook::Options::default().with_delta(half.clone()).with_transform(true);
    assert_eq!((textbook.delta, textbook.transform), (half, true));
}
