//! A word stores the integers in its exponents, and none that were met on the way to it.

use super::{Solver, are_equal};
use crate::conjugacy::{Conjugacy, conjugacy};
use crate::{Group, Word};

fn parse(text: &str) -> Word {
    Group::default().parse(text).unwrap()
}

fn stored_sums(word: &Word) -> usize {
    word.integers().sum_count()
}

#[test]
fn a_loop_keeps_only_its_last_result() {
    let t = parse("t");
    let mut word = parse("a^(2^70)");
    for _ in 0..200 {
        let conjugate = t.multiply(&word).unwrap().multiply(&t.inverse()).unwrap();
        word = conjugate.reduce().unwrap();
        assert_eq!(stored_sums(&word), 1);
    }
    assert_eq!(word.to_string(), "a^(2^270)");
}

#[test]
fn every_way_to_a_word_drops_what_it_no_longer_needs() {
    let cancelling = parse("a^(2^(2^70)) t^(2^90) t^-(2^90) a^-(2^(2^70))");
    assert_eq!(stored_sums(&cancelling), 3);
    assert_eq!(stored_sums(&cancelling.multiply(&cancelling).unwrap()), 3);
    assert_eq!(stored_sums(&cancelling.reduce().unwrap()), 0);
    assert_eq!(stored_sums(&cancelling.normal_form().unwrap()), 0);
    assert_eq!(stored_sums(&cancelling.pow(&0.into()).unwrap()), 0);
    assert_eq!(stored_sums(&parse("a^(2^80 + 2^90 - 2^80)")), 1);
    assert_eq!(stored_sums(&parse("a^(2^80)").pow(&3.into()).unwrap()), 1);

    // Negating this exponent changes its stored part, since its low part is the least possible.
    let lopsided = parse("a^(2^80 - 2^29)");
    assert_eq!(stored_sums(&lopsided.inverse()), 1);
    assert_eq!(stored_sums(&lopsided.mirrored()), 1);

    let found = conjugacy(Group::default(), &parse("a^(2^70)"), &parse("a^(2^90)"));
    let Ok(Conjugacy::Conjugate(Some(conjugator))) = found else {
        panic!("{found:?}")
    };
    assert_eq!(stored_sums(&conjugator), 0);
}

#[test]
fn a_solver_passes_nothing_on_from_word_to_word() {
    let mut solver = Solver::new(Group::default());
    solver.reduce(&parse("(t^(2^80) a)^50")).unwrap();
    assert_eq!(stored_sums(&solver.reduce(&parse("b a B")).unwrap()), 0);
}

/// Adding 1 to these exponents carries out of their low part, at each storey.
#[test]
fn a_copy_of_a_tower_can_still_carry() {
    let tower = "2^(2^(2^80 + 2^29 - 1) + 2^29 - 1)";
    let mut word = parse(&format!("a^({tower})"));
    let sums = stored_sums(&word);
    for _ in 0..5 {
        word = word.inverse().reduce().unwrap().inverse();
        assert_eq!(stored_sums(&word), sums);
    }
    let square = word.multiply(&word).unwrap();
    assert!(are_equal(
        &square,
        &parse("a^(2^(2^(2^80 + 2^29 - 1) + 2^29))")
    ));
}
