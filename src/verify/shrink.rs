//! Makes a word on which circuit and solver disagree as short as it will get.
//!
//! Letters are first replaced by `_`, which leaves the others where they are in the tree; a fault
//! often depends on that. All the candidates of a round share one pass through the circuit.

use std::iter::successors;

/// The most candidates of a round in which letters are blanked.
const MOST_BLANKED: usize = 1024;

/// Words with fewer letters, or with the same letters further left; the boldest come first.
fn candidates<T: Copy + Eq>(word: &[T], blank: T) -> Vec<Vec<T>> {
    let (blanks, letters): (Vec<usize>, Vec<usize>) =
        (0..word.len()).partition(|&at| word[at] == blank);
    let mut candidates = Vec::new();
    if !blanks.is_empty() {
        candidates.push(letters.iter().map(|&at| word[at]).collect());
    }
    for positions in runs(&letters).chain(pairs(&letters)).take(MOST_BLANKED) {
        let blanked = candidates.push_mut(word.to_vec());
        for at in positions {
            blanked[at] = blank;
        }
    }
    for at in blanks {
        candidates.push([&word[..at], &word[at + 1..]].concat());
    }
    candidates
}

/// All the positions, then runs of half as many, and so on. Runs of one length overlap by half.
fn runs(positions: &[usize]) -> impl Iterator<Item = Vec<usize>> {
    let count = positions.len();
    let lengths = successors(Some(count), |length| Some(length / 2)).take_while(|&x| x > 0);
    lengths.flat_map(move |length| {
        let starts = (0..count).step_by(length.div_ceil(2));
        starts.map(move |start| positions[start..count.min(start + length)].to_vec())
    })
}

/// Any two of the positions, the closest first. A letter can often go only with its inverse.
fn pairs(positions: &[usize]) -> impl Iterator<Item = Vec<usize>> {
    (1..positions.len()).flat_map(|gap| {
        let spans = positions.windows(gap + 1);
        spans.map(move |span| vec![span[0], span[gap]])
    })
}

/// `first_faulty` gives the position of the first of some words that shows the fault.
pub(super) fn shrink<T: Copy + Eq, E>(
    mut word: Vec<T>,
    blank: T,
    mut first_faulty: impl FnMut(&[Vec<T>]) -> Result<Option<usize>, E>,
) -> Result<Vec<T>, E> {
    loop {
        while word.pop_if(|code| *code == blank).is_some() {}
        let mut smaller = candidates(&word, blank);
        match first_faulty(&smaller)? {
            Some(at) => word = smaller.swap_remove(at),
            None => return Ok(word),
        }
    }
}

#[cfg(test)]
mod tests {
    fn shrunk(word: &[u8], faulty: impl Fn(&Vec<u8>) -> bool) -> Vec<u8> {
        super::shrink(word.to_vec(), 0, |words| {
            Ok::<_, ()>(words.iter().position(&faulty))
        })
        .unwrap()
    }

    #[test]
    fn only_what_the_fault_needs_is_left() {
        let word = [2, 4, 6, 3, 3, 7, 5, 2, 6];
        assert_eq!(
            shrunk(&word, |word| word.contains(&4) && word.contains(&5)),
            [4, 5]
        );
        assert_eq!(shrunk(&word, |word| word.get(3) == Some(&3)), [0, 0, 0, 3]);
        assert_eq!(shrunk(&word, |_| true), [0u8; 0]);
    }
}
