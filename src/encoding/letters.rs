//! Words as plain letters, three inputs for each.

use std::borrow::Cow;

use britton_gates::BitTable;

use super::size::InputSpec;
use crate::algebra::Solver;
use crate::error::{Error, ErrorKind, Result, message};
use crate::{Group, Word};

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
    assert!(
        3 * codes.len() <= inputs.width(),
        "a word that is too long for its circuit"
    );
    let row = inputs.push_zeros();
    let (eights, rest) = codes.as_chunks::<8>();
    let last = rest
        .iter()
        .rev()
        .fold(0, |bytes, &code| bytes << 8 | u64::from(code));
    let eights = eights.iter().map(|eight| u64::from_le_bytes(*eight));
    for (number, mut bits) in eights.chain((last != 0).then_some(last)).enumerate() {
        // Eight codes, a byte apart, close up into 24 bits.
        bits = (bits | bits >> 5) & 0x003f_003f_003f_003f;
        bits = (bits | bits >> 10) & 0x0000_0fff_0000_0fff;
        bits = (bits | bits >> 20) & 0xff_ffff;
        let (word, shift) = (24 * number / 64, 24 * number % 64);
        row[word] |= bits << shift;
        if let Some(next) = row.get_mut(word + 1) {
            *next |= bits >> 1 >> (63 - shift);
        }
    }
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
