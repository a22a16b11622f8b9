//! The evaluation of one node over a box of its gates, a strip at a time.
//!
//! Along a strip a factor is one word, consecutive words, or scattered. Only the last kind is
//! copied. The single words of a product are read first: where their AND is 0 in every lane, as it
//! is for most inputs of a multiplexer, the rest is not touched.

use std::ops::Range;

use super::arena::{CHAIN, Row, VECTOR, View, lanes};
use super::piles::{Count, PITCH, Pile, Union};
use crate::simulate::plan::{FACTORS, Node, Operation, Term, mentions};
use crate::simulate::sweep::Sweep;
use crate::simulate::wire::Wire;
use crate::{Atom, Expr, Source};

/// Stands for the vector axis of a node that has none.
const NO_AXIS: usize = usize::MAX;

/// A term's factors as addresses.
struct Product {
    wires: Vec<Wire>,
    /// Whether moving along the last span leaves the pieces along the strip as they are.
    separable: bool,
}

/// Whether some choice or some non-linear part of an index depends on both `a` and `b`.
fn couples(source: &Source, a: usize, b: usize) -> bool {
    let both = |expr: &Expr| mentions(expr, a) && mentions(expr, b);
    match source {
        Source::Constant(_) => false,
        Source::Choice(test, yes, no) => both(test) || couples(yes, a, b) || couples(no, a, b),
        Source::Gate(_, index) => {
            let mut atoms = index.iter().flat_map(|x| &x.terms).map(|term| &term.0);
            atoms.any(|atom| !matches!(atom, Atom::Index(_)) && both(&atom.clone().into()))
        }
    }
}

/// A node, ready to run.
pub(super) struct Kernel {
    /// For the sweep's kept terms, then for its fresh ones.
    products: Vec<Product>,
}

/// Where a kernel runs.
pub(super) struct Site<'a> {
    pub view: View<'a>,
    /// The address that the gate at indices 0 would have, for the node and those that it reads.
    pub origins: &'a [i64],
    pub scratch: usize,
}

/// A factor's address at the start of a run along the last span, and its step.
#[derive(Clone, Copy, Default)]
struct Cursor {
    address: i64,
    step: i64,
    flip: u64,
}

impl Cursor {
    #[inline(always)]
    fn at(&self, t: i64) -> usize {
        (self.address + self.step * t) as usize
    }
}

/// The strip that is being computed.
struct Strip<'a> {
    site: &'a Site<'a>,
    axes: usize,
    vector: usize,
    len: usize,
}

impl Strip<'_> {
    /// Copies a factor's values to `to`.
    fn gather(&self, wire: &Wire, at: &mut [i64], to: usize) -> Row {
        let (view, start) = (&self.site.view, at[self.vector]);
        let mut done = 0;
        while done < self.len {
            at[self.vector] = start + done as i64;
            let piece = wire.piece(at, self.vector, (self.len - done) as i64);
            let (flip, run, to) = (lanes(piece.negated), piece.run as usize, to + done);
            match piece
                .node
                .map(|node| (self.site.origins[node] + piece.offset) as usize)
            {
                None => view.copy(Row::splat(flip), to, run),
                Some(from) if piece.step == 0 => {
                    view.copy(Row::splat(view.get(from) ^ flip), to, run)
                }
                Some(from) if piece.step == 1 && run >= VECTOR => view.copy(
                    Row {
                        flip,
                        ..Row::stored(from)
                    },
                    to,
                    run,
                ),
                Some(from) => view.gather(from, piece.step, flip, to, run),
            }
            done += run;
        }
        at[self.vector] = start;
        Row::stored(to)
    }

    /// Puts a term's inputs on a pile, but for those that `done` covers.
    #[inline(always)]
    fn read<P: Pile>(
        &self,
        (term, product): (&Term, &Product),
        at: &mut [i64],
        done: &mut i64,
        pile: &mut P,
    ) {
        let (last, base) = term.last_span(self.axes);
        term.for_each_run(self.axes, at, done, &mut |at, range, weight| {
            self.read_run(product, at, (last, range), (weight, base), pile)
        });
    }

    fn read_run<P: Pile>(
        &self,
        product: &Product,
        at: &mut [i64],
        (last, range): (usize, Range<i64>),
        (weight, base): (u64, u64),
        pile: &mut P,
    ) {
        let (view, len) = (&self.site.view, self.len);
        let mut x = range.start;
        'runs: while x < range.end && !pile.is_full() {
            at[last] = x;
            let mut run = if product.separable { range.end - x } else { 1 };
            let (mut words, mut word_count) = ([Cursor::default(); FACTORS], 0);
            let (mut strips, mut strip_count) = ([Cursor::default(); FACTORS], 0);
            let (mut scattered, mut scattered_count) = ([0; FACTORS], 0);
            for (which, wire) in product.wires.iter().enumerate() {
                let piece = wire.piece(at, self.vector, len as i64);
                if piece.run < len as i64 || (len > 1 && !matches!(piece.step, 0 | 1)) {
                    scattered[scattered_count] = which;
                    scattered_count += 1;
                    continue;
                }
                let mut step = 0;
                if run > 1 {
                    let along = wire.piece(at, last, run);
                    (step, run) = (along.step, along.run);
                }
                let Some(node) = piece.node else {
                    if piece.negated {
                        continue;
                    }
                    x += run;
                    continue 'runs;
                };
                let cursor = Cursor {
                    address: self.site.origins[node] + piece.offset,
                    step,
                    flip: lanes(piece.negated),
                };
                if piece.step == 0 || len == 1 {
                    words[word_count] = cursor;
                    word_count += 1;
                } else {
                    strips[strip_count] = cursor;
                    strip_count += 1;
                }
            }
            for t in 0..run {
                let words = words[..word_count].iter();
                let mask = words.fold(!0, |mask, word| mask & (view.get(word.at(t)) ^ word.flip));
                if mask == 0 {
                    continue;
                }
                let mut digits = match (P::WEIGHTED, base) {
                    (false, _) => 1,
                    (true, 1) => weight,
                    (true, _) => weight.saturating_mul(base.saturating_pow((x + t) as u32)),
                };
                while digits != 0 {
                    let digit = digits.trailing_zeros() as usize;
                    digits &= digits - 1;
                    let strip = |cursor: &Cursor| Row {
                        flip: cursor.flip,
                        ..Row::stored(cursor.at(t))
                    };
                    at[last] = x + t;
                    let row = match (strip_count, scattered_count) {
                        (0, 0) => Row::splat(!0),
                        (1, 0) => strip(&strips[0]),
                        (0, 1) => self.gather(&product.wires[scattered[0]], at, pile.place(digit)),
                        _ => {
                            let mut rows = strips.each_ref().map(strip);
                            for (i, &which) in scattered[..scattered_count].iter().enumerate() {
                                let to = self.site.scratch + i * PITCH;
                                rows[strip_count + i] = self.gather(&product.wires[which], at, to);
                            }
                            let to = pile.place(digit);
                            view.chain(&rows[..strip_count + scattered_count], 0, to, len);
                            Row::stored(to)
                        }
                    };
                    pile.push(view, row.masked(mask), digit, len);
                }
            }
            x += run;
        }
    }
}

/// The lanes in which the letters, three wires each, reduce freely to the empty word.
fn reduces_freely(wires: &[u64]) -> u64 {
    let mut stack = Vec::new();
    (0..64).fold(0, |result, lane| {
        stack.clear();
        for letter in wires.chunks_exact(3) {
            let bits = letter.iter().rev();
            let letter = bits.fold(0, |code, wire| code << 1 | wire >> lane & 1);
            if letter > 1 && stack.pop_if(|last| *last == letter ^ 1).is_none() {
                stack.push(letter);
            }
        }
        result | u64::from(stack.is_empty()) << lane
    })
}

impl Kernel {
    pub fn new<'a>(sweep: &Sweep, strides: &impl Fn(usize) -> &'a [i64]) -> Kernel {
        let product = |term: &Term| {
            let last = term.last_span(sweep.order.len()).0;
            let coupled = |axis| {
                term.factors
                    .iter()
                    .any(|factor| couples(factor, axis, last))
            };
            Product {
                wires: term.factors.iter().map(|f| Wire::new(f, strides)).collect(),
                separable: !sweep.vector.is_some_and(coupled),
            }
        };
        Kernel {
            products: sweep.kept.iter().chain(&sweep.fresh).map(product).collect(),
        }
    }

    /// Computes the gates within `ranges`, and stores each at the address that `address` gives.
    pub fn run(
        &self,
        (node, sweep): (&Node, &Sweep),
        site: &Site,
        ranges: &[Range<i64>],
        address: impl Fn(&[i64]) -> usize,
    ) {
        let (view, axes) = (&site.view, node.shape.len());
        let strip = |len| Strip {
            site,
            axes,
            vector: sweep.vector.unwrap_or(NO_AXIS),
            len,
        };
        let kept = || sweep.kept.iter().zip(&self.products);
        let fresh = || sweep.fresh.iter().zip(&self.products[sweep.kept.len()..]);
        let mut done = vec![0; sweep.kept.len()];
        let scratch = site.scratch + FACTORS * PITCH;
        match &node.operation {
            Operation::Input => {}
            Operation::Or => {
                let (mut scan, mut union) =
                    (Union::new(scratch), Union::new(scratch + CHAIN * PITCH));
                sweep.walk(ranges, &mut |at, len, anew| {
                    union.clear();
                    if !done.is_empty() {
                        if anew {
                            scan.clear();
                            done.fill(0);
                        }
                        for (term, done) in kept().zip(&mut done) {
                            strip(len).read(term, at, done, &mut scan);
                        }
                        union.push(view, scan.row(view, len), 0, len);
                    }
                    for term in fresh() {
                        strip(len).read(term, at, &mut 0, &mut union);
                    }
                    union.store(view, address(at), len);
                });
            }
            Operation::Count(threshold) => {
                let mut count = Count::new(scratch, threshold.digits);
                let scans = sweep.inner().iter().any(|&axis| !node.shares_inputs(axis));
                sweep.walk(ranges, &mut |at, len, anew| {
                    if anew {
                        count.clear();
                        done.fill(0);
                    }
                    if anew || scans {
                        for (term, done) in kept().zip(&mut done) {
                            strip(len).read(term, at, done, &mut count);
                        }
                        count.settle(view, len);
                    }
                    count.store(view, threshold.at(at), address(at), len);
                });
            }
            Operation::FreeGroup => sweep.walk(ranges, &mut |at, _, _| {
                let mut wires = Vec::new();
                for (term, product) in fresh() {
                    term.for_each_input(axes, at, &mut 0, |at, copies| {
                        let word = product.wires.iter().fold(!0, |word, wire| {
                            let piece = wire.piece(at, NO_AXIS, 1);
                            let read = |node: usize| (site.origins[node] + piece.offset) as usize;
                            let value = piece.node.map_or(0, |node| view.get(read(node)));
                            word & (value ^ lanes(piece.negated))
                        });
                        wires.extend((0..copies).map(|_| word));
                    });
                }
                view.set(address(at), reduces_freely(&wires));
            }),
        }
    }
}
