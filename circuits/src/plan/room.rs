//! The room that each kind of number needs in one level.
//!
//! The formulas are proved in `docs/theory/capacities.md`. A title in quotation marks names a section
//! or a paragraph of that page, unless another page is named. The letters are those of the page:
//!
//! | letter | meaning |
//! | --- | --- |
//! | q, σ | the base, and the stride of a scratch list |
//! | h, P | the positions of one segment, and of the whole word |
//! | T, E | the [bounds](Growth) on the heights and on the exponents among so many positions |
//! | g, c | the guards of every mark, and the most that its copies add |
//! | L | the highest place that is always marked |
//! | W* | the [ceiling](Room::ceiling) on the nodes of any level |
//!
//! This file has what all levels share. [`chain`] sizes a level on the constant chain, and [`general`]
//! one whose nodes are computed.

mod chain;
mod general;

use britton_gates::formula::Size;

use super::growth::Growth;
use crate::digits::digits_for;
use crate::{Group, Level, RingBudget};

/// "Guards": the small constants of a sum add up to at most so many times q^L, where L is the highest
/// place that is always marked.
const SMALL_CONSTANT_UNITS: i64 = 3;

/// "The number of nodes": the constant in W*, which leaves room for the lowest places of a short word.
const CEILING_ALLOWANCE: i64 = 256;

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

/// What a level has to do. Its sizes follow from this.
#[derive(Clone, Copy, Debug)]
pub struct Workload {
    pub task: Task,
    /// h, the positions of each segment that enters the level.
    pub segment_len: i64,
    /// How many segments enter it.
    pub segments: i64,
}

/// Works out the sizes of the levels of one circuit.
pub struct Room {
    group: Group,
    margin: Margin,
    growth: Growth,
    /// The letters of the input have tower exponents.
    has_towers: bool,
    /// P, the positions of the whole input.
    positions: Size,
    rings: Option<RingBudget>,
}

impl Room {
    pub fn new(group: Group, margin: Margin, has_towers: bool, positions: Size) -> Room {
        Room {
            group,
            margin,
            growth: Growth::of(group),
            has_towers,
            positions,
            rings: None,
        }
    }

    /// The same, with a budget of rings if one is given. That takes known sizes.
    pub fn with_rings(self, rings: Option<RingBudget>) -> Room {
        Room { rings, ..self }
    }

    /// A level that merges segments of `segment_len` positions, and whose numbers all have `nodes`
    /// digits. The callers narrow some widths, or add a capacity.
    pub fn level(&self, segment_len: Size, nodes: Size) -> Level {
        let budgeted_rings = self.rings_within_budget(segment_len);
        Level {
            segment_len,
            is_direct: false,
            nodes,
            capacity: None,
            may_overflow: false,
            exponent_digits: nodes,
            shifted_digits: nodes,
            place_digits: nodes,
            rises: budgeted_rings.unwrap_or_else(|| self.most_rises(segment_len)),
            turns: budgeted_rings.unwrap_or_else(|| self.most_turns(segment_len)),
            may_lack_rings: budgeted_rings.is_some(),
            fraction_digits: self.fraction_digits(segment_len),
            powers: nodes,
            bundle: self.bundle_len(),
            lists_digits: false,
        }
    }

    /// "The number of nodes": W* = (σ + g)(P + 2) + 256. No level of an exact circuit has more nodes.
    /// This crude bound only says how large the offset of a node within its chain can be.
    pub fn ceiling(&self) -> Size {
        let reach = self.group.stride() + self.guards();
        reach * (self.positions + 2) + CEILING_ALLOWANCE
    }

    /// "Guards": g = u + σ − 1. The widest sum on a chain has a compact form that ends at most u
    /// places above the chain's top mark, and σ − 1 further nodes stay free for MultByPower. Here u
    /// is the least number with 2q²/(q + 1) + p·(q²/(q − 1)² + 1) + 3 ≤ q^(u+2)/(q + 1).
    fn guards(&self) -> i64 {
        let (p, q) = (self.group.p(), self.group.base());
        // Both sides are multiplied by this number, which clears their fractions.
        let scale = (q + 1) * (q - 1).pow(2);
        let two_compact_forms = 2 * q * q * scale / (q + 1);
        let heights = p * (q * q * scale / (q - 1).pow(2) + scale);
        let small_constants = SMALL_CONSTANT_UNITS * scale;
        let widest_sum = two_compact_forms + heights + small_constants;

        let holds_the_sum = |&u: &u32| q.pow(u + 2) * scale / (q + 1) >= widest_sum;
        let used = (0..).find(holds_the_sum).expect("powers have no bound");
        let reserved = self.group.stride() - 1;
        i64::from(used) + reserved + self.margin.guards
    }

    /// "The scratch list": a merge has 2h terms, and each takes σ slots.
    fn scratch_slots(&self, segment_len: Size) -> Size {
        2 * segment_len * self.group.stride()
    }

    /// "Fractions": the least f with q^f ≥ p·h. The heights that are too small to show in f digits
    /// after the point add up to less than 1/q. For |q| = 1 no height is a fraction.
    fn fraction_digits(&self, segment_len: Size) -> Size {
        if self.group.is_flat() {
            return 0.into();
        }
        digits_for(self.group.p() * segment_len - 1, self.group.base())
    }

    /// "Rings": the most minus–plus rings on one side. A token stands between any two opposite
    /// letters. The first such ring needs only its plus letter, so A of them take 4A − 3 positions,
    /// or 2A − 1 where the letters of an a share one.
    fn most_rises(&self, segment_len: Size) -> Size {
        if self.group.shares_positions() {
            (segment_len + 1) / 2
        } else {
            (segment_len + 3) / 4
        }
    }

    /// "Rings": the most plus–minus rings on one side. A of them take 4A − 1 positions, or 2A − 1
    /// where the letters of an a share one.
    fn most_turns(&self, segment_len: Size) -> Size {
        if self.group.shares_positions() {
            (segment_len + 1) / 2
        } else {
            (segment_len + 1) / 4
        }
    }

    /// "A budget of rings": the room R for each kind, if it is less than the most minus–plus rings. It
    /// is then no more than the most plus–minus rings.
    fn rings_within_budget(&self, segment_len: Size) -> Option<Size> {
        let budget = self.rings?;
        let most = self.most_rises(segment_len).value();
        let room = budget.room(most);
        (room < most).then(|| room.into())
    }

    /// "What an exponent is made of", Fact 3: two neighbours have one exponent. "Towers on the
    /// input": that fails if the letters bring exponents of their own.
    fn bundle_len(&self) -> i64 {
        if self.has_towers { 1 } else { 2 }
    }

    /// The length whose T and E bound the numbers of a level. It is h, or h + 1 if a cyclic reduction
    /// may have cut an a in two: see "Capacities" in `docs/theory/conjugacy-circuits.md`.
    fn bounding_len(&self, workload: Workload) -> i64 {
        let may_be_cut = workload.task == Task::Conjugacy && self.group.shares_positions();
        workload.segment_len + i64::from(may_be_cut)
    }
}
