//! The rings of a merge, with their rows in the table of the paper's Lemma 56.

use britton_circuits::{TokenKind, TokenState};

use super::tree::Writer;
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
    pub letters: [String; 2],
    pub blocks: [String; 2],
    /// There is none if the two letters are not inverses.
    pub row: Option<u8>,
    pub outcome: Outcome,
}

impl Outcome {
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

/// The rings from the cut outwards, of which the first `pinched` have pinched, if that is known.
pub(super) fn rings(
    left: &[TokenState],
    right: &[TokenState],
    pinched: Option<usize>,
    writer: &mut Writer,
) -> Vec<Ring> {
    let is_letter = |token: &TokenState| token.kind == TokenKind::B;
    let letters =
        (left.iter().rev().filter(|x| is_letter(x))).zip(right.iter().filter(|x| is_letter(x)));
    let blocks = left.rsplit(is_letter).zip(right.split(is_letter));
    // The first ring counts as if b⁻¹ had pinched inside it, to a⁰.
    let mut follows_b = false;
    let ring =
        |(number, ((opening, closing), (u, v))): (usize, ((&TokenState, &TokenState), _))| {
            let row = match (!opening.negative, follows_b) {
                (true, true) => 1,
                (false, false) => 2,
                (true, false) => 3,
                (false, true) => 4,
            };
            follows_b = !opening.negative;
            Ring {
                letters: [opening, closing].map(|letter| writer.text(std::slice::from_ref(letter))),
                blocks: [u, v].map(|block| writer.text(block)),
                row: (opening.negative != closing.negative).then_some(row),
                outcome: match pinched {
                    None => Outcome::NotShown,
                    Some(pinched) if number < pinched => Outcome::Holds,
                    Some(pinched) if number == pinched => Outcome::Fails,
                    Some(_) => Outcome::NotReached,
                },
            }
        };
    letters.zip(blocks).enumerate().map(ring).collect()
}
