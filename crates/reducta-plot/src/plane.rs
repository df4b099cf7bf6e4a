//! Coordinates in the plane that a lattice of rank 2 spans, for entries of any size.

use malachite::base::num::arithmetic::traits::{Abs, FloorSqrt, Pow};
use malachite::base::num::basic::traits::One;
use malachite::base::num::conversion::traits::RoundingFrom;
use malachite::base::rounding_modes::RoundingMode;
use reducta_arith::{Integer, Matrix, Natural, Rational};

/// For each of two orthogonal axes, a row and a divisor. A vector's product with the row, over the divisor,
/// is nearly its coordinate.
pub struct Plane {
    axes: [(Vec<Integer>, Rational); 2],
}

impl Plane {
    /// The plane of `basis`/`denominator`. In dimension 2 the coordinates are the given ones. Otherwise x
    /// runs along the first row.
    pub fn of(basis: &Matrix<Integer>, denominator: &Natural) -> Self {
        let directions = if basis.ncols() == 2 {
            [[1, 0], [0, 1]].map(|axis| axis.map(Integer::from).to_vec())
        } else {
            orthogonalised(basis, basis.row(0))
        };
        let axis = |direction: Vec<Integer>| {
            let divisor = root(dot(&direction, &direction)) * Rational::from(denominator);
            (direction, divisor)
        };
        Self { axes: directions.map(axis) }
    }

    /// The plane of the form `gram`/`denominator`, in which x runs along the first row of `basis`.
    pub fn of_form(gram: &Matrix<Integer>, denominator: &Natural, basis: &Matrix<Integer>) -> Self {
        let dual = |vector: &[Integer]| gram.rows().map(|row| dot(row, vector)).collect::<Vec<_>>();
        let axis = |direction: Vec<Integer>| {
            let row = dual(&direction);
            let divisor = root(dot(&row, &direction) * Integer::from(denominator));
            (row, divisor)
        };
        Self { axes: orthogonalised(basis, &dual(basis.row(0))).map(axis) }
    }

    /// The coordinates of both rows.
    pub fn locate(&self, basis: &Matrix<Integer>) -> [[Rational; 2]; 2] {
        let coordinate = |i, (row, divisor): &(Vec<_>, _)| Rational::from(dot(basis.row(i), row)) / divisor;
        [0, 1].map(|i| self.axes.each_ref().map(|axis| coordinate(i, axis)))
    }
}

/// The first row u, and a multiple of the second's part across it. `dual` gives the inner products with u.
fn orthogonalised(basis: &Matrix<Integer>, dual: &[Integer]) -> [Vec<Integer>; 2] {
    let (u, v) = (basis.row(0), basis.row(1));
    let (uu, uv) = (dot(dual, u), dot(dual, v));
    [u.to_vec(), u.iter().zip(v).map(|(u, v)| v * &uu - u * &uv).collect()]
}

/// To 32 bits after the point.
fn root(square: Integer) -> Rational {
    Rational::from((square << 64u8).floor_sqrt()) >> 32u8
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
