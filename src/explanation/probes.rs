//! Reads the Britton tree of one word from the probes, the wires that a circuit keeps of each level.
//!
//! A token never moves. So the letters that pinch in a merge are those whose wires are 1 before it
//! and 0 after it, and the rings follow from the letters on the two sides.

use std::collections::HashSet;

use britton_circuits::{LevelState, TokenKind, TokenState, decode_leaves, decode_levels};

use super::power_circuit::PowerCircuit;
use super::rings::rings;
use super::tree::{Segment, Step, Tree, TreeLevel};
use super::wires::Wires;
use super::writer::{Writer, written};
use crate::Notation;
use crate::encoding::Reader;

/// The number of segments that a merge makes into one, and that the direct stage does.
const MERGED_FACTORS: usize = 2;
const DIRECT_FACTORS: usize = 4;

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
        }
        probed.push(next);
    }

    let root = probed.last_mut().and_then(|top| top.bare_root(verdict?));
    let levels = probed.into_iter().map(|probed| probed.level).chain(root);
    Tree {
        group: wires.circuit.spec().group(),
        verdict,
        levels: levels.collect(),
    }
}

/// A level of the tree, with what it was read from. That is needed again once the level above shows
/// which of its letters pinch.
struct ProbedLevel<'a> {
    level: TreeLevel,
    state: LevelState,
    writer: Writer<'a>,
}

impl<'a> ProbedLevel<'a> {
    /// Fails if no circuit can be in this state.
    fn read(
        number: usize,
        state: LevelState,
        wires: &Wires,
        notation: &'a Notation,
    ) -> Option<Self> {
        let reader = Reader::new(wires.circuit.spec().group(), wires.unit, &state)?;
        let mut writer = Writer { reader, notation };
        let mut power_circuit = PowerCircuit::read(&state, &mut writer)?;
        let step = if number == 0 {
            Step::Leaves
        } else {
            Step::Merge
        };
        let is_empty_word = state.segments.iter().all(Vec::is_empty);

        // Each segment counts as one leaf here. `join_to` corrects that where there is a level below.
        let mut leaves = 0;
        let mut segments = Vec::new();
        for tokens in &state.segments {
            // The empty word keeps one leaf, so that there is a tree to show.
            let is_only_leaf = is_empty_word && segments.is_empty();
            let is_padding = step == Step::Leaves && tokens.is_empty() && !is_only_leaf;
            let first_leaf = leaves;
            leaves += usize::from(!is_padding);
            let word = writer.reader.word(tokens)?;
            segments.push(Segment {
                word: written(&word, notation),
                has_letters: !word.syllables().is_empty(),
                leaves: first_leaf..leaves,
                pieces: writer.pieces(tokens, |_| false),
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
        })
    }

    /// Whether a merge or the direct stage can have made `above` from this level.
    fn can_lie_under(&self, above: &Self) -> bool {
        let products = above.state.segments.len();
        [MERGED_FACTORS * products, DIRECT_FACTORS * products].contains(&self.state.segments.len())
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
                let pinching = factors[0].pieces.iter().filter(|piece| piece.pinches);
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
            self.level.segments[factor].pieces = self.writer.pieces(tokens, pinches);
        }
    }
}
