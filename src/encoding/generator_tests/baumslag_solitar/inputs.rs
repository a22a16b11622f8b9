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
    let letters = || {
        is_t.iter()
            .map(|&is_t| if is_t { Letter::T } else { Letter::A })
    };
    let check = |((input, readout), verdict)| {
        if !bit(verdict, "unknown") {
            let word = markings::decode(group, letters(), input).unwrap();
            assert_eq!(
                bit(verdict, "trivial"),
                word.is_trivial().unwrap(),
                "{input:?}"
            );
        }
        let reduced = reduced_word(group, readout).ok()?;
        assert_reduces(
            &markings::decode(group, letters(), input).unwrap(),
            &reduced,
        );
        Some(reduced)
    };
    inputs
        .iter()
        .zip(&readouts)
        .zip(&verdicts)
        .map(check)
        .collect()
}

#[test]
fn any_power_circuit_gives_the_right_answer_or_unknown() {
    let mut rng = ChaCha8Rng::seed_from_u64(7);
    for group in ["2,4", "2,-6"].map(group) {
        let (base, is_t) = (group.base(), [true, false, true, false]);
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

/// Full digits of one sign in every syllable make the largest sums that the guards have to hold.
#[test]
fn the_guards_hold_the_largest_sums() {
    for group in ["2,4", "3,6", "2,6", "2,2"].map(group) {
        let full = |sign: i64| {
            (0..6)
                .map(|node| (node, sign * (group.base() - 1)))
                .collect()
        };
        let tower = (0..6_usize).map(|u| {
            u.checked_sub(1)
                .map(|below| (below, 1))
                .into_iter()
                .collect()
        });
        let nodes: Vec<Digits> = tower.collect();
        let signs = |bits: i64| (0..6).map(|at| full(1 - 2 * (bits >> at & 1))).collect();
        let inputs: Vec<Markings> = (0..64)
            .map(|bits| Markings {
                nodes: nodes.clone(),
                markings: signs(bits),
            })
            .collect();
        for word in ["ttttta", "aaaaaa", "ttattt"] {
            let is_t: Vec<bool> = word.chars().map(|letter| letter == 't').collect();
            assert!(
                reduce_all(group, &is_t, &inputs)
                    .iter()
                    .all(Option::is_some),
                "{group}: {word}"
            );
        }
    }
}
