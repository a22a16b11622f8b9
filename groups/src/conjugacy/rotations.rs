//! Finds the rotations that turn one cyclic word into another, in linear time, by the string
//! matching of Knuth, Morris and Pratt. Also finds the least rotation of one word.

use std::cmp::Ordering;

/// For each prefix of `pattern`, the length of its longest proper prefix that is also its suffix.
fn borders<T: Eq>(pattern: &[T]) -> Vec<usize> {
    let mut borders = vec![0; pattern.len()];
    for end in 1..pattern.len() {
        borders[end] = extend(pattern, &borders, borders[end - 1], &pattern[end]);
    }
    borders
}

/// How much of `pattern` is matched after `next`, if `matched` items were before it.
fn extend<T: Eq>(pattern: &[T], borders: &[usize], mut matched: usize, next: &T) -> usize {
    while pattern[matched] != *next {
        if matched == 0 {
            return 0;
        }
        matched = borders[matched - 1];
    }
    matched + 1
}

/// The least k for which moving k items from the front of `from` to its end gives `to`. Neither is
/// empty.
pub(super) fn first_rotation<T: Eq>(from: &[T], to: &[T]) -> Option<usize> {
    if from.len() != to.len() {
        return None;
    }
    let borders = borders(to);
    let mut matched = 0;
    let end = from.iter().chain(from).position(|next| {
        matched = extend(to, &borders, matched, next);
        matched == to.len()
    })?;
    Some(end + 1 - to.len())
}

/// The least rotation, other than 0, that leaves a non-empty word as it is.
pub(super) fn period<T: Eq>(word: &[T]) -> usize {
    let shortest = word.len() - borders(word)[word.len() - 1];
    if word.len().is_multiple_of(shortest) {
        shortest
    } else {
        word.len()
    }
}

/// The least k for which moving k items from the front of `word` to its end gives the rotation that
/// comes first in lexicographic order. This takes linear time.
pub(super) fn least_rotation<T>(word: &[T], compare: impl Fn(&T, &T) -> Ordering) -> usize {
    let item = |index: usize| &word[index % word.len()];
    // Every start before `rival`, other than `best`, is known to lose.
    let mut best = 0;
    let mut rival = 1;
    let mut matched = 0;
    while rival < word.len() && matched < word.len() {
        // If a start loses after a match, so does each start inside that match.
        match compare(item(best + matched), item(rival + matched)) {
            Ordering::Equal => matched += 1,
            Ordering::Less => {
                rival += matched + 1;
                matched = 0;
            }
            Ordering::Greater => {
                best = rival.max(best + matched + 1);
                rival = best + 1;
                matched = 0;
            }
        }
    }
    best
}

/// The word with `count` items moved from its front to its end.
pub(super) fn rotated<T: Clone>(word: &[T], count: usize) -> Vec<T> {
    let (front, back) = word.split_at(count);
    [back, front].concat()
}
