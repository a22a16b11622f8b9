//! Position codes, the form in which circuits take a word: three bits a position, of which bit 0
//! marks an inverse and bits 1 and 2 name the generator (0 none, 1 a, 2 b, 3 t).
//!
//! Most lines of a large file are plain letters. They go straight from bytes to codes, and never meet
//! the parser.

use super::names::Names;
use super::{Letter, Notation};
use crate::Group;

/// The code of a letter or its inverse.
#[inline]
pub const fn code(letter: Letter, inverse: bool) -> u8 {
    match letter {
        Letter::Blank => 0,
        _ => (letter as u8) << 1 | inverse as u8,
    }
}

/// The letter of a code, and whether it is inverted.
#[inline]
pub const fn decode(code: u8) -> (Letter, bool) {
    let letter = Letter::ALL[(code >> 1 & 3) as usize];
    (letter, code & 1 == 1)
}

// The entries of an `Alphabet` for bytes that are no letters. Each is a bit that no code has, so the
// OR of all entries of a text tells whether either occurs in it.
const SPACE: u8 = 1 << 3;
const OTHER: u8 = 1 << 4;

/// The bytes that are encoded in one step of [`Alphabet::encode_lines`].
const STEP_BYTES: usize = 512;

/// The code of each byte, for one group and notation.
#[derive(Clone)]
pub struct Alphabet {
    table: [u8; 256],
    /// The byte that has each code in the table, or [`NO_LETTER`].
    letters: [u8; CODES],
}

const CODES: usize = 8;

/// A line feed is no letter, and [`Alphabet::encode_lines`] may give it any code. No letter has the
/// code 1, so it is always among the [`Alphabet::letters`].
const NO_LETTER: u8 = b'\n';

impl Alphabet {
    /// The letters of `group`, as `notation` writes them.
    pub fn new(group: Group, notation: &Notation) -> Self {
        let mut table = [OTHER; 256];
        let mut letters = [NO_LETTER; CODES];
        let mut add = |byte: u8, letter: Letter, inverse: bool| {
            if letter != Letter::B || !group.is_baumslag_solitar() {
                let code = code(letter, inverse != notation.mirror);
                table[usize::from(byte)] = code;
                letters[usize::from(code)] = byte;
            }
        };
        match notation.names.as_deref().map(Names::spellings) {
            None => {
                for letter in Letter::ALL {
                    let small = letter.symbol().as_bytes()[0];
                    add(small, letter, false);
                    add(small.to_ascii_uppercase(), letter, true);
                }
            }
            Some(spellings) if spellings.iter().all(|spelling| spelling.text.len() == 1) => {
                for spelling in spellings {
                    add(
                        spelling.text.as_bytes()[0],
                        spelling.letter,
                        spelling.inverse,
                    );
                }
            }
            // Longer names need the parser.
            Some(_) => {}
        }
        table[usize::from(b' ')] = SPACE;
        Self { table, letters }
    }

    /// Whether a byte is a letter of the group, `_` or a space.
    pub(super) fn is_plain(&self, byte: u8) -> bool {
        self.table[usize::from(byte)] != OTHER
    }

    /// Appends the codes of `text` if it holds only letters and spaces. Otherwise leaves `codes` as
    /// it was and returns false.
    #[inline]
    pub fn encode(&self, text: &[u8], codes: &mut Vec<u8>) -> bool {
        let start = codes.len();
        let mut seen = 0;
        codes.extend(text.iter().map(|&byte| {
            let code = self.table[usize::from(byte)];
            seen |= code;
            code
        }));
        if seen & OTHER != 0 {
            codes.truncate(start);
            return false;
        }
        if seen & SPACE != 0 {
            remove_spaces(codes, start);
        }
        true
    }

    /// Appends a code for each byte of the longest start of `text` that holds only letters and line
    /// feeds, and returns its length. For a long text this is about twice as fast as [`Self::encode`].
    pub fn encode_lines(&self, text: &[u8], codes: &mut Vec<u8>) -> usize {
        // Comparisons compile to vector instructions, and looking up a table does not.
        let letters = self.letters;
        let code_of = |&byte: &u8| {
            let mut found = OTHER;
            for (code, letter) in (0..).zip(letters) {
                if byte == letter {
                    found = code;
                }
            }
            found
        };
        let start = codes.len();
        for step in text.chunks(STEP_BYTES) {
            let step_start = codes.len();
            codes.extend(step.iter().map(code_of));
            if let Some(other) = memchr::memchr(OTHER, &codes[step_start..]) {
                codes.truncate(step_start + other);
                break;
            }
        }
        codes.len() - start
    }
}

/// Removes the entries [`SPACE`] from `start` on. The loop has no branch, since one would often be
/// mispredicted.
fn remove_spaces(codes: &mut Vec<u8>, start: usize) {
    let mut end = start;
    for index in start..codes.len() {
        let code = codes[index];
        codes[end] = code;
        end += usize::from(code != SPACE);
    }
    codes.truncate(end);
}

/// The plain letters that stand for these codes, `_` for "none".
pub fn spell(codes: &[u8], mirror: bool) -> String {
    let symbol = |&code: &u8| {
        let (letter, inverse) = decode(code);
        let small = char::from(letter.symbol().as_bytes()[0]);
        if inverse == mirror {
            small
        } else {
            small.to_ascii_uppercase()
        }
    };
    codes.iter().map(symbol).collect()
}
