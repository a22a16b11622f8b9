//! For each capacity of the conjugacy circuits, an input that goes wrong if it is too small.
//! `docs/theory/conjugacy-circuits.md` says by how much.

use super::words::{inverse, power};
use super::{Setup, fixed, pairs};

/// A word for the letter a to the power q^k, if `shift` is a word for t^k.
fn shifted_a(shift: &str) -> String {
    format!("{shift}a{}", inverse(shift))
}

/// A word for t to the power q^k, if `shift` is a word for t^k.
fn tower(shift: &str) -> String {
    format!("b{}B", shifted_a(shift))
}

#[track_caller]
fn assert_conjugate(setup: Setup, u: &str, v: &str) {
    assert_eq!(pairs::decide(setup, &[[u, v]]), [Some(true)]);
}

#[track_caller]
fn assert_in_class(setup: Setup, element: &str, word: &str) {
    assert_eq!(fixed::decide(setup, element, &[word]), [true]);
}

#[track_caller]
fn assert_not_in_class(setup: Setup, element: &str, word: &str) {
    assert_eq!(fixed::decide(setup, element, &[word]), [false]);
}

/// On twelve digits the height 2^12 would look like 0.
#[test]
fn the_constant_chain_holds_the_height_of_a_whole_word() {
    let word = tower(&power("t", 12));
    assert_not_in_class(Setup::exact(1, 2, 32), "", &word);
}

/// The last scratch list is longer than any exponent of so short a word. If its places wrap around,
/// equal exponents of the two words get different slots.
#[test]
fn the_constant_chain_holds_the_places_of_the_last_scratch_list() {
    assert_conjugate(Setup::exact(1, 2, 8), "Btabt", "Btabt");
}

/// The valuations 3 = 4 − 1 and −3 have four digits, on fourteen positions.
#[test]
fn the_valuations_may_have_more_than_one_digit_for_four_positions() {
    assert_conjugate(Setup::exact(1, 2, 14), "BtttabtBTTTabt", "BTTTabtBtttabt");
}

/// Both valleys have r = 1 + 3·2^16. In the first word two terms make up 3·2^16 = 2^18 − 2^16. That
/// takes three slots, and none of them may belong to the next gap.
#[test]
fn the_sum_of_a_valley_stays_on_its_own_slots() {
    let height = tower("tttt");
    let two_terms = format!("Ba{height}atabt");
    let three_terms = format!("Ba{height}aaatbt");
    assert_conjugate(Setup::exact(1, 2, 20), &two_terms, &three_terms);
}

/// If the top digits of 8·1023 are cut off, the rest looks like the height −8.
#[test]
fn the_constant_chain_holds_rho_above_any_height() {
    assert_not_in_class(Setup::exact(1, 2, 8), "a^1023", &power("t", -8));
}

/// The height is 2^9 + 2^16. With only the four guards of a merge between these two nodes, its
/// digits would be those of 33·2^9.
#[test]
fn the_guards_keep_rho_within_one_chain() {
    let word = tower(&power("t", 9)) + &tower(&tower("tttt"));
    assert_not_in_class(Setup::exact(1, 2, 48).budget(32), "a^33", &word);
}

/// Here s = 1 − 1/8. With two slots for the lower term, its digits would be those of 4 − 1.
#[test]
fn the_stride_keeps_rho_within_one_chain_of_the_list() {
    assert_not_in_class(Setup::exact(1, 2, 10), "aaa", "TTTAttta");
}

/// The word is a^16 t^64, and 2^64 − 1 does not divide 16. But s differs from 16·(1 − 2^64) only
/// four places above 2^64, so the list of remainders has to reach that far.
#[test]
fn the_list_of_remainders_holds_the_multiples_of_the_modulus() {
    let word = shifted_a("tttt") + &tower("tttttt");
    assert_not_in_class(Setup::exact(1, 2, 24), "a", &word);
}

/// The modulus is 2¹ − 1, and s is seven times that.
#[test]
fn nearly_every_position_may_add_a_multiple_of_the_modulus() {
    assert_in_class(Setup::exact(1, 2, 8), "a", "aaaaaaat");
}

/// On five digits the height 33 would look like 1.
#[test]
fn the_constant_chain_holds_the_height_of_an_affine_element() {
    assert_not_in_class(Setup::exact(1, 2, 2), "a t^33", "at");
}

/// Modulo 3¹ − 1 the circuit writes −r as 1, and 7 + 1 is four times that modulus.
#[test]
fn the_sum_for_an_affine_element_may_be_a_large_multiple_of_the_modulus() {
    assert_in_class(Setup::exact(1, 3, 8), "at", "aaaaaaat");
}

/// The sum is 1, which is odd. On too few digits it would look like an even number, such as 10.
#[test]
fn the_sum_for_an_affine_element_does_not_wrap_around() {
    assert_not_in_class(Setup::exact(1, 3, 8), "at", "t");
}
