//! Groups with their notation, words, and the sequential solver.

use std::sync::Arc;

use britton::{Notation, Observer};
use num_bigint::BigInt;
use pyo3::prelude::*;

use crate::failure::{Failure, Outcome};
use crate::tower::{Number, Tower};
use crate::work::{Watcher, long, sized};

#[pyclass(frozen, module = "britton._native")]
pub struct Group {
    pub group: britton::Group,
    pub notation: Notation,
}

#[pymethods]
impl Group {
    #[new]
    fn new(name: &str, mirror: bool, names: Option<&str>) -> Outcome<Self> {
        let group = name.parse()?;
        let mut notation = Notation::default().with_mirror(mirror);
        if let Some(names) = names {
            notation = notation.with_names(names)?;
        }
        // This fails if the names leave a generator without one.
        notation.parse(group, "")?;
        Ok(Self { group, notation })
    }

    fn name(&self) -> String {
        self.group.to_string()
    }

    fn parameters(&self) -> (i64, i64, bool) {
        let group = self.group;
        (group.p(), group.q(), group.is_baumslag_solitar())
    }

    fn base(&self) -> i64 {
        self.group.base()
    }

    fn contains(&self, py: Python<'_>, word: &Word) -> PyResult<bool> {
        let group = self.group;
        word.apply(py, move |word| group.contains(word))
    }

    fn convert(&self, py: Python<'_>, word: &Word) -> PyResult<Word> {
        let group = self.group;
        word.apply(py, move |word| group.convert(word).map(Word::from))
    }

    fn parse(&self, py: Python<'_>, text: String) -> PyResult<Word> {
        let group = self.group;
        let notation = self.notation.clone();
        // A power may make a short text a long word.
        let size = if text.contains(['(', '[', '{']) {
            usize::MAX
        } else {
            text.len()
        };
        sized(py, size, move || match notation.parse_one(group, &text) {
            Ok(word) => Ok(word.into()),
            Err(error) => Err(Failure::of_item(error, None, Some(&text))),
        })
    }

    fn display(&self, py: Python<'_>, word: &Word, style: &str) -> PyResult<String> {
        let style = style.parse().map_err(Failure::from)?;
        let notation = self.notation.clone().with_style(style);
        word.apply(py, move |word| Ok(notation.display(word).to_string()))
    }

    fn sample(&self, py: Python<'_>, n: usize, count: usize, seed: u64) -> PyResult<Vec<Word>> {
        let group = self.group;
        let watcher = Arc::<Watcher>::default();
        watcher.clone().wait_for(py, move || {
            let words = group.samples(n, seed)?.take(count).map(Word::from);
            Ok(words.take_while(|_| !watcher.is_cancelled()).collect())
        })
    }
}

#[pyclass(frozen, module = "britton._native")]
pub struct Word(pub Arc<britton::Word>);

impl From<britton::Word> for Word {
    fn from(word: britton::Word) -> Self {
        Self(Arc::new(word))
    }
}

impl Word {
    /// Work whose time follows the length of the word.
    pub fn apply<T: Send + 'static>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&britton::Word) -> Result<T, britton::Error> + Send + 'static,
    ) -> PyResult<T> {
        let word = self.0.clone();
        sized(py, word.syllable_count(), move || Ok(work(&word)?))
    }
}

#[pymethods]
impl Word {
    fn syllable_count(&self) -> usize {
        self.0.syllable_count()
    }

    fn is_trivial(&self, py: Python<'_>) -> PyResult<bool> {
        self.apply(py, britton::Word::is_trivial)
    }

    fn reduce(&self, py: Python<'_>) -> PyResult<Self> {
        self.apply(py, |word| word.reduce().map(Self::from))
    }

    fn normal_form(&self, py: Python<'_>) -> PyResult<Self> {
        self.apply(py, |word| word.normal_form().map(Self::from))
    }

    /// The text of the normal form, in the standard notation.
    fn key(&self, py: Python<'_>) -> PyResult<String> {
        self.apply(py, |word| Ok(word.normal_form()?.to_string()))
    }

    fn cyclically_reduced(&self, py: Python<'_>) -> PyResult<Self> {
        self.apply(py, |word| word.cyclically_reduced().map(Self::from))
    }

    fn conjugacy_key(&self, py: Python<'_>) -> PyResult<String> {
        self.apply(py, britton::Word::conjugacy_key)
    }

    fn inverse(&self, py: Python<'_>) -> PyResult<Self> {
        self.apply(py, |word| Ok(word.inverse().into()))
    }

    fn multiply(&self, py: Python<'_>, other: &Self) -> PyResult<Self> {
        let (left, right) = (self.0.clone(), other.0.clone());
        let size = left.syllable_count() + right.syllable_count();
        sized(py, size, move || Ok(left.multiply(&right)?.into()))
    }

    fn power(&self, py: Python<'_>, exponent: BigInt) -> PyResult<Self> {
        let word = self.0.clone();
        let size = match word.syllable_count() {
            ..=1 => exponent.bits() as usize,
            count => usize::try_from(exponent.magnitude() * count).unwrap_or(usize::MAX),
        };
        sized(py, size, move || Ok(word.pow(exponent)?.into()))
    }

    fn power_tower(&self, py: Python<'_>, exponent: &Tower) -> PyResult<Self> {
        let (word, exponent) = (self.0.clone(), exponent.0.clone());
        long(py, move || Ok(word.pow_tower(&exponent)?.into()))
    }

    fn log(&self, py: Python<'_>, generator: &Self) -> PyResult<Option<Number>> {
        let (word, generator) = (self.0.clone(), generator.0.clone());
        let size = word.syllable_count() + generator.syllable_count();
        sized(py, size, move || {
            Ok(word.log(&generator)?.map(Number::from))
        })
    }

    /// The verdict, the conjugator, and the reason why either is missing.
    fn conjugacy(
        &self,
        py: Python<'_>,
        other: &Self,
    ) -> PyResult<(Option<bool>, Option<Self>, Option<String>)> {
        let (left, right) = (self.0.clone(), other.0.clone());
        long(py, move || {
            let answer = left.conjugacy(&right)?;
            let word = answer.word().cloned();
            let reason = answer.reason();
            Ok((
                answer.verdict(),
                word.map(Self::from),
                reason.map(str::to_owned),
            ))
        })
    }
}
