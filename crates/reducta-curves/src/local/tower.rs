//! An extension K\[Y\]/(ψ) of an extension K of k, as a simple extension of k.
//!
//! This keeps every residue field one step above k. Unless K = k or ψ is linear, it takes a primitive
//! element and O(d³) operations for degree d over k.

use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use reducta_algebra::field::{Extension, Field};
use reducta_algebra::poly::Poly;
use reducta_arith::{Control, Stop};

use crate::echelon::Echelon;

/// A polynomial over an extension of k.
pub type Relative<F> = Poly<Extension<F>>;

pub struct Tower<F: Field> {
    /// The field as an extension of k.
    pub field: Extension<F>,
    shape: Shape<F>,
}

enum Shape<F: Field> {
    /// ψ is linear.
    Same,
    /// K is k.
    Simple,
    /// The powers of a primitive element, with `stride` coordinates for each power of Y.
    Primitive { powers: Vec<Poly<F>>, span: Echelon<F>, stride: usize },
}

impl<F: Field> Tower<F> {
    pub fn trivial(field: &Extension<F>) -> Self {
        Self { field: field.clone(), shape: Shape::Same }
    }

    pub fn new(below: &Extension<F>, modulus: &Relative<F>, control: &Control) -> Result<Self, Stop> {
        let (k, stride, degree) = (below.base(), below.relative_degree(), modulus.len() - 1);
        if degree == 1 {
            return Ok(Self::trivial(below));
        }
        if stride == 1 {
            return Ok(Self { field: Extension::new(k, &spread(modulus, 1)), shape: Shape::Simple });
        }
        let mut rng = ChaCha8Rng::seed_from_u64(0);
        // Y, Y + t and Y + 2t have small minimal polynomials. A small field may need others.
        let plain = (0..3).map(|c| Poly::new(vec![Poly::monomial(k.from_i64(c), 1), below.one()]));
        let mut candidates = plain.chain(std::iter::repeat_with(|| Poly::random(degree, &mut rng, below)));
        loop {
            let element = candidates.next().expect("the candidates never end");
            let (mut span, mut powers) = (Echelon::new(stride * degree), Vec::new());
            let mut power = Poly::one(below);
            let minimal = loop {
                control.check()?;
                let vector = spread(&power, stride);
                if let Some(relation) = span.insert(vector.clone(), k) {
                    break relation;
                }
                powers.push(vector);
                power = power.mul(&element, below).rem(modulus, below);
            };
            if powers.len() == stride * degree {
                let shape = Shape::Primitive { powers, span, stride };
                return Ok(Self { field: Extension::new(k, &minimal), shape });
            }
        }
    }

    /// The element of `field` for a remainder modulo ψ.
    pub fn flatten(&self, a: &Relative<F>) -> Poly<F> {
        match &self.shape {
            Shape::Same => a.coefficient(0),
            Shape::Simple => spread(a, 1),
            Shape::Primitive { span, stride, .. } => span.express(spread(a, *stride), self.field.base()),
        }
    }

    /// The inverse of `flatten`.
    pub fn unflatten(&self, a: &Poly<F>) -> Relative<F> {
        match &self.shape {
            Shape::Same => Poly::constant(a.clone()),
            Shape::Simple => gather(a, 1),
            Shape::Primitive { powers, stride, .. } => {
                let mut vector = Poly::zero();
                for (power, c) in powers.iter().zip(a.coefficients()) {
                    vector.add_multiple(power, c, 0, self.field.base());
                }
                gather(&vector, *stride)
            }
        }
    }
}

/// The coordinates over k, `stride` for each coefficient.
pub fn spread<F: Field>(a: &Relative<F>, stride: usize) -> Poly<F> {
    a.coefficients().iter().flat_map(|c| (0..stride).map(|i| c.coefficient(i))).collect()
}

/// The inverse of `spread`.
pub fn gather<F: Field>(vector: &Poly<F>, stride: usize) -> Relative<F> {
    vector.coefficients().chunks(stride).map(|chunk| Poly::new(chunk.to_vec())).collect()
}
