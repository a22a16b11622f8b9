//! Words taken apart into numbered generators, and put together from them.

use super::{Group, Tower, Word};
use crate::error::{Error, Result};

/// A group with its generators, which are numbered from 0, and its relators. It takes words apart
/// and puts them together.
///
/// ```
/// let group = britton::Group::default();
/// let presentation = group.presentation();
/// let word = group.parse("b a a^2 T")?;
/// assert_eq!(presentation.tietze(&word)?, [3, 1, 1, 1, -2]);
///
/// let (generator, exponent) = &presentation.syllables(&word)?[1];
/// assert_eq!((*generator, exponent.to_bigint()), (0, Some(3.into())));
///
/// let relators = presentation.without_t()?.relators();
/// assert_eq!(relators[0].to_string(), "b a b^-1 a b a^-1 b^-1 a^-2");
/// # Ok::<(), britton::Error>(())
/// ```
///
/// As in GAP and Sage, a word is read as an element of the free group on the generators: a letter
/// cancels its inverse, and no relator is used. So equal elements can give different results, unless
/// their [normal forms](Word::normal_form) are taken first. Every method fails on a word of another
/// group.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Presentation {
    inner: britton_groups::Presentation,
}

impl Group {
    /// The presentation on a, t and b in that order, or for BS(p,pq) on a and t.
    pub fn presentation(self) -> Presentation {
        let inner = britton_groups::Presentation::new(self.inner);
        Presentation { inner }
    }
}

impl Presentation {
    /// The presentation on a and b, with one relator. It reads t as a conjugate of a. Fails for
    /// BS(p,pq).
    pub fn without_t(self) -> Result<Self> {
        let inner = self.inner.without_t().map_err(Error::of_groups)?;
        Ok(Self { inner })
    }

    /// Chooses the generators of [the mirror convention](crate::Notation::with_mirror).
    #[must_use]
    pub fn with_mirror(self, mirror: bool) -> Self {
        let inner = self.inner.with_mirror(mirror);
        Self { inner }
    }

    /// The generators in order.
    pub fn generators(&self) -> Vec<Word> {
        self.inner
            .generators()
            .into_iter()
            .map(Word::wrap)
            .collect()
    }

    /// The words that define the group by being 1.
    pub fn relators(&self) -> Vec<Word> {
        self.inner.relators().into_iter().map(Word::wrap).collect()
    }

    /// The number of a generator and an exponent, for each longest power of one generator.
    pub fn syllables(&self, word: &Word) -> Result<Vec<(usize, Tower)>> {
        let syllables = self
            .inner
            .syllables(&word.inner)
            .map_err(Error::of_groups)?;
        let wrap = |(generator, exponent)| (generator, Tower::wrap(exponent));
        Ok(syllables.into_iter().map(wrap).collect())
    }

    /// The product of these powers of generators, in which nothing is cancelled. Fails if there is no
    /// such generator, or an exponent has no short form in the group's base.
    pub fn word(&self, syllables: impl IntoIterator<Item = (usize, Tower)>) -> Result<Word> {
        let unwrap = |(generator, exponent): (usize, Tower)| (generator, exponent.inner);
        let syllables: Vec<_> = syllables.into_iter().map(unwrap).collect();
        Word::wrap_result(self.inner.word(&syllables))
    }

    /// The number of letters. This is not the distance from the identity in the group.
    pub fn length(&self, word: &Word) -> Result<Tower> {
        Tower::wrap_result(self.inner.length(&word.inner))
    }

    /// The sum of the exponents of the generator with this number.
    pub fn exponent_sum(&self, word: &Word, generator: usize) -> Result<Tower> {
        Tower::wrap_result(self.inner.exponent_sum(&word.inner, generator))
    }

    /// The letters as a Tietze list, in which the generators count from 1 and an inverse is negative.
    /// Fails if they are more than the limit on a word's length.
    pub fn tietze(&self, word: &Word) -> Result<Vec<i8>> {
        self.inner.tietze(&word.inner).map_err(Error::of_groups)
    }

    /// The word with the letters of a Tietze list, in which nothing is cancelled. Fails if an entry
    /// stands for no generator.
    pub fn word_of_tietze(&self, letters: &[i8]) -> Result<Word> {
        Word::wrap_result(self.inner.word_of_tietze(letters))
    }

    /// The word with `images[i]` in the place of generator i. The images are words of any one group,
    /// and need not satisfy the relators. Fails as [`Word::pow_tower`] does on one of the powers.
    ///
    /// ```
    /// let group = britton::Group::baumslag_solitar(1, 2)?;
    /// let (a, t) = (group.parse("a^3")?, group.parse("t a")?);
    /// let presentation = group.presentation();
    /// let image = presentation.substitute(&presentation.relators()[0], &[&a, &t])?;
    /// assert_eq!(image.to_string(), "t a a^3 a^-1 t^-1 a^-6");
    /// # Ok::<(), britton::Error>(())
    /// ```
    pub fn substitute(&self, word: &Word, images: &[&Word]) -> Result<Word> {
        let images: Vec<_> = images.iter().map(|image| &image.inner).collect();
        Word::wrap_result(self.inner.substitute(&word.inner, &images))
    }
}
