//! Products that need nothing of a field but its slice kernels.

use reducta_arith::parallel::map_indices;

use super::{Field, Poly};

pub fn schoolbook<F: Field>(field: &F, a: &[F::Element], b: &[F::Element]) -> Vec<F::Element> {
    let (short, long) = if a.len() < b.len() { (a, b) } else { (b, a) };
    if short.is_empty() {
        return Vec::new();
    }
    let mut product = vec![field.zero(); a.len() + b.len() - 1];
    for (i, factor) in short.iter().enumerate().filter(|(_, c)| !field.is_zero(c)) {
        field.add_multiple(&mut product[i..], long, factor);
    }
    product
}

pub fn mul_matrix<F: Field>(
    field: &F,
    a: &[F::Element],
    b: &[F::Element],
    [m, k, n]: [usize; 3],
) -> Vec<F::Element> {
    let rows = map_indices(m, m * k * n * field.cost(), |i| {
        let mut row = vec![field.zero(); n];
        for (j, factor) in a[i * k..][..k].iter().enumerate().filter(|(_, c)| !field.is_zero(c)) {
            field.add_multiple(&mut row, &b[j * n..][..n], factor);
        }
        row
    });
    rows.into_iter().flatten().collect()
}

pub fn mul_poly_matrix<F: Field>(
    field: &F,
    a: &[Poly<F>],
    b: &[Poly<F>],
    [m, k, n]: [usize; 3],
) -> Vec<Poly<F>> {
    map_indices(m * n, work(field, a, b, k), |at| {
        let mut sum = Poly::zero();
        (0..k).for_each(|j| sum.add_product(&a[at / n * k + j], &b[j * n + at % n], field));
        sum
    })
}

/// The rough nanoseconds of a product of polynomial matrices with an inner dimension of `depth`.
pub fn work<F: Field>(field: &F, a: &[Poly<F>], b: &[Poly<F>], depth: usize) -> usize {
    let size = |x: &[Poly<F>]| x.iter().map(Poly::len).sum::<usize>();
    (size(a).saturating_mul(size(b)) / depth.max(1)).saturating_mul(field.cost()) / 4
}
