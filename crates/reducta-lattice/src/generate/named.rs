//! The Gram matrices of the root lattices, and of those of Barnes–Wall and Leech.
//!
//! Each is that of a basis of minimal vectors. The last two are built on binary codes, as in Conway and
//! Sloane's Sphere Packings, Lattices and Groups, chapter 4.

use reducta_arith::{Integer, Matrix};

use super::{GenerateError, require};

/// The greatest rank. The matrix takes 32 bytes for each entry.
const MOST_ROWS: u64 = 4096;
/// 1 + x² + x⁴ + x⁵ + x⁶ + x¹⁰ + x¹¹, which generates the Golay code of length 23.
const GOLAY: u32 = 0b1100_0111_0101;

/// A lattice that has a name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Named {
    /// The root lattice Aₙ, for n ≥ 1.
    A(usize),
    /// The root lattice Dₙ, for n ≥ 2.
    D(usize),
    /// The root lattice E₆, E₇ or E₈.
    E(usize),
    /// The Barnes–Wall lattice of rank 16, with minimum 4 and determinant 256.
    BarnesWall,
    /// The Leech lattice, with minimum 4 and determinant 1.
    Leech,
}

/// The Gram matrix of a basis of minimal vectors. For a root lattice it is the Cartan matrix, in Bourbaki's order.
///
/// ```
/// # use reducta_arith::Matrix;
/// # use reducta_lattice::generate::{Named, named_gram};
/// assert_eq!(named_gram(Named::A(2))?, Matrix::from_rows([[2, -1], [-1, 2]])?);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn named_gram(lattice: Named) -> Result<Matrix<Integer>, GenerateError> {
    match lattice {
        Named::A(n) => cartan(n, 1, MOST_ROWS, &|j| j.checked_sub(1)),
        Named::D(n) => cartan(n, 2, MOST_ROWS, &|j| j.checked_sub(if j + 1 == n { 2 } else { 1 })),
        Named::E(n) => {
            let mut gram =
                cartan(n, 6, 8, &|j| [None, None, Some(0)].get(j).map_or(j.checked_sub(1), |i| *i))?;
            (gram[(1, 3)], gram[(3, 1)]) = (Integer::from(-1), Integer::from(-1));
            Ok(gram)
        }
        // The words of the Reed–Muller code that vanish where one bit of the place is set, and one complement.
        Named::BarnesWall => Ok(gram_of(&on_code(16, &[0x00ff, 0x0f0f, 0x3333, 0x5555, 0xaaaa]), 2)),
        Named::Leech => {
            let octads: Vec<u32> = (1..12).map(|shift| GOLAY << shift | 1).collect();
            let mut rows = on_code(24, &octads).map(|x| 2 * x);
            rows.row_mut(23).fill(1);
            rows[(23, 0)] = -3;
            Ok(gram_of(&rows, 8))
        }
    }
}

/// The Cartan matrix of the tree in which each node is joined to its `parent`.
fn cartan(
    n: usize,
    least: u64,
    most: u64,
    parent: &dyn Fn(usize) -> Option<usize>,
) -> Result<Matrix<Integer>, GenerateError> {
    require("the rank", n as u64, least, most)?;
    let entry = |i: usize, j: usize| if i == j { 2 } else { -i32::from(parent(i.max(j)) == Some(i.min(j))) };
    Ok(Matrix::from_fn(n, n, |i, j| entry(i, j).into()))
}

/// A basis of the vectors that are words of a code modulo 2, and whose sum is a multiple of 4. The `words` have
/// weight 8, and end at different places.
fn on_code(n: usize, words: &[u32]) -> Matrix<i32> {
    Matrix::from_fn(n, n, |i, j| match words.iter().find(|word| word.ilog2() as usize == i) {
        Some(word) => (word >> j & 1) as i32,
        None if i == 0 && j == 1 => -2,
        None => 2 * i32::from(j == 0 || j == i),
    })
}

fn gram_of(rows: &Matrix<i32>, divisor: i32) -> Matrix<Integer> {
    let product = |i: usize, j: usize| rows.row(i).iter().zip(rows.row(j)).map(|(x, y)| x * y).sum::<i32>();
    Matrix::from_fn(rows.nrows(), rows.nrows(), |i, j| Integer::from(product(i, j) / divisor))
}
