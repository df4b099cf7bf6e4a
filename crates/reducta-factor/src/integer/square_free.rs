//! Square-free decomposition over Z (Yun 1976). It costs about two gcds of the size of the input.

use malachite::base::num::basic::traits::{NegativeOne, Zero};
use reducta_algebra::field::primitive_gcd;
use reducta_algebra::poly::integer::{self, add_multiple, derivative, div_exact};
use reducta_arith::{Control, Integer, Stop};

/// Coprime square-free parts of positive degree, by rising multiplicity. The input and the parts are
/// primitive, with positive leading coefficients.
pub(super) fn decompose(f: &[Integer], control: &Control) -> Result<Vec<(Vec<Integer>, usize)>, Stop> {
    let zeros = f.iter().take_while(|c| **c == 0).count();
    // Away from 0, x^k takes simple roots to simple roots.
    let spacing = integer::spacing(&f[zeros..]);
    let mut parts = yun(integer::deflate(&f[zeros..], spacing), control)?;
    parts.iter_mut().for_each(|(part, _)| *part = integer::inflate(part, spacing));
    if zeros > 0 {
        match parts.binary_search_by_key(&zeros, |(_, multiplicity)| *multiplicity) {
            Ok(at) => parts[at].0.insert(0, Integer::ZERO),
            Err(at) => parts.insert(at, (integer::x(), zeros)),
        }
    }
    Ok(parts)
}

fn yun(f: Vec<Integer>, control: &Control) -> Result<Vec<(Vec<Integer>, usize)>, Stop> {
    let mut parts = Vec::new();
    // From multiplicity m on, `rest` is Π gᵢ over i ≥ m, and slope/rest = Σ (i − m)·gᵢ'/gᵢ.
    let (mut slope, mut rest, mut multiplicity) = (derivative(&f), f, 0);
    while rest.len() > 1 {
        control.check()?;
        if slope.is_empty() {
            parts.push((rest, multiplicity));
            break;
        }
        let common = primitive_gcd(&rest, &slope, control)?;
        if common.len() > 1 {
            [rest, slope] = [rest, slope].map(|f| div_exact(&f, &common).expect("a gcd divides"));
            if multiplicity > 0 {
                parts.push((common, multiplicity));
            }
        }
        slope = add_multiple(slope, &derivative(&rest), &Integer::NEGATIVE_ONE);
        multiplicity += 1;
    }
    Ok(parts)
}
