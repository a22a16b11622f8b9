//! Gates of unbounded fan-in, and the lists of wires that they read.

use std::ops::Add;

use super::builder::with;
use super::{Array, Bit, Index};
use crate::{Atom, Expr, Kind, Source, Span};

/// A rule whose indices are still the builder's variables.
#[derive(Clone, Debug)]
pub(super) struct DraftRule {
    /// The builder that these variables belong to.
    pub build: u32,
    pub spans: Vec<(u32, Span)>,
    pub source: Source,
}

impl DraftRule {
    /// The number of wires.
    fn fan_in(&self) -> Expr {
        self.spans
            .iter()
            .fold(1.into(), |product: Expr, (_, span)| {
                match (span.len.as_constant(), product.as_constant()) {
                    (Some(len), _) if span.weight == 1 => product * len,
                    (Some(len), _) => {
                        product * (0..len as u32).map(|x| i64::from(span.weight).pow(x)).sum()
                    }
                    (None, Some(factor)) => span.len.clone() * factor,
                    (None, None) => {
                        panic!("two nested `each` of one gate both vary in length; only one may")
                    }
                }
            })
    }
}

/// A list of wires, to be read by one gate. `+` joins two lists.
#[derive(Clone, Debug, Default)]
pub struct Inputs(Vec<DraftRule>);

impl From<Bit> for Inputs {
    fn from(bit: Bit) -> Inputs {
        Inputs(vec![DraftRule {
            build: with(|builder| builder.id),
            spans: Vec::new(),
            source: bit.source(),
        }])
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
    /// The rules, which must belong to the circuit under construction.
    fn drafts(self) -> Vec<DraftRule> {
        with(|builder| {
            self.0
                .iter()
                .for_each(|draft| builder.expect_own(draft.build))
        });
        self.0
    }

    /// The list `copies` times over.
    pub fn times(self, copies: impl Into<Index>) -> Inputs {
        each(0, copies, |_| self)
    }
}

/// The wires `wires(i)` for `start ≤ i < end`, where `start ≤ end`.
pub fn each<I: Into<Inputs>>(
    start: impl Into<Index>,
    end: impl Into<Index>,
    wires: impl FnOnce(Index) -> I,
) -> Inputs {
    span(start.into(), end.into(), 1, wires)
}

/// The wires `wires(i)` for `0 ≤ i < len`, each `base^i` times.
pub fn weighted<I: Into<Inputs>>(len: i64, base: i64, wires: impl FnOnce(Index) -> I) -> Inputs {
    span(0.into(), len.into(), base as u32, wires)
}

fn span<I: Into<Inputs>>(
    start: Index,
    end: Index,
    weight: u32,
    wires: impl FnOnce(Index) -> I,
) -> Inputs {
    let len = end - start;
    match len.range() {
        (_, ..=0) => return Inputs::default(),
        (1, 1) => return wires(start).into(),
        _ => {}
    }
    let (variable, index) = Index::fresh_between(start, end);
    let mut drafts = wires(index).into().drafts();
    let (step, _) = Index::fresh(len.range().1);
    let value = (start - start.range().0).expr() + Atom::Index(step).into();
    let span = Span {
        len: len.expr(),
        weight,
    };
    with(|builder| {
        let replace = |other| (other == variable).then(|| value.clone());
        for draft in &mut drafts {
            for (_, inner) in &draft.spans {
                inner.len.for_each_index(&mut |other| {
                    assert!(
                        other != variable,
                        "the length of an `each` depends on the index of an enclosing `each` of \
                         the same gate; put a gate between the two"
                    );
                });
            }
            draft.source = draft.source.substitute(&replace, &builder.extent());
            draft.spans.insert(0, (step, span.clone()));
        }
    });
    Inputs(drafts)
}

/// An AND (`neutral` is 1) or an OR, unless constants or a lone input settle the matter.
fn junction(kind: Kind, neutral: bool, inputs: Inputs) -> Bit {
    let mut drafts = inputs.drafts();
    drafts.retain(|draft| draft.source != Source::Constant(neutral));
    let always = |draft: &DraftRule| {
        draft
            .spans
            .iter()
            .all(|span| span.1.len.as_constant().is_some())
    };
    if drafts
        .iter()
        .any(|draft| draft.source == Source::Constant(!neutral) && always(draft))
    {
        return (!neutral).into();
    }
    match &drafts[..] {
        [] => neutral.into(),
        [only] if only.spans.is_empty() => Bit::new(only.source.clone()),
        _ => gate(kind, drafts),
    }
}

fn gate(kind: Kind, drafts: Vec<DraftRule>) -> Bit {
    Bit::new(with(|builder| builder.emit(kind, &drafts)))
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
/// have to come from one rule, as nested arrays do.
pub fn free_group(letters: impl Into<Inputs>) -> Bit {
    gate(Kind::FreeGroup, letters.into().drafts())
}

/// Whether at least `threshold` inputs are 1: a MAJORITY gate, with the constants that it takes.
pub fn at_least(threshold: impl Into<Index>, inputs: impl Into<Inputs>) -> Bit {
    let (mut threshold, mut drafts) = (threshold.into(), Vec::new());
    for draft in inputs.into().drafts() {
        match draft.source {
            Source::Constant(true) => threshold = threshold - Index::new(draft.fan_in()),
            Source::Constant(false) => {}
            _ => drafts.push(draft),
        }
    }
    let fan_in = Index::new(
        drafts
            .iter()
            .map(DraftRule::fan_in)
            .fold(0.into(), Add::add),
    );
    let (inputs, spare) = (Inputs(drafts), fan_in - threshold);
    match (threshold.range(), spare.range()) {
        ((_, ..=0), _) => return Bit::ONE,
        (_, (_, ..0)) => return Bit::ZERO,
        _ if inputs.0.is_empty() => return threshold.below(1).into(),
        ((1, 1), _) => return any(inputs),
        (_, (0, 0)) => return all(inputs),
        _ => {}
    }
    // More 1s than 0s means 2·count > fan-in + zeros − ones, so ones − zeros must be this:
    let surplus = spare + 1 - threshold;
    // A span of negative length lays no wire, so one span of 1s and one of 0s give either sign. If
    // a circuit may not have such a length, both spans are lengthened until neither is negative.
    let (low, high) = surplus.range();
    let one_sided = low >= 0 || high <= 0;
    let clippable = fan_in.expr().as_constant().is_some() && surplus.expr().terms.len() == 1;
    let (ones, zeros) = if one_sided || clippable {
        (surplus, -surplus)
    } else {
        let common = threshold.range().0.min(spare.range().0 + 1);
        (spare + 1 - common, threshold - common)
    };
    let constants = Inputs::from(Bit::ONE).times(ones) + Inputs::from(Bit::ZERO).times(zeros);
    gate(Kind::Majority, (inputs + constants).0)
}
