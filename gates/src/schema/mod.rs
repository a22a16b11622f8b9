//! Schemas: one finite description of a circuit for every input length n.
//!
//! A [`Schema`] is a list of [`Stage`]s, and a stage is a list of families that is repeated for some
//! rounds. Where a [`Circuit`](crate::Circuit) has a number, a schema has a [`Sum`]. Nothing here
//! knows what the gates compute. `docs/manual/schemas.md` states the grammar and its meaning.

mod check;
mod evaluate;
mod expand;
mod json;
pub mod limits;
mod parse;
mod place;
mod query;
mod round;
mod scope;
mod sum;
#[cfg(test)]
pub(crate) mod tests;
mod validate;
mod work;

pub use check::{BoundValues, Bounds};
pub use place::Place;
pub use query::{Gate, Name};
pub use sum::{Atom, Sum, Term};

use crate::Kind;

/// A family of circuits, one for each n ≥ 1.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Schema {
    /// What the circuits are for: `word-problem`, `block`, or a name of the author's choice.
    pub circuit: String,
    /// The group, if they have one.
    pub group: Option<String>,
    /// The name of the building block, if they are one.
    pub block: Option<String>,
    /// The value of the name `L`, as a sum in `n`.
    pub logarithm: Sum,
    /// The number of inputs, as a sum in `n` and `L`.
    pub inputs: Sum,
    /// The stages, in order. The ports of the last round are the outputs.
    pub stages: Vec<Stage>,
}

/// Families that are laid out once in each of some rounds.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Stage {
    /// What it is called in messages.
    pub name: String,
    /// The number of rounds, as a sum in `n` and `L`.
    pub repeat: Sum,
    /// Names for sums in `n`, `L`, the round `r` and the parameters before them.
    pub parameters: Vec<Definition>,
    /// Further names, each of which may also use the parameters and the sizes before it.
    pub sizes: Vec<Definition>,
    /// The families of one round. Each reads only earlier ones.
    pub families: Vec<Family>,
    /// The wires that the next round can read.
    pub ports: Vec<Port>,
}

/// A name for a sum that has no index.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Definition {
    /// The name.
    pub name: String,
    /// The sum that it stands for.
    pub value: Sum,
}

/// Gates of one type, indexed by a box and wired by the same rules.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Family {
    /// NOT, AND, OR or MAJORITY.
    pub kind: Kind,
    /// The nested blocks that it belongs to, outermost first, joined by `/`.
    pub block: String,
    /// The length of each axis. If one is 0 or less, the family has no gates.
    pub shape: Vec<Sum>,
    /// The part of the box that has gates, if not all of it.
    pub triangle: Option<Triangle>,
    /// A gate's inputs are those of the first rule, then those of the second, and so on.
    pub rules: Vec<Rule>,
}

/// Cuts a corner off a family's box: a gate exists only where `column ≤ row + offset`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Triangle {
    /// The axis that bounds the other from above.
    pub row: u32,
    /// The axis that is bounded.
    pub column: u32,
    /// How far the column may exceed the row.
    pub offset: Sum,
}

/// Some of a gate's inputs: one wire for each value of the spans, the last running fastest.
/// Copies of a wire, from weights, follow it directly.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Rule {
    /// The indices that the rule runs over.
    pub spans: Vec<Span>,
    /// Where each wire comes from.
    pub source: Source,
}

/// One index that a rule runs over, from 0.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Span {
    /// How many values the index takes, which may depend on the family's axes. A negative length
    /// counts as 0.
    pub length: Sum,
    /// The wire for index `x` is laid `weight^x` times.
    pub weight: u32,
}

/// Where one wire comes from. A read of something that does not exist gives the constant 0.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Source {
    /// One of the two constants.
    Constant(bool),
    /// An input of the circuit.
    Input(Sum),
    /// A gate of an earlier family of the same round, by the family's position in its stage.
    Gate(usize, Vec<Sum>),
    /// A wire of a port of the round before, of whichever stage. That round may lack the port, or
    /// have one of this name with another number of axes: then the wire does not exist.
    Port(String, Vec<Sum>),
    /// The first source where the sum is at least 0, and the second elsewhere.
    Choice(Sum, Box<Source>, Box<Source>),
}

/// A named box of wires at the end of a round.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Port {
    /// What the wires carry.
    pub name: String,
    /// The length of each axis. A negative length counts as 0.
    pub shape: Vec<Sum>,
    /// A function of the axes. It reads no port.
    pub source: Source,
}

impl Source {
    /// The constants and the reads among which it chooses.
    pub fn leaves(&self) -> Vec<&Source> {
        match self {
            Source::Choice(_, yes, no) => [yes.leaves(), no.leaves()].concat(),
            leaf => vec![leaf],
        }
    }

    /// All its sums: the tests, and the indices of the reads.
    pub fn sums(&self) -> Vec<&Sum> {
        match self {
            Source::Constant(_) => Vec::new(),
            Source::Input(index) => vec![index],
            Source::Gate(_, index) | Source::Port(_, index) => index.iter().collect(),
            Source::Choice(test, yes, no) => [vec![test], yes.sums(), no.sums()].concat(),
        }
    }
}
