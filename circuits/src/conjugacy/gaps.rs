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
use crate::logic::select::{OneHot, select};
use crate::tree::token::{Position, Token, spelled_out};

/// Which parts of a circle are free of barriers. Element `[from][len]` says that the `len` positions
/// after `from` are.
#[derive(Clone, Copy, Debug)]
pub struct Arcs(Array<Array<Bit>>);
britton_gates::wires!(Arcs { 0 });

impl Arcs {
    /// The arcs of a circle of L positions, given which are barriers. L² gates, and depth 2.
    pub fn new(barriers: Array<Bit>) -> Arcs {
        let len = barriers.len();
        let free = barriers.map(|barrier| !barrier);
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
pub struct GapKind {
    pub falling: Bit,
    pub rising: Bit,
    pub valley: Bit,
    pub peak: Bit,
}
britton_gates::wires!(GapKind {
    falling,
    rising,
    valley,
    peak
});

/// Where the token of the j-th *cell* stands in the word spelled out. A cell is a position of the
/// tree. If the letters of an a share a cell, each cell is spelled out as b⁻¹, a token and b.
pub fn token_position(group: Group, j: Index) -> Index {
    if group.shares_positions() {
        j * Token::PARTS + 1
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
    pub kinds: Array<GapKind>,
    /// The word itself.
    pub cells: Array<Position>,
    /// For each cell, the gap that it lies in. It is nonsense for a cell without a token.
    pub gap_of_cell: Array<OneHot>,
    /// For each cell, the kind of that gap.
    pub kind_at_cell: Array<GapKind>,
    /// Between the letters.
    arcs: Arcs,
}
britton_gates::wires!(Gaps {
    letters,
    kinds,
    cells,
    gap_of_cell,
    kind_at_cell,
    arcs
});

impl Gaps {
    /// The gaps of a circular word of L cells. O(L²) gates, in constant depth.
    pub fn new(group: Group, cells: Array<Position>) -> Gaps {
        block("gaps", || {
            let word = spelled_out(group, cells.map(|cell| cell.token));
            let len = word.len();
            let letters = word.map(Token::has_letter);
            let inverse = word.map(|token| token.inverse_b);
            let arcs = Arcs::new(letters);
            let kinds = Array::new(len, |i| {
                let closes_with_inverse = select(len, |j| (arcs.is_clear(i, j), inverse.at(j)));
                let opens_with_b = word.at(i).b;
                GapKind {
                    falling: inverse.at(i) & closes_with_inverse,
                    rising: opens_with_b & !closes_with_inverse,
                    valley: inverse.at(i) & !closes_with_inverse,
                    peak: opens_with_b & closes_with_inverse,
                }
            });
            let gap_of_cell = Array::new(cells.len(), |j| {
                Array::new(len, |i| {
                    letters.at(i) & arcs.is_clear(i, token_position(group, j))
                })
            });
            Gaps {
                letters,
                kinds,
                cells,
                gap_of_cell,
                kind_at_cell: gap_of_cell.map(|gap| select(len, |i| (gap.at(i), kinds.at(i)))),
                arcs,
            }
        })
    }

    /// From a value for each gap, to the value of each cell's gap.
    pub fn by_cell<T: Wires>(self, values: Array<T>) -> Array<T> {
        self.gap_of_cell
            .map(|gap| select(gap.len(), |i| (gap.at(i), values.at(i))))
    }

    /// Whether the c-token in cell `j` passes cell `k` on its way to the end of the gap at which it
    /// is a term: the closing end of a falling gap, and the opening end of any other.
    pub fn passes(self, group: Group, j: Index, k: Index) -> Bit {
        let (here, there) = (token_position(group, j), token_position(group, k));
        let is_c = self.cells.at(j).token.c;
        let falling = self.kind_at_cell.at(j).falling;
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
                let (up, down) = units.at(j).masked(self.gap_of_cell.at(j).at(i));
                Inputs::from(down).times(p - 1) + up
            });
            remainder(steps, units.len() * (p - 1), p)
        })
    }
}

/// What the token of a cell is a term of. At most one wire is 1.
#[derive(Clone, Copy, Debug)]
pub struct Share {
    /// Of the x of its gap, an anchor.
    pub in_x: Bit,
    /// Of the y of its gap, an anchor.
    pub in_y: Bit,
    /// Of the step from x to y.
    pub in_step: Bit,
    /// Of the r of a valley.
    pub in_r: Bit,
}
britton_gates::wires!(Share {
    in_x,
    in_y,
    in_step,
    in_r
});

/// The stretches of one word.
#[derive(Clone, Copy, Debug)]
pub struct Stretches {
    /// By position, whether an anchor opens there.
    pub anchors: Array<Bit>,
    /// Between the anchors.
    pub arcs: Arcs,
    /// By cell.
    pub shares: Array<Share>,
}
britton_gates::wires!(Stretches {
    anchors,
    arcs,
    shares
});

impl Stretches {
    /// `valleys` marks the valleys that are anchors. O(L²) gates, in constant depth.
    pub fn new(gaps: Gaps, valleys: Array<Bit>) -> Stretches {
        block("gaps", || {
            let anchors = Array::new(valleys.len(), |i| {
                let kind = gaps.kinds.at(i);
                any([kind.falling, kind.rising, valleys.at(i)])
            });
            let anchored = gaps.by_cell(anchors);
            let shares = Array::new(gaps.cells.len(), |j| {
                let token = gaps.cells.at(j).token;
                let kind = gaps.kind_at_cell.at(j);
                let height = token.t | token.unit;
                Share {
                    in_x: (height & kind.falling) | (token.c & kind.rising),
                    in_y: (token.c & kind.falling) | all([height, anchored.at(j), !kind.falling]),
                    in_step: (token.c & kind.peak) | all([height, kind.valley, !anchored.at(j)]),
                    in_r: token.c & kind.valley,
                }
            });
            Stretches {
                anchors,
                arcs: Arcs::new(anchors),
                shares,
            }
        })
    }

    /// Whether cell `j` is a term of the stretch that reaches gap `i`, and lies before that gap.
    pub fn flows_into(self, group: Group, j: Index, i: Index) -> Bit {
        let share = self.shares.at(j);
        (share.in_y | share.in_step) & self.arcs.is_clear(token_position(group, j), i)
    }
}
