//! The capacity plan: every size in C_n, from the leaves to the root.
//!
//! Short segments cannot make large numbers, so the first levels use the constant chain 1, q, q², …
//! for a power circuit. Every later level is *general*: the level before it builds its nodes.

mod growth;
mod room;
#[cfg(test)]
mod tests;
mod uniform;

use britton_gates::formula::Size;

use crate::logic::{div_ceil, log2_ceil};
use crate::{Error, Group, Level, within};
pub(crate) use room::Margin;
use room::{Room, Stage, Task};
pub(crate) use uniform::UniformPlan;

/// Which circuit for the word problem is wanted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Request {
    /// The group.
    pub group: Group,
    /// The number of letters.
    pub n: u64,
    /// A budget of nodes, for a circuit that may answer "unknown".
    pub nodes: Option<u64>,
    /// Whether every level below the root rebuilds the power circuit.
    pub general: bool,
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
    /// The longest input, and the largest budget.
    pub const LONGEST: u64 = 1 << 24;

    /// Plans a circuit. A budget that cannot hold a level's lowest chain is raised until it does.
    pub fn new(request: Request) -> Result<Plan, Error> {
        Plan::of_form(request, Form::default())
    }

    /// Plans a circuit with other inputs or outputs.
    pub fn of_form(mut request: Request, form: Form) -> Result<Plan, Error> {
        if let Some(nodes) = form.given_nodes {
            let nodes = within("the number of given nodes", nodes, 1, 1 << 20)?;
            request.group = request.group.for_towers();
            request.nodes = request.nodes.or(Some(8 * nodes as u64));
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
        let n = within("the length n", request.n, 1, Self::LONGEST)?;
        let budget = request
            .nodes
            .map(|nodes| within("the number of nodes", nodes, 1, 16 * Self::LONGEST));
        let budget = budget.transpose()?;

        let height = log2_ceil(n).max(1);
        let letters_in_eight_leaves = match height {
            ..=3 => 8,
            _ => div_ceil(n, 1 << (height - 3)),
        };
        // The level whose segments lie so high above the leaves.
        let stage = |above_leaves: u32, task: Task| {
            let letters = match above_leaves {
                ..3 => 1 << above_leaves,
                _ => letters_in_eight_leaves << (above_leaves - 3),
            };
            Stage {
                task,
                segment_len: letters * group.positions_per_letter(),
                segments: 1 << (height - above_leaves),
            }
        };
        let mut stages: Vec<Stage> = (0..height).map(|at| stage(at, Task::Merge)).collect();
        if height > 2 && !(general || has_towers || group.has_roots()) {
            stages.splice(..2, [stage(1, Task::Direct)]);
        }
        let depth = stages.len() as u32;
        // A reduced word leaves the root as if for one more level.
        stages.extend(form.reduces.then(|| stage(height, Task::Merge)));
        stages.extend(conjugacy.map(|_| stage(height - 1, Task::Conjugacy)));

        let positions = stage(height, Task::Merge).segment_len;
        let room = Room::new(
            group,
            conjugacy.unwrap_or_default(),
            has_towers,
            positions.into(),
        );
        let on_chain = match (has_towers, general) {
            (true, _) => 0,
            (false, true) => 1,
            (false, false) => {
                let fits = |stage: &&Stage| fits_chain(&room, **stage, budget);
                1 + stages[1..].iter().take_while(fits).count()
            }
        };
        let mut generals: Vec<Level> = Vec::new();
        for &stage in &stages[on_chain..] {
            let after_budget = generals.last().map_or(has_towers, |last| last.may_overflow);
            generals.push(general_level(&room, stage, budget, after_budget));
        }
        let chains = (1..).zip(&stages[..on_chain]).map(|(number, &stage)| {
            let next = generals.first().filter(|_| number == on_chain);
            room.on_chain(stage, next.and_then(|next| next.capacity))
                .expect("its bounds are tabulated")
        });
        Ok(Plan {
            request,
            form,
            leaves: 1 << height,
            letters_in_eight_leaves,
            levels: chains.chain(generals.iter().copied()).collect(),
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
        self.levels.iter().any(|level| level.may_overflow)
    }
}

/// A level takes its proven number of nodes if that is within the budget. A budget has shorter
/// constants, and its lowest chain could not hold those of a proven capacity. So once a level is
/// budgeted, all later ones are.
fn general_level(room: &Room, stage: Stage, budget: Option<i64>, after_budget: bool) -> Level {
    let exact = room.exact(stage);
    match budget.filter(|&nodes| after_budget || nodes < exact.nodes.value()) {
        None => exact,
        Some(nodes) => room.budgeted(stage, nodes),
    }
}

/// The constant chain costs nothing to build, which is worth up to twice the nodes.
fn fits_chain(room: &Room, stage: Stage, budget: Option<i64>) -> bool {
    let general = general_level(room, stage, budget, false);
    let most = if general.may_overflow {
        general.nodes
    } else {
        (2 * general.nodes).min(budget.map_or(room.ceiling(), Size::from))
    };
    let chain = room.on_chain(stage, None);
    chain.is_some_and(|chain| {
        let widest = chain.nodes.max(chain.place_digits);
        widest.is_at_most(most.min(room.ceiling()))
    })
}
