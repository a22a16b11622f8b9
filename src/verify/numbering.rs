//! From the number of a case to its content: a list of choices, or a stream of random numbers.

use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

use crate::Group;
use crate::error::{Error, Result};

/// The random numbers from which one sample is made.
pub(super) fn random(seed: u64, case: u64) -> ChaCha8Rng {
    let mut random = ChaCha8Rng::seed_from_u64(seed);
    random.set_stream(case);
    random
}

pub(super) fn too_many_to_list() -> Error {
    Error::limit("this circuit has too many inputs to list them all; check a sample")
}

/// The number of lists of `len` choices among so many `options`.
pub(super) fn count_lists(options: usize, len: usize) -> Result<u64> {
    let len = u32::try_from(len).map_err(|_| too_many_to_list())?;
    let lists = (options as u64).checked_pow(len);
    lists.ok_or_else(too_many_to_list)
}

/// The choices of the list with this number. They are its digits, the lowest first, so the first
/// choice changes fastest.
pub(super) fn nth_choices(options: usize, len: usize, number: u64) -> impl Iterator<Item = usize> {
    let base = options as u64;
    let mut rest = number;
    (0..len).map(move |_| {
        let choice = rest % base;
        rest /= base;
        choice as usize
    })
}

/// Like [`nth_choices`], with the options themselves.
pub(super) fn nth_list<T: Copy>(options: &[T], len: usize, number: u64) -> impl Iterator<Item = T> {
    nth_choices(options.len(), len, number).map(|choice| options[choice])
}

/// The options for a letter: the position codes of a, A, b, B, t and T, as far as the group has them.
pub(super) fn alphabet(group: Group) -> &'static [u8] {
    if group.is_baumslag_solitar() {
        &[2, 3, 6, 7]
    } else {
        &[2, 3, 4, 5, 6, 7]
    }
}
