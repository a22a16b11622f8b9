//! Words as plain letters, three inputs for each.

use std::borrow::Cow;

use britton_gates::BitTable;

use super::size::InputSpec;
use crate::algebra::Solver;
use crate::error::{Error, ErrorKind, Result, message};
use crate::{Group, Word};

/// So many codes are put on the inputs at once.
const BLOCK_CODES: usize = 16;

/// A word that has been read. Plain letters need no [`Word`], and so no allocation.
#[derive(Clone, Copy)]
pub(crate) enum WordRef<'a> {
    /// Position codes.
    Codes(&'a [u8]),
    Parsed(&'a Word),
}

impl<'a> WordRef<'a> {
    pub(crate) fn to_word(self, group: Group) -> Cow<'a, Word> {
        match self {
            Self::Codes(codes) => Cow::Owned(Word::from_codes(group, codes)),
            Self::Parsed(word) => Cow::Borrowed(word),
        }
    }

    pub(crate) fn is_trivial(self, solver: &mut Solver) -> Result<bool> {
        match self {
            Self::Codes(codes) => solver.is_trivial(codes),
            Self::Parsed(word) => solver.is_trivial_word(word),
        }
    }

    /// The number of its letters. Fails if no circuit on offer takes so many.
    #[inline]
    pub(super) fn letters(self, input: &InputSpec) -> Result<u64> {
        let length = match self {
            Self::Codes(codes) => Some(codes.len()),
            Self::Parsed(word) => word.expanded_length(),
        };
        let most = input.most_letters();
        let kind = match input.length {
            Some(_) => ErrorKind::Invalid,
            None => ErrorKind::Limit,
        };
        let fitting = length.map(|x| x as u64).filter(|&length| length <= most);
        fitting.ok_or_else(|| {
            let message = message!(
                "written out, the word has more than the {} letters that the circuit can \
                 take; {} needs no circuit",
                most,
                input.solver
            );
            Error::of_kind(kind, message)
        })
    }

    /// The position codes of a word whose [`Self::letters`] have been counted.
    #[inline]
    pub(super) fn codes(self) -> Cow<'a, [u8]> {
        match self {
            Self::Codes(codes) => Cow::Borrowed(codes),
            Self::Parsed(word) => Cow::Owned(word.codes().expect("the word can be written out")),
        }
    }
}

/// Appends the inputs for a word, given as position codes that fit the table.
pub(super) fn push_word(inputs: &mut BitTable, codes: &[u8]) {
    let width = inputs.width();
    put_word(inputs.push_zeros(), width, codes);
}

/// A table of this width with the inputs for each word. The words are position codes that fit it.
#[cfg(feature = "cli")]
pub(crate) fn table_of_words<'a>(
    width: usize,
    words: impl ExactSizeIterator<Item = &'a [u8]>,
) -> BitTable {
    let mut inputs = BitTable::zeros(width, words.len());
    for (row, codes) in inputs.rows_mut().zip(words) {
        put_word(row, width, codes);
    }
    inputs
}

/// Sets the inputs for a word in a row of `width` bits, which must all be 0.
#[inline(always)]
fn put_word(row: &mut [u64], width: usize, codes: &[u8]) {
    assert!(
        3 * codes.len() <= width,
        "a word that is too long for its circuit"
    );
    let Some(last_block) = codes.last_chunk() else {
        // Less than a block fits into the first word of the row.
        row[0] = pack(codes) as u64;
        return;
    };
    // The last block may overlap the one before it. A loop over the codes that are left would end
    // at a different point for each word, which costs more than all the rest.
    let (blocks, _) = codes[..codes.len() - 1].as_chunks();
    for (number, block) in blocks.iter().enumerate() {
        put_block(row, BLOCK_CODES * number, block);
    }
    put_block(row, codes.len() - BLOCK_CODES, last_block);
}

/// Sets the inputs for a block of codes that starts at this position of the word.
#[inline]
fn put_block(row: &mut [u64], position: usize, block: &[u8; BLOCK_CODES]) {
    let bytes = u128::from_le_bytes(*block);
    let bits = close_up(bytes as u64) | close_up((bytes >> 64) as u64) << 24;
    let word = 3 * position / 64;
    let shift = 3 * position % 64;
    row[word] |= bits << shift;
    if shift + 3 * BLOCK_CODES > 64 {
        row[word + 1] |= bits >> (64 - shift);
    }
}

/// Eight codes that are a byte apart, as 24 bits.
#[inline]
fn close_up(bytes: u64) -> u64 {
    let pairs = (bytes | bytes >> 5) & 0x003f_003f_003f_003f;
    let fours = (pairs | pairs >> 10) & 0x0000_0fff_0000_0fff;
    (fours | fours >> 20) & 0xff_ffff
}

/// The inputs for up to 42 position codes, as a number.
pub(crate) fn pack(codes: &[u8]) -> u128 {
    (codes.iter().rev()).fold(0, |bits, &code| bits << 3 | u128::from(code))
}

/// Appends inputs that [`pack`] has made, and that fit the table.
#[inline]
pub(crate) fn push_packed(inputs: &mut BitTable, bits: u128) {
    let words = [bits as u64, (bits >> 64) as u64];
    (inputs.push_zeros().iter_mut().zip(words)).for_each(|(to, word)| *to = word);
}

#[cfg(test)]
mod tests {
    use britton_circuits::encode_word;

    use super::*;

    #[test]
    fn packing_agrees_with_the_generators_encoding() {
        for n in 1..70 {
            for length in 0..=n {
                let codes: Vec<u8> = (0..length)
                    .map(|i| ((i * i + n + i / 3) % 8) as u8)
                    .collect();
                let (mut packed, mut plain) = (BitTable::new(3 * n), BitTable::new(3 * n));
                push_word(&mut packed, &codes);
                plain.push(&encode_word(&codes, n));
                assert_eq!(packed, plain);
            }
        }
    }
}
