//! The trace of a factorisation over Z.

use reducta_arith::{Integer, Matrix, Natural};

use super::Method;

/// One step of a factorisation over the rationals.
///
/// Polynomials are lists of coefficients, lowest first. An index is a position, from 0, in the latest
/// [`Modular`](Self::Modular) step.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant explains its fields")]
pub enum Step {
    /// Cleared of denominators, the input is `content` times the `parts` to their multiplicities.
    #[non_exhaustive]
    SquareFree { content: Integer, parts: Vec<(Vec<Integer>, usize)> },
    /// `polynomial` is the product of the cyclotomic polynomials of these `orders`.
    #[non_exhaustive]
    Cyclotomic { polynomial: Vec<Integer>, orders: Vec<usize> },
    /// The part at hand is `polynomial` taken at `inner`, up to a constant, so that is factored first.
    #[non_exhaustive]
    Substitute { polynomial: Vec<Integer>, inner: Vec<Integer> },
    /// `polynomial` divides both the part at hand and its reverse, so it is split off.
    #[non_exhaustive]
    Mirrored { polynomial: Vec<Integer> },
    /// The irreducible `polynomial` stays so at x^`power`, by Capelli's theorem.
    #[non_exhaustive]
    Capelli { polynomial: Vec<Integer>, power: usize },
    /// The search for a prime begins for the square-free `polynomial`.
    #[non_exhaustive]
    Begin { polynomial: Vec<Integer> },
    /// Its irreducible factors modulo `prime` have these `degrees`.
    #[non_exhaustive]
    Prime { prime: Natural, degrees: Vec<usize> },
    /// No degree suits a proper factor modulo all of those primes, so it is irreducible.
    #[non_exhaustive]
    NoDegree {},
    /// The `prime` that is chosen, the monic `factors` modulo it, and the `method` that follows.
    #[non_exhaustive]
    Modular { prime: Natural, factors: Vec<Vec<Integer>>, method: Method },
    /// No coefficient of a factor, scaled to the same leading coefficient, exceeds `bound`.
    #[non_exhaustive]
    Bound { bound: Natural },
    /// The `factors` that are needed, modulo `prime`^`exponent`, in residues of the least size.
    #[non_exhaustive]
    Lift { prime: Natural, exponent: u64, factors: Vec<Vec<Integer>> },
    /// All subsets of this `size` were tried: `count` of them, of which `pruned` had impossible degrees.
    #[non_exhaustive]
    Subsets { size: usize, count: u64, pruned: u64 },
    /// The lattice of multiples of factor `index` below degree `rank` has so many `short` basis vectors.
    ///
    /// The rows of `basis` span it modulo `modulus`, and those of `reduced` are its reduced basis. A vector is short if
    /// its squared length is at most `squared_bound`. The primitive parts of the short ones are `short_vectors`, and
    /// their `gcd` is an irreducible factor.
    #[non_exhaustive]
    Lattice {
        index: usize,
        rank: usize,
        short: usize,
        modulus: Natural,
        basis: Matrix<Integer>,
        reduced: Matrix<Integer>,
        squared_bound: Natural,
        short_vectors: Vec<Vec<Integer>>,
        gcd: Option<Vec<Integer>>,
    },
    /// After so many `bits` of one `coefficient` of the logarithmic derivatives, which is at most
    /// 2^`bound` for a true factor, there are at most `most_factors` irreducible factors.
    #[non_exhaustive]
    Knapsack { coefficient: usize, bound: u64, bits: u64, most_factors: usize },
    /// The modular factors at `indices` make up the irreducible `polynomial`.
    #[non_exhaustive]
    Factor { indices: Vec<usize>, polynomial: Vec<Integer> },
}
