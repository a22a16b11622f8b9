//! What a block is: its operands, its sizes, and the circuit around its formula.

use britton_gates::Circuit;
use britton_gates::formula::{Array, Bit, Size, block, build, build_stage, input_wires};
use britton_gates::schema::Schema;

use crate::digits::compaction::Marking;
use crate::digits::{Digit, Number};
use crate::power::input::{marking_wires, read_marking, read_successors};
use crate::{Error, Group, within};

/// The blocks whose generators run on sizes without values.
const WITH_SCHEMA: [&str; 6] = [
    "count",
    "iterated-addition",
    "sort",
    "compact",
    "compare",
    "update-nodes",
];

/// The inputs of a block on power circuits.
#[derive(Clone, Copy)]
pub(crate) struct Operands {
    pub group: Group,
    /// The block's constant, or 0 if it has none.
    pub parameter: i64,
    /// The successor marking of each node.
    pub successors: Array<Marking>,
    /// The operands.
    pub markings: Array<Marking>,
}

/// What a block takes, and the formula that makes its outputs.
pub(crate) enum Formula {
    /// Numbers that are 0 or 1, on one wire each.
    Bits(fn(Group, Array<Bit>)),
    /// Signed numbers in complement form, each digit on |q| − 1 wires in unary.
    Plain(fn(Array<Number>)),
    /// A reduced power circuit with compact markings, laid out as [`crate::Markings`] says.
    Marked(fn(Operands)),
}

/// What each operand of a block is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operand {
    /// 0 or 1.
    Bit,
    /// A signed number of a fixed width.
    Number,
    /// A compact marking on a reduced power circuit.
    Marking,
}

/// How many numbers a block takes.
pub(crate) enum Arity {
    Exactly(i64),
    /// Any positive multiple of this.
    GroupsOf(i64),
}

impl Arity {
    /// The number of operands of the block of this size.
    fn operands(&self, size: Size) -> Size {
        match *self {
            Arity::Exactly(count) => count.into(),
            Arity::GroupsOf(group_len) => group_len * size,
        }
    }
}

/// A constant of the circuit, which is typed before the numbers.
pub(crate) struct Parameter {
    pub name: &'static str,
    pub least: u64,
    pub most: u64,
    /// Its value in the block of size n.
    pub at_size: fn(i64) -> i64,
}

/// A class of uniform circuits of constant depth and polynomial size.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    /// The fan-in of MAJORITY gates does not grow, so each could be a fixed formula of AND and OR.
    Ac0,
    /// MAJORITY gates have any fan-in.
    Tc0,
}

impl Class {
    /// Its usual name.
    pub fn name(self) -> &'static str {
        match self {
            Class::Ac0 => "AC0",
            Class::Tc0 => "TC0",
        }
    }
}

/// One building block.
pub struct Block {
    /// Its name on the command line.
    pub name: &'static str,
    /// What it computes, in a line.
    pub summary: &'static str,
    /// The statement of the paper that it implements.
    pub lemma: &'static str,
    /// The class in which the paper puts that statement.
    pub class: Class,
    /// Numbers to try it on.
    pub example: &'static str,
    pub(crate) arity: Arity,
    pub(crate) parameter: Option<Parameter>,
    pub(crate) formula: Formula,
}

/// The sizes of one circuit of a block.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shape {
    pub(super) count: i64,
    pub(super) width: i64,
    /// The block's constant, or 0 if it has none.
    pub(super) parameter: i64,
}

impl Shape {
    /// The digits of each plain number, or the nodes of the power circuit.
    pub fn width(self) -> usize {
        self.width as usize
    }

    /// The number of operands.
    pub fn count(self) -> usize {
        self.count as usize
    }
}

impl Block {
    /// The greatest size.
    pub const LARGEST: u64 = 1 << 20;

    /// The block of size `n`: it takes n numbers or pairs of them, unless their count is fixed, and
    /// each has `width` digits or nodes, by default n. A plain number's top digit is its sign.
    pub fn shape(&self, n: u64, width: Option<u64>) -> Result<Shape, Error> {
        let size = within("the size of a block", n, 1, Self::LARGEST)?;
        let count = self.arity.operands(size.into()).value();
        let parameter = self
            .parameter
            .as_ref()
            .map_or(0, |parameter| (parameter.at_size)(size));
        let width = within("the width of a block", width.unwrap_or(n), 1, Self::LARGEST)?;
        Ok(Shape {
            count,
            width,
            parameter,
        })
    }

    /// What its operands are.
    pub fn operand(&self) -> Operand {
        match self.formula {
            Formula::Bits(_) => Operand::Bit,
            Formula::Plain(_) => Operand::Number,
            Formula::Marked(_) => Operand::Marking,
        }
    }

    /// The constant of one of its circuits, if it has one.
    pub fn constant(&self, shape: Shape) -> Option<i64> {
        self.parameter.as_ref().map(|_| shape.parameter)
    }

    /// The names and shapes of the inputs, in order.
    pub fn input_ports(&self, group: Group, shape: Shape) -> Vec<(&'static str, Vec<i64>)> {
        let Shape { count, width, .. } = shape;
        let base = group.base();
        let digit = marking_wires(base, 1.into()).value();
        match self.formula {
            Formula::Bits(_) => vec![("bits", vec![count])],
            Formula::Plain(_) => vec![("numbers", vec![count, width, base - 1])],
            Formula::Marked(_) => vec![
                ("nodes", vec![width, width, digit]),
                ("markings", vec![count, width, digit]),
            ],
        }
    }

    /// The number of input wires.
    pub fn inputs(&self, group: Group, shape: Shape) -> u64 {
        let ports = self.input_ports(group, shape).into_iter();
        ports
            .map(|(_, shape)| shape.iter().product::<i64>() as u64)
            .sum()
    }

    /// The circuit. Of the group it uses q alone, unless its summary says otherwise.
    pub fn build(&self, group: Group, shape: Shape) -> Circuit {
        build(self.inputs(group, shape) as i64, |inputs| {
            let count = shape.count.into();
            let width = shape.width.into();
            self.apply(group, inputs, count, width, shape.parameter);
        })
    }

    /// The schema whose circuit U_n is the block of size 2^L, for the least L with 2^L ≥ n. None if
    /// the block's generator needs known sizes.
    pub fn schema(&self, group: Group) -> Option<Schema> {
        if !WITH_SCHEMA.contains(&self.name) {
            return None;
        }
        let stage = build_stage(self.name, "1", [("l", "L")], |[logarithm]| {
            let size = Size::power(2, logarithm);
            let count = self.arity.operands(size);
            let wires = match self.formula {
                Formula::Bits(_) => size,
                Formula::Plain(_) => count * size * (group.base() - 1),
                Formula::Marked(_) => (size + count) * marking_wires(group.base(), size),
            };
            self.apply(group, input_wires(wires), count, size, 0);
        });
        let sum = |text: &str| text.parse().expect("a sum of the grammar");
        Some(Schema {
            circuit: "block".to_owned(),
            group: Some(group.to_string()),
            block: Some(self.name.to_owned()),
            logarithm: sum("len(n - 1)"),
            inputs: sum(&self.inputs_in_schema(group)),
            stages: vec![stage],
        })
    }

    /// The number of input wires at the size 2^L, as a sum in the grammar of schemas.
    fn inputs_in_schema(&self, group: Group) -> String {
        // Each operand has 2^L digits.
        let of_operands = |digit_wires: i64| match self.arity {
            Arity::Exactly(count) => format!("({} << L)", count * digit_wires),
            Arity::GroupsOf(group_len) => format!("({} << 2*L)", group_len * digit_wires),
        };
        let signed_digit = marking_wires(group.base(), 1.into()).value();
        match self.formula {
            Formula::Bits(_) => "1 << L".to_owned(),
            Formula::Plain(_) => of_operands(group.base() - 1),
            Formula::Marked(_) => {
                format!("({signed_digit} << 2*L) + {}", of_operands(signed_digit))
            }
        }
    }

    /// Runs the formula on the inputs, which hold `count` operands of `width` digits or nodes.
    fn apply(&self, group: Group, inputs: Array<Bit>, count: Size, width: Size, parameter: i64) {
        let base = group.base();
        block(self.name, || match self.formula {
            Formula::Bits(formula) => formula(group, inputs),
            Formula::Plain(formula) => {
                formula(inputs.chunks(base - 1).map(Digit).chunks(width).map(Number))
            }
            Formula::Marked(formula) => {
                let successors = read_successors(inputs, base, width);
                let operands = inputs
                    .chunks(marking_wires(base, width))
                    .slice(width, count);
                formula(Operands {
                    group,
                    parameter,
                    successors,
                    markings: operands.map(|wires| read_marking(wires, base)),
                })
            }
        });
    }
}
