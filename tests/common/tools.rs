//! Runs programs from outside the project.
//!
//! A test whose tool is not installed says so and passes, unless `BRITTON_REQUIRE_TOOLS` is set.

use std::fs;
use std::io::{ErrorKind, Write};
use std::process::Command;

use tempfile::TempDir;

/// The tool's standard output, or `None` if it is not installed.
pub fn tool(folder: &TempDir, name: &str, arguments: &[&str]) -> Option<String> {
    let ended = match Command::new(name)
        .args(arguments)
        .current_dir(folder)
        .output()
    {
        Err(error) if error.kind() == ErrorKind::NotFound => {
            assert!(
                std::env::var_os("BRITTON_REQUIRE_TOOLS").is_none(),
                "{name} is missing"
            );
            let thread = std::thread::current();
            // The test harness would hide what `eprintln!` prints.
            let note = format!("skipped {}: {name} is not installed\n", thread.name()?);
            std::io::stderr().write_all(note.as_bytes()).unwrap();
            return None;
        }
        ended => ended.unwrap(),
    };
    // A SAT solver exits with 10 or 20.
    let fine = matches!(ended.status.code(), Some(0 | 10 | 20));
    assert!(fine, "{name}: {}", String::from_utf8_lossy(&ended.stderr));
    Some(String::from_utf8(ended.stdout).unwrap())
}

pub fn save(folder: &TempDir, name: &str, content: impl AsRef<[u8]>) {
    fs::write(folder.path().join(name), content).unwrap();
}
