//! Makes a word on which circuit and solver disagree as short as it will get.
//!
//! Letters are first replaced by `_`, which leaves the others where they are in the tree; a fault
//! often depends on that. All the candidates of a round share one pass through the circuit.

/// The most candidates in a round.
const CANDIDATES: usize = 1024;

/// Words with fewer letters, or with the same letters further left; the boldest come first.
fn candidates(word: &[u8]) -> impl Iterator<Item = Vec<u8>> {
    let live: Vec<usize> = (0..word.len()).filter(|&at| word[at] != 0).collect();
    let count = live.len();
    let sizes = std::iter::successors(Some(count), |size| Some(size / 2).filter(|&half| half > 0));
    let runs = sizes.flat_map(move |size| {
        let starts = (0..count).step_by(size.div_ceil(2).max(1));
        starts.map(move |start| (start..count.min(start + size)).collect::<Vec<_>>())
    });
    let pairs = (1..count).flat_map(move |gap| (gap..count).map(move |end| vec![end - gap, end]));
    let blanked = runs.chain(pairs).map(move |dropped| {
        let mut word = word.to_vec();
        dropped.iter().for_each(|&letter| word[live[letter]] = 0);
        word
    });
    let blanks = (0..word.len()).filter(|&at| word[at] == 0);
    let closed = blanks.map(|at| [&word[..at], &word[at + 1..]].concat());
    let tight = word
        .contains(&0)
        .then(|| word.iter().copied().filter(|&code| code != 0).collect());
    tight
        .into_iter()
        .chain(blanked.take(CANDIDATES))
        .chain(closed)
}

/// `first_faulty` gives the position of the first of some words that shows the fault.
pub(super) fn shrink<E>(
    mut word: Vec<u8>,
    mut first_faulty: impl FnMut(&[Vec<u8>]) -> Result<Option<usize>, E>,
) -> Result<Vec<u8>, E> {
    loop {
        while word.pop_if(|code| *code == 0).is_some() {}
        let mut smaller: Vec<_> = candidates(&word).collect();
        match first_faulty(&smaller)? {
            Some(at) => word = smaller.swap_remove(at),
            None => return Ok(word),
        }
    }
}

#[cfg(test)]
mod tests {
    fn shrunk(word: &[u8], faulty: impl Fn(&Vec<u8>) -> bool) -> Vec<u8> {
        super::shrink(word.to_vec(), |words| {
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
