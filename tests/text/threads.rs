//! The commands that answer line by line say the same, in the same order, on any number of threads.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::process::Stdio;

use crate::common::{command, text};

/// The lines in a batch for circuits. The solver's batches are shorter.
const BATCH: usize = 1 << 14;

const COMMANDS: [(&str, &str, &str); 6] = [
    ("run", "aA", "trivial\taA"),
    ("solve", "aA", "trivial\taA"),
    ("reduce", "aA", "1\taA"),
    ("reduce --gates", "aA", "1\taA"),
    ("conjugate", "a ~ A", "not-conjugate\ta ~ A"),
    ("conjugate --gates", "b ~ B", "not-conjugate\tb ~ B"),
];

/// The exit status, and standard output and standard error as one text.
fn transcript(line: &str, threads: &str, input: &str) -> (Option<i32>, String) {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, input).unwrap();
    let mut arguments = Vec::from_iter(line.split(' '));
    arguments.extend(["--threads", threads, "--file", text(file.path())]);
    let (mut reader, writer) = io::pipe().unwrap();
    let mut child = command(&arguments)
        .stdin(Stdio::null())
        .stdout(writer.try_clone().unwrap())
        .stderr(writer)
        .spawn()
        .unwrap();
    let mut printed = String::new();
    reader.read_to_string(&mut printed).unwrap();
    // A forecast of the time is the one message that depends on the speed.
    let lines = printed.split_inclusive('\n');
    let printed: String = lines.filter(|x| !x.starts_with("the rest of")).collect();
    let status = child.wait().unwrap().code();
    (status, printed.replace(text(file.path()), "FILE"))
}

/// The transcript, which must be the same on 1, 2 and 5 threads.
fn on_any_threads(line: &str, input: &str) -> (Option<i32>, String) {
    let on_one = transcript(line, "1", input);
    for threads in ["2", "5"] {
        assert!(transcript(line, threads, input) == on_one, "{line}");
    }
    on_one
}

/// So many lines, with a bad one among each thousand, and all that is to be printed for them.
/// `question` gives the text of a good line and its verdict.
fn with_bad_lines(
    count: usize,
    bad: &str,
    question: impl Fn(usize) -> (String, String),
) -> (String, String) {
    let mut input = String::new();
    let mut expected = String::new();
    for number in 1..=count {
        if number % 1000 == 100 {
            input += &format!("{bad}\n");
            expected += &format!("error\t{bad}\nerror: FILE:{number}:1:\n");
        } else {
            let (line, verdict) = question(number);
            input += &format!("{line}\n");
            expected += &format!("{verdict}\t{line}\n");
        }
    }
    let bad_lines = expected.matches("error\t").count();
    expected += &format!("error: {bad_lines} lines were not answered\n");
    (input, expected)
}

/// Cuts each complaint off after its place, and each name of a circuit after its length.
fn shortened(printed: &str) -> String {
    let lines = printed.lines().filter(|line| !line.starts_with("  "));
    let shorten = |line: &str| {
        let kept = match line.get(..2) {
            Some("C_") => 1,
            _ if line.starts_with("error: FILE") => 2,
            _ => usize::MAX,
        };
        Vec::from_iter(line.split(' ').take(kept)).join(" ") + "\n"
    };
    lines.map(shorten).collect()
}

#[test]
fn the_solver_s_answers_and_complaints_come_in_order() {
    let (input, expected) = with_bad_lines(9000, "x", |number| match number % 3 {
        0 => (format!("a^{number}"), "nontrivial".into()),
        _ => ("baBT".into(), "trivial".into()),
    });
    let (status, printed) = on_any_threads("solve", &input);
    assert!(status == Some(2) && shortened(&printed) == expected);

    let (input, expected) = with_bad_lines(4500, "x", |number| {
        (format!("b a^{} B", number + 1), format!("t^{}", number + 1))
    });
    let (status, printed) = on_any_threads("reduce", &input);
    assert!(status == Some(2) && shortened(&printed) == expected);

    let (input, expected) = with_bad_lines(1200, "x ~ a", |number| {
        (format!("b^{number} ~ B"), "not-conjugate".into())
    });
    let (status, printed) = on_any_threads("conjugate", &input);
    assert!(status == Some(2) && shortened(&printed) == expected);
}

#[test]
fn a_circuit_that_a_later_batch_needs_is_named_just_before_that_batch() {
    let longer = 2 * BATCH + 5;
    let (input, expected) = with_bad_lines(3 * BATCH + 9, "x", |number| match number % 3 {
        _ if number == longer => ("baBT".into(), "trivial".into()),
        0 => ("ab".into(), "nontrivial".into()),
        _ => ("tT".into(), "trivial".into()),
    });
    let mut lines = Vec::from_iter(expected.split_inclusive('\n'));
    let mut answers = (0..lines.len()).filter(|&at| lines[at].contains('\t'));
    let third_batch = answers.nth(2 * BATCH).unwrap();
    lines.insert(third_batch, "C_4\n");
    lines.insert(0, "C_2\n");
    let (status, printed) = on_any_threads("run", &input);
    assert!(status == Some(2) && shortened(&printed) == lines.concat());
}

#[test]
fn full_batches_of_plain_words_get_the_solver_s_verdicts() {
    let count = (3 * BATCH + 9).to_string();
    let sample = command(&["sample", "-n", "6", "--count", &count]).output();
    let sample = String::from_utf8(sample.unwrap().stdout).unwrap();
    let mut lines = Vec::from_iter(sample.lines());
    // One word that needs the parser keeps its whole batch from the shortcut.
    lines[2 * BATCH + 5] = "a^2 A^2";
    let words = lines.join("\n");
    let (_, expected) = transcript("solve", "1", &words);
    assert_eq!(expected.lines().count().to_string(), count);
    let (status, printed) = on_any_threads("run", &words);
    assert!(status == Some(0) && shortened(&printed) == format!("C_6\n{expected}"));
}

#[test]
#[ignore = "slow: sends batches of many sizes through each kind of circuit, three times"]
fn the_circuit_that_answers_a_word_does_not_depend_on_the_threads() {
    let sample = |n: usize, count: usize| {
        crate::common::output(&format!("sample -n {n} --count {count}"), &[])
    };
    let lengths = [18, 17, 22, 10, 18, 26, 20];
    let words = |count| lengths.map(|n| sample(n, count)).concat();
    let (_, budgeted) = on_any_threads("run --general --nodes 6", &words(12_000));
    assert!(budgeted.contains("unknown\t") && budgeted.matches("C_").count() >= 3);
    on_any_threads("run --trace", &words(700));
    on_any_threads("reduce --gates", &sample(8, 3 * BATCH));
    on_any_threads("run --bits -n 1", &"010\n000\n2\n".repeat(BATCH));
    let pairs = "ab ~ ba\na ~ t\nb ~ B\n".repeat(BATCH);
    on_any_threads("conjugate --gates", &pairs);
    on_any_threads("conjugate --gates --fixed", &pairs);
}

#[test]
fn a_program_can_write_a_line_and_wait_and_a_closed_pipe_is_no_error() {
    for (line, question, answer) in COMMANDS {
        let mut arguments = Vec::from_iter(line.split(' '));
        arguments.extend(["--threads", "5", "-"]);
        let mut child = command(&arguments).spawn().unwrap();
        let mut stdin = child.stdin.take().unwrap();
        let mut answers = BufReader::new(child.stdout.take().unwrap()).lines();
        for _ in 0..3 {
            writeln!(stdin, "{question}").unwrap();
            assert_eq!(answers.next().unwrap().unwrap(), answer);
        }
        drop(answers);
        // One more line would do, but a child that another test is starting may still hold the pipe.
        while writeln!(stdin, "{question}").is_ok() {}
        assert_eq!(child.wait().unwrap().code(), Some(0), "{line}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_ends_a_command_whose_input_is_still_open() {
    for (line, question, _) in COMMANDS {
        let mut arguments = Vec::from_iter(line.split(' '));
        arguments.extend(["--threads", "5", "-"]);
        let full = std::fs::File::create("/dev/full").unwrap();
        let mut child = command(&arguments).stdout(full).spawn().unwrap();
        let mut stdin = child.stdin.take().unwrap();
        writeln!(stdin, "{question}").unwrap();
        assert_eq!(child.wait().unwrap().code(), Some(1), "{line}");
    }
}
