//! The rings of a merge, with their rows in the table of the paper's Lemma 56.

use std::slice;

use britton_circuits::{TokenKind, TokenState};

use super::writer::Writer;
use crate::Group;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Outcome {
    Holds,
    Fails,
    /// A ring further in has failed.
    NotReached,
    /// The root of a circuit without the reduced word says only that the word is not trivial.
    NotShown,
}

/// A block without b on each side of the cut, and the two letters b^±1 around them.
pub(super) struct Ring {
    /// The left one, then the right one.
    pub letters: [String; 2],
    /// Likewise. They are called u and v.
    pub blocks: [String; 2],
    /// There is none if the two letters are not inverses.
    pub row: Option<u8>,
    pub outcome: Outcome,
}

impl Outcome {
    /// Whether the ring holds, if the circuit has decided that.
    pub fn holds(self) -> Option<bool> {
        match self {
            Self::Holds => Some(true),
            Self::Fails => Some(false),
            Self::NotReached | Self::NotShown => None,
        }
    }

    pub fn in_words(self) -> &'static str {
        match self {
            Self::Holds => "holds",
            Self::Fails => "fails",
            Self::NotReached => "not reached",
            Self::NotShown => "not on a wire",
        }
    }
}

impl Ring {
    /// What the blocks u and v must satisfy, if the rings further in have pinched to a^y or t^y.
    pub fn condition(&self, group: Group) -> String {
        let (inside, subgroup) = match self.row {
            None => return "inverse letters".to_owned(),
            Some(1) => ('t', 'a'),
            Some(2) => ('a', 't'),
            Some(3) => ('a', 'a'),
            Some(_) => ('t', 't'),
        };
        match group.p().abs() {
            1 => format!("u {inside}^y v ∈ ⟨{subgroup}⟩"),
            p => format!("u {inside}^y v ∈ ⟨{subgroup}^{p}⟩"),
        }
    }
}

/// The rings from the cut outwards, of which the first `holding` hold, if that is known.
pub(super) fn rings(
    left: &[TokenState],
    right: &[TokenState],
    holding: Option<usize>,
    writer: &mut Writer,
) -> Vec<Ring> {
    let is_letter = |token: &TokenState| token.kind == TokenKind::B;
    let openings = left.iter().rev().filter(|token| is_letter(token));
    let closings = right.iter().filter(|token| is_letter(token));
    let letters = openings.zip(closings);
    let blocks = left.rsplit(is_letter).zip(right.split(is_letter));

    let mut rings = Vec::new();
    // The first ring counts as if b⁻¹ had pinched inside it, to a⁰.
    let mut inner_opens_with_b = false;
    for ((opening, closing), (u, v)) in letters.zip(blocks) {
        let opens_with_b = !opening.negative;
        let are_inverses = opening.negative != closing.negative;
        rings.push(Ring {
            letters: [opening, closing].map(|letter| writer.text(slice::from_ref(letter))),
            blocks: [u, v].map(|block| writer.text(block)),
            row: are_inverses.then_some(row(opens_with_b, inner_opens_with_b)),
            outcome: outcome(rings.len(), holding),
        });
        inner_opens_with_b = opens_with_b;
    }
    rings
}

/// A ring's row in the paper's table, from its left letter and that of the ring inside it.
fn row(opens_with_b: bool, inner_opens_with_b: bool) -> u8 {
    match (opens_with_b, inner_opens_with_b) {
        (true, true) => 1,
        (false, false) => 2,
        (true, false) => 3,
        (false, true) => 4,
    }
}

fn outcome(rings_inside: usize, holding: Option<usize>) -> Outcome {
    match holding {
        None => Outcome::NotShown,
        Some(holding) if rings_inside < holding => Outcome::Holds,
        Some(holding) if rings_inside == holding => Outcome::Fails,
        Some(_) => Outcome::NotReached,
    }
}
