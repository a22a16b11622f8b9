//! Random circuits for tests, and the meaning of a family spelt out by plain enumeration.
//!
//! The circuits compute nothing of interest, but use every feature of the data model.

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::formula::build;
use crate::model::bounds::Facts;
use crate::{
    Atom, Circuit, Dag, Expr, Family, FamilyId, Kind, Netlist, Rule, Source, Span, Triangle,
};

/// Six inputs, whose lane `k` holds the bits of `k`.
pub const ALL_SIX_BIT_INPUTS: [u64; 6] = [
    0xaaaa_aaaa_aaaa_aaaa,
    0xcccc_cccc_cccc_cccc,
    0xf0f0_f0f0_f0f0_f0f0,
    0xff00_ff00_ff00_ff00,
    0xffff_0000_ffff_0000,
    0xffff_ffff_0000_0000,
];

/// Each output of a DAG with six inputs, on all of them.
pub fn truth_tables(dag: &Dag) -> Vec<u64> {
    let values = dag.layers().evaluate(&ALL_SIX_BIT_INPUTS);
    dag.outputs()
        .iter()
        .map(|&id| values[id as usize])
        .collect()
}

/// All points of a box, the last axis fastest.
pub fn points(shape: &[i64]) -> Vec<Vec<i64>> {
    shape.iter().fold(vec![Vec::new()], |points, &len| {
        let longer = |point: Vec<i64>| (0..len).map(move |x| [&point[..], &[x]].concat());
        points.into_iter().flat_map(longer).collect()
    })
}

/// The indices of a family's gates.
pub fn gates_by_enumeration(family: &Family) -> Vec<Vec<i64>> {
    let mut gates = points(&family.shape);
    if let Some(t) = family.triangle {
        gates.retain(|x| x[t.column as usize] <= x[t.row as usize] + t.offset);
    }
    gates
}

/// The family and the indices that a source names.
pub fn read(source: &Source, index: &[i64]) -> (FamilyId, Vec<i64>) {
    match source.resolve(index) {
        Source::Gate(id, at) => (*id, at.iter().map(|x| x.eval(index)).collect()),
        Source::Constant(true) => (Circuit::ONE, Vec::new()),
        _ => (Circuit::ZERO, Vec::new()),
    }
}

/// What one gate reads, wire by wire.
pub fn inputs_by_enumeration(family: &Family, index: &[i64]) -> Vec<(FamilyId, Vec<i64>)> {
    let mut inputs = Vec::new();
    for rule in &family.rules {
        let lengths: Vec<i64> = rule.spans.iter().map(|span| span.len.eval(index)).collect();
        for point in points(&lengths) {
            let weights = rule.spans.iter().zip(&point);
            let copies: u32 = weights.map(|(s, &x)| s.weight.pow(x as u32)).product();
            let wire = read(&rule.source, &[index, &point].concat());
            inputs.extend(vec![wire; copies as usize]);
        }
    }
    inputs
}

/// The circuits of the seeds below `count`.
pub fn random_circuits(count: u64) -> impl Iterator<Item = Circuit> {
    (0..count).map(random_circuit)
}

pub fn random_circuit(seed: u64) -> Circuit {
    Sampler(ChaCha8Rng::seed_from_u64(seed)).circuit()
}

/// Tests name the seeds of circuits that have found faults, so the order of the draws must stay.
struct Sampler(ChaCha8Rng);

impl Sampler {
    fn below(&mut self, end: usize) -> usize {
        self.0.random_range(0..end)
    }

    fn index(&mut self, indices: usize) -> Expr {
        match indices {
            0 => 0.into(),
            _ => Atom::Index(self.below(indices) as u32).into(),
        }
    }

    fn affine(&mut self, indices: usize) -> Expr {
        let first = self.index(indices) * self.0.random_range(-2..=2);
        first + self.index(indices) + self.0.random_range(-2..=3).into()
    }

    fn expr(&mut self, indices: usize) -> Expr {
        let value = self.affine(indices);
        let base = self.0.random_range(2..=3);
        match self.below(8) {
            0 => Atom::Quotient(value.into(), base).into(),
            1 => Atom::Remainder(value.into(), base).into(),
            2 => value.digit(base, self.index(indices)),
            3 => value,
            _ => self.index(indices),
        }
    }

    fn source(&mut self, indices: usize, families: &[Family]) -> Source {
        match self.below(10) {
            0 => Source::Constant(self.0.random()),
            1 | 2 => {
                let test = self.affine(indices);
                let yes = self.source(indices, families);
                let no = self.source(indices, families);
                Source::choice(test, yes, no)
            }
            draw => {
                let id = self.below(if draw < 5 { 1 } else { families.len() });
                let index = families[id].shape.iter().map(|_| self.expr(indices));
                Source::Gate(id as FamilyId, index.collect())
            }
        }
    }

    fn spans(&mut self, family: &Family) -> Vec<Span> {
        let span = |len: Expr, weight| Span { len, weight };
        let mut spans: Vec<Span> = (0..self.below(3))
            .map(|_| {
                span(
                    self.0.random_range(1..=3).into(),
                    self.0.random_range(1..=2),
                )
            })
            .collect();
        let mut len = self.affine(family.shape.len());
        // Only a length on one free axis may be negative.
        if family.sole_free_axis(&len).is_none() {
            let gates = gates_by_enumeration(family);
            len.constant -= gates.iter().map(|x| len.eval(x)).min().unwrap_or(0);
        }
        if len.as_constant().is_none() && self.0.random() {
            spans.insert(self.below(spans.len() + 1), span(len, 1));
        }
        spans
    }

    fn family(&mut self, earlier: &[Family]) -> Family {
        use Kind::{And, FreeGroup, Majority, Not, Or};
        let axes = self.below(5);
        let (row, column) = (self.below(4) as u32, self.below(4) as u32);
        let triangle = Triangle {
            row,
            column,
            offset: self.0.random_range(-3..=3),
        };
        let mut family = Family {
            kind: [Not, And, Or, Majority, Majority, FreeGroup][self.below(6)],
            shape: (0..axes).map(|_| self.0.random_range(1..=4)).collect(),
            triangle: (row != column && row.max(column) < axes as u32).then_some(triangle),
            rules: Vec::new(),
            level: earlier.len() as u32 / 4,
            block: ["add", "add/carry", "sort"][self.below(3)].to_owned(),
        };
        let rules = if family.kind == Not { 1 } else { self.below(4) };
        for _ in 0..rules {
            let rule = self.rule(&family, earlier);
            family.rules.push(rule);
        }
        family
    }

    fn rule(&mut self, family: &Family, earlier: &[Family]) -> Rule {
        let mut rule = Rule {
            spans: self.spans(family),
            source: Source::Constant(false),
        };
        match family.kind {
            Kind::Not => rule.spans.clear(),
            Kind::FreeGroup => rule.spans.push(Span {
                len: (Kind::WIRES_PER_LETTER as i64).into(),
                weight: 1,
            }),
            _ => {}
        }
        let source = self.source(family.shape.len() + rule.spans.len(), earlier);
        rule.source = Facts::of_rule(family, &rule).confine(&source, earlier);
        rule
    }

    fn circuit(&mut self) -> Circuit {
        let mut circuit = build(6, |_| {});
        for _ in 0..8 {
            let family = self.family(&circuit.families);
            circuit.families.push(family);
        }
        // Every gate is an output, and so are the inputs and the constants.
        let mut circuit = circuit.probed_everywhere();
        circuit.outputs = std::mem::take(&mut circuit.probes);
        circuit
    }
}
