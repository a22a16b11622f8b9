//! How large the numbers of a short segment can get. `docs/capacities.md` has the proof.
//!
//! The *mass* of some tokens is the sum of the absolute heights of their t-tokens and units.

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use crate::Group;
use crate::logic::div_ceil;

/// Masses are tabulated while their exponents stay below this. The next ones have more digits than
/// any power circuit of that level has nodes.
const LARGEST_EXPONENT: u32 = 4096;

/// The bounds T and E of one group.
pub struct Growth {
    group: Group,
    masses: Vec<BigUint>,
}

impl Growth {
    pub fn of(group: Group) -> Growth {
        let mut masses: Vec<BigUint> = Vec::new();
        while !group.is_flat() {
            let length = masses.len();
            let pinch = |survivors: usize| {
                let exponent = masses[(length - 2 - survivors) / 2].to_u32();
                let power = BigUint::from(group.base() as u64)
                    .pow(exponent.filter(|e| *e <= LARGEST_EXPONENT)?);
                Some(power * survivors * group.p() as u64)
            };
            let pinches: Option<Vec<BigUint>> = (1..length.saturating_sub(1)).map(pinch).collect();
            let Some(pinches) = pinches else { break };
            masses.push(pinches.into_iter().fold(length.into(), BigUint::max));
        }
        Growth { group, masses }
    }

    /// T: the most mass that so many positions leave, however they are reduced.
    pub fn mass(&self, positions: i64) -> Option<BigUint> {
        if self.group.is_flat() {
            return Some(((positions * self.group.p()) as u64).into());
        }
        self.masses.get(positions as usize).cloned()
    }

    /// E: the largest absolute exponent of a token among so many positions.
    pub fn exponent(&self, positions: i64) -> Option<BigUint> {
        self.mass(if self.group.is_flat() {
            0
        } else {
            (positions - 3).max(0) / 2
        })
    }

    /// The most marks and the most nodes that the t-tokens among so many positions add above the
    /// place `least > 0`, with `guards` guards to a mark.
    pub fn needs_above(&self, positions: i64, least: i64, guards: i64) -> (i64, i64) {
        let mass = |positions| self.mass(positions).and_then(|mass| mass.to_i64());
        let suppliers = (0..positions).find(|&k| mass(k).is_none_or(|mass| mass >= least));
        let outskirts = 2 + 2 * suppliers.unwrap_or(positions);
        if self.group.is_flat() || positions <= outskirts {
            return (0, 0);
        }
        // A token that comes `gap` dead positions after another has an exponent within T(gap) of it.
        let nodes_per_position = (0..=guards)
            .map(|gap| {
                div_ceil(
                    mass(gap).map_or(guards + 1, |mass| mass.min(guards + 1)),
                    gap + 1,
                )
            })
            .fold(div_ceil(guards + 1, outskirts + 1), i64::max);
        let tokens = positions - outskirts;
        (tokens, guards + 1 + nodes_per_position * (tokens - 1))
    }
}
