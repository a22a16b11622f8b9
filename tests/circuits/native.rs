//! Native files: every version that has been released must load and run for ever.

use std::fs;

use crate::common::britton;
use crate::{assert_refused, compile, hard_words, text};

/// `compile -n 8 --general --nodes 24`, as written by version 0.1.0. Never regenerate it.
const VERSION_1: &str = concat!(
    env!("CARGO_MANIFEST_DIR"),
    "/tests/circuits/version1.circuit"
);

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
fn a_file_of_version_1_runs() {
    assert_decides(VERSION_1, 8);
}

#[test]
fn a_fresh_file_runs_and_a_huge_circuit_makes_a_small_one() {
    let folder = tempfile::tempdir().unwrap();
    assert_decides(text(&compile(&folder, "-n 20", "c.circuit")), 20);
    let huge = compile(&folder, "-n 1024", "c.circuit");
    assert!(fs::metadata(&huge).unwrap().len() < 1 << 20);
    let loaded = britton_gates::format::native::read(fs::File::open(huge).unwrap());
    assert_eq!(loaded.unwrap().0.inputs(), 3 * 1024);
}

#[test]
fn damage_is_named() {
    let (folder, bytes) = (tempfile::tempdir().unwrap(), fs::read(VERSION_1).unwrap());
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
