//! How large the numbers of a short segment can get. `docs/capacities.md` has the proof.
//!
//! The *mass* of some tokens is the sum of the absolute heights of their t-tokens and units.

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use crate::Group;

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
        self.mass((positions - 3).max(0) / 2)
    }

    /// The most tokens among so many positions whose exponent is at least `least > 0`.
    pub fn tokens_above(&self, positions: i64, least: i64) -> i64 {
        let least = BigUint::from(least as u64);
        let suppliers = (0..positions).find(|&k| self.mass(k).is_none_or(|mass| mass >= least));
        suppliers.map_or(0, |suppliers| (positions - 2 - 2 * suppliers).max(0))
    }
}
