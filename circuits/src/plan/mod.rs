//! The capacity plan: every size in C_n, from the leaves to the root.
//!
//! Short segments cannot make large numbers, so the first levels use the constant chain 1, q, q², …
//! for a power circuit. Every later level is *general*: the level before it builds its nodes.

mod growth;
pub(crate) mod room;
#[cfg(test)]
mod tests;

use britton_gates::Circuit;
use num_traits::ToPrimitive;

use crate::digits::digit_count;
use crate::logic::{div_ceil, log2_ceil};
use crate::power::rebuild::Capacity;
use crate::tree::towers::input_wires;
use crate::{Error, Group, within};
use growth::Growth;
use room::Margin;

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

/// The sizes of the level that merges neighbouring segments.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Level {
    /// The positions of each of the two segments.
    pub(crate) half: i64,
    /// The digits of every number.
    pub(crate) nodes: i64,
    /// How the power circuit is built, unless it is the constant chain.
    pub(crate) capacity: Option<Capacity>,
    /// Whether the capacity is a budget, not a proven bound.
    pub(crate) may_overflow: bool,
    /// The digits of the exponents that enter the level.
    pub(crate) exponent_digits: i64,
    /// The digits after the point in a sum of heights.
    pub(crate) fraction_digits: i64,
    /// How many of the lowest nodes can be the value of a t-token.
    pub(crate) powers: i64,
}

impl Level {
    /// The level on a constant chain, if its bounds are tabulated.
    fn on_chain(group: Group, growth: &Growth, half: i64, next: Option<Capacity>) -> Option<Level> {
        let exponent = growth.exponent(half)?;
        let nodes = room::chain_width(group, growth, half, next)?;
        let largest = exponent.to_i64()?;
        Some(Level {
            half,
            nodes,
            capacity: None,
            may_overflow: false,
            exponent_digits: room::signed_width(&exponent, group.base()),
            fraction_digits: fraction_digits(group, half).min(largest),
            powers: largest + 1,
        })
    }

    /// The general level with the given power circuit.
    pub(crate) fn general(
        group: Group,
        half: i64,
        capacity: Capacity,
        may_overflow: bool,
    ) -> Level {
        Level {
            half,
            nodes: capacity.nodes,
            capacity: Some(capacity),
            may_overflow,
            exponent_digits: capacity.nodes,
            fraction_digits: fraction_digits(group, half),
            powers: capacity.nodes,
        }
    }

    /// The nodes of the level's power circuit.
    pub fn nodes(&self) -> u64 {
        self.nodes as u64
    }

    /// Whether the power circuit is computed, and not the constant chain.
    pub fn is_general(&self) -> bool {
        self.capacity.is_some()
    }
}

/// With so many digits after the point, the heights that are too small to show add up to less than 1/q.
fn fraction_digits(group: Group, half: i64) -> i64 {
    if group.is_flat() {
        0
    } else {
        digit_count(group.p() * half - 1, group.base())
    }
}

/// The sizes of C_n.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Plan {
    request: Request,
    pub(crate) form: Form,
    /// Letters to each eight leaves. The other leaves are empty, and later levels drop them.
    pub(crate) octet: i64,
    levels: Vec<Level>,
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
        Plan::lay_out(request, Margin::default(), form)
    }

    pub(crate) fn with_margin(request: Request, margin: Margin) -> Result<Plan, Error> {
        Plan::lay_out(request, margin, Form::default())
    }

    fn lay_out(request: Request, margin: Margin, form: Form) -> Result<Plan, Error> {
        let has_towers = form.given_nodes.is_some();
        let Request { group, general, .. } = request;
        let n = within("the length n", request.n, 1, Self::LONGEST)?;
        let budget = request
            .nodes
            .map(|nodes| within("the number of nodes", nodes, 1, 16 * Self::LONGEST));
        let budget = budget.transpose()?;
        let depth = log2_ceil(n).max(1);
        let octet = if depth > 3 {
            div_ceil(n, 1 << (depth - 3))
        } else {
            8
        };
        let positions = |level: u32| {
            let letters = if level < 3 {
                1 << level
            } else {
                octet << (level - 3)
            };
            letters * group.positions_per_letter()
        };

        let growth = Growth::of(group);
        let ceiling = room::ceiling(group, margin, positions(depth));
        let exact = |level: u32| {
            room::exact(
                group,
                margin,
                &growth,
                positions(level),
                1 << (depth - level),
                ceiling,
            )
        };
        // A budget has shorter constants, and its lowest chain could not hold those of a proven
        // capacity. So once a level is budgeted, all later ones are.
        let general_level = |level: u32, after_budget: bool| {
            let (half, exact) = (positions(level), exact(level));
            match budget.filter(|&nodes| after_budget || nodes < exact.nodes) {
                None => Level::general(group, half, exact, false),
                Some(nodes) => {
                    // A raised budget is below 64.
                    let within = |own| room::budgeted(group, margin, half, own, nodes.max(64));
                    let capacity = within(nodes.max(within(nodes).lowest_chain()));
                    Level::general(group, half, capacity, true)
                }
            }
        };
        let fits_chain = |level: u32| {
            let chain = Level::on_chain(group, &growth, positions(level), None);
            // The chain costs nothing to build, which is worth up to twice the nodes.
            let other = general_level(level, false);
            let most = if other.may_overflow {
                other.nodes
            } else {
                (2 * other.nodes).min(budget.unwrap_or(i64::MAX))
            };
            !general && chain.is_some_and(|chain| chain.nodes <= most)
        };
        // A reduced word leaves the root as if for one more level.
        let count = depth + u32::from(form.reduces);
        let first_general = (1..count)
            .find(|&level| !fits_chain(level))
            .unwrap_or(count);
        let on_chain = if has_towers { 0 } else { first_general };
        let mut generals: Vec<Level> = Vec::new();
        for level in on_chain..count {
            let after_budget = generals.last().map_or(has_towers, |last| last.may_overflow);
            generals.push(general_level(level, after_budget));
        }
        let chains = (0..on_chain).map(|level| {
            let next = generals
                .first()
                .filter(|_| level + 1 == on_chain)
                .and_then(|next| next.capacity);
            Level::on_chain(group, &growth, positions(level), next)
                .expect("its bounds are tabulated")
        });
        let levels = chains.chain(generals.iter().copied()).collect();
        Ok(Plan {
            request,
            form,
            octet,
            levels,
        })
    }

    /// What was asked for.
    pub fn request(&self) -> Request {
        self.request
    }

    /// The levels, the root last. Level `i` here has the label `i + 1` in the circuit, where the
    /// leaves have 0.
    pub fn levels(&self) -> &[Level] {
        &self.levels
    }

    /// The levels of merges.
    pub(crate) fn depth(&self) -> u32 {
        self.levels.len() as u32 - u32::from(self.form.reduces)
    }

    pub(crate) fn root(&self) -> &Level {
        &self.levels[self.depth() as usize - 1]
    }

    /// The most nodes that a level's power circuit has.
    pub fn nodes(&self) -> u64 {
        self.levels.iter().map(Level::nodes).max().unwrap_or(0)
    }

    /// Whether some word may be answered with "unknown".
    pub fn may_overflow(&self) -> bool {
        self.levels.iter().any(|level| level.may_overflow)
    }

    /// The number of input wires: three for each letter, unless the letters have exponents.
    pub fn inputs(&self) -> u64 {
        let Request { group, n, .. } = self.request;
        let on_towers = |nodes| input_wires(group, n as i64, nodes as i64) as u64;
        self.form.given_nodes.map_or(3 * n, on_towers)
    }

    /// The circuit. Output 0 says that the word is trivial. With
    /// a budget there is an output 1, which says "unknown"; output 0 is then 0.
    pub fn build(&self) -> Circuit {
        crate::tree::word_problem(self)
    }
}
