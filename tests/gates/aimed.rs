//! Words that are aimed at the shortcuts of the Britton tree, through `britton run`. Random words
//! do not notice if one of these shortcuts is taken too far.

use super::vectors::{AIMED, check_at_length};
use crate::common::britton;

/// Two neighbouring c-tokens share one rank on the scratch list of their block. In base 2 their sum
/// reaches the rank's second slot, so the rank needs a third.
#[test]
fn crowded_blocks_fit_their_scratch_list() {
    check_at_length(AIMED, "G(1,2)", 32, &["--exact"]);
}

/// One row has a distance with more digits than either side of its ring has checkers. Only the two
/// sides together see them all, by counting from opposite ends.
#[test]
#[ignore = "slow: words of 512 letters"]
fn the_checkers_of_both_sides_share_the_digits_of_a_distance() {
    check_at_length(AIMED, "G(1,3)", 512, &["--nodes", "100"]);
}

/// With exponents on the input, a ring of few positions can have a distance of many digits. Here it
/// is 21845, which has eight.
#[test]
fn a_distance_between_towers_may_have_more_digits_than_positions() {
    let word = "a^-21845 B a^(2^21845) b a^21845 B A b";
    let options = ["--towers", "16", "-n", "32", "--nodes", "100"];
    let run = britton(&[&["run", word], &options[..]].concat(), "");
    assert_eq!(run.column(0), ["trivial"], "{}", run.stderr);
}

#[test]
fn the_other_short_rows_are_right() {
    check_at_length(AIMED, "G(2,2)", 32, &["--exact"]);
    for group in ["G(1,2)", "G(1,-2)", "G(2,4)", "G(3,-6)"] {
        check_at_length(AIMED, group, 64, &["--exact"]);
    }
}

#[test]
#[ignore = "slow: builds large circuits"]
fn the_other_long_rows_are_right() {
    check_at_length(AIMED, "G(1,2)", 128, &["--exact"]);
    check_at_length(AIMED, "G(1,3)", 128, &["--exact"]);
    check_at_length(AIMED, "G(6,12)", 128, &["--exact"]);
    check_at_length(AIMED, "G(1,2)", 256, &["--exact"]);
}
