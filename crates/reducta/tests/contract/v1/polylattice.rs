//! `reducta::polylattice`

use std::error::Error;
use std::fmt::{Debug, Display};

use reducta::algebra::{Field, Polynomial};
use reducta::polylattice::{
    BasisForm, FormGramSchmidt, FormReduceOptions, FormReduction, FormStep, Method, NormedLattice,
    PolyLatticeError, PolyMatrix, PolyReduceOptions, PolyReduction, Shortening, form_gram_schmidt,
    form_reduce, form_reduce_traced, is_isometry, is_reduced, poly_reduce, poly_reduce_traced,
};
use reducta::{Control, Integer, Matrix, Note, Rational, ReadError, Stop};

signatures! {
    form_reduce: fn(&PolyMatrix, &FormReduceOptions, &Control) -> Result<FormReduction, PolyLatticeError>;
    [A: FnMut(FormStep<Polynomial>)]
    form_reduce_traced: fn(&PolyMatrix, &FormReduceOptions, &Control, A)
        -> Result<FormReduction, PolyLatticeError>;
    form_gram_schmidt: fn(&PolyMatrix, &Control) -> Result<FormGramSchmidt, PolyLatticeError>;
    poly_reduce: fn(&PolyMatrix, &PolyReduceOptions, &Control) -> Result<PolyReduction, PolyLatticeError>;
    [A: FnMut(Shortening<Polynomial>)]
    poly_reduce_traced: fn(&PolyMatrix, &PolyReduceOptions, &Control, A)
        -> Result<PolyReduction, PolyLatticeError>;
    is_reduced: fn(&PolyMatrix, &[Rational], &Control) -> Result<bool, PolyLatticeError>;
    is_isometry: fn(&PolyMatrix, &[Rational], &Control) -> Result<bool, PolyLatticeError>;
}

implements!(FormReduceOptions: Clone, Debug, Default);
fields!(FormReduceOptions { alpha: i64, basis: Option<PolyMatrix> });

implements!(FormReduction: Clone, Debug);
fields! { FormReduction {
    gram: PolyMatrix, transform: PolyMatrix, basis: Option<PolyMatrix>, degrees: Option<Vec<i64>>,
    first_degree: Option<i64>, is_minimum: bool, gerstein_bound: Rational, swaps: u64,
    swap_bound: Option<u64>, isotropic: Option<PolyMatrix>, stopped: Option<Stop>,
}}

implements!(FormGramSchmidt: Clone, Debug);
fields!(FormGramSchmidt { mu: PolyMatrix, values: PolyMatrix });

implements!(PolyMatrix: Clone, Eq, Display, Debug);
signatures! {
    [A: AsRef<[u8]>] PolyMatrix::parse: fn(A, &Field) -> Result<PolyMatrix, ReadError>;
    PolyMatrix::parse_with_notes: fn(&[u8], &Field) -> Result<(PolyMatrix, Vec<Note>), ReadError>;
    PolyMatrix::from_polynomials: fn(&Matrix<Polynomial>, &Field) -> Result<PolyMatrix, PolyLatticeError>;
    PolyMatrix::field: fn(&PolyMatrix) -> &Field;
    PolyMatrix::variable: fn(&PolyMatrix) -> &str;
    PolyMatrix::nrows: fn(&PolyMatrix) -> usize;
    PolyMatrix::ncols: fn(&PolyMatrix) -> usize;
    PolyMatrix::entry: fn(&PolyMatrix, usize, usize) -> (Polynomial, Polynomial);
    PolyMatrix::transpose: fn(&PolyMatrix) -> PolyMatrix;
    PolyMatrix::to_strings: fn(&PolyMatrix) -> Matrix<String>;
}

implements!(PolyReduceOptions: Clone, Debug, Default);
fields! { PolyReduceOptions {
    shifts: Option<Vec<Rational>>, form: BasisForm, method: Method, transform: bool,
}}

implements!(PolyReduction: Clone, Debug);
fields! { PolyReduction {
    basis: PolyMatrix, lengths: Vec<Rational>, transform: Option<PolyMatrix>,
    lattice: Result<NormedLattice, Stop>, input_defect: Option<Rational>, step_bound: Option<Integer>,
}}

implements!(NormedLattice: Clone, Debug);
signatures! {
    NormedLattice::reduced_basis: fn(&NormedLattice) -> &PolyMatrix;
    NormedLattice::shifts: fn(&NormedLattice) -> &[Rational];
    NormedLattice::minima: fn(&NormedLattice) -> &[Rational];
    NormedLattice::rank: fn(&NormedLattice) -> usize;
    NormedLattice::volume: fn(&NormedLattice) -> Rational;
    NormedLattice::signature: fn(&NormedLattice) -> Vec<Rational>;
    NormedLattice::orthonormal_basis: fn(&NormedLattice) -> Result<PolyMatrix, PolyLatticeError>;
    NormedLattice::ball: fn(&NormedLattice, &Rational) -> Result<PolyMatrix, PolyLatticeError>;
    NormedLattice::is_isometric: fn(&NormedLattice, &NormedLattice) -> bool;
    NormedLattice::isometry: fn(&NormedLattice, &NormedLattice, &Control)
        -> Result<Option<PolyMatrix>, PolyLatticeError>;
}

implements!(PolyLatticeError: Clone, Eq, Error, From<Stop>);
variants! { PolyLatticeError {
    Stopped(Stop), ShiftCount { shifts: usize, columns: usize }, DifferentRings,
    NotSquare { rows: usize, columns: usize }, BasisSize { columns: usize, dimension: usize },
    Asymmetric { row: usize, column: usize }, Degenerate, CharacteristicTwo, PositiveAlpha(i64),
    TooLarge { what: &'static str, limit: u64 }, CheckFailed(&'static str),
}}

implements!(FormStep<Polynomial>: Clone, Debug, Eq);
variants! { FormStep<Polynomial> {
    Reduce { k: usize, l: usize, by: Polynomial }, Scale { k: usize, by: Polynomial }, Swap { k: usize },
}}
signatures! {
    [P, Q, A: FnOnce(P) -> Q] FormStep::map::<Q>: fn(FormStep<P>, A) -> FormStep<Q>;
}

implements!(Shortening<Polynomial>: Clone, Debug, Eq);
fields! { Shortening<Polynomial> {
    row: usize, terms: Vec<(usize, Polynomial)>, from: Rational, to: Option<Rational>, is_rounded: bool,
}}
signatures! {
    [P, Q, A: FnMut(P) -> Q] Shortening::map::<Q>: fn(Shortening<P>, A) -> Shortening<Q>;
}

implements!(BasisForm: Copy, Debug, Default, Eq);
variants!(BasisForm { Reduced, SemiReduced, WeakPopov, Popov });

implements!(Method: Copy, Debug, Default, Eq);
variants!(Method { Auto, MuldersStorjohann, DivideAndConquer, Bauch, TwoStage });
