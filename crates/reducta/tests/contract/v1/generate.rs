//! `reducta::generate`

use std::error::Error;
use std::fmt::Debug;

use reducta::generate::{Family, GenerateError, Modulus, generate};
use reducta::{Control, Integer, Matrix, Natural, Stop};

signatures! {
    generate: fn(&Family, u64, &Control) -> Result<Matrix<Integer>, GenerateError>;
}

implements!(Family: Clone, Debug, Eq);
variants! { Family {
    Knapsack { rank: usize, bits: u64 }, Qary { rank: usize, q_rows: usize, modulus: Modulus },
    Ntru { degree: usize, modulus: Modulus }, GoldsteinMayer { rank: usize, bits: u64 },
    Uniform { rank: usize, bits: u64 }, Coppersmith { modulus_bits: u64, m: usize, unknown_bits: u64 },
}}

implements!(Modulus: Clone, Debug, Eq);
variants!(Modulus { Given(Natural), PrimeOfBits(u64) });

implements!(GenerateError: Clone, Eq, Error, From<Stop>);
variants! { GenerateError {
    OutOfRange { what: &'static str, found: u64, least: u64, most: u64 }, ModulusTooSmall, NtruModulus,
    Stopped(Stop),
}}
