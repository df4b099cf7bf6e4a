//! `reducta::factor`

use std::error::Error;
use std::fmt::{Debug, Display};

use reducta::algebra::{Element, Polynomial};
use reducta::factor::{
    Factor, FactorError, FactorOptions, Factorization, Method, Step, factor, factor_traced, hensel_lift,
    swinnerton_dyer,
};
use reducta::{Control, Integer, Natural, Stop};

signatures! {
    factor: fn(&Polynomial, &FactorOptions, &Control) -> Result<Factorization, FactorError>;
    factor_traced: fn(&Polynomial, &FactorOptions, &Control, &mut dyn FnMut(Step))
        -> Result<Factorization, FactorError>;
    hensel_lift: fn(&Polynomial, &[Polynomial], &Natural, u64, &Control)
        -> Result<Vec<Polynomial>, FactorError>;
    swinnerton_dyer: fn(u32, &Control) -> Result<Polynomial, FactorError>;
}

implements!(Factorization: Clone, Debug, Eq, Display);
fields!(Factorization { unit: Element, factors: Vec<Factor> });

implements!(Factor: Clone, Debug, Eq);
fields!(Factor { polynomial: Polynomial, multiplicity: usize });

implements!(Method: Copy, Debug, Default, Eq);
variants!(Method { Auto, Zassenhaus, Lll, VanHoeij });

implements!(FactorOptions: Clone, Debug, Default);
fields!(FactorOptions { method: Method, prime: Option<Natural> });

implements!(FactorError: Clone, Eq, Error, From<Stop>);
variants! { FactorError {
    Zero, FiniteField, NotPrime(Natural), DividesLeading(Natural), DividesDiscriminant(Natural),
    NotIntegral, WrongFactors(Natural), NotCoprime(Natural),
    OutOfRange { what: &'static str, least: u64, most: u64 }, Stopped(Stop),
}}

implements!(Step: Clone, Debug, Eq);
open_variants! { Step {
    SquareFree { content: Integer, parts: Vec<(Vec<Integer>, usize)> },
    Cyclotomic { polynomial: Vec<Integer>, orders: Vec<usize> },
    Substitute { polynomial: Vec<Integer>, inner: Vec<Integer> }, Mirrored { polynomial: Vec<Integer> },
    Capelli { polynomial: Vec<Integer>, power: usize }, Begin { polynomial: Vec<Integer> },
    Prime { prime: Natural, degrees: Vec<usize> }, NoDegree {},
    Modular { prime: Natural, factors: Vec<Vec<Integer>>, method: Method }, Bound { bound: Natural },
    Lift { prime: Natural, exponent: u64, factors: Vec<Vec<Integer>> },
    Subsets { size: usize, count: u64, pruned: u64 }, Lattice { index: usize, rank: usize, short: usize },
    Knapsack { coefficient: usize, bound: u64, bits: u64, most_factors: usize },
    Factor { indices: Vec<usize>, polynomial: Vec<Integer> },
}}
