//! Turns the tokens on the wires of one level into text.

use britton_circuits::TokenState;

use crate::encoding::Reader;
use crate::{Notation, Word};

/// Stands in for a word that cannot be printed.
pub(super) const TOO_LARGE: &str = "(too large to print)";

/// A part of a word: one letter that pinches, or the stretch between two such letters.
#[derive(Clone)]
pub(super) struct Piece {
    pub text: String,
    pub pinches: bool,
}

impl Piece {
    /// A piece that does not pinch.
    pub fn plain(text: &str) -> Piece {
        Piece {
            text: text.to_owned(),
            pinches: false,
        }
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

    /// The product of some tokens, cut before and after each one that `pinches`. A piece that is
    /// the identity is left out, unless it is the whole word.
    pub fn pieces(
        &mut self,
        tokens: &[TokenState],
        pinches: impl Fn(&TokenState) -> bool,
    ) -> Vec<Piece> {
        let identity = self.text(&[]);
        let mut pieces = Vec::new();
        for run in tokens.chunk_by(|left, right| !pinches(left) && !pinches(right)) {
            let text = self.text(run);
            if text != identity {
                let pinches = pinches(&run[0]);
                pieces.push(Piece { text, pinches });
            }
        }
        if pieces.is_empty() {
            pieces.push(Piece::plain(&identity));
        }
        pieces
    }
}
