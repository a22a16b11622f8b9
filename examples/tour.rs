//! Words, a conjugacy pair and a saved circuit, through the library.
//!
//! `cargo run --release --example tour`

use std::sync::Arc;

use britton::{Circuit, Group, Observer, Runner, Settings, Spec};

/// Names each circuit when it is first used.
struct Announcer;

impl Observer for Announcer {
    fn announce(&self, circuit: &Circuit) {
        println!("[{circuit}: {} gates]", circuit.gates());
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let group: Group = "G(1,2)".parse()?;
    let settings = Settings::default().with_observer(Arc::new(Announcer));

    // The runner picks a circuit for each word, tower exponents included.
    let words = [
        group.parse("[a, t]")?,
        group.parse("b a^(2^80) B = t^(2^80)")?,
    ];
    let mut runner = Runner::new(Spec::word_problem(group), settings.clone())?;
    for (word, answer) in words.iter().zip(runner.run(&words)?) {
        println!("{word} is trivial: {:?}", answer?.verdict());
    }

    // The gates decide conjugacy, and the solver also finds a conjugator.
    let pairs = [[group.parse("a b")?, group.parse("b a")?]];
    let mut runner = Runner::new(Spec::conjugacy(group), settings)?;
    for ([u, v], answer) in pairs.iter().zip(runner.run_pairs(&pairs)?) {
        println!("{u} is conjugate to {v}: {:?}", answer?.verdict());
        if let Some(z) = u.conjugacy(v)?.word() {
            println!("a conjugator is {z}");
        }
    }

    // A saved circuit runs with the very gates that were saved.
    let folder = tempfile::tempdir()?;
    let path = folder.path().join("c8.circuit");
    Spec::word_problem(group)
        .with_length(8)
        .build()?
        .save(&path)?;
    let verdicts = Circuit::load(&path)?.simulate(&[group.parse("t a T = a^2")?])?;
    println!("the saved circuit says {verdicts:?}");
    Ok(())
}
