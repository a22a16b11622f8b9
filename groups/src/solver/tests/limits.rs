//! Words at the limits: tall towers, deep brackets, and exponents that are long on paper.

use crate::conjugacy::{Conjugacy, conjugacy};
use crate::{ErrorKind, Group, limits};

#[test]
fn no_legal_word_overflows_a_small_stack() {
    // With 2^29 − 1 on every storey, adding 1 anywhere carries out of the machine word.
    let tower = |top: u32, summand: &str| {
        format!(
            "{}{top}{}",
            "(2^".repeat(990),
            format!("{summand})").repeat(990)
        )
    };
    let work = move || {
        for (group, summand) in [
            ("1,2", ""),
            ("3,6", " + 1"),
            ("1,-2", " + 536870911"),
            ("2,2", ""),
        ] {
            let group: Group = group.parse().unwrap();
            let (x, y) = (tower(80, summand), tower(81, summand));
            let u = group.parse(&format!("t^{x} a^3 t^-{y} b a^{x}")).unwrap();
            let v = group.parse(&format!("t^{y} a^3 t^-{x}")).unwrap();
            for word in [
                u.reduce().unwrap(),
                v.multiply(&u).unwrap().normal_form().unwrap(),
            ] {
                let again = group.parse(&word.to_string()).unwrap();
                assert!(
                    again
                        .multiply(&word.inverse())
                        .unwrap()
                        .is_trivial()
                        .unwrap()
                );
            }
            let w = v.inverse().multiply(&u).unwrap().multiply(&v).unwrap();
            assert!(matches!(
                conjugacy(group, &u, &w).unwrap(),
                Conjugacy::Conjugate(_)
            ));
        }
        let [open, close] = ["(", ")"].map(|bracket| bracket.repeat(limits::NESTING));
        for text in [format!("{open}a{close}"), format!("a^{open}1{close}")] {
            assert_eq!(Group::default().parse(&text).unwrap().to_string(), "a");
        }
    };
    let thread = std::thread::Builder::new()
        .stack_size(128 << 10)
        .spawn(work);
    thread.unwrap().join().unwrap();
}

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
    let inverse = |word: &str| String::from_iter(word.bytes().rev().map(|x| char::from(x ^ b' ')));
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
    assert!(
        again
            .multiply(&word.inverse())
            .unwrap()
            .is_trivial()
            .unwrap()
    );
}
