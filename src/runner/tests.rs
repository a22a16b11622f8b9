//! The climb through budgets, which the program's own first budget seldom needs, and the notes
//! on long work.

use std::sync::{Arc, Mutex};

use crate::{Check, Circuit, Group, Observer, Runner, Settings, Spec, Word};

#[derive(Default)]
struct Names(Mutex<Vec<String>>);

impl Observer for Names {
    fn announce(&self, circuit: &Circuit) {
        self.0.lock().unwrap().push(circuit.to_string());
    }
}

#[test]
fn words_climb_until_all_are_answered() {
    let (group, names) = (Group::default(), Arc::new(Names::default()));
    let words: Vec<Word> = group.samples(64, 1).unwrap().take(200).collect();
    let spec = Spec::word_problem(group).with_general(true).with_length(64);
    let settings = Settings::default().with_observer(names.clone());
    let mut runner = Runner::new(spec, settings).unwrap();
    (runner.circuits.quick_gates, runner.circuits.first_budget) = (0.0, |_| 6);
    for (answer, word) in runner.run(&words).unwrap().zip(&words) {
        assert_eq!(answer.unwrap().verdict(), word.is_trivial().ok());
    }
    let names = names.0.lock().unwrap();
    let first = [6, 12].map(|nodes| format!("C_64 of G(1,2) with {nodes} nodes, general"));
    assert_eq!(names[..2], first);
}

/// Cancels the work at its first note.
#[derive(Default)]
struct FirstNote(std::sync::OnceLock<String>);

impl Observer for FirstNote {
    fn note(&self, text: &str) {
        self.0.get_or_init(|| text.to_owned());
    }

    fn is_cancelled(&self) -> bool {
        self.0.get().is_some()
    }
}

#[test]
fn long_work_says_how_long_before_it_starts() {
    let group = Group::default();
    let note = |spec: Spec, work: &dyn Fn(&mut Runner)| {
        let observer = Arc::new(FirstNote::default());
        let settings = Settings::default()
            .with_threads(1)
            .with_observer(observer.clone());
        work(&mut Runner::new(spec, settings).unwrap());
        observer.0.get().cloned()
    };
    let spec = |n| Spec::word_problem(group).with_length(n);
    let verify = |runner: &mut Runner| drop(runner.verify(&Check::exhaustive()));
    assert_eq!(note(spec(4), &verify), None);
    let said = note(spec(13), &verify).unwrap();
    assert!(
        said.starts_with("checking 13060694016 words will take about "),
        "{said}"
    );

    let words = vec![group.parse("a").unwrap(); 1024];
    let run = |runner: &mut Runner| runner.run(&words).unwrap().for_each(drop);
    let said = note(spec(2048).with_nodes(64), &run).unwrap();
    assert!(
        said.starts_with("simulating 1024 inputs will take about "),
        "{said}"
    );
}
