//! `measure`: its forms agree with each other.

use num_bigint::BigUint;
use serde_json::Value;

use crate::{assert_refused, measure, output, text};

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
    for (name, value) in lines[0].iter().zip(&lines[1]) {
        assert_eq!(&json[name].to_string(), value, "{name}");
    }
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
fn bad_requests_are_refused() {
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
