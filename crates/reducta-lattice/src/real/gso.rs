//! Gram–Schmidt data of real vectors as balls, and the comparisons that LLL's conditions make.
//!
//! A comparison that the balls leave open goes to exact sums. After j steps of elimination, the entries S of the
//! Gram matrix are the inner products of the projections times one positive factor, so μᵢⱼ = Sᵢⱼ/Sⱼⱼ.

use std::cell::{Cell, RefCell};
use std::cmp::Ordering;
use std::collections::HashMap;

use malachite::base::num::basic::traits::{NegativeOne, One, Zero};
use reducta_arith::ball::{Ball, Numbers, Symbolic};
use reducta_arith::{Integer, Matrix, Rational};

use super::view::{Outcome, View};

/// Ties are settled exactly only among this many leading vectors. A documented limit.
const MAX_TIED_ROWS: usize = 64;

/// The data of the leading vectors, up to the first whose |b*|² is not proved positive.
pub struct Gso<'a> {
    view: &'a View<'a>,
    rows: Matrix<Integer>,
    scale: i64,
    gram: super::rounded::Rounded,
    pub mu: Vec<Vec<Ball>>,
    /// The |b*ᵢ|².
    pub norms: Vec<Ball>,
    /// S after some steps, at a row and a column that is not greater.
    sums: RefCell<HashMap<[usize; 3], Symbolic>>,
    /// Once the sums have grown too long, they are not tried again.
    has_sums: Cell<bool>,
}

impl<'a> Gso<'a> {
    /// For the combinations `rows` of the vectors. None is orthogonalised yet.
    pub fn new(view: &'a View<'a>, rows: Matrix<Integer>, scale: i64) -> Outcome<Self> {
        let gram = view.rounded(scale)?.transformed(&rows, view.control)?.gram(view.control)?;
        let (mu, norms, sums) = Default::default();
        Ok(Self { view, rows, scale, gram, mu, norms, sums, has_sums: Cell::new(true) })
    }

    /// Orthogonalises the next vector, if there is one and the last b* is known not to be zero.
    pub fn advance(&mut self) -> Outcome<bool> {
        let i = self.norms.len();
        if i == self.rows.nrows()
            || self.norms.last().is_some_and(|norm| norm.sign() != Some(Ordering::Greater))
        {
            return Ok(false);
        }
        let precision = (self.gram.ball(i, i).log2_magnitude() + self.gram.scale).max(0) as u64 + 64;
        let (mut products, mut mu) = (Vec::<Ball>::new(), Vec::new());
        for j in 0..=i {
            self.view.control.check()?;
            let known = products.iter().zip(self.mu.get(j).unwrap_or(&mu)).map(|(product, mu)| product * mu);
            let product = &self.gram.ball(i, j).with_precision(precision) - &known.sum::<Ball>();
            mu.extend(self.norms.get(j).map(|norm| product.divide(norm).expect("the norm is positive")));
            products.push(product);
        }
        self.norms.extend(products.pop());
        self.mu.push(mu);
        Ok(true)
    }

    /// |b*ᵢ|² + μ²·|b*ᵢ₋₁|² and δ·|b*ᵢ₋₁|².
    pub fn lovasz_sides(&self, i: usize, delta: &Rational) -> [Ball; 2] {
        let (mu, earlier) = (&self.mu[i][i - 1], &self.norms[i - 1]);
        [&self.norms[i] + &(&(mu * mu) * earlier), earlier * &Ball::rational(delta, earlier.precision())]
    }

    /// The sign of |b*ᵢ|².
    pub fn norm_sign(&self, i: usize) -> Outcome<Option<Ordering>> {
        self.settle(self.norms[i].sign(), i, [i, i], &Rational::ZERO)
    }

    /// How μᵢⱼ compares with `value`.
    pub fn compare_mu(&self, i: usize, j: usize, value: &Rational) -> Outcome<Option<Ordering>> {
        self.settle(self.mu[i][j].compare(value), j, [i, j], value)
    }

    /// How the two sides of Lovász's condition compare.
    pub fn compare_lovasz(&self, i: usize, delta: &Rational) -> Outcome<Option<Ordering>> {
        let [left, right] = self.lovasz_sides(i, delta);
        self.settle((&left - &right).sign(), i - 1, [i, i], delta)
    }

    /// The sign of Sᵢₖ − `factor`·Sⱼⱼ after j steps, unless it is `known`.
    fn settle(
        &self,
        known: Option<Ordering>,
        j: usize,
        [i, k]: [usize; 2],
        factor: &Rational,
    ) -> Outcome<Option<Ordering>> {
        if known.is_some() || j >= MAX_TIED_ROWS || !self.has_sums.get() {
            return Ok(known);
        }
        let difference = self.sum(j, i, k).plus(&self.sum(j, j, j).scaled(&-factor));
        self.has_sums.set(difference.is_known() || !self.view.is_exact);
        self.view.control.check()?;
        Ok(difference.sign(Numbers::doubt_bits(self.scale), self.view.control)?)
    }

    fn sum(&self, steps: usize, i: usize, k: usize) -> Symbolic {
        if let Some(sum) = self.sums.borrow().get(&[steps, i, k]) {
            return sum.clone();
        }
        let sum = match steps.checked_sub(1) {
            _ if self.view.control.check().is_err() => Symbolic::UNKNOWN,
            None => self.view.numbers.symbolic(&|x| self.view.product(x, self.rows.row(i), self.rows.row(k))),
            Some(j) => {
                let pivot = self.sum(j, j, j);
                // Dividing by a single term is exact, and keeps the sums short.
                let [kept, removed] = match pivot.reciprocal_of_term() {
                    _ if !pivot.is_known() => return pivot,
                    Some(reciprocal) => [Rational::ONE.into(), reciprocal],
                    None => [pivot, Rational::ONE.into()],
                };
                let removed = self.sum(j, i, j).times(&self.sum(j, k, j)).times(&removed);
                self.sum(j, i, k).times(&kept).plus(&removed.scaled(&Rational::NEGATIVE_ONE))
            }
        };
        self.sums.borrow_mut().insert([steps, i, k], sum.clone());
        sum
    }
}
