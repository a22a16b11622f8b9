//! Sorting in constant depth (the paper's Example 2): compare all pairs, and count.

use britton_gates::formula::{Array, Bit, all, block, each};

use super::Number;
use super::comparison::no_less;
use crate::logic::select::{OneHot, select};
use crate::logic::unary::{Count, each_other};

/// The result of [`sort`].
#[derive(Clone, Copy, Debug)]
pub struct Sorted {
    /// The numbers in ascending order.
    pub ascending: Array<Number>,
    /// Where each number went. Equal numbers keep their order.
    pub rank: Array<OneHot>,
}

/// Row `i` says for each `j < i` whether `numbers[i] ≥ numbers[j]`.
fn follows(numbers: Array<Number>) -> Array<OneHot> {
    let n = numbers.len();
    Array::new(n, |i| {
        Array::between(n, 0, i, |j| no_less(numbers.at(i), numbers.at(j)))
    })
}

/// Sorts n unsigned numbers of W digits. O(n² W) gates, and depth 13.
pub fn sort(numbers: Array<Number>) -> Sorted {
    block("sort", || {
        let n = numbers.len();
        let follows = follows(numbers);
        let rank = Array::new(n, |i| {
            let before = each_other(n, i, |j| follows.at(i).at(j), |j| !follows.at(j).at(i));
            Count::of(before, n - 1).one_hot(n)
        });
        let ascending = Array::new(n, |k| select(n, |i| (rank.at(i).at(k), numbers.at(i))));
        Sorted { ascending, rank }
    })
}

/// For each of n unsigned numbers, whether no earlier one exceeds it. O(n² W) gates, and depth 8.
pub fn records(numbers: Array<Number>) -> Array<Bit> {
    let follows = follows(numbers);
    Array::new(numbers.len(), |i| all(each(0, i, |j| follows.at(i).at(j))))
}
