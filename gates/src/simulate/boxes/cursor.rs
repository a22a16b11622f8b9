//! Cursors: the addresses of one input of a strip, which move by a constant from step to step.
//!
//! Across a strip a factor is one gate, consecutive gates, or scattered. Only the last kind is
//! copied. The single gates of a product are read first: where their AND is 0 in every lane, as it
//! is for most inputs of a multiplexer, the rest is not touched.

use std::ops::Range;

use smallvec::SmallVec;

use super::accumulators::{Accumulator, PITCH, ones_of};
use super::arena::{Link, Row, View};
use super::panel::{Panel, StridedRow};
use crate::model::table::in_all_lanes;
use crate::simulate::plan::MOST_FACTORS;
use crate::simulate::plan::wire::{Piece, Window, Wire};

/// Fewer gates than this are copied one by one, which is quicker than starting a pass.
const LEAST_GATES_FOR_A_PASS: usize = 8;

/// The values of a node's axes and of a term's spans. Nearly all fit without an allocation.
pub type Indices = SmallVec<[i64; 12]>;

/// Where a kernel runs.
pub struct Workspace<'a> {
    pub view: View<'a>,
    /// The address that the gate at indices 0 would have, for the node and those that it reads.
    pub origins: &'a [i64],
    /// The address of the thread's scratch rows.
    pub scratch: usize,
    pub panel: Option<Panel>,
}

/// A gate or consecutive gates. A constant is read from address 0, which holds 0.
#[derive(Clone, Copy, Default)]
struct Cursor {
    /// The address that step 0 would have, modulo 2^64.
    address: i64,
    /// What a step adds to it.
    along: i64,
    /// All ones if the wire is negated.
    flip: u64,
}

impl Cursor {
    #[inline(always)]
    fn new(piece: &Piece, space: &Workspace, step: i64) -> Cursor {
        let start = piece
            .node
            .map_or(0, |node| space.origins[node].wrapping_add(piece.offset));
        Cursor {
            address: start.wrapping_sub(piece.along.wrapping_mul(step)),
            along: piece.along,
            flip: in_all_lanes(piece.negated),
        }
    }

    #[inline(always)]
    fn at(&self, step: i64) -> i64 {
        self.address.wrapping_add(self.along.wrapping_mul(step))
    }

    #[inline(always)]
    fn row(&self, step: i64, skipped: i64) -> Row {
        Row {
            flip: self.flip,
            ..Row::stored(self.at(step).wrapping_add(skipped) as usize)
        }
    }
}

/// A part of a scattered factor, in which the addresses are linear.
struct Part {
    /// Which of the product's scattered factors it belongs to.
    factor: usize,
    /// The bytes of the strip that it covers.
    bytes: Range<i64>,
    cursor: Cursor,
    /// The bytes from the address of one gate to that of the next.
    across: i64,
}

/// The factors of one input.
#[derive(Default)]
pub struct Product {
    /// The first step for which it has to be resolved anew.
    pub until: i64,
    /// Whether a factor is the constant 0.
    pub is_zero: bool,
    /// The factors that are the same word all along the strip.
    words: [Cursor; MOST_FACTORS],
    word_count: usize,
    /// The factors that are consecutive gates.
    rows: [Cursor; MOST_FACTORS],
    row_count: usize,
    /// The parts of all other factors.
    parts: Vec<Part>,
    scattered_count: usize,
}

impl Product {
    /// Finds the addresses for a window that starts at `step`, for as many steps as they are linear.
    #[inline]
    pub fn resolve(&mut self, wires: &[Wire], space: &Workspace, mut window: Window, step: i64) {
        self.word_count = 0;
        self.row_count = 0;
        self.scattered_count = 0;
        self.is_zero = false;
        self.parts.clear();
        let gate_bytes = space.view.width().bytes() as i64;
        for wire in wires {
            let piece = wire.piece(window);
            let cursor = Cursor::new(&piece, space, step);
            window.steps = piece.steps;
            let is_consecutive = piece.across == gate_bytes;
            if piece.len < window.len || !(is_consecutive || piece.across == 0) {
                self.scatter(wire, space, &mut window, step);
            } else if is_consecutive {
                self.rows[self.row_count] = cursor;
                self.row_count += 1;
            } else if piece.node.is_some() {
                self.words[self.word_count] = cursor;
                self.word_count += 1;
            } else if !piece.negated {
                self.is_zero = true;
                break;
            }
        }
        self.until = step + window.steps;
    }

    /// Adds a factor as parts, and gives up the window's steps beyond which one of them bends.
    #[inline(never)]
    fn scatter(&mut self, wire: &Wire, space: &Workspace, window: &mut Window, step: i64) {
        let mut at = Indices::from_slice(window.at);
        let gate_bytes = space.view.width().bytes() as i64;
        let mut done = 0;
        while done < window.len {
            let len = window.len - done;
            let piece = wire.piece(Window {
                at: &at,
                len,
                ..*window
            });
            self.parts.push(Part {
                factor: self.scattered_count,
                bytes: done * gate_bytes..(done + piece.len) * gate_bytes,
                cursor: Cursor::new(&piece, space, step),
                across: piece.across,
            });
            window.steps = piece.steps;
            done += piece.len;
            at[window.axis] += piece.len;
        }
        self.scattered_count += 1;
    }

    /// Copies the scattered factors to rows from `to` on.
    fn gather(&self, space: &Workspace, step: i64, bytes: &Range<i64>, to: usize) {
        let view = &space.view;
        let width = view.width();
        for part in &self.parts {
            let start = part.bytes.start.max(bytes.start);
            let end = part.bytes.end.min(bytes.end);
            if start >= end {
                continue;
            }
            let skipped_gates = width.gates_in((start - part.bytes.start) as usize);
            let skipped = part.across.wrapping_mul(skipped_gates as i64);
            let row = part.cursor.row(step, skipped);
            let len = (end - start) as usize;
            let to = to + part.factor * PITCH + (start - bytes.start) as usize;
            let strided = StridedRow {
                address: row.address,
                across: part.across,
                len,
            };
            let steps = self.until - step;
            let is_long = width.gates_in(len) >= LEAST_GATES_FOR_A_PASS;
            if is_long && part.across == 0 {
                view.copy(Row::splat(view.get(row.address) ^ row.flip), to, len);
            } else if is_long && part.across == width.bytes() as i64 {
                view.copy(row, to, len);
            } else if let Some(panel) = &space.panel
                && let Some(copy) = panel.fetch(view, strided, part.cursor.along, steps)
            {
                view.copy(
                    Row {
                        flip: row.flip,
                        ..copy
                    },
                    to,
                    len,
                );
            } else {
                view.gather(row.address, part.across, row.flip, to, len);
            }
        }
    }

    /// The AND of the factors that are single words.
    #[inline(always)]
    fn mask(&self, view: &View, step: i64) -> u64 {
        let word = |at: usize| view.get(self.words[at].at(step) as usize) ^ self.words[at].flip;
        match self.word_count {
            0 => !0,
            1 => word(0),
            2 => word(0) & word(1),
            _ => word(0) & word(1) & word(2),
        }
    }

    /// Adds the input at some bytes of the strip of one step, `weight` times.
    #[inline(always)]
    pub fn add_to<A: Accumulator>(
        &self,
        accumulator: &mut A,
        space: &Workspace,
        step: i64,
        bytes: &Range<i64>,
        weight: u64,
    ) {
        let mask = self.mask(&space.view, step);
        let is_word = !A::STRIPS || self.row_count + self.scattered_count == 0;
        if is_word {
            return accumulator.add_word(mask, weight);
        }
        if mask == 0 {
            return;
        }
        // The input is added at each binary place at which its weight has a 1.
        for place in ones_of(if A::WEIGHTED { weight } else { 1 }) {
            if self.row_count == 1 && self.scattered_count == 0 {
                accumulator.add(self.rows[0].row(step, bytes.start).masked(mask), place);
            } else {
                self.add_rows(accumulator, space, step, bytes, mask, place);
            }
        }
    }

    /// Adds an input that has a scattered factor or several rows, at one binary place.
    #[inline(never)]
    fn add_rows<A: Accumulator>(
        &self,
        accumulator: &mut A,
        space: &Workspace,
        step: i64,
        bytes: &Range<i64>,
        mask: u64,
        place: usize,
    ) {
        let row = |at: usize| match at.checked_sub(self.row_count) {
            None => self.rows[at].row(step, bytes.start),
            Some(scattered) => Row::stored(space.scratch + scattered * PITCH),
        };
        let count = self.row_count + self.scattered_count;
        let to = accumulator.spare_row(place);
        if count == 1 {
            self.gather(space, step, bytes, to);
        } else if self.row_count == 2
            && self.scattered_count == 0
            && accumulator.try_add_product(row(0).masked(mask), row(1))
        {
            return;
        } else {
            self.gather(space, step, bytes, space.scratch);
            let links = [Link::And(row(1)), Link::And(row(count - 1))];
            let len = (bytes.end - bytes.start) as usize;
            space.view.fold(&row(0), &links[..count - 1], to, len);
        }
        accumulator.add(Row::stored(to).masked(mask), place);
    }
}
