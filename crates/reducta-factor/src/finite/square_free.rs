//! Square-free decomposition in characteristic p.
//!
//! Yun's algorithm (1976) finds the multiplicities modulo p, at the cost of a few gcds. What it leaves
//! is a p-th power, whose root gives their higher digits.

use reducta_algebra::field::FiniteField;
use reducta_algebra::poly::Poly;
use reducta_arith::sort::sort_by_key;
use reducta_arith::{Control, Stop};

use super::Parts;

/// For each multiplicity that occurs, in rising order, the product of the irreducible factors that have it.
pub fn square_free<F: FiniteField>(f: &Poly<F>, field: &F, control: &Control) -> Result<Parts<F>, Stop> {
    let f = f.monic(field);
    let mut parts = modulo_characteristic(&f, field, control)?;
    let found: usize = parts.iter().map(|(part, multiplicity)| (part.len() - 1) * multiplicity).sum();
    if found + 1 >= f.len() {
        return Ok(parts);
    }
    let p = usize::try_from(&field.characteristic()).expect("p is at most the degree of a p-th power");
    let powers: Vec<_> =
        parts.iter().map(|(part, multiplicity)| part.pow(*multiplicity as u64, field)).collect();
    let power = f.div(&Poly::product(&powers, field), field);
    // In a field of p^k elements, a p-th root is k − 1 p-th powers away.
    let exponent = field.characteristic();
    let pth_root = |c: &F::Element| {
        (1..field.degree()).try_fold(c.clone(), |c, _| control.check().map(|()| field.pow(&c, &exponent)))
    };
    let root = power.coefficients().iter().step_by(p).map(pth_root).collect::<Result<_, _>>()?;
    let mut merged = Vec::new();
    for (mut high, quotient) in square_free(&root, field, control)? {
        for (low, remainder) in &mut parts {
            let common = low.gcd_within(&high, field, control)?;
            if common.len() > 1 {
                (*low, high) = (low.div(&common, field), high.div(&common, field));
                merged.push((common, quotient * p + *remainder));
            }
        }
        merged.push((high, quotient * p));
    }
    merged.append(&mut parts);
    merged.retain(|(part, _)| part.len() > 1);
    sort_by_key(&mut merged, |&(_, multiplicity)| multiplicity);
    Ok(merged)
}

/// The products of the irreducible factors whose multiplicity is 1, 2, …, p − 1 modulo p.
fn modulo_characteristic<F: FiniteField>(
    f: &Poly<F>,
    field: &F,
    control: &Control,
) -> Result<Parts<F>, Stop> {
    let derivative = f.derivative(field);
    let common = f.gcd_within(&derivative, field, control)?;
    if common.len() == 1 && f.len() > 1 {
        return Ok(vec![(f.clone(), 1)]);
    }
    // With b = Π P and each P of multiplicity e, round i has c = Σ (e − i)·P′·b/P.
    let (mut b, mut c) = (f.div(&common, field), derivative.div(&common, field));
    let (mut parts, mut multiplicity) = (Vec::new(), 0);
    while b.len() > 1 {
        control.check()?;
        multiplicity += 1;
        c.sub_assign(&b.derivative(field), field);
        let part = b.gcd_within(&c, field, control)?;
        if part.len() > 1 {
            (b, c) = (b.div(&part, field), c.div(&part, field));
            parts.push((part, multiplicity));
        }
    }
    Ok(parts)
}
