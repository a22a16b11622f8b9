//! The dumps in the hands of the tools that they are written for.

use std::fs;

use britton_gates::format::{Metadata, aiger, blif, cnf, verilog};
use britton_gates::{Expansion, formula};
use tempfile::{TempDir, tempdir};

use crate::common::{LETTERS, are_trivial, compile, encode, hard_words, save, tool};

fn bits(values: impl IntoIterator<Item = bool>) -> String {
    values
        .into_iter()
        .map(|x| if x { '1' } else { '0' })
        .collect()
}

/// ABC's outputs for each pattern of inputs.
fn abc(folder: &TempDir, file: &str, patterns: &[String]) -> Option<Vec<String>> {
    save(folder, "patterns", patterns.join("\n") + "\n");
    let script = format!("read {file}; strash; sim -A patterns -v");
    let printed = tool(folder, "berkeley-abc", &["-q", &script])?;
    let rows = printed.lines().filter(|line| line.starts_with(['0', '1']));
    Some(rows.map(str::to_owned).collect())
}

#[test]
fn abc_agrees_with_the_solver_on_c_12() {
    let folder = tempdir().unwrap();
    let (words, verdicts) = hard_words(12);
    let patterns: Vec<String> = words.iter().map(|word| bits(encode(word, 12))).collect();
    for (options, file) in [
        ("-n 12", "c.aig"),
        ("-n 12", "c.blif"),
        ("-n 12", "c.v"),
        ("-n 12 --simplify", "s.aig"),
    ] {
        compile(&folder, options, file);
        let Some(answers) = abc(&folder, file, &patterns) else {
            return;
        };
        assert_eq!(answers.concat(), bits(verdicts.iter().copied()), "{file}");
    }
}

/// Writes a circuit whose outputs are 0, 1, an input, its negation, and one gate twice.
fn awkward_outputs(folder: &TempDir) {
    let circuit = formula::build(3, |x| {
        let zero = false.into();
        let one = true.into();
        let gate = x.at(0) & x.at(1);
        formula::output(
            "y",
            formula::Array::from([zero, one, x.at(0), !x.at(0), gate, gate]),
        );
    });
    let hostile = "\n.end\nendmodule\np cnf 1 1\r*/ \\".to_owned();
    let gates = Expansion::new(&circuit).unwrap();
    let metadata = Metadata::from([("word".to_owned(), hostile)]);
    let create = |name| fs::File::create(folder.path().join(name)).unwrap();
    aiger::write(&gates, &metadata, &mut create("c.aig")).unwrap();
    blif::write(&gates, &metadata, &mut create("c.blif")).unwrap();
    verilog::write(&gates, &metadata, &mut create("c.v")).unwrap();
    cnf::write(&gates, &metadata, false, &mut create("c.cnf")).unwrap();
}

#[test]
fn abc_reads_constant_and_repeated_outputs() {
    let folder = tempdir().unwrap();
    let patterns = ["000", "100", "110"].map(str::to_owned);
    awkward_outputs(&folder);
    for file in ["c.aig", "c.blif", "c.v"] {
        let Some(answers) = abc(&folder, file, &patterns) else {
            return;
        };
        assert_eq!(answers, ["010100", "011000", "011011"], "{file}");
    }
}

#[test]
fn yosys_evaluates_the_blif_and_the_verilog() {
    let folder = tempdir().unwrap();
    for (reader, file) in [("read_blif", "c.blif"), ("read_verilog", "c.v")] {
        compile(&folder, "-n 4", file);
        let evaluate = |word| {
            let inputs = encode(word, 4).into_iter().zip(0..);
            let inputs: String = inputs
                .map(|(x, i)| format!(" -set x{i} {}", u8::from(x)))
                .collect();
            format!("eval{inputs} -show y0")
        };
        let script = format!(
            "{reader} {file}; check -assert; {}; {}",
            evaluate("baAB"),
            evaluate("baBA")
        );
        let Some(log) = tool(&folder, "yosys", &["-p", &script]) else {
            return;
        };
        let results = log
            .lines()
            .filter_map(|line| line.strip_prefix("Eval result: \\y0 = "));
        assert_eq!(results.collect::<Vec<_>>(), ["1'1.", "1'0."], "{file}");
    }
}

#[test]
fn iverilog_adds_all_triples_of_three_bit_numbers() {
    let folder = tempdir().unwrap();
    let block = compile(&folder, "--block iterated-addition -n 3", "block.v");
    let width = fs::read_to_string(block)
        .unwrap()
        .matches("\noutput ")
        .count();
    let ports = (0..9)
        .map(|i| format!("x[{i}]"))
        .chain((0..width).map(|j| format!("y[{j}]")));
    let bench = format!(
        "module bench; reg [8:0] x; wire signed [{}:0] y; integer i; britton block({});
         initial for (i = 0; i < 512; i = i + 1) begin x = i; #1 $display(\"%0d\", y); end endmodule",
        width - 1,
        ports.collect::<Vec<_>>().join(", ")
    );
    save(&folder, "bench.v", bench);
    let compiled = tool(&folder, "iverilog", &["-o", "bench", "bench.v", "block.v"]);
    let Some(sums) = compiled.and_then(|_| tool(&folder, "vvp", &["bench"])) else {
        return;
    };
    let sum = |x: i32| {
        (0..3)
            .map(|k| x >> (3 * k) << 29 >> 29)
            .sum::<i32>()
            .to_string()
    };
    assert_eq!(
        sums.lines().collect::<Vec<_>>(),
        (0..512).map(sum).collect::<Vec<_>>()
    );
}

/// CaDiCaL's model of `c.cnf` with more clauses, by variable from 1; empty if there is none.
fn cadical(folder: &TempDir, clauses: &[String]) -> Option<Vec<bool>> {
    let formula = fs::read_to_string(folder.path().join("c.cnf")).unwrap();
    let header = formula
        .lines()
        .find(|line| line.starts_with("p cnf"))
        .unwrap();
    let (start, count) = header.rsplit_once(' ').unwrap();
    let longer = format!(
        "{start} {}",
        count.parse::<usize>().unwrap() + clauses.len()
    );
    let clauses: String = clauses
        .iter()
        .map(|clause| format!("{clause} 0\n"))
        .collect();
    save(
        folder,
        "more.cnf",
        formula.replacen(header, &longer, 1) + &clauses,
    );
    let printed = tool(folder, "cadical", &["-q", "--strict", "more.cnf"])?;
    assert!(printed.contains("SATISFIABLE"));
    let values = printed.lines().filter_map(|line| line.strip_prefix("v "));
    let literals = values
        .flat_map(str::split_whitespace)
        .filter(|&literal| literal != "0");
    Some(literals.map(|literal| !literal.starts_with('-')).collect())
}

/// Clauses that leave no position empty.
fn full_length(n: usize) -> Vec<String> {
    (0..n)
        .map(|i| format!("{} {}", 3 * i + 2, 3 * i + 3))
        .collect()
}

#[test]
fn cadical_finds_a_trivial_word_of_full_length() {
    let folder = tempdir().unwrap();
    // An odd length rules out the words that cancel freely.
    for n in [12, 7] {
        compile(&folder, &format!("-n {n}"), "c.cnf");
        let Some(model) = cadical(&folder, &full_length(n)) else {
            return;
        };
        let letter = |x: &[bool]| {
            let letter = LETTERS.as_bytes()[usize::from(x[1]) + 2 * usize::from(x[2])] as char;
            if x[0] {
                letter.to_ascii_uppercase()
            } else {
                letter
            }
        };
        let word: String = model[..3 * n].chunks(3).map(letter).collect();
        assert!(!word.contains('_'));
        assert_eq!(are_trivial(&[word]), [true]);
    }
}

#[test]
fn cadical_proves_that_no_word_of_length_3_is_trivial() {
    let folder = tempdir().unwrap();
    compile(&folder, "-n 3", "c.cnf");
    let Some(model) = cadical(&folder, &full_length(3)) else {
        return;
    };
    assert!(model.is_empty());
}

#[test]
fn cadical_reads_constant_and_repeated_outputs() {
    let folder = tempdir().unwrap();
    awkward_outputs(&folder);
    let Some(model) = cadical(&folder, &["1".to_owned(), "2".to_owned()]) else {
        return;
    };
    assert_eq!(bits(model[model.len() - 6..].iter().copied()), "011011");
}

#[test]
fn graphviz_draws_gates_and_blocks() {
    let folder = tempdir().unwrap();
    for (options, label) in [("--block count -n 3", ">majority<"), ("-n 64", ">level 5<")] {
        compile(&folder, options, "c.dot");
        let Some(svg) = tool(&folder, "dot", &["-Tsvg", "c.dot"]) else {
            return;
        };
        assert!(svg.contains(label), "{options}");
    }
}
