//! A circuit as a sequence of numbered gates, which is how files and the explicit DAG see it.
//!
//! [`Expansion`] produces that sequence from the families, one gate at a time and starting
//! anywhere, so it needs no memory for gates.

use std::io;
use std::ops::Range;

use num_traits::ToPrimitive;

use crate::model::FAN_IN_BITS;
use crate::{Circuit, Kind, Numbering, Port, Rule, Source};

/// Consecutive wires from one gate.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Bundle {
    /// The number of the gate or input that is read.
    pub source: u128,
    /// How many wires there are, at least one.
    pub copies: u64,
}

/// One gate of a [`Netlist`].
#[derive(Clone, Copy, Debug)]
pub struct Gate<'a> {
    /// Its number.
    pub id: u128,
    /// Its type.
    pub kind: Kind,
    /// Its inputs, in order.
    pub inputs: &'a [Bundle],
}

/// Gates that hold no output, and that a writer may forget from some point on.
#[derive(Clone, Debug)]
pub struct Expiry {
    /// Their numbers.
    pub gates: Range<u128>,
    /// No gate with this number or a greater one reads them.
    pub from: u128,
}

/// Is called on each gate of a [`Netlist`] in turn. An error ends the walk.
pub type Visitor<'a> = dyn FnMut(Gate) -> io::Result<()> + 'a;

/// Inputs and gates, numbered in topological order.
pub trait Netlist {
    /// The numbers of the gates. Those below are the inputs.
    fn gates(&self) -> Range<u128>;

    /// The numbers of the outputs, which may repeat, and may be those of inputs.
    fn outputs(&self) -> Vec<u128>;

    /// Visits some of the gates, in order.
    fn walk(&self, gates: Range<u128>, visit: &mut Visitor) -> io::Result<()>;

    /// Tells a writer which gates it may forget, and when.
    fn expiries(&self) -> Vec<Expiry> {
        Vec::new()
    }
}

/// A circuit has too many gates or wires to be taken gate by gate.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the circuit has more than {0}")]
pub struct TooLarge(pub(crate) &'static str);

/// The gates of a circuit, computed from its families on demand.
#[derive(Clone, Debug)]
pub struct Expansion<'a> {
    circuit: &'a Circuit,
    /// Each family's first number, and then the end of the last.
    starts: Vec<u128>,
}

/// Moves to the next point of a box, or returns `false` after the last.
fn advance(point: &mut [i64], shape: &[i64]) -> bool {
    point.iter_mut().zip(shape).rev().any(|(x, &len)| {
        *x = if *x + 1 < len { *x + 1 } else { 0 };
        *x != 0
    })
}

/// Buffers that the walk reuses from gate to gate.
#[derive(Default)]
struct Scratch {
    /// Those of the gate, and then those of a rule's spans.
    indices: Vec<i64>,
    /// The length of each span.
    lengths: Vec<i64>,
    /// The indices of the gate that is read.
    within: Vec<i64>,
    inputs: Vec<Bundle>,
}

impl<'a> Expansion<'a> {
    /// Fails if the gates' numbers outgrow 128 bits or a fan-in 62 bits.
    pub fn new(circuit: &'a Circuit) -> Result<Self, TooLarge> {
        let starts = Numbering::new(circuit).starts;
        let starts: Option<_> = starts.iter().map(ToPrimitive::to_u128).collect();
        let starts = starts.ok_or(TooLarge("2^128 gates"))?;
        let mut families = circuit.families.iter();
        if families.any(|family| family.largest_fan_in().bits() > FAN_IN_BITS) {
            return Err(TooLarge("2^62 wires into one gate"));
        }
        Ok(Expansion { circuit, starts })
    }

    /// The numbers of a port's wires.
    pub fn port(&self, port: &Port) -> Vec<u128> {
        let mut wires = Vec::new();
        let mut within = Vec::new();
        let mut point = vec![0; port.shape.len()];
        let mut more = !port.shape.contains(&0);
        while more {
            wires.push(self.number(&port.source, &point, &mut within));
            more = advance(&mut point, &port.shape);
        }
        wires
    }

    /// The number of the gate that a source reads at these indices. `within` is only a buffer.
    fn number(&self, source: &Source, indices: &[i64], within: &mut Vec<i64>) -> u128 {
        let id = source.locate(indices, within) as usize;
        self.starts[id] + self.circuit.families[id].rank::<u128>(within)
    }

    /// Appends the wires that a rule gives to one gate.
    fn append_wires(&self, rule: &Rule, gate: &[i64], scratch: &mut Scratch) {
        let Scratch {
            indices,
            lengths,
            within,
            inputs,
        } = scratch;
        lengths.clear();
        lengths.extend(rule.spans.iter().map(|span| span.len.eval(gate)));
        if lengths.iter().any(|&len| len <= 0) {
            return;
        }
        if let Source::Constant(_) = rule.source {
            let spans = rule.spans.iter().zip(lengths);
            return inputs.push(Bundle {
                source: self.number(&rule.source, gate, within),
                copies: spans.map(|(span, len)| span.copies_below(*len)).product(),
            });
        }
        indices.clear();
        indices.extend(gate);
        indices.resize(gate.len() + lengths.len(), 0);
        loop {
            let spans = rule.spans.iter().zip(&indices[gate.len()..]);
            let weights = spans.filter(|(span, _)| span.weight > 1);
            let copies = weights.map(|(span, &x)| u64::from(span.weight).pow(x as u32));
            inputs.push(Bundle {
                source: self.number(&rule.source, indices, within),
                copies: copies.product(),
            });
            if !advance(&mut indices[gate.len()..], lengths) {
                return;
            }
        }
    }
}

impl Netlist for Expansion<'_> {
    fn gates(&self) -> Range<u128> {
        self.starts[1]..self.starts[self.circuit.families.len()]
    }

    fn outputs(&self) -> Vec<u128> {
        let ports = self.circuit.outputs.iter();
        ports.flat_map(|port| self.port(port)).collect()
    }

    fn walk(&self, gates: Range<u128>, visit: &mut Visitor) -> io::Result<()> {
        let mut scratch = Scratch::default();
        for (family, ends) in self.circuit.families.iter().zip(self.starts.windows(2)) {
            let part = gates.start.max(ends[0])..gates.end.min(ends[1]);
            if part.is_empty() {
                continue;
            }
            let mut index = family.unrank((part.start - ends[0]).into());
            for id in part {
                scratch.inputs.clear();
                for rule in &family.rules {
                    self.append_wires(rule, &index, &mut scratch);
                }
                visit(Gate {
                    id,
                    kind: family.kind,
                    inputs: &scratch.inputs,
                })?;
                family.advance(&mut index);
            }
        }
        Ok(())
    }

    fn expiries(&self) -> Vec<Expiry> {
        // A family expires at the end of its last reader, or at its own, unless it holds an output.
        let mut expiry: Vec<_> = self.starts[1..].iter().copied().map(Some).collect();
        for (family, &end) in self.circuit.families.iter().zip(&self.starts[1..]) {
            for rule in &family.rules {
                let mut note = |read| expiry[read as usize] = Some(end);
                rule.source.for_each_family(&mut note);
            }
        }
        for port in &self.circuit.outputs {
            let mut keep = |read| expiry[read as usize] = None;
            port.source.for_each_family(&mut keep);
        }
        let families = self.starts.windows(2).zip(expiry);
        families
            .filter_map(|(ends, from)| {
                Some(Expiry {
                    gates: ends[0]..ends[1],
                    from: from?,
                })
            })
            .collect()
    }
}
