//! Membership and logarithms, against a search with the word problem alone.

use super::are_equal;
use crate::{ErrorKind, Group, Word};

/// Every word of four of these letters.
fn short_words(group: Group) -> Vec<Word> {
    let letter =
        |index: usize, place| ["a", "A", "t", "T", "b", "B"][index / 6_usize.pow(place) % 6];
    let text = |index| String::from_iter((0..4).map(|place| letter(index, place)));
    (0..6_usize.pow(4))
        .map(|index| group.parse(&text(index)).unwrap())
        .collect()
}

#[test]
fn logarithms_agree_with_a_search() {
    for name in ["G(1,-2)", "G(2,-2)"] {
        let group: Group = name.parse().unwrap();
        for generator in ["a", "T", "b"].map(|text| group.parse(text).unwrap()) {
            let powers = Vec::from_iter((-5..=5).map(|k| (k, generator.pow(&k.into()).unwrap())));
            for word in short_words(group).iter().step_by(5) {
                let found = powers.iter().find(|(_, power)| are_equal(word, power));
                let logarithm = word.log(&generator).unwrap().map(|k| k.to_i64().unwrap());
                assert_eq!(logarithm, found.map(|&(k, _)| k), "{word:?}");
            }
        }
    }
}

#[test]
fn a_logarithm_sees_through_any_spelling() {
    let parse = |text| "G(2,4)".parse::<Group>().unwrap().parse(text).unwrap();
    let log = |word, base| {
        parse(word)
            .log(&parse(base))
            .map(|k| k.map(|k| k.to_string()))
    };
    assert_eq!(log("a^-4 t a^2", "b a B"), Ok(Some("1".to_owned())));
    assert_eq!(
        log("t^(2^80) a^2 t^-(2^80)", "A"),
        Ok(Some("-(2^(2^80 + 1))".to_owned()))
    );
    assert_eq!(log("T b a b^(2^80)", "b"), Ok(Some("2^80 + 1".to_owned())));
    assert_eq!(log("t a T", "a"), Ok(None));
    for base in ["1", "a^2", "a t"] {
        assert_eq!(log("a", base).unwrap_err().kind(), ErrorKind::Invalid);
    }
}

#[test]
fn the_subgroup_contains_what_has_a_normal_form_without_b() {
    let group = Group::baumslag(2, 2).unwrap();
    let subgroup = Group::baumslag_solitar(2, 2).unwrap();
    for word in short_words(group) {
        let form = word.normal_form().unwrap().to_string();
        assert_eq!(subgroup.contains(&word), Ok(!form.contains('b')));
        assert_eq!(subgroup.convert(&word).is_ok(), !form.contains('b'));
        if let Ok(converted) = subgroup.convert(&word) {
            assert_eq!(converted.normal_form().unwrap().to_string(), form);
            assert!(are_equal(&group.convert(&converted).unwrap(), &word));
        }
    }
    let foreign = Group::default().parse("a").unwrap();
    assert_eq!(subgroup.contains(&foreign), Ok(false));
    assert_eq!(
        group.convert(&foreign).unwrap_err().kind(),
        ErrorKind::Invalid
    );
}
