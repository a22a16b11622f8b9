//! The building blocks that are circuits of their own.

use std::fmt;
use std::str::FromStr;

use crate::error::{Error, Result};

/// A building block, such as iterated addition. [`Spec::block`](crate::Spec::block) makes it a
/// circuit, and [`Runner::run_block`](crate::Runner::run_block) tries it on numbers.
#[derive(Clone, Copy)]
pub struct Block(pub(crate) &'static britton_circuits::Block);

impl Block {
    /// Every block, in the paper's order.
    pub fn all() -> impl Iterator<Item = Block> {
        britton_circuits::blocks().map(Block)
    }

    /// The name, which parses back.
    pub fn name(self) -> &'static str {
        self.0.name
    }

    /// What it computes, in a line.
    pub fn summary(self) -> &'static str {
        self.0.summary
    }

    /// The statement of the paper that it implements, such as `Lemma 19`.
    pub fn lemma(self) -> &'static str {
        self.0.lemma
    }

    /// The class of that statement and of this circuit: `AC0` or `TC0`.
    pub fn class(self) -> &'static str {
        self.0.class.name()
    }

    /// Numbers to try it on.
    pub fn example(self) -> &'static str {
        self.0.example
    }
}

impl FromStr for Block {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        let found = britton_circuits::Block::named(name).map(Block);
        found.ok_or_else(|| Error::new("there is no such block"))
    }
}

impl PartialEq for Block {
    fn eq(&self, other: &Self) -> bool {
        self.name() == other.name()
    }
}

impl Eq for Block {}

impl fmt::Debug for Block {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}
