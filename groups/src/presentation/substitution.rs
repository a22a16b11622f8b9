//! Puts a word in the place of each generator.

use std::borrow::Borrow;
use std::ops::Range;

use hashbrown::HashMap;

use super::Presentation;
use crate::Tower;
use crate::error::{Error, Result};
use crate::integer::{Int, Integers};
use crate::word::{Letter, Word, import_exponents, within_limit};

impl Presentation {
    /// The freely reduced word with `images[i]` for generator i. The images are words of any one
    /// group. Each power is taken by [`Word::pow_tower`], and nothing else is cancelled.
    pub fn substitute(&self, word: &Word, images: &[impl Borrow<Word>]) -> Result<Word> {
        if images.len() != self.letters.len() {
            return Err(Error::new(format!(
                "expected an image for each of the {} generators, found {}",
                self.letters.len(),
                images.len()
            )));
        }
        let group = images[0].borrow().group();
        for image in images {
            image.borrow().check_group(group)?;
        }

        let free = self.freely_reduced(word)?;
        let mut integers = Integers::new(group.base());
        let mut product = Vec::new();
        // Where in the product each power was first written. A long word repeats a few powers.
        let mut written = HashMap::<(Letter, Int), Range<usize>>::new();
        for syllable in free.syllables() {
            let key = (syllable.letter, syllable.exponent);
            if let Some(earlier) = written.get(&key) {
                within_limit((product.len() + earlier.len()) as u64)?;
                product.extend_from_within(earlier.clone());
                continue;
            }
            let image = images[self.number_of(syllable.letter)].borrow();
            let power = image.pow_tower(&Tower::copy_of(free.integers(), syllable.exponent)?)?;
            let start = product.len();
            within_limit((start + power.syllables().len()) as u64)?;
            product.extend_from_slice(power.syllables());
            import_exponents(&mut product[start..], power.integers(), &mut integers);
            integers.check_room()?;
            written.insert(key, start..product.len());
        }
        Ok(Word::new(group, integers, product))
    }
}
