//! Comparisons, and the sorting and the scratch lists that are made of them.

use super::*;
use crate::digits::comparison::{greater_short, lies_between};
use crate::digits::sorting::{records, sort};
use crate::logic::select::latest;
use crate::power::scratch::Scratch;

#[test]
fn comparisons_find_a_difference_at_every_place() {
    let widths = (1..=30).chain([73, 76, 84, 85, 148, 192, 193, 201, 290]);
    for (base, width) in widths
        .map(|width| (2, width))
        .chain([(3, 11), (3, 97), (5, 6), (5, 50)])
    {
        // Below the place, the other number is as much the greater as can be.
        let pair = |(place, sample): (i64, &Numbers)| {
            let unit = power(base, place);
            let high: BigInt = &sample[0] / (&unit * base) * &unit * base;
            let (more, less) = (&high + &unit, &high + &unit - 1u8);
            [
                vec![more.clone(), less.clone()],
                vec![less, more.clone()],
                vec![more; 2],
            ]
        };
        let rows: Vec<Numbers> = (0..width)
            .zip(samples(base, width, 1).iter().cycle())
            .flat_map(pair)
            .collect();
        let results = run(base, width, &rows, |x| {
            let Order { more, less } = Order::of(x.at(0), x.at(1));
            let short = x.map(|x| x.low(width.min(9)));
            let short = greater_short(short.at(0), short.at(1));
            [more, less, no_less(x.at(0), x.at(1)), short]
                .map(|bit| truth(base, bit))
                .into()
        });
        for (x, result) in rows.iter().zip(results) {
            let short = &x[0] % power(base, 9) > &x[1] % power(base, 9);
            let expected = [x[0] > x[1], x[0] < x[1], x[0] >= x[1], short];
            assert_eq!(result, expected.map(BigInt::from), "{x:?} in base {base}");
        }
    }
}

#[test]
fn a_number_is_found_between_two_that_lie_close() {
    for (base, width, low) in [(2, 41, 3), (2, 70, 4), (3, 20, 2), (10, 9, 1)] {
        let cell = power(base, low);
        let mut rows = Vec::new();
        for (k, sample) in (0..).zip(samples(base, width - 1, 2)) {
            let first = &sample[0] + &cell;
            let last = &first + k % &cell;
            // Moving a unit from one place to another may keep every column's sum.
            let moved = |to: i64| {
                &first + power(base, to.rem_euclid(width - 2)) - power(base, k % (width - 2))
            };
            let near = [
                &first - 1,
                first.clone(),
                &first + 1,
                last.clone(),
                &last + 1,
                &last + &cell,
            ];
            for x in near.into_iter().chain([
                sample[1].clone(),
                moved(k - 4),
                moved(k + 4),
                moved(k + 2),
            ]) {
                rows.push(vec![
                    x.rem_euclid(&power(base, width)),
                    first.clone(),
                    last.clone(),
                ]);
            }
        }
        let results = run(base, width, &rows, |x| {
            vec![truth(
                base,
                lies_between(x.at(0), x.at(1), x.at(2), low.into()),
            )]
        });
        for (x, result) in rows.iter().zip(results) {
            assert_eq!(
                result,
                [(x[1] <= x[0] && x[0] <= x[2]).into()],
                "{x:?} in base {base}"
            );
        }
    }
}

#[test]
fn a_scratch_list_has_the_slots_and_places_of_its_definition() {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    for (base, width, n, stride) in [
        (2, 12, 8, 2),
        (2, 30, 8, 2),
        (2, 40, 21, 3),
        (3, 20, 9, 3),
        (10, 16, 5, 2),
    ] {
        // Clusters of all densities, which straddle the round numbers.
        let row = |_| {
            let centres = [(); 2]
                .map(|()| power(base, width - 1) + power(base, rng.random_range(0..width - 2)));
            let spread = rng.random_range(1..=4 * n * stride);
            (0..n)
                .map(|_| &centres[rng.random_range(0..8) / 7] + rng.random_range(-spread..spread))
                .collect()
        };
        let rows: Vec<Numbers> = (0..256).map(row).collect();
        let results = run(base, width, &rows, |x| {
            let list = Scratch::new(x, stride);
            let all = list.slots.map(|slot| slot.low(width)).then(list.places());
            (0..all.len().value()).map(|at| all.at(at)).collect()
        });
        for (row, result) in rows.iter().zip(results) {
            let mut sorted = row.clone();
            sorted.sort();
            let origin = |k: usize| {
                (0..=k)
                    .map(|j| &sorted[j] - stride * j as i64)
                    .max()
                    .unwrap()
            };
            let slots = row
                .iter()
                .map(|x| x - origin(sorted.binary_search(x).unwrap()));
            let places = (0..n * stride).map(|slot| origin((slot / stride) as usize) + slot);
            assert_eq!(
                result,
                slots.chain(places).collect::<Numbers>(),
                "{row:?} in base {base}"
            );
        }
    }
}

#[test]
fn numbers_are_sorted_and_their_maxima_found() {
    for (base, width, len) in [(2, 6, 1), (2, 3, 9), (2, 60, 5), (3, 4, 7), (10, 2, 6)] {
        let rows = samples(base, width, len);
        let results = run(base, width, &rows, |numbers| {
            let both = sort(numbers)
                .ascending
                .then(latest(records(numbers), numbers));
            (0..both.len().value()).map(|at| both.at(at)).collect()
        });
        for (row, result) in rows.iter().zip(results) {
            let mut expected = row.clone();
            expected.sort();
            expected.extend((1..=len).map(|end| row[..end].iter().max().unwrap().clone()));
            assert_eq!(result, expected);
        }
    }
}
