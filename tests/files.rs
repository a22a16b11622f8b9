//! What all commands that read files of words have in common.

mod common;

use common::britton;

#[test]
fn an_unreadable_file_costs_no_line_of_another() {
    let folder = tempfile::tempdir().unwrap();
    let [good, missing] = ["good", "missing"].map(|name| folder.path().join(name));
    let [good, missing, folder] = [&good, &missing, folder.path()].map(|x| x.to_str().unwrap());
    for (command, line, answer) in [
        ("run", "aA", "trivial"),
        ("run -g BS(2,4)", "aA", "trivial"),
        ("solve", "aA", "trivial"),
        ("reduce", "aA", "1"),
        ("reduce --gates", "aA", "1"),
        ("reduce --gates -g BS(2,4)", "aA", "1"),
        ("conjugate", "ab ~ ba", "conjugate"),
        ("conjugate --gates", "ab ~ ba", "conjugate"),
    ] {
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
