//! The arithmetic against num-bigint, and towers against identities that need no evaluation.

use num_bigint::BigInt;
use num_integer::Integer;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::{Int, Integers};

const BASES: [i64; 8] = [2, 3, 4, 6, 7, 10, 32_769, 1_000_000];

/// A sum of a few powers, with digits and places that provoke ties and carries at the radix.
fn awkward(rng: &mut ChaCha8Rng, store: &Integers) -> BigInt {
    let term = |rng: &mut ChaCha8Rng| {
        let digit = [
            1,
            store.base / 2,
            store.base - 1,
            rng.random_range(0..store.base),
        ][rng.random_range(0..4)];
        let near = (store.low_digits + rng.random_range(-1..3)) as u32;
        let place = [0, near, near, rng.random_range(0..70)][rng.random_range(0..4)];
        BigInt::from(store.base).pow(place) * if rng.random() { digit } else { -digit }
    };
    (0..rng.random_range(0..6)).map(|_| term(rng)).sum()
}

#[test]
fn arithmetic_agrees_with_big_integers() {
    check_arithmetic(300);
}

#[test]
#[ignore = "slow: many more random numbers"]
fn arithmetic_agrees_with_many_big_integers() {
    check_arithmetic(1500);
}

fn check_arithmetic(rounds: usize) {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    for base in BASES {
        let mut store = Integers::new(base);
        for _ in 0..rounds {
            let (m, n) = (awkward(&mut rng, &store), awkward(&mut rng, &store));
            let (x, y) = (store.big(&m), store.big(&n));
            assert_eq!(store.to_big(x), Some(m.clone()));
            assert_eq!(store.compare(x, y), m.cmp(&n), "{m} and {n} in base {base}");
            assert_eq!(store.add(x, y), store.big(&(&m + &n)));
            assert_eq!(store.subtract(x, y), store.big(&(&m - &n)));
            assert_eq!(store.negate(x), store.big(&-&m));
            assert_eq!(store.multiply(x, y, &mut 0), Some(store.big(&(&m * &n))));
            assert_eq!(store.is_odd(x), m.is_odd());
            let modulus = rng.random_range(1..5000_u64);
            assert_eq!(
                BigInt::from(store.remainder(x, modulus)),
                m.mod_floor(&modulus.into())
            );
            let multiple = store.times(x, modulus as i64);
            assert_eq!(
                store.divide_exactly(multiple, modulus as i64, &mut 0),
                Some(x)
            );
            let places = rng.random_range(0..40);
            let whole = BigInt::from(base).pow(places as u32) * modulus;
            let half = (&whole - 1) / 2;
            assert_eq!(
                store.least_remainder(x, modulus as i64, Int::tiny(places)),
                Ok(store.big(&(BigInt::mod_floor(&(&m + &half), &whole) - half)))
            );
            let digits = store.digits(x);
            assert!(
                digits
                    .iter()
                    .all(|&(digit, _)| digit != 0 && 2 * digit.abs() <= base)
            );
            assert_eq!(store.sum(digits), x);
        }
    }
}

#[test]
fn powers_agree_with_big_integers() {
    for base in [2, 3, 4, 8, 9, 10, 64] {
        let mut store = Integers::new(base);
        for (m, n) in (-17..=17_i64).flat_map(|m| [0, 1, 2, 7, 50, 101].map(|n| (m, n))) {
            let x = store.int(m);
            let exponent = store.int(n);
            assert_eq!(
                store.power(x, exponent, &mut 0),
                Some(store.big(&BigInt::from(m).pow(n as u32)))
            );
        }
    }
}

#[test]
fn remainders_of_towers_agree_with_modular_powers() {
    for base in BASES {
        let mut store = Integers::new(base);
        let exponent = BigInt::from(base).pow(100) + 5;
        let place = store.big(&exponent);
        let tower = store.sum(vec![(1, place)]);
        for modulus in (1..200).chain([1 << 19, 999_983, 1_000_000]) {
            let expected = BigInt::from(base).modpow(&exponent, &modulus.into());
            assert_eq!(BigInt::from(store.remainder(tower, modulus)), expected);
        }
    }
}

#[test]
fn towers_are_ordered_and_survive_import() {
    let mut store = Integers::new(2);
    // With a sum of its own, the other store gives different numbers to the same sums.
    let mut other = Integers::new(2);
    other.int(1 << 50);
    let mut rising = vec![Int::tiny(5)];
    for _ in 0..20 {
        let tower = store.sum(vec![(1, rising[rising.len() - 1])]);
        rising.extend([
            store.subtract(tower, Int::ONE),
            tower,
            store.add(tower, tower),
        ]);
    }
    let translate = other.import(&store);
    for pair in rising.windows(2) {
        assert!(store.compare(pair[0], pair[1]).is_lt());
        assert!(
            other
                .compare(translate(pair[0]), translate(pair[1]))
                .is_lt()
        );
        assert_eq!(
            other.remainder(translate(pair[1]), 1001),
            store.remainder(pair[1], 1001)
        );
    }
}
