//! The names of a schema's gates, which need no numbering.

use std::fmt;
use std::str::FromStr;

use num_bigint::BigUint;

/// A gate, an input or an output of the circuit for some n.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Name {
    /// `0` or `1`.
    Constant(bool),
    /// `input[5]`.
    Input(BigUint),
    /// `output[5]`, which is another name for whatever feeds that output.
    Output(BigUint),
    /// `STAGE.ROUND.FAMILY[i0,…]`.
    Gate {
        /// The stage's position in the schema.
        stage: usize,
        /// The round of that stage.
        round: u64,
        /// The family's position in the stage.
        family: usize,
        /// One index for each axis.
        index: Vec<BigUint>,
    },
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Name::Constant(value) => write!(f, "{}", u8::from(*value)),
            Name::Input(index) => write!(f, "input[{index}]"),
            Name::Output(index) => write!(f, "output[{index}]"),
            Name::Gate {
                stage,
                round,
                family,
                index,
            } => {
                let index = Vec::from_iter(index.iter().map(BigUint::to_string)).join(",");
                write!(f, "{stage}.{round}.{family}[{index}]")
            }
        }
    }
}

impl FromStr for Name {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Name, Self::Err> {
        let name = match text {
            "0" => Some(Name::Constant(false)),
            "1" => Some(Name::Constant(true)),
            _ => indexed(text),
        };
        name.ok_or("a gate's name is STAGE.ROUND.FAMILY[i0,…], input[k] or output[k]")
    }
}

fn indexed(text: &str) -> Option<Name> {
    let (head, index) = text.strip_suffix(']')?.split_once('[')?;
    let index = index.split(',').filter(|_| !index.trim().is_empty());
    let index: Vec<BigUint> = index
        .map(|x| x.trim().parse().ok())
        .collect::<Option<_>>()?;
    match (&Vec::from_iter(head.split('.'))[..], &index[..]) {
        (["input"], [index]) => Some(Name::Input(index.clone())),
        (["output"], [index]) => Some(Name::Output(index.clone())),
        ([stage, round, family], _) => Some(Name::Gate {
            stage: stage.parse().ok()?,
            round: round.parse().ok()?,
            family: family.parse().ok()?,
            index,
        }),
        _ => None,
    }
}
