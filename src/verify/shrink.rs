//! Makes a word on which circuit and solver disagree as short as it will get.
//!
//! Letters are first replaced by `_`, which leaves the others where they are in the tree; a fault
//! often depends on that. All the candidates of a round share one pass through the circuit.

/// The most candidates in a round.
const CANDIDATES: usize = 1024;

/// Words with fewer letters, or with the same letters further left; the boldest come first.
fn candidates<T: Copy + Eq>(word: &[T], blank: T) -> impl Iterator<Item = Vec<T>> {
    let live: Vec<usize> = (0..word.len()).filter(|&at| word[at] != blank).collect();
    let count = live.len();
    let sizes = std::iter::successors(Some(count), |size| Some(size / 2).filter(|&half| half > 0));
    let runs = sizes.flat_map(move |size| {
        let starts = (0..count).step_by(size.div_ceil(2).max(1));
        starts.map(move |start| (start..count.min(start + size)).collect::<Vec<_>>())
    });
    let pairs = (1..count).flat_map(move |gap| (gap..count).map(move |end| vec![end - gap, end]));
    let blanked = runs.chain(pairs).map(move |dropped| {
        let mut word = word.to_vec();
        dropped
            .iter()
            .for_each(|&letter| word[live[letter]] = blank);
        word
    });
    let blanks = (0..word.len()).filter(move |&at| word[at] == blank);
    let closed = blanks.map(|at| [&word[..at], &word[at + 1..]].concat());
    let tight = word
        .contains(&blank)
        .then(|| word.iter().copied().filter(|&code| code != blank).collect());
    tight
        .into_iter()
        .chain(blanked.take(CANDIDATES))
        .chain(closed)
}

/// `first_faulty` gives the position of the first of some words that shows the fault.
pub(super) fn shrink<T: Copy + Eq, E>(
    mut word: Vec<T>,
    blank: T,
    mut first_faulty: impl FnMut(&[Vec<T>]) -> Result<Option<usize>, E>,
) -> Result<Vec<T>, E> {
    loop {
        while word.pop_if(|code| *code == blank).is_some() {}
        let mut smaller: Vec<_> = candidates(&word, blank).collect();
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
