//! Native files: every version that has been released must load and run for ever.

use std::fs;

use britton_gates::format::native;

use crate::common::{assert_refused, attempt, britton, compile, hard_words, measure, output, text};

/// A file as version 0.1.0 wrote it. These are never regenerated.
fn version_1(name: &str) -> String {
    let root = env!("CARGO_MANIFEST_DIR");
    format!("{root}/tests/circuits/version1/{name}.circuit")
}

/// The first column that a command prints with a file of version 1.
fn answers(line: &str, name: &str, words: &[&str]) -> Vec<String> {
    let printed = output(
        &format!("{line} --circuit"),
        &[&[&*version_1(name)], words].concat(),
    );
    let first = |line: &str| line.split('\t').next().unwrap().to_owned();
    printed.lines().map(first).collect()
}

fn assert_decides(file: &str, n: usize) {
    let (words, verdicts) = hard_words(n);
    let run = britton(&["run", "--circuit", file, "-"], words.join("\n"));
    let expected = verdicts
        .iter()
        .map(|&x| if x { "trivial" } else { "nontrivial" });
    assert_eq!(
        run.column(0),
        expected.collect::<Vec<_>>(),
        "{}",
        run.stderr
    );
}

#[test]
fn files_of_version_1_decide_and_reduce_words() {
    assert_decides(&version_1("letters"), 8);
    let words = [
        "t^(2^80) t^-(2^80)",
        "baBT",
        "b a^(2^80) B t^-(2^80)",
        "b a^(2^80) B",
    ];
    assert_eq!(
        answers("run", "towers", &words),
        ["trivial", "trivial", "trivial", "nontrivial"]
    );
    assert_eq!(
        answers("reduce --gates", "towers", &words[3..]),
        ["t^(2^80)"]
    );
    let words = ["t a^2 T A^4", "t a T A^2"];
    assert_eq!(answers("run", "solitar", &words), ["trivial", "nontrivial"]);
}

#[test]
fn files_of_version_1_decide_conjugacy_and_sort() {
    let conjugate = |name, u, v| answers("conjugate --gates", name, &[u, v]).remove(0);
    assert_eq!(conjugate("pairs", "BBaT", "BaTB"), "conjugate");
    assert_eq!(conjugate("pairs", "ba", "Ba"), "not-conjugate");
    assert_eq!(conjugate("pairs", "a", "t"), "unknown");
    assert_eq!(conjugate("fixed", "a", "t"), "conjugate");
    assert_eq!(conjugate("fixed", "a^1", "aaa"), "not-conjugate");
    assert_eq!(
        output("run 3 -2 1 --circuit", &[&version_1("sort")]),
        "sorted\t-2 1 3\n"
    );
}

#[test]
fn files_of_version_1_are_verified() {
    for name in ["towers", "pairs", "fixed", "sort"] {
        let counts = output("verify --count 64 --circuit", &[&version_1(name)]);
        assert!(counts.contains("s: 64\n"), "{name}");
    }
}

#[test]
fn a_file_is_refused_for_what_it_cannot_do() {
    for (line, name, reason) in [
        ("run a", "pairs", "conjugate --gates"),
        ("run 100 1", "sort", "takes 3 numbers of 3 digits"),
        ("run -n 8 a", "letters", "cannot be used with"),
        ("conjugate --gates -g 1,3 a t", "pairs", "not for G(1,3)"),
        ("reduce --gates a", "sort", "without --reduced"),
        ("conjugate --gates a t", "letters", "without --conjugacy"),
        (
            "conjugate --gates --fixed a t",
            "pairs",
            "without --conjugate-to",
        ),
        ("compile --format aig -o -", "solitar", "--expand-oracle"),
    ] {
        assert_refused(&format!("{line} --circuit"), &[&version_1(name)], reason);
    }
    for (line, name, reason) in [
        ("conjugate --gates t a", "fixed", "compiled for a"),
        ("run abababab", "towers", "needs 8 positions"),
    ] {
        let run = attempt(&format!("{line} --circuit"), &[&version_1(name)]);
        assert_eq!((run.status, run.column(0)), (Some(2), vec!["error"]));
        assert!(run.stderr.contains(reason), "{}", run.stderr);
    }
}

#[test]
fn a_saved_circuit_of_any_kind_is_measured_queried_and_dumped_as_a_fresh_one() {
    let folder = tempfile::tempdir().unwrap();
    for options in [
        "-n 3 -g G(2,-4) --general --reduced",
        "-n 2 --towers 2 --nodes 8",
        "-n 2 -g BS(2,4) --nodes 2 --reduced --result-nodes 4 --expand-oracle",
        "-n 2 --conjugacy",
        "-n 2 --conjugate-to at",
        "-n 2 --block compare -g BS(1,3)",
    ] {
        let saved = format!(
            "--circuit {}",
            text(&compile(&folder, options, "c.circuit"))
        );
        assert_eq!(measure(&saved), measure(options));
        for line in ["measure", "gate 50 --input 0", "compile --shard 1/100 -o -"] {
            let [loaded, fresh] = [&saved, options].map(|x| output(&format!("{line} {x}"), &[]));
            assert_eq!(loaded, fresh, "{line} {options}");
        }
    }
}

#[test]
fn metadata_that_does_not_fit_the_wires_is_refused() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("c.circuit");
    for (name, key, value, reason) in [
        ("letters", "n", "9", "24 inputs"),
        ("letters", "n", "-1", "`n`"),
        ("letters", "circuit", "conjugacy", "24 inputs"),
        ("letters", "circuit", "block", "`circuit`"),
        ("letters", "group", "G(1,100)", "32"),
        ("sort", "block", "sieve", "`block`"),
        ("towers", "towers", "3", "inputs"),
    ] {
        let (circuit, mut metadata) =
            native::read(fs::File::open(version_1(name)).unwrap()).unwrap();
        metadata.insert(key.to_owned(), value.to_owned());
        native::write(&circuit, &metadata, &mut fs::File::create(&path).unwrap()).unwrap();
        assert_refused("measure --circuit", &[text(&path)], reason);
    }
}

#[test]
fn a_fresh_file_runs_and_a_huge_circuit_makes_a_small_one() {
    let folder = tempfile::tempdir().unwrap();
    assert_decides(text(&compile(&folder, "-n 20", "c.circuit")), 20);
    let huge = compile(&folder, "-n 1024", "c.circuit");
    assert!(fs::metadata(&huge).unwrap().len() < 1 << 20);
    let loaded = native::read(fs::File::open(huge).unwrap());
    assert_eq!(loaded.unwrap().0.inputs(), 3 * 1024);
}

#[test]
fn damage_is_named() {
    let folder = tempfile::tempdir().unwrap();
    let bytes = fs::read(version_1("letters")).unwrap();
    let changed = |at: usize| {
        let mut bytes = bytes.clone();
        bytes[at] ^= 3;
        bytes
    };
    for (bytes, reason) in [
        (bytes[..bytes.len() / 2].to_vec(), "cut short"),
        (changed(bytes.len() / 2), "checksum"),
        (changed(8), "version 2"),
        (changed(0), "not a native circuit"),
    ] {
        let path = folder.path().join("c.circuit");
        fs::write(&path, bytes).unwrap();
        assert_refused("run aA --circuit", &[text(&path)], reason);
    }
}
