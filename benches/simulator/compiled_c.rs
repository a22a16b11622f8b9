//! The second rival: the AIGER dump as straight-line C on the widest vectors, compiled by gcc.
//!
//! The nodes keep the order of the dump. Dead nodes are dropped, a node that only its own
//! function reads is a local variable, and the others share as few slots as possible. It reads its
//! inputs as bits that are already transposed, writes one bit a word, and its compiling is not timed.

use std::fmt::Write;
use std::fs;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::process::Command;

use rayon::prelude::*;

use crate::timing::{Cost, cost};

/// The nodes in one function, and the functions in one file.
const NODES: usize = 1000;
const FUNCTIONS: usize = 50;

/// An AND-inverter graph. A literal is twice a variable, plus 1 for its negation.
struct Graph {
    inputs: usize,
    nodes: Vec<[usize; 2]>,
    output: usize,
}

fn read_aiger(dump: &[u8]) -> Graph {
    let mut parts = dump.splitn(3, |&byte| byte == b'\n');
    let mut numbers = || -> Vec<usize> {
        let line = String::from_utf8_lossy(parts.next().unwrap());
        line.split(' ').filter_map(|x| x.parse().ok()).collect()
    };
    let ([_, inputs, 0, 1, count], [output]) = (&numbers()[..], &numbers()[..]) else {
        panic!("not the dump of a circuit with one output");
    };
    let (inputs, count, output) = (*inputs, *count, *output);
    let mut bytes = parts.next().unwrap().iter();
    let mut delta = || {
        let mut value = 0;
        for (shift, byte) in (0..).step_by(7).zip(&mut bytes) {
            value |= usize::from(byte & 127) << shift;
            if byte & 128 == 0 {
                break;
            }
        }
        value
    };
    let nodes = (0..count).map(|node| {
        let first = 2 * (inputs + 1 + node) - delta();
        [first, first - delta()]
    });
    Graph {
        inputs,
        nodes: nodes.collect(),
        output,
    }
}

/// The source files. The last has `main`.
fn sources(
    Graph {
        inputs,
        nodes,
        output,
    }: &Graph,
    bytes: usize,
) -> Vec<String> {
    let first = inputs + 1;
    // For each variable, the last that reads it, or 0.
    let mut last_reader = vec![0; first + nodes.len()];
    last_reader[output / 2] = usize::MAX;
    let mut live = Vec::new();
    for variable in (first..last_reader.len()).rev() {
        if last_reader[variable] > 0 {
            live.push(variable);
            for literal in nodes[variable - first] {
                last_reader[literal / 2] = last_reader[literal / 2].max(variable);
            }
        }
    }
    live.reverse();

    let (mut slot_of, mut free, mut slots) =
        (Vec::from_iter(0..last_reader.len()), Vec::new(), first);
    let mut functions = Vec::new();
    for (number, chunk) in live.chunks(NODES).enumerate() {
        let mut text = format!("void f{number}(V *restrict s) {{\n");
        for &variable in chunk {
            let [a, b] = nodes[variable - first].map(|literal| {
                let (read, sign) = (literal / 2, ["", "~"][literal % 2]);
                if read >= chunk[0] {
                    return format!("{sign}v{read}");
                }
                if read >= first && last_reader[read] == variable {
                    free.push(slot_of[read]);
                    last_reader[read] = 0;
                }
                format!("{sign}s[{}]", slot_of[read])
            });
            writeln!(text, "V v{variable} = {a} & {b};").unwrap();
            if last_reader[variable] > chunk[chunk.len() - 1] {
                slot_of[variable] = free.pop().unwrap_or(slots);
                slots = slots.max(slot_of[variable] + 1);
                writeln!(text, "s[{}] = v{variable};", slot_of[variable]).unwrap();
            }
        }
        functions.push(text + "}\n");
    }

    let head = format!("typedef unsigned long long V __attribute__((vector_size({bytes})));\n");
    let each = |line: fn(usize) -> String| (0..functions.len()).map(line).collect::<String>();
    let (declarations, calls) = (
        each(|f| format!("void f{f}(V *);\n")),
        each(|f| format!("f{f}(s);\n")),
    );
    let (sign, slot) = (["", "~"][output % 2], slot_of[output / 2]);
    let main = format!(
        "#include <stdio.h>\n{head}{declarations}static V s[{slots}];
        int main(int argc, char **argv) {{
            FILE *file = fopen(argv[argc - 1], \"rb\");
            while (fread(s + 1, sizeof(V), {inputs}, file) == {inputs}) {{
                {calls}
                V result = {sign}s[{slot}];
                fwrite(&result, sizeof(V), 1, stdout);
            }}
        }}\n"
    );
    let files = functions
        .chunks(FUNCTIONS)
        .map(|part| head.clone() + &part.concat());
    files.chain([main]).collect()
}

pub struct CompiledC {
    program: PathBuf,
    inputs: usize,
    /// The bytes of a vector.
    bytes: usize,
}

impl CompiledC {
    /// Compiles `c32.aig`, unless there is no gcc. That takes minutes, so the program is kept.
    pub fn new() -> Option<CompiledC> {
        let gcc = || {
            let mut command = Command::new("gcc");
            command.args(["-O1", "-march=native"]);
            command
        };
        let macros = gcc()
            .args(["-dM", "-E", "-xc", "/dev/null"])
            .output()
            .ok()?
            .stdout;
        let has = |name: &str| String::from_utf8_lossy(&macros).contains(name);
        let widths = [("__AVX512F__", 64), ("__AVX2__", 32)];
        let bytes = widths
            .iter()
            .find(|width| has(width.0))
            .map_or(16, |width| width.1);
        let graph = read_aiger(&fs::read("c32.aig").unwrap());
        println!(
            "C: {} AND nodes on vectors of {} bits",
            graph.nodes.len(),
            8 * bytes
        );

        let (sources, mut hasher) = (sources(&graph, bytes), DefaultHasher::new());
        (&sources, &macros).hash(&mut hasher);
        let name = format!("c32-{:016x}", hasher.finish());
        let program = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
        if !program.exists() {
            let objects = sources.par_iter().enumerate().map(|(number, source)| {
                let file = format!("part{number}.c");
                fs::write(&file, source).unwrap();
                assert!(gcc().args(["-c", &file]).status().unwrap().success());
                format!("part{number}.o")
            });
            let objects: Vec<_> = objects.collect();
            assert!(
                gcc()
                    .args(objects)
                    .arg("-o")
                    .arg(&program)
                    .status()
                    .unwrap()
                    .success()
            );
        }
        Some(CompiledC {
            program,
            inputs: graph.inputs,
            bytes,
        })
    }

    /// A whole run on a multiple of 512 words, whose verdicts must be the lines of `expected`.
    pub fn run(&self, words: &str, expected: &str) -> Cost {
        let (lanes, count) = (8 * self.bytes, words.lines().count());
        let mut bits = vec![0u8; count / 8 * self.inputs];
        for (number, word) in words.lines().enumerate() {
            for input in crate::ones(word) {
                let vector = number / lanes * self.inputs + input;
                bits[vector * self.bytes + number % lanes / 8] |= 1 << (number % 8);
            }
        }
        fs::write("bits", bits).unwrap();
        let cost = cost(Command::new(&self.program).arg("bits"), 3);
        let results = fs::read("out").unwrap();
        let trivial = (0..count).map(|number| results[number / 8] >> (number % 8) & 1 == 1);
        assert!(trivial.eq(expected.lines().map(|line| line.starts_with("trivial"))));
        cost
    }
}
