//! Circuits of G(p,pq) that take tower exponents, or give the reduced word.

use crate::common::{assert_refused, attempt, compile, output, text};

fn answers(line: &str, words: &[&str]) -> Vec<String> {
    output(line, words)
        .lines()
        .map(|line| line.split('\t').next().unwrap().to_owned())
        .collect()
}

#[test]
fn large_powers_enter_as_a_power_circuit() {
    let words = [
        "b a^(2^(2^80)) B t^-(2^(2^80))",
        "aA",
        "b a^(2^(2^80)) B t^-(2^(2^81))",
        "t^5000 a T^5000 = a^(2^5000)",
    ];
    assert_eq!(
        answers("run", &words),
        ["trivial", "trivial", "nontrivial", "trivial"]
    );
    assert_eq!(answers("run --nodes 4", &words[..1]), ["unknown"]);
    assert_eq!(answers("run -g G(3,6)", &words[..1]), ["trivial"]);
    for (line, word, reason) in [
        ("run --exact", words[0], "written out"),
        ("run", "b^(2^80)", "power of b"),
    ] {
        let run = attempt(line, &[word]);
        assert!(
            run.status == Some(2) && run.stderr.contains(reason),
            "{run:?}"
        );
    }
    assert_refused("run --towers 4 --exact a", &[], "--towers");
}

#[test]
fn words_of_like_size_share_a_circuit_unless_the_size_is_given() {
    let words: Vec<String> = (70..110)
        .map(|k| format!("b a^(2^{k}) B t^-(2^{})", k + k % 2))
        .collect();
    let words: Vec<&str> = words.iter().map(String::as_str).collect();
    for (line, size) in [("run", "C_4 "), ("run -n 6 --towers 12", "C_6 ")] {
        let run = attempt(line, &words);
        assert_eq!(run.column(0), ["trivial", "nontrivial"].repeat(20));
        assert_eq!(run.stderr.lines().count(), 1, "{}", run.stderr);
        assert!(run.stderr.starts_with(size), "{}", run.stderr);
    }
    let run = attempt("run --towers 2", &["1", words[0], "baBT", "a^2"]);
    assert_eq!(run.column(0), ["trivial", "error", "trivial", "nontrivial"]);
}

#[test]
fn reduced_words_come_from_the_outputs() {
    let words = ["b t^3 a T^3 B", "BtbA", "b t B", "b t^(2^80) a t^-(2^80) B"];
    assert_eq!(answers("reduce --gates", &words), answers("reduce", &words));
    assert_eq!(answers("reduce --gates -g G(2,4)", &["a b a B"]), ["a t"]);
}

#[test]
fn a_saved_circuit_reduces_if_it_was_compiled_to() {
    let folder = tempfile::tempdir().unwrap();
    let reducing = compile(&folder, "-n 6 --reduced", "reducing.circuit");
    assert_eq!(
        answers("reduce --gates btaTB --circuit", &[text(&reducing)]),
        ["t^2"]
    );
    assert_eq!(
        answers("run btaTB baBT --circuit", &[text(&reducing)]),
        ["nontrivial", "trivial"]
    );
    let plain = compile(&folder, "-n 6", "plain.circuit");
    assert_refused(
        "reduce --gates a --circuit",
        &[text(&plain)],
        "without --reduced",
    );
}
