//! Twins that use nothing but single operations of the field.

use reducta_algebra::field::Field;
use reducta_algebra::poly::{Modulus, Poly};

pub fn add<F: Field>(a: &Poly<F>, b: &Poly<F>, k: &F) -> Poly<F> {
    (0..a.len().max(b.len())).map(|i| k.add(&a.coefficient(i), &b.coefficient(i))).collect()
}

pub fn mul<F: Field>(a: &Poly<F>, b: &Poly<F>, k: &F) -> Poly<F> {
    let mut product = vec![k.zero(); a.len() + b.len()];
    for (i, x) in a.coefficients().iter().enumerate() {
        for (j, y) in b.coefficients().iter().enumerate() {
            product[i + j] = k.add(&product[i + j], &k.mul(x, y));
        }
    }
    Poly::new(product)
}

pub fn mul_matrix<F: Field>(a: &[Poly<F>], b: &[Poly<F>], [m, depth, n]: [usize; 3], k: &F) -> Vec<Poly<F>> {
    let term = |at: usize, j: usize| mul(&a[at / n * depth + j], &b[j * n + at % n], k);
    (0..m * n).map(|at| (0..depth).fold(Poly::zero(), |sum, j| add(&sum, &term(at, j), k))).collect()
}

pub fn pow_mod<F: Field>(a: &Poly<F>, exponent: u64, modulus: &Modulus<F>) -> Poly<F> {
    if exponent == 0 {
        return modulus.reduce(&Poly::one(modulus.field()));
    }
    let root = pow_mod(a, exponent / 2, modulus);
    let square = modulus.mul(&root, &root);
    if exponent % 2 == 1 { modulus.mul(&square, a) } else { square }
}
