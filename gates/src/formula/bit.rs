//! Single wires, and the operators on them.

use std::ops::{BitAnd, BitOr, BitXor, Not};

use super::algebra::{Node, Wire};
use super::builder::{Builder, Handle, with};
use super::{Index, Inputs, Test, Wires, all, any};

/// A wire that may depend on the indices of enclosing formulas.
#[derive(Clone, Copy, Debug)]
pub struct Bit(Handle<Wire>);

impl Bit {
    /// The constant 0.
    pub const ZERO: Bit = Bit(Handle::constant(Wire::Constant(false)));
    /// The constant 1.
    pub const ONE: Bit = Bit(Handle::constant(Wire::Constant(true)));

    /// The wire that `make` gets from the builder.
    pub(super) fn make(make: impl FnOnce(&mut Builder) -> Wire) -> Bit {
        with(|builder| match make(builder) {
            Wire::Constant(value) => value.into(),
            wire => Bit(builder.handle(wire)),
        })
    }

    pub(super) fn wire(self, builder: &Builder) -> Wire {
        builder.open(self.0)
    }

    /// The value, if it is the same constant at all indices.
    pub fn as_constant(self) -> Option<bool> {
        match self.0.value {
            Wire::Constant(value) => Some(value),
            Wire::Node(_) => None,
        }
    }

    /// A multiplexer: `yes` where this wire is 1, and `no` elsewhere.
    pub fn choose(self, yes: Bit, no: Bit) -> Bit {
        (self & yes) | (!self & no)
    }
}

impl From<bool> for Bit {
    fn from(value: bool) -> Bit {
        Bit(Handle::constant(Wire::Constant(value)))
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
        let choice = |yes: Bit, no: Bit| {
            Bit::make(|builder| {
                let node = Node::Choice(self.0.sum(builder), yes.wire(builder), no.wire(builder));
                builder.algebra.of_node(node)
            })
        };
        match self.outcome() {
            Some(true) => yes,
            Some(false) => no,
            None => yes.zip_bits(no, &choice),
        }
    }
}

impl Wires for Bit {
    fn zip_bits(self, other: Bit, combine: &dyn Fn(Bit, Bit) -> Bit) -> Bit {
        combine(self, other)
    }

    fn substitute(self, variable: u32, value: Index) -> Bit {
        Bit::make(|builder| {
            let wire = self.wire(builder);
            let value = value.sum(builder);
            builder.algebra.substitute_wire(wire, variable, value)
        })
    }
}

impl Not for Bit {
    type Output = Bit;
    fn not(self) -> Bit {
        Bit::make(|builder| builder.negate(self.wire(builder)))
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
