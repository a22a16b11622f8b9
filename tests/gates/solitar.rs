//! The circuits for BS(p,pq), through every command that takes a circuit.

use tempfile::tempdir;

use crate::common::{Dump, assert_refused, attempt, britton, compile, measure, output, text};

const TOWER: &str = "t^(2^(2^80)) a^2 t^-(2^(2^80)) a^-(2^(2^(2^80)+1))";

#[test]
fn run_picks_the_parameters_and_answers_line_by_line() {
    let words = [
        TOWER,
        "t a t^-1 a^-2",
        "b",
        "1",
        "t _ a^2 T AAAA",
        "[t^9 a T^9, a] t^99 a^7",
    ];
    let run = attempt("run -g BS(2,4)", &words);
    let verdicts = [
        "trivial",
        "nontrivial",
        "error",
        "trivial",
        "trivial",
        "nontrivial",
    ];
    assert_eq!((run.status, run.column(0)), (Some(2), verdicts.to_vec()));
    assert!(
        run.stderr.contains("of BS(2,4) on 9 nodes"),
        "{}",
        run.stderr
    );
    for options in ["--expand-oracle", "--explicit", "-n 8 --nodes 32"] {
        let printed = output(&format!("run -g BS(2,4) {options}"), &[TOWER]);
        assert!(printed.starts_with("trivial\t"), "{options}");
    }
    assert!(output("run -g BS(2,4) --mirror", &["T a^2 t a^-4"]).starts_with("trivial\t"));
}

#[test]
fn a_word_that_does_not_fit_the_chosen_circuit_is_an_error() {
    for options in ["-n 3", "--nodes 8"] {
        let run = attempt(&format!("run -g BS(2,4) {options}"), &[TOWER, "a"]);
        assert_eq!(
            (run.status, run.column(0)),
            (Some(2), vec!["error", "nontrivial"])
        );
        assert!(
            run.stderr.contains("4 syllables on 9 nodes"),
            "{}",
            run.stderr
        );
    }
}

#[test]
fn options_that_do_not_apply_are_refused() {
    assert_refused("run -g BS(2,4) --general a", &[], "no levels");
    assert_refused("run -g BS(2,4) --trace a", &[], "no levels");
    assert_refused("run -g BS(2,4) -n 0 a", &[], "between 1 and");
    assert_refused("run -g BS(33,33) a", &[], "32");
    assert_refused("run -g BS(2,4) -n 5000 --nodes 5000 a", &[], "limit");
    assert_refused("measure -g BS(2,4) -n 4 --nodes 0", &[], "between 1 and");
    assert_refused("measure -g BS(2,4) -n 4 --result-nodes 9", &[], "--reduced");
    assert_refused("measure -n 4 --expand-oracle", &[], "BS(p,pq)");
    assert_refused("reduce -g BS(2,4) --nodes 4 a", &[], "--gates");
}

#[test]
fn reduce_gives_equal_elements_with_and_without_gates() {
    for group in ["BS(2,4)", "BS(3,-3)"] {
        let sample = output(&format!("sample -g {group} -n 8 --count 24"), &[]);
        // A whole sampled word is 1 or close to it, so it is cut before its last power of t.
        let cut = |word: &str| {
            let starts = word.match_indices(" t^").map(|(at, _)| at);
            word[..starts.last().unwrap_or(word.len())].to_owned()
        };
        let words = sample.lines().map(cut).collect::<Vec<_>>().join("\n");
        let [solver, gates] = [&[][..], &["--gates"]]
            .map(|gates| britton(&[&["reduce", "-g", group, "-"], gates].concat(), &words));
        let pairs = solver.column(0).into_iter().zip(gates.column(0));
        let equations: Vec<String> = pairs.map(|(u, v)| format!("{u} = {v}")).collect();
        let solved = britton(&["solve", "-g", group, "-"], equations.join("\n"));
        assert_eq!(solved.column(0), ["trivial"; 24], "{}", gates.stderr);
    }
}

#[test]
#[ignore = "slow: builds three large reducing circuits"]
fn reduce_grows_the_room_for_its_result_unless_that_is_given() {
    let word = ["(t^16 a^21845)^6 t^-96"];
    let run = attempt("reduce --gates -g BS(1,2)", &word);
    assert_eq!(run.stdout, output("reduce -g BS(1,2)", &word));
    assert_eq!(run.stderr.matches("reducing onto").count(), 2);
    assert!(output("reduce --gates -g BS(1,2) --result-nodes 9", &word).starts_with("unknown\t"));
}

#[test]
fn verify_agrees_with_the_solver() {
    let printed = output("verify -g BS(3,6) -n 8 --count 64", &[]);
    assert!(printed.starts_with("words: 64\nunknown: 0\n"), "{printed}");
    // BS(1,1) is ℤ², in which 400 walks of six steps return.
    let printed = output("verify -g BS(1,1) -n 6 --exhaustive", &[]);
    assert_eq!(printed, "words: 4096\nunknown: 0\ntrivial: 400\n");
}

#[test]
fn a_saved_circuit_runs_reduces_and_verifies() {
    let folder = tempdir().unwrap();
    let plain = compile(&folder, "-g BS(2,4) -n 4 --nodes 12", "plain.circuit");
    let options = "-g BS(2,4) -n 4 --nodes 6 --reduced --expand-oracle";
    let reducing = compile(&folder, options, "reducing.circuit");
    assert!(output("run --circuit", &[text(&plain), TOWER]).starts_with("trivial\t"));
    assert!(output("verify --count 64 --circuit", &[text(&plain)]).starts_with("words: 64\n"));
    let printed = output(
        "reduce --gates --circuit",
        &[text(&reducing), "t^-2 a^4 t^2"],
    );
    assert!(printed.starts_with("t^-1 a^2 t\t"), "{printed}");
    assert_refused(
        "reduce --gates --circuit",
        &[text(&plain), "a"],
        "--reduced",
    );
    assert_refused("run -g BS(1,2) --circuit", &[text(&plain), "a"], "BS(2,4)");
}

#[test]
fn the_oracle_is_one_gate_unless_it_is_expanded() {
    let options = "-g BS(2,4) -n 4 --nodes 2";
    let dump = Dump::of(options);
    assert_eq!(measure(options)[0]["gates"], dump.gates.len());
    let oracles: Vec<_> = dump
        .gates
        .iter()
        .filter(|gate| gate.kind == "free-group")
        .collect();
    assert_eq!(oracles.len(), 1);
    let described = output(&format!("gate {options} {}", oracles[0].id), &[]);
    assert!(described.contains("\tfree-group\t"), "{described}");

    let expanded = Dump::of(&format!("{options} --expand-oracle"));
    assert!(expanded.gates.iter().all(|gate| gate.kind != "free-group"));
    let run = attempt(&format!("compile {options} --format blif -o -"), &[]);
    assert_eq!(run.status, Some(0), "{}", run.stderr);
    assert!(run.stderr.contains("oracle expanded") && run.stdout.ends_with(".end\n"));
}
