//! Circuits that take towers or give reduced words, against the solver.

use bitvec::prelude::BitVec;
use britton_circuits::{Form, Plan, Request, encode_towers, encode_word};
use britton_gates::{Readout, evaluate};
use britton_groups::integer::Integers;
use britton_groups::word::code::code;
use britton_groups::word::{Letter, Syllable};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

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

/// The plan of a reducing circuit, whose exponents are so many given nodes, if any.
fn reducing_plan(request: Request, given_nodes: Option<u64>) -> Plan {
    let form = Form {
        given_nodes,
        reduces: true,
    };
    Plan::of_form(request, form).unwrap()
}

/// The outputs of the first of the doubling budgets that suffices.
fn through_gates(group: Group, word: &TowerWord) -> Readout {
    for budget in [40, 80, 160] {
        let request = Request {
            group: group.for_circuits().unwrap().for_towers(),
            n: word.length() as u64,
            nodes: Some(budget),
            rings: None,
            general: false,
        };
        let circuit = reducing_plan(request, Some(word.nodes())).build();
        circuit.check().unwrap();
        let readout = evaluate(&circuit, &[word.inputs(word.length(), 0)]).remove(0);
        let (_, unknown) = readout.get("unknown").unwrap();
        if unknown.not_any() {
            return readout;
        }
    }
    panic!("out of nodes");
}

/// Words around a tower X, most of them trivial in some groups and not in others.
fn tower_words(group: Group) -> impl Iterator<Item = Word> {
    let base = group.base();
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
            .replace('P', &group.p().to_string())
            .replace('Q', &format!("({})", group.q()));
        group.parse(&text).unwrap()
    })
}

/// Checks one in `every` of the words, and other ones in each group.
fn check_towers(groups: &[(i64, i64)], every: usize) {
    for (turn, &(p, q)) in groups.iter().enumerate() {
        let group = Group::baumslag(p, q).unwrap();
        for word in tower_words(group).skip(turn % every).step_by(every) {
            let encoded = TowerWord::new(&word).unwrap();
            let readout = through_gates(group, &encoded);
            let (_, trivial) = readout.get("trivial").unwrap();
            assert_eq!(trivial[0], word.is_trivial().unwrap(), "{word:?}");
            let reduced = reduced_word(group, encoded.unit(), &readout).unwrap();
            assert_same_reduced(&reduced, &word);
        }
    }
}

#[test]
fn towers_are_decided_and_reduced() {
    check_towers(&GROUPS[..6], 5);
}

#[test]
#[ignore = "slow: a circuit for each of 45 words"]
fn all_towers_are_decided_and_reduced() {
    check_towers(&GROUPS, 1);
}

/// What one position of a circuit for towers holds.
struct Position {
    letter: Letter,
    is_inverse: bool,
    /// The node of its exponent, if that is not ±1.
    node: Option<usize>,
}

/// A word that starts with b or b⁻¹, and whose other letters b mostly have the other sign.
fn random_positions(rng: &mut ChaCha8Rng, n: usize) -> Vec<Position> {
    let opens_with_inverse: bool = rng.random();
    let letter_b = |is_inverse| Position {
        letter: Letter::B,
        is_inverse,
        node: None,
    };
    let position = |at| match (at, rng.random_range(0..7)) {
        (0, _) => letter_b(opens_with_inverse),
        (_, 0 | 1) => letter_b(opens_with_inverse ^ rng.random_bool(0.8)),
        (_, kind) => Position {
            letter: if kind < 4 { Letter::A } else { Letter::T },
            is_inverse: rng.random(),
            node: rng.random_range(0..4_usize).checked_sub(1),
        },
    };
    (0..n).map(position).collect()
}

/// The word that the positions spell, if node i stands for `unit` · baseⁱ.
fn word_of(group: Group, unit: i64, positions: &[Position]) -> Word {
    let mut integers = Integers::new(group.base());
    let mut syllables = Vec::new();
    for position in positions {
        let value = |node| unit * group.base().pow(node as u32);
        let size = position.node.map_or(1, value);
        let exponent = if position.is_inverse { -size } else { size };
        syllables.push(Syllable::new(position.letter, integers.int(exponent)));
    }
    Word::new(group, integers, syllables)
}

/// Random exponents on the nodes 1, q and q², so that one circuit takes many words.
fn check_small_exponents(p: i64, q: i64) {
    const LENGTH: usize = 6;
    let group = Group::baumslag(p, q).unwrap();
    let rng = &mut ChaCha8Rng::seed_from_u64(6);
    let parameters = group.for_circuits().unwrap().for_towers();
    let two = if group.base() == 2 { (1, 1) } else { (0, 2) };
    let nodes = [vec![], vec![(0, 1)], vec![two]];
    let request = Request {
        group: parameters,
        n: LENGTH as u64,
        nodes: Some(24),
        rings: None,
        general: false,
    };
    let circuit = reducing_plan(request, Some(nodes.len() as u64)).build();

    let rows: Vec<_> = (0..128).map(|_| random_positions(rng, LENGTH)).collect();
    let encode = |row: &Vec<Position>| {
        let codes = row.iter().map(|x| (code(x.letter, x.is_inverse), x.node));
        encode_towers(parameters, &nodes, &codes.collect::<Vec<_>>(), LENGTH)
    };
    let inputs: Vec<BitVec> = rows.iter().map(encode).collect();
    let unit = parameters.p();
    let mut answered = 0;
    for (row, readout) in rows.iter().zip(evaluate(&circuit, &inputs)) {
        if let Ok(reduced) = reduced_word(group, unit, &readout) {
            assert_same_reduced(&reduced, &word_of(group, unit, row));
            answered += 1;
        }
    }
    assert!(answered > 100, "only {answered} answers in {group}");
}

#[test]
fn small_exponents_on_nodes_are_reduced() {
    for &(p, q) in &GROUPS[..5] {
        check_small_exponents(p, q);
    }
}

#[test]
#[ignore = "slow: 128 words in each of four more groups"]
fn small_exponents_on_nodes_are_reduced_in_more_groups() {
    for &(p, q) in &GROUPS[5..] {
        check_small_exponents(p, q);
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
            rings: None,
            general,
        };
        let plan = reducing_plan(request, None);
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
