//! What ties `L` to n. The bounds are in `L`, so they say nothing until this is known.

use std::ops::RangeInclusive;

use super::interval::Interval;
use crate::Malformed;
use crate::schema::place::quoted;
use crate::schema::{Atom, Place, Sum, Term};

/// An input is long if its `L` is at least this, and short otherwise. By then a factor P^(1/3)
/// outweighs the polylogarithmic factors of our circuits, and the rounds of all short inputs
/// together are still only about 2,000.
pub(super) const FIRST_LONG: i64 = 65;

/// The literals in the definition of `L`. They are small enough that every long input has
/// L = len(n − less) + added, with a `len` that is not 0.
const LITERALS: RangeInclusive<i64> = -32..=32;

/// L = max(len(n − less) + added, least).
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Lengths {
    pub(super) less: i64,
    pub(super) added: i64,
    least: i64,
}

/// Some input lengths that share their `L`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Class {
    pub(super) n: Interval,
    pub(super) logarithm: i64,
}

impl Lengths {
    pub(super) fn of(logarithm: &Sum) -> Result<Self, Malformed> {
        let refuse = |why| {
            Place::default()
                .key("L")
                .error(format!("{} {why}", quoted(logarithm)))
        };
        let lengths = Lengths::recognise(logarithm).ok_or_else(|| {
            refuse(
                "is not shown to be log n: write len(n - 1) or len(n), to which a literal up to 32 \
                 may be added, or the max of that and such a literal",
            )
        })?;
        if lengths.short_classes().any(|class| class.logarithm < 0) {
            return Err(refuse("is negative for n = 1"));
        }
        Ok(lengths)
    }

    fn recognise(logarithm: &Sum) -> Option<Self> {
        let (growing, least) = match logarithm.as_atom() {
            Some(Atom::Max(x, y)) if x.terms.is_empty() => (y, x.constant),
            Some(Atom::Max(x, y)) => (x, y.as_literal()?),
            _ => (logarithm, *LITERALS.start()),
        };
        let Atom::Len(measured) = only_atom(growing)? else {
            return None;
        };
        let is_n = matches!(only_atom(measured)?, Atom::Name(name) if name == "n");
        let less = -measured.constant;
        let added = growing.constant;
        let is_small = LITERALS.contains(&added) && LITERALS.contains(&least);
        (is_n && is_small && (0..=1).contains(&less)).then_some(Lengths { less, added, least })
    }

    /// `L` for an n of at least 1.
    pub(super) fn logarithm_at(&self, n: u64) -> i64 {
        let measured = n.saturating_sub(self.less as u64);
        let bits = u64::BITS - measured.leading_zeros();
        self.class(bits.into()).logarithm
    }

    /// `L` in the notation of a paper.
    pub(super) fn in_words(&self) -> String {
        // len(n − 1) is ⌈log₂ n⌉, and len(n) is ⌊log₂ n⌋ + 1. Both logarithms start at 0.
        let rounded = if self.less == 1 {
            "⌈log₂ n⌉"
        } else {
            "⌊log₂ n⌋"
        };
        let added = self.added + 1 - self.less;
        let growing = match added {
            0 => rounded.to_owned(),
            1.. => format!("{rounded} + {added}"),
            _ => format!("{rounded} − {}", -added),
        };
        if self.least > added {
            format!("max({growing}, {})", self.least)
        } else {
            growing
        }
    }

    /// The lengths for which n − less has so many bits.
    fn class(&self, bits: i64) -> Class {
        let one = Interval::from(1);
        let end = one.shift_left(bits.into());
        let measured = end.quotient(2).hull(end - one);
        Class {
            n: measured + self.less.into(),
            logarithm: (bits + self.added).max(self.least),
        }
    }

    /// Classes that cover all short inputs, by rising n.
    pub(super) fn short_classes(&self) -> impl Iterator<Item = Class> {
        let bits_of_first = 1 - self.less;
        (bits_of_first..FIRST_LONG - self.added).map(|bits| self.class(bits))
    }

    /// The lengths of all long inputs.
    pub(super) fn long_range(&self) -> Interval {
        Interval::from_least(self.class(FIRST_LONG - self.added).n.least)
    }
}

/// The atom of a sum of the form `atom + literal`.
fn only_atom(sum: &Sum) -> Option<&Atom> {
    match &sum.terms[..] {
        [Term { factor: 1, atom }] => Some(atom),
        _ => None,
    }
}
