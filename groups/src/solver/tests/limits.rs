//! Words whose exponents have more digits than can be stored or printed.

use super::are_equal;
use crate::{ErrorKind, Group, limits};

#[test]
fn a_power_that_would_exhaust_the_solver_is_refused_before_it_is_written_out() {
    let parse = |text| Group::default().parse(text);
    for text in ["(t^(2^80) a)^16777216", "b ((t^(2^80))^a T a)^-6000000"] {
        let error = parse(text).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Limit);
        assert!(error.to_string().contains("non-zero digits"), "{error}");
    }
    for text in ["(t^(2^80) a)^5000", "((t^(2^80) a)^16777216)^0"] {
        assert!(parse(text).is_ok());
    }
}

/// Each level is a number whose digits all have the level below in their exponents. Written as a
/// plain sum, the normal form would have millions of digits.
#[test]
fn nested_numbers_of_a_thousand_letters_have_a_printable_normal_form() {
    let other_case = |letter: u8| char::from(letter ^ b'a' ^ b'A');
    let inverse = |word: &str| String::from_iter(word.bytes().rev().map(other_case));
    let mut power_of_t = "tt".to_owned();
    for digits in [8, 16, 30, 50] {
        let number = "at".repeat(digits) + &"T".repeat(digits);
        power_of_t = format!("b{power_of_t}{number}{}B", inverse(&power_of_t));
    }
    let text = "at".repeat(80) + &"T".repeat(80) + &inverse(&power_of_t);
    assert!(text.len() <= 1024, "{}", text.len());
    let group = Group::baumslag(1, 1_000_000).unwrap();
    let word = group.parse(&text).unwrap();
    let form = word.normal_form().unwrap();
    let weight = |index: usize| form.integers().weight(form.syllables()[index].exponent);
    assert!(u64::from(weight(1)) > limits::PRINTED_DIGITS);
    let again = group.parse(&form.to_string()).unwrap();
    assert!(are_equal(&again, &word));
}
