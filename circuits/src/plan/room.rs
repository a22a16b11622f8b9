//! The room that each kind of number needs in one level. `docs/theory/capacities.md` proves each formula.

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use britton_gates::formula::Size;

use super::growth::Growth;
use crate::digits::{compact_width, digits_for, signed_width};
use crate::power::Capacity;
use crate::{Group, Level};

/// The search for a threshold tries flanks up to this length.
const LONGEST_FLANK: i64 = 64;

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

/// Proven bounds on the size of a power circuit.
#[derive(Clone, Copy)]
struct Bound {
    nodes: Size,
    marks: Size,
}

impl Bound {
    /// The better of two bounds, part by part.
    fn min(self, other: Bound) -> Bound {
        Bound {
            nodes: self.nodes.min(other.nodes),
            marks: self.marks.min(other.marks),
        }
    }

    /// The capacity with these bounds, where the top mark has its guards above it.
    fn applied_to(self, capacity: Capacity) -> Capacity {
        Capacity {
            nodes: self.nodes,
            marks: self.marks.min(self.nodes - capacity.guards),
            ..capacity
        }
    }
}

/// The sizes of the levels of one circuit.
pub struct Room {
    group: Group,
    margin: Margin,
    growth: Growth,
    has_towers: bool,
    /// The positions of the whole input.
    positions: Size,
}

impl Room {
    pub fn new(group: Group, margin: Margin, has_towers: bool, positions: Size) -> Room {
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
    fn slots(&self, segment_len: Size) -> Size {
        2 * segment_len * self.group.stride()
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
    pub fn ceiling(&self) -> Size {
        (self.group.stride() + self.guards()) * (self.positions + 2) + 256
    }

    /// A level that merges segments of `len` positions, and whose numbers all have `nodes` digits.
    pub fn level(&self, len: Size, nodes: Size) -> Level {
        let group = self.group;
        // In a reduced segment a token stands between any two opposite letters.
        let (rises, turns) = if group.shares_positions() {
            ((len + 1) / 2, (len + 1) / 2)
        } else {
            ((len + 3) / 4, (len + 1) / 4)
        };
        Level {
            segment_len: len,
            is_direct: false,
            nodes,
            capacity: None,
            may_overflow: false,
            exponent_digits: nodes,
            shifted_digits: nodes,
            place_digits: nodes,
            // The heights that are too small to show then add up to less than 1/q.
            fraction_digits: if group.is_flat() {
                0.into()
            } else {
                digits_for(group.p() * len - 1, group.base())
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
                let nodes = width + self.margin.guards + 2;
                self.level(stage.segment_len.into(), nodes.into())
            }
            _ => self.merge_on_chain(stage, next)?,
        };
        Some(Level {
            is_direct: stage.task == Task::Direct,
            exponent_digits: signed_width(&exponent, base).into(),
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
            nodes = nodes.max(next.always_marked.value() + 1);
            // The chain must hold the new exponents and its own places, each with a mark's guards.
            let reach = (next.guards + next.copies).value() as u64;
            let width = |nodes: i64| compact_width(&(&shifted + nodes as u64 + reach), base) + 1;
            while nodes < width(nodes) {
                nodes = width(nodes);
            }
        }
        let shifted_digits = signed_width(&shifted, base).max(1);
        let widest = BigUint::from(base as u64).pow(shifted_digits as u32 - 1);
        let offset = self.slots(len.into()).max(nodes).value();
        Some(Level {
            shifted_digits: shifted_digits.into(),
            place_digits: signed_width(&(widest + offset as u64), base).into(),
            ..self.level(len.into(), nodes.into())
        })
    }

    /// The general level with the given power circuit.
    fn general(&self, stage: Stage, capacity: Capacity, may_overflow: bool) -> Level {
        let (h, w) = (
            i128::from(stage.segment_len),
            i128::from(capacity.nodes.value()),
        );
        // The gates for each position of a side, roughly, with lists and with MultByPower.
        let (listed, shifted) = (2 * h * h + 3 * h * w + w * w, h * w * (w / 13 + 3));
        Level {
            capacity: Some(capacity),
            may_overflow,
            lists_digits: !self.has_towers && listed < shifted,
            ..self.level(stage.segment_len.into(), capacity.nodes)
        }
    }

    /// A power circuit of `nodes` nodes for segments of `len` positions, where no level's has more
    /// than `most`. It may be too small even for its lowest chain.
    fn capacity(&self, len: Size, nodes: Size, most: Size) -> Capacity {
        let base = self.group.base();
        let guards = self.guards();
        // The span is a power of two, so that rules multiply by it with a shift.
        let span = (guards + digits_for(2 * len - 1, base) + 1).next_power_of_two();
        let small = 2 * self.slots(len) + 2 * len * (self.group.p() + 1) + 2 * most + 2 * span;
        Capacity {
            nodes,
            marks: nodes - guards,
            always_marked: digits_for((small + self.margin.constants - 1) / 3, base),
            guards,
            copies: span - guards - 1,
        }
    }

    /// The general level with a budget, which is raised until it holds the lowest chain.
    pub fn budgeted(&self, stage: Stage, budget: i64) -> Level {
        // A raised budget is below 64.
        let within = |nodes| self.capacity(stage.segment_len.into(), nodes, budget.max(64).into());
        let capacity = within(within(budget.into()).lowest_chain().max(budget));
        self.general(stage, capacity, true)
    }

    /// The general level whose nodes never run out. It takes the best of all proven bounds.
    pub fn exact(&self, stage: Stage) -> Level {
        let len = self.length(stage);
        let ceiling = self.ceiling();
        let crude = self.capacity(stage.segment_len.into(), ceiling, ceiling);
        let covered =
            |least, reach| Size::from(stage.segments * self.growth.places_above(len, least, reach));
        // Each further position on a flank raises the threshold.
        let threshold = |flank| self.growth.height_up_to(flank, ceiling.value()) + 1;
        let thresholds = (0..len.min(LONGEST_FLANK)).map(threshold);
        let by_parking = thresholds.map(|least| self.by_parking(crude, len.into(), least, covered));
        let bounds = by_parking.chain(self.by_short_exponents(crude, len, covered));
        let best = bounds.reduce(Bound::min).expect("a segment has a position");
        self.general(stage, best.applied_to(crude), false)
    }

    /// One power circuit that suffices for every level: that of the root's segments, with the
    /// exponents of all positions parked at the density ρ.
    pub fn for_all_levels(&self) -> Capacity {
        let len = self.positions / 2;
        let crude = self.capacity(len, self.ceiling(), self.ceiling());
        // From this threshold on, a bunch's first token covers at most one place for each position.
        let flank = self.group.stride() + crude.guards - 2;
        let least = self.growth.height_up_to(flank - 1, i64::MAX) + 1;
        let covered = |least, reach| {
            if self.group.is_flat() {
                return 0.into();
            }
            let density = self.growth.density(self.growth.flank(least), reach);
            self.positions * density.places / density.positions
        };
        let bound = self.by_parking(crude, len, least, covered);
        Capacity {
            nodes: bound.nodes,
            marks: bound.nodes - crude.guards,
            ..crude
        }
    }

    /// "The number of nodes": every mark lies just above a low place, or above a parked exponent of
    /// at least `least`. `covered` bounds the places that those exponents cover, given their reach.
    fn by_parking(
        &self,
        crude: Capacity,
        len: Size,
        least: i64,
        covered: impl Fn(i64, i64) -> Size,
    ) -> Bound {
        let base = self.group.base();
        let above_constants = crude.always_marked + 1;
        let above_offsets = digits_for(4 * self.ceiling(), base) + 1;
        let above_low_terms = least + digits_for(2 * len - 1, base) + 1;
        let low = above_constants.max(above_offsets).max(above_low_terms);
        let mark_reach = self.group.stride();
        let node_reach = mark_reach + crude.guards;
        Bound {
            nodes: low.max(least + crude.copies) + node_reach - 1 + covered(least, node_reach),
            marks: low + mark_reach - 1 + covered(least, mark_reach),
        }
    }

    /// "Where E is still small": all marks but those of the t-tokens themselves are low places.
    fn by_short_exponents(
        &self,
        crude: Capacity,
        len: i64,
        covered: impl Fn(i64, i64) -> Size,
    ) -> Option<Bound> {
        let longest = self.growth.exponent(len)? + 2 * self.ceiling().value() as u64;
        let low = compact_width(&longest, self.group.base()).max(crude.always_marked.value() + 1);
        Some(Bound {
            nodes: low + crude.guards + crude.copies + covered(low, crude.guards + 1),
            marks: low + covered(low, 1),
        })
    }
}
