//! The Britton tree of one word, read from the probes.
//!
//! A token never moves. So the letters that pinch in a merge are those whose wires are 1 before it and
//! 0 after it, and the rings follow from the letters on the two sides.

use std::collections::HashSet;
use std::ops::Range;

use britton_circuits::{LevelState, TokenKind, TokenState, decode_leaves, decode_levels};

use super::power_circuit::{PowerCircuit, Token};
use super::rings::{Ring, rings};
use super::wires::Wires;
use crate::encoding::Reader;
use crate::{Group, Notation, Word};

/// Stands in for a word that cannot be printed.
pub(super) const TOO_LARGE: &str = "(too large to print)";

pub(super) struct Tree {
    pub group: Group,
    pub verdict: Option<bool>,
    /// From the leaves upwards. Files of the first version show no leaves, and start at level 1.
    pub levels: Vec<Level>,
}

/// How a level makes its segments.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Step {
    Leaves,
    /// Four letters are reduced by direct formulas, without rings.
    Direct,
    Merge,
}

pub(super) struct Level {
    pub number: usize,
    pub step: Step,
    pub segments: Vec<Segment>,
    /// The power circuit of its exponents. A root that gives only the verdict has none.
    pub nodes: Option<PowerCircuit>,
}

#[derive(Default)]
pub(super) struct Segment {
    /// There is none if it is too large to print, or if the root gives only the verdict.
    pub word: Option<String>,
    /// Its word is not the empty one, though it may still be the identity.
    pub has_letters: bool,
    /// The leaves below it, numbered without those that are padding.
    pub leaves: Range<usize>,
    /// Its factors on the level below.
    pub below: Range<usize>,
    /// The word, cut at the letters that pinch on the next level.
    pub pieces: Vec<Piece>,
    /// The rings of the merge that made it, from the cut outwards.
    pub rings: Vec<Ring>,
    pub tokens: Vec<Token>,
}

#[derive(Clone)]
pub(super) struct Piece {
    pub text: String,
    pub pinches: bool,
}

impl Piece {
    pub fn plain(text: &str) -> Piece {
        let (text, pinches) = (text.to_owned(), false);
        Piece { text, pinches }
    }
}

/// The word in this notation, unless it is too large to print.
pub(super) fn written(word: &Word, notation: &Notation) -> Option<String> {
    let printable = word.check_printable().ok();
    printable.map(|()| notation.display(word).to_string())
}

/// Turns the tokens of one level into text.
pub(super) struct Writer<'a> {
    pub reader: Reader,
    pub notation: &'a Notation,
}

impl Writer<'_> {
    /// The product of some tokens.
    pub fn text(&mut self, tokens: &[TokenState]) -> String {
        let word = self.reader.word(tokens);
        let text = word.and_then(|word| written(&word, self.notation));
        text.unwrap_or_else(|| TOO_LARGE.to_owned())
    }

    fn pieces(
        &mut self,
        tokens: &[TokenState],
        pinches: &dyn Fn(&TokenState) -> bool,
    ) -> Vec<Piece> {
        let runs = tokens.chunk_by(|x, y| !pinches(x) && !pinches(y));
        let identity = self.text(&[]);
        let mut pieces = Vec::from_iter(runs.map(|run| Piece {
            text: self.text(run),
            pinches: pinches(&run[0]),
        }));
        pieces.retain(|piece| piece.text != identity);
        if pieces.is_empty() {
            pieces.push(Piece::plain(&identity));
        }
        pieces
    }
}

impl Segment {
    /// Whether it lies wholly over empty positions of the input.
    pub fn is_padding(&self) -> bool {
        self.leaves.is_empty()
    }

    pub fn has_pinch(&self) -> bool {
        self.pieces.iter().any(|piece| piece.pinches)
    }

    /// Its leaves, counted from 1, as in `leaves 5-8`.
    pub fn name(&self) -> String {
        match self.leaves.len() {
            1 => format!("leaf {}", self.leaves.end),
            _ => format!("leaves {}-{}", self.leaves.start + 1, self.leaves.end),
        }
    }
}

impl Level {
    pub fn name(&self) -> String {
        match self.step {
            Step::Leaves => "leaves".to_owned(),
            _ => format!("level {}", self.number),
        }
    }

    /// What stands for a segment in a picture of the tree. A leaf is one letter, even where the gates
    /// spell it with three.
    pub fn caption(&self, segment: &Segment) -> Vec<Piece> {
        match self.word_of(segment) {
            None => vec![Piece::plain("root")],
            Some(word) if self.step == Step::Leaves => {
                let (text, pinches) = (word.to_owned(), segment.has_pinch());
                vec![Piece { text, pinches }]
            }
            Some(_) => segment.pieces.clone(),
        }
    }

    /// The segments that are no padding.
    pub fn shown(&self) -> impl Iterator<Item = &Segment> + Clone {
        self.segments.iter().filter(|x| !x.is_padding())
    }

    /// The text of one of its segments.
    pub fn word_of<'a>(&self, segment: &'a Segment) -> Option<&'a str> {
        self.nodes.as_ref()?;
        Some(segment.word.as_deref().unwrap_or(TOO_LARGE))
    }

    /// Fails if the state is none that a circuit can be in.
    fn read(number: usize, state: &LevelState, writer: &mut Writer) -> Option<Level> {
        let mut nodes = PowerCircuit::read(state, writer)?;
        let (mut segments, mut leaves) = (Vec::new(), 0);
        // The empty word keeps one leaf, so that there is a tree to show.
        let is_empty = state.segments.iter().all(Vec::is_empty);
        for tokens in &state.segments {
            let first = leaves;
            leaves += usize::from(number > 0 || !tokens.is_empty() || (is_empty && leaves == 0));
            let word = writer.reader.word(tokens)?;
            segments.push(Segment {
                word: written(&word, writer.notation),
                has_letters: !word.syllables().is_empty(),
                leaves: first..leaves,
                pieces: writer.pieces(tokens, &|_| false),
                tokens: nodes.tokens(tokens, writer)?,
                ..Segment::default()
            });
        }
        Some(Level {
            number,
            step: if number == 0 {
                Step::Leaves
            } else {
                Step::Merge
            },
            segments,
            nodes: Some(nodes),
        })
    }

    /// The root of a circuit that outputs no word.
    fn bare_root(number: usize) -> Level {
        Level {
            number,
            step: Step::Merge,
            segments: vec![Segment::default()],
            nodes: None,
        }
    }

    /// Joins this level to the one below, whose tokens are `before`, and marks the pinches there.
    /// `after` are its own tokens, if they are known.
    fn join(
        &mut self,
        below: &mut Level,
        before: &LevelState,
        after: Option<&[Vec<TokenState>]>,
        writer: &mut Writer,
    ) {
        let factors = below.segments.len() / self.segments.len();
        if factors > 2 {
            self.step = Step::Direct;
        }
        for (at, segment) in self.segments.iter_mut().enumerate() {
            segment.below = at * factors..(at + 1) * factors;
            let (parts, tokens) = (
                &mut below.segments[segment.below.clone()],
                &before.segments[segment.below.clone()],
            );
            segment.leaves = parts[0].leaves.start..parts[factors - 1].leaves.end;
            let surviving = after.map(|after| {
                let letters = after[at].iter().filter(|x| x.kind == TokenKind::B);
                letters.map(|x| x.position).collect::<HashSet<_>>()
            });
            for (part, (factor, tokens)) in parts.iter_mut().zip(tokens).enumerate() {
                let has_died = |token: &TokenState| {
                    let position = part * before.positions + token.position;
                    surviving.as_ref().is_some_and(|x| !x.contains(&position))
                };
                factor.pieces = writer.pieces(tokens, &|x| x.kind == TokenKind::B && has_died(x));
            }
            if let [left, right] = tokens {
                let pinched = parts[0].pieces.iter().filter(|x| x.pinches).count();
                segment.rings = rings(left, right, after.map(|_| pinched), writer);
            }
        }
    }
}

impl Tree {
    /// The levels end where a budget has run out, or where a saved circuit's probes make no sense.
    pub fn read(wires: &Wires, verdict: Option<bool>, notation: &Notation) -> Tree {
        let group = wires.circuit.spec().group();
        let leaves = decode_leaves(&wires.readout);
        let first = usize::from(leaves.is_none());
        let states = leaves.into_iter().chain(decode_levels(&wires.readout));
        let (mut levels, mut last) = (Vec::<Level>::new(), None::<(LevelState, Writer)>);
        for (number, state) in (first..).zip(states) {
            let Some(reader) = Reader::new(group, wires.unit, &state) else {
                break;
            };
            let mut writer = Writer { reader, notation };
            let Some(mut level) = Level::read(number, &state, &mut writer) else {
                break;
            };
            if let (Some(below), Some((before, writer))) = (levels.last_mut(), &mut last) {
                if ![2, 4]
                    .map(|x| x * state.segments.len())
                    .contains(&before.segments.len())
                {
                    break;
                }
                level.join(below, before, Some(&state.segments), writer);
            }
            levels.push(level);
            last = Some((state, writer));
        }
        if let (Some(below), Some((before, writer)), Some(is_trivial)) =
            (levels.last_mut(), &mut last, verdict)
            && below.segments.len() == 2
        {
            // The wire `trivial` says that every letter pinches. If it is 0, no wire says which do.
            let mut root = Level::bare_root(below.number + 1);
            root.join(
                below,
                before,
                is_trivial.then_some(&[Vec::new()][..]),
                writer,
            );
            levels.push(root);
        }
        Tree {
            group,
            verdict,
            levels,
        }
    }

    pub fn verdict_in_words(&self) -> &'static str {
        match self.verdict {
            Some(true) => "trivial",
            Some(false) => "nontrivial",
            None => "unknown",
        }
    }

    /// The number of leaves that are no padding.
    pub fn leaves(&self) -> usize {
        let last = self.levels.first().and_then(|level| level.segments.last());
        last.map_or(0, |segment| segment.leaves.end)
    }

    /// The factors of a segment of the level at this place, but for padding.
    pub fn factors(&self, level: usize, segment: &Segment) -> Vec<&Segment> {
        let below = level
            .checked_sub(1)
            .map(|at| &self.levels[at].segments[segment.below.clone()]);
        below
            .into_iter()
            .flatten()
            .filter(|x| !x.is_padding())
            .collect()
    }

    /// What a reader must know besides the levels.
    pub fn notes(&self) -> Vec<&'static str> {
        let root = self.levels.last().and_then(|level| level.segments.last());

        let notes = [
            (
                self.verdict == Some(true) && root.is_some_and(|root| root.has_letters),
                "Merges only pinch; the verdict adds up what is left.",
            ),
            (self.group.p().abs() > 1, "The gates spell a with b and t."),
            (
                self.verdict.is_none(),
                "The budget of nodes ran out above the last level shown.",
            ),
        ];
        notes.iter().filter(|x| x.0).map(|x| x.1).collect()
    }
}
