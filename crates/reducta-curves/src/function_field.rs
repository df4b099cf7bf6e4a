//! A function field: its singular and infinite places, its constants and its genus.
//!
//! Only the places that divide the conductor of k\[t\]\[θ\], and the infinite ones, are found in advance.
//! The differential dt/f_y has its zeros and poles among those, so the discriminant is never factored
//! whole. The constants are L(0), which is a field exactly when the curve is irreducible.

use std::sync::Arc;

use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use reducta_algebra::field::{Extension, Field};
use reducta_algebra::poly::Poly;
use reducta_arith::{Control, Stop};

use crate::bivariate::{Bivariate, content, derivative, scale, trimmed};
use crate::echelon::Echelon;
use crate::error::{Error, MAX_CURVE_DEGREE, MAX_CURVE_SIZE, MAX_LATTICE_SIZE};
use crate::ground::Ground;
use crate::ideal::Terms;
use crate::local::{Cluster, Measure, Place};
use crate::model::{Function, Model, Quotient, homogenize};
use crate::resultant::{common_factor, resultant, resultant_and_combination};

/// From this degree on, a second resultant is cheaper than looking at primes that are only ramified.
const SECOND_RESULTANT: usize = 8;

pub struct FunctionField<F: Field> {
    pub model: Model<F>,
    /// The clusters that divide the conductor, in order.
    pub singular: Vec<Arc<Cluster<F>>>,
    pub infinite: Vec<Place<F>>,
    /// A generator of the full constant field, and its minimal polynomial.
    pub constant: (Function<F>, Poly<F>),
}

impl<F: Ground> FunctionField<F> {
    pub fn new(f: &[Poly<F>], k: &F, control: &Control) -> Result<Self, Error> {
        let n = f.len().checked_sub(1).filter(|&n| n > 0).ok_or(Error::NoCurve)?;
        let height = f.iter().map(Poly::len).max().unwrap_or(0);
        if n > MAX_CURVE_DEGREE
            || (n * n) as u64 * height as u64 > MAX_CURVE_SIZE
            || n.pow(3) as u64 * (f[n].len() as u64 - 1) > MAX_LATTICE_SIZE
        {
            return Err(Error::CurveTooLarge);
        }
        let (suspects, combination) = suspect_primes(f, k, control)?;
        let mut field = Self {
            model: Model::new(f, k),
            singular: Vec::new(),
            infinite: Vec::new(),
            constant: (Quotient::whole(vec![Poly::one(k)], k), Poly::from_i64s(&[-1, 1], k)),
        };
        let slope = derivative(&field.model.chart, k);
        let combination = homogenize(&combination, field.model.leading(), k);
        for (p, _) in k.factor(&suspects, control)? {
            let prime = field.model.prime(&p);
            // Both vanish at the singular points. The shorter saves Euclid's steps over a number field.
            let short = prime.reduce(&combination, control)?.into_coefficients();
            let serves =
                (1..slope.len()).contains(&short.len()) && prime.valuation(field.model.leading()) == Some(0);
            let clusters = field.clusters(&prime, if serves { &short } else { &slope }, control)?;
            field.singular.extend(clusters.into_iter().filter(|cluster| cluster.conductor(0) > 0));
        }
        field.infinite = field.places_above(&field.model.infinity, control)?;
        field.find_constants(control)?;
        Ok(field)
    }

    /// The degree of the full constant field over k.
    pub fn constant_degree(&self) -> usize {
        self.constant.1.len() - 1
    }

    /// The genus, over the full constant field.
    pub fn genus(&self) -> u64 {
        let degree: i64 = self.differential().iter().map(|(place, c)| c * place.degree() as i64).sum();
        u64::try_from(degree / (2 * self.constant_degree() as i64) + 1).expect("a genus is not negative")
    }

    /// The divisor of dt/F'(θ): the different cancels, and the conductor is left.
    fn differential(&self) -> Terms<F> {
        let order = (self.model.weight * (self.model.degree() - 1)) as i64 - 2;
        let finite = self.singular.iter().flat_map(Cluster::places).map(|place| (place, 0));
        let infinite = self.infinite.iter().map(|place| (place.clone(), order * place.ramification()));
        let terms =
            finite.chain(infinite).map(|(place, c)| (c - place.cluster.conductor(place.index), place));
        terms.map(|(c, place)| (place, c)).collect()
    }

    /// The divisor of dt/f_y.
    pub fn canonical(&self, control: &Control) -> Result<Terms<F>, Stop> {
        let leading = Quotient::whole(vec![self.model.leading().clone()], &self.model.field);
        let mut terms = self.differential();
        for (place, order) in self.divisor(&leading, control)? {
            terms.push((place, (self.model.degree() as i64 - 2) * order));
        }
        Ok(terms)
    }

    /// Evaluation at a place embeds L(0) in the residue field if L(0) is a field. Otherwise it is zero
    /// on the constants of the other components.
    fn find_constants(&mut self, control: &Control) -> Result<(), Error> {
        let k = &self.model.field;
        let mut basis = self.reduced_basis(&Terms::new(), Measure::Rounded, control)?;
        basis.retain(|(_, length)| *length <= 0);
        if basis.len() == 1 {
            return Ok(());
        }
        let basis: Vec<_> = basis.iter().map(|(z, _)| z).collect();
        let place = self.infinite.iter().min_by_key(|place| place.degree()).expect("t has a pole");
        let (residue_field, values) = self.values(&basis, place, control)?;
        let values: Vec<_> = values.into_iter().map(|value| value.expect("a constant has no pole")).collect();
        let mut span = Echelon::new(place.degree());
        if let Some(relation) = values.iter().find_map(|value| span.insert(value.clone(), k)) {
            let zero_divisor = self.model.in_y(&self.combine(&basis, &relation, control)?, control)?;
            let factor = common_factor(&self.model.equation, &zero_divisor.numerator, k, control)?;
            return Err(Error::Reducible(k.wrap(factor)));
        }
        let mut rng = ChaCha8Rng::seed_from_u64(0);
        let units = (0..basis.len()).map(|i| Poly::monomial(k.one(), i));
        for combination in units.chain(std::iter::repeat_with(|| Poly::random(basis.len(), &mut rng, k))) {
            control.check()?;
            let mut value = Poly::zero();
            values.iter().zip(combination.coefficients()).for_each(|(v, c)| value.add_multiple(v, c, 0, k));
            let minimal = minimal_polynomial(&value, &residue_field);
            if minimal.len() > basis.len() {
                self.constant = (self.combine(&basis, &combination, control)?, minimal);
                break;
            }
        }
        Ok(())
    }

    fn combine(
        &self,
        basis: &[&Function<F>],
        factors: &Poly<F>,
        control: &Control,
    ) -> Result<Function<F>, Stop> {
        let k = &self.model.field;
        basis.iter().zip(factors.coefficients()).try_fold(Quotient::whole(Vec::new(), k), |sum, (z, c)| {
            let numerator = scale(&z.numerator, &Poly::constant(c.clone()), k);
            self.model.add(&sum, &Quotient { numerator, denominator: z.denominator.clone() }, control)
        })
    }
}

/// A polynomial that every prime of the conductor divides, and a short combination of f and f_y.
/// Fails unless `f` is primitive and separable.
fn suspect_primes<F: Ground>(
    f: &[Poly<F>],
    k: &F,
    control: &Control,
) -> Result<(Poly<F>, Bivariate<F>), Error> {
    let content = content(f, &Poly::zero(), k, control)?;
    if content.len() > 1 {
        return Err(Error::Reducible(k.wrap(vec![content])));
    }
    let by_y = derivative(f, k);
    if by_y.is_empty() {
        return Err(Error::Inseparable);
    }
    let (discriminant, combination) = resultant_and_combination(f, &by_y, k, control)?;
    if discriminant.is_zero() {
        return Err(Error::Reducible(k.wrap(common_factor(f, &by_y, k, control)?)));
    }
    let mut suspects = discriminant.gcd_within(&discriminant.derivative(k), k, control)?;
    if suspects.len() > SECOND_RESULTANT {
        let by_t = trimmed(f.iter().map(|c| c.derivative(k)).collect());
        suspects = suspects.gcd_within(&resultant(f, &by_t, k, control)?, k, control)?;
    }
    Ok((suspects.mul(&f[f.len() - 1], k), combination))
}

fn minimal_polynomial<F: Field>(a: &Poly<F>, field: &Extension<F>) -> Poly<F> {
    let mut span = Echelon::new(field.relative_degree());
    let mut powers = std::iter::successors(Some(field.one()), |power| Some(field.mul(power, a)));
    powers.find_map(|power| span.insert(power, field.base())).expect("the powers never end")
}
