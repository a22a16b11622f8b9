//! Random sums.

use rand::Rng;
use rand::seq::IndexedRandom;
use rand_chacha::ChaCha8Rng;

/// The text of a sum in these names, with operations nested up to `depth`.
pub(in crate::schema::check) fn sum(rng: &mut ChaCha8Rng, names: &[&str], depth: u32) -> String {
    if depth == 0 || rng.random_ratio(1, 6) {
        return if rng.random_ratio(1, 5) {
            format!("({})", rng.random_range(-3..9))
        } else {
            names.choose(rng).unwrap().to_string()
        };
    }
    let x = sum(rng, names, depth - 1);
    let y = sum(rng, names, depth - 1);
    let s = amount(rng, names, depth - 1);
    let k = *[1, 2, 2, 3, 3, 4, 5, 17, 100].choose(rng).unwrap();
    match rng.random_range(0..19) {
        0 | 1 => format!("({x} + {y})"),
        2 | 3 => format!("({x} - {y})"),
        4 => format!("({k}*{x} - {k})"),
        5 => format!("({k} - {x})"),
        6 => format!("({x} // {k})"),
        7 => format!("({x} % {k})"),
        8 => format!("({x} << {s})"),
        9 => format!("(1 << {s})"),
        10 => format!("({x} >> {s})"),
        11 => format!("low({x}, {s})"),
        12 => format!("min({x}, {y})"),
        13 => format!("max({x}, {y})"),
        14 | 15 => format!("len({x})"),
        16 => format!("digit({x}, {}, {y})", k + 1),
        17 => format!("mul({x}, {y})"),
        _ => format!("({} ** {s})", k.min(5) + 1),
    }
}

/// A sum that often is from 0 to O(log n).
pub(super) fn amount(rng: &mut ChaCha8Rng, names: &[&str], depth: u32) -> String {
    let x = sum(rng, names, depth);
    let round = if names.contains(&"r") { "r" } else { "0" };
    match rng.random_range(0..10) {
        0 | 1 => format!("len({x})"),
        2 => format!("(len({x}) // {})", rng.random_range(2..5)),
        3 => format!("len(len({x}))"),
        4 => format!("max(min({x}, L), 0)"),
        5 => format!("max(L - {round} - {}, 0)", rng.random_range(0..5)),
        6 => format!("(L - {round})"),
        7 => round.to_owned(),
        8 => "L".to_owned(),
        _ => x,
    }
}

/// A definition of `L` that the checker knows.
pub(in crate::schema::check) fn logarithm(rng: &mut ChaCha8Rng) -> &'static str {
    let known = [
        "len(n - 1)",
        "len(n)",
        "max(len(n - 1), 3)",
        "max(len(n) - 2, 0)",
        "len(n) + 1",
    ];
    known.choose(rng).unwrap()
}

/// A number of rounds that is not negative.
pub(in crate::schema::check) fn repeat(rng: &mut ChaCha8Rng) -> &'static str {
    let usual = [
        "1",
        "2",
        "L",
        "L",
        "max(L - 3, 0)",
        "L // 3",
        "2*L + 1",
        "len(L)",
        "n % 3",
    ];
    usual.choose(rng).unwrap()
}
