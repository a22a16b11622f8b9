//! The reason for a verdict, and the numbers of the rings, against the sequential solver.

use britton::{Group, Notation, Runner, Spec};
use serde_json::{Value, json};

use super::tree::{explained, list, number, string};
use crate::common::{attempt, output, text};

/// The JSON of one word, with what is needed to read it.
struct Explained<'a> {
    group: Group,
    notation: &'a Notation,
    json: Value,
}

/// A letter b^±1 of a word, and the syllables before it.
struct LetterInWord {
    letter: &'static str,
    before: String,
}

fn letters_of(word: &str) -> Vec<LetterInWord> {
    let mut letters = Vec::new();
    let mut before = "1".to_owned();
    for syllable in word.split(' ') {
        let Some(power) = syllable.strip_prefix('b') else {
            before += &format!(" {syllable}");
            continue;
        };
        let exponent: i32 = power.strip_prefix('^').unwrap_or("1").parse().unwrap();
        let letter = if exponent > 0 { "b" } else { "b^-1" };
        for _ in 0..exponent.abs() {
            letters.push(LetterInWord {
                letter,
                before: before.clone(),
            });
            before += &format!(" {letter}");
        }
    }
    letters
}

impl Explained<'_> {
    fn reduced(&self, text: &str) -> String {
        let word = self.notation.parse(self.group, text).unwrap();
        self.notation.display(&word.reduce().unwrap()).to_string()
    }

    fn assert_equal(&self, left: &str, right: &str) {
        let equation = self
            .notation
            .parse(self.group, &format!("{left} = {right}"));
        let word = &self.json["word"];
        assert!(
            equation.unwrap().is_trivial().unwrap(),
            "{left} = {right} for {word} in {}",
            self.group
        );
    }

    fn levels(&self) -> &[Value] {
        list(&self.json["levels"])
    }

    fn leaves(&self) -> Vec<&str> {
        let segments = list(&self.levels()[0]["segments"]).iter();
        segments
            .filter(|x| x["padding"] == false)
            .map(|x| string(&x["word"]))
            .collect()
    }

    /// No pinch crosses a survivor. So the leaves before it multiply out to what stands before it in
    /// the root's word.
    fn check_survivors(&self) {
        let root = &self.levels().last().unwrap()["segments"][0];
        let letters = letters_of(string(&root["word"]));
        let survivors = list(&self.json["survivors"]);
        assert_eq!(survivors.len(), letters.len(), "{}", self.json["word"]);

        let leaves = self.leaves();
        let last_of_an_a = if self.notation.is_mirror() {
            "b^-1"
        } else {
            "b"
        };
        for (leaf, LetterInWord { letter, before }) in survivors.iter().map(number).zip(&letters) {
            assert!(
                leaves[leaf] == *letter || (self.group.p() > 1 && leaves[leaf].starts_with('a'))
            );
            if *letter == last_of_an_a {
                self.assert_equal(&leaves[..=leaf].join(" "), &format!("{before} {letter}"));
            } else {
                self.assert_equal(&format!("1 {}", leaves[..leaf].join(" ")), before);
            }
        }

        let signs = |letters: &[LetterInWord]| Vec::from_iter(letters.iter().map(|x| x.letter));
        let of_the_solver = letters_of(&self.reduced(string(&self.json["word"])));
        // For p > 1 the gates may keep b⁻¹ x b, where x is a power of t that does not look like one.
        let pairs = list(&self.json["pairs"]);
        if !pairs
            .iter()
            .any(|pair| string(&pair["reason"]).contains("spell"))
        {
            assert_eq!(
                signs(&letters),
                signs(&of_the_solver),
                "{}",
                self.json["word"]
            );
        }
        let changes_of_sign = letters.windows(2).filter(|x| x[0].letter != x[1].letter);
        assert_eq!(pairs.len(), changes_of_sign.count());
    }

    /// The step of a pair is the first to have both its letters, and there a ring fails.
    fn check_pair(&self, pair: &Value) {
        let [first, last] = [0, 1].map(|side| number(&pair["leaves"][side]));
        let has_both = |segment: &Value| {
            number(&segment["leaves"][0]) <= first && last < number(&segment["leaves"][1])
        };
        let level = &self.levels()[number(&pair["level"])];
        let step = &level["segments"][number(&pair["segment"])];
        assert!(has_both(step));
        assert!(
            !list(&self.levels()[number(&pair["level"]) - 1]["segments"])
                .iter()
                .any(has_both)
        );

        let Some(product) = pair["product"].as_str() else {
            return assert!(self.group.p() > 1 && !step["first_failure"].is_null());
        };
        self.assert_equal(string(&pair["between"]), product);
        if level["step"] == "merge" {
            let ring = &step["rings"][number(&step["first_failure"])];
            assert_eq!(
                [&ring["letters"], &ring["product"]],
                [&pair["letters"], &pair["product"]]
            );
            assert!(string(&pair["reason"]).contains(string(&ring["obstacle"])));
        }
    }

    /// Each y is what the ring inside has pinched to, and each product is that of the ring's parts.
    fn check_rings(&self, segment: &Value) {
        let mut inside = "1";
        let reached = list(&segment["rings"])
            .iter()
            .filter(|ring| !ring["holds"].is_null());
        for ring in reached {
            assert_eq!(ring["holds"] == true, ring["obstacle"].is_null(), "{ring}");
            let Some(row) = ring["row"].as_u64() else {
                continue;
            };
            let base = if [1, 4].contains(&row) { 't' } else { 'a' };
            self.assert_equal(&format!("{base}^({})", string(&ring["y"])), inside);
            let [u, v] = [0, 1].map(|side| string(&ring["blocks"][side]));
            let product = string(&ring["product"]);
            self.assert_equal(&format!("({u}) ({inside}) ({v})"), product);
            if ring["holds"] == true {
                let [opening, closing] = [0, 1].map(|side| string(&ring["letters"][side]));
                inside = string(&ring["pinches_to"]);
                self.assert_equal(&format!("{opening} ({product}) {closing}"), inside);
            }
        }
    }

    fn check(&self) {
        self.check_survivors();
        for pair in list(&self.json["pairs"]) {
            self.check_pair(pair);
        }
        for segment in self
            .levels()
            .iter()
            .flat_map(|level| list(&level["segments"]))
        {
            self.check_rings(segment);
        }
    }
}

/// Checks `count` samples of n letters, some in the mirror convention. Samples have few survivors, so
/// in every other one b and t change places.
fn check_samples(name: &str, n: usize, count: usize) {
    let group: Group = name.parse().unwrap();
    let spec = Spec::word_problem(group).with_length(n as u64);
    let mut runner = Runner::new(spec, Default::default()).unwrap();
    let mut pairs = 0;
    for (index, mut word) in group.samples(n, 5).unwrap().take(count).enumerate() {
        if index % 2 == 1 {
            let exchange = Notation::default().with_names("a=a,b=t,t=b").unwrap();
            word = exchange.parse(group, &word.to_string()).unwrap();
        }
        let explanation = runner.explain(&word).unwrap();
        let notation = Notation::default().with_mirror(index % 3 == 0);
        let json = explanation.with_notation(notation.clone()).to_json();
        let json: Value = serde_json::from_str(&json).unwrap();
        pairs += list(&json["pairs"]).len();
        Explained {
            group,
            notation: &notation,
            json,
        }
        .check();
    }
    assert!(pairs > 0, "no sample of {name} has an opposite pair");
}

#[test]
fn survivors_and_rings_agree_with_the_solver() {
    for (name, n) in [
        ("G(1,2)", 13),
        ("G(1,-3)", 12),
        ("G(2,4)", 8),
        ("G(3,-6)", 8),
    ] {
        check_samples(name, n, 10);
    }
}

#[test]
#[ignore = "slow: explains 540 words of up to 50 letters"]
fn survivors_and_rings_of_longer_words_agree_with_the_solver() {
    for name in ["G(1,2)", "G(1,-2)", "G(1,3)", "G(1,-1)"] {
        check_samples(name, 50, 60);
    }
    for name in ["G(2,4)", "G(2,-4)", "G(2,6)", "G(3,-3)", "G(4,8)"] {
        check_samples(name, 21, 60);
    }
}

#[test]
fn towers_have_reasons_too() {
    for (name, word) in [
        ("G(1,2)", "b t^-(2^80) a t^(2^80) B"),
        ("G(6,-12)", "b b a^(3*2^80) B t B"),
    ] {
        let json = explained(&format!(" -g {name}"), word);
        assert_eq!(list(&json["pairs"]).len(), 1);
        let group = name.parse().unwrap();
        Explained {
            group,
            notation: &Notation::default(),
            json,
        }
        .check();
    }
}

#[test]
fn every_form_opens_with_the_reason() {
    let word = "t B a b b a B T";
    let reason = "The word is not 1: b^-1 at leaf 2 and b at leaf 4 survive, as the word between them is a, \
        which is not a power of t (judged at level 1, leaves 1-4).";
    let found = explained("", word);
    assert_eq!(found.as_object().unwrap().keys().next().unwrap(), "reason");
    assert_eq!(
        [&found["reason"], &found["survivors"]],
        [&json!(reason), &json!([1, 3])]
    );
    assert_eq!(output("explain", &[word]).lines().next(), Some(reason));
    for name in ["slide.svg", "page.html"] {
        let written = written(name, "", word);
        let root = written.find("level 2").unwrap();
        assert!(
            written[..root].contains("which is not a power of"),
            "{name}"
        );
    }
}

#[test]
fn each_kind_of_word_has_its_reason() {
    for (options, word, ending) in [
        (
            "",
            "baBT",
            "no b survives, and what is left multiplies out to 1.",
        ),
        (
            "",
            "baB a T",
            "every b pinches, and what is left is t a t^-1 = a^2.",
        ),
        (
            "",
            "a t",
            "there is no b to pinch, and what is left is a t.",
        ),
        (
            "",
            "a _ b",
            "b at leaf 2 survives, as it has no inverse to pinch with.",
        ),
        (
            "",
            "b^8",
            "b at leaf 6 and 2 more letters survive, as they have no inverse to pinch with.",
        ),
        (
            "",
            "b t B a b",
            "survive, as none of their 2 opposite pairs pinches.",
        ),
        (
            "",
            "b T a t B",
            "only a fractional power of a (judged at level 2, leaves 1-5).",
        ),
        (
            " -g G(2,4)",
            "a t a",
            "is a t a, in which the letters that spell a = b^-1 t b do not pinch.",
        ),
        (
            " -g G(2,4)",
            "b t a B",
            "b^-1 at leaf 3 survive, as the word between them is t, which is not a power of a^2 (judged at level 2, leaves 1-4).",
        ),
        (
            " --nodes 1",
            "t^(2^100 + 2^200 + 2^300 + 2^400 + 2^500 + 2^600)",
            "the budget of nodes ran out before the word was reduced.",
        ),
    ] {
        let found = explained(options, word);
        assert!(
            string(&found["reason"]).ends_with(ending),
            "{}",
            found["reason"]
        );
        assert_eq!(found["survivors"].is_null(), found["verdict"] == "unknown");
    }
    let without_word = attempt("run --trace btB", &[]).stderr;
    assert!(
        without_word.contains("it takes a reducing circuit to show why"),
        "{without_word}"
    );
}

#[test]
fn the_budget_that_ran_out_is_named() {
    let many_rings = "____TBabTBabTBabBAbtBAbtBAbt____";
    let many_nodes = "t^(2^100 + 2^200 + 2^300 + 2^400 + 2^500 + 2^600)";
    for (options, word, budget) in [
        ("--rings 1", many_rings, "rings"),
        ("--rings 1 --nodes 1", many_nodes, "nodes"),
    ] {
        let text = output(&format!("explain {options}"), &[word]);
        let reason = format!("There is no verdict: the budget of {budget} ran out");
        let note = format!("\n  The budget of {budget} ran out above the last level shown.\n");
        assert!(text.starts_with(&reason) && text.contains(&note), "{text}");
    }
}

#[test]
fn a_file_without_probes_for_the_leaves_has_survivors() {
    let old = concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/tests/circuits/version1/towers.circuit"
    );
    let found: Value =
        serde_json::from_str(&output("explain abtB --json --circuit", &[old])).unwrap();
    assert_eq!(found["survivors"], json!([1, 3]));
    assert!(string(&found["reason"]).ends_with("(judged at level 2, leaves 1-4)."));
}

/// The file of this name that `explain` writes.
fn written(name: &str, options: &str, word: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(name);
    output(&format!("explain{options} -o"), &[text(&path), word]);
    std::fs::read_to_string(path).unwrap()
}

#[test]
fn relations_and_conditions_are_in_the_readers_notation() {
    for (options, word, relations, condition) in [
        ("", "b___B", "t a t^-1 = a^2, b a b^-1 = t", "u a^y v ∈ ⟨a⟩"),
        (
            " --mirror",
            "b___B",
            "t^-1 a t = a^2, b^-1 a b = t",
            "u a^y v ∈ ⟨t⟩",
        ),
        (
            " --names a=x,b=y,t=z",
            "Y___y",
            "z x z^-1 = x^2, y x y^-1 = z",
            "u x^k v ∈ ⟨z⟩",
        ),
        (
            " --names a=u,b=k,t=Y",
            "k___K",
            "Y u Y^-1 = u^2, k u k^-1 = Y",
            "g u^m h ∈ ⟨u⟩",
        ),
        (
            " --names a=x,b=y",
            "Y___y",
            "(y x y^-1) x (y x y^-1)^-1 = x^2",
            "u x^k v ∈ ⟨y x y^-1⟩",
        ),
        (
            " -g G(-2,6)",
            "Bb",
            "t a^-2 t^-1 = a^6, b a b^-1 = t",
            "u a^y v ∈ ⟨t^2⟩",
        ),
    ] {
        let found = explained(options, word);
        let stated = Vec::from_iter(list(&found["relations"]).iter().map(string));
        assert_eq!(stated.join(", "), relations);
        let root = &list(&found["levels"]).last().unwrap()["segments"][0];
        assert_eq!(root["rings"][0]["condition"], condition);
    }
    for (name, options) in [("t.svg", ""), ("p.html", ""), ("n.svg", " --level 1")] {
        let written = written(name, &format!(" --mirror{options}"), "ab");
        assert!(
            written.contains("G(1,2), in the mirror convention, has the relations"),
            "{name}"
        );
    }
}

#[test]
fn an_a_is_spelled_out_where_a_ring_uses_its_letters() {
    let text = output("explain -g G(2,4)", &["a t a"]);
    assert!(
        text.contains("\n    with a = b^-1 t b: b^-1 t b t | b^-1 t b\n"),
        "{text}"
    );
    let page = written("page.html", " -g G(2,4)", "a t a");
    assert!(page.contains("b<sup>−1</sup> t b t<span class=\"cut\">"));
}
