//! The arithmetic of a schema, and its text, which is an expression of Python.

use std::fmt;

/// `constant + Σ factor · atom`, over the integers.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Sum {
    /// The constant term.
    pub constant: i64,
    /// The other terms, in any order. An atom may occur more than once.
    pub terms: Vec<Term>,
}

/// A multiple of an atom.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Term {
    /// The literal in front.
    pub factor: i64,
    /// What it multiplies.
    pub atom: Atom,
}

/// A name, or one operation on sums.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Atom {
    /// `n`, `L`, the round `r`, a parameter or a size.
    Name(String),
    /// `i0`, `i1`, …: the index on an axis of a family or a port.
    Axis(u32),
    /// `j0`, `j1`, …: the index of a span of a rule.
    Span(u32),
    /// `x // k` for a positive literal, rounded down.
    Quotient(Sum, i64),
    /// `x % k` for a positive literal, which is never negative.
    Remainder(Sum, i64),
    /// `x << s`. A negative `s` is an error.
    ShiftLeft(Sum, Sum),
    /// `x >> s`, rounded down. A negative `s` is an error.
    ShiftRight(Sum, Sum),
    /// `low(x, s)`, which is x mod 2ˢ. A negative `s` is an error.
    Low(Sum, Sum),
    /// `min(x, y)`.
    Min(Sum, Sum),
    /// `max(x, y)`.
    Max(Sum, Sum),
    /// `len(x)`: the number of bits of x, or 0 if x ≤ 0.
    Len(Sum),
    /// `bit(x, k)`, which is ⌊x / 2ᵏ⌋ mod 2. A negative `k` counts as 0.
    Bit(Sum, Sum),
    /// `digit(x, base, k)`, which is ⌊x / baseᵏ⌋ mod base, for a literal base of at least 2. A
    /// negative `k` counts as 0.
    Digit(Sum, i64, Sum),
    /// `mul(x, y)`.
    Product(Sum, Sum),
    /// `base ** x`, for a literal base of at least 2. A negative `x` is an error.
    Power(i64, Sum),
}

impl From<i64> for Sum {
    fn from(constant: i64) -> Sum {
        let terms = Vec::new();
        Sum { constant, terms }
    }
}

impl From<Atom> for Sum {
    fn from(atom: Atom) -> Sum {
        let terms = vec![Term { factor: 1, atom }];
        Sum { constant: 0, terms }
    }
}

impl Sum {
    /// The value, if the sum is a literal.
    pub fn as_literal(&self) -> Option<i64> {
        self.terms.is_empty().then_some(self.constant)
    }

    /// The atom, if the sum is nothing else.
    pub fn as_atom(&self) -> Option<&Atom> {
        match &self.terms[..] {
            [Term { factor: 1, atom }] if self.constant == 0 => Some(atom),
            _ => None,
        }
    }

    /// Whether the index of an axis or of a span occurs in it.
    pub fn has_index(&self) -> bool {
        self.terms.iter().any(|term| term.atom.has_index())
    }

    /// How many operations lie inside each other, other than sums and multiples.
    pub fn depth(&self) -> usize {
        let operands = self.terms.iter().flat_map(|term| term.atom.operands());
        operands.map(|x| x.depth() + 1).max().unwrap_or(0)
    }

    /// Calls `visit` on every atom, those inside other atoms included.
    pub fn for_each_atom<'a>(&'a self, visit: &mut dyn FnMut(&'a Atom)) {
        for Term { atom, .. } in &self.terms {
            visit(atom);
            for operand in atom.operands() {
                operand.for_each_atom(visit);
            }
        }
    }
}

impl Atom {
    /// The sums that the operation takes.
    pub fn operands(&self) -> Vec<&Sum> {
        match self {
            Atom::Name(_) | Atom::Axis(_) | Atom::Span(_) => Vec::new(),
            Atom::Quotient(x, _) | Atom::Remainder(x, _) | Atom::Len(x) | Atom::Power(_, x) => {
                vec![x]
            }
            Atom::ShiftLeft(x, y)
            | Atom::ShiftRight(x, y)
            | Atom::Low(x, y)
            | Atom::Min(x, y)
            | Atom::Max(x, y)
            | Atom::Bit(x, y)
            | Atom::Digit(x, _, y)
            | Atom::Product(x, y) => vec![x, y],
        }
    }

    /// Whether the index of an axis or of a span occurs in it.
    pub fn has_index(&self) -> bool {
        matches!(self, Atom::Axis(_) | Atom::Span(_))
            || self.operands().into_iter().any(Sum::has_index)
    }

    /// Whether it is written with an operator, and so needs brackets beside another.
    fn is_infix(&self) -> bool {
        matches!(
            self,
            Atom::Quotient(..)
                | Atom::Remainder(..)
                | Atom::ShiftLeft(..)
                | Atom::ShiftRight(..)
                | Atom::Power(..)
        )
    }
}

/// A sum beside an operator, in brackets unless it is a name, a call or a natural number.
struct Operand<'a>(&'a Sum);

impl fmt::Display for Operand<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Operand(sum) = self;
        let is_natural = sum.as_literal().is_some_and(|value| value >= 0);
        if is_natural || sum.as_atom().is_some_and(|atom| !atom.is_infix()) {
            write!(f, "{sum}")
        } else {
            write!(f, "({sum})")
        }
    }
}

impl fmt::Display for Atom {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Atom::Name(name) => f.write_str(name),
            Atom::Axis(axis) => write!(f, "i{axis}"),
            Atom::Span(span) => write!(f, "j{span}"),
            Atom::Quotient(x, by) => write!(f, "{} // {by}", Operand(x)),
            Atom::Remainder(x, by) => write!(f, "{} % {by}", Operand(x)),
            Atom::ShiftLeft(x, by) => write!(f, "{} << {}", Operand(x), Operand(by)),
            Atom::ShiftRight(x, by) => write!(f, "{} >> {}", Operand(x), Operand(by)),
            Atom::Low(x, bits) => write!(f, "low({x}, {bits})"),
            Atom::Min(x, y) => write!(f, "min({x}, {y})"),
            Atom::Max(x, y) => write!(f, "max({x}, {y})"),
            Atom::Len(x) => write!(f, "len({x})"),
            Atom::Bit(x, place) => write!(f, "bit({x}, {place})"),
            Atom::Digit(x, base, place) => write!(f, "digit({x}, {base}, {place})"),
            Atom::Product(x, y) => write!(f, "mul({x}, {y})"),
            Atom::Power(base, x) => write!(f, "{base} ** {}", Operand(x)),
        }
    }
}

/// The sign in front of a term.
fn sign(value: i64, is_first: bool) -> &'static str {
    match (value < 0, is_first) {
        (false, true) => "",
        (true, true) => "-",
        (false, false) => " + ",
        (true, false) => " - ",
    }
}

impl fmt::Display for Sum {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(atom) = self.as_atom() {
            return write!(f, "{atom}");
        }
        for (at, Term { factor, atom }) in self.terms.iter().enumerate() {
            f.write_str(sign(*factor, at == 0))?;
            if factor.unsigned_abs() != 1 {
                write!(f, "{}*", factor.unsigned_abs())?;
            }
            if atom.is_infix() {
                write!(f, "({atom})")?;
            } else {
                write!(f, "{atom}")?;
            }
        }
        if self.constant != 0 || self.terms.is_empty() {
            let sign = sign(self.constant, self.terms.is_empty());
            write!(f, "{sign}{}", self.constant.unsigned_abs())?;
        }
        Ok(())
    }
}
