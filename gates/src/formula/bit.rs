//! Single wires, and the operators on them.

use std::ops::{BitAnd, BitOr, BitXor, Not};

use super::builder::{Handle, with};
use super::{Index, Inputs, Test, Wires, all, any};
use crate::Source;

/// A wire that may depend on the indices of enclosing formulas.
#[derive(Clone, Copy, Debug)]
pub struct Bit(Repr);

#[derive(Clone, Copy, Debug)]
enum Repr {
    Constant(bool),
    Stored(Handle),
}

impl Bit {
    /// The constant 0.
    pub const ZERO: Bit = Bit(Repr::Constant(false));
    /// The constant 1.
    pub const ONE: Bit = Bit(Repr::Constant(true));

    pub(super) fn new(source: Source) -> Bit {
        match source {
            Source::Constant(value) => value.into(),
            source => Bit(Repr::Stored(with(|builder| {
                let at = builder.store.push_source(&source);
                builder.handle(at)
            }))),
        }
    }

    pub(super) fn source(self) -> Source {
        match self.0 {
            Repr::Constant(value) => Source::Constant(value),
            Repr::Stored(handle) => with(|builder| builder.store.source(builder.open(handle))),
        }
    }

    /// The value, if it is the same constant at all indices.
    pub fn as_constant(self) -> Option<bool> {
        match self.0 {
            Repr::Constant(value) => Some(value),
            Repr::Stored(_) => None,
        }
    }

    /// A multiplexer: `yes` where this wire is 1, and `no` elsewhere.
    pub fn choose(self, yes: Bit, no: Bit) -> Bit {
        (self & yes) | (!self & no)
    }
}

impl From<bool> for Bit {
    fn from(value: bool) -> Bit {
        Bit(Repr::Constant(value))
    }
}

impl From<Test> for Bit {
    fn from(test: Test) -> Bit {
        test.pick(Bit::ONE, Bit::ZERO)
    }
}

impl Test {
    /// `yes` where the test holds, and `no` elsewhere. Both have the same lengths.
    pub fn pick<T: Wires>(self, yes: T, no: T) -> T {
        match self.0.range() {
            (0.., _) => yes,
            (_, ..0) => no,
            _ => yes.zip_bits(no, &|yes, no| {
                Bit::new(Source::choice(self.0.expr(), yes.source(), no.source()))
            }),
        }
    }
}

impl Wires for Bit {
    fn zip_bits(self, other: Bit, combine: &dyn Fn(Bit, Bit) -> Bit) -> Bit {
        combine(self, other)
    }

    fn substitute(self, variable: u32, value: Index) -> Bit {
        let Repr::Stored(handle) = self.0 else {
            return self;
        };
        if !with(|builder| builder.store.mentions(builder.open(handle), variable)) {
            return self;
        }
        let (source, value) = (self.source(), value.expr());
        Bit::new(with(|builder| {
            let replace = |other| (other == variable).then(|| value.clone());
            source.substitute(&replace, &builder.extent())
        }))
    }
}

impl Not for Bit {
    type Output = Bit;
    fn not(self) -> Bit {
        let source = self.source();
        Bit::new(with(|builder| builder.negate(&source)))
    }
}

impl BitAnd for Bit {
    type Output = Bit;
    fn bitand(self, other: Bit) -> Bit {
        all(Inputs::from([self, other]))
    }
}

impl BitOr for Bit {
    type Output = Bit;
    fn bitor(self, other: Bit) -> Bit {
        any(Inputs::from([self, other]))
    }
}

impl BitXor for Bit {
    type Output = Bit;
    fn bitxor(self, other: Bit) -> Bit {
        self.choose(!other, other)
    }
}
