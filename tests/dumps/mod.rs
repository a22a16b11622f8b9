//! Circuits as files for other programs.

mod compile;
mod jsonl;
mod proofs;
mod tools;
