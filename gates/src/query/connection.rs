//! How many wires lead from one gate to another, without listing the inputs of the second.
//!
//! The spans of a rule form a box. It is halved until each part provably misses the first gate, or
//! reads the same gate throughout. Most rules thus take time logarithmic in their fan-in.

use std::ops::Range;

use num_bigint::BigUint;

use crate::{Address, Atom, Circuit, Expr, Rule, Source, Triangle};

impl Circuit {
    /// Whether there is a gate or an input at this address.
    pub fn contains(&self, gate: &Address) -> bool {
        let Some(family) = self.families.get(gate.family as usize) else {
            return false;
        };
        let mut sides = gate.index.iter().zip(&family.shape);
        let in_triangle = |triangle: Triangle| triangle.test(&family.axes()).eval(&gate.index) >= 0;
        gate.index.len() == family.shape.len()
            && sides.all(|(x, &len)| (0..len).contains(x))
            && family.triangle.is_none_or(in_triangle)
    }

    /// The number of wires from one gate into another. Both must exist.
    pub fn wires_between(&self, from: &Address, to: &Address) -> BigUint {
        let of_rule = |rule: &Rule| {
            let spans = rule.spans.iter();
            let mut part: Vec<_> = spans.map(|span| 0..span.len.eval(&to.index)).collect();
            if part.iter().any(Range::is_empty) {
                return BigUint::ZERO;
            }
            wires_in(rule, &to.index, &mut part, from)
        };
        let rules = &self.families[to.family as usize].rules;
        rules.iter().map(of_rule).sum()
    }
}

/// Whether a constant or a read can be the given gate. `extent` describes its indices.
fn may_read(leaf: &Source, gate: &Address, extent: &dyn Fn(u32) -> i64) -> bool {
    match leaf {
        Source::Gate(family, index) if *family == gate.family => {
            index.iter().zip(&gate.index).all(|(x, &wanted)| {
                let (low, high) = x.range(extent);
                (low..=high).contains(&wanted.into())
            })
        }
        Source::Constant(false) => gate.family == Circuit::ZERO,
        Source::Constant(true) => gate.family == Circuit::ONE,
        _ => false,
    }
}

/// The wires from `from` that a rule lays into the gate at `gate`, for the span indices in `part`.
fn wires_in(rule: &Rule, gate: &[i64], part: &mut [Range<i64>], from: &Address) -> BigUint {
    // Index k of the restricted source counts from the start of `part[k]`.
    let extent = |span: u32| part[span as usize].end - part[span as usize].start;
    let value = |at: u32| {
        Some(match at.checked_sub(gate.len() as u32) {
            None => gate[at as usize].into(),
            Some(span) if extent(span) == 1 => part[span as usize].start.into(),
            Some(span) => Expr::from(Atom::Index(span)) + part[span as usize].start.into(),
        })
    };
    let source = rule.source.substitute(&value, &extent);
    if !source
        .leaves()
        .iter()
        .any(|leaf| may_read(leaf, from, &extent))
    {
        return BigUint::ZERO;
    }
    let mut used = Vec::new();
    source.for_each_expr(&mut |expr| expr.for_each_index(&mut |span| used.push(span)));
    let Some(longest) = used.into_iter().max_by_key(|&span| extent(span)) else {
        // The source uses no index, so all wires of this part come from `from`.
        let spans = rule.spans.iter().zip(&*part);
        let copies = spans.map(|(span, x)| span.copies_below(x.end) - span.copies_below(x.start));
        return copies.product();
    };
    let Range { start, end } = part[longest as usize];
    let middle = start.midpoint(end);
    let mut wires = BigUint::ZERO;
    for half in [start..middle, middle..end] {
        part[longest as usize] = half;
        wires += wires_in(rule, gate, part, from);
    }
    part[longest as usize] = start..end;
    wires
}

#[cfg(test)]
mod tests {
    use crate::Address;
    use crate::formula::{at_least, build, each, output};
    use crate::samples::{gates_by_enumeration, inputs_by_enumeration, points, random_circuits};

    #[test]
    fn wires_are_counted_as_by_enumeration() {
        for circuit in random_circuits(40) {
            let mut gates = Vec::new();
            for (id, family) in (0..).zip(circuit.families()) {
                let existing = gates_by_enumeration(family);
                let beyond: Vec<i64> = family.shape.iter().map(|len| len + 1).collect();
                for index in points(&beyond) {
                    let gate = Address { family: id, index };
                    assert_eq!(circuit.contains(&gate), existing.contains(&gate.index));
                    gates.extend(circuit.contains(&gate).then_some(gate));
                }
            }
            for to in gates.iter().step_by(3) {
                let family = &circuit.families()[to.family as usize];
                let inputs = inputs_by_enumeration(family, &to.index);
                for from in &gates {
                    let same = |input: &&(_, _)| input.0 == from.family && input.1 == from.index;
                    let expected = inputs.iter().filter(same).count();
                    assert_eq!(circuit.wires_between(from, to), expected.into());
                }
            }
        }
    }

    #[test]
    fn a_fan_in_of_2_to_the_50_is_not_listed() {
        let circuit = build(1 << 40, |x| {
            output("y", at_least(5, each(0, 1 << 50, |j| x.at(j / 1024))));
        });
        let address = |family, index| Address { family, index };
        let input = address(0, vec![987_654_321]);
        let gate = address(3, vec![]);
        assert_eq!(circuit.wires_between(&input, &gate), 1024u32.into());
    }
}
