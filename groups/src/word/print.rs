//! Prints a word in a form that parses back.

use std::borrow::Cow;
use std::fmt::{self, Write};

use super::free::without_t;
use super::names::Names;
use super::{Letter, Notation, Style, Syllable, Word};
use crate::error::{Error, ErrorKind, Result};
use crate::integer::{Bounded, ExponentStyle, Int, Integers};
use crate::limits;

/// A word whose integers take more memory than this is not tried in factored form. Printing copies
/// them, which would delay a refusal that is all but certain.
const LARGEST_TRIED_BYTES: usize = 16 * limits::FACTORED_BYTES;

impl Word {
    /// Fails if the word is too large to print and read back. Exponents that share their parts in
    /// memory can be far longer on paper.
    pub fn check_printable(&self) -> Result<()> {
        let is_low =
            |syllable: &Syllable| self.integers.height(syllable.exponent) <= limits::TOWER_HEIGHT;
        if self.syllables.iter().all(is_low)
            && (!self.needs_factoring() || self.fits_when_factored())
        {
            return Ok(());
        }
        Err(Error::of_kind(
            ErrorKind::TooLargeToPrint,
            format!(
                "the answer is too large to print: its exponents may have {} non-zero digits in all, and \
             towers {} storeys",
                limits::PRINTED_DIGITS,
                limits::TOWER_HEIGHT
            ),
        ))
    }

    /// Whether the exponents have too many digits to print them as plain sums of powers.
    fn needs_factoring(&self) -> bool {
        let weight = |syllable: &Syllable| u64::from(self.integers.weight(syllable.exponent));
        self.syllables.iter().map(weight).sum::<u64>() > limits::PRINTED_DIGITS
    }

    /// Whether the word is short enough, and reads back, with common powers taken out of its sums.
    fn fits_when_factored(&self) -> bool {
        if self.integers.bytes() > LARGEST_TRIED_BYTES {
            return false;
        }
        let mut text = Bounded::default();
        let mut integers = self.integers.clone();
        self.write_with(&mut integers, &mut text, &Notation::default())
            .is_ok()
            && integers.check_room().is_ok()
            && self.group.parse(&text.0).is_ok()
    }

    /// Writes the word in a notation.
    pub(super) fn write(&self, f: &mut fmt::Formatter<'_>, notation: &Notation) -> fmt::Result {
        self.write_with(&mut self.integers.clone(), f, notation)
    }

    /// Likewise, and does the arithmetic in `integers`, which is a copy of the word's own.
    fn write_with(
        &self,
        integers: &mut Integers,
        f: &mut impl Write,
        notation: &Notation,
    ) -> fmt::Result {
        let names = notation.names.as_deref();
        let style = notation.style;
        let exponent_style = ExponentStyle {
            latex: style == Style::Latex,
            factored: self.needs_factoring(),
        };
        let symbols = Letter::ALL.map(|letter| symbol(letter, names, style));
        let syllables = match names {
            Some(names) if !names.is_given(Letter::T) && !self.group.is_baumslag_solitar() => {
                without_t(&self.syllables, integers).into()
            }
            _ => Cow::Borrowed(&self.syllables[..]),
        };
        let mut is_first = true;
        for &Syllable { letter, exponent } in syllables.iter() {
            let exponent = match letter {
                // Other programs know no empty position.
                Letter::Blank if style != Style::Plain => continue,
                Letter::Blank => integers.abs(exponent),
                _ if notation.mirror => integers.negate(exponent),
                _ => exponent,
            };
            if !std::mem::take(&mut is_first) {
                f.write_char(if style == Style::Gap { '*' } else { ' ' })?;
            }
            f.write_str(&symbols[letter as usize])?;
            if exponent != Int::ONE {
                f.write_char('^')?;
                integers.write_as(f, exponent, exponent_style)?;
            }
        }
        if !is_first {
            return Ok(());
        }
        if style == Style::Gap {
            // GAP would take 1 for the integer, and `One(G)` needs the name of the group.
            write!(f, "{}^0", symbols[Letter::A as usize])
        } else {
            f.write_char('1')
        }
    }
}

fn symbol(letter: Letter, names: Option<&Names>, style: Style) -> Cow<'_, str> {
    match names.filter(|_| letter != Letter::Blank) {
        Some(names) if style == Style::Latex => names.latex_name(letter).into(),
        Some(names) => names.name(letter).into(),
        None => letter.symbol().into(),
    }
}

impl fmt::Display for Word {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write(f, &Notation::default())
    }
}

impl fmt::Debug for Word {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self} in {}", self.group)
    }
}
