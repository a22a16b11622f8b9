//! One of N parts of a jsonl dump or of a check, which together are the whole.

use std::ops::Range;
use std::str::FromStr;

use britton_gates::format::jsonl;
use britton_gates::{Circuit, Family, Numbering};
use num_bigint::BigUint;

use crate::error::{Error, ErrorKind, Result};

/// Part K of N, parsed from a text such as `3/100`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shard {
    /// From 1.
    number: u128,
    of: u128,
}

impl FromStr for Shard {
    type Err = Error;

    fn from_str(text: &str) -> Result<Shard> {
        let expected = "expected K/N with K from 1 to N, such as 3/100";
        match text.split_once('/').map(|(k, n)| (k.parse(), n.parse())) {
            Some((Ok(number), Ok(of))) if (1..=of).contains(&number) => Ok(Shard { number, of }),
            _ => Err(Error::of_kind(ErrorKind::Syntax, expected)),
        }
    }
}

impl Shard {
    /// The first shard has the header.
    pub(super) fn is_first(self) -> bool {
        self.number == 1
    }

    /// Its part of an amount that all shards share.
    pub(super) fn share(self, whole: f64) -> f64 {
        whole / self.of as f64
    }

    /// Its part of the numbers below `total`.
    pub(crate) fn part(self, total: u64) -> Range<u64> {
        let end =
            |number: u128| u64::try_from(BigUint::from(total) * number / self.of).unwrap_or(total);
        end(self.number - 1)..end(self.number)
    }

    pub(super) fn gates(self, circuit: &Circuit) -> Range<u128> {
        jsonl::shard(circuit, self.number - 1, self.of)
    }

    /// The largest fan-in among the families that its gates belong to. It gives the longest line,
    /// which no number of shards can split.
    pub(super) fn largest_fan_in(self, circuit: &Circuit) -> BigUint {
        let gates = self.gates(circuit);
        let numbering = Numbering::new(circuit);
        let family_of = |id: u128| Some(numbering.address(&id.into())?.family as usize);
        let first = family_of(gates.start);
        let last = gates.last().and_then(family_of);
        let Some((first, last)) = first.zip(last) else {
            return BigUint::ZERO;
        };
        let fan_ins = circuit.families()[first..=last]
            .iter()
            .map(Family::largest_fan_in);
        fan_ins.max().unwrap_or_default()
    }
}
