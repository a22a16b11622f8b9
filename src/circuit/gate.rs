//! The direct connection language: single gates by their numbers, from the rules of one family.

use std::str::FromStr;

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
    circuit: &'a britton_gates::Circuit,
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

/// A gate as a user names it: `5000` or `332[0,1,5]`.
#[derive(Clone)]
pub(crate) enum GateName {
    Number(BigUint),
    Address(u32, Vec<i64>),
}

impl FromStr for GateName {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let number = text.parse().ok().map(Self::Number);
        let name = number.or_else(|| Self::parse_address(text));
        name.ok_or_else(|| Error::new("a gate is a number, or an address such as 332[0,1,5]"))
    }
}

impl GateName {
    /// The family may have the `F` with which `britton family` prints it.
    fn parse_address(text: &str) -> Option<Self> {
        let text = text.strip_prefix('F').unwrap_or(text);
        let (family, list) = text.strip_suffix(']')?.split_once('[')?;
        let mut indices = Vec::new();
        if !list.trim().is_empty() {
            for index in list.split(',') {
                indices.push(index.trim().parse().ok()?);
            }
        }
        Some(Self::Address(family.parse().ok()?, indices))
    }
}

impl Gates<'_> {
    fn gate(&self, address: Address) -> Gate<'_> {
        let circuit = self.circuit.families();
        Gate {
            circuit,
            numbering: &self.numbering,
            family: &circuit.families()[address.family as usize],
            address,
        }
    }

    /// The gate with this number, if there is one.
    pub fn get(&self, id: &BigUint) -> Result<Gate<'_>> {
        let address = self.numbering.address(id).ok_or_else(|| {
            let last = self.numbering.end() - 1u8;
            Error::new(format!("there is no gate {id}: the last is {last}"))
        })?;
        Ok(self.gate(address))
    }

    /// The gate of a family at these indices, if there is one.
    pub fn at(&self, family: u32, indices: &[i64]) -> Result<Gate<'_>> {
        let ranges = self.family(family)?.rules.ranges();
        let address = Address {
            family,
            index: indices.to_vec(),
        };
        if self.circuit.families().contains(&address) {
            return Ok(self.gate(address));
        }
        let has = if ranges.is_empty() {
            "no indices".to_owned()
        } else {
            format!("the indices {}, each from 0", ranges.join(", "))
        };
        Err(Error::new(format!(
            "there is no gate {family}{indices:?}: the family has {has}"
        )))
    }

    pub(crate) fn named(&self, name: &GateName) -> Result<Gate<'_>> {
        match name {
            GateName::Number(id) => self.get(id),
            GateName::Address(family, indices) => self.at(*family, indices),
        }
    }

    /// The family with this number, if there is one.
    pub fn family(&self, number: u32) -> Result<crate::Family<'_>> {
        let families = self.circuit.families().families();
        let rules = families.get(number as usize).ok_or_else(|| {
            let last = families.len() - 1;
            Error::new(format!("there is no family {number}: the last is {last}"))
        })?;
        Ok(crate::Family {
            number,
            first_gate: self.numbering.first_of(number).clone(),
            rules,
        })
    }

    /// All families in order. Each reads only earlier ones.
    pub fn families(&self) -> impl Iterator<Item = crate::Family<'_>> {
        (0..).map_while(|number| self.family(number).ok())
    }
}

impl Gate<'_> {
    /// Its number.
    pub fn id(&self) -> BigUint {
        self.numbering.number(&self.address)
    }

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
            let id = self.id();
            let fan_in = self.fan_in();
            Error::new(format!(
                "gate {id} has fan-in {fan_in}, so it has no input {wire}"
            ))
        })?;
        Ok(self.numbering.number(&input))
    }

    /// The numbers of the gates from which its wires come, in order and with repetitions.
    pub fn inputs(&self) -> impl Iterator<Item = BigUint> {
        (0u128..).map_while(|wire| self.input(&wire.into()).ok())
    }

    /// How many wires come from another gate of the same circuit. They are not listed to find out.
    pub fn wires_from(&self, other: &Gate) -> BigUint {
        self.circuit.wires_between(&other.address, &self.address)
    }
}
