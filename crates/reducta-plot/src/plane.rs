//! Coordinates in the plane that a lattice of rank 2 spans, for entries of any size.

use malachite::base::num::arithmetic::traits::{Abs, FloorSqrt, Pow};
use malachite::base::num::basic::traits::One;
use malachite::base::num::conversion::traits::RoundingFrom;
use malachite::base::rounding_modes::RoundingMode;
use reducta_arith::{Integer, Matrix, Natural, Rational};

/// Two orthogonal integer vectors that span the plane, each with nearly its length.
pub struct Plane {
    directions: [(Vec<Integer>, Rational); 2],
}

impl Plane {
    /// In dimension 2 the coordinates are the given ones. Otherwise x runs along the first row.
    pub fn of(basis: &Matrix<Integer>) -> Self {
        let directions = if basis.ncols() == 2 {
            [[1, 0], [0, 1]].map(|axis| axis.map(Integer::from).to_vec())
        } else {
            let (u, v) = (basis.row(0), basis.row(1));
            let (uu, uv) = (dot(u, u), dot(u, v));
            [u.to_vec(), u.iter().zip(v).map(|(u, v)| v * &uu - u * &uv).collect()]
        };
        Self {
            directions: directions.map(|direction| {
                let length = (dot(&direction, &direction) << 64u8).floor_sqrt();
                (direction, Rational::from(length) >> 32u8)
            }),
        }
    }

    /// The coordinates of both rows of `basis`/`denominator`.
    pub fn locate(&self, basis: &Matrix<Integer>, denominator: &Natural) -> [[Rational; 2]; 2] {
        [0, 1].map(|i| {
            self.directions.each_ref().map(|(direction, length)| {
                Rational::from(dot(basis.row(i), direction)) / (length * Rational::from(denominator))
            })
        })
    }
}

/// The power of ten in which one picture measures.
pub struct Unit {
    pub exponent: i64,
    size: Rational,
}

impl Unit {
    /// 1 if that gives the independent `vectors` short labels, and else a unit just below their size.
    pub fn fitting(vectors: &[[Rational; 2]; 2]) -> Self {
        let largest = vectors.iter().flatten().map(Abs::abs).max().expect("there are four");
        match (largest.approx_log() / std::f64::consts::LN_10).floor() as i64 {
            -1..=2 => Self { exponent: 0, size: Rational::ONE },
            exponent => Self { exponent, size: Rational::from(10).pow(exponent) },
        }
    }

    pub fn measure(&self, vectors: &[[Rational; 2]; 2]) -> [[f64; 2]; 2] {
        vectors
            .each_ref()
            .map(|v| v.each_ref().map(|x| f64::rounding_from(x / &self.size, RoundingMode::Nearest).0))
    }
}

fn dot(a: &[Integer], b: &[Integer]) -> Integer {
    a.iter().zip(b).map(|(x, y)| x * y).sum()
}
