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
    let folder = tempdir().unwrap();
    let dump = output("compile -n 2 -o -", &[]);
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
        let folder = tempdir().unwrap();
        let link = format!("link.{extension}");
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
fn no_command_replaces_its_input_by_something_of_another_kind() {
    let folder = tempdir().unwrap();
    let inputs = "echo ab > w.txt; ln -s w.txt link.txt; \"$0\" schema --block count > s.json; \
                  \"$0\" compile -n 2 --format circuit -o c.svg; mkdir kept; cp *.* kept";
    assert!(shell(&folder, inputs));
    for command in [
        "explain -f w.txt -o w.txt",
        "explain -f link.txt -o kept/../w.txt",
        "explain -f w.txt -o link.txt",
        "explain - -o w.txt < w.txt",
        "explain ab --circuit c.svg -o c.svg",
        "compile --circuit c.svg --format jsonl -o c.svg",
        "compile -n 2 --schema s.json --format jsonl -o s.json",
        "compile -n 2 --schema s.json --format circuit -o s.json",
        "measure --circuit c.svg --plot c.svg",
    ] {
        let script = format!("\"$0\" {command} 2> log; test $? = 2");
        assert!(shell(&folder, &script), "{command}");
        assert!(
            read(&folder, "log").contains("reads that file"),
            "{command}"
        );
    }
    assert!(shell(
        &folder,
        "for f in *.*; do cmp $f kept/$f || exit 1; done"
    ));
}

#[test]
fn a_saved_circuit_may_be_rewritten_in_place() {
    let folder = tempdir().unwrap();
    let saved = compile(&folder, "--block count -n 4", "c.circuit");
    let copy = folder.path().join("copy.circuit");
    let before = fs::read(&saved).unwrap();
    for path in [&copy, &saved] {
        output(
            "compile --shallow --circuit",
            &[text(&saved), "-o", text(path)],
        );
    }
    let after = fs::read(&saved).unwrap();
    assert_ne!(after, before);
    assert_eq!(after, fs::read(&copy).unwrap());
}

#[cfg(target_os = "linux")]
#[test]
fn a_replaced_file_keeps_its_access_control_list_and_gains_none() {
    use rustix::fs::{XattrFlags, getxattr, setxattr};

    const ACCESS: &str = "system.posix_acl_access";
    const NOBODY: u32 = u32::MAX;
    // The format's version, and then a tag, rights and an id for each entry. The owner and the user
    // 12345 may read and write, so the mask allows both. The group and all others may do nothing.
    let mut list = 2_u32.to_le_bytes().to_vec();
    for (tag, rights, id) in [
        (1, 6, NOBODY),
        (2, 6, 12345),
        (4, 0, NOBODY),
        (16, 6, NOBODY),
        (32, 0, NOBODY),
    ] {
        list.extend(u16::to_le_bytes(tag));
        list.extend(u16::to_le_bytes(rights));
        list.extend(u32::to_le_bytes(id));
    }

    let folder = tempdir().unwrap();
    let [listed, plain] = ["listed.jsonl", "plain.jsonl"].map(|name| folder.path().join(name));
    fs::write(&listed, "old").unwrap();
    fs::write(&plain, "old").unwrap();
    match setxattr(&listed, ACCESS, &list, XattrFlags::empty()) {
        Err(rustix::io::Errno::NOTSUP) => {
            return eprintln!("skipped: this file system has no ACLs");
        }
        set => set.unwrap(),
    }
    let list_after_replacing = |path: &std::path::Path| {
        output("compile -n 2 -o", &[text(path)]);
        let mut found = [0; 100];
        let length = getxattr(path, ACCESS, &mut found[..]).ok()?;
        Some(found[..length].to_vec())
    };
    assert_eq!(list_after_replacing(&listed).as_ref(), Some(&list));
    let inherited = "system.posix_acl_default";
    setxattr(folder.path(), inherited, &list, XattrFlags::empty()).unwrap();
    assert_eq!(list_after_replacing(&plain), None);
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
        let folder = tempdir().unwrap();
        let name = format!("{:n>255}", format!(".{extension}"));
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
    let folder = tempdir().unwrap();
    let word = "aA".repeat(8500) + "t";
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
