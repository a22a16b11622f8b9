//! `sample` from outside.

mod common;

use common::britton;

#[test]
fn the_seed_decides_the_words() {
    let sample =
        |seed| britton(&["sample", "-n", "40", "--count", "50", "--seed", seed], "").stdout;
    assert_eq!(sample("1"), sample("1"));
    assert_ne!(sample("1"), sample("2"));
    assert_eq!(
        sample("1")
            .lines()
            .filter(|line| (38..=40).contains(&line.len()))
            .count(),
        50
    );
}

#[test]
fn samples_are_read_back_alike_in_both_conventions() {
    for (group, n) in [("G(2,-6)", "60"), ("BS(2,4)", "12"), ("G(1,2)", "1")] {
        let verdicts = |mirror: &[&str]| {
            let words = britton(
                &[&["sample", "-g", group, "-n", n, "-c", "100"], mirror].concat(),
                "",
            );
            britton(
                &[&["solve", "-g", group, "-"], mirror].concat(),
                words.stdout,
            )
            .column(0)
            .join(" ")
        };
        assert_eq!(verdicts(&[]), verdicts(&["--mirror"]));
        assert_eq!(verdicts(&[]).matches("trivial").count(), 100);
        assert!(
            (30..70).contains(&verdicts(&[]).matches("nontrivial").count()),
            "{group}"
        );
    }
}

#[test]
fn lengths_past_the_limits_are_refused() {
    for n in ["0", "99999999999"] {
        assert_eq!(britton(&["sample", "-n", n], "").status, Some(2));
    }
}
