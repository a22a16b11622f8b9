//! The word syntax, against plain letters worked out on strings.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::numbers::parse_numbers;
use super::{Notation, Style, code};
use crate::{Group, limits};

fn letters(text: &str) -> String {
    let word = Group::default()
        .parse(text)
        .unwrap_or_else(|error| panic!("{text}: {error}"));
    code::spell(&word.codes().unwrap(), false)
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
        (
            "ABab",
            &[
                "[a,b]",
                "Comm(a, b)",
                "(a, b)",
                "(b,a)^-1",
                "[b,a]^-1",
                "A a^b",
            ],
        ),
        (
            "",
            &[
                "",
                "1",
                "a^0",
                "IdWord",
                "Id(G)",
                "One(F_2) = Id($)",
                "<identity ...>",
                "(ab)^0",
                "1^(2^100)",
                "1 = 1",
                "(1)",
                "Comm(1,1)",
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
        ("(a,b,t)", 4, "`)`"),
        ("[1,1]", 0, "Tietze"),
        (" (1, 1);", 1, "Tietze"),
        ("[ 1, -2, 1 ]", 0, "Tietze"),
        ("[[1,1],[1,1]]", 0, "Tietze"),
        (r"\left[1, 1\right]", 5, "Tietze"),
        ("Id(G", 0, "found `I`"),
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
fn no_tab_or_line_break_multiplies_two_words() {
    let parse = |text: String| Notation::default().parse_one(Group::default(), &text);
    for gap in "\t\n\x0b\x0c\r\u{85}\u{2028}\u{2029}".chars() {
        for text in [format!("ab{gap}BA"), format!("ab {gap} {gap}BA")] {
            assert_eq!(parse(text).unwrap_err().offset(), Some(2), "{gap:?}");
        }
        let wrapped = format!("{gap}{gap}a{gap} {gap}* b ={gap}{gap}t{gap}");
        assert_eq!(parse(wrapped).unwrap().to_string(), "a b t^-1", "{gap:?}");
    }
}

#[test]
fn digits_in_groups_of_three_are_not_taken_for_several_numbers() {
    for text in [
        "1,000 2", "1,000", "2 -1,234", "1,234, 5", "7,1,050", "1 000",
    ] {
        let error = parse_numbers(2, text).expect_err(text);
        assert!(error.to_string().contains("parts of one"), "{error}");
    }
    for (text, expected) in [
        ("13,29,7", &[13, 29, 7][..]),
        ("100,200,300", &[100, 200, 300]),
        ("1, 234 (2 + 3),1000", &[1, 234, 5, 1000]),
        ("001 010", &[1, 10]),
    ] {
        let (integers, numbers) = parse_numbers(2, text).unwrap();
        let values = numbers.iter().map(|&x| integers.to_i64(x).unwrap());
        assert_eq!(values.collect::<Vec<_>>(), expected);
    }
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
    let mirror = Notation::default().with_mirror(true);
    let word = mirror.parse(Group::default(), "B a b t^-3 _").unwrap();
    assert_eq!(word.to_string(), "b a^-1 b^-1 t^3 _");
    assert_eq!(mirror.display(&word).to_string(), "b^-1 a b t^-3 _");
    assert_eq!(word.codes().unwrap(), [4, 3, 5, 6, 6, 6, 0]);
}

fn named(names: &str) -> Notation {
    Notation::default().with_names(names).unwrap()
}

#[test]
fn many_lines_get_the_codes_of_single_letters_up_to_any_other_byte() {
    let mirror = Notation::default().with_mirror(true);
    let names = ["a=x,b=X", "a=b,b=a,t=t", "a=f1,b=f2"].map(named);
    for notation in names.into_iter().chain([Notation::default(), mirror]) {
        for group in ["G(1,2)", "BS(1,2)"] {
            let alphabet = code::Alphabet::new(group.parse().unwrap(), &notation);
            for byte in (0..=u8::MAX).filter(|&byte| byte != b'\n') {
                // A space has no code, and ends the lines as any other byte does.
                let mut expected = Vec::new();
                alphabet.encode(&[byte], &mut expected);
                let mut text = vec![b'\n'; 3 * usize::from(byte)];
                let line_feeds = text.len();
                text.extend([byte, b'?', b'\n']);

                let mut codes = Vec::new();
                assert_eq!(alphabet.encode_lines(&text, &mut codes), codes.len());
                assert_eq!(codes[line_feeds..], expected, "{byte} in {group}");
            }
        }
    }
}

#[test]
fn other_names_are_read() {
    for (names, text, expected) in [
        ("a=f1,b=f2", "f2*f1^2/f2 f1f2", "baaBab"),
        ("a=G.1, b=G.2, t=G.3", "(G.1, G.3) * Id(G)", "ATat"),
        ("a=$.1,b=$.2", "$.2^$.1", "Aba"),
        ("a=x,b=y", "yxY x2 _ Comm(x,y)", "baBaa_ABab"),
        ("a=x,b=X", "xX", "ab"),
        ("a=x,b=x1,t=x12", "x x1 x12", "abt"),
        ("a=α,b=τ", "τα²Τ", "baaB"),
        ("a=x_1,b=x_2", "x_1 x_{2}^{-1}", "aB"),
        ("a=x0,b=x1", r"x_{0}^{2}\cdot x_{1}^{-1} x0", "aaBa"),
        ("a=a,b=t", "taT", "baB"),
        ("a=b,b=a,t=t", "abt", "bat"),
        ("a=a,b=b", "abt", "abt"),
        ("t=s", "asB", "atB"),
    ] {
        let word = named(names).parse(Group::default(), text).unwrap();
        assert_eq!(
            code::spell(&word.codes().unwrap(), false),
            expected,
            "{names}"
        );
    }
    for (names, text, offset) in [
        ("a=f1,b=f2", "f1*f12", 3),
        ("a=f1,b=f2", "f1*f3", 3),
        ("a=G.1,b=G.2", "G.10", 0),
        ("a=x,b=x1", "x2", 0),
        ("a=x,b=y", "xya", 2),
        ("a=x,b=y", "xyt", 2),
    ] {
        let error = named(names).parse(Group::default(), text).unwrap_err();
        assert!(
            error.to_string().contains("expected a generator"),
            "{error}"
        );
        assert_eq!(error.offset(), Some(offset), "{text}");
    }
}

#[test]
fn names_that_could_mislead_are_refused() {
    for (names, reason) in [
        ("x,y", "such as a=f1"),
        ("c=x", "such as a=f1"),
        ("a=x,a=y", "twice"),
        ("a=x,b=x", "would be called x"),
        ("t=a", "would be called a"),
        ("a=1", "cannot name"),
        ("a=x y", "cannot name"),
        ("a=", "cannot name"),
        ("a=Comm", "cannot name"),
    ] {
        let error = Notation::default().with_names(names).unwrap_err();
        assert!(error.to_string().contains(reason), "{names}: {error}");
    }
    let solitar = Group::baumslag_solitar(1, 2).unwrap();
    assert_eq!(
        named("t=b").parse(solitar, "ab").unwrap().to_string(),
        "a t"
    );
    for (group, names, missing) in [
        (Group::default(), "t=b", "b=NAME"),
        (solitar, "a=x,b=y", "t=NAME"),
    ] {
        let error = named(names).parse(group, "1").unwrap_err();
        assert!(error.to_string().contains(missing), "{error}");
    }
}

#[test]
fn every_notation_prints_what_it_reads_back() {
    let gap = |notation: Notation| notation.with_style(Style::Gap);
    let latex = |notation: Notation| notation.with_style(Style::Latex);
    let group = Group::baumslag(1, 10).unwrap();
    let tower = "t^-(3*10^(10^70 + 1) - 1) _ a";
    for (notation, text, expected) in [
        (
            gap(Notation::default()),
            tower,
            "t^-(3*10^(10^70 + 1) - 1)*a",
        ),
        (
            latex(Notation::default()),
            tower,
            r"t^{-(3 \cdot 10^{10^{70} + 1} - 1)} a",
        ),
        (gap(named("a=f1,b=f2")), "1", "f1^0"),
        (latex(named("a=x_12,b=y")), "B a^10", "y^{-1} x_{12}^{10}"),
        (latex(named("a=x0,b=x1")), "B a^2", "x_{1}^{-1} x_{0}^{2}"),
        (latex(named("a=x0,b=x_0")), "a b", "x0 x_{0}"),
        (latex(named("a=G.1,b=G.2")), "a b", "G.1 G.2"),
        (named("a=a,b=b"), "t^2 b a T", "b a^3 b a^-1 b^-1"),
        (named("a=a,b=b"), "aA tT B", "a a^-1 b^-1"),
        (named("a=a,b=t").with_mirror(true), "T", "t^-1 a t"),
        (named("a=x,b=y,t=z"), "baT", "y x z^-1"),
    ] {
        let word = group.parse(text).unwrap();
        assert_eq!(notation.display(&word).to_string(), expected);
        let again = notation.parse(group, expected).unwrap();
        assert!(
            again
                .multiply(&word.inverse())
                .unwrap()
                .is_trivial()
                .unwrap(),
            "{expected}"
        );
    }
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
