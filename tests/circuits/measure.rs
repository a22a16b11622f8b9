//! `measure`: its forms agree with each other.

use num_bigint::BigUint;
use serde_json::Value;

use crate::common::{assert_refused, measure, output, text};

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
fn csv_has_the_exact_counts() {
    let (csv, json) = (output("measure -n 512 --csv", &[]), &measure("-n 512")[0]);
    let lines: Vec<Vec<&str>> = csv.lines().map(|line| line.split(',').collect()).collect();
    assert_eq!(
        (lines.len(), &lines[0][..4]),
        (2, &["n", "gates", "wires", "depth"][..])
    );
    let counts = lines[0].len() - 2;
    for (name, value) in lines[0][..counts].iter().zip(&lines[1]) {
        assert_eq!(&json[name].to_string(), value, "{name}");
    }
    assert_eq!(lines[0][counts..], ["group", "budget"]);
    assert!(csv.ends_with(",\"G(1,2)\",exact\n"));
}

#[test]
fn the_table_and_the_plot_give_the_same_fit() {
    let folder = tempfile::tempdir().unwrap();
    let plot = folder.path().join("growth.svg");
    let table = output("measure --up-to 20 --plot", &[text(&plot)]);
    let fit = table
        .lines()
        .last()
        .unwrap()
        .strip_prefix("From n = 8 to 16: depth = ");
    let (depth, size) = fit.unwrap().split_once("; ").unwrap();
    let svg = std::fs::read_to_string(plot).unwrap();
    assert!(svg.starts_with("<svg") && svg.contains(depth) && svg.contains(size));
    assert_eq!(svg.matches("<circle").count(), 3 * 4);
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
    assert_eq!(svg.matches("From n = 8 to 16").count(), 4);
    assert!(svg.contains("C_n of G(2,4) with 24 nodes"));
    assert!(latex.starts_with("\\begin{tabular}{rrrrrlr}"), "{latex}");
    assert_eq!(latex.matches("$\\mathrm{G}(2,4)$ & 24 \\\\").count(), 2);
}

#[test]
fn a_fit_stays_among_the_general_levels() {
    let fit = |options: &str| {
        let table = output(&format!("measure {options}"), &[]);
        table.lines().last().unwrap().to_owned()
    };
    let default = fit("-n 16,32,64,512,1024");
    let degree = default.split_once("n^").unwrap().1.strip_suffix(" gates");
    assert!(default.starts_with("From n = 512 to 1024: "), "{default}");
    assert!(degree.unwrap().parse::<f64>().unwrap() < 4.3, "{default}");
    assert!(fit("-n 4,8,16,1024").starts_with("From n = 8 to 16: "));
    assert!(fit("--up-to 16 --fit-from 3").starts_with("From n = 4 to 16: "));
    assert!(fit("--block count -n 64,128").contains(": constant depth "));
    assert!(fit("-n 16,1024").starts_with("No fit"));
}

#[test]
fn a_breakdown_is_drawn_as_shares() {
    let folder = tempfile::tempdir().unwrap();
    let plot = folder.path().join("shares.svg");
    output("measure -n 8,16 --by block --plot", &[text(&plot)]);
    let svg = std::fs::read_to_string(plot).unwrap();
    assert!(
        ["share", "100 %", "rings", "iterated-addition"]
            .iter()
            .all(|x| svg.contains(x))
    );
}

#[test]
fn bad_requests_are_refused() {
    assert_refused("measure -n 8 --nodes 8,all", &[], "or `exact`");
    assert_refused("measure -n 8,16 --fit-from 9", &[], "two lengths");
    assert_refused("measure -n 8,0", &[], "between 1 and");
    assert_refused("measure --up-to 18446744073709551615", &[], "between 1 and");
    assert_refused("measure -n 8 --plot growth.png", &[], ".svg");
}

#[test]
fn a_typed_word_stays_text_in_a_plot() {
    let folder = tempfile::tempdir().unwrap();
    let (path, word) = (folder.path().join("p.svg"), "a\u{c}<identity &\u{1}>");
    output(
        "measure -n 2 --plot",
        &[text(&path), "--conjugate-to", word],
    );
    let plot = std::fs::read_to_string(path).unwrap();
    assert!(plot.contains("a &lt;identity &amp; &gt;"));
}
