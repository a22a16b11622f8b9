//! Numbers in base q, and the paper's compact representations (Lemmas 5 to 8 and Theorem 9).
//!
//! A digit is q − 1 wires in unary, so that a MAJORITY gate can add digits by reading all their
//! wires. Base 2 is the case of one wire. Signed numbers are in complement form, and their top
//! digit is 0 or q − 1. Arithmetic is modulo q^W.

pub mod addition;
pub mod coding;
pub mod compaction;
pub mod comparison;
pub mod counting;
pub mod iterated_addition;
mod number;
pub mod sorting;
pub mod table;
#[cfg(test)]
mod tests;

pub use number::{Digit, Number, compact_width, digit_count, digits_for, signed_width};
