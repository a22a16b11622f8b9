//! Theorem A (Theorem 51 and Corollary 52): the word problem of BS(p,pq), with exponents on a
//! reduced power circuit, in constant depth with an oracle gate for the free group.
//! `docs/theory/baumslag-solitar.md` has the proofs.
//!
//! The inputs are K successor markings as [`Markings`] lays them out, and then n syllables. A
//! syllable is one wire, 1 for t and 0 for a, and the marking of its exponent.

mod analysis;
mod free_group;
pub(crate) mod path;
mod reduction;
mod relations;
mod result;
mod sums;

use bitvec::prelude::BitVec;
use britton_gates::formula::{Array, Bit, all, any, block, build, output};
use britton_gates::{Circuit, Readout};

use self::analysis::{Analysis, Survivors};
use self::path::Syllable;
use self::result::Reduced;
use crate::digits::compaction::Marking;
use crate::markings::{decode_markings, without_spare_nodes};
use crate::power::Capacity;
use crate::power::input::{input_capacity, marking_wires, read_successors};
use crate::{Error, Group, Markings, within};

/// More than the exponent e with p₁ | q^e, for every p within the limits. The top of a band is raised
/// by e.
const EXCESS_ALLOWANCE: i64 = 8;

/// What a circuit for BS(p,pq) outputs after `trivial` and `unknown`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SolitarOutput {
    /// Nothing.
    Verdict,
    /// The Britton-reduced word, on a power circuit that always has room for it.
    Reduced,
    /// That word on at most so many nodes. If it does not fit, `unknown` is 1.
    ReducedWithin(u64),
}

/// The parameters of a circuit for BS(p,pq).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SolitarPlan {
    group: Group,
    syllables: i64,
    nodes: i64,
}

impl SolitarPlan {
    /// The most syllables, and the most nodes.
    pub const LARGEST: u64 = 1 << 20;

    /// The circuits for words of so many syllables, on a power circuit of so many nodes.
    pub fn new(group: Group, syllables: u64, nodes: u64) -> Result<SolitarPlan, Error> {
        Ok(SolitarPlan {
            group,
            syllables: within("the number of syllables", syllables, 1, Self::LARGEST)?,
            nodes: within("the number of nodes", nodes, 1, Self::LARGEST)?,
        })
    }

    /// The length of a word.
    pub fn syllables(self) -> u64 {
        self.syllables as u64
    }

    /// The size of the power circuit on the inputs.
    pub fn nodes(self) -> u64 {
        self.nodes as u64
    }

    /// The number of input wires.
    pub fn inputs(self) -> u64 {
        let marking = marking_wires(self.group.base(), self.nodes.into()).value();
        (self.nodes * marking + self.syllables * (marking + 1)) as u64
    }

    /// The inputs for a word, given which of its syllables are powers of t. It must have as many
    /// nodes as the plan, and no more syllables.
    pub fn encode(self, is_t: &[bool], exponents: &Markings) -> BitVec {
        assert_eq!(
            exponents.nodes.len() as i64,
            self.nodes,
            "a power circuit of another size"
        );
        assert!(is_t.len() as i64 <= self.syllables, "too many syllables");
        let mut wires = exponents.write_nodes(self.group.base());
        for (&is_t, marking) in is_t.iter().zip(&exponents.markings) {
            wires.push(is_t);
            exponents.write_marking(marking, self.group.base(), &mut wires);
        }
        wires.resize(self.inputs() as usize, false);
        wires
    }

    /// The syllables on the inputs, which come after the successor markings.
    fn read_word(self, inputs: Array<Bit>) -> Array<Syllable> {
        let base = self.group.base();
        let marking = marking_wires(base, self.nodes.into());
        let start = self.nodes * marking;
        let syllable = marking + 1;
        Array::new(self.syllables, |i| {
            Syllable::read(inputs.slice(i * syllable + start, syllable), base)
        })
    }

    /// The slots of the scratch list: those of the terms, and those of the bands.
    fn slots(self) -> i64 {
        let pairs = (self.syllables + 1) / 2;
        let terms = pairs * self.nodes;
        let bands = pairs + 1;
        sums::stride(self.group) * (terms + bands)
    }

    /// The power circuit with guards. The verdict needs sums of the powers of t and one place, and
    /// reduction subtracts two such sums. One more guard lets them be made compact.
    fn capacity(self, reduces: bool) -> Capacity {
        let base = self.group.base();
        let sums = if reduces { 2 } else { 1 };
        let compacts = reduces || self.group.divisors().coprime > 1;
        // Room for q times as many summands is one more guard.
        let summands = (self.syllables + sums) * if compacts { base } else { 1 };
        let small = sums * (self.slots() + EXCESS_ALLOWANCE);
        input_capacity(base, self.nodes.into(), summands, small.into())
    }

    /// Builds the circuit, of O(n²K³ log n + n⁴K) gates for the verdict. With `expand_oracle`, a
    /// tree of logarithmic depth replaces the oracle.
    pub fn build(self, wanted: SolitarOutput, expand_oracle: bool) -> Circuit {
        build(self.inputs() as i64, |inputs| {
            let word = self.read_word(inputs);
            let successors = read_successors(inputs, self.group.base(), self.nodes.into());
            let capacity = self.capacity(wanted != SolitarOutput::Verdict);
            let word = Analysis::new(self.group, successors, word, capacity);
            let budget = match wanted {
                SolitarOutput::Verdict if expand_oracle => {
                    return output_verdict(
                        word,
                        nothing_survives(word.survivors_by_tree()),
                        Bit::ZERO,
                    );
                }
                SolitarOutput::Verdict => {
                    return output_verdict(word, word.is_power_of_a(), Bit::ZERO);
                }
                SolitarOutput::Reduced => u64::MAX,
                SolitarOutput::ReducedWithin(budget) => budget,
            };
            let survivors = if expand_oracle {
                word.survivors_by_tree()
            } else {
                word.survivors_by_oracle()
            };
            let reduced = self.reduce(word, survivors, budget);
            output_verdict(word, nothing_survives(survivors), reduced.overflow);
            reduced.output();
        })
    }

    /// The reduced word on at most `budget` nodes. Each digit of a power of a has a slot, and each node
    /// is such a digit's or an old one, so no more than that are ever needed.
    fn reduce(self, word: Analysis, survivors: Survivors, budget: u64) -> Reduced {
        let limited = |enough: i64| budget.clamp(1, enough as u64) as i64;
        let digits = self.slots();
        let nodes = digits + word.nodes.nodes.nodes().value();
        let stops = reduction::stops(word, survivors);
        Reduced::new(word, stops, limited(digits), limited(nodes))
    }
}

/// Outputs the Britton-reduced form of a word whose two halves are reduced already (Lemma 53). This
/// takes constant depth, and no oracle.
pub(crate) fn output_reduced_product(
    group: Group,
    successors: Array<Marking>,
    word: Array<Syllable>,
) {
    let plan = SolitarPlan {
        group,
        syllables: word.len().value(),
        nodes: successors.len().value(),
    };
    let word = Analysis::new(group, successors, word, plan.capacity(true));
    let reduced = plan.reduce(word, word.survivors_of_product(), u64::MAX);
    reduced.output();
}

fn nothing_survives(survivors: Survivors) -> Bit {
    block("verdict", || {
        !any(survivors.each(|leg| leg.each(|piece| [piece.up, piece.down])))
    })
}

/// The word is trivial if it is a power of a whose exponent is 0.
fn output_verdict(word: Analysis, is_power_of_a: Bit, overflow: Bit) {
    block("verdict", || {
        let unknown = word.nodes.malformed | overflow;
        let is_trivial = all([is_power_of_a, word.sum_is_zero(), !unknown]);
        output("trivial", is_trivial);
        output("unknown", unknown);
    });
}

/// The exponents of the reduced word t^x a^k t^x a^k …, some of them 0, from the outputs of a
/// circuit for BS(p,pq). None if it has no such outputs, or says `unknown`.
pub fn decode_reduced(readout: &Readout) -> Option<Markings> {
    let nodes = without_spare_nodes(decode_markings(readout, "nodes")?);
    let markings = decode_markings(readout, "exponents")?;
    (readout.get("unknown")?.1.not_any()).then_some(Markings { nodes, markings })
}
