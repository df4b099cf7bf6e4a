//! Resultants, common factors and inverses in k\[t\]\[y\], by the subresultant sequence (Collins 1967).
//!
//! Each member of the sequence is a minor of Sylvester's matrix, so every division is exact. For degree
//! n in y and d in t it takes O(n²) products of degree O(nd).

use reducta_algebra::field::Field;
use reducta_algebra::poly::Poly;
use reducta_arith::{Control, Stop};

use crate::bivariate::{Bivariate, content, scale, trimmed, unscale};

/// A member of the sequence of a and b, which is `cofactor`·b modulo a.
struct Member<F: Field> {
    poly: Bivariate<F>,
    cofactor: Bivariate<F>,
}

/// The end of a sequence.
struct End<F: Field> {
    /// The member before the last, unless the resultant is zero.
    previous: Bivariate<F>,
    /// The last member that is not zero.
    last: Member<F>,
    resultant: Poly<F>,
}

/// The resultant, up to its sign.
pub fn resultant<F: Field>(a: &[Poly<F>], b: &[Poly<F>], k: &F, control: &Control) -> Result<Poly<F>, Stop> {
    let (a, b) = if a.len() < b.len() { (b, a) } else { (a, b) };
    if b.is_empty() {
        return Ok(Poly::zero());
    }
    Ok(sequence(a, b, Vec::new(), k, control)?.resultant)
}

/// The resultant of `a` and a shorter `b` ≠ 0, and the member before it, which is a combination of the two.
/// Modulo a prime of the resultant, that member is nearly always their greatest common divisor.
pub fn resultant_and_combination<F: Field>(
    a: &[Poly<F>],
    b: &[Poly<F>],
    k: &F,
    control: &Control,
) -> Result<(Poly<F>, Bivariate<F>), Stop> {
    let End { previous, resultant, .. } = sequence(a, b, Vec::new(), k, control)?;
    Ok((resultant, previous))
}

/// The primitive greatest common divisor over k(t). `b` is not zero, and no longer than `a`.
pub fn common_factor<F: Field>(
    a: &[Poly<F>],
    b: &[Poly<F>],
    k: &F,
    control: &Control,
) -> Result<Bivariate<F>, Stop> {
    let last = sequence(a, b, Vec::new(), k, control)?.last.poly;
    let unit = last[last.len() - 1].leading().expect("the last member is not zero");
    let divisor = content(&last, &Poly::zero(), k, control)?.scale(unit, k);
    Ok(unscale(last, &divisor, k))
}

/// u and r with u·b = r modulo a, for a shorter `b` that is coprime to `a`.
pub fn inverse<F: Field>(
    a: &[Poly<F>],
    b: &[Poly<F>],
    k: &F,
    control: &Control,
) -> Result<(Bivariate<F>, Poly<F>), Stop> {
    if let [constant] = b {
        return Ok((vec![Poly::one(k)], constant.clone()));
    }
    let Member { mut poly, cofactor } = sequence(a, b, vec![Poly::one(k)], k, control)?.last;
    Ok((cofactor, poly.swap_remove(0)))
}

fn sequence<F: Field>(
    a: &[Poly<F>],
    b: &[Poly<F>],
    cofactor: Bivariate<F>,
    k: &F,
    control: &Control,
) -> Result<End<F>, Stop> {
    let mut a = Member { poly: a.to_vec(), cofactor: Vec::new() };
    let mut b = Member { poly: b.to_vec(), cofactor };
    let (mut leading, mut minor) = (Poly::one(k), Poly::one(k));
    loop {
        let gap = (a.poly.len() - b.poly.len()) as u64;
        let next_leading = b.poly[b.poly.len() - 1].clone();
        let next_minor = match gap {
            0 => minor.clone(),
            _ => next_leading.pow(gap, k).div(&minor.pow(gap - 1, k), k),
        };
        if b.poly.len() == 1 {
            return Ok(End { previous: a.poly, last: b, resultant: next_minor });
        }
        let rest = pseudo_remainder(a, &b, k, control)?;
        if rest.poly.is_empty() {
            return Ok(End { previous: Vec::new(), last: b, resultant: Poly::zero() });
        }
        let divisor = leading.mul(&minor.pow(gap, k), k);
        a = b;
        b = Member { poly: unscale(rest.poly, &divisor, k), cofactor: unscale(rest.cofactor, &divisor, k) };
        (leading, minor) = (next_leading, next_minor);
    }
}

fn pseudo_remainder<F: Field>(
    mut a: Member<F>,
    b: &Member<F>,
    k: &F,
    control: &Control,
) -> Result<Member<F>, Stop> {
    let leading = &b.poly[b.poly.len() - 1];
    for shift in (0..=a.poly.len() - b.poly.len()).rev() {
        let digit = a.poly.get(shift + b.poly.len() - 1).cloned().unwrap_or_default();
        for (target, source) in [(&mut a.poly, &b.poly), (&mut a.cofactor, &b.cofactor)] {
            control.check()?;
            let mut next = if leading.is_one(k) { std::mem::take(target) } else { scale(target, leading, k) };
            next.resize(next.len().max(shift + source.len()), Poly::zero());
            next[shift..].iter_mut().zip(source).for_each(|(c, s)| c.sub_product(&digit, s, k));
            *target = trimmed(next);
        }
    }
    Ok(a)
}
