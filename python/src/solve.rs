//! The sequential solver on many words at once.

use pyo3::prelude::*;
use pyo3::types::PyList;

use crate::failure::Failure;
use crate::runner::Item;
use crate::word::Group;
use crate::work::Limits;

/// Whether each text or word is trivial. Fails at the first that is refused.
#[pyfunction]
pub fn solve(group: &Group, words: Bound<'_, PyList>, limits: Limits) -> PyResult<Vec<bool>> {
    let items = words.iter().map(Item::new).collect::<PyResult<Vec<_>>>()?;
    let notation = group.notation.clone();
    let group = group.group;
    let (settings, watcher) = limits.watched();
    // The items come back, because they are cheaper to release with the GIL.
    let (verdicts, _items) = watcher.wait_for(words.py(), move || {
        let texts: Vec<_> = items.iter().filter_map(Item::text).collect();
        let words: Vec<_> = items.iter().filter_map(Item::word).collect();
        let mut of_texts = notation.solve(group, &texts, &settings).into_iter();
        let mut of_words = group.solve(&words, &settings).into_iter();
        let mut verdicts = Vec::with_capacity(items.len());
        for (index, item) in items.iter().enumerate() {
            let verdict = match item {
                Item::Text(_) => of_texts.next(),
                Item::Word(_) => of_words.next(),
            };
            let verdict = verdict.expect("each item has a verdict");
            verdicts
                .push(verdict.map_err(|error| Failure::of_item(error, Some(index), item.text()))?);
        }
        Ok((verdicts, items))
    })?;
    Ok(verdicts)
}
