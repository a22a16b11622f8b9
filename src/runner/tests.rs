//! The climb through budgets, which the program's own first budget seldom needs.

use std::sync::{Arc, Mutex};

use super::job::Budgets;
use crate::{Circuit, Group, Observer, Rings, Runner, Settings, Spec, Word};

#[derive(Default)]
struct Names(Mutex<Vec<String>>);

impl Observer for Names {
    fn announce(&self, circuit: &Circuit) {
        self.0.lock().unwrap().push(circuit.to_string());
    }
}

#[test]
fn words_climb_until_all_are_answered() {
    let group = Group::default();
    let names = Arc::new(Names::default());
    let words: Vec<Word> = group.samples(64, 1).unwrap().take(200).collect();
    let spec = Spec::word_problem(group).with_general(true).with_length(64);
    let settings = Settings::default().with_observer(names.clone());
    let mut runner = Runner::new(spec, settings).unwrap();
    runner.budgets = Budgets {
        quick_gates: 0.0,
        first: |_| 6,
        rings: Rings::AtMost(1),
    };
    for (answer, word) in runner.run(&words).unwrap().zip(&words) {
        assert_eq!(answer.unwrap().verdict(), word.is_trivial().ok());
    }
    let names = names.0.lock().unwrap();
    let name = |budgets: &str| format!("C_64 of G(1,2) with {budgets}, general");
    assert_eq!(
        names[..2],
        ["6 nodes and 1 ring", "12 nodes and 1 ring"].map(name)
    );
    // Some words have run out of rings, and then got room for all.
    assert!(names.iter().any(|name| !name.contains("ring")), "{names:?}");
}

/// The verdicts without a schedule, from a runner that has answered these words once before.
#[cfg(feature = "cli")]
fn verdicts_in_one_pass(spec: Spec, texts: &[&str]) -> Option<Vec<bool>> {
    let mut words = crate::WordList::new(spec.group(), Default::default()).unwrap();
    texts.iter().for_each(|text| words.push_text(text).unwrap());
    let mut runner = Runner::new(spec, Settings::default()).unwrap();
    assert_eq!(runner.verdicts_if_quick(&words), None, "nothing is built");
    assert_eq!(runner.run_list(&words).unwrap().count(), texts.len());
    runner.verdicts_if_quick(&words)
}

#[cfg(feature = "cli")]
#[test]
fn only_plain_words_that_share_an_exact_circuit_skip_the_schedule() {
    let open = Spec::word_problem(Group::default());
    let fixed = open.clone().with_length(9);
    let one_class = ["baBT", "ab", "tT"];
    let two_classes = ["ab", "baBabABAA"];
    let verdicts = verdicts_in_one_pass(open.clone(), &one_class);
    assert_eq!(verdicts, Some(vec![true, false, true]));
    let verdicts = verdicts_in_one_pass(fixed.clone(), &two_classes);
    assert_eq!(verdicts, Some(vec![false, true]));

    let solitar = Spec::word_problem("BS(1,2)".parse().unwrap());
    for (spec, texts) in [
        (open.clone(), &two_classes[..]),
        (open, &["ab", "a^2"]),
        (fixed.clone(), &["ab", "aaaaaAAAAA"]),
        (fixed.clone().with_nodes(4), &one_class),
        (fixed.clone().with_rings(Rings::Auto), &one_class),
        (fixed.with_towers(4), &one_class),
        (solitar, &["at"]),
    ] {
        assert_eq!(verdicts_in_one_pass(spec.clone(), texts), None, "{spec}");
    }
}
