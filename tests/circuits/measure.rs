//! `measure`: its forms agree with each other.

use std::collections::{BTreeMap, BTreeSet};

use num_bigint::BigUint;
use serde_json::Value;

use crate::common::{Dump, assert_refused, compile, measure, output, text};

/// The table and the plot of one command.
fn table_and_plot(options: &str) -> (String, String) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("plot.svg");
    let table = output(&format!("measure {options} --plot"), &[text(&path)]);
    (table, std::fs::read_to_string(path).unwrap())
}

/// What a reader sees of an SVG file: its text without the tags.
fn words(svg: &str) -> String {
    svg.split('<')
        .filter_map(|tag| Some(tag.split_once('>')?.1))
        .collect()
}

fn series_names(options: &str) -> Vec<String> {
    let name = |row: &Value| row["series"].as_str().unwrap().to_owned();
    measure(options).iter().map(name).collect()
}

fn count(value: &Value) -> BigUint {
    value.to_string().parse().unwrap()
}

fn sum(parts: &Value, field: &str) -> BigUint {
    parts
        .as_array()
        .unwrap()
        .iter()
        .map(|part| count(&part[field]))
        .sum()
}

#[test]
fn parts_sum_to_the_whole() {
    for row in measure("-n 1,7,13,64,100,300 --by layer") {
        let gates = count(&row["gates"]);
        let blocks = row["blocks"].as_object().unwrap().values();
        assert_eq!(blocks.map(count).sum::<BigUint>(), gates);
        let kinds = ["not", "and", "or", "majority"].iter();
        assert_eq!(kinds.map(|kind| count(&row[kind])).sum::<BigUint>(), gates);
        for field in ["gates", "wires", "families"] {
            assert_eq!(sum(&row["levels"], field), count(&row[field]));
            assert_eq!(sum(&row["layers"], field), count(&row[field]));
        }
        assert_eq!(sum(&row["levels"], "depth"), count(&row["depth"]));
        assert_eq!(row["depth"], row["layers"].as_array().unwrap().len());
        assert_eq!(row["logspace_families"], 0);
    }
}

#[test]
fn the_general_level_uses_the_papers_blocks() {
    let row = &measure("-n 16 --general --nodes 32")[0];
    for block in ["iterated-addition", "sort", "compact", "update-nodes"] {
        assert!(row["blocks"][block].as_u64().unwrap() > 0, "{block}");
    }
}

#[test]
fn base_3_needs_logspace() {
    assert_ne!(measure("-n 32 -g G(1,3)")[0]["logspace_families"], 0);
}

#[test]
fn csv_has_the_exact_counts_in_their_places() {
    let csv = output("measure -n 128 --csv", &[]);
    let json = &measure("-n 128")[0];
    let mut reader = csv::Reader::from_reader(csv.as_bytes());
    let names = "n,gates,wires,depth,families,largest_fan_in,not,and,or,majority,\
        logspace_families,nodes,n_log3_n,group,budget,majority_depth,depth_without_not";
    assert_eq!(csv.lines().next(), Some(names));
    let row = reader.records().next().unwrap().unwrap();
    for (name, value) in names.split(',').zip(&row) {
        match name {
            "group" => assert_eq!(value, "G(1,2)"),
            "budget" => assert_eq!(value, "exact"),
            _ => assert_eq!(value, json[name].to_string(), "{name}"),
        }
    }
}

#[test]
fn the_depths_are_those_of_a_dump_or_a_little_more() {
    for (options, most_excess) in [
        ("--schema examples/parity.json -n 5", 0),
        ("--block sort -n 4", 0),
        ("-n 12", 10),
        ("-n 8 --shallow", 10),
        ("-n 3 --nodes 2 -g BS(2,4)", 10),
    ] {
        let dump = Dump::of(options);
        let row = &measure(options)[0];
        for (key, true_depth) in [
            ("majority_depth", dump.depth_in(|kind| kind == "majority")),
            ("depth_without_not", dump.depth_in(|kind| kind != "not")),
        ] {
            let depth = row[key].as_u64().unwrap();
            let allowed = true_depth..=true_depth + most_excess;
            assert!(
                allowed.contains(&depth),
                "{options}: {key} is {depth}, not {true_depth}"
            );
        }
    }
}

#[test]
fn the_table_and_the_plot_make_the_same_observation() {
    let (table, svg) = table_and_plot("--up-to 20");
    let fit = table.lines().last().unwrap();
    assert!(fit.starts_with("Observed only at the 2 measured lengths from 8 to 16: depth = "));
    assert!(words(&svg).contains(&fit.replace('^', "")));
    assert!(words(&svg).contains("Cn of G(1,2)") && words(&svg).contains("n log3 n"));
    assert!(!svg.contains('^') && !svg.contains("C_n") && !table.contains("roven"));
}

#[test]
fn an_observation_is_true_of_every_length_that_it_takes() {
    let options = "-n 3..10 --fit-from 3";
    let table = output(&format!("measure {options}"), &[]);
    let (_, claim) = table
        .split_once("at the 8 measured lengths from 3 to 10: depth within ")
        .unwrap();
    let claim = claim
        .replace("− ", "-")
        .replace("·log₂ n", "")
        .replace(';', "");
    let numbers: Vec<f64> = claim.split(' ').filter_map(|x| x.parse().ok()).collect();
    let [miss, slope, intercept] = numbers[..] else {
        panic!("{claim}")
    };
    let distance = |row: &Value| {
        let line = slope * row["n"].as_f64().unwrap().log2() + intercept;
        (row["depth"].as_f64().unwrap() - line).abs()
    };
    let greatest = measure(options).iter().map(distance).fold(0.0, f64::max);
    assert_eq!(greatest.ceil(), miss);
}

#[test]
fn a_schema_is_shown_with_its_proven_bounds() {
    let (table, svg) = table_and_plot("--block count --uniform -n 4,9");
    let proof = table.lines().last().unwrap();
    let checked = output("schema --block count --check", &[]);
    let mut claims = checked.lines().skip(1).map(|line| {
        line.replace("<=", "≤")
            .replace("**", "^")
            .replace(" * ", "·")
    });
    assert!(proof.starts_with("Proven for all n: depth ≤ "), "{table}");
    assert!(
        claims.all(|claim| proof.contains(&claim)),
        "{proof}\n{checked}"
    );
    assert!(proof.contains("⌈log₂ n⌉") && proof.ends_with(" and P = 2^L"));
    assert!(words(&svg).contains("Proven for all n"));
}

#[test]
fn a_schema_without_a_proof_is_still_measured() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("slow.json");
    let parity = include_str!("../../examples/parity.json");
    std::fs::write(&path, parity.replace("len(n - 1)", "n")).unwrap();
    let saved = compile(&folder, "--schema examples/parity.json -n 4", "u.circuit");
    for (options, reason) in [
        (
            format!("-n 4,8 --schema {}", text(&path)),
            "is not shown to be log n",
        ),
        (
            format!("--circuit {}", text(&saved)),
            "does not hold its schema",
        ),
    ] {
        let (table, svg) = table_and_plot(&options);
        let last = table.lines().last().unwrap();
        assert!(
            last.starts_with("No proven bound: ") && last.contains(reason),
            "{table}"
        );
        assert!(svg.contains("No proven bound"));
    }
}

#[test]
fn a_range_holds_both_its_ends() {
    let options = "--block count -n";
    assert_eq!(
        measure(&format!("{options} 9,3..5,7..7")),
        measure(&format!("{options} 9,3,4,5,7"))
    );
}

#[test]
fn files_with_equal_names_are_separate_series() {
    let folder = tempfile::tempdir().unwrap();
    let copy = folder.path().join("copy.json");
    std::fs::copy("examples/parity.json", &copy).unwrap();
    let options = format!(
        "-n 4,8 --schema examples/parity.json --schema {}",
        text(&copy)
    );
    let names = series_names(&options);
    assert_eq!(names[..2], ["U_n of parity from examples/parity.json"; 2]);
    assert_eq!(names[3], format!("U_n of parity from {}", text(&copy)));
    let (table, svg) = table_and_plot(&options);
    assert_eq!(table.matches("Proven for all n").count(), 2);
    assert_eq!(svg.matches("Proven for all n").count(), 2);

    let [x, y] = ["x.circuit", "y.circuit"].map(|name| compile(&folder, "-n 2", name));
    let options = format!("--circuit {} --circuit {}", text(&x), text(&y));
    let names = series_names(&options);
    assert!(names[0].ends_with("x.circuit") && names[1].ends_with("y.circuit"));
    assert_refused(&format!("gate 0 {options}"), &[], "multiple times");
}

#[test]
fn the_library_numbers_different_circuits_of_one_name() {
    use britton::formula::{all, build, output};
    let measure = |outputs: &'static [&str]| {
        let circuit = build("f", [("x", 3)], |[x]| {
            output("all", all(x));
            for name in outputs {
                output(name, x.map(|bit| !bit));
            }
        });
        britton::Measurement::new(&circuit.unwrap(), None)
    };
    let comparison = britton::Comparison::new(vec![measure(&[]), measure(&["not"]), measure(&[])]);
    let csv = comparison.to_csv();
    let names: Vec<_> = csv
        .lines()
        .filter_map(|line| line.rsplit(',').next())
        .collect();
    assert_eq!(names, ["series", "f", "f (2)", "f"]);
}

#[test]
fn c_n_stands_beside_u_n() {
    let options = "--block count -n 4 --uniform --with-cn";
    assert_eq!(
        series_names(options),
        ["count of size n for G(1,2)", "U_n of count for G(1,2)"]
    );
    let csv = output(&format!("measure {options} --csv"), &[]);
    assert!(csv.contains("depth_without_not,series\n"), "{csv}");
    let latex = output(&format!("measure {options} --latex"), &[]);
    assert!(latex.contains("\\\\\n\\hline\n4 & ") && latex.contains("& U\\_n of count"));
}

#[test]
fn latex_has_no_column_for_two_names_of_one_circuit() {
    let latex = output("measure -n 2 --towers 4 --nodes exact,32 --latex", &[]);
    assert!(latex.contains("nodes & group & budget \\\\\n"), "{latex}");
    assert_eq!(latex.matches("\\hline").count(), 3, "{latex}");
}

#[test]
fn a_block_beside_c_n_has_0_nodes_and_u_n_an_empty_cell() {
    use britton::{Comparison, Group, Measurement, Spec};
    let block = Spec::block(Group::default(), "count".parse().unwrap());
    let families = [
        Spec::word_problem(Group::default()),
        block.clone(),
        block.with_uniform(true),
    ];
    let specs = families.map(|family| family.with_length(8));
    let rows = Measurement::of_specs(&specs, None, &Default::default()).unwrap();
    let csv = Comparison::new(rows).to_csv();
    let column = csv.split(',').position(|name| name == "nodes").unwrap();
    let cells = csv.lines().filter_map(|line| line.split(',').nth(column));
    assert_eq!(Vec::from_iter(cells), ["nodes", "3", "0", ""]);
}

#[test]
fn lengths_that_floats_barely_tell_apart_have_no_fit() {
    for first in [1u64 << 45, 1 << 53] {
        let options = format!("--schema examples/parity.json -n {first}..{}", first + 7);
        let (table, svg) = table_and_plot(&options);
        assert!(
            table.contains("No fit: the lengths are too close"),
            "{table}"
        );
        assert!(!svg.contains("Observed"));
    }
}

#[test]
fn series_that_coincide_have_different_markers() {
    let (_, svg) = table_and_plot("--block count -n 4,16 -g 1,2 -g 2,4");
    // Two points in each of two panels, and the legend. The second series has hollow squares.
    assert_eq!(svg.matches("<circle").count(), 5);
    let is_square = |line: &&str| line.contains("#D55E00") && line.matches(',').count() == 5;
    assert_eq!(svg.lines().filter(is_square).count(), 5);
}

#[test]
fn each_group_and_budget_is_a_series() {
    let options = "-g G(1,2) -g 2,4 -g 1,2 --nodes exact,24 -n 8,16";
    let rows = measure(options);
    let keys = rows
        .iter()
        .map(|x| format!("{} {} {}", x["group"], x["budget"], x["n"]));
    let mut expected = Vec::new();
    for group in ["G(1,2)", "G(2,4)"] {
        for budget in ["null", "24"] {
            expected.extend([8, 16].map(|n| format!("\"{group}\" {budget} {n}")));
        }
    }
    assert_eq!(keys.collect::<Vec<_>>(), expected);
    assert_eq!(rows[7], measure("-g G(2,4) --nodes 24 -n 16")[0]);

    let folder = tempfile::tempdir().unwrap();
    let plot = folder.path().join("series.svg");
    let latex = output(
        &format!("measure {options} --fit-from 8 --latex --plot"),
        &[text(&plot)],
    );
    let svg = std::fs::read_to_string(plot).unwrap();
    assert_eq!(svg.matches("lengths from 8 to 16").count(), 4);
    assert!(words(&svg).contains("Cn of G(2,4) with 24 nodes"));
    assert!(latex.starts_with("\\begin{tabular}{rrrrrlr}"), "{latex}");
    assert_eq!(latex.matches("$\\mathrm{G}(2,4)$ & 24 \\\\").count(), 2);
}

#[test]
#[ignore = "slow: measures circuits of 1,024 letters"]
fn a_fit_stays_among_the_general_levels() {
    let fit = |options: &str| {
        let table = output(&format!("measure {options}"), &[]);
        table.lines().last().unwrap().to_owned()
    };
    let default = fit("-n 16,32,64,512,1024");
    let degree = default.split_once("n^").unwrap().1;
    assert!(default.contains(" from 512 to 1024: "), "{default}");
    assert!(degree.parse::<f64>().unwrap() < 4.3, "{default}");
    assert!(fit("-n 4,8,16,1024").contains(" from 8 to 16: "));
    assert!(fit("--up-to 16 --fit-from 3").contains(" from 4 to 16: "));
    assert!(fit("--block count -n 64,128").contains(": constant depth "));
    assert!(fit("-n 16,1024").starts_with("No fit"));
}

/// The colour of each name in the legend of shares. Patches and names both come last, in one order.
fn legend_colours(svg: &str) -> BTreeMap<String, &str> {
    let patches = svg.lines().filter(|line| line.starts_with("<rect"));
    let colours = patches.map(|line| {
        line.split("fill=")
            .nth(1)
            .unwrap()
            .split('"')
            .nth(1)
            .unwrap()
    });
    let names = svg
        .lines()
        .filter(|line| line.contains("<tspan") && line.contains("\"start\""));
    names.rev().map(words).zip(colours.rev()).collect()
}

#[test]
fn a_block_has_one_colour_in_every_plot() {
    let (_, first) = table_and_plot("-n 8,16 --by block");
    let (_, second) = table_and_plot("-n 4 --by block -g 2,4 -g 1,3 --nodes exact,20");
    assert!(second.starts_with(r#"<svg width="1280" height="720""#));
    assert!(first.contains("share") && first.contains("100 %"));
    let (first, second) = (legend_colours(&first), legend_colours(&second));
    assert_eq!(BTreeSet::from_iter(first.values()).len(), first.len());
    let shared: Vec<_> = first
        .keys()
        .filter(|name| second.contains_key(*name))
        .collect();
    assert!(shared.len() > 5, "{first:?} {second:?}");
    assert!(shared.into_iter().all(|name| first[name] == second[name]));
}

#[test]
fn bad_requests_are_refused() {
    assert_refused("measure -n 8 --nodes 8,all", &[], "or `exact`");
    assert_refused("measure -n 8,16 --fit-from 9", &[], "two lengths");
    assert_refused("measure -n 1..16777216", &[], "the limit is 1024");
    assert_refused(
        "measure -n 0..18446744073709551615",
        &[],
        "the limit is 1024",
    );
    assert_refused("measure -n 1..1000,1..25", &[], "hold 1025 lengths");
    assert_refused("measure -n 9..3", &[], "smaller end");
    assert_refused("measure -n 3..=9", &[], "such as 9..64");
    assert_refused("measure -n 8 --with-cn", &[], "needs --uniform");
    assert_refused(
        "measure -n 8 --with-cn --schema examples/parity.json",
        &[],
        "has no C_n",
    );
    assert_refused("measure -n 8,0", &[], "between 1 and");
    assert_refused("measure --up-to 18446744073709551615", &[], "between 1 and");
    assert_refused("measure -n 8 --plot growth.png", &[], ".svg");
}

#[test]
fn a_typed_word_stays_text_in_a_plot() {
    let folder = tempfile::tempdir().unwrap();
    let (path, word) = (folder.path().join("p.svg"), "a <identity &\u{1}>");
    output(
        "measure -n 2 --plot",
        &[text(&path), "--conjugate-to", word],
    );
    let plot = std::fs::read_to_string(path).unwrap();
    assert!(plot.contains("a &lt;identity &amp; &gt;"));
}
