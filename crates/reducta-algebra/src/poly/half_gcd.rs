//! The half-gcd: the steps of Euclid's algorithm that halve the degree, in O(M(n) log n).
//!
//! The first half of those steps depends only on the upper halves of the two polynomials, and so does
//! the second on what they leave (Thull and Yap 1990).

use reducta_arith::{Control, Stop};

use super::{Field, Poly};

/// A product of steps, as a 2×2 matrix by rows.
type Steps<F> = [Poly<F>; 4];
type Pair<F> = [Poly<F>; 2];

/// The length below which the recursion takes single steps. Adjusted for factoring over finite fields, as
/// in `bench/finite_fields.py`.
fn base_len<F: Field>(field: &F) -> usize {
    match field.cost() {
        1 => 320,
        2 => 200,
        3..200 => 40,
        _ => 16,
    }
}

/// Whether [`halve`] is the best next move, and makes progress.
pub(super) fn pays<F: Field>(a: &Poly<F>, b: &Poly<F>, field: &F) -> bool {
    a.len() > b.len()
        && 2 * b.len() > a.len() + 1
        && b.len() > 9 * base_len(field)
        && Poly::has_fast_division(field)
}

pub(super) fn apply<F: Field>(steps: &Steps<F>, pair: &Pair<F>, field: &F) -> Pair<F> {
    field.mul_poly_matrix(steps, pair, [2, 2, 1]).try_into().expect("the product has two rows")
}

/// For deg a > deg b, the steps up to the first remainder of degree below ⌈deg a/2⌉, and the pair
/// that ends with it.
pub(super) fn halve<F: Field>(
    mut pair: Pair<F>,
    field: &F,
    control: &Control,
) -> Result<(Steps<F>, Pair<F>), Stop> {
    debug_assert!(pair[0].len() > pair[1].len());
    let goal = pair[0].len() / 2;
    let mut steps = [Poly::one(field), Poly::zero(), Poly::zero(), Poly::one(field)];
    if pair[0].len() < base_len(field) || pair[1].len() <= goal {
        while pair[1].len() > goal {
            step(&mut steps, &mut pair, field);
        }
        return Ok((steps, pair));
    }
    control.check()?;
    (steps, pair) = halve_top(&pair, goal, field, control)?;
    if pair[1].len() > goal {
        step(&mut steps, &mut pair, field);
    }
    if pair[1].len() > goal {
        let (later, rest) = halve_top(&pair, 2 * goal + 1 - pair[0].len(), field, control)?;
        let product = field.mul_poly_matrix(&later, &steps, [2, 2, 2]);
        (steps, pair) = (product.try_into().expect("the product has four entries"), rest);
    }
    Ok((steps, pair))
}

/// Halves the quotients by x^shift, and takes the same steps on the whole pair.
fn halve_top<F: Field>(
    pair: &Pair<F>,
    shift: usize,
    field: &F,
    control: &Control,
) -> Result<(Steps<F>, Pair<F>), Stop> {
    let (steps, top) = halve(pair.each_ref().map(|x| x.shift_down(shift)), field, control)?;
    let mut pair = apply(&steps, &pair.each_ref().map(|x| x.truncate(shift)), field);
    for (x, top) in pair.iter_mut().zip(&top) {
        x.edit(shift + top.len(), |sum| field.add_slice(&mut sum[shift..], top.coefficients()));
    }
    Ok((steps, pair))
}

fn step<F: Field>(steps: &mut Steps<F>, pair: &mut Pair<F>, field: &F) {
    let ([a, b], (upper, lower)) = (&mut *pair, steps.split_at_mut(2));
    let quotient = a.take_quotient(b, field);
    upper.iter_mut().zip(&*lower).for_each(|(x, y)| x.sub_product(&quotient, y, field));
    upper.swap_with_slice(lower);
    pair.swap(0, 1);
}
