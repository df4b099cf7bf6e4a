//! Prints how fast one core multiplies matrices of doubles: `cargo run --release --example products`.

use std::time::Instant;

use reducta::Simd;
use reducta_arith::float::{Mat, Update, gemm};
use reducta_arith::parallel::serially;

/// The best rate of several runs, in GFLOP/s.
fn rate([m, k, n]: [usize; 3]) -> f64 {
    let filled = |nrows, ncols| Mat::from_fn(nrows, ncols, |i, j| (i + j + 1) as f64);
    let (left, right, mut target) = (filled(m, k), filled(k, n), Mat::zeros(m, n));
    let repeats = 1 + 100_000_000 / (m * k * n);
    let run = |_| {
        let start = Instant::now();
        (0..repeats)
            .for_each(|_| gemm(Simd::default(), target.view_mut(), Update::Set, left.view(), right.view()));
        2e-9 * (repeats * m * k * n) as f64 / start.elapsed().as_secs_f64()
    };
    (0..9).map(run).fold(0.0, f64::max)
}

fn main() {
    for shape in
        [[16, 16, 16], [64, 64, 64], [128, 64, 64], [512, 512, 512], [512, 8, 512], [1000, 1000, 1000]]
    {
        println!("{shape:?}: {:.1} GFLOP/s", serially(|| rate(shape)));
    }
}
