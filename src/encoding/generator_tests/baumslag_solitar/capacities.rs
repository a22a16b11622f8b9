//! For each capacity of the circuits for BS(p,pq), an input that goes wrong if it is too small.
//! `docs/theory/baumslag-solitar.md` says by how much.

use britton_circuits::{Digits, Markings};

use super::inputs::reduce_all;
use super::*;

/// The nodes of [`chain_and_tower`] with the values X, 2X and 4X, for X = 2^64.
const CHAIN: [usize; 3] = [5, 6, 7];

/// Its highest node, Y = 2^X.
const TOWER: usize = 8;

/// These exponents on a power circuit in base 2, in which a chain of three nodes has a gap below it
/// and a gap above it.
fn chain_and_tower(markings: Vec<Digits>) -> Markings {
    let nodes = vec![
        vec![],                // 2^0
        vec![(0, 1)],          // 2^1
        vec![(1, 1)],          // 2^2
        vec![(0, -1), (2, 1)], // 2^3
        vec![(1, -1), (3, 1)], // 2^6
        vec![(4, 1)],          // 2^64
        vec![(0, 1), (4, 1)],  // 2^65
        vec![(1, 1), (4, 1)],  // 2^66
        vec![(5, 1)],          // 2^(2^64)
    ];
    Markings { nodes, markings }
}

/// The marking X + 2X + 4X. It is not compact, and so is larger than any that an encoder writes on
/// these nodes.
fn full_chain() -> Digits {
    CHAIN.map(|node| (node, 1)).to_vec()
}

/// Checks the reduced word that the circuit of the proven size gives.
#[track_caller]
fn assert_is_reduced(group: Group, text: &str) {
    let word = group.parse(text).unwrap();
    let readout = run(std::slice::from_ref(&word), SolitarOutput::Reduced, false).remove(0);
    assert_reduces(&word, &reduced_word(group, &readout).unwrap());
}

/// The first five powers of t add up to 32X, and the last is −Y. With only two guards above 4X, the
/// carry would reach the node Y and cancel it.
#[test]
fn the_guards_keep_a_sum_of_heights_below_the_next_chain() {
    let mut exponents = vec![full_chain(); 4];
    exponents.push(vec![(CHAIN[2], 1)]);
    exponents.push(vec![(TOWER, -1)]);
    let word = chain_and_tower(exponents);

    let plan = plan(group("1,2"), 6, word.nodes.len() as u64);
    let circuit = plan.build(SolitarOutput::Verdict, false);
    let readout = evaluate(&circuit, &[plan.encode(&[true; 6], &word)]).remove(0);
    assert!(!bit(&readout, "unknown"));
    assert!(!bit(&readout, "trivial"));
}

/// The powers of t add up to 91X + Y. Five guards hold that with its sign. But the compact form
/// of 91 starts with 128, which is the fifth guard, and Y must not look like its neighbour.
#[test]
fn one_more_guard_holds_the_compact_form_of_a_sum_of_heights() {
    let mut exponents = vec![full_chain(); 13];
    exponents[0].push((TOWER, 1));
    let reduced = reduce_all(group("1,2"), &[true; 13], &[chain_and_tower(exponents)]);
    assert!(reduced[0].is_some());
}

/// The two digits at 2^64 add up to a digit in that exponent's second slot. Without a third, the
/// digit at 2^256 would look like its neighbour.
#[test]
fn the_slots_of_an_exponent_hold_the_digits_of_two_syllables() {
    assert_is_reduced(group("1,2"), "a^(2^64 + 2^256) a^(2^64)");
}

/// 32 does not divide 16, so the word has no pinch. The circuit sees that in the fifth digit of
/// 16 times the factor 10^5/32, and that digit needs a slot.
#[test]
fn the_slots_of_an_exponent_hold_a_sum_times_its_factor() {
    assert_is_reduced(group("32,320"), "a t^(10^9) a^8 a^8 t^-(10^9)");
}

/// In base 3, 2 + 2 has two digits. So the result has more digits than the list has exponents.
#[test]
fn the_result_has_room_for_more_than_one_digit_for_each_exponent() {
    let syllable = "a^(2 + 2*3^2 + 2*3^9 + 2*3^18 + 2*3^19683) ";
    assert_is_reduced(group("1,3"), &syllable.repeat(2));
}

/// The places 5 = 4 + 1 and 11 = 16 − 4 − 1 lie on one chain once that is filled. Their markings
/// tell how close they are only if the missing node 8 is filled in first.
#[test]
fn the_lowest_chain_is_filled_before_gaps_are_measured() {
    let word = group("1,2").parse("a^(2^5) a^(2^11) a^-(2^5 + 2^11)");
    assert_eq!(assert_verdicts(&[word.unwrap()]), 1);
}
