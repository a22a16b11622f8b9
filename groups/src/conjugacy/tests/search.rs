//! Conjugacy against exhaustive searches.

use std::collections::{HashMap, HashSet};

use super::verdict;
use crate::conjugacy::{Conjugacy, conjugacy};
use crate::{Group, Word};

pub(super) const WITHOUT_B: [&str; 4] = ["a", "A", "t", "T"];
pub(super) const WITH_B: [&str; 6] = ["a", "A", "t", "T", "b", "B"];

#[test]
fn the_solvable_case_agrees_with_a_search_over_residues() {
    for q in [1_i64, -1, 2, -2, 3, -3, 4] {
        let group = Group::baumslag_solitar(1, q).unwrap();
        for (m, r) in (-5..=5_i32).flat_map(|m| [0, 1, 3, -5, 6, 11].map(|r| (m, r))) {
            let modulus = q.pow(m.unsigned_abs()) - 1;
            let divides = |x: i64| x.checked_rem(modulus).unwrap_or(x) == 0;
            for s in -18..=18 {
                let expected =
                    (0..6).any(|k| divides(r * q.pow(k) - s) || divides(s * q.pow(k) - r));
                let (u, v) = (format!("a^{r} t^{m}"), format!("a^{s} t^{m}"));
                assert_eq!(
                    verdict(group, &u, &v),
                    if expected { "yes" } else { "no" },
                    "{u} ~ {v} in {group}"
                );
            }
        }
    }
}

/// One word for each element within `radius` of the identity.
pub(super) fn ball(group: Group, letters: &[&str], radius: usize) -> Vec<Word> {
    let letters = Vec::from_iter(letters.iter().map(|letter| group.parse(letter).unwrap()));
    let mut ball = vec![group.parse("1").unwrap()];
    let mut seen = HashSet::from(["1".to_owned()]);
    let mut sphere = 0..1;
    for _ in 0..radius {
        for index in sphere.clone() {
            for letter in &letters {
                let word = ball[index].multiply(letter).unwrap();
                if seen.insert(word.normal_form().unwrap().to_string()) {
                    ball.push(word);
                }
            }
        }
        sphere = sphere.end..ball.len();
    }
    ball
}

/// Every pair of `words` is decided, and one that a word of `conjugators` links is conjugate.
fn check_against_search(group: Group, words: &[Word], conjugators: &[Word]) {
    let key = |word: &Word| word.normal_form().unwrap().to_string();
    let index: HashMap<String, usize> = words.iter().map(key).zip(0..).collect();
    for u in words {
        let conjugate = |z: &Word| key(&z.inverse().multiply(u).unwrap().multiply(z).unwrap());
        let found: HashSet<_> = conjugators
            .iter()
            .filter_map(|z| index.get(&conjugate(z)))
            .collect();
        for (j, v) in words.iter().enumerate() {
            match conjugacy(group, u, v).unwrap() {
                Conjugacy::Conjugate(Some(_)) => {}
                Conjugacy::NotConjugate if !found.contains(&j) => {}
                other => panic!("{u} ~ {v:?}: {other:?}"),
            }
        }
    }
}

fn search_short_pairs(radius: usize, conjugator_radius: usize) {
    for name in ["2,4", "3,6", "2,-6", "2,2", "3,-3", "2,-2"] {
        let check = |group: Group, letters: &[&str], conjugator_radius| {
            let words = ball(group, &WITHOUT_B, radius);
            check_against_search(group, &words, &ball(group, letters, conjugator_radius));
        };
        // Without b a ball grows more slowly, so the search can go one step further.
        check(
            format!("BS({name})").parse().unwrap(),
            &WITHOUT_B,
            conjugator_radius + 1,
        );
        check(
            format!("G({name})").parse().unwrap(),
            &WITH_B,
            conjugator_radius,
        );
    }
}

#[test]
fn no_search_refutes_a_verdict_on_short_pairs() {
    search_short_pairs(3, 3);
}

#[test]
#[ignore = "slow: takes a minute"]
fn no_search_refutes_a_verdict_on_longer_pairs() {
    search_short_pairs(5, 4);
}
