//! `gen`

use pyo3::prelude::*;
use reducta::generate::{Family, Modulus};

use super::Answer;
use crate::argument::Number;
use crate::failure::Failure;
use crate::job::Limits;
use crate::value::record;

/// `size` is the rank, the degree or m, and `second` is what the family takes beside it and its modulus.
#[pyfunction]
pub fn generate(
    py: Python<'_>,
    family: String,
    size: usize,
    second: usize,
    q: Option<Number>,
    modulus_bits: u64,
    columns: bool,
    seed: u64,
    limits: Limits,
) -> Answer<'_> {
    let modulus =
        q.map(|q| q.natural("q")).transpose()?.map_or(Modulus::PrimeOfBits(modulus_bits), Modulus::Given);
    let (rank, bits) = (size, second as u64);
    let family = match family.as_str() {
        "knapsack" => Family::Knapsack { rank, bits },
        "goldstein-mayer" => Family::GoldsteinMayer { rank, bits },
        "uniform" => Family::Uniform { rank, bits },
        "qary" => Family::Qary { rank, q_rows: second, modulus },
        "ntru" => Family::Ntru { degree: size, modulus },
        "coppersmith" => Family::Coppersmith { modulus_bits, m: size, unknown_bits: bits },
        _ => return Err(Failure::input(format!("there is no family {family:?}")).into()),
    };
    limits.run(py, move |job| {
        let basis = reducta::generate::generate(&family, seed, &job.control)?;
        Ok(record!(GeneratedLattice {
            basis: if columns { basis.transpose() } else { basis },
            columns: columns
        }))
    })
}
