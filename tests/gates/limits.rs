//! The limits on memory and threads, and the advice that comes with a refusal.

use crate::common::{assert_refused, attempt, compile, output, text};

#[test]
#[ignore = "slow: builds an explicit DAG in each of five commands"]
fn the_limit_on_memory_can_be_set() {
    for line in [
        "run -n 16 --explicit a",
        "reduce --gates -n 16 --explicit a",
        "conjugate --gates -n 4 --explicit ab ba",
        "verify -n 16 -c 1 --explicit",
        "compile -n 16 --simplify -o -",
    ] {
        assert_refused(
            line,
            &["--memory", "100kB"],
            "the limit is 100.0 kB; --memory sets it",
        );
        output(line, &["--memory", "1GiB"]);
    }
    assert_refused("run -n 64 a --memory 1k", &[], "of memory");
    assert_refused("run a --memory lots", &[], "such as 8GB");
}

/// Runs a command in 200 MB of address space, and checks its exit status.
#[cfg(target_os = "linux")]
fn assert_ends_under_a_cap(line: &str, statuses: &[i32]) {
    let script = format!("ulimit -v 200000 && exec \"$0\" {line}");
    let mut shell = std::process::Command::new("sh");
    let ended = shell
        .args(["-c", &script, env!("CARGO_BIN_EXE_britton")])
        .output()
        .unwrap();
    assert!(
        ended.status.code().is_some_and(|x| statuses.contains(&x)),
        "{line}: {ended:?}"
    );
}

#[cfg(target_os = "linux")]
#[test]
fn under_a_cap_on_address_space_a_command_succeeds_or_refuses() {
    for (line, statuses) in [
        ("compile -n 64 --simplify -o - > /dev/null", &[0, 2][..]),
        ("run --explicit -n 64 aA", &[0, 2]),
        ("run --explicit -n 96 --exact --memory 1TB aA", &[2]),
        ("run --threads 1024 aA", &[0]),
        ("verify -n 8 --threads 1024", &[0]),
        ("measure --up-to 64", &[0]),
    ] {
        assert_ends_under_a_cap(line, statuses);
    }
}

#[cfg(target_os = "linux")]
#[test]
#[ignore = "slow: 40,000 words without a tape"]
fn a_tape_is_not_compiled_without_room_for_it() {
    assert_ends_under_a_cap("verify -n 64 --count 40000", &[0]);
}

#[cfg(all(target_os = "linux", target_pointer_width = "64"))]
#[test]
fn every_command_works_where_no_thread_can_start() {
    for line in [
        "run aA",
        "reduce --gates aA",
        "conjugate --gates ab ba",
        "verify -n 4",
        "measure -n 2,4",
        "gate -n 4 50",
        "compile -n 2 -o -",
    ] {
        // No system has room for such a stack.
        let mut command = crate::common::command(&line.split(' ').collect::<Vec<_>>());
        let ended = command
            .env("RUST_MIN_STACK", (1u64 << 60).to_string())
            .output()
            .unwrap();
        assert!(ended.status.success(), "{line}: {ended:?}");
        assert!(ended.stdout == output(line, &[]).as_bytes(), "{line}");
    }
}

#[test]
fn a_lower_budget_is_advised_only_if_there_is_one() {
    for (options, advises) in [
        ("--nodes 1", false),
        ("--nodes 64", true),
        ("-g BS(1,2)", false),
    ] {
        let run = attempt(&format!("run --memory 1k (at)^64 {options}"), &[]);
        assert!(
            run.status == Some(2) && run.stderr.contains("of memory"),
            "{run:?}"
        );
        assert_eq!(run.stderr.contains("a lower --nodes"), advises, "{run:?}");
    }
}

#[test]
fn the_solver_is_advised_only_for_circuits_that_take_words() {
    for (line, advises) in [
        ("run -n 4 a", true),
        ("run --block count 1 0 1", false),
        ("run --bits --schema examples/parity.json -n 4 0101", false),
        ("verify -n 100000", true),
        ("verify --block count -n 100000", false),
    ] {
        let run = attempt(line, &["--memory", "1k"]);
        let reason = if line.starts_with("run") {
            "of memory"
        } else {
            "65536"
        };
        assert_eq!(run.status, Some(2), "{run:?}");
        assert!(run.stderr.contains(reason), "{run:?}");
        assert_eq!(run.stderr.contains("`solve`"), advises, "{run:?}");
    }
}

#[test]
fn a_fixed_word_is_named_in_the_user_s_convention() {
    let folder = tempfile::tempdir().unwrap();
    let saved = compile(&folder, "-n 2 --conjugate-to at", "c.circuit");
    let conjugate = |u| {
        attempt(
            "conjugate --gates --mirror --circuit",
            &[text(&saved), u, "TA"],
        )
    };
    let refused = conjugate("at").stderr;
    assert!(
        refused.starts_with("C_2 for conjugacy to a^-1 t^-1 in"),
        "{refused}"
    );
    assert!(refused.contains("compiled for a^-1 t^-1, so"), "{refused}");
    assert_eq!(conjugate("a^-1 t^-1").column(0), ["conjugate"]);
    let fresh = attempt("conjugate --gates --fixed --mirror at ta", &[]).stderr;
    assert!(fresh.starts_with("C_2 for conjugacy to a t in"), "{fresh}");
}
