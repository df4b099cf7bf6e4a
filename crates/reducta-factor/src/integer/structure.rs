//! Shapes that make a square-free polynomial easier: a product of cyclotomic polynomials, a polynomial
//! in x^k or in (vx + u)^k, or a factor in common with its reverse.
//!
//! For g(x^k), g is factored first. Let h be irreducible with a root α. By Capelli's theorem, h(x^k) is
//! irreducible if h(x^q) is so for every q dividing k that is prime or 4. For a prime q that holds
//! unless α is a q-th power in Q(α), and a norm that is no q-th power proves that it is none.

use malachite::base::num::arithmetic::traits::{CheckedRoot, Pow};
use malachite::base::num::basic::traits::{One, Zero};
use reducta_algebra::field::{Field, WordField, primitive_gcd};
use reducta_algebra::poly::Poly;
use reducta_algebra::poly::integer::{self, degree, div_exact, image, leading, primitive_part};
use reducta_arith::parallel::{map_indices, map_items};
use reducta_arith::{Control, Integer, Rational, Stop};

use super::prime::{GoodPrimes, Prime, next_prime, prime_divisors};
use super::{Job, Step, cyclotomic, modular};
use crate::finite;

/// The least degree at which a centre or a mirrored part is looked for. An untuned estimate, which affects
/// `bench/factor.py`.
const LEAST_SEARCHED: usize = 12;
/// The prime modulo which a centre is tried first.
const PROBE: u64 = (1 << 31) - 1;
/// The primes at which a witness against a q-th power is looked for. An untuned estimate, which affects
/// `bench/factor.py`.
const WITNESS_PRIMES: usize = 2;
/// The further primes that are searched for roots at a time. An untuned estimate, which affects
/// `bench/factor.py`.
const ROOT_BATCH: usize = 16;

/// The factors of a primitive square-free `f` with a positive leading coefficient.
pub(super) fn irreducibles(f: Vec<Integer>, job: &mut Job) -> Result<Vec<Vec<Integer>>, Stop> {
    if degree(&f) == 1 {
        return Ok(vec![f]);
    }
    let has_x = f[0] == 0;
    let rest = &f[usize::from(has_x)..];
    let k = integer::spacing(rest);
    let g = integer::deflate(rest, k);
    let mut factors = if let Some(factors) = cyclotomic::factors(&g, k, job)? {
        factors
    } else if k > 1 {
        job.trace(|| Step::Substitute { polynomial: g.clone(), inner: integer::inflate(&integer::x(), k) });
        all_inflated(irreducibles(g, job)?, k, job)?
    } else if let Some((centred, inner)) = centre(&f, job.control)? {
        job.trace(|| Step::Substitute { polynomial: centred.clone(), inner: inner.clone() });
        let control = job.control;
        let factors = irreducibles(centred, job)?;
        return factors.iter().map(|h| Ok(primitive_part(&integer::compose(h, &inner, control)?))).collect();
    } else if let Some(mirrored) = mirrored_part(&g, job.control)? {
        job.trace(|| Step::Mirrored { polynomial: mirrored.clone() });
        let rest = div_exact(&g, &mirrored).expect("a gcd divides");
        [irreducibles(mirrored, job)?, irreducibles(rest, job)?].concat()
    } else {
        modular::split(g, 1, job)?
    };
    factors.extend(has_x.then(integer::x));
    Ok(factors)
}

/// The gcd of f and its reverse, if that is a proper factor. It holds every cyclotomic factor.
fn mirrored_part(f: &[Integer], control: &Control) -> Result<Option<Vec<Integer>>, Stop> {
    if degree(f) < LEAST_SEARCHED {
        return Ok(None);
    }
    let common = primitive_gcd(f, &f.iter().rev().cloned().collect::<Vec<_>>(), control)?;
    Ok((2..f.len()).contains(&common.len()).then_some(common))
}

/// ±g(−x), with a positive leading coefficient.
fn reflected(g: &[Integer]) -> Vec<Integer> {
    g.iter().enumerate().map(|(i, c)| if i % 2 == degree(g) % 2 { c.clone() } else { -c }).collect()
}

/// The factors of every h(x^k). They are found in parallel, unless a trace needs them in order.
fn all_inflated(irreducibles: Vec<Vec<Integer>>, k: usize, job: &mut Job) -> Result<Vec<Vec<Integer>>, Stop> {
    let found: Vec<_> = if job.observer.is_some() || k == 1 {
        irreducibles.into_iter().map(|h| inflated(h, k, job)).collect()
    } else {
        let (work, control) = (irreducibles.iter().map(|h| 2000 * k * degree(h)).sum(), job.control);
        map_items(irreducibles, work, &|h| inflated(h, k, &mut Job::plain(control)))
    };
    Ok(found.into_iter().collect::<Result<Vec<_>, _>>()?.into_iter().flatten().collect())
}

/// The factors of h(x^k), for an irreducible h other than x.
fn inflated(h: Vec<Integer>, k: usize, job: &mut Job) -> Result<Vec<Vec<Integer>>, Stop> {
    if k == 1 {
        return Ok(vec![h]);
    }
    if let Some(factors) = cyclotomic::factors(&h, k, job)? {
        return Ok(factors);
    }
    // By the time of 4, h(x²) is irreducible, and takes the place of h.
    let tests = prime_divisors(k).into_iter().map(|q| (1, q)).chain(k.is_multiple_of(4).then_some((2, 2)));
    for (before, q) in tests {
        let base = integer::inflate(&h, before);
        if may_be_power(&base, q, job.control)? {
            let parts = modular::split(integer::inflate(&base, q), degree(&base), job)?;
            let k = k / (before * q);
            if q == 2 && parts.len() == 2 && k % 2 == 1 && job.observer.is_none() {
                // The parts are g(x) and ±g(−x), and an odd power keeps that symmetry.
                let factors = inflated(parts[0].clone(), k, job)?;
                return Ok(factors.iter().map(|g| reflected(g)).chain(factors.iter().cloned()).collect());
            } else if parts.len() > 1 {
                return all_inflated(parts, k, job);
            }
        }
    }
    job.trace(|| Step::Capelli { polynomial: h.clone(), power: k });
    Ok(vec![integer::inflate(&h, k)])
}

/// False proves that a root of the irreducible h is no q-th power in its field, for a prime q.
fn may_be_power(h: &[Integer], q: usize, control: &Control) -> Result<bool, Stop> {
    let norm = Rational::from_integers_ref(&h[0], leading(h));
    let norm = if degree(h).is_multiple_of(2) { norm } else { -norm };
    if q == 2 && norm < 0 || norm.checked_root(q as u64).is_none() {
        return Ok(false);
    }
    // The same goes for the norm from each residue field to F_p, where q divides p − 1.
    let is_witness =
        |norm: &u64, field: &WordField| field.pow(norm, &((field.prime() - 1) / q as u64).into()) > 1;
    let (mut primes, mut count, mut p) = (GoodPrimes::new(h, q as u64), degree(h), 0);
    for _ in 0..WITNESS_PRIMES {
        let Prime::Word(field) = primes.next(control)? else { break };
        let factors = finite::factor(&image(h, &field), &field, control)?;
        let norm = |g: &Poly<WordField>| {
            if g.len() % 2 == 1 { g.coefficient(0) } else { field.neg(&g.coefficient(0)) }
        };
        if factors.iter().any(|(g, _)| is_witness(&norm(g), &field)) {
            return Ok(false);
        }
        (count, p) = (count.min(factors.len()), field.prime());
    }
    // In a Galois field, the witnesses may all be roots, and only one prime in deg h has any. They are
    // looked for during about a fifth of the time that the lattice would take.
    let budget = (count * q).saturating_pow(4) / (4000 * degree(h));
    for _ in 0..budget.min(16 * degree(h)) / ROOT_BATCH {
        let next = |_| {
            p = next_prime(p + 1, q as u64);
            WordField::new(p).with_simd(control.simd())
        };
        let fields: Vec<WordField> = (0..ROOT_BATCH).map(next).collect();
        let has_witness = |i: usize| -> Result<bool, Stop> {
            let (field, image) = (&fields[i], image(h, &fields[i]));
            // A simple root lifts to the p-adic numbers, and so embeds the field in them.
            let is_simple_witness =
                |(root, multiplicity): &(u64, usize)| *multiplicity == 1 && is_witness(root, field);
            Ok(image.len() == h.len() && finite::roots(&image, field, control)?.iter().any(is_simple_witness))
        };
        for found in map_indices(ROOT_BATCH, 300 * ROOT_BATCH * h.len(), has_witness) {
            if found? {
                return Ok(false);
            }
        }
    }
    Ok(true)
}

type Centred = (Vec<Integer>, Vec<Integer>);

/// If f is symmetric about the mean of its roots, and that is not 0: g and vx + u with g(vx + u) ∝ f.
fn centre(f: &[Integer], control: &Control) -> Result<Option<Centred>, Stop> {
    let n = degree(f);
    if n < LEAST_SEARCHED || f[n - 1] == 0 {
        return Ok(None);
    }
    let offset = Rational::from_integers(f[n - 1].clone(), leading(f) * Integer::from(n));
    let field = WordField::new(PROBE).with_simd(control.simd());
    let Some(shift) = field.from_rational(&offset) else { return Ok(None) };
    let probe = image(f, &field).compose(&Poly::new(vec![field.neg(&shift), 1]), &field);
    let support: Vec<Integer> =
        probe.coefficients().iter().skip_while(|c| **c == 0).map(|&c| c.into()).collect();
    if integer::spacing(&support) == 1 {
        return Ok(None);
    }
    let u = Integer::from_sign_and_abs_ref(offset > 0, offset.numerator_ref());
    let v = Integer::from(offset.denominator_ref());
    let scaled: Vec<Integer> = (f.iter().zip((0..=n as u64).rev()))
        .map(|(c, power)| if *c == 0 { Integer::ZERO } else { c * (&v).pow(power) })
        .collect();
    let centred = primitive_part(&integer::compose(&scaled, &[-&u, Integer::ONE], control)?);
    Ok(Some((centred, vec![u, v])))
}
