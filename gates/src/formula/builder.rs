//! The circuit under construction, which is local to the building thread.

use std::cell::RefCell;
use std::sync::atomic::{AtomicU32, Ordering};

use foldhash::HashMap;

use super::store::Store;
use super::{Array, Bit, Index, Wires};
use crate::bounds::Facts;
use crate::{Atom, Circuit, Expr, Family, FamilyId, Kind, Port, Source};

/// A symbolic index, which lies in `0..extent`.
pub(super) struct Variable {
    pub extent: i64,
    /// Expressions in this and older variables that are at least 0 wherever it is used.
    pub bounds: Vec<Expr>,
}

#[derive(Default)]
pub(super) struct Builder {
    /// Tells this call of [`build`] from all others.
    pub id: u32,
    pub variables: Vec<Variable>,
    pub store: Store,
    pub families: Vec<Family>,
    /// The families by a hash of all but their labels, so that equal ones are built once.
    pub known: HashMap<u64, Vec<FamilyId>>,
    /// Pairs of families that negate each other gate by gate, in both directions.
    pub negations: HashMap<FamilyId, FamilyId>,
    pub level: u32,
    pub blocks: Vec<String>,
    outputs: Vec<Port>,
    probes: Vec<Port>,
}

thread_local! {
    static BUILDER: RefCell<Option<Builder>> = const { RefCell::new(None) };
}

pub(super) fn with<T>(action: impl FnOnce(&mut Builder) -> T) -> T {
    BUILDER.with_borrow_mut(|builder| match builder {
        Some(builder) => action(builder),
        None => panic!(
            "a formula was used outside `build`: wires and indices exist only until their `build` \
             returns, and only on its thread"
        ),
    })
}

/// A place in the [`Store`] of one call of [`build`].
#[derive(Clone, Copy, Debug)]
pub(super) struct Handle {
    build: u32,
    at: u32,
}

/// Puts back the builder of an enclosing [`build`], or none, even if the formula panics.
struct Restore(Option<Builder>);

impl Drop for Restore {
    fn drop(&mut self) {
        BUILDER.set(self.0.take());
    }
}

impl Builder {
    pub fn handle(&self, at: u32) -> Handle {
        Handle { build: self.id, at }
    }

    /// The place in the store, if the handle is this builder's.
    pub fn open(&self, handle: Handle) -> u32 {
        self.expect_own(handle.build);
        handle.at
    }

    pub fn expect_own(&self, build: u32) {
        assert!(
            build == self.id,
            "a wire or an index of one `build` was used in another: each belongs to the circuit \
             that made it"
        );
    }

    pub fn extent(&self) -> impl Fn(u32) -> i64 {
        |variable| self.variables[variable as usize].extent
    }

    fn finish(self) -> Circuit {
        let circuit = Circuit {
            families: self.families,
            outputs: self.outputs,
            probes: self.probes,
        };
        circuit.pruned()
    }
}

/// Builds the circuit that `formula` describes over `inputs` input wires, at least one.
pub fn build(inputs: i64, formula: impl FnOnce(Array<Bit>)) -> Circuit {
    let fixed = |kind, shape, block: &str| Family {
        kind,
        shape,
        triangle: None,
        rules: Vec::new(),
        level: 0,
        block: block.to_owned(),
    };
    static BUILDS: AtomicU32 = AtomicU32::new(0);
    let builder = Builder {
        id: BUILDS.fetch_add(1, Ordering::Relaxed),
        families: vec![
            fixed(Kind::Input, vec![inputs], "inputs"),
            fixed(Kind::Or, vec![], "constants"),
            fixed(Kind::And, vec![], "constants"),
        ],
        ..Builder::default()
    };
    let _outer = Restore(BUILDER.replace(Some(builder)));
    formula(Array::new(inputs, |i| {
        Bit::new(Source::Gate(Circuit::INPUTS, vec![i.expr()]))
    }));
    with(std::mem::take).finish()
}

/// Labels the families that `formula` makes as parts of the block `name`.
pub fn block<T>(name: &str, formula: impl FnOnce() -> T) -> T {
    with(|builder| builder.blocks.push(name.to_owned()));
    let result = formula();
    with(|builder| builder.blocks.pop());
    result
}

/// Labels the families made from now on as parts of this level.
pub fn set_level(level: u32) {
    with(|builder| builder.level = level);
}

/// Labels the families that `formula` makes as parts of the level after the current one.
pub fn in_next_level<T>(formula: impl FnOnce() -> T) -> T {
    with(|builder| builder.level += 1);
    let result = formula();
    with(|builder| builder.level -= 1);
    result
}

/// Appends wires to the circuit's outputs.
pub fn output(name: &str, wires: impl Rectangular) {
    let port = port(name, wires);
    with(|builder| builder.outputs.push(port));
}

/// Names inner wires, so that a simulation can report them.
pub fn probe(name: &str, wires: impl Rectangular) {
    let port = port(name, wires);
    with(|builder| builder.probes.push(port));
}

/// A bit, or nested arrays of bits.
pub trait Rectangular: Wires {
    /// The general element, with the variable and the length of each axis appended to `axes`.
    fn element(self, axes: &mut Vec<(u32, i64)>) -> Bit;
}

impl Rectangular for Bit {
    fn element(self, _: &mut Vec<(u32, i64)>) -> Bit {
        self
    }
}

impl<T: Rectangular> Rectangular for Array<T> {
    fn element(self, axes: &mut Vec<(u32, i64)>) -> Bit {
        let (variable, index) = Index::fresh(self.len());
        axes.push((variable, self.len()));
        self.at(index).element(axes)
    }
}

fn port(name: &str, wires: impl Rectangular) -> Port {
    let mut axes = Vec::new();
    let source = wires.element(&mut axes).source();
    let shape: Vec<i64> = axes.iter().map(|axis| axis.1).collect();
    let axis_of = |variable| {
        let axis = axes.iter().position(|axis| axis.0 == variable);
        let Some(axis) = axis else {
            panic!(
                "the output {name:?} depends on an index that was kept past the closure that got it"
            );
        };
        Some(Atom::Index(axis as u32).into())
    };
    let source = source.substitute(&axis_of, &|axis| shape[axis as usize]);
    let source = with(|builder| Facts::of_box(&shape).confine(&source, &builder.families));
    Port {
        name: name.to_owned(),
        shape,
        source,
    }
}
