//! The engine, the certificate and the checks against naive exact twins.
//!
//! Set `REDUCTA_TEST_SCALE` to a whole number to run that many times more random cases.

mod awkward;
mod check;
mod gram;
mod naive;
mod rows;

use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use reducta_arith::{Control, Integer, Matrix, Rational, Simd};
use reducta_lattice::{LllOptions, LllParameters};

/// Calls `case` with a generator and an instruction set for each of `count` seeds.
fn for_seeds(count: u64, case: impl Fn(&mut ChaCha8Rng, &Control)) {
    let scale: u64 = std::env::var("REDUCTA_TEST_SCALE").map_or(1, |scale| scale.parse().unwrap());
    let levels = Simd::available();
    for seed in 0..count * scale {
        // Shown only if the test fails.
        println!("seed {seed}");
        case(
            &mut ChaCha8Rng::seed_from_u64(seed),
            &Control::new().with_simd(levels[seed as usize % levels.len()]),
        );
    }
}

fn parameters(delta: &str, eta: &str) -> LllParameters {
    LllParameters::new(delta.parse::<Rational>().unwrap(), eta.parse::<Rational>().unwrap()).unwrap()
}

fn options(parameters: &LllParameters, transform: bool) -> LllOptions {
    let mut options = LllOptions::default();
    (options.parameters, options.transform) = (parameters.clone(), transform);
    options
}

fn matrix<const N: usize>(rows: &[[i64; N]]) -> Matrix<Integer> {
    Matrix::from_rows(rows.iter().copied()).unwrap()
}
