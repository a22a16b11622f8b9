//! Words as group theorists take them apart: as elements of the free group on numbered generators.
//!
//! A [`Word`] is kept in a, t and b and in the standard convention. A [`Presentation`] translates
//! between that and the generators that its user has chosen.

mod substitution;
#[cfg(test)]
mod tests;

use crate::error::{Error, Result};
use crate::integer::{Int, Integers};
use crate::word::{Letter, Syllable, Word, within_limit};
use crate::{Group, Tower, limits};

/// A group with a convention and a list of generators, which are numbered from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Presentation {
    group: Group,
    mirror: bool,
    letters: &'static [Letter],
}

impl Presentation {
    /// On a, t and b, or for BS(p,pq) on a and t, in the standard convention.
    pub fn new(group: Group) -> Self {
        let letters: &[Letter] = if group.is_baumslag_solitar() {
            &[Letter::A, Letter::T]
        } else {
            &[Letter::A, Letter::T, Letter::B]
        };
        Self {
            group,
            mirror: false,
            letters,
        }
    }

    /// On a and b alone, with one relator. Fails for BS(p,pq).
    pub fn without_t(self) -> Result<Self> {
        if self.group.is_baumslag_solitar() {
            return Err(Error::new(format!("{} cannot do without t", self.group)));
        }
        let letters = &[Letter::A, Letter::B];
        Ok(Self { letters, ..self })
    }

    /// Chooses the convention t⁻¹ aᵖ t = a^(pq), b⁻¹ a b = t, whose generators are the inverses of
    /// the standard ones.
    #[must_use]
    pub fn with_mirror(self, mirror: bool) -> Self {
        Self { mirror, ..self }
    }

    /// The generators in order.
    pub fn generators(&self) -> Vec<Word> {
        let generator = |&letter| self.small_word(&[(letter, self.sign())]);
        self.letters.iter().map(generator).collect()
    }

    /// The words that define the group by being 1.
    pub fn relators(&self) -> Vec<Word> {
        use Letter::{A, B, T};
        // The mirror convention conjugates from the other side and inverts every letter. For the
        // conjugating letter the two changes cancel.
        let sign = self.sign();
        let (p, q) = (self.group.p(), self.group.q());
        let of_t = self.small_word(&[(T, 1), (A, sign * p), (T, -1), (A, -sign * p * q)]);
        let of_b = self.small_word(&[(B, 1), (A, sign), (B, -1), (T, -sign)]);
        if self.group.is_baumslag_solitar() {
            vec![of_t]
        } else if self.letters.contains(&T) {
            vec![of_t, of_b]
        } else {
            vec![of_t.without_t()]
        }
    }

    /// The freely reduced word as powers of generators, no two neighbours of the same one.
    pub fn syllables(&self, word: &Word) -> Result<Vec<(usize, Tower)>> {
        let free = self.freely_reduced(word)?;
        let exponents = free.syllables().iter().map(|syllable| syllable.exponent);
        let exponents = Tower::copies_of(free.integers(), exponents)?;
        let numbers = free.syllables().iter().map(|x| self.number_of(x.letter));
        Ok(numbers.zip(exponents).collect())
    }

    /// The product of these powers of generators. Nothing is cancelled.
    pub fn word(&self, syllables: &[(usize, Tower)]) -> Result<Word> {
        within_limit(syllables.len() as u64)?;
        let mut integers = Integers::new(self.group.base());
        let mut own = Vec::with_capacity(syllables.len());
        for (number, exponent) in syllables {
            let exponent = exponent.copy_into(&mut integers)?;
            integers.check_room()?;
            own.push(Syllable::new(self.letter(*number)?, exponent));
        }
        Ok(self.switch_convention(Word::new(self.group, integers, own)))
    }

    /// The number of letters of the freely reduced word.
    pub fn length(&self, word: &Word) -> Result<Tower> {
        let free = self.freely_reduced(word)?;
        let exponents = free.syllables().iter().map(|syllable| syllable.exponent);
        weighted_sum(&free, exponents.map(|x| (x.signum().into(), x)))
    }

    /// The sum of the exponents of one generator.
    pub fn exponent_sum(&self, word: &Word, generator: usize) -> Result<Tower> {
        let letter = self.letter(generator)?;
        let free = self.freely_reduced(word)?;
        let powers = free.syllables().iter().filter(|x| x.letter == letter);
        weighted_sum(&free, powers.map(|power| (1, power.exponent)))
    }

    /// The letters of the freely reduced word: generators count from 1, and an inverse is negative.
    pub fn tietze(&self, word: &Word) -> Result<Vec<i8>> {
        let free = self.freely_reduced(word)?;
        let length = free.expanded_length().ok_or_else(|| {
            Error::limit(format!(
                "a Tietze list may have at most {} letters; `syllables` writes out no power",
                limits::SYLLABLES
            ))
        })?;
        let mut letters = Vec::with_capacity(length);
        for &Syllable { letter, exponent } in free.syllables() {
            let count = free
                .integers()
                .to_i64(exponent)
                .expect("the word can be written out");
            let entry = (self.number_of(letter) as i8 + 1) * count.signum() as i8;
            letters.resize(letters.len() + count.unsigned_abs() as usize, entry);
        }
        Ok(letters)
    }

    /// The word with the letters of a Tietze list. Nothing is cancelled.
    pub fn word_of_tietze(&self, letters: &[i8]) -> Result<Word> {
        within_limit(letters.len() as u64)?;
        let count = self.letters.len();
        let power = |&entry: &i8| {
            let number = usize::from(entry.unsigned_abs());
            if !(1..=count).contains(&number) {
                return Err(Error::new(format!(
                    "each entry of a Tietze list must be from 1 to {count}, or from -{count} to -1"
                )));
            }
            Ok(Syllable::new(
                self.letters[number - 1],
                Int::tiny(entry.signum()),
            ))
        };
        let syllables = letters.iter().map(power).collect::<Result<_>>()?;
        let integers = Integers::new(self.group.base());
        Ok(self.switch_convention(Word::new(self.group, integers, syllables)))
    }

    /// The word as this presentation spells it. In the mirror convention that is another element.
    fn freely_reduced(&self, word: &Word) -> Result<Word> {
        word.check_group(self.group)?;
        let spelled = if self.letters.contains(&Letter::T) {
            word.freely_reduced()?
        } else {
            word.without_t().freely_reduced()?
        };
        Ok(self.switch_convention(spelled))
    }

    /// From this presentation's convention to the standard one, or back.
    fn switch_convention(&self, word: Word) -> Word {
        if self.mirror { word.mirrored() } else { word }
    }

    /// The exponent that makes a generator of a standard letter.
    fn sign(&self) -> i64 {
        if self.mirror { -1 } else { 1 }
    }

    fn letter(&self, number: usize) -> Result<Letter> {
        self.letters.get(number).copied().ok_or_else(|| {
            let last = self.letters.len() - 1;
            Error::new(format!("the generators are numbered from 0 to {last}"))
        })
    }

    fn number_of(&self, letter: Letter) -> usize {
        let number = self.letters.iter().position(|&own| own == letter);
        number.expect("the word is spelled in the generators")
    }

    /// The word with these powers of standard letters.
    fn small_word(&self, powers: &[(Letter, i64)]) -> Word {
        let mut integers = Integers::new(self.group.base());
        let syllable = |&(letter, exponent)| Syllable::new(letter, integers.int(exponent));
        let syllables = powers.iter().map(syllable).collect();
        Word::new(self.group, integers, syllables)
    }
}

/// The sum of some exponents of a word, each times a small factor.
fn weighted_sum(word: &Word, summands: impl Iterator<Item = (i64, Int)>) -> Result<Tower> {
    let mut integers = word.integers().clone();
    let total = integers.weighted_sum(summands);
    Tower::copy_of(&integers, total)
}
