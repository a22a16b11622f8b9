//! Words taken apart into numbered generators, and put together from them.

use pyo3::prelude::*;

use crate::failure::Outcome;
use crate::tower::{Number, Tower};
use crate::word::{Group, Word};
use crate::work::{long, sized};

#[pyclass(frozen, module = "britton._native")]
pub struct Presentation(britton::Presentation);

#[pymethods]
impl Presentation {
    #[new]
    fn new(group: &Group, has_t: bool) -> Outcome<Self> {
        let full = group
            .group
            .presentation()
            .with_mirror(group.notation.is_mirror());
        Ok(Self(if has_t { full } else { full.without_t()? }))
    }

    fn generators(&self) -> Vec<Word> {
        self.0.generators().into_iter().map(Word::from).collect()
    }

    fn relators(&self) -> Vec<Word> {
        self.0.relators().into_iter().map(Word::from).collect()
    }

    fn syllables(&self, py: Python<'_>, word: &Word) -> PyResult<Vec<(usize, Number)>> {
        let presentation = self.0;
        word.apply(py, move |word| {
            let syllables = presentation.syllables(word)?.into_iter();
            Ok(syllables
                .map(|(generator, exponent)| (generator, exponent.into()))
                .collect())
        })
    }

    fn word(&self, py: Python<'_>, syllables: Vec<(usize, PyRef<Tower>)>) -> PyResult<Word> {
        let presentation = self.0;
        let syllables = syllables
            .into_iter()
            .map(|(generator, exponent)| (generator, exponent.0.clone()));
        let syllables: Vec<_> = syllables.collect();
        sized(py, syllables.len(), move || {
            Ok(presentation.word(syllables)?.into())
        })
    }

    fn length(&self, py: Python<'_>, word: &Word) -> PyResult<Number> {
        let presentation = self.0;
        word.apply(py, move |word| Ok(presentation.length(word)?.into()))
    }

    fn exponent_sum(&self, py: Python<'_>, word: &Word, generator: usize) -> PyResult<Number> {
        let presentation = self.0;
        word.apply(py, move |word| {
            Ok(presentation.exponent_sum(word, generator)?.into())
        })
    }

    fn tietze(&self, py: Python<'_>, word: &Word) -> PyResult<Vec<i8>> {
        let presentation = self.0;
        word.apply(py, move |word| presentation.tietze(word))
    }

    fn word_of_tietze(&self, py: Python<'_>, letters: Vec<i8>) -> PyResult<Word> {
        let presentation = self.0;
        sized(py, letters.len(), move || {
            Ok(presentation.word_of_tietze(&letters)?.into())
        })
    }

    fn substitute(&self, py: Python<'_>, word: &Word, images: Vec<PyRef<Word>>) -> PyResult<Word> {
        let presentation = self.0;
        let word = word.0.clone();
        let images: Vec<_> = images.iter().map(|image| image.0.clone()).collect();
        long(py, move || {
            let images: Vec<_> = images.iter().map(|image| &**image).collect();
            Ok(presentation.substitute(&word, &images)?.into())
        })
    }
}
