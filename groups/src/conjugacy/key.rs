//! One value for each conjugacy class, to hash or sort by.
//!
//! A key is the text of one word of the class, its *representative*. So equal keys always mean
//! conjugate words. Conversely, each case of the solver says how the conjugates of a word differ, and
//! chooses among them by their values alone. Where that choice is out of reach there is no key, since
//! any other word in its place could split a class.

use super::reducer::Reducer;
use super::verdict::undecided;
use super::{with_b, without_b};
use crate::error::{Error, Result};
use crate::limits;
use crate::word::{Letter, Word, has_b};

/// A text that is equal for two words exactly if they are conjugate in the same group. It names the
/// group and one word of the class, as in `G(1,2): a t^2`. Another release may choose another word.
///
/// Fails with [`Undecided`](crate::ErrorKind::Undecided) if the representative cannot be found or
/// written down. That depends on the word, so a conjugate of it may still have a key. Also fails
/// past the limits on length and memory.
pub fn conjugacy_key(word: &Word) -> Result<String> {
    if word.syllables().len() > limits::CONJUGACY_SYLLABLES {
        return Err(Error::limit(format!(
            "a word may have at most {} syllables for its conjugacy key; reducing it may shorten it",
            limits::CONJUGACY_SYLLABLES
        )));
    }
    let chosen = representative(word)?;
    chosen.check_printable().map_err(undecided)?;
    Ok(format!("{}: {chosen}", word.group()))
}

/// The normal form of the representative of the word's class.
fn representative(word: &Word) -> Result<Word> {
    let mut reducer = Reducer::new(word.group());
    let typed = reducer.import(word);
    let reduced = reducer.cyclically_reduce(&typed, Letter::B)?.word;
    let chosen = if has_b(&reduced) {
        with_b::representative(&mut reducer, &reduced)?
    } else {
        without_b::representative(&mut reducer, &reduced)?
    };
    let form = reducer.normal_form(&[&chosen])?;
    Ok(reducer.export(form))
}
