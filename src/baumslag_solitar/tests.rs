//! The circuits of Theorem A against the solver.

use britton_circuits::Answer;
use britton_gates::evaluate;

use super::*;
use crate::sample::Sampler;

const GROUPS: [&str; 7] = ["1,2", "2,4", "3,6", "1,-2", "2,6", "2,2", "3,-3"];

fn group(name: &str) -> Group {
    format!("BS({name})").parse().unwrap()
}

fn plan(group: Group, syllables: u64, nodes: u64) -> SolitarPlan {
    let group = britton_circuits::Group::new(group.p(), group.q()).unwrap();
    SolitarPlan::new(group, syllables, nodes).unwrap()
}

/// Sends the words through the least circuit that takes them all.
fn run(group: Group, words: &[Word], answer: Answer, expand_oracle: bool) -> Vec<Readout> {
    let words: Vec<Encoded> = words
        .iter()
        .map(|word| Encoded::new(word).unwrap())
        .collect();
    let most = |size: fn(&Encoded) -> u64| words.iter().map(size).max().unwrap().max(1);
    let plan = plan(group, most(Encoded::syllables), most(Encoded::nodes));
    let circuit = plan.build(answer, expand_oracle);
    circuit.check().unwrap();
    let inputs: Vec<BitVec> = words.iter().map(|word| word.inputs(plan)).collect();
    evaluate(&circuit, &inputs)
}

fn bit(readout: &Readout, name: &str) -> bool {
    readout.get(name).unwrap().1[0]
}

fn sample(group: Group, syllables: usize, count: usize) -> Vec<Word> {
    let mut sampler = Sampler::new(group, syllables, 6).unwrap();
    (0..count).map(|_| sampler.word()).collect()
}

fn assert_verdicts(group: Group, words: &[Word], expand_oracle: bool) {
    for (word, readout) in words
        .iter()
        .zip(run(group, words, Answer::Verdict, expand_oracle))
    {
        assert!(!bit(&readout, "unknown"), "{word:?}");
        assert_eq!(
            bit(&readout, "trivial"),
            word.is_trivial().unwrap(),
            "{word:?}"
        );
    }
}

#[test]
fn circuit_and_solver_agree_on_towers() {
    for group in GROUPS.map(group) {
        let words = sample(group, 8, 64);
        let trivial = words
            .iter()
            .filter(|word| word.is_trivial().unwrap())
            .count();
        assert!((20..=44).contains(&trivial));
        assert_verdicts(group, &words, false);
        assert_verdicts(group, &words, true);
    }
}

#[test]
fn reduced() {
    for group in GROUPS.map(group) {
        let words = sample(group, 6, 64);
        for expand in [false, true] {
            for (word, readout) in
                words
                    .iter()
                    .zip(run(group, &words, Answer::ReducedWithin(48), expand))
            {
                let r = reduced_word(group, &readout).unwrap();
                assert!(
                    group
                        .parse(&format!("{r} = {word}"))
                        .unwrap()
                        .is_trivial()
                        .unwrap(),
                    "{word} -> {r}"
                );
            }
        }
    }
}
