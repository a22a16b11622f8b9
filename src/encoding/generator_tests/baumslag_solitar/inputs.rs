//! Inputs that no encoder would write: power circuits that are not reduced, and the largest digits.

use britton_circuits::{Digits, Markings};

use super::*;

/// Any digits on the nodes below `nodes`, of which about one in `rarity` is not 0.
fn any_marking(rng: &mut ChaCha8Rng, base: i64, nodes: usize, rarity: u32) -> Digits {
    let digit = |node| {
        rng.random_ratio(1, rarity)
            .then(|| (node, rng.random_range(1 - base..base)))
    };
    (0..nodes).filter_map(digit).collect()
}

/// The reduced word for each input, unless the circuit says `unknown`.
pub(super) fn reduce_all(group: Group, is_t: &[bool], inputs: &[Markings]) -> Vec<Option<Word>> {
    let plan = plan(group, is_t.len() as u64, inputs[0].nodes.len() as u64);
    let wires: Vec<BitVec> = inputs
        .iter()
        .map(|input| plan.encode(is_t, input))
        .collect();
    let readouts = evaluate(&plan.build(SolitarOutput::ReducedWithin(48), false), &wires);
    let verdicts = evaluate(&plan.build(SolitarOutput::Verdict, false), &wires);
    let letter = |&is_t: &bool| if is_t { Letter::T } else { Letter::A };
    let check = |(row, input): (usize, &Markings)| {
        // An input that is no power circuit has no word, and the circuits must say `unknown`.
        let word = || markings::decode(group, is_t.iter().map(letter), input).unwrap();
        if !bit(&verdicts[row], "unknown") {
            let is_trivial = word().is_trivial().unwrap();
            assert_eq!(bit(&verdicts[row], "trivial"), is_trivial, "{input:?}");
        }
        let reduced = reduced_word(group, &readouts[row]).ok()?;
        assert_reduces(&word(), &reduced);
        Some(reduced)
    };
    inputs.iter().enumerate().map(check).collect()
}

#[test]
fn any_power_circuit_gives_the_right_answer_or_unknown() {
    check_any_power_circuits(&["2,4"]);
}

#[test]
#[ignore = "slow: 512 inputs in base 3"]
fn any_power_circuit_in_base_3_gives_the_right_answer_or_unknown() {
    check_any_power_circuits(&["2,-6"]);
}

fn check_any_power_circuits(groups: &[&str]) {
    let mut rng = ChaCha8Rng::seed_from_u64(7);
    let is_t = [true, false, true, false];
    for group in groups.iter().copied().map(group) {
        let base = group.base();
        let mut input = |_| {
            let mut successor = |u: usize| {
                // A node that mostly marks the one below it has a fair chance to lie above it.
                let top = u.saturating_sub(rng.random_range(1..=2).min(u));
                let mut digits = any_marking(&mut rng, base, top, 2);
                digits.extend((u > 0).then_some((top, 1)));
                digits
            };
            let nodes = (0..6).map(&mut successor).collect();
            let markings = (0..4).map(|_| any_marking(&mut rng, base, 6, 2)).collect();
            Markings { nodes, markings }
        };
        let inputs: Vec<Markings> = (0..512).map(&mut input).collect();
        let answered = reduce_all(group, &is_t, &inputs).iter().flatten().count();
        assert!((16..496).contains(&answered), "{group}: {answered}");
    }
}

#[test]
fn nodes_out_of_order_or_repeated_give_unknown() {
    let input = |third: Digits, fourth: Digits| Markings {
        nodes: vec![vec![], vec![(0, 1)], third, fourth],
        markings: vec![vec![(3, 1)]],
    };
    let inputs = [
        input(vec![(1, 1)], vec![(2, 1)]),
        input(vec![(1, 1)], vec![(1, 1)]),
        input(vec![(0, 1), (1, 1)], vec![(1, 1)]),
        input(vec![(1, -1)], vec![(1, 1)]),
    ];
    let answers = reduce_all(group("1,2"), &[false], &inputs);
    let answers: Vec<_> = answers
        .iter()
        .map(|word| word.as_ref().map(Word::to_string))
        .collect();
    assert_eq!(answers, [Some("a^16".to_owned()), None, None, None]);
}

/// Every set of low places that is a reduced power circuit has to be accepted.
#[test]
fn every_small_reduced_power_circuit_is_accepted() {
    for group in ["1,2", "1,3", "1,10"].map(group) {
        let places = (1..24).flat_map(|x| (0..x).map(move |y| (x, y)));
        let base = group.base();
        let word = |(x, y)| {
            group.parse(&format!(
                "a^({base}^{x}) a^({base}^{y}) a^-({base}^{x} + {base}^{y})"
            ))
        };
        let mut words: Vec<Word> = places.map(|places| word(places).unwrap()).collect();
        // Padding would fill the gaps, so each size gets its own circuit.
        let nodes = |word: &Word| SyllableWord::new(word).unwrap().nodes();
        words.sort_by_key(nodes);
        for alike in words.chunk_by(|u, v| nodes(u) == nodes(v)) {
            for (word, readout) in alike.iter().zip(run(alike, SolitarOutput::Verdict, false)) {
                assert!(bit(&readout, "trivial"), "{word:?}");
            }
        }
    }
}

#[test]
fn the_guards_hold_the_largest_sums() {
    check_largest_sums(group("2,4"));
}

#[test]
#[ignore = "slow: builds 18 circuits"]
fn the_guards_hold_the_largest_sums_in_more_groups() {
    for group in ["3,6", "2,6", "2,2"].map(group) {
        check_largest_sums(group);
    }
}

/// Full digits of one sign in every syllable make the largest sums that the guards have to hold.
fn check_largest_sums(group: Group) {
    // Each node is q to the one below it.
    let mut tower: Vec<Digits> = vec![vec![]];
    tower.extend((0..5).map(|below| vec![(below, 1)]));
    let full_marking = |is_negative: bool| {
        let sign = if is_negative { -1 } else { 1 };
        let digit = sign * (group.base() - 1);
        (0..tower.len()).map(|node| (node, digit)).collect()
    };
    let with_signs = |bits: u32| Markings {
        nodes: tower.clone(),
        markings: (0..6).map(|at| full_marking(bits >> at & 1 == 1)).collect(),
    };
    let inputs: Vec<Markings> = (0..64).map(with_signs).collect();
    for word in ["ttttta", "aaaaaa", "ttattt"] {
        let is_t: Vec<bool> = word.chars().map(|letter| letter == 't').collect();
        let reduced = reduce_all(group, &is_t, &inputs);
        assert!(reduced.iter().all(Option::is_some), "{group}: {word}");
    }
}
