//! The Britton tree on big integers, one pinch at a time. It shares no code with the generators, and
//! takes only the group and the sizes from a plan.

pub mod nodes;
pub mod numbers;
pub mod rings;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive, Zero};

use crate::Plan;
use nodes::Nodes;
use numbers::{power, sparse_sum};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Kind {
    #[default]
    None,
    C,
    T,
    Unit,
}

/// One position, which reads b⁻¹, a token and b, each if it is there.
#[derive(Clone, Debug, Default)]
pub struct Cell {
    pub inverse_b: bool,
    pub kind: Kind,
    pub b: bool,
    pub negative: bool,
    pub exponent: BigInt,
    /// The first token of a bunch holds the height of all.
    pub height: BigInt,
}

impl Cell {
    pub fn has_height(&self) -> bool {
        matches!(self.kind, Kind::T | Kind::Unit)
    }

    fn kill_token(&mut self) {
        *self = Cell {
            inverse_b: self.inverse_b,
            b: self.b,
            ..Cell::default()
        };
    }
}

/// A word's two reduced halves with their power circuit, and whether it is trivial.
pub struct Root {
    pub halves: [Vec<Cell>; 2],
    pub nodes: Nodes,
    pub is_trivial: bool,
}

/// The group, and the largest exponent of a t-token whose height is still written out.
#[derive(Clone, Copy, Debug)]
pub struct Model {
    pub p: i64,
    pub q: i64,
    pub base: i64,
    limit: i64,
}

impl Model {
    pub fn new(plan: &Plan, limit: i64) -> Model {
        let (p, q) = (plan.request().group.p(), plan.request().group.q());
        let base = q.abs().max(2);
        Model { p, q, base, limit }
    }

    fn leaf(self, letter: u8) -> Cell {
        let is_root = self.p > 1 && letter.eq_ignore_ascii_case(&b'a');
        let kind = match letter.to_ascii_lowercase() {
            b'a' | b't' if self.p > 1 => Kind::Unit,
            b'a' => Kind::C,
            b't' => Kind::T,
            _ => Kind::None,
        };
        let mut cell = Cell {
            inverse_b: is_root || letter == b'B',
            kind,
            b: is_root || letter == b'b',
            negative: b"AT".contains(&letter),
            ..Cell::default()
        };
        if cell.has_height() {
            cell.height = BigInt::from(if cell.negative { -1 } else { 1 });
        }
        cell
    }

    /// The value ±q^exponent, as a place and a sign.
    pub fn term(self, negative: bool, exponent: &BigInt) -> (BigInt, i64) {
        let is_flipped = self.q < 0 && exponent.is_odd();
        let place = exponent * i64::from(self.q.abs() > 1);
        (place, if negative == is_flipped { 1 } else { -1 })
    }

    /// The sum of the c-tokens of a block, each moved to the block's start, and the block's height.
    fn element(self, block: &[Cell]) -> (Vec<(BigInt, i64)>, BigInt) {
        let mut terms = Vec::new();
        let mut height = BigInt::ZERO;
        for cell in block {
            if cell.kind == Kind::C {
                terms.push(self.term(cell.negative, &(&cell.exponent + &height)));
            }
            height += &cell.height;
        }
        (sparse_sum(self.base, terms.into_iter()), height)
    }

    /// Turns c^y into t^(p·y), unless y is too large to write out.
    fn lift(self, block: &mut [Cell], y: &[(BigInt, i64)]) -> Option<()> {
        let written = |place: &BigInt| place.to_i64().filter(|&place| place <= self.limit);
        let values = y
            .iter()
            .map(|(place, digit)| Some(power(self.base, written(place)?) * digit));
        let mut total = values.sum::<Option<BigInt>>()? * self.p;
        let mut passed = BigInt::ZERO;
        for cell in block {
            if cell.kind != Kind::C {
                passed += &cell.height;
                cell.kill_token();
                continue;
            }
            if self.q.abs() > 1 {
                cell.exponent += &passed;
            } else {
                cell.negative = self.term(cell.negative, &passed).1 < 0;
            }
            written(&cell.exponent.clone().max(BigInt::ZERO))?;
            cell.kind = Kind::T;
            cell.height = std::mem::take(&mut total);
        }
        Some(())
    }

    /// The units that would survive a division by p: those at which the running sum of units, from
    /// the cut outwards, crosses a multiple of p.
    fn crossing_units(self, cells: &[Cell], cut: usize) -> Vec<bool> {
        let mut crosses = vec![false; cells.len()];
        let mut walk = |positions: &mut dyn Iterator<Item = usize>, down_if_negative: bool| {
            let mut sum = 0_i64;
            for at in positions.filter(|&at| cells[at].kind == Kind::Unit) {
                let before = sum.div_euclid(self.p);
                sum += if cells[at].negative == down_if_negative {
                    -1
                } else {
                    1
                };
                crosses[at] = sum.div_euclid(self.p) != before;
            }
        };
        walk(&mut (0..cut).rev(), true);
        walk(&mut (cut..cells.len()), false);
        crosses
    }

    /// Pinches across the middle of two reduced segments, for as long as possible.
    fn merge(self, cells: &mut [Cell]) -> Option<()> {
        let cut = cells.len() / 2;
        let is_letter = |cell: &Cell| cell.b || cell.inverse_b;
        let crosses = self.crossing_units(cells, cut);
        while let (Some(i), Some(j)) = (
            cells[..cut].iter().rposition(is_letter),
            cells[cut..].iter().position(is_letter).map(|j| cut + j),
        ) {
            if cells[i].b && cells[j].inverse_b {
                let (r, m) = self.element(&cells[i + 1..j]);
                if !m.is_zero() || r.first().is_some_and(|(place, _)| place.is_negative()) {
                    break;
                }
                self.lift(&mut cells[i + 1..j], &r)?;
                cells[i].b = false;
                cells[j].inverse_b = false;
            } else if !cells[i].b && !cells[j].inverse_b {
                let (r, m) = self.element(&cells[i..=j]);
                if !r.is_empty() || !(m % self.p).is_zero() {
                    break;
                }
                for (cell, &crosses) in cells[i..=j].iter_mut().zip(&crosses[i..]) {
                    if cell.kind == Kind::T || crosses && cell.kind == Kind::Unit {
                        cell.kind = Kind::C;
                        cell.height = BigInt::ZERO;
                    } else {
                        cell.kill_token();
                    }
                }
                cells[i].inverse_b = false;
                cells[j].b = false;
            } else {
                break;
            }
        }
        Some(())
    }

    /// Follows a word through a plan's tree. There is no result if a t-token is beyond the limit, or
    /// if a budget runs out below the root.
    pub fn climb(self, plan: &Plan, word: &[u8]) -> Option<Root> {
        let width = plan.leaves as usize;
        let filled = plan.letters_in_eight_leaves as usize;
        let letter = |at: usize| {
            word.get(at / 8 * filled + at % 8)
                .filter(|_| at % 8 < filled)
        };
        let leaf = |at| self.leaf(letter(at).copied().unwrap_or(b'_'));
        let mut cells: Vec<Cell> = (0..width).map(leaf).collect();

        let mut nodes = Nodes::constant(0);
        let mut len = 1;
        for (number, level) in (1..).zip(plan.levels()) {
            while len < width >> (plan.depth() + 1 - number) {
                len *= 2;
                (cells.chunks_mut(len)).try_for_each(|pair| self.merge(pair))?;
            }
            nodes = match level.capacity {
                None => Nodes::constant(level.nodes.value()),
                Some(_) if nodes.overflows => return None,
                Some(capacity) => nodes.rebuilt(self.base, cells.chunks(2 * len), capacity),
            };
        }
        let kept = (0..width)
            .filter(|at| at % 8 < filled)
            .map(|at| cells[at].clone());
        let mut left: Vec<Cell> = kept.collect();
        let right = left.split_off(left.len() / 2);

        self.merge(&mut cells)?;
        let (r, m) = self.element(&cells);
        let has_letter = cells.iter().any(|cell| cell.b || cell.inverse_b);
        Some(Root {
            halves: [left, right],
            nodes,
            is_trivial: !has_letter && r.is_empty() && m.is_zero(),
        })
    }
}
