//! `reducta::textbook`

use std::fmt::Debug;

use reducta::textbook::{
    Bezout, Division, GaussRound, GaussVariant, GramSchmidt, Options, Outcome, Remainders, State, Step,
    euclid, gauss, gram_schmidt, lll, lll_gram, size_reduce,
};
use reducta::{
    Control, Entry, GramReduction, Integer, LatticeError, Matrix, Natural, Rational, Reduction, Stop,
};

signatures! {
    [A: FnMut(&Division<'_>)] euclid: fn(&Integer, &Integer, Remainders, &Control, A) -> Result<Bezout, Stop>;
    [T: Entry, A: FnMut(&GaussRound<T>)]
    gauss::<T>: fn(&Matrix<T>, &GaussVariant, &Control, A) -> Result<Outcome<Reduction<T>>, LatticeError>;
    [T: Entry] gram_schmidt::<T>: fn(&Matrix<T>, &Control) -> Result<GramSchmidt, LatticeError>;
    [T: Entry, A: FnMut(&Step, &State<T>)]
    size_reduce::<T>: fn(&Matrix<T>, &Control, A) -> Result<Reduction<T>, LatticeError>;
    [T: Entry, A: FnMut(&Step, &State<T>)]
    lll::<T>: fn(&Matrix<T>, &Options, &Control, A) -> Result<Outcome<Reduction<T>>, LatticeError>;
    [T: Entry, A: FnMut(&Step, &State<T>)]
    lll_gram::<T>: fn(&Matrix<T>, &Options, &Control, A) -> Result<Outcome<GramReduction<T>>, LatticeError>;
}

implements!(Remainders: Copy, Debug, Default, Eq);
variants!(Remainders { Ordinary, Centred });

implements!(Division<'static>: Copy, Debug, Eq);
fields! { Division<'static> {
    dividend: &'static Integer, divisor: &'static Integer, quotient: &'static Integer,
    remainder: &'static Integer, coefficients: &'static [Integer; 2],
}}

implements!(Bezout: Clone, Debug, Eq);
fields!(Bezout { gcd: Integer, coefficients: [Integer; 2] });

implements!(GaussVariant: Clone, Debug, Default, Eq);
variants!(GaussVariant { Plain, Centred, Weak(Rational) });
const _: Rational = GaussVariant::DEFAULT_T;

implements!(GaussRound<Integer>: Clone, Debug, Eq);
fields! { GaussRound<Integer> {
    multiplier: Integer, negated: bool, basis: Matrix<Integer>, swapped: bool, swapped_first: bool,
}}
signatures! {
    [T] GaussRound::mu: fn(&GaussRound<T>) -> Rational;
    [T] GaussRound::squared_lengths: fn(&GaussRound<T>) -> [Rational; 2];
}

implements!(GramSchmidt: Clone, Debug, Eq);
fields! { GramSchmidt {
    mu: Matrix<Rational>, vectors: Matrix<Rational>, squared_norms: Vec<Rational>,
    gram_determinants: Vec<Rational>,
}}

implements!(Options: Clone, Debug, Default);
fields!(Options { delta: Rational, transform: bool });

implements!(Outcome<Reduction<Integer>>: Clone, Debug, Eq);
fields! { Outcome<Reduction<Integer>> {
    reduction: Reduction<Integer>, swaps: u64, swap_bound: Option<Natural>,
}}

implements!(Step: Clone, Debug, Eq);
variants!(Step { Reduce { k: usize, l: usize, by: Integer }, Swap { k: usize } });

implements!(State<Integer>: Debug);
signatures! {
    [T: Entry] State::matrix: fn(&State<T>) -> Matrix<T>;
    [T: Entry] State::mu: fn(&State<T>) -> Matrix<Rational>;
    [T: Entry] State::squared_norms: fn(&State<T>) -> Vec<Rational>;
}
