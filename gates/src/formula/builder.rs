//! The circuit or the stage under construction, which is local to the building thread.

use std::cell::RefCell;
use std::sync::atomic::{AtomicU32, Ordering};

use foldhash::HashMap;

use super::algebra::{Algebra, Origin};
use super::draft::{Port, Region};
use super::ports::read_all;
use super::target::{CircuitTarget, StageTarget, Target};
use super::{Array, Bit, Size};
use crate::Circuit;
use crate::schema::{Definition, Stage, Sum};

/// All that one call of [`build`] or [`build_stage`] has made so far.
pub(super) struct Builder {
    /// Tells this build from all others.
    pub id: u32,
    pub algebra: Algebra,
    pub target: Target,
    /// Where each origin has wires.
    pub regions: HashMap<Origin, Region>,
    /// Pairs of origins that negate each other wire by wire, in both directions.
    pub negations: HashMap<Origin, Origin>,
    /// The level with which new families are labelled.
    pub level: u32,
    /// The enclosing calls of [`block`], the outermost first.
    pub blocks: Vec<String>,
    pub outputs: Vec<Port>,
    pub probes: Vec<Port>,
}

thread_local! {
    static BUILDER: RefCell<Option<Builder>> = const { RefCell::new(None) };
}

/// Runs an action on this thread's builder. The action must not use a [`Bit`] or an index through
/// its operators, as those would borrow the builder a second time.
pub(super) fn with<T>(action: impl FnOnce(&mut Builder) -> T) -> T {
    BUILDER.with_borrow_mut(|builder| match builder {
        Some(builder) => action(builder),
        None => panic!(
            "a formula was used outside `build`: wires and indices exist only until their `build` \
             returns, and only on its thread"
        ),
    })
}

/// A value of the [`Algebra`], and the build whose algebra that is. A constant belongs to none.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Handle<T> {
    pub value: T,
    pub build: Option<u32>,
}

impl<T> Handle<T> {
    pub const fn constant(value: T) -> Handle<T> {
        Handle { value, build: None }
    }
}

/// Puts back the builder of an enclosing build, or none, even if the formula panics.
struct Restore(Option<Builder>);

impl Drop for Restore {
    fn drop(&mut self) {
        BUILDER.set(self.0.take());
    }
}

impl Builder {
    /// Runs a formula with a new builder, and returns that.
    fn run(target: Target, formula: impl FnOnce()) -> Builder {
        static BUILDS: AtomicU32 = AtomicU32::new(0);
        let builder = Builder {
            id: BUILDS.fetch_add(1, Ordering::Relaxed),
            algebra: Algebra::default(),
            target,
            regions: HashMap::default(),
            negations: HashMap::default(),
            level: 0,
            blocks: Vec::new(),
            outputs: Vec::new(),
            probes: Vec::new(),
        };
        let _outer = Restore(BUILDER.replace(Some(builder)));
        formula();
        BUILDER
            .take()
            .expect("a formula leaves its builder in place")
    }

    pub fn handle<T>(&self, value: T) -> Handle<T> {
        let build = Some(self.id);
        Handle { value, build }
    }

    /// The value, if it is a constant or this builder's.
    pub fn open<T>(&self, handle: Handle<T>) -> T {
        assert!(
            handle.build.is_none_or(|build| build == self.id),
            "a wire or an index of one `build` was used in another: each belongs to the circuit \
             that made it"
        );
        handle.value
    }
}

/// Builds the circuit that `formula` describes over `inputs` input wires, at least one.
pub fn build(inputs: i64, formula: impl FnOnce(Array<Bit>)) -> Circuit {
    let target = Target::Circuit(CircuitTarget::new(inputs));
    let built = Builder::run(target, || formula(input_wires(inputs)));
    let Target::Circuit(target) = built.target else {
        unreachable!("a build keeps its target");
    };
    target.finish(&built.algebra, built.outputs, built.probes)
}

/// Builds a stage of a schema, of which `formula` describes one round.
///
/// Each parameter has a name and a sum in `n`, `L` and the round `r`, whose value must be at least 0
/// and O(log n). The formula gets them as sizes without values. It reads [`input_wires`] and
/// [`previous`](super::previous) ports, and its [outputs](super::output) are the stage's ports.
pub fn build_stage<const N: usize>(
    name: &str,
    repeat: &str,
    parameters: [(&str, &str); N],
    formula: impl FnOnce([Size; N]),
) -> Stage {
    let names = parameters.map(|(name, _)| name.to_owned());
    let target = Target::Stage(StageTarget::new(names.into()));
    let mut built = Builder::run(target, || formula(std::array::from_fn(Size::parameter)));
    let Target::Stage(target) = built.target else {
        unreachable!("a build keeps its target");
    };
    let parse = |text: &str| text.parse::<Sum>().expect("a sum of the grammar");
    let define = |(name, value): (&str, &str)| Definition {
        name: name.to_owned(),
        value: parse(value),
    };
    let mut stage = Stage {
        name: name.to_owned(),
        repeat: parse(repeat),
        parameters: parameters.map(define).into(),
        sizes: Vec::new(),
        families: Vec::new(),
        ports: Vec::new(),
    };
    target.finish(&mut built.algebra, built.outputs, &mut stage);
    stage
}

/// The first `len` inputs. In a stage, those that the circuit does not have are 0.
pub fn input_wires(len: impl Into<Size>) -> Array<Bit> {
    read_all(Target::INPUTS, &[len.into()])
}

/// Labels the families that `formula` makes as parts of the block `name`.
pub fn block<T>(name: &str, formula: impl FnOnce() -> T) -> T {
    with(|builder| builder.blocks.push(name.to_owned()));
    let result = formula();
    with(|builder| builder.blocks.pop());
    result
}

/// Labels the families made from now on as parts of this level. In a stage, each round is a level.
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
