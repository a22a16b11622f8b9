//! One side of a merge, read outwards: its shifted exponents, and its blocks of plus–minus rings.

use num_bigint::BigInt;

use super::numbers::sparse_sum;
use super::{Cell, Kind, Model};

/// One side's part of a plus–minus ring.
pub struct Block {
    /// From the plus letter to the minus letter.
    pub positions: i64,
    /// H, as this side finds it.
    pub height: BigInt,
    /// What the side adds to the distance, unless its c-tokens add up to 0.
    pub share: Option<BigInt>,
}

#[derive(Default)]
pub struct Side {
    /// The positions, from the cut outwards.
    pub cells: Vec<Cell>,
    /// For each position. In a minus–plus ring only those of the c-tokens have a meaning.
    pub shifted: Vec<Option<BigInt>>,
    pub rises: i64,
    pub blocks: Vec<Block>,
}

impl Side {
    pub fn new(model: Model, segment: &[Cell], is_left: bool) -> Side {
        let mut side = Side {
            cells: segment.to_vec(),
            ..Side::default()
        };
        // For each letter, how many positions have their token further in, and whether it is plus.
        let mut letters = Vec::new();
        if is_left {
            side.cells.reverse();
        }
        for (at, cell) in side.cells.iter().enumerate() {
            let plus = if is_left { cell.b } else { cell.inverse_b };
            let minus = if is_left { cell.inverse_b } else { cell.b };
            letters.extend(plus.then_some((at, true)));
            letters.extend(minus.then_some((at + 1, false)));
        }
        let last_sign = letters.last().is_some_and(|&(_, is_plus)| is_plus);
        letters.push((segment.len(), last_sign));

        let outward = |cell: &Cell| &cell.height * if is_left { 1 } else { -1 };
        let mut start = 0;
        let mut inner = false;
        let mut height = BigInt::ZERO;
        for (end, outer) in letters {
            let ring = &side.cells[start..end];
            let total: BigInt = ring.iter().map(outward).sum();
            let mut passed = BigInt::ZERO;
            let mut terms = Vec::new();
            for cell in ring {
                let own = &cell.exponent - &height;
                side.shifted.push(match (cell.kind, inner, outer) {
                    (Kind::C, true, true) => Some(own + &total - &passed),
                    (Kind::C, ..) => Some(own - &passed),
                    (_, false, true) => None,
                    _ => Some(own),
                });
                if cell.kind == Kind::C {
                    terms.push(model.term(cell.negative, &(&cell.exponent - &passed)));
                }
                passed += outward(cell);
            }
            if inner && !outer {
                let sum = sparse_sum(model.base, terms.into_iter());
                side.blocks.push(Block {
                    positions: ring.len() as i64,
                    height: height.clone(),
                    share: sum.into_iter().next().map(|(place, _)| place),
                });
            } else if outer && !inner {
                side.rises += 1;
                height += total;
            }
            start = end;
            inner = outer;
        }
        side
    }
}

pub fn sides(model: Model, [left, right]: &[Vec<Cell>; 2]) -> [Side; 2] {
    [Side::new(model, left, true), Side::new(model, right, false)]
}

/// The distance of each plus–minus ring, if it has one and the sides agree on its H.
pub fn distances([left, right]: &[Side; 2]) -> Vec<Option<BigInt>> {
    let distance = |(left, right): (&Block, &Block)| {
        let distance = left.share.as_ref()? - right.share.as_ref()?;
        (left.height == right.height).then_some(distance)
    };
    left.blocks
        .iter()
        .zip(&right.blocks)
        .map(distance)
        .collect()
}
