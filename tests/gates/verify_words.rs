//! `britton verify` from outside: the counts of trivial words, shards, and a faulty circuit.

use std::fs::File;

use britton_gates::format::native;

use crate::common::britton;

/// The numbers of words, of unknown ones and of trivial ones.
fn verify(options: &[&str]) -> [u64; 3] {
    let run = britton(&[&["verify"], options].concat(), "");
    assert_eq!(run.status, Some(0), "{}", run.stderr);
    let mut lines = run.stdout.lines();
    ["words: ", "unknown: ", "trivial: "].map(|label| {
        lines
            .next()
            .unwrap()
            .strip_prefix(label)
            .unwrap()
            .parse()
            .unwrap()
    })
}

/// Checks all words of those groups and lengths in the vectors that are `wanted`.
fn check_counts(options: &[&str], wanted: impl Fn(&str, u32) -> bool) {
    let rows = include_str!("../vectors/counts.tsv").lines();
    let mut checked = 0;
    for row in rows.filter(|row| !row.starts_with('#')) {
        let [group, n, count] = row.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{row}")
        };
        let length = n.parse().unwrap();
        if wanted(group, length) {
            let counts = verify(&[&["--exhaustive", "-g", group, "-n", n], options].concat());
            assert_eq!(
                counts,
                [6u64.pow(length), 0, count.parse().unwrap()],
                "{row}"
            );
            checked += 1;
        }
    }
    assert!(checked > 0);
}

#[test]
fn short_words_are_counted_as_in_the_vectors() {
    check_counts(&[], |group, n| n == 6 || group == "G(1,2)" && n <= 7);
}

#[test]
#[ignore = "slow: all words of 8 letters in seven groups, and of 10 in G(1,2)"]
fn longer_words_are_counted_as_in_the_vectors() {
    check_counts(&[], |group, n| n == 8 || group == "G(1,2)" && n == 10);
}

#[test]
#[ignore = "slow: all words of 8 letters in seven groups, through U_8"]
fn the_uniform_circuits_count_as_in_the_vectors() {
    check_counts(&["--uniform"], |_, n| n == 8);
}

#[test]
fn shards_add_up_to_the_whole() {
    for options in [
        &["-n", "6", "--exhaustive"][..],
        &["-n", "24", "--count", "500"],
    ] {
        let parts =
            ["1/3", "2/3", "3/3"].map(|shard| verify(&[options, &["--shard", shard]].concat()));
        assert_eq!(
            verify(options),
            [0, 1, 2].map(|at| parts.iter().map(|part| part[at]).sum::<u64>())
        );
    }
}

#[test]
fn a_mismatch_is_shrunk_and_fails() {
    // The circuit of G(1,3), passed off as that of G(1,2).
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("forged.circuit");
    let name = path.to_str().unwrap();
    for (n, options) in [("24", &[][..]), ("6", &["--exhaustive"])] {
        britton(&["compile", "-g", "1,3", "-n", n, "-o", name], "");
        let (circuit, mut metadata) = native::read(File::open(&path).unwrap()).unwrap();
        metadata.insert("group".to_owned(), "G(1,2)".to_owned());
        native::write(&circuit, &metadata, &mut File::create(&path).unwrap()).unwrap();

        let run = britton(&[&["verify", "--circuit", name], options].concat(), "");
        assert_eq!(run.status, Some(1));
        let word = run.stdout.trim().strip_prefix("mismatch: ").unwrap();
        let solve = |group| britton(&["solve", "-g", group, word], "").stdout;
        assert!(word.len() <= 14 && solve("1,2") != solve("1,3"), "{word}");
    }
}

#[test]
fn a_check_that_would_not_end_is_refused() {
    for (n, advice) in [("20", "--shard"), ("25", "up to 24")] {
        let run = britton(&["verify", "--exhaustive", "-n", n], "");
        assert!(
            run.status == Some(2) && run.stderr.contains(advice),
            "{}",
            run.stderr
        );
    }
}

#[test]
fn a_late_shard_of_a_sample_counts_the_words_that_it_draws_again() {
    let check = |shard| {
        britton(
            &["verify", "-n", "8", "-c", "1000000000000", "--shard", shard],
            "",
        )
    };
    assert_eq!(check("1/10000000000").status, Some(0));
    let last = check("10000000000/10000000000");
    assert!(
        last.status == Some(2) && last.stderr.contains("its own --seed"),
        "{last:?}"
    );
}

#[cfg(unix)]
#[test]
#[ignore = "slow: waits for a long check to be interrupted"]
fn an_interrupted_check_gives_its_counts_and_can_go_on() {
    use std::io::{BufRead, BufReader};
    use std::os::unix::process::ExitStatusExt;

    use rustix::process::{Pid, Signal, kill_process};

    let mut child =
        crate::common::command(&["verify", "-n", "8", "-c", "1000000000", "--skip", "7"])
            .spawn()
            .unwrap();
    let mut messages = BufReader::new(child.stderr.take().unwrap()).lines();
    assert!(messages.next().unwrap().unwrap().starts_with("C_8"));
    std::thread::sleep(std::time::Duration::from_millis(400));
    kill_process(Pid::from_child(&child), Signal::TERM).unwrap();
    let ended = child.wait_with_output().unwrap();
    assert_eq!(ended.status.signal(), Some(Signal::TERM.as_raw()));
    let count = |line: std::io::Result<String>| line.ok()?.split_once(": ")?.1.parse().ok();
    let counts: Vec<u64> = ended.stdout.lines().filter_map(count).collect();
    let [words, _, trivial, left] = counts[..] else {
        panic!("{ended:?}")
    };
    assert_eq!(7 + words + left, 1_000_000_000);
    let skip = (7 + words).to_string();
    let count = (7 + words + 100).to_string();
    assert!(messages.any(|line| line.unwrap().contains(&format!("--skip {skip},"))));
    let [rest, whole] = [&skip, "7"].map(|skip| verify(&["-n", "8", "-c", &count, "--skip", skip]));
    assert_eq!([words + rest[0], 0, trivial + rest[2]], whole);
}

#[test]
fn the_fixed_word_is_read_in_the_chosen_notation() {
    let check = |options: &[&str]| {
        let common = ["verify", "-n", "2", "--exhaustive", "--conjugate-to"];
        let run = britton(&[&common, options].concat(), "");
        assert_eq!(run.status, Some(0), "{}", run.stderr);
        run
    };
    let of_a = check(&["aa"]);
    let of_b = check(&["bb"]);
    assert_ne!(of_a.stdout, of_b.stdout);
    assert_eq!(check(&["xx", "--names", "a=x"]).stdout, of_a.stdout);
    assert_eq!(check(&["bb", "--names", "a=b,b=a"]).stdout, of_a.stdout);
    let named = check(&["at", "--mirror"]).stderr;
    assert!(named.contains("for conjugacy to a t in"), "{named}");
}
