//! Verdicts and reduced words on seeded input, and the depth of the circuits.

use britton_gates::Kind;

use super::*;
use crate::algebra::Sampler;

const GROUPS: [&str; 7] = ["1,2", "2,4", "3,6", "1,-2", "2,6", "2,2", "3,-3"];

/// Here p has a part that divides only a higher power of q, or residues that take several steps.
const HARDER_GROUPS: [&str; 7] = ["8,16", "12,-24", "4,24", "11,22", "7,-21", "12,12", "8,-32"];

#[test]
fn circuit_and_solver_agree_on_towers() {
    for group in GROUPS.map(group) {
        let mut sampler = Sampler::new(group, 10, 6).unwrap();
        let words: Vec<Word> = (0..64).map(|_| sampler.word()).collect();
        assert!((20..=44).contains(&assert_verdicts(&words)), "{group}");
    }
}

/// These have height 0 and 𝒜 = 0, so the relations alone decide.
#[test]
fn commutators_of_conjugates_of_a_get_the_right_verdict() {
    for group in GROUPS.into_iter().chain(HARDER_GROUPS).map(group) {
        let mut exponents = Exponents::new(group, 1);
        let mut commutator = |_| {
            // [t^x a^k t^-x, a^l]
            let x = exponents.of_t();
            let k = exponents.of_a();
            let l = exponents.of_a();
            let [minus_x, minus_k, minus_l] = [x, k, l].map(|x| exponents.integers.negate(x));
            let letters = [Letter::T, Letter::A].into_iter().cycle();
            let powers = letters.zip([x, k, minus_x, l, x, minus_k, minus_x, minus_l]);
            exponents.word(powers.map(|(letter, x)| Syllable::new(letter, x)).collect())
        };
        let trivial = assert_verdicts(&(0..64).map(&mut commutator).collect::<Vec<_>>());
        assert!(
            trivial > 8 && (trivial < 64 || group.p() == 1),
            "{group}: {trivial}"
        );
    }
}

fn check_reduced_words(group: Group, expand_oracle: bool) {
    let mut exponents = Exponents::new(group, 2);
    let words: Vec<Word> = (0..64).map(|at| exponents.wandering(6 - at % 2)).collect();
    let readouts = run(&words, SolitarOutput::ReducedWithin(40), expand_oracle);
    for (word, readout) in words.iter().zip(readouts) {
        assert_reduces(word, &reduced_word(group, &readout).unwrap());
        assert_eq!(bit(&readout, "trivial"), word.is_trivial().unwrap());
    }
}

#[test]
fn the_reduced_word_is_britton_reduced_and_equal() {
    for group in GROUPS.map(group) {
        check_reduced_words(group, false);
    }
    check_reduced_words(group("2,4"), true);
}

#[test]
#[ignore = "slow: builds 14 reducing circuits"]
fn the_reduced_word_is_right_without_the_oracle_and_in_harder_groups() {
    for group in GROUPS.map(group) {
        check_reduced_words(group, true);
    }
    for group in HARDER_GROUPS.map(group) {
        check_reduced_words(group, false);
    }
}

#[test]
fn the_result_lies_on_a_reduced_power_circuit() {
    for group in ["2,4", "2,-6"].map(group) {
        let mut exponents = Exponents::new(group, 3);
        let words: Vec<Word> = (0..16).map(|_| exponents.wandering(5)).collect();
        for readout in run(&words, SolitarOutput::Reduced, false) {
            let result = decode_reduced(&readout).unwrap();
            markings::tests::assert_reduced(&result, group.base());
        }
    }
}

#[test]
fn a_budget_that_is_too_small_gives_unknown() {
    let words = [group("2,4").parse("t^(2^70) a^10 t^-(2^70)").unwrap()];
    let outcomes = [1, 6, 7, 8, 9, 10, 16].map(|budget| {
        let readout = &run(&words, SolitarOutput::ReducedWithin(budget), false)[0];
        let reduced = reduced_word(words[0].group(), readout);
        assert_eq!(reduced.is_err(), bit(readout, "unknown"));
        reduced
            .map(|reduced| assert_reduces(&words[0], &reduced))
            .is_ok()
    });
    assert!(
        outcomes.is_sorted() && !outcomes[0] && outcomes[6],
        "{outcomes:?}"
    );
}

#[test]
#[ignore = "slow: builds long circuits"]
fn depth_is_constant_with_the_oracle_and_logarithmic_without() {
    for group in ["1,2", "2,4", "3,6", "2,-6", "3,-3"].map(group) {
        let depth = |n: u64, nodes: u64, output, expand_oracle| {
            let circuit = plan(group, n, nodes).build(output, expand_oracle);
            circuit.check().unwrap();
            let size = circuit.size();
            assert_eq!(
                size.by_kind().contains_key(&Kind::FreeGroup),
                !expand_oracle
            );
            size.depth
        };
        for output in [SolitarOutput::Verdict, SolitarOutput::Reduced] {
            let bound = depth(1 << 12, 1 << 12, output, false);
            for (n, nodes) in [(1 << 20, 1 << 20), (1 << 20, 8), (8, 1 << 20)] {
                let depth = depth(n, nodes, output, false);
                assert!(depth <= bound, "{group}, {n} on {nodes}: {depth} > {bound}");
            }
        }
        let [low, middle, high] =
            [8, 12, 16].map(|log| depth(1 << log, 1 << 12, SolitarOutput::Verdict, true));
        assert!(
            low < middle && high - middle <= middle - low,
            "{low} {middle} {high}"
        );
    }
}
