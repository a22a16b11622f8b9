//! The widths of a level on the constant chain 1, q, q², …
//!
//! They are the rows of the table in "Short segments: the constant chain" of
//! `docs/theory/capacities.md`. T and E come from a table, and past its end the result is `None`.

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use super::{Room, Task, Workload};
use crate::Level;
use crate::digits::{compact_width, signed_width};
use crate::power::Capacity;

/// The digits that the chain of a test for conjugacy gets for the places of its own nodes: see
/// [`Room::conjugacy_on_chain`].
const DIGITS_FOR_OWN_PLACES: i64 = 2;

impl Room {
    /// The level on a constant chain. `next` is the power circuit that is built from the chain, if
    /// the next level is general.
    pub fn on_chain(&self, workload: Workload, next: Option<Capacity>) -> Option<Level> {
        // Row "an exponent that enters": E(h).
        let exponent_bound = self.growth.exponent(self.bounding_len(workload))?;
        let largest_exponent = exponent_bound.to_i64()?;
        let level = match workload.task {
            Task::Conjugacy => self.conjugacy_on_chain(workload)?,
            Task::Direct | Task::Merge => self.merge_on_chain(workload.segment_len, next)?,
        };
        Some(Level {
            is_direct: workload.task == Task::Direct,
            exponent_digits: signed_width(&exponent_bound, self.group.base()).into(),
            // "Fractions": no height has a digit more than E(h) places after the point.
            fraction_digits: level.fraction_digits.min(largest_exponent),
            // Row "the powers of q that a t-token can be". A sum of heights has no digits for higher
            // powers, which cancel within their bunch.
            powers: level.shifted_digits.min(largest_exponent + 1),
            ..level
        })
    }

    /// A level that merges, with the widths of its shifted exponents, its chain and its places.
    fn merge_on_chain(&self, segment_len: i64, next: Option<Capacity>) -> Option<Level> {
        let base = self.group.base();
        // Row "a shifted exponent": B = T(h − 1).
        let shifted_bound = self.growth.height(segment_len - 1)?;
        let shifted_digits = signed_width(&shifted_bound, base).max(1);

        let mut nodes = self.nodes_for_distances(segment_len)?;
        if let Some(next) = next {
            nodes = self.lengthened_for(next, nodes, &shifted_bound);
        }

        // Row "a place on a scratch list": the widest shifted exponent, plus a slot or a node's place.
        let widest_shifted = BigUint::from(base as u64).pow(shifted_digits as u32 - 1);
        let largest_offset = self.scratch_slots(segment_len.into()).max(nodes).value();
        let place_bound = widest_shifted + largest_offset as u64;
        Some(Level {
            shifted_digits: shifted_digits.into(),
            place_digits: signed_width(&place_bound, base).into(),
            ..self.level(segment_len.into(), nodes.into())
        })
    }

    /// Row "a distance", and "Distances": each side adds at most T(h − 3), or T(h − 2) if p > 1.
    /// Above the compact form of that sum, σ − 1 nodes are reserved for MultByPower.
    fn nodes_for_distances(&self, segment_len: i64) -> Option<i64> {
        // A c-token and the ring's two letters add no height, but for p > 1 the plus letter's
        // position may.
        let without_height = if self.group.p() > 1 { 2 } else { 3 };
        let of_one_side = self.growth.height(segment_len - without_height)?;
        let digits = compact_width(&(of_one_side * 2u32), self.group.base()).max(1);
        let reserved = self.group.stride() - 1;
        Some(digits + reserved)
    }

    /// The length of a chain of at least `nodes` nodes from which the power circuit `next` is built.
    ///
    /// "Short segments: the constant chain", below the table: it has all the places that `next` always
    /// marks. It also holds the new exponents, which are at most B, and its own places, each with a
    /// mark's guards added.
    fn lengthened_for(&self, next: Capacity, nodes: i64, shifted_bound: &BigUint) -> i64 {
        let most_guards = (next.guards + next.copies).value();
        let needed_by = |nodes: i64| {
            let largest_place = shifted_bound + (nodes + most_guards) as u64;
            let sign_digit = 1;
            compact_width(&largest_place, self.group.base()) + sign_digit
        };
        // A longer chain has larger places, so this is repeated until the chain holds its own.
        let mut nodes = nodes.max(next.always_marked.value() + 1);
        while nodes < needed_by(nodes) {
            nodes = needed_by(nodes);
        }
        nodes
    }

    /// A level that tests for conjugacy. Its chain has room for 2(E + T) and the margin: see
    /// "Capacities" in `docs/theory/conjugacy-circuits.md`, under "The numbers".
    fn conjugacy_on_chain(&self, workload: Workload) -> Option<Level> {
        let len = self.bounding_len(workload);
        let exponent_and_heights = self.growth.exponent(len)? + self.growth.height(len)?;
        let largest = exponent_and_heights * 2u32 + self.margin.constants as u64;
        let digits = compact_width(&largest, self.group.base());
        let nodes = digits + self.margin.guards + DIGITS_FOR_OWN_PLACES;
        Some(self.level(workload.segment_len.into(), nodes.into()))
    }
}
