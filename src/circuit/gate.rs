//! The direct connection language: single gates by their numbers, from the rules of one family.

use britton_gates::{Address, Family, Numbering};
use num_bigint::BigUint;

use crate::Circuit;
use crate::error::{Error, Result};

/// The gates of a circuit under the numbers of its jsonl dump: the inputs from 0, then the gates.
/// No other gate is built to describe one, so the circuit may be of any size.
///
/// ```
/// let circuit = britton::Group::default().circuit(1 << 20)?;
/// let gates = circuit.numbering();
/// let gate = gates.get(&100_000_000_000u64.into())?;
/// println!("{} in {}, first fed by {}", gate.kind(), gate.block(), gate.input(&0u8.into())?);
/// # Ok::<(), britton::Error>(())
/// ```
pub struct Gates<'a> {
    circuit: &'a Circuit,
    numbering: Numbering<'a>,
}

/// One gate or input of a circuit.
pub struct Gate<'a> {
    numbering: &'a Numbering<'a>,
    family: &'a Family,
    address: Address,
}

impl Circuit {
    /// Its gates by their numbers.
    pub fn numbering(&self) -> Gates<'_> {
        let numbering = Numbering::new(self.families());
        Gates {
            circuit: self,
            numbering,
        }
    }
}

impl Gates<'_> {
    /// The gate with this number, if there is one.
    pub fn get(&self, id: &BigUint) -> Result<Gate<'_>> {
        let numbering = &self.numbering;
        let address = numbering.address(id).ok_or_else(|| {
            let last = numbering.end() - 1u8;
            Error::new(format!("there is no gate {id}: the last is {last}"))
        })?;
        let family = &self.circuit.families().families()[address.family as usize];
        Ok(Gate {
            numbering,
            family,
            address,
        })
    }
}

impl Gate<'_> {
    /// Its type, as a jsonl dump names it, such as `input`, `and` or `majority`.
    pub fn kind(&self) -> &'static str {
        self.family.kind.name()
    }

    /// The level of the tree that it belongs to.
    pub fn level(&self) -> u32 {
        self.family.level
    }

    /// The blocks around it, from the outermost, parted by `/`.
    pub fn block(&self) -> &str {
        &self.family.block
    }

    /// The number of its family.
    pub fn family(&self) -> u32 {
        self.address.family
    }

    /// Its place within that family.
    pub fn indices(&self) -> &[i64] {
        &self.address.index
    }

    /// The number of wires into it.
    pub fn fan_in(&self) -> BigUint {
        self.numbering.fan_in(&self.address)
    }

    /// The number of the gate from which this wire comes, counting the wires from 0.
    pub fn input(&self, wire: &BigUint) -> Result<BigUint> {
        let input = self.numbering.input(&self.address, wire).ok_or_else(|| {
            let (id, fan_in) = (self.numbering.number(&self.address), self.fan_in());
            Error::new(format!(
                "gate {id} has fan-in {fan_in}, so it has no input {wire}"
            ))
        })?;
        Ok(self.numbering.number(&input))
    }
}
