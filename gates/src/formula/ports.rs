//! Named boxes of wires: the outputs and probes of a circuit, and the ports between rounds.

use super::algebra::{Node, Origin};
use super::builder::with;
use super::draft::{Port, Region};
use super::target::Target;
use super::{Array, Bit, Index, Size, Wires};

/// One axis of a box of wires.
pub struct Axis {
    variable: u32,
    len: Size,
}

/// A bit, or nested arrays of bits.
pub trait Rectangular: Wires {
    /// The general element, with its axes appended to `axes`.
    fn element(self, axes: &mut Vec<Axis>) -> Bit;

    /// The box of this shape whose elements are `element` of `outer` and their own indices.
    fn of_shape(shape: &[Size], outer: &[Index], element: &dyn Fn(&[Index]) -> Bit) -> Self;
}

impl Rectangular for Bit {
    fn element(self, _: &mut Vec<Axis>) -> Bit {
        self
    }

    fn of_shape(shape: &[Size], outer: &[Index], element: &dyn Fn(&[Index]) -> Bit) -> Bit {
        assert!(shape.is_empty(), "a shape with too many axes");
        element(outer)
    }
}

impl<T: Rectangular> Rectangular for Array<T> {
    fn element(self, axes: &mut Vec<Axis>) -> Bit {
        let len = self.len();
        let (variable, index) = Index::fresh(len);
        axes.push(Axis { variable, len });
        self.at(index).element(axes)
    }

    fn of_shape(shape: &[Size], outer: &[Index], element: &dyn Fn(&[Index]) -> Bit) -> Self {
        let (&len, inner) = shape.split_first().expect("a shape with too few axes");
        Array::new(len, |i| {
            T::of_shape(inner, &[outer, &[i]].concat(), element)
        })
    }
}

/// Appends wires to the outputs of the circuit, or to the ports of the stage.
pub fn output(name: &str, wires: impl Rectangular) {
    let port = port(name, wires);
    with(|builder| builder.outputs.push(port));
}

/// Names inner wires, so that a simulation can report them. A stage has no probes, and ignores this.
pub fn probe(name: &str, wires: impl Rectangular) {
    let port = port(name, wires);
    with(|builder| builder.probes.push(port));
}

/// In a stage, the wires of a port of the round before, which has this shape.
pub fn previous<T: Rectangular>(name: &str, shape: &[Size]) -> T {
    let origin = with(|builder| match &mut builder.target {
        Target::Stage(stage) => stage.port(name),
        Target::Circuit(_) => panic!("only a stage has a round before it"),
    });
    read_all(origin, shape)
}

/// The wires of the inputs or of a port.
pub(super) fn read_all<T: Rectangular>(origin: Origin, shape: &[Size]) -> T {
    let region = Region {
        axes: shape.iter().map(|&len| Index::fresh(len).0).collect(),
        triangle: None,
    };
    with(|builder| builder.regions.insert(origin, region));
    T::of_shape(shape, &[], &|index| {
        Bit::make(|builder| {
            let index = index.iter().map(|index| index.sum(builder)).collect();
            builder.algebra.of_node(Node::Read(origin, index))
        })
    })
}

fn port(name: &str, wires: impl Rectangular) -> Port {
    let mut axes = Vec::new();
    let element = wires.element(&mut axes);
    with(|builder| {
        let port = Port {
            name: name.to_owned(),
            shape: axes.iter().map(|axis| axis.len.sum(builder)).collect(),
            axes: axes.iter().map(|axis| axis.variable).collect(),
            wire: element.wire(builder),
        };
        let algebra = &builder.algebra;
        algebra.for_each_sum(port.wire, &mut |sum| {
            algebra.for_each_variable(sum, &mut |variable| {
                assert!(
                    port.axes.contains(&variable),
                    "the output {name:?} depends on an index that was kept past the closure that \
                     got it"
                );
            });
        });
        port
    })
}
