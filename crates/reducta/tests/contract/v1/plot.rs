//! `reducta::plot`

use reducta::plot::{gauss, profiles};
use reducta::textbook::GaussVariant;
use reducta::{Control, Entry, LatticeError, Matrix};

signatures! {
    [T: Entry] gauss::<T>: fn(&Matrix<T>, &GaussVariant, &Control) -> Result<String, LatticeError>;
    [N: AsRef<str>, P: AsRef<[f64]>] profiles::<N, P>: fn(&[(N, P)]) -> String;
}
