//! The tokens and the power circuit on the wires after every level, against the solver.

use britton_circuits::{Digits, LevelState, Plan, Request, TokenKind, decode_levels, encode_word};
use britton_groups::integer::{Int, Integers};
use britton_groups::word::Letter;

use crate::algebra::Sampler;
use crate::encoding::levels::segments;
use crate::{Group, Word};

fn value(integers: &mut Integers, places: &[Int], marking: &Digits) -> Int {
    integers.sum(
        marking
            .iter()
            .map(|&(node, digit)| (digit, places[node]))
            .collect(),
    )
}

/// The nodes start at 1 and ascend, every t-token that is an integer has its node, and every node
/// that is marked has guards.
fn check_power_circuit(base: i64, state: &LevelState) {
    let Some(nodes) = &state.nodes else { return };
    let mut integers = Integers::new(base);
    let mut places = Vec::new();
    for successor in nodes {
        places.push(value(&mut integers, &places, successor));
    }
    assert_eq!(places[0], Int::ZERO);
    assert!(places.is_sorted_by(|&x, &y| integers.compare(x, y).is_lt()));
    for token in state.segments.iter().flatten() {
        let exponent = value(&mut integers, &places, &token.exponent);
        let own = (token.kind == TokenKind::T && exponent.signum() >= 0).then_some(exponent);
        let marked = token.exponent.iter().map(|&(node, _)| places[node]);
        for place in marked.chain(own) {
            for guard in 0..=2 {
                let above = integers.int(guard);
                assert!(
                    places.contains(&integers.add(place, above)),
                    "{token:?} lacks a node"
                );
            }
        }
    }
}

/// The two words are one element, and the first has no more letters b than a reduced word for it.
pub(crate) fn assert_same_reduced(found: &Word, word: &Word) {
    let letters_b = |word: &Word| -> i64 {
        let powers = word.syllables().iter().filter(|x| x.letter == Letter::B);
        let exponents = powers.map(|x| word.integers().to_i64(x.exponent).unwrap());
        exponents.map(i64::abs).sum()
    };
    let expected = word.reduce().unwrap();
    let equation = word
        .group()
        .parse(&format!("{found} = {expected}"))
        .unwrap();
    assert!(equation.is_trivial().unwrap(), "{found:?} for {word}");
    assert_eq!(
        letters_b(found),
        letters_b(&expected),
        "{found:?} for {word}"
    );
}

/// One, two or four hard words side by side, so that every level has rings that pinch.
fn hard_word(group: Group, n: usize, seed: u64) -> Vec<u8> {
    let length = n >> (seed % 3);
    let mut sampler = Sampler::new(group, length, seed).unwrap();
    let mut codes = Vec::new();
    for pieces in 1..=n / length {
        codes.extend(sampler.codes());
        codes.resize(pieces * length, 0);
    }
    codes
}

/// Every segment is its part of the input as an element, and is Britton-reduced.
fn check_levels(p: i64, q: i64, n: usize, nodes: Option<u64>, general: bool) {
    let group = Group::baumslag(p, q).unwrap();
    let request = Request {
        group: britton_circuits::Group::new(p, q).unwrap(),
        n: n as u64,
        nodes,
        rings: None,
        general,
    };
    let plan = Plan::new(request).unwrap();
    let circuit = plan.build();
    circuit.check().unwrap();
    let words: Vec<Vec<u8>> = (0..64).map(|seed| hard_word(group, n, seed)).collect();
    let inputs: Vec<_> = words.iter().map(|codes| encode_word(codes, n)).collect();
    let mut complete = 0;
    for (codes, readout) in words.iter().zip(britton_gates::evaluate(&circuit, &inputs)) {
        let states = decode_levels(&readout);
        complete += usize::from(states.len() + 1 == plan.levels().len());
        // Counting down from the root, each level has twice the segments.
        let first = n.ilog2() as usize + 1 - plan.levels().len();
        for (number, state) in (first..).zip(&states) {
            assert!(state.nodes.is_some() || !general);
            check_power_circuit(group.base(), state);
            let segments = segments(group, p, state).unwrap();
            assert_eq!(segments.len(), n >> number);
            for (found, part) in segments.iter().zip(codes.chunks(1 << number)) {
                assert_same_reduced(found, &Word::from_codes(group, part));
            }
        }
    }
    assert!(
        complete >= if nodes.is_some() { 48 } else { 64 },
        "only {complete} words in {group}"
    );
}

#[test]
fn levels_on_the_constant_chain() {
    for (p, q, n) in [
        (1, 2, 64),
        (1, 3, 32),
        (1, -2, 32),
        (1, 10, 16),
        (1, -1, 32),
        (2, 2, 16),
        (3, -1, 16),
    ] {
        check_levels(p, q, n, None, false);
    }
}

#[test]
fn general_levels() {
    check_levels(1, 2, 16, None, true);
    check_levels(1, 2, 64, Some(32), true);
    check_levels(1, -3, 32, Some(16), true);
    check_levels(1, 1, 16, Some(16), true);
    check_levels(6, 2, 8, Some(24), true);
}

#[test]
#[ignore = "slow: words of 256 letters"]
fn levels_that_share_block_sums() {
    check_levels(1, 2, 256, Some(28), false);
}

/// The paper's step multiplies each term by its power as if the result were an integer.
#[test]
fn fractions_among_the_terms_do_no_harm() {
    let group = Group::default();
    let texts = [
        "___bTABt AtTabtB_",
        "_______b TAB_____",
        "_bTaatB_ T_______",
    ];
    let words = texts.map(|text| group.parse(text).unwrap());
    let request = Request {
        group: britton_circuits::Group::new(1, 2).unwrap(),
        n: 32,
        nodes: None,
        rings: None,
        general: false,
    };
    let inputs = words
        .each_ref()
        .map(|word| encode_word(&word.codes().unwrap(), 32));
    let readouts = britton_gates::evaluate(&Plan::new(request).unwrap().build(), &inputs);
    for (word, readout) in words.iter().zip(readouts) {
        let segments = segments(group, 1, &decode_levels(&readout)[2]).unwrap();
        assert_same_reduced(&segments[0], word);
    }
}
