//! Compact forms, with the counterexamples to the paper's version of them.

use super::*;
use crate::digits::coding::is_odd;
use crate::digits::compaction::compact;

/// The compact digits of signed numbers, each checked for its parity as well.
fn compact_forms(base: i64, width: i64, values: &[BigInt]) -> Vec<Vec<i64>> {
    let rows: Vec<Numbers> = values
        .iter()
        .map(|x| vec![x.rem_euclid(&power(base, width))])
        .collect();
    let results = run(base, width, &rows, |x| {
        let marking = compact(x.at(0));
        vec![
            marking.plus(),
            marking.minus(),
            truth(base, is_odd(x.at(0))),
        ]
    });
    let digit = |number: &BigInt, place| (number / power(base, place) % base).to_i64().unwrap();
    let form = |(value, parts): (&BigInt, Numbers)| {
        assert_eq!(&parts[0] - &parts[1], *value);
        assert_eq!(parts[2], value.rem_euclid(&2.into()));
        (0..width)
            .map(|place| digit(&parts[0], place) - digit(&parts[1], place))
            .collect()
    };
    values.iter().zip(results).map(form).collect()
}

#[test]
fn compact_forms_are_compact_and_ordered_by_their_digits() {
    for (base, width, all) in [
        (2, 9, true),
        (3, 6, true),
        (4, 5, true),
        (10, 4, true),
        (2, 70, false),
        (3, 60, false),
    ] {
        let limit = power(base, width - 1);
        let mut values: Numbers = match limit.to_i64().filter(|_| all) {
            Some(limit) => (-limit..limit).map(BigInt::from).collect(),
            None => samples(base, width - 1, 1)
                .concat()
                .into_iter()
                .flat_map(|x| [-&x, x])
                .collect(),
        };
        values.sort();
        let forms = compact_forms(base, width, &values);
        for pair in forms.iter().flat_map(|form| form.windows(2)) {
            assert!(
                pair[0] == 0 || (pair[0] * pair[1] >= 0 && pair[1].abs() < base - 1),
                "{pair:?} in base {base}"
            );
        }
        assert!(forms.is_sorted_by_key(|form| form.iter().rev().copied().collect::<Vec<_>>()));
    }
}

/// As the paper prints it, 7 has two compact forms in base 3, 23 sorts below 20, the largest
/// one-digit form is 1, and 16 takes three digits though it is a sum of two.
#[test]
fn the_slips_about_compact_forms_are_repaired() {
    let forms = compact_forms(3, 5, &[7, 20, 23, 2, 16].map(BigInt::from));
    let expected = [
        [-2, 0, 1, 0, 0],
        [2, 0, 2, 0, 0],
        [-1, -1, 0, 1, 0],
        [2, 0, 0, 0, 0],
        [-2, 0, 2, 0, 0],
    ];
    assert_eq!(forms, expected);
}
