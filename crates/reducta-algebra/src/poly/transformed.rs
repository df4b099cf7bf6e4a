//! One product of polynomials by a transform.

use reducta_arith::parallel::join;

use super::Field;
use crate::ntt::Transform;

/// The product of two polynomials that are not empty, by a transform for the length of the shorter.
pub fn mul<F: Field>(
    field: &F,
    transform: &dyn Transform<F::Element>,
    a: &[F::Element],
    b: &[F::Element],
) -> Vec<F::Element> {
    let (short, long) = if a.len() < b.len() { (a, b) } else { (b, a) };
    let count = a.len() + b.len() - 1;
    let piece_len = transform.len_for((4 * short.len()).max(256));
    if count > 2 * piece_len {
        let (spectrum, step) = (transform.forward(short, piece_len), piece_len + 1 - short.len());
        let mut product = vec![field.zero(); count];
        for (i, piece) in long.chunks(step).enumerate() {
            let part = transform.forward(piece, piece_len).times(&spectrum);
            field.add_slice(
                &mut product[i * step..],
                &transform.inverse(part, 0..piece.len() + short.len() - 1),
            );
        }
        return product;
    }
    // A product just beyond a power of two wraps around, and a short product untangles it.
    let len = transform.len_for(long.len().max(count - count / 5));
    let spectrum = if std::ptr::eq(a, b) {
        transform.forward(a, len).squared()
    } else {
        let (a, b) =
            join(len * transform.doubles(), || transform.forward(a, len), || transform.forward(b, len));
        a.times(&b)
    };
    let mut product = transform.inverse(spectrum, 0..count.min(len));
    if count > len {
        let excess = count - len;
        let high = field.mul_poly(&a[a.len() - excess..], &b[b.len() - excess..]).split_off(excess - 1);
        field.sub_slice(&mut product, &high);
        product.extend(high);
    }
    product
}
