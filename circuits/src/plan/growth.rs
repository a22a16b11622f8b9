//! How fast the numbers of a segment can grow with its length. `docs/theory/capacities.md` has the
//! proofs.
//!
//! A *bunch* is what one pinch leaves, or a single letter. Its *height* is its exponent sum of t.

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use crate::Group;

/// Heights are tabulated while their exponents stay below this. The next ones have more digits than
/// any power circuit of that level has nodes.
const LARGEST_EXPONENT: u32 = 4096;

/// So many places for so many positions.
#[derive(Clone, Copy, Debug)]
pub struct Density {
    pub places: i64,
    pub positions: i64,
}

/// The bounds T and E of one group.
pub struct Growth {
    group: Group,
    heights: Vec<BigUint>,
}

impl Growth {
    pub fn of(group: Group) -> Growth {
        let mut heights = Vec::new();
        // For |q| = 1 no exponent changes, and T(l) = l needs no table.
        if !group.is_flat() {
            while let Some(next) = next_height(group, &heights) {
                heights.push(next);
            }
        }
        Growth { group, heights }
    }

    /// T: the most that the absolute heights of the bunches among so many positions add up to.
    pub fn height(&self, positions: i64) -> Option<BigUint> {
        let positions = positions.max(0) as usize;
        if self.group.is_flat() {
            return Some(positions.into());
        }
        self.heights.get(positions).cloned()
    }

    /// E: the largest absolute exponent of a token among so many positions.
    pub fn exponent(&self, positions: i64) -> Option<BigUint> {
        if self.group.is_flat() {
            return Some(BigUint::ZERO);
        }
        // The pinch takes two letters, and the token a position, or for p > 1 two units. Its
        // exponent is a sum over the rest on either side, so the shorter side bounds it.
        let of_token = self.group.p().min(2);
        self.height((positions - 2 - of_token) / 2)
    }

    /// T, or `cap` if that is less.
    pub fn height_up_to(&self, positions: i64, cap: i64) -> i64 {
        let height = self.height(positions).and_then(|height| height.to_i64());
        height.map_or(cap, |height| height.min(cap))
    }

    /// s: the fewest positions whose heights can add up to `threshold`.
    pub fn flank(&self, threshold: i64) -> i64 {
        let is_enough = |&flank: &i64| self.height_up_to(flank, threshold) == threshold;
        (0..threshold).find(is_enough).unwrap_or(threshold)
    }

    /// ρ: the greatest ratio of places to positions in [`Growth::places_above`], for a threshold
    /// with this flank. A token that follows another after a gap has an exponent within T(gap) of it.
    pub fn density(&self, flank: i64, reach: i64) -> Density {
        let after_gap = |gap| Density {
            places: self.height_up_to(gap, reach).max(1),
            positions: gap + 1,
        };
        let first_token = Density {
            places: reach,
            positions: flank + 2,
        };
        let ratios = (0..reach).map(after_gap).chain([first_token]);
        let greatest =
            ratios.max_by(|a, b| (a.places * b.positions).cmp(&(b.places * a.positions)));
        greatest.expect("there is a last ratio")
    }

    /// N: how many places the t-tokens among so many positions can cover. Each one whose exponent is
    /// at least `threshold` parks at the first free place from there upwards, and also covers the
    /// `reach − 1` places above.
    pub fn places_above(&self, positions: i64, threshold: i64, reach: i64) -> i64 {
        if self.group.is_flat() {
            return 0;
        }
        let flank = self.flank(threshold);
        // The first such token needs a pinch, which has two letters, and a flank on either side.
        let of_first_token = 1 + 2 + 2 * flank;
        let after_first_token = positions - of_first_token;
        if after_first_token < 0 {
            return 0;
        }
        let density = self.density(flank, reach);
        reach + after_first_token * density.places / density.positions
    }
}

/// T(l), from its values below l, unless it is past the table's end.
fn next_height(group: Group, heights: &[BigUint]) -> Option<BigUint> {
    let length = heights.len();
    let p = group.p() as usize;
    let mut greatest = BigUint::from(length);
    // A pinch whose survivors come from so many letters. For p > 1 either end may be an a.
    for letters in (p..length.saturating_sub(1)).step_by(p) {
        let exponent = heights[(length - 2 - letters) / 2].to_u32();
        let exponent = exponent.filter(|&exponent| exponent <= LARGEST_EXPONENT)?;
        let ends = if p > 1 { 2u32 } else { 0 };
        let of_one_token = BigUint::from(group.base() as u64).pow(exponent);
        greatest = greatest.max(of_one_token * letters + ends);
    }
    // Two parts side by side, which for p > 1 may share an a.
    for left in 1..length {
        greatest = greatest.max(&heights[left] + &heights[length - left]);
        if p > 1 && left > 1 {
            greatest = greatest.max(&heights[left] + &heights[length + 1 - left] - 1u32);
        }
    }
    Some(greatest)
}
