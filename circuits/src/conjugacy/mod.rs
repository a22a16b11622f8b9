//! Theorem C: the conjugacy problem, for two words (Theorem 68) or for one word and a fixed element
//! (Proposition 70).
//!
//! Britton trees reduce the words on one power circuit, and one more merge reduces them cyclically.
//! The paper then solves a word problem for each rotation. Here each gap between two letters b^±1
//! gets a *signature* that conjugation does not change, and the rotations only compare signatures.
//! `docs/theory/conjugacy-circuits.md` has the proofs.

mod cyclic;
mod fixed;
mod flat;
mod gaps;
mod heights;
mod logarithms;
mod rotations;
mod signatures;
mod solvable;

use britton_gates::Circuit;
use britton_gates::formula::{Array, Bit, all, any, block, build, output, set_level};

pub use fixed::Fixed;

use crate::digits::{Number, digit_count};
use crate::plan::Margin;
use crate::tree::halves;
use crate::tree::leaves::{Letter, leaves};
use crate::tree::state::State;
use crate::{Error, Group, Level, Plan, Request, within};
use gaps::Gaps;

/// The sizes of a circuit for the conjugacy problem.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ConjugacyPlan {
    /// The letters of an input word.
    n: i64,
    fixed: Option<Fixed>,
    /// The plan of a word of twice the length. Each half of its tree reduces one word.
    trees: Plan,
    /// For so many digits of the valuations of one word there is room.
    digit_room: i64,
    /// They may have more, and then the answer is "unknown".
    may_lack_room: bool,
}

/// The most non-zero compact digits that the valuations of a word of `cells` cells have together.
fn most_digits(group: Group, cells: i64) -> i64 {
    let (p, base) = (group.p(), group.base());
    let of_p = (0..digit_count(p, base)).filter(|&place| p / base.pow(place as u32) % base != 0);
    cells * of_p.count() as i64
}

impl ConjugacyPlan {
    /// Plans the circuit for two words of `request.n` letters, or for one and a fixed element.
    pub fn new(request: Request, fixed: Option<Fixed>) -> Result<ConjugacyPlan, Error> {
        let group = request.group;
        let n = within("the length n", request.n, 1, Plan::LONGEST / 2)?;
        fixed.as_ref().map_or(Ok(()), |fixed| fixed.check(group))?;
        let longest = match &fixed {
            Some(Fixed::Word(codes)) => n.max(codes.len() as i64),
            _ => n,
        };
        let doubled = Request {
            n: 2 * longest as u64,
            ..request
        };
        let cells = Plan::new(doubled)?.root().segment_len.value();
        let most = most_digits(group, cells);
        let budget = request.nodes.map(|nodes| (nodes as i64).max(cells / 4));
        let room = budget.map_or(most, |budget| budget.min(most));
        let margin = match &fixed {
            None | Some(Fixed::Word(_)) if !group.is_flat() => Margin {
                constants: 2 * (cells + 2 * room) * signatures::stride(group) + 2 * cells,
                guards: 0,
            },
            Some(fixed) => fixed.margin(group, cells),
            None => Margin::default(),
        };
        let trees = Plan::for_conjugacy(doubled, margin)?;
        Ok(ConjugacyPlan {
            n,
            fixed,
            trees,
            digit_room: room,
            may_lack_room: room < most,
        })
    }

    /// The most nodes that a level's power circuit has.
    pub fn nodes(&self) -> u64 {
        self.trees.nodes()
    }

    /// The level that takes the cyclically reduced words.
    fn last(&self) -> &Level {
        &self.trees.levels()[self.trees.depth() as usize]
    }

    fn group(&self) -> Group {
        self.trees.request().group
    }

    /// The words cyclically reduced, and which positions of each have been turned to the front.
    fn reduce(&self, words: Array<Array<Letter>>) -> (State, Array<Array<Bit>>) {
        let (group, root) = (self.group(), self.trees.root());
        let cells = root.segment_len;
        let letters = words.map(|word| word.slice(0, cells)).flatten();
        let leaves = leaves(&self.trees, letters);
        let state = halves(&self.trees, leaves.slice(0, leaves.len() / 2 * words.len()));
        let depth = self.trees.depth();
        set_level(depth);
        let reduced = (state.segments)
            .map(|word| cyclic::cyclically_reduce(group, root, word, state.nodes, self.last()));
        let result = (
            state.advance(group, reduced, self.last()),
            state.segments.map(|word| cyclic::back_half(group, word)),
        );
        set_level(depth + 1);
        result
    }

    /// Whether two words are conjugate, whether that is left open, and whether a budget has run
    /// out.
    fn compare(&self, words: [Array<Letter>; 2]) -> [Bit; 3] {
        let (group, longest) = (self.group(), words[0].len().max(words[1].len()));
        let (state, _) = self.reduce(words.map(|word| word.slice(0, longest)).into());
        let gaps = state.segments.map(|word| Gaps::new(group, word));
        let (necklaces, too_many) = if group.is_flat() {
            (gaps.map(|gaps| flat::necklace(group, gaps)), Bit::ZERO)
        } else {
            signatures::necklaces(group, self.last(), gaps, state.nodes, self.digit_room)
        };
        let matches = rotations::match_rotations(necklaces.at(0), necklaces.at(1));
        block("verdict", || {
            let decisive = necklaces.map(|necklace| necklace.is_decisive);
            let overflow = state.overflow | (too_many & all(decisive) & self.may_lack_room.into());
            [matches & all(decisive), !any(decisive), overflow]
        })
    }

    /// The number of input wires: three for each of n letters, or of 2n without a fixed element.
    pub fn inputs(&self) -> u64 {
        self.n as u64 * if self.fixed.is_some() { 3 } else { 6 }
    }

    /// Output 0 says "conjugate". Output 1 says "unknown", and output 0 is then 0; with a fixed
    /// element and no budget it does not exist. For two words and a budget, an output 2 says that
    /// the budget is the reason.
    pub fn build(&self) -> Circuit {
        build(self.inputs() as i64, |inputs| {
            let words = inputs.chunks(3).map(Letter::from).chunks(self.n);
            let [conjugate, open, overflow] = match &self.fixed {
                None => self.compare([words.at(0), words.at(1)]),
                Some(Fixed::Word(codes)) => {
                    let bits: Vec<u8> = (codes.iter())
                        .flat_map(|code| [code & 1, code >> 1 & 1, code >> 2 & 1])
                        .collect();
                    let wires = Number::from_digits(&bits, 2).map(|digit| digit.is_nonzero());
                    let word = wires.chunks(3).map(Letter::from);
                    self.compare([word.slice(0, codes.len() as i64), words.at(0)])
                }
                Some(fixed) => {
                    let (state, back) = self.reduce(words);
                    let holds = fixed.contains(self.group(), self.last(), state, back.at(0));
                    [holds, Bit::ZERO, state.overflow]
                }
            };
            let is_budgeted = self.trees.request().nodes.is_some();
            block("verdict", || {
                output("conjugate", conjugate & !overflow);
                if self.fixed.is_none() {
                    output("unknown", open | overflow);
                }
                if is_budgeted {
                    let name = self.fixed.as_ref().map_or("out-of-nodes", |_| "unknown");
                    output(name, overflow);
                }
            });
        })
    }
}
