//! Prints a word in a form that parses back.

use std::fmt::{self, Write};

use super::{Convention, Letter, Syllable, Word};
use crate::error::{Error, Result};
use crate::integer::{Int, Spelling};
use crate::limits;

/// A buffer that refuses to grow past [`limits::FACTORED_BYTES`].
struct Bounded(String);

impl Write for Bounded {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.0.push_str(text);
        (self.0.len() <= limits::FACTORED_BYTES)
            .then_some(())
            .ok_or(fmt::Error)
    }
}

impl Word {
    /// Fails if the word is too large to print and read back. Exponents that share their parts in
    /// memory can be far longer on paper.
    pub(crate) fn check_printable(&self) -> Result<()> {
        let is_low =
            |syllable: &Syllable| self.integers.height(syllable.exponent) <= limits::TOWER_HEIGHT;
        if self.syllables.iter().all(is_low)
            && (!self.needs_factoring() || self.fits_when_factored())
        {
            return Ok(());
        }
        Err(Error::limit(format!(
            "the answer is too large to print: its exponents may have {} non-zero digits in all, and \
             towers {} storeys; the solver needs no such room",
            limits::PRINTED_DIGITS,
            limits::TOWER_HEIGHT
        )))
    }

    /// Whether the exponents have too many digits to print them as plain sums of powers.
    fn needs_factoring(&self) -> bool {
        let weight = |syllable: &Syllable| u64::from(self.integers.weight(syllable.exponent));
        self.syllables.iter().map(weight).sum::<u64>() > limits::PRINTED_DIGITS
    }

    /// Tries it, unless the store is so large that copying it would delay the refusal.
    fn fits_when_factored(&self) -> bool {
        let mut text = Bounded(String::new());
        self.integers.bytes() <= 16 * limits::FACTORED_BYTES
            && write!(text, "{self}").is_ok()
            && self.group.parse(&text.0).is_ok()
    }

    /// The word as it is written in a convention.
    pub(crate) fn display(&self, convention: Convention) -> impl fmt::Display {
        fmt::from_fn(move |f| {
            let mut integers = self.integers.clone();
            let spelling = Spelling {
                latex: false,
                factored: self.needs_factoring(),
            };
            for (index, &syllable) in self.syllables.iter().enumerate() {
                let Syllable { letter, exponent } = match convention {
                    Convention::Standard => syllable,
                    Convention::Mirror => syllable.inverse(&mut integers),
                };
                let exponent = if letter == Letter::Blank {
                    integers.abs(exponent)
                } else {
                    exponent
                };
                if index > 0 {
                    f.write_char(' ')?;
                }
                f.write_char(letter.symbol().into())?;
                if exponent != Int::ONE {
                    f.write_char('^')?;
                    integers.write_as(f, exponent, spelling)?;
                }
            }
            if self.syllables.is_empty() {
                f.write_char('1')
            } else {
                Ok(())
            }
        })
    }
}

impl fmt::Display for Word {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.display(Convention::Standard).fmt(f)
    }
}

impl fmt::Debug for Word {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self} in {}", self.group)
    }
}
