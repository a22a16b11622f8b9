//! Words and numbers through simulated gates.

mod aimed;
mod blocks;
mod evaluators;
mod limits;
mod notes;
mod rings;
mod run;
mod solitar;
mod towers;
mod vectors;
mod verify_others;
mod verify_words;
