//! The crate's integration tests, as one program, so that an edit is linked only once.
//!
//! Set `REDUCTA_TEST_SCALE` to a whole number to run that many times more random cases.

mod gram;
mod inspect;
mod invariants;
mod isometry;
mod layers;
mod linear;
mod options;
mod real;
mod reduction;
mod search;
mod textbook;

use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use reducta_arith::{Control, Simd};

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
