//! What all commands that read files of words have in common.

use std::io::{BufRead, BufReader, Read, Write};
use std::sync::mpsc;
use std::time::Duration;

use crate::common::{Run, britton, command};

/// Every command that answers lines, with a line and its answer.
const COMMANDS: [(&str, &str, &str); 8] = [
    ("run", "aA", "trivial"),
    ("run -g BS(2,4)", "aA", "trivial"),
    ("solve", "aA", "trivial"),
    ("reduce", "aA", "1"),
    ("reduce --gates", "aA", "1"),
    ("reduce --gates -g BS(2,4)", "aA", "1"),
    ("conjugate", "ab ~ ba", "conjugate"),
    ("conjugate --gates", "ab ~ ba", "conjugate"),
];

/// Runs a command line whose arguments have no spaces.
fn run_line(command: &str, input: &str) -> Run {
    britton(&Vec::from_iter(command.split(' ')), input)
}

#[test]
fn files_that_invite_a_wrong_reading_get_the_right_verdicts() {
    for (name, options, verdicts) in [
        (
            "header_stolen.csv",
            "--column relator",
            "error trivial trivial",
        ),
        ("comment_header.csv", "--column word", "nontrivial"),
        ("joined_swapped.csv", "--column word", "trivial nontrivial"),
        (
            "hash_label.tsv",
            "--column 2",
            "nontrivial nontrivial trivial nontrivial",
        ),
        (
            "empty_identity.csv",
            "--column word",
            "nontrivial error nontrivial",
        ),
        ("vertical_tab.txt", "", "error"),
        ("wrapped_by_magma.txt", "", "trivial trivial trivial"),
        ("magma_set.txt", "--list", "trivial nontrivial"),
    ] {
        let path = format!("{}/tests/text/samples/{name}", env!("CARGO_MANIFEST_DIR"));
        let mut arguments = vec!["solve", "--file", &path];
        arguments.extend(options.split_whitespace());
        let run = britton(&arguments, "");
        let status = if verdicts.contains("error") { 2 } else { 0 };
        assert_eq!(run.column(0).join(" "), verdicts, "{name}");
        assert_eq!(run.status, Some(status), "{name}");
    }
}

#[test]
fn a_header_that_may_be_data_gets_a_note() {
    for command in ["solve", "run", "explain"] {
        let command = format!("{command} --column word -");
        let doubtful = run_line(&command, "word,,\nx,word,\nab,aA,\n");
        let note = "note: <stdin>:2:1: this row was taken for the header";
        assert!(doubtful.stderr.contains(note), "{doubtful:?}");
        assert_eq!(doubtful.status, Some(0));
        let certain = run_line(&command, "Results\nid,word\nword,id\nab,1\n");
        assert!(!certain.stderr.contains("header"), "{certain:?}");
    }
}

#[test]
fn the_late_part_of_a_wrapped_word_puts_the_earlier_answer_in_doubt() {
    let mut child = command(&["solve", "-"]).spawn().unwrap();
    let mut stdin = child.stdin.take().unwrap();
    let mut answers = BufReader::new(child.stdout.take().unwrap()).lines();
    writeln!(stdin, "b * a * b^-1").unwrap();
    assert!(answers.next().unwrap().unwrap().starts_with("nontrivial"));
    writeln!(stdin, "    * t^-1").unwrap();
    drop(stdin);
    assert!(answers.next().unwrap().unwrap().starts_with("error"));
    let ended = child.wait_with_output().unwrap();
    let stderr = String::from_utf8(ended.stderr).unwrap();
    assert!(stderr.contains("that answer was for a part"), "{stderr}");
    assert_eq!(ended.status.code(), Some(2));
}

#[test]
fn notations_that_mean_something_else_here_are_refused() {
    for (command, reason) in [
        ("solve [1,1]", "Tietze"),
        ("conjugate (1,1) a", "Tietze"),
        ("run --block iterated-addition 1,000 2", "parts of one"),
    ] {
        let run = run_line(command, "");
        assert!(
            run.status == Some(2) && run.stderr.contains(reason),
            "{run:?}"
        );
    }
}

#[test]
fn an_unreadable_file_costs_no_line_of_another() {
    let folder = tempfile::tempdir().unwrap();
    let [good, missing] = ["good", "missing"].map(|name| folder.path().join(name));
    let [good, missing, folder] = [&good, &missing, folder.path()].map(|x| x.to_str().unwrap());
    for (command, line, answer) in COMMANDS {
        std::fs::write(good, line).unwrap();
        let files = [good, missing, folder, good].map(|file| ["--file", file]);
        let arguments: Vec<_> = command.split(' ').chain(files.concat()).collect();
        let run = britton(&arguments, "");
        assert_eq!(run.status, Some(2), "{command}");
        assert_eq!(run.column(0), [answer; 2], "{command}");
        for file in [missing, folder] {
            let complaint = format!("cannot read {file}:");
            assert!(run.stderr.contains(&complaint), "{command}: {}", run.stderr);
        }
    }
}

#[test]
fn a_program_that_writes_a_line_and_waits_gets_its_answer() {
    for (name, line, answer) in COMMANDS {
        let arguments: Vec<_> = name.split(' ').chain(["-"]).collect();
        let mut child = command(&arguments).spawn().unwrap();
        let mut stdin = child.stdin.take().unwrap();
        let stdout = child.stdout.take().unwrap();
        let (send, answers) = mpsc::channel();
        std::thread::spawn(move || {
            BufReader::new(stdout)
                .lines()
                .try_for_each(|x| send.send(x))
        });
        for ending in ["\n", "\r\n", "\n# more\n\n \n", "\n# no end of line"] {
            stdin
                .write_all(format!("{line}{ending}").as_bytes())
                .unwrap();
            // Only a hang takes this long.
            let printed = answers.recv_timeout(Duration::from_secs(120));
            assert!(printed.expect(name).unwrap().starts_with(answer), "{name}");
        }
        drop(stdin);
        assert!(child.wait().unwrap().success(), "{name}");
    }
}

#[test]
fn answers_are_printed_before_a_later_line_s_circuit_is_built() {
    for (name, short, long) in [
        ("run", "aA", "a^20"),
        ("run -g BS(2,4)", "aA", "(at)^5"),
        ("reduce --gates", "aA", "a^9"),
        ("conjugate --gates", "ab ~ ba", "b^9 ~ b"),
    ] {
        let mut file = tempfile::NamedTempFile::new().unwrap();
        writeln!(file, "{}{long}", format!("{short}\n").repeat(100)).unwrap();
        let path = file.path().to_str().unwrap();
        let arguments: Vec<_> = name.split(' ').chain(["--file", path]).collect();
        // Both streams go into one pipe, which keeps their order.
        let (mut reader, writer) = std::io::pipe().unwrap();
        let mut both = String::new();
        let mut child = (command(&arguments).stdout(writer.try_clone().unwrap()))
            .stderr(writer)
            .spawn()
            .unwrap();
        reader.read_to_string(&mut both).unwrap();
        assert!(child.wait().unwrap().success());
        let circuits = both
            .lines()
            .enumerate()
            .filter_map(|(number, line)| line.contains(" gates, ").then_some(number));
        assert_eq!(circuits.collect::<Vec<_>>(), [0, 101], "{name}");
    }
}

#[test]
fn a_circuit_is_built_once() {
    for (name, line) in [
        ("conjugate --gates", "ab ~ ba\n"),
        ("conjugate --gates --fixed", "a ~ t\n"),
        ("run", "aA\n"),
    ] {
        let arguments: Vec<_> = name.split(' ').chain(["-"]).collect();
        let run = britton(&arguments, line.repeat(40_000));
        assert_eq!(
            (run.column(0).len(), run.stderr.lines().count()),
            (40_000, 1),
            "{}",
            run.stderr
        );
    }
}

#[test]
fn every_command_reads_lists_tables_and_other_names() {
    for (name, line, answer) in COMMANDS {
        let inputs = if line.contains('~') {
            [
                ("--list", "[ [ f1*f2,\n f2*f1 ] ]"),
                ("--column u --column v", "id;u;v\nT1;f1*f2;f2*f1"),
            ]
        } else {
            [
                ("--list", "[ f1*\nf1^-1 ]"),
                ("--column u", "id;u\nT1;f1/f1"),
            ]
        };
        for (options, text) in inputs {
            let command = format!("{name} {options} --names a=f1,b=f2,t=f3 -");
            let run = run_line(&command, text);
            assert_eq!(
                (run.status, run.column(0)),
                (Some(0), vec![answer]),
                "{run:?}"
            );
        }
        let command = format!("{name} --column 1 --column 2 --column 3 -");
        let run = run_line(&command, "");
        assert!(
            run.status == Some(2) && run.stderr.contains("give --column"),
            "{run:?}"
        );
    }
}

#[test]
fn a_list_of_two_is_a_commutator_with_a_note() {
    let relators = "[ t*a*t^-1*a^-2, b*a*b^-1*t^-1 ]";
    let run = britton(&["solve", relators, "[a, t]"], "");
    assert_eq!(
        (run.status, run.column(0)),
        (Some(0), vec!["trivial", "nontrivial"])
    );
    assert!(run.stderr.starts_with("note: <argument 1>:1:1:") && run.stderr.contains("--list"));
    assert_eq!(run.stderr.lines().count(), 1);
    let run = britton(&["solve", "--list", relators], "");
    assert_eq!(
        run.stdout,
        "trivial\tt*a*t^-1*a^-2\ntrivial\tb*a*b^-1*t^-1\n"
    );
    assert_eq!(run.stderr, "");
}

#[test]
fn every_command_prints_with_the_names_and_in_the_style() {
    let run = |command: &str| run_line(command, "");
    for (command, first) in [
        ("reduce --names a=x,b=y --style gap yxxY", "y*x^2*y^-1"),
        ("reduce --gates --style latex aAB", "b^{-1}"),
        (
            "reduce --names a=x0,b=x1 --style latex x_{1}*x0^2",
            "x_{1} x_{0}^{2}",
        ),
        ("reduce --style gap aA", "a^0"),
    ] {
        assert_eq!(run(command).column(0), [first], "{command}");
    }
    assert_eq!(
        run("conjugate --names a=x,b=y,t=z --style latex x z").column(1),
        ["y^{-1}"]
    );
    assert!(
        run("run --trace --names a=x,b=y,t=z zxZx")
            .stderr
            .contains("z x")
    );
    let verdicts = |names: &str| {
        let words = run(&format!(
            "sample -n 20 --count 30 --style gap --names {names}"
        ))
        .stdout;
        let run = britton(&["solve", "--names", names, "-"], words);
        assert_eq!(run.status, Some(0));
        run.column(0).concat()
    };
    assert_eq!(verdicts("a=G.1,b=G.2"), verdicts("a=a,b=b,t=t"));
    let fixed = run("measure -n 2 --conjugate-to f1^3 --names a=f1,b=f2");
    assert_eq!(fixed.stdout, run("measure -n 2 --conjugate-to a^3").stdout);
    for command in [
        "sample -n 4 -g BS(1,2) --names a=x,b=y",
        "measure -n 2 --conjugate-to T1\ta",
    ] {
        assert_eq!(run(command).status, Some(2), "{command}");
    }
}
