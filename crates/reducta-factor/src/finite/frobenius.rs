//! The map a ↦ a^q modulo a polynomial over F_q: by powering, or as the composition a(x^q).

use malachite::base::num::logic::traits::{CountOnes, SignificantBits};
use reducta_algebra::field::FiniteField;
use reducta_algebra::poly::{Composer, Modulus, Poly};
use reducta_arith::{Control, Natural, Stop};

pub(super) struct Frobenius<'a, F: FiniteField> {
    modulus: &'a Modulus<F>,
    order: Natural,
    /// x^q.
    pub image: Poly<F>,
    composer: Option<Composer<'a, F>>,
}

impl<'a, F: FiniteField> Frobenius<'a, F> {
    /// `known` is x^q modulo a multiple of the modulus.
    pub fn new(modulus: &'a Modulus<F>, known: Option<&Poly<F>>, control: &Control) -> Result<Self, Stop> {
        let (field, order) = (modulus.field(), modulus.field().order());
        let image =
            known.map_or_else(|| modulus.pow(&Poly::x(field), &order, control), |x| Ok(modulus.reduce(x)))?;
        Ok(Self { modulus, order, image, composer: None })
    }

    /// The rough cost of each of `uses` applications, in the unit of [`Composer::cost`].
    pub fn cost(&self, uses: usize) -> f64 {
        self.powering_cost().min(Composer::cost(self.modulus, uses))
    }

    fn powering_cost(&self) -> f64 {
        let bits = self.order.significant_bits();
        1.7 * (bits - 1) as f64 + (2 * (self.order.count_ones() - 1)).min(bits / 4 + 4) as f64
    }

    /// Prepares for `uses` applications in all.
    pub fn reserve(&mut self, uses: usize, control: &Control) -> Result<(), Stop> {
        let total = uses * self.modulus.degree();
        if let Some(composer) = &mut self.composer {
            composer.reserve(total, control)?;
        } else if uses > 0 && Composer::cost(self.modulus, uses) < self.powering_cost() {
            self.composer = Some(Composer::new(self.modulus, &self.image, total, control)?);
        }
        Ok(())
    }

    pub fn apply(&self, a: &Poly<F>, control: &Control) -> Result<Poly<F>, Stop> {
        match &self.composer {
            Some(composer) => composer.apply(a, control),
            None => self.modulus.pow(a, &self.order, control),
        }
    }

    /// a + a^q + … + a^(q^(count − 1)), by doubling the count if that is cheaper (von zur Gathen and Shoup 1992).
    pub fn trace(&mut self, a: &Poly<F>, count: usize, control: &Control) -> Result<Poly<F>, Stop> {
        let (modulus, field) = (self.modulus, self.modulus.field());
        let doubling = 3.0 * f64::from(count.ilog2()) * Composer::cost(modulus, 2);
        if (count - 1) as f64 * self.cost(count) <= doubling {
            self.reserve(count - 1, control)?;
            return (1..count).try_fold(a.clone(), |sum, _| Ok(self.apply(&sum, control)?.add(a, field)));
        }
        self.reserve(2 * (count.count_ones() as usize - 1), control)?;
        // For k made of the leading bits of the count, the sum of k terms and x^(q^k).
        let (mut sum, mut power) = (a.clone(), self.image.clone());
        for bit in (0..count.ilog2()).rev() {
            let composer = Composer::new(modulus, &power, 2 * modulus.degree(), control)?;
            sum = composer.apply(&sum, control)?.add(&sum, field);
            let is_odd = count >> bit & 1 == 1;
            if is_odd {
                sum = self.apply(&sum, control)?.add(a, field);
            }
            if bit > 0 {
                power = composer.apply(&power, control)?;
                if is_odd {
                    power = self.apply(&power, control)?;
                }
            }
        }
        Ok(sum)
    }
}
