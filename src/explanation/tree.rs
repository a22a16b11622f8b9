//! The Britton tree of one word, as plain data that every form of an explanation is made from.

use std::ops::Range;

use super::phrase::Phrase;
use super::power_circuit::{PowerCircuit, Token};
use super::reason::Reason;
use super::rings::Ring;
use super::symbols::Symbols;
use super::writer::{Mark, Piece, TOO_LARGE};
use crate::Circuit;
use crate::system::figures::readable;

pub(super) struct Tree {
    pub symbols: Symbols,
    pub verdict: Option<bool>,
    pub reason: Reason,
    /// From the leaves upwards. Files of the first version show no leaves, and start at level 1, so
    /// a level's index here need not be its number.
    pub levels: Vec<TreeLevel>,
}

/// Where a segment stands in the tree, counted as in the JSON.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Address {
    /// The number of its level.
    pub level: usize,
    /// Its index in that level, padding included.
    pub segment: usize,
}

/// How a level makes its segments.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Step {
    /// Each segment is a position of the input.
    Leaves,
    /// Four letters are reduced by direct formulas, without rings.
    Direct,
    /// Two neighbouring segments of the level below are multiplied.
    Merge,
}

pub(super) struct TreeLevel {
    pub number: usize,
    pub step: Step,
    pub segments: Vec<Segment>,
    /// Holds the exponents of its segments. A root that gives only the verdict has none.
    pub power_circuit: Option<PowerCircuit>,
}

/// A stretch of the input, after the reductions of one level.
#[derive(Default)]
pub(super) struct Segment {
    /// There is none if it is too large to print, or if the root gives only the verdict.
    pub word: Option<String>,
    /// Its word is not the empty one, though it may still be the identity.
    pub has_letters: bool,
    /// The leaves below it, numbered without those that are padding.
    pub leaves: Range<usize>,
    /// Its factors, as indices into the segments of the level below.
    pub below: Range<usize>,
    /// The word, cut at the letters that pinch on the next level.
    pub pieces: Vec<Piece>,
    /// The same, cut also at the letters that survive, and with each a spelled out that has a letter
    /// in a ring that the next level reaches.
    pub marked: Vec<Piece>,
    /// The same again, spelled out for the rings that are not reached too.
    pub spelled: Vec<Piece>,
    /// Whether `spelled` brings out a letter of a ring that `pieces` hides in an a.
    pub hides_ring_letters: bool,
    /// Whether `spelled` has a letter b^±1 that `word` has only within an a.
    pub spells_an_a: bool,
    /// The rings of the merge that made it, from the cut outwards.
    pub rings: Vec<Ring>,
    pub tokens: Vec<Token>,
}

impl Segment {
    /// Whether it lies wholly over empty positions of the input.
    pub fn is_padding(&self) -> bool {
        self.leaves.is_empty()
    }

    pub fn has_pinch(&self) -> bool {
        self.pieces.iter().any(Piece::pinches)
    }

    pub fn has_survivor(&self) -> bool {
        self.marked.iter().any(|piece| piece.mark == Mark::Survives)
    }

    /// Its leaves, counted from 1, as in `leaves 5-8`.
    pub fn name(&self) -> String {
        match self.leaves.len() {
            1 => format!("leaf {}", self.leaves.end),
            _ => format!("leaves {}-{}", self.leaves.start + 1, self.leaves.end),
        }
    }
}

impl TreeLevel {
    pub fn name(&self) -> String {
        match self.step {
            Step::Leaves => "leaves".to_owned(),
            Step::Direct | Step::Merge => format!("level {}", self.number),
        }
    }

    /// One of its segments, as in `level 2, leaves 1-8`.
    pub fn name_of(&self, segment: &Segment) -> String {
        match self.step {
            Step::Leaves => segment.name(),
            Step::Direct | Step::Merge => format!("{}, {}", self.name(), segment.name()),
        }
    }

    /// The segments that are not padding.
    pub fn shown(&self) -> impl Iterator<Item = &Segment> + Clone {
        self.segments.iter().filter(|segment| !segment.is_padding())
    }

    /// The tokens of all its segments.
    pub fn tokens(&self) -> impl Iterator<Item = &Token> {
        self.segments.iter().flat_map(|segment| &segment.tokens)
    }

    /// Whether its segments have words, as all have but a root that gives only the verdict.
    pub fn has_words(&self) -> bool {
        self.power_circuit.is_some()
    }

    /// The text of one of its segments, if the level has words.
    pub fn word_of<'a>(&self, segment: &'a Segment) -> Option<&'a str> {
        let text = segment.word.as_deref().unwrap_or(TOO_LARGE);
        self.has_words().then_some(text)
    }

    /// What stands for a segment in a picture of the tree. A leaf is one letter, even where the
    /// gates spell it with three.
    pub fn caption(&self, segment: &Segment) -> Vec<Piece> {
        match self.word_of(segment) {
            None => vec![Piece::plain("root")],
            Some(word) if self.step == Step::Leaves => {
                let mark = segment.marked.iter().map(|piece| piece.mark).max();
                vec![Piece::new(word, mark.unwrap_or(Mark::Plain))]
            }
            Some(_) => segment.marked.clone(),
        }
    }
}

impl Tree {
    pub fn verdict_in_words(&self) -> &'static str {
        match self.verdict {
            Some(true) => "trivial",
            Some(false) => "nontrivial",
            None => "unknown",
        }
    }

    /// The number of leaves that are not padding.
    pub fn leaves(&self) -> usize {
        let last = self.levels.first().and_then(|level| level.segments.last());
        last.map_or(0, |segment| segment.leaves.end)
    }

    /// The factors of a segment of `self.levels[level_index]`, without padding.
    pub fn factors(&self, level_index: usize, segment: &Segment) -> Vec<&Segment> {
        if level_index == 0 {
            return Vec::new();
        }
        let below = &self.levels[level_index - 1].segments[segment.below.clone()];
        below.iter().filter(|factor| !factor.is_padding()).collect()
    }

    /// Whether this step judged an opposite pair that survives.
    pub fn is_reason(&self, level: &TreeLevel, segment: &Segment) -> bool {
        let pairs = self.reason.pairs();
        pairs.iter().any(|pair| pair.is_judged_in(level, segment))
    }

    /// The sentences under the reason on a slide and on the page.
    pub fn background(&self, circuit: &Circuit) -> [Phrase; 2] {
        let gates = readable(&circuit.gates());
        let size = format!("{circuit}: {gates} gates, depth {}.", circuit.depth());
        let join = |text: Phrase, note| text.prose(" ").then(note);
        let conventions = self
            .notes()
            .into_iter()
            .fold(self.symbols.presentation(), join);
        [conventions, Phrase::new(&size)]
    }

    /// What a reader must know besides the levels.
    pub fn notes(&self) -> Vec<Phrase> {
        let root = self.levels.last().and_then(|level| level.segments.last());
        let mut notes = Vec::new();
        if self.verdict == Some(true) && root.is_some_and(|root| root.has_letters) {
            notes.push(Phrase::new(
                "Merges only pinch; the verdict adds up what is left.",
            ));
        }
        notes.extend(self.symbols.notes());
        if let Reason::Unknown { budget } = self.reason {
            notes.push(Phrase::new(&format!(
                "The budget of {budget} ran out above the last level shown."
            )));
        }
        notes
    }
}
