//! Pairs of words of G(p,pq) that are conjugate for no obvious reason, and near misses.

use rand::Rng;
use rand_chacha::ChaCha8Rng;

use super::writer::{Letters, Writer, around};
use crate::{Group, Word};

/// A word of at most `length` letters that is conjugate to `core`, which must be no longer: it is
/// rotated, conjugated, and filled with a hard trivial word.
fn disguise(writer: &mut Writer, core: &[u8], length: usize) -> Letters {
    let mut word = core.to_vec();
    word.rotate_left(writer.rng.random_range(0..=core.len()));
    // The conjugator is written twice, and leaves about a third of the room to the trivial word.
    let outer = writer.rng.random_range(0..=(length - core.len() + 1) / 3);
    let mut word = around(&random_word(writer, outer), &word);
    let at = writer.rng.random_range(0..=word.len());
    word.splice(at..at, writer.trivial_word(length - word.len()));
    word
}

fn random_word(writer: &mut Writer, length: usize) -> Letters {
    (0..length).map(|_| writer.random_letter()).collect()
}

/// Two words of at most `length` letters, as position codes. About half of the pairs are conjugate,
/// and then also conjugate to `like`, if that word fits.
pub fn pair(
    group: Group,
    length: usize,
    like: Option<&Word>,
    rng: &mut ChaCha8Rng,
) -> [Vec<u8>; 2] {
    let mut writer = Writer::new(group, length, rng);
    let like = like.filter(|word| {
        word.expanded_length()
            .is_some_and(|letters| letters <= length)
    });
    let core = like.and_then(Word::codes).unwrap_or_else(|| {
        let letters = writer.rng.random_range(1..=length);
        random_word(&mut writer, letters)
    });
    let first = disguise(&mut writer, &core, length);
    let mut second = disguise(&mut writer, &core, length);
    if !second.is_empty() && writer.rng.random() {
        spoil(&mut writer, &mut second);
    }
    [first, second]
}

/// Swaps two neighbours, or replaces one letter.
fn spoil(writer: &mut Writer, word: &mut [u8]) {
    let at = writer.rng.random_range(0..word.len());
    if writer.rng.random() && at > 0 {
        word.swap(at - 1, at);
    } else {
        word[at] = writer.random_letter();
    }
}
