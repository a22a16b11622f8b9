//! The rings of a merge, with their rows in the table of the paper's Lemma 56.
//!
//! The wires say which rings hold. They have no y for a ring that is not the last to hold, since all
//! rings are judged at once. So each y is multiplied out from the tokens, for the reader alone.

use std::slice;

use britton_circuits::{TokenKind, TokenState};

use super::phrase::Phrase;
use super::symbols::{Base, Symbols};
use super::writer::Writer;
use crate::encoding::{Obstacle, Product};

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
    /// The positions of its letters, each within its own factor.
    pub positions: [usize; 2],
    /// Its letters are an opposite pair that survives, so it is a reason for the verdict.
    pub is_reason: bool,
    /// The exponent that the rings further in have left, if the ring is reached.
    pub y: Option<String>,
    /// What then stands between its letters, multiplied out, if those are inverses.
    pub product: Option<String>,
    /// What the letters and that product become, if the ring holds.
    pub pinches_to: Option<String>,
    /// Why inverse letters do not pinch.
    obstacle: Option<Obstacle>,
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

/// Letters pinch around powers of a if the left one is b, and around powers of t if it is b⁻¹.
pub(super) fn needed_between(opens_with_b: bool) -> Base {
    if opens_with_b { Base::A } else { Base::T }
}

/// What a product is instead of the power that it `needs` to be, as in "not a power of t".
pub(super) fn obstacle_in_words(obstacle: Obstacle, needs: Base, symbols: &Symbols) -> Phrase {
    let generator = symbols.subgroup_generator(needs);
    match obstacle {
        Obstacle::NoPower => Phrase::new("not a power of ").math(&generator),
        Obstacle::Fraction => Phrase::new("only a fractional power of ").math(&generator),
        Obstacle::Remainder => Phrase::new("not a power of ")
            .math(&generator)
            .prose(", so the letters stay and spell a power of ")
            .math(&symbols.a),
    }
}

/// The two generators in the condition of a row.
struct Condition {
    /// The rings further in have left a power of this.
    inside: Base,
    /// The product must be a power of this.
    needs: Base,
}

impl Condition {
    fn of_row(row: u8) -> Condition {
        let (inside, needs) = match row {
            1 => (Base::T, Base::A),
            2 => (Base::A, Base::T),
            3 => (Base::A, Base::A),
            _ => (Base::T, Base::T),
        };
        Condition { inside, needs }
    }

    /// What stands between the letters, as in `u a^y v`.
    fn formula(&self, symbols: &Symbols) -> String {
        let inside = symbols.power(self.inside, symbols.y);
        format!("{} {inside} {}", symbols.u, symbols.v)
    }
}

impl Ring {
    /// What the blocks u and v must satisfy, if the rings further in have pinched to a^y or t^y.
    pub fn condition(&self, symbols: &Symbols) -> String {
        let Some(condition) = self.row.map(Condition::of_row) else {
            return "inverse letters".to_owned();
        };
        let generator = symbols.subgroup_generator(condition.needs);
        format!("{} ∈ ⟨{generator}⟩", condition.formula(symbols))
    }

    /// Why it does not pinch, if it is the first ring that does not.
    pub fn why_not(&self, symbols: &Symbols) -> Option<Phrase> {
        if self.outcome != Outcome::Fails {
            return None;
        }
        let Some(condition) = self.row.map(Condition::of_row) else {
            return Some(Phrase::new("the letters are not inverses"));
        };
        Some(obstacle_in_words(self.obstacle?, condition.needs, symbols))
    }

    /// The y that enters, and what the ring pinches to or why it cannot.
    pub fn account(&self, symbols: &Symbols) -> Option<String> {
        let entering = format!("{} = {}", symbols.y, self.y.as_ref()?);
        let Some(condition) = self.row.map(Condition::of_row) else {
            let why_not = self.why_not(symbols)?;
            return Some(format!(
                "{entering}, but {why_not}, so there is nothing to judge"
            ));
        };
        let ending = match &self.pinches_to {
            Some(power) => format!("pinches to {power}"),
            None => format!("is {}", self.why_not(symbols)?),
        };
        let formula = condition.formula(symbols);
        let product = self.product.as_ref()?;
        Some(format!(
            "{entering}, so {formula} = {product}, which {ending}"
        ))
    }

    /// Fills in the numbers of a ring that the power `inside` enters, and returns the power that it
    /// pinches to. The outcome stays that of the wires: a number that would contradict them, as in a
    /// damaged circuit, is left out.
    fn multiply_out(
        &mut self,
        [u, v]: [&[TokenState]; 2],
        inside: Product,
        opens_with_b: bool,
        writer: &mut Writer,
    ) -> Option<Product> {
        let holds = self.outcome.holds()?;
        self.y = Some(writer.only_exponent(inside));
        self.row?;

        let reader = &mut writer.reader;
        let (u, v) = (reader.product(u)?, reader.product(v)?);
        let left_part = reader.multiply(u, inside);
        let product = reader.multiply(left_part, v);
        let conjugate = reader.conjugate(product, opens_with_b);
        if conjugate.is_ok() != holds {
            return None;
        }
        self.product = Some(writer.product(product));
        self.pinches_to = conjugate.ok().map(|power| writer.product(power));
        self.obstacle = conjugate.err();
        conjugate.ok()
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
    let mut inside = Some(Product::IDENTITY);
    for ((opening, closing), (u, v)) in letters.zip(blocks) {
        let opens_with_b = !opening.negative;
        let are_inverses = opening.negative != closing.negative;
        let mut ring = Ring {
            letters: [opening, closing].map(|letter| writer.text(slice::from_ref(letter))),
            blocks: [u, v].map(|block| writer.text(block)),
            row: are_inverses.then_some(row(opens_with_b, inner_opens_with_b)),
            outcome: outcome(rings.len(), holding),
            positions: [opening.position, closing.position],
            is_reason: false,
            y: None,
            product: None,
            pinches_to: None,
            obstacle: None,
        };
        inside = inside.and_then(|power| ring.multiply_out([u, v], power, opens_with_b, writer));
        rings.push(ring);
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
