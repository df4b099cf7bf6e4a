//! `reducta::search`

use std::fmt::{Debug, Display};
use std::ops::ControlFlow;
use std::sync::Arc;
use std::time::Duration;

use reducta::search::{Bkz, BkzOptions, Ending, Lattice, SearchOptions, Strength, Vector, bkz, bkz_gram};
use reducta::{
    Control, Entry, GramReduction, Integer, LatticeError, LllOptions, Matrix, Rational, Reduction, Stop,
};

signatures! {
    [T: Entry] bkz::<T>: fn(&Matrix<T>, &BkzOptions, &Control) -> Result<Bkz<Reduction<T>>, LatticeError>;
    [T: Entry]
    bkz_gram::<T>: fn(&Matrix<T>, &BkzOptions, &Control) -> Result<Bkz<GramReduction<T>>, LatticeError>;
}

implements!(Strength: Copy, Debug, PartialEq);
variants!(Strength { Block(usize), Deep(usize), RootHermiteFactor(f64), Hkz });

implements!(BkzOptions: Clone, Debug, Default);
fields! { BkzOptions {
    lll: LllOptions, strength: Strength, tours: Option<usize>, early_abort: bool,
    time_for_tours: Option<Duration>, search: SearchOptions,
}}

implements!(Ending: Copy, Debug, Eq, Display);
variants!(Ending { Converged, Stalled, OutOfReach, TourLimit, OutOfTime, Stopped(Stop) });

implements!(Bkz<Reduction<Integer>>: Clone, Debug, Eq);
fields!(Bkz<Reduction<Integer>> { reduction: Reduction<Integer>, tours: usize, ending: Ending });

implements!(Lattice: Clone, Debug);
signatures! {
    [T: Entry] Lattice::from_rows::<T>: fn(&Matrix<T>, &Control) -> Result<Lattice, LatticeError>;
    [T: Entry] Lattice::from_gram::<T>: fn(&Matrix<T>, &Control) -> Result<Lattice, LatticeError>;
    Lattice::rank: fn(&Lattice) -> usize;
    Lattice::shortest: fn(&Lattice, &SearchOptions, &Control) -> Result<Vector, LatticeError>;
    Lattice::closest: fn(&Lattice, &[Rational], &SearchOptions, &Control) -> Result<Vector, LatticeError>;
    Lattice::nearest_plane: fn(&Lattice, &[Rational], &Control) -> Result<Vector, LatticeError>;
    Lattice::for_each_within: fn(
        &Lattice, Option<&[Rational]>, &Rational, &SearchOptions, &Control,
        &mut dyn FnMut(Vector) -> ControlFlow<()>,
    ) -> Result<(), LatticeError>;
    Lattice::successive_minima: fn(&Lattice, &SearchOptions, &Control) -> Result<Vec<Vector>, LatticeError>;
}

implements!(SearchOptions: Clone, Default, Debug);
fields! { SearchOptions {
    heuristic: bool, seed: u64, most_nodes: f64, on_estimate: Option<Arc<dyn Fn(f64) + Send + Sync>>,
}}

implements!(Vector: Clone, Debug, Eq);
fields! { Vector {
    entries: Vec<Rational>, coordinates: Vec<Integer>, squared_distance: Rational, proved: bool,
    stopped: Option<Stop>,
}}
