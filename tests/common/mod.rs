//! What the tests share.

mod dump;
#[expect(dead_code, reason = "its `main` is not called")]
#[path = "../../examples/multiplication.rs"]
pub mod example;
mod program;
mod tools;
mod words;

pub use dump::Dump;
pub use program::{
    Run, assert_refused, attempt, britton, command, compile, measure, objects, output, text,
};
pub use tools::{save, tool};
pub use words::{LETTERS, are_trivial, encode, hard_words, rows_by_group};
