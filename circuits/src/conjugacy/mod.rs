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
mod terms;

use britton_gates::Circuit;
use britton_gates::formula::{Array, Bit, all, any, block, build, output, set_level};

pub use fixed::Fixed;

use crate::digits::{Digit, Number, digit_count};
use crate::plan::Margin;
use crate::power::scratch::Scratch;
use crate::tree::halves;
use crate::tree::leaves::{Letter, leaves};
use crate::tree::overflow::Overflow;
use crate::tree::state::State;
use crate::{Error, Group, Level, Plan, Request, within};
use gaps::Gaps;
use signatures::Necklaces;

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

/// The answer of a test for conjugacy.
struct Verdict {
    conjugate: Bit,
    /// Both words are conjugate into BS(p,pq), where the signatures decide nothing.
    is_open: Bit,
    /// If a budget has run out, the other two wires are nonsense.
    overflow: Overflow,
}

/// Words that are cyclically reduced in place.
struct Circles {
    state: State,
    /// By word and position spelled out, whether the cyclic reduction has turned it to the front.
    is_back: Array<Array<Bit>>,
}

/// However small the budget is, the valuations get room for one digit for each so many cells.
const CELLS_PER_BUDGETED_DIGIT: i64 = 4;

/// The most non-zero compact digits that the valuations of a word of `cells` cells have together:
/// for each cell, as many as p has.
fn most_digits(group: Group, cells: i64) -> i64 {
    let p = group.p();
    let base = group.base();
    let is_nonzero = |&place: &i64| p / base.pow(place as u32) % base != 0;
    let nonzero_digits_of_p = (0..digit_count(p, base)).filter(is_nonzero).count();
    cells * nonzero_digits_of_p as i64
}

/// The room that the signatures of two words need. The small constants grow by the slots of the
/// signatures' scratch list, and by those of the valuations' list.
fn margin_for_signatures(group: Group, cells: i64, digit_room: i64) -> Margin {
    if group.is_flat() {
        return Margin::default();
    }
    let terms_of_a_word = cells + 2 * digit_room;
    let slots_of_signatures = 2 * terms_of_a_word * signatures::stride(group);
    let slots_of_valuations = Scratch::LEAST_STRIDE * cells;
    Margin {
        constants: slots_of_signatures + slots_of_valuations,
        guards: 0,
    }
}

/// The letters with these codes, as constants.
fn constant_word(codes: &[u8]) -> Array<Letter> {
    let bits_of = |&code: &u8| (0..Letter::WIRES).map(move |bit| code >> bit & 1);
    let bits: Vec<u8> = codes.iter().flat_map(bits_of).collect();
    let wires = Number::from_digits(&bits, 2).map(Digit::is_nonzero);
    Letter::read_all(wires).slice(0, codes.len() as i64)
}

impl ConjugacyPlan {
    /// Plans the circuit for two words of `request.n` letters, or for one and a fixed element.
    pub fn new(request: Request, fixed: Option<Fixed>) -> Result<ConjugacyPlan, Error> {
        let group = request.group;
        let n = within("the length n", request.n, 1, Plan::LONGEST / 2)?;
        if let Some(fixed) = &fixed {
            fixed.check(group)?;
        }
        let longest = match &fixed {
            Some(Fixed::Word(codes)) => n.max(codes.len() as i64),
            _ => n,
        };
        let doubled = Request {
            n: 2 * longest as u64,
            ..request
        };
        let cells = Plan::new(doubled)?.root().segment_len.value();
        let most_digits = most_digits(group, cells);
        let digit_room = request.nodes.map_or(most_digits, |budget| {
            let affordable = (budget as i64).max(cells / CELLS_PER_BUDGETED_DIGIT);
            affordable.min(most_digits)
        });
        let margin = match &fixed {
            None | Some(Fixed::Word(_)) => margin_for_signatures(group, cells, digit_room),
            Some(fixed) => fixed.margin(group, cells),
        };
        Ok(ConjugacyPlan {
            n,
            fixed,
            trees: Plan::for_conjugacy(doubled, margin)?,
            digit_room,
            may_lack_room: digit_room < most_digits,
        })
    }

    /// The most nodes that a level's power circuit has.
    pub fn nodes(&self) -> u64 {
        self.trees.nodes()
    }

    /// The level that takes the cyclically reduced words.
    fn last_level(&self) -> &Level {
        &self.trees.levels()[self.trees.depth() as usize]
    }

    fn group(&self) -> Group {
        self.trees.request().group
    }

    /// Reduces one word or two in the halves of the tree, and then cyclically.
    fn reduce(&self, words: Array<Array<Letter>>) -> Circles {
        let group = self.group();
        let root = self.trees.root();
        let last_level = self.last_level();
        let letters = words.map(|word| word.slice(0, root.segment_len)).flatten();
        let leaves = leaves(&self.trees, letters);
        let used_leaves = leaves.slice(0, leaves.len() / 2 * words.len());
        let reduced = halves(&self.trees, used_leaves);

        set_level(self.trees.depth());
        let circle = |word| cyclic::cyclically_reduce(group, root, word, reduced.nodes, last_level);
        let circles = Circles {
            state: reduced.advance(group, reduced.segments.map(circle), last_level),
            is_back: reduced.segments.map(|word| cyclic::back_half(group, word)),
        };
        set_level(self.trees.depth() + 1);
        circles
    }

    /// Whether two words are conjugate.
    fn compare(&self, words: [Array<Letter>; 2]) -> Verdict {
        let group = self.group();
        let longest = words[0].len().max(words[1].len());
        let state = self
            .reduce(words.map(|word| word.slice(0, longest)).into())
            .state;
        let gaps = state.segments.map(|word| Gaps::new(group, word));
        let Necklaces {
            of_words,
            lacks_room,
        } = if group.is_flat() {
            Necklaces {
                of_words: gaps.map(|gaps| flat::necklace(group, gaps)),
                lacks_room: Bit::ZERO,
            }
        } else {
            signatures::necklaces(group, self.last_level(), gaps, state.nodes, self.digit_room)
        };
        let matches = rotations::match_rotations(of_words.at(0), of_words.at(1));
        block("verdict", || {
            let is_decisive = of_words.map(|necklace| necklace.is_decisive);
            let needs_more_room = lacks_room & all(is_decisive) & self.may_lack_room.into();
            Verdict {
                overflow: Overflow {
                    any: state.overflow.any | needs_more_room,
                    ..state.overflow
                },
                conjugate: matches & all(is_decisive),
                is_open: !any(is_decisive),
            }
        })
    }

    /// Whether the input words are conjugate to each other, or the one to the fixed element.
    fn decide(&self, words: Array<Array<Letter>>) -> Verdict {
        match &self.fixed {
            None => self.compare([words.at(0), words.at(1)]),
            Some(Fixed::Word(codes)) => self.compare([constant_word(codes), words.at(0)]),
            Some(fixed) => {
                let Circles { state, is_back } = self.reduce(words);
                let level = self.last_level();
                Verdict {
                    conjugate: fixed.contains(self.group(), level, state, is_back.at(0)),
                    is_open: Bit::ZERO,
                    overflow: state.overflow,
                }
            }
        }
    }

    /// The number of input wires: three for each of n letters, or of 2n without a fixed element.
    pub fn inputs(&self) -> u64 {
        let words = if self.fixed.is_some() { 1 } else { 2 };
        (words * self.n * Letter::WIRES) as u64
    }

    /// Output 0 says "conjugate". Output 1 says "unknown", and output 0 is then 0; with a fixed
    /// element and no budget it does not exist. For two words and a budget, an output 2 says that
    /// the nodes are the reason. With a budget of rings, the last output says that those are.
    pub fn build(&self) -> Circuit {
        let has_two_words = self.fixed.is_none();
        let request = self.trees.request();
        build(self.inputs() as i64, |inputs| {
            let verdict = self.decide(Letter::read_all(inputs).chunks(self.n));
            let overflow = verdict.overflow;
            block("verdict", || {
                output("conjugate", verdict.conjugate & !overflow.any);
                if has_two_words || request.has_budget() {
                    output("unknown", verdict.is_open | overflow.any);
                }
                if has_two_words && request.has_budget() {
                    output("out-of-nodes", overflow.any & !overflow.of_rings);
                }
                if request.rings.is_some() {
                    output("out-of-rings", overflow.of_rings);
                }
            });
        })
    }
}
