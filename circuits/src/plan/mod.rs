//! The capacity plan: every size in C_n, from the leaves to the root.
//!
//! Short segments cannot make large numbers, so the first levels use the constant chain 1, q, q², …
//! for a power circuit. Every later level is *general*: the level before it builds its nodes.

mod growth;
mod ring_budget;
mod room;
#[cfg(test)]
mod tests;
mod uniform;

use britton_gates::formula::Size;

use crate::logic::{div_ceil, log2_ceil};
use crate::{Error, Group, Level, within};
pub use ring_budget::RingBudget;
pub(crate) use room::Margin;
use room::{Room, Task, Workload};
pub(crate) use uniform::{TableShape, UniformPlan};

/// Which circuit for the word problem is wanted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Request {
    /// The group.
    pub group: Group,
    /// The number of letters.
    pub n: u64,
    /// A budget of nodes, for a circuit that may answer "unknown".
    pub nodes: Option<u64>,
    /// A budget of rings, likewise.
    pub rings: Option<RingBudget>,
    /// Whether every level below the root rebuilds the power circuit.
    pub general: bool,
}

impl Request {
    /// Whether the circuit has an output that says that a budget has run out.
    pub(crate) fn has_budget(&self) -> bool {
        self.nodes.is_some() || self.rings.is_some()
    }
}

/// What a circuit takes and gives, beyond letters and a verdict.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Form {
    /// The input starts with a reduced power circuit of so many nodes, and each letter has one of
    /// them as its exponent. The circuit is always budgeted, by default with eight times the nodes.
    pub given_nodes: Option<u64>,
    /// After the verdict and "unknown", the outputs are the Britton-reduced word with its power circuit.
    pub reduces: bool,
}

/// A complete binary tree over the letters of a word.
///
/// A length that is no power of two is rounded up only to a multiple of an eighth of the leaves. Of
/// each eight leaves the first few get a letter, and the levels above drop the empty positions.
struct Tree {
    height: u32,
    letters_in_eight_leaves: i64,
    positions_per_letter: i64,
}

/// The height of a subtree with eight leaves.
const HEIGHT_OF_EIGHT: u32 = 3;

/// The default budget of a circuit for towers has so many nodes for each one that is given.
const BUDGET_PER_GIVEN_NODE: u64 = 8;

/// The most nodes that the input of a circuit for towers may bring.
const MOST_GIVEN_NODES: u64 = 1 << 20;

/// The largest budget of nodes.
const LARGEST_BUDGET: u64 = 16 * Plan::LONGEST;

impl Tree {
    fn new(group: Group, letters: i64) -> Tree {
        let height = log2_ceil(letters).max(1);
        let letters_in_eight_leaves = if height > HEIGHT_OF_EIGHT {
            div_ceil(letters, 1 << (height - HEIGHT_OF_EIGHT))
        } else {
            8
        };
        Tree {
            height,
            letters_in_eight_leaves,
            positions_per_letter: group.positions_per_letter(),
        }
    }

    /// The positions of a segment that lies so high above the leaves.
    fn segment_len(&self, above_leaves: u32) -> i64 {
        let letters = if above_leaves < HEIGHT_OF_EIGHT {
            1 << above_leaves
        } else {
            self.letters_in_eight_leaves << (above_leaves - HEIGHT_OF_EIGHT)
        };
        letters * self.positions_per_letter
    }

    /// A task on the segments that lie so high above the leaves.
    fn workload(&self, above_leaves: u32, task: Task) -> Workload {
        Workload {
            task,
            segment_len: self.segment_len(above_leaves),
            segments: 1 << (self.height - above_leaves),
        }
    }

    /// The levels from the leaves to the root. If that is allowed, direct formulas replace the two
    /// lowest, unless one of those is the root.
    fn reducing_levels(&self, allows_direct: bool) -> Vec<Workload> {
        let merges = (0..self.height).map(|above_leaves| self.workload(above_leaves, Task::Merge));
        let mut workloads: Vec<Workload> = merges.collect();
        if allows_direct && self.height > 2 {
            workloads.splice(..2, [self.workload(1, Task::Direct)]);
        }
        workloads
    }
}

/// The sizes of C_n.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Plan {
    request: Request,
    pub(crate) form: Form,
    /// The leaves of the tree, a power of two.
    pub(crate) leaves: i64,
    /// Of each eight leaves, so many have a letter. Later levels drop the empty ones.
    pub(crate) letters_in_eight_leaves: i64,
    /// The levels that reduce segments, the root last. One more follows if the root's result is used.
    levels: Vec<Level>,
    /// How many of the levels reduce segments.
    depth: u32,
}

impl Plan {
    /// The most letters of an input.
    pub const LONGEST: u64 = 1 << 24;

    /// Plans a circuit. A budget that cannot hold a level's lowest chain is raised until it does.
    pub fn new(request: Request) -> Result<Plan, Error> {
        Plan::of_form(request, Form::default())
    }

    /// Plans a circuit with other inputs or outputs.
    pub fn of_form(mut request: Request, form: Form) -> Result<Plan, Error> {
        if let Some(nodes) = form.given_nodes {
            let nodes = within("the number of given nodes", nodes, 1, MOST_GIVEN_NODES)?;
            request.group = request.group.for_towers();
            request.nodes = request.nodes.or(Some(BUDGET_PER_GIVEN_NODE * nodes as u64));
        }
        Plan::lay_out(request, form, None)
    }

    /// Plans the trees of two words of half the length. The root reduces each word cyclically, and
    /// one more level takes the results.
    pub(crate) fn for_conjugacy(request: Request, margin: Margin) -> Result<Plan, Error> {
        Plan::lay_out(request, Form::default(), Some(margin))
    }

    fn lay_out(request: Request, form: Form, conjugacy: Option<Margin>) -> Result<Plan, Error> {
        let Request { group, general, .. } = request;
        let has_towers = form.given_nodes.is_some();
        let letters = within("the length n", request.n, 1, Self::LONGEST)?;
        let check_budget = |nodes| within("the number of nodes", nodes, 1, LARGEST_BUDGET);
        let budget = request.nodes.map(check_budget).transpose()?;
        request.rings.map(RingBudget::check).transpose()?;

        let tree = Tree::new(group, letters);
        let allows_direct = !(general || has_towers || group.has_roots());
        let mut workloads = tree.reducing_levels(allows_direct);
        let depth = workloads.len() as u32;
        if form.reduces {
            // A reduced word leaves the root as if for one more level.
            workloads.push(tree.workload(tree.height, Task::Merge));
        }
        if conjugacy.is_some() {
            workloads.push(tree.workload(tree.height - 1, Task::Conjugacy));
        }

        let positions = tree.segment_len(tree.height).into();
        let room = Room::new(group, conjugacy.unwrap_or_default(), has_towers, positions);
        let room = room.with_rings(request.rings);
        // Plain letters have the exponent 0, so the first level never needs computed nodes.
        let on_chain = if has_towers {
            0
        } else if general {
            1
        } else {
            let fits = |workload: &&Workload| fits_chain(&room, **workload, budget);
            1 + workloads[1..].iter().take_while(fits).count()
        };
        let generals = general_levels(&room, &workloads[on_chain..], budget, has_towers);
        let mut levels = chain_levels(&room, &workloads[..on_chain], generals.first());
        levels.extend(generals);
        Ok(Plan {
            request,
            form,
            leaves: 1 << tree.height,
            letters_in_eight_leaves: tree.letters_in_eight_leaves,
            levels,
            depth,
        })
    }

    /// What was asked for.
    pub fn request(&self) -> Request {
        self.request
    }

    /// The levels, from the leaves upwards. Level `i` here has the label `i + 1` in the circuit, where
    /// the leaves have 0.
    pub fn levels(&self) -> &[Level] {
        &self.levels
    }

    /// The label of the root.
    pub(crate) fn depth(&self) -> u32 {
        self.depth
    }

    pub(crate) fn root(&self) -> &Level {
        &self.levels[self.depth as usize - 1]
    }

    /// The most nodes that a level's power circuit has.
    pub fn nodes(&self) -> u64 {
        self.levels.iter().map(Level::nodes).max().unwrap_or(0)
    }

    /// Whether some word may be answered with "unknown".
    pub fn may_overflow(&self) -> bool {
        let has_budget = |level: &Level| level.may_overflow || level.may_lack_rings;
        self.levels.iter().any(has_budget)
    }
}

/// The levels on the constant chain. The last of them builds the nodes of `first_general`.
fn chain_levels(room: &Room, workloads: &[Workload], first_general: Option<&Level>) -> Vec<Level> {
    let level = |(at, &workload): (usize, &Workload)| {
        let is_last = at + 1 == workloads.len();
        let next = first_general.filter(|_| is_last);
        let level = room.on_chain(workload, next.map(Level::general_capacity));
        level.expect("the bounds of a level that fits the chain are tabulated")
    };
    workloads.iter().enumerate().map(level).collect()
}

/// The general levels. A budget has shorter constants, and its lowest chain could not hold those of a
/// proven capacity. So once a level is budgeted, all later ones are, and with towers all are.
fn general_levels(
    room: &Room,
    workloads: &[Workload],
    budget: Option<i64>,
    has_towers: bool,
) -> Vec<Level> {
    let mut must_take_budget = has_towers;
    let mut levels = Vec::new();
    for &workload in workloads {
        let level = match budget {
            Some(nodes) if must_take_budget => room.budgeted(workload, nodes),
            _ => within_budget(room, workload, budget),
        };
        must_take_budget = level.may_overflow;
        levels.push(level);
    }
    levels
}

/// The general level with its proven number of nodes, or with the budget if that is less.
fn within_budget(room: &Room, workload: Workload, budget: Option<i64>) -> Level {
    let exact = room.exact(workload);
    match budget {
        Some(nodes) if nodes < exact.nodes.value() => room.budgeted(workload, nodes),
        _ => exact,
    }
}

/// Whether a level stays on the constant chain. That costs nothing to build, which is worth up to
/// twice the nodes of a general level. It may exceed neither the budget nor the ceiling W*.
fn fits_chain(room: &Room, workload: Workload, budget: Option<i64>) -> bool {
    let Some(chain) = room.on_chain(workload, None) else {
        return false;
    };
    let general = within_budget(room, workload, budget);
    let affordable = if general.may_overflow {
        general.nodes
    } else {
        (2 * general.nodes).min(budget.map_or(room.ceiling(), Size::from))
    };
    let widest = chain.nodes.max(chain.place_digits);
    widest.is_at_most(affordable.min(room.ceiling()))
}
