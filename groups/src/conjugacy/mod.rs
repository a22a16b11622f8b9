//! The sequential solver of the conjugacy problem, after the last section of Mattes and Weiß.
//!
//! Both words are cyclically reduced. By Collins' lemma, words that keep a letter b are conjugate
//! only through a rotation and one power of a or t (`with_b.rs`), and are never conjugate to a word
//! without b. Two words without b are compared in `without_b.rs`. Every step keeps its conjugator,
//! and the word-problem solver checks their product.
//!
//! Each of those cases also chooses one *representative* of every class, which `key.rs` prints.

mod class;
mod cycle;
mod key;
mod orbit;
mod reducer;
mod residues;
mod rotations;
mod solvable;
mod syllables;
#[cfg(test)]
mod tests;
mod verdict;
mod with_b;
mod without_b;

pub use self::class::{Class, class_of};
pub use self::key::conjugacy_key;
use self::reducer::Reducer;
pub use self::verdict::Conjugacy;
use self::verdict::Finding;
use crate::error::{Error, Result};
use crate::word::{Letter, Syllable, Word, has_b};
use crate::{Group, limits};

/// Decides whether two words of `group` are conjugate.
pub fn conjugacy(group: Group, u: &Word, v: &Word) -> Result<Conjugacy> {
    if u.syllables().len().max(v.syllables().len()) > limits::CONJUGACY_SYLLABLES {
        return Err(Error::new(format!(
            "each word of a pair may have at most {} syllables; `reduce` may shorten it",
            limits::CONJUGACY_SYLLABLES
        )));
    }
    let mut reducer = Reducer::new(group);
    let (u, v) = (reducer.import(u), reducer.import(v));
    let z = match decide(&mut reducer, &u, &v)? {
        Finding::Conjugate(Some(z)) => reducer.reduce(&[&z])?,
        Finding::Conjugate(None) => return Ok(Conjugacy::Conjugate(None)),
        Finding::NotConjugate => return Ok(Conjugacy::NotConjugate),
        Finding::Unknown(reason) => return Ok(Conjugacy::Unknown(reason)),
    };
    if !reducer.equal(&[&u, &z], &[&z, &v])? {
        return Ok(Conjugacy::Unknown(
            "the conjugator found fails its check, which is a bug",
        ));
    }
    let z = reducer.export(z);
    Ok(Conjugacy::Conjugate(
        z.check_printable().is_ok().then_some(z),
    ))
}

/// A conjugate of the word that has no pinch even when it is read as a circle. Fails as
/// [`Word::reduce`] does.
pub fn cyclically_reduced(word: &Word) -> Result<Word> {
    let mut reducer = Reducer::new(word.group());
    let typed = reducer.import(word);
    let mut reduced = reducer.cyclically_reduce(&typed, Letter::B)?.word;
    let is_b = |syllable: &Syllable| syllable.letter == Letter::B;
    match reduced.iter().position(is_b) {
        None => reduced = without_b::cyclically_reduce(&mut reducer, &reduced)?.word,
        // On the circle, the blocks at the two ends are one block, which can hold a pinch of t.
        Some(first_b) if !reduced.last().is_some_and(is_b) => {
            let (front, back) = reduced.split_at(first_b);
            reduced = reducer.reduce(&[back, front])?;
        }
        Some(_) => {}
    }
    let reduced = reducer.export(reduced);
    reduced.check_printable().map(|()| reduced)
}

fn decide(reducer: &mut Reducer, u: &[Syllable], v: &[Syllable]) -> Result<Finding> {
    if reducer.equal(&[u], &[v])? {
        return Ok(Finding::by(Vec::new()));
    }
    let u = reducer.cyclically_reduce(u, Letter::B)?;
    let v = reducer.cyclically_reduce(v, Letter::B)?;
    let finding = decide_cyclically_reduced(reducer, &u.word, &v.word)?;
    Ok(reducer.carry_back(finding, &u.z, &v.z))
}

fn decide_cyclically_reduced(
    reducer: &mut Reducer,
    u: &[Syllable],
    v: &[Syllable],
) -> Result<Finding> {
    if has_b(u) != has_b(v) {
        Ok(Finding::NotConjugate)
    } else if has_b(u) {
        with_b::decide(reducer, u, v)
    } else if reducer.equal(&[u], &[v])? {
        Ok(Finding::by(Vec::new()))
    } else if u.is_empty() || v.is_empty() {
        // The identity is conjugate only to itself.
        Ok(Finding::NotConjugate)
    } else {
        without_b::decide(reducer, u, v)
    }
}
