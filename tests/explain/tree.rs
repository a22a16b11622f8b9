//! `explain`: what it reads from the wires is checked by the sequential solver, which it never asks.

use std::collections::BTreeSet;

use britton::{Group, Runner, Spec, Word};
use serde_json::{Value, json};

use crate::common::{assert_refused, attempt, output, text};

pub(super) fn list(value: &Value) -> &[Value] {
    value.as_array().unwrap()
}

pub(super) fn string(value: &Value) -> &str {
    value.as_str().unwrap()
}

pub(super) fn number(value: &Value) -> usize {
    value.as_u64().unwrap() as usize
}

pub(super) fn explained(options: &str, word: &str) -> Value {
    serde_json::from_str(&output(&format!("explain --json{options}"), &[word])).unwrap()
}

fn product<'a>(factors: impl IntoIterator<Item = &'a Value>) -> String {
    let factors = factors
        .into_iter()
        .map(|x| format!("({})", string(&x["word"])));
    factors.collect()
}

fn assert_equal(group: Group, left: &str, right: &str) {
    let equation = format!("{left} = {right}");
    assert!(
        group.parse(&equation).unwrap().is_trivial().unwrap(),
        "{equation} in {group}"
    );
}

/// Whether a reduced word is a power of this letter whose exponent p divides.
fn is_multiple(word: &Word, letter: char, p: i128) -> bool {
    match word.to_string().strip_prefix(letter) {
        None => word.to_string() == "1",
        Some("") => p == 1,
        Some(power) => power
            .strip_prefix('^')
            .and_then(|x| x.parse::<i128>().ok())
            .is_some_and(|x| x % p == 0),
    }
}

/// A ring holds exactly if the solver pinches it to a power of t^p or a^p, which then lies inside the next.
fn check_rings(group: Group, merge: &Value, rows_seen: &mut BTreeSet<u64>) {
    let mut inside = "1".to_owned();
    for ring in list(&merge["rings"])
        .iter()
        .take_while(|x| !x["holds"].is_null())
    {
        let [opening, closing] = [0, 1].map(|side| string(&ring["letters"][side]));
        let [u, v] = [0, 1].map(|side| string(&ring["blocks"][side]));
        let word = format!("{opening} ({u}) ({inside}) ({v}) {closing}");
        let reduced = group.parse(&word).unwrap().reduce().unwrap();
        let letter = if opening == "b" { 't' } else { 'a' };
        assert_eq!(
            ring["holds"],
            is_multiple(&reduced, letter, group.p().into()),
            "{word} in {group}"
        );
        if let Some(row) = ring["row"].as_u64() {
            assert_eq!(opening == "b", row % 2 == 1);
            rows_seen.insert(row);
        }
        inside = reduced.to_string();
    }
}

/// A marking as a sum of the nodes' values.
fn value(marking: &Value, nodes: &[Value]) -> String {
    let term = |x: &Value| {
        format!(
            " + ({})*{}",
            x["digit"],
            string(&nodes[number(&x["node"])]["value"])
        )
    };
    format!("(0{})", list(marking).iter().map(term).collect::<String>())
}

/// Each node is the base to the power of its edges, and each marking has its token's exponent.
fn check_power_circuit(group: Group, level: &Value) {
    let base = group.q().abs().max(2);
    let nodes = list(&level["power_circuit"]["nodes"]);
    for node in nodes {
        let power = format!("a^({base}^{})", value(&node["edges"], nodes));
        assert_equal(group, &power, &format!("a^({})", string(&node["value"])));
    }
    for token in list(&level["segments"])
        .iter()
        .flat_map(|x| list(&x["tokens"]))
    {
        let marked = format!("a^{}", value(&token["marking"], nodes));
        assert_equal(
            group,
            &marked,
            &format!("a^({})", string(&token["exponent"])),
        );
        let own = token["node"].as_u64().map(|node| &nodes[node as usize]);
        assert!(own.is_none_or(|node| node["guard"] == false), "{token}");
    }
}

/// A segment is the product of its factors, and of their pieces. Each ring that holds pinches two.
fn check_segment(group: Group, segment: &Value, level: &Value, level_below: &Value) {
    let word = string(&segment["word"]);
    let factors = list(&segment["below"])
        .iter()
        .map(|index| &level_below["segments"][number(index)]);
    assert_equal(group, &product(factors.clone()), word);
    let pieces = factors.flat_map(|factor| list(&factor["pieces"]));
    assert_equal(group, &product(pieces.clone()), word);
    if level["step"] == "merge" {
        let holding = list(&segment["rings"])
            .iter()
            .filter(|ring| ring["holds"] == true);
        let pinching = pieces.filter(|piece| piece["pinches"] == true);
        assert_eq!(pinching.count(), 2 * holding.count());
    }
}

/// Checks every level of a word's tree, and adds the rows of its rings to `rows_seen`.
fn check_tree(runner: &mut Runner, word: &Word, rows_seen: &mut BTreeSet<u64>) {
    let group = word.group();
    let found: Value = serde_json::from_str(&runner.explain(word).unwrap().to_json()).unwrap();
    assert_eq!(found["verdict"] == "trivial", word.is_trivial().unwrap());
    let levels = list(&found["levels"]);
    assert_equal(
        group,
        &product(list(&levels[0]["segments"])),
        &word.to_string(),
    );
    assert_eq!(list(&levels[levels.len() - 1]["segments"]).len(), 1);
    for (below, level) in levels.iter().zip(&levels[1..]) {
        for segment in list(&level["segments"]) {
            check_segment(group, segment, level, below);
            check_rings(group, segment, rows_seen);
        }
        check_power_circuit(group, level);
    }
}

#[test]
fn each_segment_is_the_product_of_those_below_it() {
    let mut rows_seen = BTreeSet::new();
    for (name, n, nodes) in [
        ("G(1,2)", 27, None),
        ("G(1,2)", 11, Some(24)),
        ("G(1,-3)", 16, None),
        ("G(2,4)", 12, None),
        ("G(3,-3)", 8, None),
    ] {
        let group: Group = name.parse().unwrap();
        let spec = Spec::word_problem(group)
            .with_length(n)
            .with_nodes(nodes)
            .with_general(nodes.is_some());
        let mut runner = Runner::new(spec, Default::default()).unwrap();
        for word in group.samples(n as usize, 3).unwrap().take(10) {
            check_tree(&mut runner, &word, &mut rows_seen);
        }
    }
    assert_eq!(rows_seen, BTreeSet::from([1, 2, 3, 4]));
}

#[test]
fn rings_have_the_rows_of_the_papers_table() {
    let rings = |word: &str| {
        let root = list(&explained("", word)["levels"]).last().unwrap()["segments"][0].clone();
        let rings = list(&root["rings"])
            .iter()
            .map(|x| json!([x["row"], x["holds"]]));
        json!([Value::from_iter(rings), root["first_failure"]])
    };
    assert_eq!(rings("bbBB"), json!([[[3, true], [1, true]], null]));
    assert_eq!(rings("BbBb"), json!([[], null]));
    assert_eq!(rings("Bab_ BAb_"), json!([[[3, true], [4, true]], null]));
    assert_eq!(
        rings("BBBa bbb_"),
        json!([[[2, false], [2, null], [2, null]], 0])
    );
    assert_eq!(rings("bb"), json!([[[null, false]], 0]));
}

#[test]
fn a_tower_has_its_own_chain_with_guards() {
    let word = "b a^(2^(2^80)) B t^-(2^(2^80))";
    let group = Group::default();
    let found = explained("", word);
    assert_eq!(found["verdict"], "trivial");
    for level in list(&found["levels"]) {
        assert_equal(group, &product(list(&level["segments"])), word);
        check_power_circuit(group, level);
    }
    let nodes = list(&found["levels"][0]["power_circuit"]["nodes"]);
    let tower = nodes.iter().position(|x| x["value"] == "2^(2^80)").unwrap();
    assert_ne!(nodes[tower - 1]["chain"], nodes[tower]["chain"]);
    assert_eq!(
        [-1, 0, 1].map(|x| nodes[tower.strict_add_signed(x)]["guard"] == true),
        [true, false, true]
    );
}

#[test]
fn the_text_leaves_out_padding_and_is_that_of_a_trace() {
    let word = "b a B a b A B A A";
    let text = output("explain", &[word]);
    assert!(
        text.contains("leaves 1-4: [b] a [b^-1] a  ->  t a\n"),
        "{text}"
    );
    assert!(
        text.lines().nth(3).unwrap().matches('|').count() == 8 && !text.contains("| 1"),
        "{text}"
    );
    assert!(
        attempt("run --trace --reduced", &[word])
            .stderr
            .ends_with(&text)
    );
    assert!(output("explain 1", &[]).contains("level 1: 1\n"));
    // The plain circuit lacks the root's word, in the tree and in its merge, and the note on that word.
    let plain = attempt("run --trace", &[word]).stderr;
    assert_eq!(
        text.lines().filter(|line| !plain.contains(line)).count(),
        3,
        "{plain}"
    );
    assert!(plain.contains("gives the verdict, and no word"));
}

#[test]
fn old_files_and_spent_budgets_show_the_levels_that_they_have() {
    let old = concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/tests/circuits/version1/letters.circuit"
    );
    let trace = attempt("run --trace baBT --circuit", &[old]).stderr;
    assert!(
        trace.contains("level 1: b a") && trace.contains("verdict: trivial"),
        "{trace}"
    );

    let found = explained(
        " --nodes 1",
        "t^(2^100 + 2^200 + 2^300 + 2^400 + 2^500 + 2^600)",
    );
    assert_eq!(found["verdict"], "unknown");
}

#[test]
fn names_stay_text_in_pictures() {
    let folder = tempfile::tempdir().unwrap();
    let saved = crate::common::compile(&folder, "-n 6 --reduced", "<b&\u{1}>.circuit");
    for (name, options) in [("t.svg", ""), ("p.html", ""), ("n.svg", " --level 1")] {
        let path = folder.path().join(name);
        let line = format!("explain x*y*x*x^-1*y^-1 --names a=x,b=y{options} -o");
        assert_eq!(output(&line, &[text(&path), "--circuit", text(&saved)]), "");
        let written = std::fs::read_to_string(path).unwrap();
        assert!(
            written.contains("x y x x") && !written.contains(['\u{1}']) && !written.contains("<b&")
        );
        assert_eq!(
            written.contains("&lt;b&amp; &gt;.circuit"),
            options.is_empty(),
            "{name}"
        );
    }
}

#[test]
fn bad_requests_are_refused() {
    let folder = tempfile::tempdir().unwrap();
    let picture = folder.path().join("p.svg");
    assert_refused(
        "explain ab --level 9 -o",
        &[text(&picture)],
        "levels 0 to 1, not 9",
    );
    assert!(!picture.exists());
    assert_refused("explain ab -o p.png", &[], ".svg, .html");
    assert_refused("explain ab --level 1 -o p.html", &[], "end in .svg");
    assert_refused("explain a b", &[], "one word");
    assert_refused("explain -", &[], "no word");
    assert_refused("explain a?", &[], "`?`");
    assert_refused("explain -g BS(2,4) a", &[], "no tree");
    assert_refused("explain --conjugacy a", &[], "no tree");
}
