use reducta_arith::Control;
use reducta_zeta::{Zero, ZetaError, chain, discover};

use crate::{assert_near, naive_value, number};

const SHORT_PERIOD: &str = "5538750663237799476466267526285";

fn follow(n: u64, start: [&str; 2], period: &str, digits: u32) -> Result<Vec<Zero>, ZetaError> {
    chain(n, &start.map(number), &number(period), digits, &Control::new())?.collect()
}

#[test]
fn the_published_chains_are_reproduced() {
    for (n, start, count, least, greatest) in [
        (23, ["1.0104", "8502832.399"], 195, "1.00002145180704386726", "1.01044334922698341898"),
        (24, ["1.0040", "32520751.786"], 353, "1.00001966581048224832", "1.00514987687339267741"),
        (25, ["1.0004", "32520751.802"], 394, "1.00003430637672226521", "1.00358972824030854411"),
        (26, ["1.0064", "36323746.327"], 184, "1.00000072184326632315", "1.00635284737135701011"),
        (31, ["1.0071", "52331955.659"], 446, "1.00002177365653510828", "1.00710499384343543061"),
    ] {
        let period = if n < 31 { SHORT_PERIOD } else { "818801392366123434120811741787549314015" };
        let mut zeros = follow(n, start, period, 20).unwrap();
        assert_eq!(zeros.len(), count);
        zeros.sort_by_key(|zero| zero.re.to_rational());
        assert_near(&zeros[0].re, least, "1e-20");
        assert_near(&zeros[count - 1].re, greatest, "1e-20");
    }
}

#[test]
fn a_chain_does_not_depend_on_its_digits_and_checks_its_start() {
    assert_eq!(follow(23, ["1", "8502832.2"], SHORT_PERIOD, 2).unwrap().len(), 195);
    assert_eq!(follow(23, ["1.9", "100"], SHORT_PERIOD, 20), Err(ZetaError::NoZeroNearStart));
    assert!(matches!(follow(2, ["0", "4.5"], SHORT_PERIOD, 20), Err(ZetaError::StartNotSpecial(_))));
    assert_eq!(
        follow(23, ["1", "8502832.4"], "5.0000000000000000000001", 20),
        Err(ZetaError::PeriodTooShort)
    );
}

#[test]
fn every_n_that_has_a_special_zero_yields_one() {
    for n in 1..=100 {
        let found = discover(n, 20, n, &Control::new()).unwrap();
        assert_eq!(found.is_none(), n <= 18 || [20, 21, 28].contains(&n));
        let Some(zero) = found else { continue };
        assert!(zero.re.to_rational() > 1);
        let value = naive_value(n, &zero.re.to_rational(), &zero.im.to_rational(), 400);
        assert!(value.iter().all(|part| part.greatest_magnitude() < number("1e-18")), "N = {n}");
    }
}
