//! Gates of unbounded fan-in, and the lists of wires that they read.

use std::ops::Add;

use super::algebra::{Algebra, Sum, Wire};
use super::builder::{Handle, with};
use super::draft::{Rule, Span};
use super::{Array, Bit, Index, Size};
use crate::Kind;

/// A list of wires, to be read by one gate. `+` joins two lists.
#[derive(Clone, Debug, Default)]
pub struct Inputs(Vec<Handle<Rule>>);

impl From<Bit> for Inputs {
    fn from(bit: Bit) -> Inputs {
        let wire = with(|builder| bit.wire(builder));
        Inputs::of_rules(vec![Rule::single(wire)])
    }
}

impl<T: Into<Inputs>, const N: usize> From<[T; N]> for Inputs {
    fn from(parts: [T; N]) -> Inputs {
        parts.into_iter().fold(Inputs::default(), Add::add)
    }
}

impl<T: super::Wires + Into<Inputs>> From<Array<T>> for Inputs {
    fn from(array: Array<T>) -> Inputs {
        array.each(|element| element)
    }
}

impl<T: Into<Inputs>> Add<T> for Inputs {
    type Output = Inputs;
    fn add(mut self, other: T) -> Inputs {
        self.0.extend(other.into().0);
        self
    }
}

impl Inputs {
    fn of_rules(rules: Vec<Rule>) -> Inputs {
        with(|builder| Inputs(rules.into_iter().map(|x| builder.handle(x)).collect()))
    }

    /// The rules, which must belong to the circuit under construction.
    fn rules(self) -> Vec<Rule> {
        with(|builder| self.0.into_iter().map(|x| builder.open(x)).collect())
    }

    /// The list `copies` times over.
    pub fn times(self, copies: impl Into<Index>) -> Inputs {
        each(0, copies, |_| self)
    }
}

/// The wires `wires(i)` for `start ≤ i < end`. If the bounds depend on indices, `start ≤ end`.
pub fn each<I: Into<Inputs>>(
    start: impl Into<Index>,
    end: impl Into<Index>,
    wires: impl FnOnce(Index) -> I,
) -> Inputs {
    span(start.into(), end.into(), 1, wires)
}

/// The wires `wires(i)` for `0 ≤ i < len`, each `base^i` times.
pub fn weighted<I: Into<Inputs>>(
    len: impl Into<Size>,
    base: i64,
    wires: impl FnOnce(Index) -> I,
) -> Inputs {
    span(0.into(), len.into().into(), base as u32, wires)
}

/// The wires `wires(i)` for `start ≤ i < end`, each `weight^(i − start)` times. The closure runs once,
/// and every rule that it returns gets one more span.
fn span<I: Into<Inputs>>(
    start: Index,
    end: Index,
    weight: u32,
    wires: impl FnOnce(Index) -> I,
) -> Inputs {
    let len = end - start;
    if len.highest().is_at_most(0) {
        return Inputs::default();
    }
    if len.as_size() == Some(1.into()) {
        return wires(start).into();
    }
    // A length that is a size may be negative, and `fan_in` must then count it as 0.
    let len = len.as_size().map_or(len, |size| size.max(0).into());
    let (variable, index) = Index::fresh_between(start, end);
    let mut rules = wires(index).into().rules();
    let longest = len.highest();
    // The closure's variable counts from the lowest start, and the span's own from the gate's start.
    let offset = start - start.lowest();
    with(|builder| {
        let [len, longest, offset] = [len, longest.into(), offset].map(|x| x.sum(builder));
        let algebra = &mut builder.algebra;
        let span = Span {
            variable: algebra.new_variable(longest),
            len,
            weight,
        };
        let step = Sum::of_variable(span.variable);
        let value = algebra.add(offset, step);
        for rule in &mut rules {
            expect_independent(algebra, rule, variable);
            rule.wire = algebra.substitute_wire(rule.wire, variable, value);
            rule.spans.insert(0, span);
        }
    });
    Inputs::of_rules(rules)
}

/// Panics if the length of one of the rule's spans depends on the variable of an enclosing span.
fn expect_independent(algebra: &Algebra, rule: &Rule, enclosing: u32) {
    for span in &rule.spans {
        algebra.for_each_variable(span.len, &mut |variable| {
            assert!(
                variable != enclosing,
                "the length of an `each` depends on the index of an enclosing `each` of the same \
                 gate; put a gate between the two"
            );
        });
    }
}

/// Whether a rule lays a wire into every gate, by lengths that depend on no index.
fn is_never_empty(rule: &Rule) -> bool {
    with(|builder| {
        let algebra = &mut builder.algebra;
        let mut lengths = rule.spans.iter().map(|span| span.len);
        lengths.all(|len| algebra.is_size(len) && algebra.is_never_negative(len.plus(-1)))
    })
}

/// The number of wires that these rules lay.
fn fan_in(rules: &[Rule]) -> Index {
    let of_rule = |rule: &Rule| {
        with(|builder| {
            let wires = rule.fan_in(&mut builder.algebra);
            Index::of_sum(builder, wires)
        })
    };
    rules.iter().map(of_rule).fold(0.into(), Add::add)
}

fn gate(kind: Kind, rules: Vec<Rule>) -> Bit {
    Bit::make(|builder| builder.emit(kind, rules))
}

/// An AND (`neutral` is 1) or an OR, unless constants or a lone input settle the matter.
fn junction(kind: Kind, neutral: bool, inputs: Inputs) -> Bit {
    let mut rules = inputs.rules();
    rules.retain(|rule| rule.wire != Wire::Constant(neutral));
    let settles = |rule: &Rule| rule.wire == Wire::Constant(!neutral) && is_never_empty(rule);
    if rules.iter().any(settles) {
        return (!neutral).into();
    }
    match &rules[..] {
        [] => neutral.into(),
        [only] if only.spans.is_empty() => Bit::make(|_| only.wire),
        _ => gate(kind, rules),
    }
}

/// An AND gate.
pub fn all(inputs: impl Into<Inputs>) -> Bit {
    junction(Kind::And, true, inputs.into())
}

/// An OR gate.
pub fn any(inputs: impl Into<Inputs>) -> Bit {
    junction(Kind::Or, false, inputs.into())
}

/// The oracle gate of [`Kind::FreeGroup`]. The wires of one letter must follow each other, so they
/// have to come from one rule, as nested arrays do. A stage cannot have this gate.
pub fn free_group(letters: impl Into<Inputs>) -> Bit {
    gate(Kind::FreeGroup, letters.into().rules())
}

/// Whether at least `threshold` inputs are 1: a MAJORITY gate, with the constants that it takes.
pub fn at_least(threshold: impl Into<Index>, inputs: impl Into<Inputs>) -> Bit {
    let mut rules = inputs.into().rules();
    rules.retain(|rule| rule.wire != Wire::Constant(false));
    let is_one = |rule: &Rule| rule.wire == Wire::Constant(true);
    let (ones, rules): (Vec<Rule>, Vec<Rule>) = rules.into_iter().partition(is_one);
    let threshold = threshold.into() - fan_in(&ones);
    // The gate still gives 1 if so many of its inputs are 0.
    let spare = fan_in(&rules) - threshold;
    let inputs = Inputs::of_rules(rules);
    if threshold.highest().is_at_most(0) {
        Bit::ONE
    } else if spare.highest().is_at_most(-1) {
        Bit::ZERO
    } else if inputs.0.is_empty() {
        threshold.below(1).into()
    } else if threshold.as_size() == Some(1.into()) {
        any(inputs)
    } else if spare.as_size() == Some(0.into()) {
        all(inputs)
    } else {
        gate(Kind::Majority, (inputs + padding(threshold, spare)).rules())
    }
}

/// The constants that make a MAJORITY gate ask for `threshold` of `threshold + spare` inputs.
fn padding(threshold: Index, spare: Index) -> Inputs {
    // More 1s than 0s means 2·count > fan-in + zeros − ones, so ones − zeros must be this:
    let surplus = spare + 1 - threshold;
    // A span of negative length lays no wire, so one span of 1s and one of 0s give either sign. If
    // a circuit may not have such a length, both spans are lengthened until neither is negative.
    let has_one_sign = (-surplus.lowest()).is_at_most(0) || surplus.highest().is_at_most(0);
    let has_fixed_fan_in = (threshold + spare).as_size().is_some();
    let may_be_negative =
        surplus.as_size().is_some() || (has_fixed_fan_in && surplus.has_one_variable());
    let (ones, zeros) = if has_one_sign || may_be_negative {
        (surplus, -surplus)
    } else {
        let common = threshold.lowest().min(spare.lowest() + 1);
        (spare + 1 - common, threshold - common)
    };
    Inputs::from(Bit::ONE).times(ones) + Inputs::from(Bit::ZERO).times(zeros)
}
