//! Words whose exponents have more digits than can be stored or printed.

use super::are_equal;
use crate::{ErrorKind, Group, Notation, limits};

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

/// The exponent of a has 10,001 digits whose places start alike. Taking out the lowest power would
/// give each of the others a place of 100,000 digits.
#[test]
#[ignore = "slow: fills the store of integers"]
fn taking_out_a_common_power_stops_when_the_store_is_full() {
    let height = "2^400000 + 2^390000";
    let power_of_a = format!(
        "a^(2^(2^400000 + 3^200000)) t^({height}) (a t^(2^40))^10000 T^(10000*2^40 + {height})"
    );
    // The further powers make the word too long to print as plain sums.
    let text = format!("{power_of_a} (b a^(3^200000))^10");
    let error = Group::default().parse(&text).unwrap().reduce().unwrap_err();
    assert_eq!(error.kind(), ErrorKind::TooLargeToPrint);
}

/// Without t these powers join, and each of the 10,000 partial sums would have 100,000 digits.
#[test]
#[ignore = "slow: fills the store of integers"]
fn printing_without_t_stops_joining_when_the_store_is_full() {
    let parse = |text: &str| Group::default().parse(text).unwrap();
    let word = parse("t^(3^200000) (t^(2^40) t^(2^41))^5000");
    let notation = Notation::default().with_names("a=a,b=b").unwrap();
    let printed = notation.display(&word).to_string();
    assert!(printed.contains("b^-1 b"));
    // The long power is cancelled first, which keeps the solver's own sums short.
    let rest = parse(&format!("T^(3^200000) {printed}"));
    assert!(are_equal(&rest, &parse("t^(15000*2^40)")));
}
