//! Linear dependence among vectors over k, which are held as polynomials.

use reducta_algebra::field::Field;
use reducta_algebra::poly::Poly;

/// The span of independent vectors v_0, v_1, … A combination Σ c_i·v_i is the polynomial Σ c_i·x^i.
pub struct Echelon<F: Field> {
    /// By degree: a monic vector of the span, and the combination that gives it.
    pivots: Vec<Option<[Poly<F>; 2]>>,
    rank: usize,
}

impl<F: Field> Echelon<F> {
    /// No vectors yet, in a space of this dimension.
    pub fn new(dimension: usize) -> Self {
        Self { pivots: vec![None; dimension], rank: 0 }
    }

    /// Adds a vector, or else returns the monic combination of it and the earlier ones that is zero.
    pub fn insert(&mut self, vector: Poly<F>, k: &F) -> Option<Poly<F>> {
        let [rest, combination] = self.split(vector, k);
        let relation = Poly::monomial(k.one(), self.rank).sub(&combination, k);
        let Some(unit) = rest.leading().and_then(|c| k.inv(c)) else { return Some(relation) };
        self.pivots[rest.len() - 1] = Some([rest.scale(&unit, k), relation.scale(&unit, k)]);
        self.rank += 1;
        None
    }

    /// The combination that gives a vector of the span.
    pub fn express(&self, vector: Poly<F>, k: &F) -> Poly<F> {
        let [_, combination] = self.split(vector, k);
        combination
    }

    fn split(&self, mut rest: Poly<F>, k: &F) -> [Poly<F>; 2] {
        let mut combination = Poly::zero();
        while let Some([vector, origin]) = rest.degree().and_then(|degree| self.pivots[degree].as_ref()) {
            let factor = rest.coefficient(rest.len() - 1);
            rest.add_multiple(vector, &k.neg(&factor), 0, k);
            combination.add_multiple(origin, &factor, 0, k);
        }
        [rest, combination]
    }
}
