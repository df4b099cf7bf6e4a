//! Every job of the command and of the Python package, as a request that Rust can run too.
//!
//! A request has a builder method for each flag of its command, and the same defaults. The other modules of this crate hold
//! the algorithms themselves, which take values where a request also takes text and files.
//!
//! ```
//! use reducta::Control;
//! use reducta::job::Job;
//! use reducta::job::minpoly::Minpoly;
//!
//! let request = Minpoly::default().with_number(["sqrt(2) + sqrt(3)"]).with_degree(4);
//! let report = request.run(&Control::new())?;
//! assert_eq!(report.record.polynomial.unwrap(), [1, 0, -10, 0, 1]);
//! # Ok::<(), reducta::job::Error>(())
//! ```

#[doc(hidden)]
pub mod frame;
pub mod input;
pub mod shared;

pub mod approximate;
pub mod bkz;
pub mod check;
pub mod curve;
pub mod cvp;
pub mod euclid;
pub mod factor;
pub mod form_reduce;
pub mod gauss;
pub mod generate;
pub mod gso;
pub mod hensel;
pub mod inspect;
pub mod linear;
pub mod lll;
pub mod minpoly;
mod named;
pub mod poly_reduce;
mod real_shifts;
pub mod relation;
pub mod small_roots;
pub mod svp;
pub mod zeta;

pub use frame::{Error, ErrorKind, IntoParameter, Job, Object, Report, Value};
use frame::{Heading, Listed};

/// Every job, in the order of the command's help.
#[doc(hidden)]
pub const JOBS: &[Listed] = &[
    Listed::of::<lll::Lll>(),
    Listed::of::<bkz::Bkz>(),
    Listed::of::<svp::Svp>(),
    Listed::of::<cvp::Cvp>(),
    Listed::of::<check::Check>(),
    Listed::of::<inspect::Inspect>(),
    Listed::of::<linear::Hnf>(),
    Listed::of::<linear::Snf>(),
    Listed::of::<linear::Kernel>(),
    Listed::of::<linear::Solve>(),
    Listed::of::<linear::Dual>(),
    Listed::of::<linear::Saturate>(),
    Listed::of::<linear::Intersect>(),
    Listed::of::<linear::Theta>(),
    Listed::of::<linear::Automorphisms>(),
    Listed::of::<linear::Isometric>(),
    Listed::of::<gso::Gso>(),
    Listed::of::<gauss::Gauss>(),
    Listed::of::<euclid::Euclid>(),
    Listed::of::<factor::Factor>(),
    Listed::of::<hensel::Hensel>(),
    Listed::of::<relation::Relation>(),
    Listed::of::<minpoly::Minpoly>(),
    Listed::of::<approximate::Approximate>(),
    Listed::of::<small_roots::SmallRoots>(),
    Listed::of::<zeta::Eval>(),
    Listed::of::<zeta::Period>(),
    Listed::of::<zeta::Zeros>(),
    Listed::of::<zeta::Chain>(),
    Listed::of::<zeta::Discover>(),
    Listed::of::<poly_reduce::PolyReduce>(),
    Listed::of::<form_reduce::FormReduce>(),
    Listed::of::<curve::Info>(),
    Listed::of::<curve::Places>(),
    Listed::of::<curve::RiemannRoch>(),
    Listed::of::<curve::Divisor>(),
    Listed::of::<curve::Evaluate>(),
    Listed::of::<curve::Code>(),
    Listed::of::<generate::Knapsack>(),
    Listed::of::<generate::Qary>(),
    Listed::of::<generate::Ntru>(),
    Listed::of::<generate::GoldsteinMayer>(),
    Listed::of::<generate::Uniform>(),
    Listed::of::<generate::Coppersmith>(),
    Listed::of::<generate::A>(),
    Listed::of::<generate::D>(),
    Listed::of::<generate::E>(),
    Listed::of::<generate::BarnesWall>(),
    Listed::of::<generate::Leech>(),
    Listed::of::<generate::SwinnertonDyer>(),
];

/// The first words that several jobs share.
#[doc(hidden)]
pub const GROUPS: &[Heading] = &[zeta::GROUP, curve::GROUP, generate::GROUP];
