//! The gaps of a cyclically reduced word, and the stretches that they form (Lemmas 64 and 65).
//!
//! A *gap* is the b-free block (r, m) between two neighbouring letters b^±1, and goes by the
//! position of the letter that opens it. By Collins' lemma a conjugator between two aligned words
//! is one integer at each letter. With x at the letter before a gap, y at the one after it, and Δ
//! for the difference between the two words:
//!
//! | gap | letters | equations |
//! | --- | --- | --- |
//! | falling | b⁻¹, b⁻¹ | p·x = Δm, and y = −Δ(q^−m r) |
//! | rising | b, b | x = Δr, and p·y = −Δm |
//! | valley | b⁻¹, b | r = q^(p·x) r′, and p·y = p·x − Δm |
//! | peak | b, b⁻¹ | Δm = 0, and q^m y = x − Δr |
//!
//! An *anchor* is a gap that determines x and y: a falling or rising one, or a valley with r ≠ 0 if
//! |q| > 1. A *stretch* runs from one anchor to the next. It takes the terms of y from the first
//! anchor, those of x from the second, and the terms of y − x from each gap in between.

use britton_gates::formula::{Array, Bit, Index, Inputs, Wires, all, any, block, each};

use crate::Group;
use crate::digits::Digit;
use crate::digits::counting::remainder;
use crate::logic::select::select;
use crate::tree::token::{Position, Token, spelled_out};

/// Which parts of a circle lie between two barriers.
#[derive(Clone, Copy, Debug)]
pub struct Arcs(Array<Array<Bit>>);
britton_gates::wires!(Arcs { 0 });

impl Arcs {
    /// L² gates for L positions, and depth 2.
    pub fn new(barriers: Array<Bit>) -> Arcs {
        let (len, free) = (barriers.len(), barriers.map(|barrier| !barrier));
        let twice = free.then(free);
        Arcs(Array::new(len, |from| {
            Array::new(len, |inner| all(each(0, inner, |k| twice.at(from + 1 + k))))
        }))
    }

    /// No barrier lies strictly between the two positions, going forwards. From a position to
    /// itself is once round the circle.
    pub fn is_clear(self, from: Index, to: Index) -> Bit {
        let row = self.0.at(from);
        to.above(from)
            .pick(row.at(to - from - 1), row.at(to - from - 1 + row.len()))
    }
}

/// The kind of a gap. All wires are 0 where no gap opens.
#[derive(Clone, Copy, Debug)]
pub struct Kind {
    pub falling: Bit,
    pub rising: Bit,
    pub valley: Bit,
    pub peak: Bit,
}
britton_gates::wires!(Kind {
    falling,
    rising,
    valley,
    peak
});

/// Where the token of the j-th *cell* stands in the word spelled out. A cell is a position of the
/// tree.
pub fn cell(group: Group, j: Index) -> Index {
    if group.shares_positions() {
        j * 3 + 1
    } else {
        j
    }
}

/// The gaps of one word.
#[derive(Clone, Copy, Debug)]
pub struct Gaps {
    /// By position, whether it holds a letter b^±1.
    pub letters: Array<Bit>,
    /// By position, the gap that opens there.
    pub kinds: Array<Kind>,
    pub cells: Array<Position>,
    /// For each cell, the gap that it lies in. It is nonsense for a cell without a token.
    pub homes: Array<Array<Bit>>,
    /// For each cell, the kind of that gap.
    pub home_kinds: Array<Kind>,
    arcs: Arcs,
}
britton_gates::wires!(Gaps {
    letters,
    kinds,
    cells,
    homes,
    home_kinds,
    arcs
});

impl Gaps {
    /// The gaps of a circular word of L cells. O(L²) gates, in constant depth.
    pub fn new(group: Group, cells: Array<Position>) -> Gaps {
        block("gaps", || {
            let word = spelled_out(group, cells.map(|cell| cell.token));
            let (len, letters) = (word.len(), word.map(Token::has_letter));
            let inverse = word.map(|token| token.inverse_b);
            let arcs = Arcs::new(letters);
            let kinds = Array::new(len, |i| {
                let closes_inverse = select(len, |j| (arcs.is_clear(i, j), inverse.at(j)));
                let plain = word.at(i).b;
                Kind {
                    falling: inverse.at(i) & closes_inverse,
                    rising: plain & !closes_inverse,
                    valley: inverse.at(i) & !closes_inverse,
                    peak: plain & closes_inverse,
                }
            });
            let homes = Array::new(cells.len(), |j| {
                Array::new(len, |i| letters.at(i) & arcs.is_clear(i, cell(group, j)))
            });
            Gaps {
                letters,
                kinds,
                cells,
                homes,
                home_kinds: homes.map(|home| select(len, |i| (home.at(i), kinds.at(i)))),
                arcs,
            }
        })
    }

    /// What each cell's gap has in `values`.
    pub fn at_home<T: Wires>(self, values: Array<T>) -> Array<T> {
        self.homes
            .map(|home| select(home.len(), |i| (home.at(i), values.at(i))))
    }

    /// Whether the c-token in cell `j` passes cell `k` on its way to the end of the gap at which it
    /// is a term: the closing end of a falling gap, and the opening end of any other.
    pub fn passes(self, group: Group, j: Index, k: Index) -> Bit {
        let (here, there) = (cell(group, j), cell(group, k));
        let (is_c, falling) = (self.cells.at(j).token.c, self.home_kinds.at(j).falling);
        all([is_c, falling, self.arcs.is_clear(here, there)])
            | all([is_c, !falling, self.arcs.is_clear(there, here)])
    }

    /// The height m of each gap, modulo p. Only units change it.
    pub fn residues(self, p: i64) -> Array<Digit> {
        let units = self.cells.map(|Position { token, .. }| {
            (token.unit & !token.negative, token.unit & token.negative)
        });
        Array::new(self.letters.len(), |i| {
            let steps = each(0, units.len(), |j| {
                let (up, down) = units.at(j).masked(self.homes.at(j).at(i));
                Inputs::from(down).times(p - 1) + up
            });
            remainder(steps, units.len() * (p - 1), p)
        })
    }
}

/// What the token of a cell is a term of. At most one wire is 1.
#[derive(Clone, Copy, Debug)]
pub struct Part {
    /// Of the x of its gap, an anchor.
    pub closes: Bit,
    /// Of the y of its gap, an anchor.
    pub opens: Bit,
    /// Of the step from x to y.
    pub carries: Bit,
    /// Of the r of a valley.
    pub stays: Bit,
}
britton_gates::wires!(Part {
    closes,
    opens,
    carries,
    stays
});

/// The stretches of one word.
#[derive(Clone, Copy, Debug)]
pub struct Stretches {
    /// By position, whether an anchor opens there.
    pub anchors: Array<Bit>,
    /// Between the anchors.
    pub arcs: Arcs,
    /// By cell.
    pub parts: Array<Part>,
}
britton_gates::wires!(Stretches {
    anchors,
    arcs,
    parts
});

impl Stretches {
    /// `valleys` marks the valleys that are anchors. O(L²) gates, in constant depth.
    pub fn new(gaps: Gaps, valleys: Array<Bit>) -> Stretches {
        block("gaps", || {
            let anchors = Array::new(valleys.len(), |i| {
                let kind = gaps.kinds.at(i);
                any([kind.falling, kind.rising, valleys.at(i)])
            });
            let anchored = gaps.at_home(anchors);
            let parts = Array::new(gaps.cells.len(), |j| {
                let (token, kind) = (gaps.cells.at(j).token, gaps.home_kinds.at(j));
                let height = token.t | token.unit;
                Part {
                    closes: (height & kind.falling) | (token.c & kind.rising),
                    opens: (token.c & kind.falling) | all([height, anchored.at(j), !kind.falling]),
                    carries: (token.c & kind.peak) | all([height, kind.valley, !anchored.at(j)]),
                    stays: token.c & kind.valley,
                }
            });
            Stretches {
                anchors,
                arcs: Arcs::new(anchors),
                parts,
            }
        })
    }

    /// Whether cell `j` is a term of the stretch that reaches gap `i`, and lies before that gap.
    pub fn flows_into(self, group: Group, j: Index, i: Index) -> Bit {
        let part = self.parts.at(j);
        (part.opens | part.carries) & self.arcs.is_clear(cell(group, j), i)
    }
}
