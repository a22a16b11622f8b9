//! Evaluation of a circuit straight from its families, 64 inputs at a time.

use bitvec::prelude::BitVec;

use crate::{Circuit, Expr, Family, Kind, Readout, Rule, Source};

/// A source whose reads are offsets into a family's box.
enum Wire {
    Constant(u64),
    Gate(usize, Expr),
    Choice(Expr, Box<Wire>, Box<Wire>),
}

impl Wire {
    fn new(source: &Source, families: &[Family]) -> Wire {
        match source {
            Source::Constant(value) => Wire::Constant(if *value { !0 } else { 0 }),
            Source::Gate(family, index) => {
                let sides = index.iter().zip(&families[*family as usize].shape);
                let offset = sides.fold(Expr::default(), |sum, (x, &len)| sum * len + x.clone());
                Wire::Gate(*family as usize, offset)
            }
            Source::Choice(test, yes, no) => Wire::Choice(
                test.clone(),
                Box::new(Wire::new(yes, families)),
                Box::new(Wire::new(no, families)),
            ),
        }
    }

    fn read(&self, at: &[i64], values: &[Vec<u64>]) -> u64 {
        match self {
            Wire::Constant(value) => *value,
            Wire::Gate(family, offset) => values[*family][offset.eval(at) as usize],
            Wire::Choice(test, yes, _) if test.eval(at) >= 0 => yes.read(at, values),
            Wire::Choice(_, _, no) => no.read(at, values),
        }
    }
}

fn for_each_point(shape: &[i64], at: &mut Vec<i64>, visit: &mut impl FnMut(&mut Vec<i64>)) {
    let Some((&len, rest)) = shape.split_first() else {
        return visit(at);
    };
    for i in 0..len {
        at.push(i);
        for_each_point(rest, at, visit);
        at.pop();
    }
}

fn gather(
    rule: &Rule,
    (wire, span, copies): (&Wire, usize, u64),
    at: &mut Vec<i64>,
    values: &[Vec<u64>],
    wires: &mut Vec<(u64, u64)>,
) {
    let Some(next) = rule.spans.get(span) else {
        return wires.push((wire.read(at, values), copies));
    };
    let len = next.len.eval(at).max(0);
    if let (Wire::Constant(value), 1, 1) = (wire, rule.spans.len(), next.weight) {
        return wires.push((*value, len as u64));
    }
    for x in 0..len {
        at.push(x);
        let copies = copies * u64::from(next.weight).pow(x as u32);
        gather(rule, (wire, span + 1, copies), at, values, wires);
        at.pop();
    }
}

fn majority(wires: &[(u64, u64)]) -> u64 {
    let total: u64 = wires.iter().map(|wire| wire.1).sum();
    // Started here, the counter reaches its top bit exactly at a majority.
    let top = (total + 1).next_power_of_two();
    let mut counter = [0u64; 65];
    for &(value, mut weight) in wires.iter().chain(&[(!0, top - total / 2 - 1)]) {
        while weight != 0 {
            let (mut place, mut carry) = (weight.trailing_zeros() as usize, value);
            while carry != 0 {
                (counter[place], carry) = (counter[place] ^ carry, counter[place] & carry);
                place += 1;
            }
            weight &= weight - 1;
        }
    }
    counter[top.trailing_zeros() as usize]
}

fn free_group(wires: &[(u64, u64)]) -> u64 {
    (0..64).fold(0, |result, lane| {
        let bits = wires
            .iter()
            .flat_map(|&(value, copies)| (0..copies).map(move |_| value >> lane & 1));
        let mut stack = Vec::new();
        for letter in bits.collect::<Vec<_>>().chunks_exact(3) {
            let letter = letter[0] | letter[1] << 1 | letter[2] << 2;
            if letter > 1 && stack.pop_if(|last| *last == letter ^ 1).is_none() {
                stack.push(letter);
            }
        }
        result | u64::from(stack.is_empty()) << lane
    })
}

fn family_values(family: &Family, circuit: &Circuit, values: &[Vec<u64>]) -> Vec<u64> {
    let rules = family.rules.iter();
    let rules: Vec<_> = rules
        .map(|rule| (rule, Wire::new(&rule.source, circuit.families())))
        .collect();
    let (mut result, mut wires) = (Vec::new(), Vec::new());
    for_each_point(&family.shape, &mut Vec::new(), &mut |at| {
        let cut = family.triangle;
        if cut.is_some_and(|cut| at[cut.column as usize] > at[cut.row as usize] + cut.offset) {
            return result.push(0);
        }
        wires.clear();
        for (rule, wire) in &rules {
            gather(rule, (wire, 0, 1), at, values, &mut wires);
        }
        let present = wires.iter().filter(|wire| wire.1 > 0).map(|wire| wire.0);
        result.push(match family.kind {
            Kind::Input | Kind::Or => present.fold(0, |a, b| a | b),
            Kind::And => present.fold(!0, |a, b| a & b),
            Kind::Not => !wires[0].0,
            Kind::Majority => majority(&wires),
            Kind::FreeGroup => free_group(&wires),
        });
    });
    result
}

/// The outputs and the probes of a circuit on each input. Missing input bits are 0.
pub fn evaluate(circuit: &Circuit, inputs: &[BitVec]) -> Vec<Readout> {
    let families = circuit.families();
    let ports = || circuit.outputs().iter().chain(circuit.probes());
    let mut last_reader = vec![0; families.len()];
    for (id, family) in families.iter().enumerate() {
        for read in family.reads() {
            last_reader[read as usize] = id;
        }
    }
    for port in ports() {
        port.source
            .for_each_read(&mut |read, _| last_reader[read as usize] = usize::MAX);
    }
    let mut readouts = vec![Readout::default(); inputs.len()];
    for (batch, readouts) in inputs.chunks(64).zip(readouts.chunks_mut(64)) {
        let mut values = vec![vec![0; circuit.inputs() as usize]];
        for (lane, input) in batch.iter().enumerate() {
            input.iter_ones().for_each(|i| values[0][i] |= 1 << lane);
        }
        for (id, family) in families.iter().enumerate().skip(1) {
            values.push(family_values(family, circuit, &values));
            for read in family.reads() {
                if last_reader[read as usize] == id {
                    values[read as usize] = Vec::new();
                }
            }
        }
        for port in ports() {
            let (wire, mut words) = (Wire::new(&port.source, families), Vec::new());
            for_each_point(&port.shape, &mut Vec::new(), &mut |at| {
                words.push(wire.read(at, &values))
            });
            for (lane, readout) in readouts.iter_mut().enumerate() {
                let bits = words.iter().map(|word| word >> lane & 1 == 1);
                readout.insert(port, bits.collect());
            }
        }
    }
    readouts
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formula::{Array, at_least, build, free_group, output, weighted};

    #[test]
    fn thresholds_and_the_oracle_follow_their_definitions() {
        let circuit = build(6, |x| {
            let number = weighted(6, 2, |i| x.at(i));
            output("unary", Array::new(66, |k| at_least(k, number)));
            output("free", free_group(x.chunks(3)));
        });
        let bits = |v: usize| (0..6).map(|i| v >> i & 1 == 1).collect();
        let inputs: Vec<BitVec> = (0..64).map(bits).collect();
        for (v, readout) in evaluate(&circuit, &inputs).iter().enumerate() {
            assert_eq!(readout.get("unary").unwrap().1.leading_ones(), v + 1);
            let (first, second) = (v % 8, v / 8);
            let trivial = (first < 2 && second < 2) || first == second ^ 1;
            assert_eq!(readout.get("free").unwrap().1[0], trivial);
        }
    }
}
