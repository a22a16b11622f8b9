//! Turns the tokens on the wires of one level into text.

use britton_circuits::TokenState;
use britton_groups::integer::Int;

use crate::encoding::{Product, Reader};
use crate::{Notation, Word};

/// Stands in for a word that cannot be printed.
pub(super) const TOO_LARGE: &str = "(too large to print)";

/// What a letter b^±1 is pointed out for. Where room is short, the greater mark is shown first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Mark {
    Plain,
    /// It is a letter of the root's word.
    Survives,
    /// It pinches on the next level.
    Pinches,
}

/// A part of a word: one letter b^±1, or the stretch between two that are pieces of their own.
#[derive(Clone, PartialEq, Eq)]
pub(super) struct Piece {
    pub text: String,
    pub mark: Mark,
}

impl Piece {
    pub fn new(text: &str, mark: Mark) -> Piece {
        let text = text.to_owned();
        Piece { text, mark }
    }

    pub fn plain(text: &str) -> Piece {
        Piece::new(text, Mark::Plain)
    }

    pub fn pinches(&self) -> bool {
        self.mark == Mark::Pinches
    }
}

/// The word in this notation, unless it is too large to print.
pub(super) fn written(word: &Word, notation: &Notation) -> Option<String> {
    word.check_printable().ok()?;
    Some(notation.display(word).to_string())
}

/// Each level has a writer of its own, because the exponents of its tokens refer to the nodes of
/// its own power circuit.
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

    /// A product, multiplied out.
    pub fn product(&mut self, product: Product) -> String {
        let word = self.reader.word_of_product(product);
        written(&word, self.notation).unwrap_or_else(|| TOO_LARGE.to_owned())
    }

    /// The y of a product that is printed as a^y or t^y.
    pub fn only_exponent(&mut self, power: Product) -> String {
        let mut exponent = self.reader.only_exponent(power);
        if self.notation.is_mirror() {
            exponent = self.reader.integers.negate(exponent);
        }
        self.number(exponent)
    }

    /// A number that stands alone, without the brackets that it would need after a `^`.
    pub fn number(&mut self, x: Int) -> String {
        let text = self.reader.number(x);
        let inside = text
            .strip_prefix('(')
            .and_then(|rest| rest.strip_suffix(')'));
        inside.unwrap_or(&text).to_owned()
    }

    /// The product of some tokens, cut before and after each one that has a mark. A piece that is
    /// the identity is left out, unless it is the whole word.
    pub fn pieces(
        &mut self,
        tokens: &[TokenState],
        mark_of: impl Fn(&TokenState) -> Option<Mark>,
    ) -> Vec<Piece> {
        let identity = self.text(&[]);
        let mut pieces = Vec::new();
        for run in tokens.chunk_by(|x, y| mark_of(x).is_none() && mark_of(y).is_none()) {
            let text = self.text(run);
            if text != identity {
                let mark = mark_of(&run[0]).unwrap_or(Mark::Plain);
                pieces.push(Piece { text, mark });
            }
        }
        if pieces.is_empty() {
            pieces.push(Piece::plain(&identity));
        }
        pieces
    }
}
