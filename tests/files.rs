//! What all commands that read files of words have in common.

mod common;

use std::io::{BufRead, BufReader, Read, Write};
use std::sync::mpsc;
use std::time::Duration;

use common::{britton, command};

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
        let (mut stdin, stdout) = (child.stdin.take().unwrap(), child.stdout.take().unwrap());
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
        let ((mut reader, writer), mut both) = (std::io::pipe().unwrap(), String::new());
        let mut child = (command(&arguments).stdout(writer.try_clone().unwrap()))
            .stderr(writer)
            .spawn()
            .unwrap();
        reader.read_to_string(&mut both).unwrap();
        assert!(child.wait().unwrap().success());
        let circuits = both
            .lines()
            .enumerate()
            .filter(|x| x.1.contains(" gates, "));
        assert_eq!(
            circuits.map(|x| x.0).collect::<Vec<_>>(),
            [0, 101],
            "{name}"
        );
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
