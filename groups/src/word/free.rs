//! Respellings that need no solver: free reduction, and writing t in a and b.

use super::{Letter, Syllable, Word};
use crate::error::Result;
use crate::integer::{Int, Integers};

impl Word {
    /// The word without blanks, in which neighbouring powers of one letter are joined until none is
    /// left. Fails if the sums pass the limit on stored digits.
    pub(crate) fn freely_reduced(&self) -> Result<Self> {
        let mut integers = self.integers.clone();
        let mut reduced: Vec<Syllable> = Vec::new();
        for &Syllable {
            letter,
            mut exponent,
        } in &self.syllables
        {
            if let Some(last) = reduced.pop_if(|last| last.letter == letter) {
                exponent = integers.add(last.exponent, exponent);
                integers.check_room()?;
            }
            if letter != Letter::Blank && exponent != Int::ZERO {
                reduced.push(Syllable::new(letter, exponent));
            }
        }
        Ok(Self::new(self.group, integers, reduced))
    }

    /// The same element of G(p,pq) in the letters a and b. Nothing is joined, since the sums could
    /// pass the limit on stored digits. [`Self::freely_reduced`] checks that as it joins them.
    pub(crate) fn without_t(&self) -> Self {
        let mut syllables = Vec::with_capacity(self.syllables.len());
        for &syllable in &self.syllables {
            if syllable.letter == Letter::T {
                syllables.extend(spelling_of_t(syllable.exponent));
            } else {
                syllables.push(syllable);
            }
        }
        Self::new(self.group, &self.integers, syllables)
    }
}

/// b aᵏ b⁻¹, which is tᵏ.
fn spelling_of_t(k: Int) -> [Syllable; 3] {
    [
        Syllable::new(Letter::B, Int::ONE),
        Syllable::new(Letter::A, k),
        Syllable::new(Letter::B, Int::MINUS_ONE),
    ]
}

/// The word with b aᵏ b⁻¹ for each tᵏ. The new syllables are joined with their neighbours, so that
/// b⁻¹ b disappears. The others stay as they were typed. Printing cannot fail, so once the sums have
/// filled the store, nothing more is joined.
pub(super) fn without_t(syllables: &[Syllable], integers: &mut Integers) -> Vec<Syllable> {
    struct Entry {
        syllable: Syllable,
        is_new: bool,
    }

    let mut word: Vec<Entry> = Vec::new();
    let mut push = |mut syllable: Syllable, mut is_new: bool| {
        let joins =
            |last: &mut Entry| last.syllable.letter == syllable.letter && (is_new || last.is_new);
        if integers.check_room().is_ok()
            && let Some(last) = word.pop_if(joins)
        {
            syllable.exponent = integers.add(last.syllable.exponent, syllable.exponent);
            is_new = true;
        }
        if syllable.exponent != Int::ZERO {
            word.push(Entry { syllable, is_new });
        }
    };
    for &syllable in syllables {
        if syllable.letter == Letter::T {
            for new in spelling_of_t(syllable.exponent) {
                push(new, true);
            }
        } else {
            push(syllable, false);
        }
    }
    word.into_iter().map(|entry| entry.syllable).collect()
}
