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
