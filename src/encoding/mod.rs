//! From words and numbers to the inputs of circuits, and from named outputs back. Nothing here adds
//! or cancels: the circuits do all the work.

mod budget;
#[cfg(test)]
mod generator_tests;
mod letters;
mod levels;
mod list;
pub(crate) mod markings;
pub(crate) mod numbers;
mod pairs;
mod parameters;
mod question;
mod size;
mod syllables;
pub(crate) mod towers;
mod words;

pub(crate) use self::budget::Budget;
#[cfg(feature = "cli")]
pub(crate) use self::letters::table_of_words;
pub(crate) use self::letters::{WordRef, pack, push_packed};
pub(crate) use self::levels::{Obstacle, Product, Reader};
pub use self::list::WordList;
pub(crate) use self::pairs::PairQuestion;
pub(crate) use self::parameters::class_of;
pub(crate) use self::question::{Decoded, Extra, Outputs, Question, Reading};
pub(crate) use self::size::{Form, InputSize, InputSpec};
pub(crate) use self::words::{WordQuestion, word_verdicts};
