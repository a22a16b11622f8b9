//! The order in which the gates of a node go onto the tape.
//!
//! Many nodes are like a product of matrices: each gate reads a row of one operand and a column of
//! another. Row by row, every row would read all of the second operand, which need not fit the cache.
//! So the node's box is halved again and again, into *tiles* whose gates read few wires in all.
//! Tiles that follow each other lie close together, so a cache of any size gains.

use std::ops::Range;

use crate::simulate::plan::sources::depends;
use crate::simulate::plan::{Node, Sweep};

/// A tile that reads no more wires than this is not halved. Their slots fit the first cache.
const FEW_WIRES: f64 = 128.0;

/// A range of each axis of a node.
pub type Tile = Vec<Range<i64>>;

/// The wires that one factor of a term reads.
struct Operand {
    /// Roughly how many one gate reads.
    width: f64,
    /// The independent axes along which they change.
    axes: Vec<usize>,
}

impl Operand {
    /// Roughly how many the gates of a tile read together.
    fn wires(&self, tile: &Tile) -> f64 {
        self.width * points(tile, &self.axes)
    }
}

fn len(range: &Range<i64>) -> u64 {
    (range.end - range.start) as u64
}

/// The product of a tile's lengths along some axes.
fn points(tile: &Tile, axes: &[usize]) -> f64 {
    axes.iter().map(|&axis| len(&tile[axis]) as f64).product()
}

/// The tiles of a node, in the order in which they should be computed.
pub struct Tiles<'a> {
    /// Only the independent axes are cut, since gates share their work along the others.
    axes: &'a [usize],
    operands: Vec<Operand>,
    least_gates: usize,
    /// What is left of the box, the next part last.
    parts: Vec<Tile>,
}

impl<'a> Tiles<'a> {
    /// A tile is not halved if it has fewer than twice `least_gates` points along the independent axes.
    pub fn new(node: &Node, sweep: &'a Sweep, least_gates: usize) -> Tiles<'a> {
        let axes = sweep.independent();
        let mut operands = Vec::new();
        for term in &node.terms {
            for factor in term.factors.iter() {
                let changes = |&axis: &usize| depends(factor, axis);
                operands.push(Operand {
                    width: term.width(&node.shape),
                    axes: axes.iter().copied().filter(changes).collect(),
                });
            }
        }
        let whole_box = node.shape.iter().map(|&len| 0..len).collect();
        Tiles {
            axes,
            operands,
            least_gates,
            parts: vec![whole_box],
        }
    }

    /// The axis along which halving leaves each half the fewest wires. None if the tile is small.
    fn axis_to_halve(&self, tile: &Tile) -> Option<usize> {
        let wires: f64 = self.operands.iter().map(|x| x.wires(tile)).sum();
        if wires <= FEW_WIRES || points(tile, self.axes) < (2 * self.least_gates) as f64 {
            return None;
        }
        let wires_along = |axis: &usize| -> f64 {
            let changing = self.operands.iter().filter(|x| x.axes.contains(axis));
            changing.map(|x| x.wires(tile)).sum()
        };
        // Of equally good axes this takes the outermost, which keeps the order of the box.
        let axes = self.axes.iter().copied().rev();
        axes.filter(|&axis| len(&tile[axis]) > 1)
            .max_by(|a, b| wires_along(a).total_cmp(&wires_along(b)))
    }
}

impl Iterator for Tiles<'_> {
    type Item = Tile;

    fn next(&mut self) -> Option<Tile> {
        let mut tile = self.parts.pop()?;
        while let Some(axis) = self.axis_to_halve(&tile) {
            // The first half gets a power of two, so that most tiles hold whole groups of gates.
            let half = len(&tile[axis]).next_power_of_two() / 2;
            let middle = tile[axis].start + half as i64;
            let mut second_half = tile.clone();
            second_half[axis].start = middle;
            self.parts.push(second_half);
            tile[axis].end = middle;
        }
        Some(tile)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formula::{Array, any, build, each, output};
    use crate::simulate::plan::Plan;

    #[test]
    fn a_product_of_matrices_is_cut_along_both_axes_and_each_gate_is_in_one_tile() {
        const ROWS: i64 = 21;
        const COLUMNS: i64 = 13;
        const INNER: i64 = 30;
        let circuit = build((ROWS + COLUMNS) * INNER, |x| {
            let wire = |row, k| x.at(row * INNER + k);
            let entry = |i, j| any(each(0, INNER, |k| wire(i, k) & wire(j + ROWS, k)));
            let product = Array::new(ROWS, |i| Array::new(COLUMNS, |j| entry(i, j)));
            output("product", product);
        });
        let plan = Plan::new(&circuit, &Vec::from_iter(circuit.ports(false)));
        let node = &plan.nodes[1];
        let sweep = Sweep::new(node, None);
        let tiles = Vec::from_iter(Tiles::new(node, &sweep, 1));
        assert_eq!(tiles[..3], [[0..2, 0..2], [0..2, 2..4], [2..4, 0..2]]);

        let mut visits = [[0; COLUMNS as usize]; ROWS as usize];
        for tile in &tiles {
            sweep.walk(tile, &mut |at, _| {
                visits[at[0] as usize][at[1] as usize] += 1
            });
        }
        assert!(visits.as_flattened().iter().all(|&count| count == 1));
    }
}
