//! The room that each kind of number needs. `docs/capacities.md` proves each formula.

use num_bigint::BigUint;

use super::Level;
use super::growth::Growth;
use crate::Group;
use crate::digits::digit_count;
use crate::power::rebuild::Capacity;

/// Room beyond what the merges need, for a circuit that goes on working with their results.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Margin {
    /// By how much the small constants of a sum may be larger.
    pub constants: i64,
    /// Further guards above every mark.
    pub guards: i64,
}

/// The fewest places whose compact forms reach `value`: m places reach q^(m+1) / (q + 1).
pub fn compact_width(value: &BigUint, base: i64) -> i64 {
    let wanted = value * (base as u64 + 1);
    let (mut width, mut power) = (0, BigUint::from(base as u64));
    while power < wanted {
        width += 1;
        power *= base as u64;
    }
    width
}

/// The fewest digits that hold every signed number up to `bound` in absolute value.
pub fn signed_width(bound: &BigUint, base: i64) -> i64 {
    if *bound == BigUint::ZERO {
        0
    } else {
        bound.to_radix_le(base as u32).len() as i64 + 1
    }
}

/// The slots of the scratch list of a merge.
fn slots(group: Group, half: i64) -> i64 {
    2 * half * group.stride()
}

/// The most rings of the fourth row on one side. Each needs a plus and then a minus letter, and in
/// a reduced segment a token stands between any two opposite letters.
pub fn most_turns(half: i64) -> i64 {
    (half + 1) / 4
}

/// The length of a constant chain that holds every number of a level, if the bounds are tabulated.
/// `next` is the power circuit that is built from this one, if any.
pub fn chain_width(
    group: Group,
    growth: &Growth,
    half: i64,
    next: Option<Capacity>,
) -> Option<i64> {
    let (base, slots) = (group.base(), slots(group, half) as u64);
    let shifted = growth.exponent(half)? + growth.mass(half)?;
    let mut width = signed_width(&(&shifted + slots), base);
    if most_turns(half) > 0 {
        width = width.max(compact_width(&(&shifted * 2u32 + slots), base) + group.stride() - 1);
    }
    if let Some(next) = next {
        let places = shifted + (width + next.nodes + next.guards + next.copies) as u64;
        width = width
            .max(compact_width(&places, base) + 1)
            .max(next.always_marked + 1);
    }
    Some(width)
}

/// The level for segments as long as those that enter `root`, with the margin. A general level has
/// it already. A chain must hold two shifted exponents, the constants and the place of any node.
pub fn after_root(group: Group, root: Level, margin: Margin) -> Level {
    let growth = Growth::of(group);
    let shifted = growth.exponent(root.half).zip(growth.mass(root.half));
    let Some((exponent, mass)) = shifted.filter(|_| !root.is_general()) else {
        return root;
    };
    let bound = (exponent + mass) * 2u32 + margin.constants as u64;
    Level {
        nodes: compact_width(&bound, group.base()) + margin.guards + 2,
        ..root
    }
}

/// The guards above a mark. In units of the chain's top mark, a sum takes two compact parts, the
/// values of the t-tokens, and 3 for small constants. The top `stride − 1` guards stay free.
fn guards(group: Group) -> i64 {
    let (p, q) = (group.p(), group.base());
    // 2q²/(q + 1) + p·(q²/(q − 1)² + 1) + 3 ≤ q^(used + 2)/(q + 1), times (q + 1)(q − 1)².
    let square = (q - 1) * (q - 1);
    let sum = 2 * q * q * square + (q + 1) * (p * (q * q + square) + 3 * square);
    let used = (0..)
        .find(|&used| q.pow(used + 2) * square >= sum)
        .expect("powers grow without bound");
    i64::from(used) + group.stride() - 1
}

/// A power circuit of `nodes` nodes for merges of `half` positions, where no level's has more than
/// `most`. It may be too small even for its lowest chain.
pub fn budgeted(group: Group, margin: Margin, half: i64, nodes: i64, most: i64) -> Capacity {
    let (base, guards) = (group.base(), guards(group) + margin.guards);
    // The span is a power of two, so that rules multiply by it with a shift.
    let span = (guards + digit_count(2 * half - 1, base) + 1)
        .cast_unsigned()
        .next_power_of_two() as i64;
    let small = 2 * slots(group, half) + 2 * half * (group.p() + 1) + 2 * most + 2 * span;
    Capacity {
        nodes,
        marks: nodes - guards,
        always_marked: digit_count((small + margin.constants - 1) / 3, base),
        guards,
        copies: span - guards - 1,
    }
}

/// The nodes and the marks that suffice at every level of a word of so many positions.
pub fn ceiling(group: Group, margin: Margin, positions: i64) -> (i64, i64) {
    let (stride, terms) = (group.stride(), positions + 1);
    let high = (stride + guards(group) + margin.guards) * terms;
    // Every small constant is below this, as the lowest places number fewer than 64.
    let small = (group.p() + 1 + 2 * stride) * terms + 2 * (high + 64) + 64;
    let low = digit_count(small + margin.constants, group.base()) + 1;
    (low + high, low + stride * terms)
}

/// A power circuit that never runs out, for `segments` segments of `half` positions, where no
/// level's has more than the nodes of `ceiling`.
pub fn exact(
    group: Group,
    margin: Margin,
    growth: &Growth,
    half: i64,
    segments: i64,
    ceiling: (i64, i64),
) -> Capacity {
    let mut capacity = budgeted(group, margin, half, ceiling.0, ceiling.0);
    capacity.marks = ceiling.1;
    if let Some(exponent) = growth.exponent(half) {
        let longest = exponent + 2 * ceiling.0 as u64 + 4096u32;
        let low = compact_width(&longest, group.base()).max(capacity.always_marked + 1);
        let (marks, nodes) = growth.needs_above(half, low, capacity.guards);
        let low_nodes = low + capacity.guards + capacity.copies;
        capacity.nodes = capacity.nodes.min(low_nodes + segments * nodes);
        capacity.marks = (low + segments * marks)
            .min(capacity.marks)
            .min(capacity.nodes - capacity.guards);
    }
    capacity
}
