//! A seeded fuzzer for the parser. Whatever the text, the result is a word or an error with a place
//! in the text, and a word comes back from its printed form.

use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::Notation;
use crate::Group;

const WORDS: [&str; 8] = [
    "b*a*b^-1/t",
    "[a, a^t]^-2 = IdWord",
    r"$b\,a \cdot b^{-1}$",
    "a2B3 bab⁻¹ t^−2",
    "t^(2^(2^100) - 1) a t^-(3*2^70)",
    "Comm(a', (t b)^3) _",
    "a^1267650600228229401496703205376",
    "<identity ...> a^(b t^(-3)^2);",
];

/// What is put into a text; `|` parts the pieces.
const PIECES: &str = "a|B|t|_|^|**|*|/|-|+|'|,|=|(|)|[|]|{|}|0|1|2|3|9|63|64|2147483648|\
                      9223372036854775808|^(2^|^-1|)^|²|⁻|\\|\\left|$|<identity|>|Comm(|;| |\u{feff}|𝑎";

const GROUPS: [&str; 6] = ["1,2", "2,4", "1,-3", "3,3", "1,10", "BS(2,-6)"];

fn mutate(text: &str, pieces: &[&str], random: &mut ChaCha8Rng) -> String {
    let mut symbols: Vec<char> = text.chars().take(100).collect();
    let start = random.random_range(0..=symbols.len());
    let end = symbols.len().min(start + random.random_range(0..3));
    let new: Vec<char> = match random.random_range(0..8) {
        0 => Vec::new(),
        1 => vec![random.random()],
        2 => symbols[random.random_range(0..=start)..end].to_vec(),
        _ => pieces.choose(random).unwrap().chars().collect(),
    };
    symbols.splice(start..end, new);
    symbols.into_iter().collect()
}

/// Whether the text is a word that is short enough to go on from.
fn check(group: Group, notation: &Notation, text: &str) -> bool {
    match notation.parse(group, text) {
        Err(error) => {
            assert!(error.offset().is_none_or(|at| text.is_char_boundary(at)));
            false
        }
        Ok(word) if word.syllables().len() > 1000 => false,
        Ok(word) => {
            let is_small = word.integers().bytes() < 1 << 16;
            if is_small && word.check_printable().is_ok() {
                let printed = notation.display(&word).to_string();
                let again = notation.parse(group, &printed).unwrap();
                assert_eq!(again.to_string(), word.to_string());
            }
            is_small
        }
    }
}

/// Mutates each seed's word 100 times.
fn fuzz(seeds: impl Iterator<Item = u64>) {
    let pieces = Vec::from_iter(PIECES.split('|'));
    let mut words = 0_u64;
    let mut refused = 0_u64;
    for seed in seeds {
        let random = &mut ChaCha8Rng::seed_from_u64(seed);
        let group: Group = GROUPS.choose(random).unwrap().parse().unwrap();
        let notation = &Notation::default().with_mirror(seed % 2 == 1);
        let mut parent = WORDS.choose(random).unwrap().to_string();
        for _ in 0..100 {
            let steps = 0..random.random_range(1..4);
            let text = steps.fold(parent.clone(), |text, _| mutate(&text, &pieces, random));
            let is_word = std::panic::catch_unwind(|| check(group, notation, &text))
                .unwrap_or_else(|_| panic!("seed {seed}, {group}: {text:?}"));
            if is_word {
                words += 1;
                parent = text;
            } else {
                refused += 1;
            }
        }
    }
    println!("{words} words, {refused} other texts");
    assert!(words > 0 && refused > 0);
}

#[test]
fn mutants_are_refused_or_come_back() {
    fuzz(0..40);
}

#[test]
#[ignore = "ten minutes"]
fn fuzz_for_ten_minutes() {
    let start = std::time::Instant::now();
    fuzz((40..).take_while(|_| start.elapsed().as_secs() < 600));
}
