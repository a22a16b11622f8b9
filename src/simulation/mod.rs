//! Words through gates: how a word becomes a row of inputs and a row of outputs a verdict, and the
//! library's [`Circuit`].

mod levels;

use std::fmt;

use britton_circuits::{Plan, Request};
use britton_gates::{BitTable, Settings, Simulator};
use num_bigint::BigUint;

pub(crate) use self::levels::Level;
use crate::error::{Error, Result};
use crate::{Group, Word, limits};

/// Appends the inputs for a word, given as position codes that fit the table.
pub(crate) fn push_word(inputs: &mut BitTable, codes: &[u8]) {
    assert!(
        3 * codes.len() <= inputs.width(),
        "a word that is too long for its circuit"
    );
    let row = inputs.push_zeros();
    let (octets, rest) = codes.as_chunks::<8>();
    let last = rest
        .iter()
        .rev()
        .fold(0, |bytes, &code| bytes << 8 | u64::from(code));
    let octets = octets.iter().map(|octet| u64::from_le_bytes(*octet));
    for (number, mut bits) in octets.chain((last != 0).then_some(last)).enumerate() {
        // Eight codes, a byte apart, close up into 24 bits.
        bits = (bits | bits >> 5) & 0x003f_003f_003f_003f;
        bits = (bits | bits >> 10) & 0x0000_0fff_0000_0fff;
        bits = (bits | bits >> 20) & 0xff_ffff;
        let (word, shift) = (24 * number / 64, 24 * number % 64);
        row[word] |= bits << shift;
        if let Some(next) = row.get_mut(word + 1) {
            *next |= bits >> 1 >> (63 - shift);
        }
    }
}

/// Output 0 of a row of results, unless the circuit has an output 1 and that says "unknown".
#[inline]
pub(crate) fn verdict(
    results: &BitTable,
    row: usize,
    circuit: &britton_gates::Circuit,
) -> Option<bool> {
    let unknown = circuit.outputs().len() > 1 && results.get(row, 1);
    (!unknown).then(|| results.get(row, 0))
}

/// A threshold circuit for the word problem of a group, made by [`Group::circuit`] or
/// [`Group::budgeted_circuit`]. It is held as families of gates, so its size costs nothing until it
/// is simulated.
pub struct Circuit {
    group: Group,
    families: britton_gates::Circuit,
    simulator: std::sync::OnceLock<Simulator>,
}

impl Group {
    /// The parameters as the generators take them, if they are within their limits.
    pub(crate) fn for_circuits(
        self,
    ) -> std::result::Result<britton_circuits::Group, britton_circuits::Error> {
        britton_circuits::Group::new(self.p(), self.q())
    }

    /// The circuit C_n, which decides every word of up to `n` letters. Fails for BS(p,pq), and if
    /// `n`, p or q is past the limits of the generators.
    ///
    /// ```
    /// let group = britton::Group::default();
    /// let circuit = group.circuit(16)?;
    /// let words = [group.parse("b a B a b A B A A")?, group.parse("[a, t]")?];
    /// assert_eq!(circuit.simulate(&words)?, [Some(true), Some(false)]);
    /// # Ok::<(), britton::Error>(())
    /// ```
    pub fn circuit(self, n: usize) -> Result<Circuit> {
        Circuit::new(self, n, None)
    }

    /// Like [`Group::circuit`], but with room for only so many nodes in its power circuit. It is
    /// much smaller for long words, and never wrong, but may leave a word undecided.
    ///
    /// ```
    /// let group = britton::Group::default();
    /// assert!(group.budgeted_circuit(1024, 64)?.gates() * 100u8 < group.circuit(1024)?.gates());
    /// # Ok::<(), britton::Error>(())
    /// ```
    pub fn budgeted_circuit(self, n: usize, nodes: usize) -> Result<Circuit> {
        Circuit::new(self, n, Some(nodes as u64))
    }
}

impl Circuit {
    fn new(group: Group, n: usize, nodes: Option<u64>) -> Result<Circuit> {
        if group.is_baumslag_solitar() {
            return Err(Error::new(format!(
                "C_n is for the groups G(p,pq), not for {group}"
            )));
        }
        let plan = group.for_circuits().and_then(|group| {
            let (n, general) = (n as u64, false);
            Plan::new(Request {
                group,
                n,
                nodes,
                general,
            })
        });
        Ok(Circuit {
            group,
            families: plan.map_err(|error| Error::new(error.to_string()))?.build(),
            simulator: std::sync::OnceLock::new(),
        })
    }

    /// The most letters that a word may have.
    pub fn length(&self) -> usize {
        self.families.inputs() as usize / 3
    }

    /// The number of gates.
    pub fn gates(&self) -> BigUint {
        self.families.size().gates
    }

    /// The number of wires.
    pub fn wires(&self) -> BigUint {
        self.families.size().wires
    }

    /// The longest path through the families of gates.
    pub fn depth(&self) -> u32 {
        self.families.size().depth
    }

    /// Sends the words through the gates, on rayon's threads. For each, the result says whether it
    /// is trivial, or is `None` if a budget ran out. Many words at once cost far less than one at a
    /// time.
    ///
    /// Fails if a word is of another group or too long with its powers written out, and if the
    /// simulation would take more than 3.5 GB of memory.
    pub fn simulate(&self, words: &[Word]) -> Result<Vec<Option<bool>>> {
        let limit = limits::SIMULATION_BYTES;
        let simulator = self.simulator.get_or_init(|| {
            let settings = Settings {
                memory: Some(limit),
                ..Settings::default()
            };
            Simulator::new(&self.families, settings)
        });
        if simulator.memory(words.len()) > limit {
            return Err(Error::new(format!(
                "the simulation would take more than {limit} bytes; a budgeted circuit takes less"
            )));
        }
        let mut inputs = BitTable::new(simulator.inputs());
        for (number, word) in (1..).zip(words) {
            let fits = word.group() == self.group
                && word
                    .expanded_length()
                    .is_some_and(|length| length <= self.length());
            let Some(codes) = fits.then(|| word.codes()).flatten() else {
                return Err(Error::new(format!("word {number} does not fit {self:?}")));
            };
            push_word(&mut inputs, &codes);
        }
        let results = simulator.run(&inputs);
        let results =
            results.map_err(|error| Error::new(format!("no memory to simulate: {error}")))?;
        Ok((0..words.len())
            .map(|row| verdict(&results, row, &self.families))
            .collect())
    }
}

impl fmt::Debug for Circuit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "C_{} of {}", self.length(), self.group)
    }
}

#[cfg(test)]
mod tests {
    use britton_circuits::encode_word;

    use super::*;

    #[test]
    fn packing_agrees_with_the_generators_encoding() {
        for n in 1..70 {
            for length in 0..=n {
                let codes: Vec<u8> = (0..length)
                    .map(|i| ((i * i + n + i / 3) % 8) as u8)
                    .collect();
                let (mut packed, mut plain) = (BitTable::new(3 * n), BitTable::new(3 * n));
                push_word(&mut packed, &codes);
                plain.push(&encode_word(&codes, n));
                assert_eq!(packed, plain);
            }
        }
    }

    #[test]
    fn words_and_circuits_that_do_not_fit_are_refused() {
        let (group, other) = (Group::default(), Group::baumslag(1, 3).unwrap());
        let circuit = group.circuit(4).unwrap();
        for word in [
            group.parse("a^5"),
            group.parse("a^(2^99)"),
            other.parse("a"),
        ] {
            let error = circuit.simulate(&[word.unwrap()]).unwrap_err();
            assert_eq!(error.to_string(), "word 1 does not fit C_4 of G(1,2)");
        }
        assert!(group.circuit(0).is_err());
        assert!(group.circuit(1 << 16).unwrap().simulate(&[]).is_err());
    }
}
