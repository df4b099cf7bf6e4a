//! `zeta`: the partial sums of ζ, and their zeros.

mod listing;
mod values;
mod zeros;

pub use listing::Listing;
pub use values::{Eval, Period};
pub use zeros::{Chain, Discover, Zeros};

use super::frame::{Heading, request};

pub(super) const GROUP: Heading = Heading::new(
    "zeta",
    "Evaluate a partial sum of the zeta function, and find its zeros with proof",
    &["Example:\n  reducta zeta zeros 10 --im=0:20"],
);

request! {
    /// A partial sum, and the digits to prove of what is found.
    pub struct Sum {
        /// The number of terms
        #[with(positional, required)]
        pub n: u64,
        /// The digits after the decimal point
        #[with(value("D"))]
        pub digits: u32 = 20,
    }
}
