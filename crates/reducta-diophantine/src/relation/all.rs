//! All the relations between some numbers, and the searches on numbers of any kind.

use reducta_arith::ball::{Complex, Formula, Real, formula_of};
use reducta_arith::scalar::{Padic, Scalar};
use reducta_arith::{Control, Integer, Matrix, Natural};

use super::ladder::{Ladder, Outcome, least_coefficient};
use super::minpoly::{check_degree, minimal_polynomial};
use super::{
    Confirmer, Judge, PolynomialSearch, Relation, RelationOptions, RelationSearch, check_count, complex,
    padic, search,
};
use crate::DiophantineError;
use crate::reduce::reduce;

/// The result of [`all_relations`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RelationBasis {
    /// Independent relations, each of them significant, in an LLL-reduced basis of their lattice. That lattice has
    /// every integer vector in their span.
    pub relations: Vec<Relation>,
    /// It is proved that every relation has a coefficient of at least this absolute value.
    pub lower_bound: Natural,
    /// The same is proved with this bound for every relation that is no integer combination of `relations`.
    pub others_lower_bound: Natural,
}

/// Numbers that can stand in one relation.
enum Kind<'a> {
    Real(Vec<Real>),
    Complex(Vec<Complex>),
    Padic(padic::Problem<'a>),
}

fn kind_of<'a>(
    numbers: &'a [Scalar],
    options: &'a RelationOptions,
    control: &'a Control,
) -> Outcome<Kind<'a>> {
    check_count(numbers.len())?;
    let padic = |number: &'a Scalar| if let Scalar::Padic(number) = number { Some(number) } else { None };
    if let Some(least) = numbers.iter().filter_map(padic).min_by_key(|number| number.precision) {
        let value = |number: &Scalar| match number {
            Scalar::Padic(Padic { value, prime, .. }) if *prime == least.prime => Ok((value.clone(), false)),
            Scalar::Padic(_) => Err(DiophantineError::Mismatch("the p-adic numbers have different primes")),
            Scalar::Real(real) if matches!(formula_of(real), Formula::Exact(_)) => {
                Ok((formula_of(real).as_written().cloned().unwrap_or_default(), true))
            }
            _ => {
                Err(DiophantineError::Mismatch("only integers and fractions can stand beside p-adic numbers"))
            }
        };
        let (values, is_exact) = numbers.iter().map(value).collect::<Outcome<_>>()?;
        return padic::Problem::new(values, is_exact, least, options, control).map(Kind::Padic);
    }
    let real = |number: &Scalar| if let Scalar::Real(real) = number { Some(real.clone()) } else { None };
    let complex = |number: &Scalar| {
        if let Scalar::Complex(z) = number { Some(z.clone()) } else { real(number).map(Complex::from) }
    };
    Ok(match numbers.iter().map(real).collect() {
        Some(reals) => Kind::Real(reals),
        None => Kind::Complex(numbers.iter().filter_map(complex).collect()),
    })
}

/// As [`relation`](super::relation), for real, complex or p-adic numbers.
///
/// The p-adic numbers count to the precision of the least precise, and their residual is a p-adic absolute value.
pub fn relation_among(
    numbers: &[Scalar],
    options: &RelationOptions,
    control: &Control,
) -> Result<RelationSearch, DiophantineError> {
    match kind_of(numbers, options, control)? {
        Kind::Real(numbers) => search(&mut Judge::new(&numbers, control)?, 1, options, control),
        Kind::Complex(numbers) => search(&mut complex::Judge::new(&numbers, control)?, 2, options, control),
        Kind::Padic(problem) => problem.relation(),
    }
}

/// Finds a reduced basis of the relations that [`relation_among`] would accept, and bounds all others from below.
pub fn all_relations(
    numbers: &[Scalar],
    options: &RelationOptions,
    control: &Control,
) -> Result<RelationBasis, DiophantineError> {
    let climb = |judge: &mut dyn Confirmer, parts| {
        let ladder = Ladder::new(judge.sketches(), parts, options, control)?;
        let (top, confirming) = ladder.top(&|bits| judge.enclose(bits))?;
        let mut confirm = |row: &[Integer]| match options.allows(row) && top.may_vanish(row) {
            true => judge.confirm(row, confirming),
            false => Ok(None),
        };
        gather(&top.rows, &top.basis, &top.stretch, &mut confirm, control)
    };
    match kind_of(numbers, options, control)? {
        Kind::Real(numbers) => climb(&mut Judge::new(&numbers, control)?, 1),
        Kind::Complex(numbers) => climb(&mut complex::Judge::new(&numbers, control)?, 2),
        Kind::Padic(problem) => problem.all_relations(),
    }
}

/// The confirmed relations among `rows`, whose vectors are the rows of `basis`. A relation's vector is at most
/// `stretch` times its greatest coefficient.
pub(super) fn gather(
    rows: &Matrix<Integer>,
    basis: &Matrix<Integer>,
    stretch: &Natural,
    confirm: &mut dyn FnMut(&[Integer]) -> Outcome<Option<Relation>>,
    control: &Control,
) -> Outcome<RelationBasis> {
    let confirmed = rows.rows().map(&mut *confirm).collect::<Outcome<Vec<_>>>()?;
    let (mut order, others): (Vec<usize>, Vec<usize>) =
        (0..rows.nrows()).partition(|&i| confirmed[i].is_some());
    let mut relations: Vec<Relation> = confirmed.into_iter().flatten().collect();
    if relations.len() > 1 {
        let reduced = reduce(rows.select_rows(&order).into_rows(), control)?;
        // The weights of very unequal decimals may leave a relation that is significant only as it was found.
        let reduced = reduced.rows().map(confirm).collect::<Outcome<Option<Vec<_>>>>()?;
        relations = reduced.unwrap_or(relations);
    }
    order.extend(others);
    let lower_bound = least_coefficient(basis, 0, stretch, control)?;
    let others_lower_bound =
        least_coefficient(&basis.select_rows(&order), relations.len(), stretch, control)?;
    Ok(RelationBasis {
        relations,
        others_lower_bound: others_lower_bound.max(lower_bound.clone()),
        lower_bound,
    })
}

/// As [`minimal_polynomial`], for a real, a complex or a p-adic number.
pub fn minimal_polynomial_of(
    number: &Scalar,
    degree: usize,
    options: &RelationOptions,
    control: &Control,
) -> Result<PolynomialSearch, DiophantineError> {
    check_degree(degree)?;
    match number {
        Scalar::Real(number) => minimal_polynomial(number, degree, options, control),
        Scalar::Complex(number) => complex::minimal_polynomial(number, degree, options, control),
        Scalar::Padic(number) => padic::minimal_polynomial(number, degree, options, control),
        _ => unreachable!("the searches are built with their numbers"),
    }
}

/// Whether a search takes `number` to have no uncertainty, although it may have decimals.
pub fn counts_as_exact(number: &Scalar, control: &Control) -> bool {
    match number {
        Scalar::Real(number) => super::sketch::counts_as_exact(number, control),
        Scalar::Complex(number) => complex::counts_as_exact(number, control),
        _ => false,
    }
}
