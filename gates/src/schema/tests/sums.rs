//! Sums have the values that Python gives them, and what Python would read otherwise is refused.

use crate::schema::evaluate::Values;
use crate::schema::{Sum, limits};

fn value(text: &str) -> Result<String, String> {
    let sum: Sum = text.parse()?;
    assert_eq!(sum.to_string().parse().as_ref(), Ok(&sum), "{text}");
    Ok(Values::new(7.into()).of(&sum)?.to_string())
}

#[test]
fn precedence_and_rounding_are_those_of_python() {
    // The values are Python's, at n = 7.
    for (text, expected) in [
        ("1 + n << 2 - 1", 16),
        ("n << 2 >> 1 << 3", 112),
        ("-n // 2", -4),
        ("-(n // 2)", -3),
        ("1 - n // 2", -2),
        ("3 * n // 2 * 5 % 7", 1),
        ("n * -2 % 5", 1),
        ("-n >> 1", -4),
        ("-2 ** n", -128),
        ("2 ** --n * 3", 384),
        ("2 ** 3 ** (n - 5)", 512),
        ("n - -n - +1", 13),
        ("(2 + 1) * (n - 1)", 18),
        ("n // (1 + 2)", 2),
        (" min (n,3)+max(n,3) ", 10),
        ("len(n) + len(8) + len(0) + len(-n)", 7),
        ("low(-n, 4)", 9),
        ("bit(n, -3) + 2*bit(-n, 1) + 4*bit(-n, 99)", 5),
        ("digit(n, 3, 1) + 3*digit(-n, 3, 1) + 9*digit(-n, 3, 2)", 20),
        ("mul(n, -n)", -49),
        ("(n << 100) >> 99", 14),
    ] {
        assert_eq!(value(text), Ok(expected.to_string()), "{text}");
    }
}

#[test]
fn enormous_places_cost_nothing() {
    for (text, expected) in [
        ("n >> (1 << 1000)", 0),
        ("-n >> (1 << 1000)", -1),
        ("0 << (1 << 1000)", 0),
        ("low(n, 1 << 1000)", 7),
        ("bit(-n, 1 << 1000)", 1),
        ("digit(-n, 5, 1 << 1000)", 4),
    ] {
        assert_eq!(value(text), Ok(expected.to_string()), "{text}");
    }
}

#[test]
fn a_refusal_quotes_the_sum_and_gives_the_reason() {
    for (text, reason) in [
        ("n * n", "mul(x, y)"),
        ("(1 << 2) * n", "needs a literal"),
        ("1 // n", "x >> s"),
        ("n % 0", "positive literal"),
        ("n // -2", "positive literal"),
        ("n ** 2", "the base"),
        ("(-2) ** n", "the base"),
        ("digit(n, 1, 0)", "the base"),
        ("n / 2", "expected one of"),
        ("n if n else 1", "expected one of"),
        ("n * * 2", "expected a number"),
        ("(n", "closing bracket"),
        ("", "at the end"),
        ("min(1, 2, 3)", "of 3 arguments"),
        ("abs(n)", "no function"),
        ("007", "leading zero"),
        ("1_000", "decimal"),
        ("9223372036854775808", "below 2^63"),
        ("4611686018427387904 * 2 * n", "write a shift"),
        ("1 << -n", "negative"),
        ("2 ** (-n)", "negative"),
        ("1 << (1 << 40)", "over 4096 bits"),
        ("3 ** (1 << 40)", "over 4096 bits"),
        ("low(-1, 1 << 40)", "over 4096 bits"),
    ] {
        let message = value(text).unwrap_err();
        assert!(message.starts_with("in the sum \""), "{message}");
        assert!(message.contains(reason), "{text}: {message}");
    }
}

#[test]
fn nesting_is_bounded_and_our_own_text_is_within_the_bound() {
    for text in [
        "(".repeat(100_000),
        "-".repeat(100_000),
        "2**".repeat(100_000),
        "len(".repeat(100_000),
        "n".to_owned() + &"//2".repeat(100_000),
        "n".to_owned() + &"+n".repeat(100_000),
    ] {
        let message = value(&text).unwrap_err();
        assert!(message.contains("too deeply") || message.contains("500 terms"));
        assert!(message.len() < 300);
    }
    let deepest = (0..limits::ATOM_DEPTH).fold("n".to_owned(), |x, _| format!("-(({x}) // 1)"));
    assert_eq!(value(&deepest), Ok("7".to_owned()));
}
