//! Reads the Britton tree of one word from the probes, the wires that a circuit keeps of each level.
//!
//! A token never moves. So the letters that pinch in a merge are those whose wires are 1 before it
//! and 0 after it, and the rings follow from the letters on the two sides. Only the root shows which
//! letters survive, so `survivors.rs` reads those last, and `marks.rs` then marks them on every level.

mod marks;
mod survivors;

use std::collections::HashSet;

use britton_circuits::{LevelState, TokenKind, TokenState, decode_leaves, decode_levels};

use super::power_circuit::PowerCircuit;
use super::rings::rings;
use super::symbols::Symbols;
use super::tree::{Segment, Step, Tree, TreeLevel};
use super::wires::Wires;
use super::writer::{Mark, Writer, written};
use crate::Notation;
use crate::encoding::Reader;

/// The number of segments that a merge makes into one, and that the direct stage does.
const MERGED_FACTORS: usize = 2;
const DIRECT_FACTORS: usize = 4;

/// The positions that the probes have for a leaf if p > 1, where a is spelled b⁻¹ t b.
const SPELLED_POSITIONS: usize = 3;

/// The levels end where a budget has run out, or where a saved circuit's probes make no sense.
pub(super) fn read_tree(wires: &Wires, verdict: Option<bool>, notation: &Notation) -> Tree {
    let leaves = decode_leaves(&wires.readout);
    let first_number = if leaves.is_some() { 0 } else { 1 };
    let states = leaves.into_iter().chain(decode_levels(&wires.readout));

    let mut probed: Vec<ProbedLevel> = Vec::new();
    for (number, state) in (first_number..).zip(states) {
        let Some(mut next) = ProbedLevel::read(number, state, wires, notation) else {
            break;
        };
        if let Some(below) = probed.last_mut() {
            if !below.can_lie_under(&next) {
                break;
            }
            below.join_to(&mut next.level, Some(&next.state.segments));
            next.leaf_at = below.leaves_of_products(&next);
        }
        probed.push(next);
    }

    let mut bare_root = probed.last_mut().and_then(|top| top.bare_root(verdict?));
    let survivors = survivors::letters(&mut probed);
    let reason = survivors::reason(&mut probed, verdict, wires);
    let mut above = bare_root.as_mut();
    for below in probed.iter_mut().rev() {
        below.mark(above, &survivors);
        above = Some(&mut below.level);
    }

    let levels = probed.into_iter().map(|probed| probed.level);
    Tree {
        symbols: Symbols::new(wires.circuit.spec().group(), notation),
        verdict,
        reason,
        levels: levels.chain(bare_root).collect(),
    }
}

/// Names one letter b^±1 on all levels. A leaf has at most one of each sign.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct LetterId {
    leaf: usize,
    is_inverse: bool,
}

impl LetterId {
    /// `leaf_at` has the leaf of each position of the token's segment.
    fn of(token: &TokenState, leaf_at: &[usize]) -> Option<LetterId> {
        (token.kind == TokenKind::B).then(|| LetterId {
            leaf: leaf_at[token.position],
            is_inverse: token.negative,
        })
    }
}

/// A level of the tree, with what it was read from. That is needed again once the level above shows
/// which of its letters pinch.
struct ProbedLevel<'a> {
    level: TreeLevel,
    state: LevelState,
    writer: Writer<'a>,
    /// By segment and position, the leaf that it comes from.
    leaf_at: Vec<Vec<usize>>,
    /// Its letters that pinch on the next level.
    pinching: HashSet<LetterId>,
}

impl<'a> ProbedLevel<'a> {
    /// Fails if no circuit can be in this state.
    fn read(
        number: usize,
        state: LevelState,
        wires: &Wires,
        notation: &'a Notation,
    ) -> Option<Self> {
        let group = wires.circuit.spec().group();
        let reader = Reader::new(group, wires.unit, &state)?;
        let mut writer = Writer { reader, notation };
        let mut power_circuit = PowerCircuit::read(&state, &mut writer)?;
        let step = if number == 0 {
            Step::Leaves
        } else {
            Step::Merge
        };
        let is_empty_word = state.segments.iter().all(Vec::is_empty);

        // The leaves are counted as on the lowest level. Where there is a level below, that corrects
        // them, since it knows the padding.
        let positions_per_leaf = if group.p().abs() > 1 {
            SPELLED_POSITIONS
        } else {
            1
        };
        let mut leaves = 0;
        let mut leaf_at = Vec::new();
        let mut segments = Vec::new();
        for tokens in &state.segments {
            // The empty word keeps one leaf, so that there is a tree to show.
            let is_only_leaf = is_empty_word && segments.is_empty();
            let is_padding = step == Step::Leaves && tokens.is_empty() && !is_only_leaf;
            let first_leaf = leaves;
            if !is_padding {
                leaves += state.positions.div_ceil(positions_per_leaf);
            }
            let leaf_of = |position| first_leaf + position / positions_per_leaf;
            leaf_at.push((0..state.positions).map(leaf_of).collect());
            let word = writer.reader.word(tokens)?;
            segments.push(Segment {
                word: written(&word, notation),
                has_letters: !word.syllables().is_empty(),
                leaves: first_leaf..leaves,
                pieces: writer.pieces(tokens, |_| None),
                tokens: power_circuit.tokens(tokens, &mut writer)?,
                ..Segment::default()
            });
        }
        let level = TreeLevel {
            number,
            step,
            segments,
            power_circuit: Some(power_circuit),
        };
        Some(Self {
            level,
            state,
            writer,
            leaf_at,
            pinching: HashSet::new(),
        })
    }

    /// Whether a merge or the direct stage can have made `above` from this level.
    fn can_lie_under(&self, above: &Self) -> bool {
        let products = above.state.segments.len();
        [MERGED_FACTORS * products, DIRECT_FACTORS * products].contains(&self.state.segments.len())
    }

    /// By segment and position of `above`, the leaf that it comes from. A level may drop padding from
    /// the end of its segments, or add some.
    fn leaves_of_products(&self, above: &Self) -> Vec<Vec<usize>> {
        let leaves_of = |product: &Segment| {
            let mut leaves = self.leaf_at[product.below.clone()].concat();
            leaves.resize(above.state.positions, product.leaves.start);
            leaves
        };
        above.level.segments.iter().map(leaves_of).collect()
    }

    /// The root above this level, if the circuit's last merge gives only the verdict and no word.
    fn bare_root(&mut self, is_trivial: bool) -> Option<TreeLevel> {
        if self.level.segments.len() != MERGED_FACTORS {
            return None;
        }
        let mut root = TreeLevel {
            number: self.level.number + 1,
            step: Step::Merge,
            segments: vec![Segment::default()],
            power_circuit: None,
        };
        // The wire `trivial` says that every letter pinches. If it is 0, no wire says which do.
        let nothing_left = [Vec::new()];
        self.join_to(&mut root, is_trivial.then_some(&nothing_left));
        Some(root)
    }

    /// Gives each segment of `above` its factors and rings, and marks the letters of this level that
    /// pinch. `tokens_above` are the tokens of those segments, if the wires show them.
    fn join_to(&mut self, above: &mut TreeLevel, tokens_above: Option<&[Vec<TokenState>]>) {
        let factor_count = self.level.segments.len() / above.segments.len();
        if factor_count > MERGED_FACTORS {
            above.step = Step::Direct;
        }
        for (index, product) in above.segments.iter_mut().enumerate() {
            product.below = index * factor_count..(index + 1) * factor_count;
            if let Some(tokens_above) = tokens_above {
                self.mark_pinches(product, &tokens_above[index]);
            }
            let factors = &self.level.segments[product.below.clone()];
            product.leaves = factors[0].leaves.start..factors[factor_count - 1].leaves.end;
            if let [left, right] = &self.state.segments[product.below.clone()] {
                // Each ring that holds pinches one letter of the left factor.
                let pinching = factors[0].pieces.iter().filter(|piece| piece.pinches());
                let holding = tokens_above.is_some().then(|| pinching.count());
                product.rings = rings(left, right, holding, &mut self.writer);
            }
        }
    }

    /// Cuts each factor of `product` at the letters b^±1 that are no longer among its tokens.
    fn mark_pinches(&mut self, product: &Segment, product_tokens: &[TokenState]) {
        let surviving: HashSet<usize> = product_tokens
            .iter()
            .filter(|token| token.kind == TokenKind::B)
            .map(|token| token.position)
            .collect();
        for (factors_before, factor) in product.below.clone().enumerate() {
            let offset = factors_before * self.state.positions;
            let pinches = |token: &TokenState| {
                token.kind == TokenKind::B && !surviving.contains(&(offset + token.position))
            };
            let tokens = &self.state.segments[factor];
            let mark_of = |token: &TokenState| pinches(token).then_some(Mark::Pinches);
            self.level.segments[factor].pieces = self.writer.pieces(tokens, mark_of);

            let pinching = tokens.iter().filter(|token| pinches(token));
            let leaf_at = &self.leaf_at[factor];
            self.pinching
                .extend(pinching.filter_map(|token| LetterId::of(token, leaf_at)));
        }
    }
}
