//! The second rival: a graph of AND nodes as straight-line C on the widest vectors, compiled by gcc.
//!
//! It reads its inputs as bits that are already transposed, and writes one bit a word. Its compiling
//! is not timed.

use std::fs;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::process::Command;

use rayon::prelude::*;

use crate::aiger::Graph;
use crate::c_source::sources;
use crate::program::{Solved, ones};
use crate::timing::{Cost, cost, last_output};

fn gcc() -> Command {
    let mut command = Command::new("gcc");
    command.args(["-O1", "-march=native"]);
    command
}

/// The macros that gcc defines for this processor, or none if there is no gcc.
fn predefined_macros() -> Option<String> {
    let output = gcc()
        .args(["-dM", "-E", "-xc", "/dev/null"])
        .output()
        .ok()?;
    Some(String::from_utf8_lossy(&output.stdout).into_owned())
}

/// The bytes of the widest vectors.
fn vector_bytes(macros: &str) -> usize {
    if macros.contains("__AVX512F__") {
        64
    } else if macros.contains("__AVX2__") {
        32
    } else {
        16
    }
}

fn compile(sources: &[String], program: &Path) {
    let objects = sources.par_iter().enumerate().map(|(number, source)| {
        let file = format!("part{number}.c");
        fs::write(&file, source).unwrap();
        assert!(gcc().args(["-c", &file]).status().unwrap().success());
        format!("part{number}.o")
    });
    let objects: Vec<_> = objects.collect();
    let linked = gcc().args(objects).args(["-o", "linked"]).status();
    assert!(linked.unwrap().success());
    // A benchmark that is interrupted must not leave half a program for the next.
    fs::rename("linked", program).unwrap();
}

fn bits_file(words: &Solved) -> String {
    format!("{}.bits", words.file)
}

pub struct CompiledC {
    program: PathBuf,
    inputs: usize,
    vector_bytes: usize,
}

impl CompiledC {
    /// Compiles a graph in the order of its nodes, unless there is no gcc. That takes minutes, so
    /// the program is kept under `target/`, by a hash of its source and of the compiler's macros.
    pub fn new(graph: &Graph) -> Option<CompiledC> {
        let macros = predefined_macros()?;
        let vector_bytes = vector_bytes(&macros);
        println!(
            "C: {} AND nodes in depth-first order, on vectors of {} bits",
            graph.nodes.len(),
            8 * vector_bytes
        );

        let sources = sources(graph, vector_bytes);
        let mut hasher = DefaultHasher::new();
        (&sources, &macros).hash(&mut hasher);
        let name = format!("c32-{:016x}", hasher.finish());
        let program = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
        if !program.exists() {
            println!("  compiling {}, which takes minutes", program.display());
            compile(&sources, &program);
        }
        Some(CompiledC {
            program,
            inputs: graph.inputs,
            vector_bytes,
        })
    }

    /// Writes the input for a multiple of 512 words.
    pub fn prepare(&self, words: &Solved) {
        let lanes = 8 * self.vector_bytes;
        let count = words.text.lines().count();
        let mut bits = vec![0u8; count / 8 * self.inputs];
        for (number, word) in words.text.lines().enumerate() {
            for input in ones(word) {
                let vector = number / lanes * self.inputs + input;
                bits[vector * self.vector_bytes + number % lanes / 8] |= 1 << (number % 8);
            }
        }
        fs::write(bits_file(words), bits).unwrap();
    }

    /// One run on words that have been prepared, whose verdicts must be the solver's.
    pub fn run(&self, words: &Solved) -> Cost {
        let cost = cost(Command::new(&self.program).arg(bits_file(words)), 1);
        let results = last_output();
        let lanes = 0..8 * results.len();
        let found = lanes.map(|number| results[number / 8] >> (number % 8) & 1 == 1);
        assert!(found.eq(words.verdicts()));
        cost
    }
}
