//! Circuits that take towers or give reduced words, against the solver.

use bitvec::prelude::BitVec;
use britton_circuits::{Form, Plan, Request, encode_towers, encode_word};
use britton_gates::{Readout, evaluate};
use britton_groups::integer::Integers;
use britton_groups::word::code::code;
use britton_groups::word::{Letter, Syllable};

use super::levels::assert_same_reduced;
use crate::algebra::Sampler;
use crate::encoding::towers::{TowerWord, reduced_word};
use crate::{Group, Word};

const GROUPS: [(i64, i64); 9] = [
    (1, 2),
    (1, -3),
    (1, 1),
    (1, -1),
    (2, 2),
    (3, 2),
    (6, -2),
    (2, -1),
    (4, 6),
];

/// The outputs of the first of the doubling budgets that suffices.
fn through_gates(word: &Word) -> (i64, Readout) {
    let encoded = TowerWord::new(word).unwrap();
    let attempt = |budget| {
        let request = Request {
            group: word.group().for_circuits().unwrap().for_towers(),
            n: encoded.length() as u64,
            nodes: Some(budget),
            general: false,
        };
        let plan = Plan::of_form(
            request,
            Form {
                given_nodes: Some(encoded.nodes()),
                reduces: true,
            },
        )
        .unwrap();
        let circuit = plan.build();
        circuit.check().unwrap();
        let readout = evaluate(&circuit, &[encoded.inputs(encoded.length(), 0)]).remove(0);
        readout
            .get("unknown")
            .unwrap()
            .1
            .not_any()
            .then_some((encoded.unit(), readout))
    };
    [40, 80, 160]
        .into_iter()
        .find_map(attempt)
        .expect("out of nodes")
}

/// Words around a tower X, most of them trivial in some groups and not in others.
fn tower_words(group: Group) -> impl Iterator<Item = Word> {
    let (p, base) = (group.p(), group.base());
    let tower = format!("{base}^({base}^80)");
    let patterns = [
        "b a^(X) B t^-(X)",
        "B t^(X+1) b a^-(X)",
        "t a^(X) T a^-(Q*X)",
        "b t^(X) a^P t^-(X) B",
        "b t^-(X) a^P t^(X) B",
    ];
    patterns.into_iter().map(move |pattern| {
        let text = pattern
            .replace('X', &tower)
            .replace('P', &p.to_string())
            .replace('Q', &format!("({})", group.q()));
        group.parse(&text).unwrap()
    })
}

fn check_towers(groups: &[(i64, i64)], every: usize) {
    for (turn, &(p, q)) in groups.iter().enumerate() {
        let group = Group::baumslag(p, q).unwrap();
        for word in tower_words(group).skip(turn % every).step_by(every) {
            let (unit, readout) = through_gates(&word);
            let trivial = readout.get("trivial").unwrap().1[0];
            assert_eq!(trivial, word.is_trivial().unwrap(), "{word:?}");
            assert_same_reduced(&reduced_word(group, unit, &readout).unwrap(), &word);
        }
    }
}

#[test]
fn towers_are_decided_and_reduced() {
    check_towers(&GROUPS[..6], 5);
}

#[test]
#[ignore = "a quarter of a minute"]
fn all_towers_are_decided_and_reduced() {
    check_towers(&GROUPS, 1);
}

/// Random exponents on the nodes 1, q and q², so that one circuit takes many words.
#[test]
fn small_exponents_on_nodes_are_reduced() {
    use rand::{Rng, SeedableRng};
    let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(6);
    for (p, q) in GROUPS {
        let (group, n) = (Group::baumslag(p, q).unwrap(), 6);
        let split = group.for_circuits().unwrap().for_towers();
        let nodes = vec![
            vec![],
            vec![(0, 1)],
            if group.base() == 2 {
                vec![(1, 1)]
            } else {
                vec![(0, 2)]
            },
        ];
        let request = Request {
            group: split,
            n: n as u64,
            nodes: Some(24),
            general: false,
        };
        let plan = Plan::of_form(
            request,
            Form {
                given_nodes: Some(3),
                reduces: true,
            },
        )
        .unwrap();
        let (mut words, mut inputs) = (Vec::new(), Vec::new());
        for _ in 0..128 {
            let opening = rng.random();
            let letters: Vec<(Letter, bool, Option<usize>)> = (0..n)
                .map(|at| match (at, rng.random_range(0..7)) {
                    (0, _) => (Letter::B, opening, None),
                    (_, 0 | 1) => (Letter::B, opening ^ rng.random_bool(0.8), None),
                    (_, kind) => (
                        if kind < 4 { Letter::A } else { Letter::T },
                        rng.random(),
                        rng.random_range(0..4_usize).checked_sub(1),
                    ),
                })
                .collect();
            let mut integers = Integers::new(group.base());
            let syllables = letters.iter().map(|&(letter, inverse, node)| {
                let size = node.map_or(1, |node| split.p() * group.base().pow(node as u32));
                Syllable::new(letter, integers.int(if inverse { -size } else { size }))
            });
            let syllables = syllables.collect();
            words.push(Word::new(group, integers, syllables));
            let codes: Vec<_> = letters
                .iter()
                .map(|&(letter, inverse, node)| (code(letter, inverse), node))
                .collect();
            inputs.push(encode_towers(split, &nodes, &codes, n));
        }
        let readouts = evaluate(&plan.build(), &inputs);
        let answers = words.iter().zip(&readouts).filter_map(|(word, readout)| {
            Some((word, reduced_word(group, split.p(), readout).ok()?))
        });
        let answered = answers
            .map(|(word, reduced)| assert_same_reduced(&reduced, word))
            .count();
        assert!(answered > 100, "only {answered} answers in {group}");
    }
}

#[test]
fn letters_are_reduced() {
    for (p, q, n, general) in [
        (1, 2, 20, false),
        (1, 2, 12, true),
        (1, -3, 12, false),
        (2, 2, 8, false),
        (3, -1, 8, false),
    ] {
        let group = Group::baumslag(p, q).unwrap();
        let request = Request {
            group: group.for_circuits().unwrap(),
            n: n as u64,
            nodes: None,
            general,
        };
        let plan = Plan::of_form(
            request,
            Form {
                given_nodes: None,
                reduces: true,
            },
        )
        .unwrap();
        let mut sampler = Sampler::new(group, n + 3, 2).unwrap();
        let words: Vec<Vec<u8>> = (0..64)
            .map(|_| sampler.codes().into_iter().take(n).collect())
            .collect();
        let inputs: Vec<BitVec> = words.iter().map(|codes| encode_word(codes, n)).collect();
        for (codes, readout) in words.iter().zip(evaluate(&plan.build(), &inputs)) {
            let reduced = reduced_word(group, p, &readout).unwrap();
            assert_same_reduced(&reduced, &Word::from_codes(group, codes));
        }
    }
}

#[test]
fn a_tower_of_b_is_refused() {
    let word = Group::default().parse("b^(2^80)").unwrap();
    assert!(TowerWord::new(&word).is_err_and(|error| error.to_string().contains("power of b")));
}
