//! The exchange of two neighbouring vectors, on μ and the |b*ᵢ|² in doubles.
//!
//! It is a Givens rotation without a square root (Gentleman 1973), and costs three multiplications for
//! each later vector. The callers keep the rows, each in the layout that suits it.

/// What exchanging vectors k − 1 and k does to their Gram–Schmidt data.
#[derive(Clone, Copy)]
pub(crate) struct Swap {
    /// The new |b*ₖ₋₁|² and |b*ₖ|².
    pub norms: [f64; 2],
    /// The new μₖ,ₖ₋₁.
    pub mu: f64,
    old_mu: f64,
    /// The new |b*ₖ|² over the old |b*ₖ₋₁|².
    kept: f64,
}

impl Swap {
    /// From the old |b*ₖ₋₁|² and |b*ₖ|², and the old μₖ,ₖ₋₁.
    #[inline(always)]
    pub fn new([upper, lower]: [f64; 2], mu: f64) -> Self {
        let shortened = lower + mu * mu * upper;
        let reciprocal = 1.0 / shortened;
        let kept = lower * reciprocal;
        Self { norms: [shortened, upper * kept], mu: mu * upper * reciprocal, old_mu: mu, kept }
    }

    /// The new μᵢ,ₖ₋₁ and μᵢₖ of a later vector, from the old ones.
    #[inline(always)]
    pub fn rotate(self, p: f64, q: f64) -> (f64, f64) {
        (self.mu * p + self.kept * q, p - self.old_mu * q)
    }
}
