//! The counterexamples to statements of the paper that `docs/theory/baumslag-solitar.md` lists.

use super::blocks::pieces;
use super::*;

fn reduced(group_name: &str, text: &str) -> String {
    let word = group(group_name).parse(text).unwrap();
    let readout = run(std::slice::from_ref(&word), SolitarOutput::Reduced, false).remove(0);
    let reduced = reduced_word(word.group(), &readout).unwrap();
    assert_reduces(&word, &reduced);
    reduced.to_string()
}

#[test]
fn a_descending_power_is_cut_from_the_top() {
    let word = group("1,2").parse("t^-3 t").unwrap();
    assert_eq!(pieces(&[word])[0].to_string(), "t^-2 t^-1 t");
}

#[test]
fn the_height_zero_cuts_too() {
    let word = group("1,2").parse("t^-1 t^2").unwrap();
    assert_eq!(pieces(&[word])[0].to_string(), "t^-1 t t");
    assert_eq!(reduced("1,2", "t^-1 _ t^2"), "t");
}

#[test]
fn a_valley_cancels_only_for_a_multiple_of_p_times_a_positive_power_of_q() {
    assert_eq!(reduced("1,2", "t^-1 a t"), "t^-1 a t");
    assert_eq!(reduced("1,2", "t^-1 a^2 t"), "a");
}

#[test]
fn a_valley_rises_only_while_p_divides_what_is_left() {
    assert_eq!(reduced("2,4", "t^-2 a^4 t^2"), "t^-1 a^2 t");
}

#[test]
fn a_power_of_q_that_p_needs_is_not_divided_out() {
    assert_eq!(reduced("2,4", "t^-5 a^4 t^5"), "t^-4 a^2 t^4");
    assert_eq!(reduced("4,24", "t^-5 a^216 t^5"), "t^-4 a^36 t^4");
    assert_eq!(reduced("4,24", "t^-5 a^432 t^5"), "t^-3 a^12 t^3");
}

#[test]
fn a_product_is_not_reduced_just_because_pq_does_not_divide_its_middle() {
    let [u, v] = ["t a^-1", "t^-1"].map(|text| group("1,2").parse(text).unwrap());
    assert_eq!(blocks::products(&[(u, v)])[0].to_string(), "a^-2");
}

#[test]
fn a_class_without_a_partner_is_a_free_generator() {
    let words =
        ["t^-1", "t a t^-1 a^-2", "t^-1 a t a^-1"].map(|text| group("2,4").parse(text).unwrap());
    assert_eq!(assert_verdicts(&words), 0);
    assert_eq!(reduced("2,4", "t^-1"), "t^-1");
}
