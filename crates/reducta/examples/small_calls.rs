//! Times 10,000 library calls on lattices of rank 10, for `bench/lll.py --table small-calls`.
//!
//! `small_calls knapsack|uniform FILE` writes the lattices to FILE, for a peer, and prints the seconds.

use std::error::Error;
use std::io::Write;
use std::time::Instant;

use reducta::{Control, Format, LllOptions, lll, write_matrix};
use reducta_lattice::generate::{Family, generate};

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let (family, path) = match arguments.as_slice() {
        [name, path] if name == "knapsack" => (Family::Knapsack { rank: 10, bits: 100 }, path),
        [name, path] if name == "uniform" => (Family::Uniform { rank: 10, bits: 20 }, path),
        _ => return Err("usage: small_calls knapsack|uniform FILE".into()),
    };
    let (control, options) = (Control::new(), LllOptions::default());
    let lattices =
        (0..10_000).map(|seed| generate(&family, seed, &control)).collect::<Result<Vec<_>, _>>()?;
    let mut text = Vec::new();
    for lattice in &lattices {
        write_matrix(&mut text, lattice, Format::Fplll)?;
        writeln!(text)?;
    }
    std::fs::write(path, text)?;

    let start = Instant::now();
    for lattice in &lattices {
        assert!(lll(lattice, &options, &control)?.certified());
    }
    println!("{}", start.elapsed().as_secs_f64());
    Ok(())
}
