//! The room that each kind of number needs in one level. `docs/theory/capacities.md` proves each formula.

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use super::growth::Growth;
use crate::digits::{compact_width, digit_count, signed_width};
use crate::power::Capacity;
use crate::{Group, Level};

/// Room beyond what the merges need, for a circuit that goes on working with their results.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Margin {
    /// By how much the small constants of a sum may be larger.
    pub constants: i64,
    /// Further guards above every mark.
    pub guards: i64,
}

/// What a level does with its segments.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Task {
    /// It reduces four letters by direct formulas.
    Direct,
    /// It merges them in pairs, or outputs the only one.
    Merge,
    /// It tests cyclically reduced words for conjugacy.
    Conjugacy,
}

/// A level before its sizes are known.
#[derive(Clone, Copy, Debug)]
pub struct Stage {
    pub task: Task,
    pub segment_len: i64,
    pub segments: i64,
}

/// The sizes of the levels of one circuit.
pub struct Room {
    group: Group,
    margin: Margin,
    growth: Growth,
    has_towers: bool,
    /// The positions of the whole input.
    positions: i64,
}

impl Room {
    pub fn new(group: Group, margin: Margin, has_towers: bool, positions: i64) -> Room {
        Room {
            group,
            margin,
            growth: Growth::of(group),
            has_towers,
            positions,
        }
    }

    /// The length by which a stage's numbers are bounded. A cyclic reduction may cut an a in two.
    fn length(&self, stage: Stage) -> i64 {
        let may_be_cut = stage.task == Task::Conjugacy && self.group.shares_positions();
        stage.segment_len + i64::from(may_be_cut)
    }

    /// The slots of the scratch list of a merge.
    fn slots(&self, stage: Stage) -> i64 {
        2 * stage.segment_len * self.group.stride()
    }

    /// The guards above a mark. In units of the chain's top mark, a sum takes two compact parts, the
    /// values of the t-tokens, and 3 for small constants. The top `stride − 1` guards stay free.
    fn guards(&self) -> i64 {
        let (p, q) = (self.group.p(), self.group.base());
        // 2q²/(q + 1) + p·(q²/(q − 1)² + 1) + 3 ≤ q^(used + 2)/(q + 1), times (q + 1)(q − 1)².
        let square = (q - 1) * (q - 1);
        let sum = 2 * q * q * square + (q + 1) * (p * (q * q + square) + 3 * square);
        let used = (0..)
            .find(|&used| q.pow(used + 2) * square >= sum)
            .expect("powers grow without bound");
        i64::from(used) + self.group.stride() - 1 + self.margin.guards
    }

    /// No level of an exact circuit has more nodes than this. It is a crude bound, which only says
    /// how large the offset of a node within its chain can be.
    pub fn ceiling(&self) -> i64 {
        (self.group.stride() + self.guards()) * (self.positions + 2) + 256
    }

    /// A level whose numbers all have `nodes` digits.
    fn level(&self, stage: Stage, nodes: i64) -> Level {
        let (group, len) = (self.group, stage.segment_len);
        // In a reduced segment a token stands between any two opposite letters.
        let (rises, turns) = if group.shares_positions() {
            ((len + 1) / 2, (len + 1) / 2)
        } else {
            ((len + 3) / 4, (len + 1) / 4)
        };
        Level {
            segment_len: len,
            is_direct: stage.task == Task::Direct,
            nodes,
            capacity: None,
            may_overflow: false,
            exponent_digits: nodes,
            shifted_digits: nodes,
            place_digits: nodes,
            // The heights that are too small to show then add up to less than 1/q.
            fraction_digits: match group.is_flat() {
                true => 0,
                false => digit_count(group.p() * len - 1, group.base()),
            },
            powers: nodes,
            rises,
            turns,
            bundle: if self.has_towers { 1 } else { 2 },
            lists_digits: false,
        }
    }

    /// The level on a constant chain, if its bounds are tabulated. `next` is the power circuit that
    /// is built from the chain, if any.
    pub fn on_chain(&self, stage: Stage, next: Option<Capacity>) -> Option<Level> {
        let (base, len) = (self.group.base(), self.length(stage));
        let exponent = self.growth.exponent(len)?;
        let largest = exponent.to_i64()?;
        let sized = match stage.task {
            Task::Conjugacy => {
                let bound = (&exponent + self.growth.height(len)?) * 2u32;
                let width = compact_width(&(bound + self.margin.constants as u64), base);
                self.level(stage, width + self.margin.guards + 2)
            }
            _ => self.merge_on_chain(stage, next)?,
        };
        Some(Level {
            exponent_digits: signed_width(&exponent, base),
            fraction_digits: sized.fraction_digits.min(largest),
            // A sum of heights has no digits for higher powers, which cancel within their bunch.
            powers: sized.shifted_digits.min(largest + 1),
            ..sized
        })
    }

    fn merge_on_chain(&self, stage: Stage, next: Option<Capacity>) -> Option<Level> {
        let (group, len) = (self.group, stage.segment_len);
        let (base, shifted) = (group.base(), self.growth.height(len - 1)?);
        let passed = self.growth.height(len - 3 + i64::from(group.p() > 1))?;
        let mut nodes = compact_width(&(passed * 2u32), base).max(1) + group.stride() - 1;
        if let Some(next) = next {
            nodes = nodes.max(next.always_marked + 1);
            // The chain must hold the new exponents and its own places, each with a mark's guards.
            let reach = (next.guards + next.copies) as u64;
            let width = |nodes: i64| compact_width(&(&shifted + nodes as u64 + reach), base) + 1;
            while nodes < width(nodes) {
                nodes = width(nodes);
            }
        }
        let shifted_digits = signed_width(&shifted, base).max(1);
        let widest = BigUint::from(base as u64).pow(shifted_digits as u32 - 1);
        Some(Level {
            shifted_digits,
            place_digits: signed_width(&(widest + self.slots(stage).max(nodes) as u64), base),
            ..self.level(stage, nodes)
        })
    }

    /// The general level with the given power circuit.
    fn general(&self, stage: Stage, capacity: Capacity, may_overflow: bool) -> Level {
        let (h, w) = (i128::from(stage.segment_len), i128::from(capacity.nodes));
        // The gates for each position of a side, roughly, with lists and with MultByPower.
        let (listed, shifted) = (2 * h * h + 3 * h * w + w * w, h * w * (w / 13 + 3));
        Level {
            capacity: Some(capacity),
            may_overflow,
            lists_digits: !self.has_towers && listed < shifted,
            ..self.level(stage, capacity.nodes)
        }
    }

    /// A power circuit of `nodes` nodes, where no level's has more than `most`. It may be too small
    /// even for its lowest chain.
    fn capacity(&self, stage: Stage, nodes: i64, most: i64) -> Capacity {
        let (base, guards, len) = (self.group.base(), self.guards(), stage.segment_len);
        // The span is a power of two, so that rules multiply by it with a shift.
        let span = (guards + digit_count(2 * len - 1, base) + 1)
            .cast_unsigned()
            .next_power_of_two() as i64;
        let small = 2 * self.slots(stage) + 2 * len * (self.group.p() + 1) + 2 * most + 2 * span;
        Capacity {
            nodes,
            marks: nodes - guards,
            always_marked: digit_count((small + self.margin.constants - 1) / 3, base),
            guards,
            copies: span - guards - 1,
        }
    }

    /// The general level with a budget, which is raised until it holds the lowest chain.
    pub fn budgeted(&self, stage: Stage, budget: i64) -> Level {
        // A raised budget is below 64.
        let within = |nodes| self.capacity(stage, nodes, budget.max(64));
        let capacity = within(budget.max(within(budget).lowest_chain()));
        self.general(stage, capacity, true)
    }

    /// The general level whose nodes never run out.
    pub fn exact(&self, stage: Stage) -> Level {
        let (group, ceiling, len) = (self.group, self.ceiling(), self.length(stage));
        let unsized_capacity = self.capacity(stage, ceiling, ceiling);
        let Capacity {
            always_marked,
            guards,
            copies,
            ..
        } = unsized_capacity;
        let lowest = (always_marked + 1).max(digit_count(4 * ceiling, group.base()) + 1);
        let above = |least, reach| stage.segments * self.growth.places_above(len, least, reach);

        // Every mark lies just above a low place, or above a parked exponent of at least `least`.
        // Each further position on a flank raises that threshold.
        let thresholds = (0..len.min(64)).map(|flank| self.growth.height_up_to(flank, ceiling) + 1);
        let by_parking = thresholds.map(|least| {
            let low = lowest.max(least + digit_count(2 * len - 1, group.base()) + 1);
            let (stride, with_copies) = (group.stride(), low.max(least + copies));
            let marks = low + stride - 1 + above(least, stride);
            let nodes = with_copies + stride + guards - 1 + above(least, stride + guards);
            (nodes, marks)
        });
        // While exponents are short, all marks but those of the t-tokens themselves are low places.
        let by_short_exponents = self.growth.exponent(len).map(|exponent| {
            let longest = exponent + 2 * ceiling as u64;
            let low = compact_width(&longest, group.base()).max(always_marked + 1);
            let nodes = low + guards + copies + above(low, guards + 1);
            (nodes, low + above(low, 1))
        });
        let bounds = by_parking.chain(by_short_exponents);
        let (nodes, marks) = bounds
            .reduce(|a, b| (a.0.min(b.0), a.1.min(b.1)))
            .expect("a segment has a position");
        let capacity = Capacity {
            nodes,
            marks: marks.min(nodes - guards),
            ..unsized_capacity
        };
        self.general(stage, capacity, false)
    }
}
