//! The building blocks as circuits of their own, which can be measured, dumped and run on numbers.
//!
//! A block takes either plain numbers in base |q|, or markings on a reduced power circuit that
//! comes with them. Its outputs are named ports, which [`read_results`] turns back into numbers.

pub mod binary;
mod block;
mod marked;
mod offset;
mod plain;
mod syllables;
#[cfg(test)]
mod tests;
mod values;

pub use block::{Block, Class, Operand, Shape};
pub use values::{Value, read_results, read_stages};

/// Every block, in the paper's order.
pub fn blocks() -> impl Iterator<Item = &'static Block> {
    plain::BLOCKS
        .iter()
        .chain(marked::BLOCKS)
        .chain(syllables::BLOCKS)
}

impl Block {
    /// The block with this name.
    pub fn named(name: &str) -> Option<&'static Block> {
        blocks().find(|block| block.name == name)
    }
}
