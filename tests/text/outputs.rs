//! Where output goes: no command that writes a file may harm one.

use std::fs::{self, Permissions};
use std::os::unix::fs::{PermissionsExt, symlink};
use std::process::Command;

use tempfile::{TempDir, tempdir};

use crate::common::{assert_refused, attempt, compile, output, text, tool};

/// Each command that writes a file, up to the file's name, and the extension that it wants.
const WRITERS: [(&str, &str); 3] = [
    ("explain ab -o", "html"),
    ("compile -n 2 -o", "jsonl"),
    ("measure -n 2 --plot", "svg"),
];

/// Whether a script succeeds in the folder. In it, `$0` is the program.
fn shell(folder: &TempDir, script: &str) -> bool {
    let mut shell = Command::new("sh");
    shell.args(["-c", script, env!("CARGO_BIN_EXE_britton")]);
    shell.current_dir(folder).output().unwrap().status.success()
}

fn read(folder: &TempDir, name: &str) -> String {
    fs::read_to_string(folder.path().join(name)).unwrap()
}

fn mode(folder: &TempDir, name: &str) -> u32 {
    let found = fs::metadata(folder.path().join(name)).unwrap();
    found.permissions().mode() & 0o777
}

#[test]
fn an_open_descriptor_is_written_after_what_it_holds() {
    let (folder, dump) = (tempdir().unwrap(), output("compile -n 2 -o -", &[]));
    let compile = "\"$0\" compile -n 2 --format jsonl -o";
    for script in [
        format!("echo old > log; {compile} /dev/stdout >> log; echo new >> log"),
        format!("{{ echo old; {compile} /dev/stdout; echo new; }} > log"),
        format!("echo old > log; {compile} /dev/fd/3 3>> log; echo new >> log"),
        format!("echo old > log; ln -s /dev/stdout link; {compile} link >> log; echo new >> log"),
    ] {
        assert!(shell(&folder, &script));
        assert!(
            read(&folder, "log") == format!("old\n{dump}new\n"),
            "{script}"
        );
    }
    assert!(!shell(
        &folder,
        &format!("echo old > log; {compile} /dev/stdin < log")
    ));
    assert_eq!(read(&folder, "log"), "old\n");
}

#[test]
fn a_link_to_nothing_gets_its_target_and_a_file_keeps_its_mode() {
    for (writer, extension) in WRITERS {
        let (folder, link) = (tempdir().unwrap(), format!("link.{extension}"));
        let script = format!("mkdir d; ln -s d/next {link}; ln -s ../real d/next; umask 027");
        assert!(shell(&folder, &format!("{script}; \"$0\" {writer} {link}")));
        assert!(folder.path().join(&link).is_symlink() && !read(&folder, "real").is_empty());
        assert_eq!(mode(&folder, "real"), 0o640);
        assert!(shell(
            &folder,
            &format!("chmod 606 real; \"$0\" {writer} {link}")
        ));
        assert_eq!(mode(&folder, "real"), 0o606);
    }
}

#[test]
fn what_cannot_be_written_is_refused_at_once() {
    for (writer, extension) in WRITERS {
        let folder = tempdir().unwrap();
        let path = |name: &str| format!("{}/{}", text(folder.path()), name.replace('*', extension));
        fs::write(path("kept.*"), "precious").unwrap();
        fs::set_permissions(path("kept.*"), Permissions::from_mode(0o444)).unwrap();
        symlink(path("loop.*"), path("loop.*")).unwrap();
        for (name, reason) in [
            ("kept.*", "write-protected"),
            ("new.*/", "a folder"),
            ("new.*/.", "a folder"),
            ("loop.*", "symbolic links"),
            (&("n".repeat(256) + ".*"), "cannot write"),
        ] {
            assert_refused(writer, &[&path(name)], reason);
            assert_eq!(attempt(writer, &[&path(name)]).stderr.lines().count(), 1);
        }
        assert_eq!(fs::read_to_string(path("kept.*")).unwrap(), "precious");
        assert_eq!(folder.path().read_dir().unwrap().count(), 2);
    }
}

#[test]
fn the_longest_name_works_and_nothing_else_stays() {
    for (writer, extension) in WRITERS {
        let (folder, name) = (
            tempdir().unwrap(),
            format!("{:n>255}", format!(".{extension}")),
        );
        for _ in ["new", "replaced"] {
            output(writer, &[text(&folder.path().join(&name))]);
            assert!(!read(&folder, &name).is_empty());
            assert_eq!(folder.path().read_dir().unwrap().count(), 1);
        }
    }
}

#[test]
fn a_name_that_belongs_to_another_format_gets_a_warning() {
    let folder = tempdir().unwrap();
    for (name, warns) in [
        ("c.aag", true),
        ("c.blif", true),
        ("c.aig.gz", true),
        ("c.AIG", false),
        ("c.out", false),
    ] {
        let run = attempt(
            "compile -n 2 --format aig -o",
            &[text(&folder.path().join(name))],
        );
        assert_eq!(run.status, Some(0));
        assert_eq!(
            run.stderr.contains("but the file is binary AIGER"),
            warns,
            "{name}"
        );
    }
}

#[test]
fn a_long_fixed_word_leaves_every_format_readable() {
    let (folder, word) = (tempdir().unwrap(), "aA".repeat(8500) + "t");
    for (name, program, arguments) in [
        ("c.v", "iverilog", &["c.v"][..]),
        (
            "c.blif",
            "berkeley-abc",
            &["-c", "read c.blif; print_stats"],
        ),
        ("c.dot", "nop", &["-p", "c.dot"]),
    ] {
        compile(&folder, &format!("-n 1 --conjugate-to {word}"), name);
        let written = read(&folder, name);
        assert!(written.lines().all(|line| line.len() < 2000));
        let lines = written
            .lines()
            .skip_while(|x| !x.contains("\"conjugate-to\""));
        let pieces = lines.take(18).filter_map(|line| line.rsplit('"').nth(1));
        assert!(pieces.collect::<String>() == word);
        let printed = tool(&folder, program, arguments);
        assert!(printed.is_none_or(|x| name != "c.blif" || x.contains("i/o =")));
    }
}
