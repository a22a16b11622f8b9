//! Towers against num-bigint where that can hold them, and against identities beyond.

use num_bigint::BigInt;
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::Tower;
use crate::ErrorKind;

fn parse(base: i64, text: &str) -> Tower {
    Tower::parse(base, text).unwrap()
}

#[test]
fn arithmetic_in_mixed_bases_agrees_with_big_integers() {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    let mut random = || {
        let base = *[2, 3, 4, 10, 1_000_000].choose(&mut rng).unwrap();
        let power = BigInt::from(rng.random_range(2..5)).pow(rng.random_range(0..80));
        let value: BigInt = power * rng.random_range(-2..3) + rng.random_range(-1..2);
        (Tower::new(base, &value).unwrap(), value)
    };
    for _ in 0..200 {
        let (x, m) = random();
        let (y, n) = random();
        assert_eq!(x.add(&y).unwrap().to_big(), Some(&m + &n));
        assert_eq!(x.subtract(&y).unwrap().to_big(), Some(&m - &n));
        assert_eq!(x.multiply(&y).unwrap().to_big(), Some(&m * &n));
        assert_eq!(x.compare(&y), Ok(m.cmp(&n)));
        assert_eq!(x.equals(&y), Ok(m == n));
        assert_eq!(x.equals(&x.in_base(y.base()).unwrap()), Ok(true));
        assert_eq!(parse(x.base(), &x.to_string()).to_big(), Some(m));
    }
}

#[test]
#[cfg(target_pointer_width = "64")]
fn fingerprints_are_remainders() {
    let prime = (BigInt::from(1) << 61) - 1;
    for base in [2, 3, 10, 999_983] {
        let exponent = BigInt::from(base).pow(80);
        let power = BigInt::from(base).modpow(&exponent, &prime);
        let tower = parse(base, &format!("-(5*{base}^({base}^80) + 7)"));
        let magnitude: BigInt = power * 5 + 7;
        assert_eq!(BigInt::from(tower.fingerprint()), -(magnitude % &prime));
    }
}

#[test]
fn bases_with_a_common_root_mix_at_any_size() {
    for (text, bases) in [
        ("2^(2^(2^80) + 1) - 3*2^(2^70) + 2^40 - 5", [2, 4]),
        ("-(2^(3*2^(3*2^90)) + 2^(2^70 - 1))", [4, 8]),
        ("7*3^(3^80) - 1", [9, 27]),
    ] {
        let [x, y] = bases.map(|base| parse(base, text));
        assert_eq!(x.equals(&y), Ok(true), "{text}");
        assert_eq!(x.fingerprint(), y.fingerprint());
        assert_eq!(x.in_base(y.base()).unwrap().to_string(), y.to_string());
        assert_eq!(y.in_base(x.base()).unwrap().to_string(), x.to_string());
        let next = y.add(&parse(5, "1")).unwrap();
        assert!(x.compare(&next).unwrap().is_lt());
        assert_eq!(next.subtract(&x).unwrap().to_string(), "1");
    }
}

#[test]
fn towers_in_unrelated_bases_are_told_apart_but_not_ordered() {
    let (x, y) = (parse(2, "2^(2^80)"), parse(3, "3^(3^80)"));
    assert_eq!(x.equals(&y), Ok(false));
    assert!(x.compare(&parse(3, "-(3^(3^80))")).unwrap().is_gt());
    assert_eq!(x.compare(&y).unwrap_err().kind(), ErrorKind::Limit);
    assert_eq!(x.add(&y).unwrap_err().kind(), ErrorKind::Limit);
    assert_eq!(x.in_base(3).unwrap_err().kind(), ErrorKind::Limit);

    let gap = x.fingerprint() - y.fingerprint();
    let lookalike = y.add(&Tower::new(3, &gap.into()).unwrap()).unwrap();
    assert_eq!(x.equals(&lookalike).unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn a_result_keeps_none_of_its_operands() {
    let step = parse(2, "2^(2^80)");
    let mut power = step.clone();
    for _ in 0..50 {
        power = power.multiply(&step).unwrap();
        assert_eq!(power.integers.sum_count(), 2);
    }
    assert_eq!(power.subtract(&power).unwrap().integers.sum_count(), 0);
}

#[test]
fn powers_stop_at_the_limit_on_storeys() {
    let two = parse(2, "2");
    let tallest = parse(2, &("2^(".repeat(1003) + "2" + &")".repeat(1003)));
    assert!(
        two.pow(&tallest)
            .unwrap_err()
            .to_string()
            .contains("storeys")
    );
    assert_eq!(
        two.pow(&parse(2, "-1")).unwrap_err().kind(),
        ErrorKind::Invalid
    );
    assert_eq!(
        parse(2, "-1").pow(&parse(2, "-3")).unwrap().to_string(),
        "-1"
    );
}

#[test]
fn a_text_holds_one_number() {
    assert_eq!(parse(2, "2^3 -1").to_string(), "7");
    for (text, offset) in [("1 2", 2), ("1,000", 1), ("2^3^4", 3), ("x", 0), ("", 0)] {
        let error = Tower::parse(2, text).unwrap_err();
        assert_eq!(
            (error.kind(), error.offset()),
            (ErrorKind::Syntax, Some(offset)),
            "{text}"
        );
    }
    assert_eq!(Tower::parse(1, "5").unwrap_err().kind(), ErrorKind::Invalid);
}
