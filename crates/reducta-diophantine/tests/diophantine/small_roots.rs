use malachite::base::num::arithmetic::traits::{Gcd, Pow};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use reducta_algebra::poly::integer::mul;
use reducta_arith::{Control, Integer, Natural, Rational, Stop};
use reducta_diophantine::{DiophantineError, SmallRoots, SmallRootsOptions, small_roots, small_roots_with};

use crate::number;

fn integer(text: &str) -> Integer {
    number(text).try_into().unwrap()
}

fn solve(
    f: &[Integer],
    modulus: &Integer,
    bound: &Integer,
    beta: &str,
) -> Result<SmallRoots, DiophantineError> {
    solve_with(f, [modulus, bound], beta, false, &Control::new())
}

fn solve_with(
    f: &[Integer],
    integers: [&Integer; 2],
    beta: &str,
    always_prove: bool,
    control: &Control,
) -> Result<SmallRoots, DiophantineError> {
    let f: Vec<Rational> = f.iter().map(Rational::from).collect();
    let [modulus, bound] = integers.map(Integer::unsigned_abs_ref);
    let options = SmallRootsOptions::default().with_always_prove(always_prove);
    small_roots_with(&f, modulus, bound, &number(beta), &options, control)
}

/// The roots of a list that is complete.
#[track_caller]
fn values(found: SmallRoots) -> Vec<Integer> {
    assert!(found.complete && found.shortfall.is_none() && found.stopped.is_none());
    found.roots.into_iter().map(|root| root.value).collect()
}

#[test]
fn all_roots_agree_with_trying_every_integer() {
    let mut random = ChaCha8Rng::seed_from_u64(1);
    for round in 0..120 {
        let [p, q] = [0, 1].map(|_| random.random_range(1i64 << 24..1 << 31));
        let (modulus, bound) = (p * q, random.random_range(0..3000));
        // Roots modulo p, some repeated and some at or just beyond the bound.
        let mut f = vec![Integer::from([1, -1, 7][round % 3])];
        let mut root = 0;
        for _ in 0..1 + round % 4 {
            root = [root, bound, -bound - 1, random.random_range(-bound..=bound)][random.random_range(0..4)];
            f = mul(&f, &[Integer::from(p * i64::from(round % 5 < 2) - root), 1.into()]);
        }
        let (beta, numerator, denominator) = [("1", 1, 1), ("1/2", 1, 2), ("2/5", 2, 5)][round / 4 % 3];
        let least = Natural::from(modulus as u64).pow(numerator);
        let words: Vec<i128> =
            f.iter().map(|c| i128::try_from(&(c % Integer::from(modulus))).unwrap()).collect();
        let is_root = |x: &i64| {
            let value = words.iter().rev().fold(0, |sum, c| (sum * i128::from(*x) + c) % i128::from(modulus));
            Natural::from((value.unsigned_abs() as u64).gcd(modulus as u64)).pow(denominator) >= least
        };
        let expected: Vec<i64> = (-bound..=bound).filter(is_root).collect();
        assert_eq!(
            values(solve(&f, &modulus.into(), &bound.into(), beta).unwrap()),
            expected,
            "round {round}"
        );
    }
}

#[test]
fn a_factor_is_recovered_from_its_high_bits() {
    let (p, q) = (integer("2^255 - 19"), integer("2^254 - 245"));
    // The last bounds need the range cut into pieces.
    for (bits, sign) in [(60u32, 1), (115, -1), (121, 1), (122, -1)] {
        let root = (Integer::from(1) << bits) * Integer::from(sign);
        let found = solve(&[&p - &root, 1.into()], &(&p * &q), &(Integer::from(1) << bits), "1/2").unwrap();
        assert!(found.roots[0].divisor == p && values(found) == [root], "{bits} bits");
    }
    let missed = solve(&[&q - integer("12345"), 1.into()], &(&p * &q), &integer("2^100"), "1/2").unwrap();
    assert!(missed.roots.is_empty() && missed.near_miss.is_some_and(|miss| miss.value == 12345));
}

#[test]
fn a_stereotyped_message_is_recovered_and_an_absent_one_is_refuted() {
    let (modulus, known, secret) =
        (integer("2^521 - 1") * integer("2^127 - 1"), integer("3^400"), integer("-5^80"));
    let linear = [known.clone(), 1.into()];
    let mut f = mul(&mul(&linear, &linear), &linear);
    f[0] -= (known + &secret).pow(3);
    assert_eq!(values(solve(&f, &modulus, &integer("2^190"), "1").unwrap()), [secret]);
    assert!(solve(&f, &modulus, &integer("2^185"), "1").unwrap().roots.is_empty());
    f[0] += Integer::from(1);
    let beyond = solve(&f, &modulus, &integer("2^220"), "1").unwrap_err().to_string();
    assert!(beyond.contains("its limit is N^(beta^2/degree) = 2^216.0"), "{beyond}");
}

#[test]
fn bad_problems_are_named() {
    let error = |f: &[i64], modulus: i64, beta: Rational| {
        let f: Vec<Rational> = f.iter().map(|&c| c.into()).collect();
        small_roots(&f, &(modulus as u64).into(), &1_000_000u32.into(), &beta, &Control::new()).unwrap_err()
    };
    assert_eq!(error(&[1, 1], 1, 1.into()), DiophantineError::ModulusTooSmall);
    assert_eq!(error(&[1, 1], 35, 0.into()), DiophantineError::BetaOutOfRange);
    assert_eq!(error(&[1, 70], 35, 1.into()), DiophantineError::ConstantPolynomial);
    assert_eq!(error(&[3, 0, 14], 35, number("1/4")), DiophantineError::LeadingCoefficient(7u8.into()));
    assert_eq!(error(&[7, 14], 35, number("1/2")), DiophantineError::EveryIntegerIsRoot(7u8.into()));
}

/// x + p − `root` modulo p·q, whose factors have `bits` bits and one less.
fn high_bits(bits: u32, root: &Integer) -> (Vec<Integer>, Integer, Integer) {
    let [p, q] = [(3u8, bits), (5, bits - 1)].map(|(base, bits)| {
        (Integer::from(base).pow(bits.into()) % (Integer::from(1) << (bits - 1)))
            + (Integer::from(1) << (bits - 1))
    });
    (vec![&p - root, 1.into()], &p * q, p)
}

#[test]
fn a_cautious_beta_gives_the_root_and_says_what_would_prove_the_list() {
    for (half, bits, is_in_reach) in
        [(512, 160, true), (512, 200, false), (1024, 320, true), (1024, 400, false), (1024, 460, false)]
    {
        let bound = Integer::from(1) << bits;
        let root = -&bound / Integer::from(3) * Integer::from(2);
        let (f, modulus, p) = high_bits(half, &root);
        let found = solve(&f, &modulus, &bound, "0.4").unwrap();
        assert!(!found.complete && found.stopped.is_none(), "{bits} bits");
        assert!(matches!(&found.roots[..], [only] if only.value == root && only.divisor == p), "{bits} bits");
        let shortfall = found.shortfall.unwrap();
        assert_eq!(shortfall.proof_seconds.is_some(), is_in_reach);
        let (beta, narrower) = (shortfall.beta.clone().unwrap(), shortfall.bound_bits.unwrap());
        assert!(
            shortfall
                .to_string()
                .ends_with(&format!("at least {beta}, or with a bound of at most 2^{narrower}"))
        );
        if bits == 200 {
            assert_eq!(values(solve(&f, &modulus, &bound, &beta.to_string()).unwrap()), [root]);
            assert!(values(solve(&f, &modulus, &(Integer::from(1) << narrower), "0.4").unwrap()).is_empty());
        }
    }
}

#[test]
fn a_cautious_bound_gives_the_root_even_if_a_proof_is_demanded() {
    let root = integer("3^100");
    let (f, modulus, _) = high_bits(512, &root);
    let found = solve_with(&f, [&modulus, &integer("2^5000")], "0.3", true, &Control::new()).unwrap();
    assert!(
        found.roots.iter().any(|x| x.value == root) && found.shortfall.is_some_and(|why| why.beta.is_none())
    );
}

#[test]
fn a_proof_is_run_if_it_is_quick_or_demanded_and_a_stop_keeps_the_root() {
    let root = integer("3^90");
    let (f, modulus, _) = high_bits(512, &root);
    assert_eq!(values(solve(&f, &modulus, &integer("2^154"), "0.4").unwrap()), std::slice::from_ref(&root));

    // Only the proof has pieces, so this stop comes after the scouts.
    let stopper = Control::new();
    let control = stopper.clone().with_progress(move |progress| {
        if progress.stage == "searching" {
            stopper.cancel();
        }
    });
    let problem = [&modulus, &integer("2^160")];
    let found = solve_with(&f, problem, "0.4", true, &control).unwrap();
    assert!(found.roots[0].value == root && !found.complete && found.stopped == Some(Stop::Cancelled));
    assert!(found.shortfall.unwrap().to_string().contains("stopped"));
    assert_eq!(solve_with(&f, problem, "0.4", true, &control), Err(Stop::Cancelled.into()));
}

#[test]
fn any_leading_coefficient_gives_the_roots_of_trying_every_integer() {
    let mut random = ChaCha8Rng::seed_from_u64(2);
    let mut with_roots = 0;
    for round in 0..150 {
        // Each coefficient holds random powers of the factors of the modulus.
        let factors =
            [(2u8.into(), 40), (Integer::from(1_000_003), 3), (integer("2^61 - 1"), 1), (15.into(), 5)];
        let factors = &factors[round % 2..2 + round % 3];
        let modulus: Integer = factors.iter().map(|(p, k)| p.pow(*k)).product();
        let mut f: Vec<Integer> = (0..random.random_range(2..5))
            .map(|_| {
                let unit = Integer::from(random.random::<u64>());
                let mut power = |k: u64| [0, 1, random.random_range(0..=k)][random.random_range(0..3)];
                factors.iter().map(|(p, k)| p.pow(power(*k))).product::<Integer>() * unit
            })
            .collect();
        let value_at = |f: &[Integer], x: i64| {
            f.iter().rev().fold(Integer::from(0), |sum, c| sum * Integer::from(x) + c)
        };
        let planted = value_at(&f, random.random_range(-300..=300));
        f[0] -= planted * Integer::from(u8::from(round % 7 > 0));
        let (beta, numerator, denominator) = [("1", 1, 1), ("3/4", 3, 4), ("3/5", 3, 5)][round / 6 % 3];
        let least = modulus.unsigned_abs_ref().pow(numerator);
        let divisor = |x: i64| value_at(&f, x).unsigned_abs_ref().gcd(modulus.unsigned_abs_ref());
        let expected: Vec<i64> = (-300..=300).filter(|&x| divisor(x).pow(denominator) >= least).collect();
        with_roots += usize::from(!expected.is_empty());
        match solve(&f, &modulus, &300.into(), beta) {
            Err(DiophantineError::ConstantPolynomial) => assert!(f[1..].iter().all(|c| c % &modulus == 0)),
            found => assert_eq!(values(found.unwrap()), expected, "round {round}"),
        }
    }
    assert!(with_roots > 100);
}

#[test]
fn a_leading_coefficient_that_shares_a_factor_costs_no_reach() {
    let f = [
        "270923011472141028955314577415882136806474661191082371007483828822747489954170556169946743252246017",
        "1096520027125982161",
    ];
    let modulus = "1018402415630942846620829599865576301287506688884514770742779434056901493417469358474061612397886893";
    assert_eq!(
        values(solve(&f.map(integer), &integer(modulus), &integer("2^25"), "0.5").unwrap()),
        [-9_383_972]
    );

    // The cubic is linear modulo 2, so only Hensel's lemma makes it monic modulo 2^400.
    let (modulus, root) = (integer("2^400") * integer("2^127 - 1"), integer("-3^90"));
    let f = mul(&[-&root, 1.into()], &[integer("7^150"), integer("2*5^170"), 6.into()]);
    assert_eq!(values(solve(&f, &modulus, &integer("2^150"), "1").unwrap()), [root]);
    assert!(values(solve(&[1.into(), 14.into()], &35.into(), &integer("10^9"), "1").unwrap()).is_empty());
}

#[test]
fn the_divisor_is_compared_with_the_power_exactly() {
    let count = |modulus: &str, divisor: &str, beta: &str| {
        values(solve(&[integer(divisor), 1.into()], &integer(modulus), &0.into(), beta).unwrap()).len()
    };
    for (modulus, divisor, beta, tiny) in [
        ("4", "2", "1/2", "1e-44"),
        ("12^350", "12^150", "3/7", "1e-30000"),
        // log 2/log 6, to 90 digits.
        (
            "6",
            "2",
            "0.3868528072345415868702461384678208764651418594571034283894949288266420185407228038316523",
            "1e-89",
        ),
    ] {
        assert_eq!(count(modulus, divisor, &(number(beta) - number(tiny)).to_string()), 1, "{modulus}");
        assert_eq!(count(modulus, divisor, &(number(beta) + number(tiny)).to_string()), 0, "{modulus}");
    }
    assert_eq!(count("4", "2", "1/2") + count("12^350", "12^150", "3/7"), 2);
    assert_eq!([count("6", "1", "1e-300"), count("6", "6", &format!("0.{}", "9".repeat(300)))], [0, 1]);
}

#[test]
fn a_root_in_hand_does_not_hide_another_that_a_few_seconds_would_find() {
    for (other, modulus, bound, beta) in
        [("90000", "2^2203 - 1", "100000", "1/8"), ("2^250", "2^521 - 1", "2^258", "1")]
    {
        let f = mul(&[integer("-5"), 1.into()], &[-integer(other), 1.into()]);
        let found = solve(&f, &integer(modulus), &integer(bound), beta).unwrap();
        assert_eq!(values(found), [5.into(), integer(other)]);
    }
}

#[test]
fn only_the_degree_of_the_monic_polynomial_is_limited() {
    let (p, bound) = (integer("2^127 - 1"), integer("2^20"));
    let mut f = vec![Integer::from(0); 201];
    (f[0], f[1], f[200]) = (integer("-5") - &p * integer("5^200"), 1.into(), p.clone());
    assert_eq!(values(solve(&f, &(&p * &p), &bound, "1").unwrap()), [5]);
    let refusal = DiophantineError::LeadingCoefficient(p.unsigned_abs_ref().clone());
    assert_eq!(solve(&f, &(p * integer("2^61 - 1")), &bound, "1"), Err(refusal));
}

#[test]
fn the_beta_of_a_near_miss_admits_it() {
    for (divisor, modulus, beta) in
        [("2^127 - 1", "2^254 - 1", 0.4999), ("3", "3*(2^19937 - 1)", 0.00007), ("3", "3*7^20", 0.0274)]
    {
        let (f, modulus) = ([integer(divisor), 1.into()], integer(modulus));
        let miss = solve(&f, &modulus, &0.into(), "1").unwrap().near_miss.unwrap();
        assert_eq!(miss.beta(modulus.unsigned_abs_ref()).to_string(), f64::to_string(&beta));
        assert_eq!(values(solve(&f, &modulus, &0.into(), &beta.to_string()).unwrap()), [0]);
    }
}
