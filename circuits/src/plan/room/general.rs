//! The power circuit of a general level: its guards, its lowest chain and its number of nodes.
//!
//! The titles and the letters are those of `docs/theory/capacities.md`, as in [`super`].

use britton_gates::formula::Size;

use super::{Room, SMALL_CONSTANT_UNITS, Workload};
use crate::Level;
use crate::digits::{compact_width, digits_for};
use crate::power::Capacity;

/// The search for the best threshold tries flanks up to this length. Any threshold gives a true bound.
const LONGEST_FLANK: i64 = 64;

/// A budget that is raised to hold the lowest chain stays below this number.
const LONGEST_LOWEST_CHAIN: i64 = 64;

/// About one node in so many starts a chain, in the estimate of what MultByPower costs.
const NODES_PER_CHAIN: i128 = 13;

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

    /// The capacity with these bounds. The guards of the top mark are no marks, which may lower
    /// their number further.
    fn applied_to(self, capacity: Capacity) -> Capacity {
        Capacity {
            nodes: self.nodes,
            marks: self.marks.min(self.nodes - capacity.guards),
            ..capacity
        }
    }
}

/// Whether the plus–minus rings take fewer gates with listed digits than with one MultByPower each.
/// Both ways are right, so rough counts of the gates for each position of a side will do. The level
/// has room for as many rings as a side of `ring_positions` can hold, which is h without a budget.
fn listing_is_cheaper(segment_len: i64, ring_positions: i64, nodes: i64) -> bool {
    let [h, r, w] = [segment_len, ring_positions, nodes].map(i128::from);
    // A checker picks a ring and a digit of it, on a list of O(h) slots and on W nodes.
    let with_lists = (2 * h + w) * (r + w);
    // For each ring, each slot is compared with every chain, and then moved to its node.
    let moving_a_slot = 3 * w;
    let with_mult_by_power = r * (w * (w / NODES_PER_CHAIN) + moving_a_slot);
    with_lists < with_mult_by_power
}

impl Room {
    /// "The number of nodes": the general level whose nodes never run out. Each threshold b gives a
    /// bound, and so may "Where E is still small". It takes the best of them.
    pub fn exact(&self, workload: Workload) -> Level {
        let len = self.bounding_len(workload);
        let crude = self.crude_capacity(workload.segment_len.into());
        // "The count": each segment covers at most N(h) places.
        let covered = |threshold, reach| {
            let by_one_segment = self.growth.places_above(len, threshold, reach);
            Size::from(workload.segments * by_one_segment)
        };
        // An exponent above T(s) needs a flank of more than s positions on either side of its token.
        // So only the thresholds T(s) + 1 are worth trying.
        let thresholds = (0..len.min(LONGEST_FLANK))
            .map(|flank| self.growth.height_up_to(flank, self.ceiling().value()) + 1);
        let best = thresholds
            .map(|threshold| self.by_parking(crude, len.into(), threshold, covered))
            .chain(self.by_short_exponents(crude, len, covered))
            .reduce(Bound::min)
            .expect("a segment has a position");
        self.general(workload, best.applied_to(crude))
    }

    /// "Budgets": the general level with so many nodes, or with its lowest chain if that is longer.
    pub fn budgeted(&self, workload: Workload, budget: i64) -> Level {
        let segment_len = workload.segment_len.into();
        let most_nodes = budget.max(LONGEST_LOWEST_CHAIN).into();
        let as_asked = self.capacity(segment_len, budget.into(), most_nodes);
        let nodes = as_asked.lowest_chain().max(budget);
        Level {
            may_overflow: true,
            ..self.general(workload, self.capacity(segment_len, nodes, most_nodes))
        }
    }

    /// "The capacities of U_n" in `docs/theory/uniformity.md`: one power circuit that suffices for
    /// every level. It has the guards and the lowest chain of the root, whose segments are the longest.
    pub fn for_all_levels(&self) -> Capacity {
        let longest_segment = self.positions / 2;
        let crude = self.crude_capacity(longest_segment);
        // "The count": the density ρ of covered places is at least R/(s + 2), for the reach R of a
        // node and flanks of s positions. The least threshold that needs s ≥ R − 2 keeps that within 1.
        let node_reach = self.group.stride() + crude.guards;
        let flank = node_reach - 2;
        let threshold = self.growth.height_up_to(flank - 1, i64::MAX) + 1;
        // N(h) ≤ ρ·h, so the segments of any level cover at most ρ·P places together.
        let covered = |threshold, reach| {
            if self.group.is_flat() {
                return 0.into();
            }
            let density = self.growth.density(self.growth.flank(threshold), reach);
            self.positions * density.places / density.positions
        };
        let bound = self.by_parking(crude, longest_segment, threshold, covered);
        Capacity {
            nodes: bound.nodes,
            marks: bound.nodes - crude.guards,
            ..crude
        }
    }

    /// The general level with the given power circuit.
    fn general(&self, workload: Workload, capacity: Capacity) -> Level {
        // "Towers on the input": there the bound on the digits of a distance does not hold.
        let may_list_digits = !self.has_towers;
        let h = workload.segment_len;
        let ring_positions = match self.rings_within_budget(h.into()) {
            Some(rings) => h * rings.value() / self.most_rises(h.into()).value(),
            None => h,
        };
        Level {
            capacity: Some(capacity),
            lists_digits: may_list_digits
                && listing_is_cheaper(h, ring_positions, capacity.nodes.value()),
            ..self.level(h.into(), capacity.nodes)
        }
    }

    /// The capacity of an exact level, with W* for its number of nodes.
    fn crude_capacity(&self, segment_len: Size) -> Capacity {
        self.capacity(segment_len, self.ceiling(), self.ceiling())
    }

    /// "Guards": g, c and L for a power circuit of `nodes` nodes, where no level of the circuit has
    /// more than `most_nodes`. The nodes may be too few even for the lowest chain.
    fn capacity(&self, segment_len: Size, nodes: Size, most_nodes: Size) -> Capacity {
        let guards = self.guards();
        // The least c with q^c ≥ 2h.
        let least_copies = digits_for(2 * segment_len - 1, self.group.base());
        // A mark with all its guards takes so many nodes. The number is rounded up to a power of two,
        // so that rules multiply by it with a shift.
        let span = (1 + guards + least_copies).next_power_of_two();
        Capacity {
            nodes,
            marks: nodes - guards,
            always_marked: self.always_marked(segment_len, most_nodes + span),
            guards,
            copies: span - guards - 1,
        }
    }

    /// "Guards": the least L for which 3·q^L holds the small constants of a sum. No node lies more
    /// than `largest_offset` above the start of its chain.
    fn always_marked(&self, segment_len: Size, largest_offset: Size) -> Size {
        let two_slot_offsets = 2 * self.scratch_slots(segment_len);
        let units_and_fractions = 2 * segment_len * (self.group.p() + 1);
        // One offset is in this power circuit, and one in the next.
        let two_node_offsets = 2 * largest_offset;
        let small_constants =
            two_slot_offsets + units_and_fractions + two_node_offsets + self.margin.constants;
        let largest_below = (small_constants - 1) / SMALL_CONSTANT_UNITS;
        digits_for(largest_below, self.group.base())
    }

    /// "The number of nodes": every node lies just above one of the ℓ lowest places, or above a parked
    /// exponent of at least the threshold b. `covered(b, R)` bounds the places that the parked
    /// exponents cover, if each reaches over R places.
    fn by_parking(
        &self,
        crude: Capacity,
        segment_len: Size,
        threshold: i64,
        covered: impl Fn(i64, i64) -> Size,
    ) -> Bound {
        let base = self.group.base();
        // "Parking": ℓ > L, ℓ > log_q(4W*) + 1 and ℓ > b + log_q(2h).
        let above_constants = crude.always_marked + 1;
        let above_offsets = digits_for(4 * self.ceiling(), base) + 1;
        let above_low_terms = threshold + digits_for(2 * segment_len - 1, base) + 1;
        let low_places = above_constants.max(above_offsets).max(above_low_terms);
        // Nothing parks below b, so there the copies of a mark need b + c places to be occupied.
        let low_places_with_copies = low_places.max(threshold + crude.copies);

        // A mark lies less than σ above an occupied place, and a node less than R = σ + g.
        let mark_reach = self.group.stride();
        let node_reach = mark_reach + crude.guards;
        Bound {
            nodes: low_places_with_copies + node_reach - 1 + covered(threshold, node_reach),
            marks: low_places + mark_reach - 1 + covered(threshold, mark_reach),
        }
    }

    /// "Where E is still small": all exponents and old places are below E(h) + 2W*, so they mark only
    /// the b lowest places. A higher mark is the exponent of a t-token itself, so it reaches over one
    /// place, and over g + 1 with its guards. There is no such bound if E(h) cannot be written out.
    fn by_short_exponents(
        &self,
        crude: Capacity,
        segment_len: i64,
        covered: impl Fn(i64, i64) -> Size,
    ) -> Option<Bound> {
        let largest_number = self.growth.exponent(segment_len)? + 2 * self.ceiling().value() as u64;
        let above_numbers = compact_width(&largest_number, self.group.base());
        let threshold = above_numbers.max(crude.always_marked.value() + 1);

        // The b lowest places are followed by the guards of the highest, with those for its copies.
        let low_nodes = threshold + crude.guards + crude.copies;
        let mark_reach = 1;
        let node_reach = mark_reach + crude.guards;
        Some(Bound {
            nodes: low_nodes + covered(threshold, node_reach),
            marks: threshold + covered(threshold, mark_reach),
        })
    }
}
