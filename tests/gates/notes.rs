//! What an observer is told before long work.

use std::sync::{Arc, OnceLock};

use britton::{Check, Group, Observer, Runner, Settings, Spec};

/// Cancels the work at its first note.
#[derive(Default)]
struct FirstNote(OnceLock<String>);

impl Observer for FirstNote {
    fn note(&self, text: &str) {
        self.0.get_or_init(|| text.to_owned());
    }

    fn is_cancelled(&self) -> bool {
        self.0.get().is_some()
    }
}

#[test]
#[ignore = "slow: lays out long simulations"]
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
