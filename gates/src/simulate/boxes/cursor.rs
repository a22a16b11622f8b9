//! Cursors: the addresses of one input of a strip, which move by a constant from step to step.
//!
//! Across a strip a factor is one word, consecutive words, or scattered. Only the last kind is
//! copied. The single words of a product are read first: where their AND is 0 in every lane, as it
//! is for most inputs of a multiplexer, the rest is not touched.

use std::ops::Range;

use super::accumulators::{Accumulator, PITCH};
use super::arena::{Link, Row, VECTOR, View, lanes};
use crate::simulate::plan::FACTORS;
use crate::simulate::wire::{Piece, Window, Wire};

/// Where a kernel runs.
pub(super) struct Workspace<'a> {
    pub view: View<'a>,
    /// The address that the gate at indices 0 would have, for the node and those that it reads.
    pub origins: &'a [i64],
    pub scratch: usize,
}

/// A word or consecutive words. A constant is read from address 0, which holds 0.
#[derive(Clone, Copy, Default)]
struct Cursor {
    /// The address that step 0 would have, modulo 2^64.
    address: i64,
    along: i64,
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
            flip: lanes(piece.negated),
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

/// A part of a scattered factor.
struct Part {
    /// Which of the product's scattered factors it belongs to.
    factor: usize,
    places: Range<i64>,
    cursor: Cursor,
    across: i64,
}

/// The factors of one input.
#[derive(Default)]
pub(super) struct Product {
    /// The first step for which it has to be resolved anew.
    pub until: i64,
    /// Whether a factor is the constant 0.
    pub is_zero: bool,
    words: [Cursor; FACTORS],
    word_count: usize,
    rows: [Cursor; FACTORS],
    row_count: usize,
    parts: Vec<Part>,
    scattered_count: usize,
}

impl Product {
    /// Finds the addresses for a window that starts at `step`, for as many steps as they are linear.
    #[inline]
    pub fn resolve(&mut self, wires: &[Wire], space: &Workspace, mut window: Window, step: i64) {
        (self.word_count, self.row_count, self.scattered_count) = (0, 0, 0);
        self.is_zero = false;
        self.parts.clear();
        for wire in wires {
            let piece = wire.piece(window);
            let cursor = Cursor::new(&piece, space, step);
            window.steps = piece.steps;
            if piece.len < window.len || !matches!(piece.across, 0 | 1) {
                self.scatter(wire, space, &mut window, step);
            } else if piece.across == 1 {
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

    #[inline(never)]
    fn scatter(&mut self, wire: &Wire, space: &Workspace, window: &mut Window, step: i64) {
        let (mut at, mut done) = (smallvec::SmallVec::<[i64; 12]>::from_slice(window.at), 0);
        while done < window.len {
            let len = window.len - done;
            let piece = wire.piece(Window {
                at: &at,
                len,
                ..*window
            });
            self.parts.push(Part {
                factor: self.scattered_count,
                places: done..done + piece.len,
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
    fn gather(&self, view: &View, step: i64, places: &Range<i64>, to: usize) {
        for part in &self.parts {
            let (start, end) = (
                part.places.start.max(places.start),
                part.places.end.min(places.end),
            );
            if start >= end {
                continue;
            }
            let skipped = part.across.wrapping_mul(start - part.places.start);
            let (row, len) = (part.cursor.row(step, skipped), (end - start) as usize);
            let to = to + part.factor * PITCH + (start - places.start) as usize;
            match part.across {
                0 if len >= VECTOR => {
                    view.copy(Row::splat(view.get(row.address) ^ row.flip), to, len)
                }
                1 if len >= VECTOR => view.copy(row, to, len),
                across => view.gather(row.address, across, row.flip, to, len),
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

    /// Adds the input at some places of the strip of one step, `weight` times.
    #[inline(always)]
    pub fn add_to<A: Accumulator>(
        &self,
        accumulator: &mut A,
        space: &Workspace,
        (step, places): (i64, &Range<i64>),
        mut weight: u64,
    ) {
        let mask = self.mask(&space.view, step);
        let is_word = !A::STRIPS || self.row_count + self.scattered_count == 0;
        if !is_word && mask == 0 {
            return;
        }
        loop {
            let place = if A::WEIGHTED {
                weight.trailing_zeros() as usize
            } else {
                0
            };
            if is_word {
                accumulator.add_word(mask, place);
            } else if self.row_count == 1 && self.scattered_count == 0 {
                accumulator.add(self.rows[0].row(step, places.start).masked(mask), place);
            } else {
                self.add_rows(accumulator, space, (step, places), mask, place);
            }
            weight &= weight.wrapping_sub(1);
            if !A::WEIGHTED || weight == 0 {
                return;
            }
        }
    }

    #[inline(never)]
    fn add_rows<A: Accumulator>(
        &self,
        accumulator: &mut A,
        space: &Workspace,
        (step, places): (i64, &Range<i64>),
        mask: u64,
        place: usize,
    ) {
        let row = |at: usize| match at.checked_sub(self.row_count) {
            None => self.rows[at].row(step, places.start),
            Some(scattered) => Row::stored(space.scratch + scattered * PITCH),
        };
        let (count, to) = (
            self.row_count + self.scattered_count,
            accumulator.spare_row(place),
        );
        if count == 1 {
            self.gather(&space.view, step, places, to);
        } else if (self.row_count, count) == (2, 2)
            && accumulator.try_add_product(row(0).masked(mask), row(1))
        {
            return;
        } else {
            self.gather(&space.view, step, places, space.scratch);
            let links = [Link::And(row(1)), Link::And(row(count - 1))];
            let len = (places.end - places.start) as usize;
            space.view.fold(row(0), &links[..count - 1], to, len);
        }
        accumulator.add(Row::stored(to).masked(mask), place);
    }
}
