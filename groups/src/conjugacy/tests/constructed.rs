//! Random pairs that are conjugate by construction.

use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::verdict;
use crate::Group;
use crate::solver::tests::{TOWER_RARITIES, VERY_RARE, random_word};

fn groups() -> impl Iterator<Item = Group> {
    let qs = [1, -1, 2, -2, 3, 4, -3];
    [1, 2, 3]
        .into_iter()
        .flat_map(move |p| qs.map(|q| Group::baumslag(p, q).unwrap()))
}

/// Reducing a conjugate hides the conjugator among its letters.
fn reduced(group: Group, text: &str) -> String {
    group.parse(text).unwrap().reduce().unwrap().to_string()
}

fn normal_form(group: Group, text: &str) -> String {
    group
        .parse(text)
        .unwrap()
        .normal_form()
        .unwrap()
        .to_string()
}

fn check_random_conjugates(rounds: usize) {
    let mut rng = ChaCha8Rng::seed_from_u64(4);
    for group in groups() {
        for round in 0..rounds {
            let rarity = TOWER_RARITIES[round % TOWER_RARITIES.len()];
            let letters: &[char] = if round % 4 == 0 {
                &['a', 't']
            } else {
                &['a', 't', 'b']
            };
            let u = random_word(&mut rng, group, letters, 8, rarity);
            let z = random_word(&mut rng, group, &['a', 't', 'a', 't', 'b'], 6, rarity);
            let v = reduced(group, &format!("({u})^({z})"));
            let found = verdict(group, &u, &v);
            // With towers the solver may give up, but it must never deny.
            assert_ne!(found, "no", "{u} ~ {v} in {group}");
            if rarity == VERY_RARE {
                assert_eq!(found, "yes", "{u} ~ {v} in {group}");
            }
        }
    }
}

#[test]
fn a_word_is_conjugate_to_its_conjugates() {
    check_random_conjugates(100);
}

#[test]
#[ignore = "slow: many more random words"]
fn many_words_are_conjugate_to_their_conjugates() {
    check_random_conjugates(400);
}

#[test]
#[ignore = "slow: works on large powers"]
fn alternating_words_and_large_conjugating_powers_are_decided() {
    let mut rng = ChaCha8Rng::seed_from_u64(5);
    for group in groups() {
        let powers_of_b = |text: &str| reduced(group, text).matches('b').count();
        for _ in 0..150 {
            // For |q| = 1, blocks of only aᵖ and t are the hard ones: powers of aᵖ pass through them.
            let unit = *[1, group.p()].choose(&mut rng).unwrap();
            let mut block = || {
                let [i, j, k] = [(); 3].map(|()| rng.random_range(-2..3));
                format!("t^{i} a^{} t^{j} a^{}", unit * (2 * k + 1), unit * 2 * i)
            };
            let u = format!("{} b a t B {} b {} t^9 B", block(), block(), block());
            let z = format!("b a^({}^80 + {})", group.base(), rng.random_range(0..6));
            let v = reduced(group, &format!("({u})^({z})"));
            // If squaring adds no b, then u is conjugate into BS(p,pq), where the solver may give up.
            if powers_of_b(&format!("({u})^2")) != powers_of_b(&u) {
                assert_eq!(verdict(group, &u, &v), "yes", "{u} ~ {v} in {group}");
            }
        }
    }
}

#[test]
fn long_words_without_b_are_decided() {
    let mut rng = ChaCha8Rng::seed_from_u64(6);
    for name in [
        "2,4", "3,6", "2,-6", "2,2", "3,-3", "BS(2,4)", "BS(3,6)", "BS(2,-6)", "BS(2,-2)",
    ] {
        let group: Group = name.parse().unwrap();
        for round in 0..60 {
            let mut letters = |most| {
                let length = rng.random_range(1..most);
                String::from_iter(
                    (0..length).map(|_| *['a', 'A', 't', 'T'].choose(&mut rng).unwrap()),
                )
            };
            // Powers have many rotations that match, and the last letters decide among them.
            let root = letters([200, 12, 5][round % 3]);
            let power = root.repeat(200 / root.len());
            let u = format!("{power} a^{}", group.p() * (round as i64 % 7));
            let v = normal_form(group, &format!("({u})^({})", letters(100)));
            assert_eq!(verdict(group, &u, &v), "yes", "{u} ~ {v} in {group}");
            let other = verdict(group, &power, &v);
            assert!(other == "yes" || other == "no", "{power} ~ {v} in {group}");
        }
    }
}

#[test]
fn periodic_words_that_powers_of_a_pass_through_are_conjugate_to_their_conjugates() {
    let mut rng = ChaCha8Rng::seed_from_u64(7);
    for group in groups().filter(|group| group.q().abs() == 1) {
        for _ in 0..300 {
            let p = group.p();
            let pieces = [(); 2].map(|()| {
                let [i, j] = [(); 2].map(|()| rng.random_range(-2..3));
                format!(
                    "a^{i} t^{} B a^{} b ",
                    [1, 2].choose(&mut rng).unwrap(),
                    p * (2 * j + 1)
                )
            });
            let root = String::from_iter(
                (0..rng.random_range(1..4)).map(|_| &**pieces.choose(&mut rng).unwrap()),
            );
            let u = format!(
                "({root})^{} a^{}",
                rng.random_range(1..5),
                p * rng.random_range(-2..3)
            );
            let z = format!(
                "({root})^{} {} a^{}",
                rng.random_range(0..4),
                pieces[0],
                rng.random_range(-9..9)
            );
            let v = normal_form(group, &format!("({u})^({z})"));
            assert_eq!(verdict(group, &u, &v), "yes", "{u} ~ {v} in {group}");
        }
    }
}
