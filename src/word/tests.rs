//! The word syntax, against plain letters worked out on strings.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::{Convention, Word, code};
use crate::{Group, limits};

fn letters(text: &str) -> String {
    let word = Group::default()
        .parse(text)
        .unwrap_or_else(|error| panic!("{text}: {error}"));
    code::spell(&word.codes().unwrap(), Convention::Standard)
}

fn printed(group: &str, text: &str) -> String {
    group
        .parse::<Group>()
        .unwrap()
        .parse(text)
        .unwrap()
        .to_string()
}

#[test]
fn every_form_gives_its_letters_unsimplified() {
    for (expected, forms) in [
        (
            "baBT",
            &[
                "baBT",
                "b*a*b^-1/t",
                "b a b^(-1) t'",
                "ba/(tb)",
                "b a = t b",
                "baBT;",
            ][..],
        ),
        (
            "baB",
            &[
                "bab^{-1}",
                r"$b\,a \cdot b^{-1}$",
                "bab⁻¹",
                "𝑏𝑎𝑏^−1",
                "a^B",
                "b\u{a0}a·B",
            ],
        ),
        (
            "A",
            &[
                "a**-1",
                "a'",
                "1/a",
                "a^-(1)",
                "a^{3-4}",
                "a'''",
                "A1",
                "a^((-1)^(2^99+1))",
            ],
        ),
        (
            "atat",
            &[
                "(a t)^2",
                r"\left(at\right)^{+2}",
                "(TA)^-2",
                "(at)²",
                "{at}^2",
            ],
        ),
        ("aaBBB", &["a2B3", "a^2/b^3", "a2/b3", "(a^-1)^-2 b'^3"]),
        ("Babt", &["a^bt", "a^(b)t", "a^{1 b}t"]),
        ("BBabb", &["a^b2", "a^(b^2)", "a^(b^(1+1))"]),
        ("aBt", &["a/bt"]),
        ("ABab", &["[a,b]", "Comm(a, b)", "[b,a]^-1", "A a^b"]),
        (
            "",
            &[
                "",
                "1",
                "a^0",
                "IdWord",
                "<identity ...>",
                "(ab)^0",
                "1^(2^100)",
                "1 = 1",
            ],
        ),
        ("a__t", &["a__t", "a _^2 t", "(T_^-2A)'"]),
        ("aAtT", &["aAtT", "a/a*t/t"]),
        ("taTAA", &["t a t^-1 = a^2"]),
    ] {
        for form in forms {
            assert_eq!(letters(form), expected, "{form}");
        }
    }
}

#[test]
fn errors_point_at_the_place() {
    for (text, offset, reason) in [
        ("ab x", 3, "found `x`"),
        ("a 2", 2, "just before a number"),
        ("(ab)2", 4, "just before a number"),
        ("a_1", 1, "subscript"),
        ("ab a_{1}", 4, "subscript"),
        ("a^2^3", 3, "parentheses"),
        ("a^b^t", 3, "parentheses"),
        ("a2^3", 2, "parentheses"),
        ("a^b'", 3, "parentheses"),
        ("a^(2^2^3)", 6, "parentheses"),
        ("a^", 2, "expected an exponent"),
        ("a^-b", 3, "a number or a bracket"),
        ("a^(2^-1)", 4, "integer"),
        ("a^(2 3)", 5, "`)`"),
        ("(ab", 3, "`)`"),
        ("(ab]", 3, "`)`"),
        ("ab)", 2, "end of the word"),
        ("[a]", 2, "`,`"),
        ("[a,b,t]", 4, "`]`"),
        ("a = b = t", 6, "end of the word"),
        ("a *", 3, "expected a letter"),
        ("a-1", 1, "found `-`"),
        (r"a\alpha", 1, r"\alpha"),
        ("(ab)^99999999", 4, "expands"),
        ("(ab)^(2^100)", 4, "expands"),
        ("a^(3^(2^100))", 4, "no short form in base 2"),
    ] {
        let error = Group::default().parse(text).unwrap_err();
        assert!(error.to_string().contains(reason), "{text}: {error}");
        assert_eq!(error.offset(), Some(offset), "{text}: {error}");
    }
    let error = Group::baumslag_solitar(1, 2)
        .unwrap()
        .parse("atB")
        .unwrap_err();
    assert_eq!(error.offset(), Some(2));
}

#[test]
fn large_exponents_stay_short() {
    assert_eq!(
        printed("1,2", "a^1267650600228229401496703205376"),
        "a^(2^100)"
    );
    assert_eq!(printed("1,2", "t^(2^(2^100) - 1)"), "t^(2^(2^100) - 1)");
    assert_eq!(printed("1,2", "t^-(3*2^70)"), "t^-(2^72 - 2^70)");
    assert_eq!(printed("1,2", "(b^(2^70))^(2^70)"), "b^(2^140)");
    assert_eq!(
        printed("1,2", "a^((2^(2^70) + 1)^2)"),
        "a^(2^(2^71) + 2^(2^70 + 1) + 1)"
    );
    assert_eq!(printed("1,2", "a^(3^50)"), "a^717897987691852588770249");
    assert_eq!(printed("1,4", "a^(2^(2^101 + 1))"), "a^(2*4^(4^50))");
    assert_eq!(
        printed("1,10", "a^(3*10^10 * 10^90 - 7)"),
        "a^(3*10^100 - 7)"
    );
    assert!(
        Group::baumslag(1, 3)
            .unwrap()
            .parse("a^(2^(2^100))")
            .is_err()
    );
    assert_eq!(
        Group::default()
            .parse("a^(2^100)")
            .unwrap()
            .expanded_length(),
        None
    );
}

#[test]
fn nesting_is_limited_and_needs_no_stack() {
    let nest = |open: &str, middle: &str, close: &str, depth: usize| {
        Group::default().parse(&format!(
            "a^{}{middle}{}",
            open.repeat(depth),
            close.repeat(depth)
        ))
    };
    for (open, middle, close) in [("(", "b", ")"), ("(", "2", ")"), ("(1^", "IdWord", "t^0)")] {
        assert!(nest(open, middle, close, limits::NESTING).is_ok(), "{open}");
        let error = nest(open, middle, close, limits::NESTING + 1).unwrap_err();
        assert!(error.to_string().contains("nested"), "{error}");
    }
    let tower = nest("(2^", "100", " - 1)", limits::TOWER_HEIGHT as usize).unwrap();
    let equation = Group::default().parse(&format!(
        "b {tower} B = {}",
        tower.to_string().replace('a', "t")
    ));
    assert!(equation.unwrap().is_trivial().unwrap());
    assert!(
        nest("(2^", "100", ")", 1001)
            .unwrap_err()
            .to_string()
            .contains("storeys")
    );
}

#[test]
fn the_mirror_inverts_every_letter() {
    let word = Word::parse(Group::default(), Convention::Mirror, "B a b t^-3 _").unwrap();
    assert_eq!(word.to_string(), "b a^-1 b^-1 t^3 _");
    assert_eq!(
        word.display(Convention::Mirror).to_string(),
        "b^-1 a b t^-3 _"
    );
    assert_eq!(word.codes().unwrap(), [4, 3, 5, 6, 6, 6, 0]);
}

fn inverse(word: &str) -> String {
    let swap = |c: char| {
        if c.is_lowercase() {
            c.to_ascii_uppercase()
        } else {
            c.to_ascii_lowercase()
        }
    };
    word.chars().rev().map(swap).collect()
}

/// An expression with its letters.
fn expression() -> impl Strategy<Value = (String, String)> {
    let leaf = prop::sample::select(&["a", "A", "b", "t", "T", "_", "ab", "IdWord"][..])
        .prop_map(|text| (text.to_owned(), text.replace("IdWord", "")));
    leaf.prop_recursive(5, 40, 2, |inner| {
        (0..5, inner.clone(), inner, -3..4_i32).prop_map(|(form, (x, u), (y, v), k)| match form {
            0 => (format!("{x} {y}"), u + &v),
            1 => (format!("{x}/({y})"), u + &inverse(&v)),
            2 => (format!("({x})^({y})"), inverse(&v) + &u + &v),
            3 => (format!("[{x},{y}]"), inverse(&u) + &inverse(&v) + &u + &v),
            _ => (
                format!("({x})^{k}"),
                if k < 0 { inverse(&u) } else { u }.repeat(k.unsigned_abs() as usize),
            ),
        })
    })
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 1000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn expressions_expand_as_on_paper((text, expected) in expression()) {
        prop_assert_eq!(letters(&text), expected);
    }
}
