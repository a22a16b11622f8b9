//! The two questions for which the parser has to look further ahead than one token.

use super::lexer::{Kind, Lexer, check_nesting};
use crate::error::Result;

/// Whether the rest of the text is integers in brackets, with a comma. GAP and Sage write a² as the
/// Tietze list `[1, 1]`, which our grammar would take for a commutator of identities.
pub(super) fn is_list_of_integers(lexer: &Lexer) -> bool {
    if !matches!(lexer.peek().kind, Kind::Open(_)) {
        return false;
    }
    let mut lexer = lexer.clone();
    let mut has_comma = false;
    let mut has_number = false;
    while let Ok(token) = lexer.next() {
        match token.kind {
            Kind::Open(_) | Kind::Close(_) | Kind::Plus | Kind::Minus => {}
            Kind::Comma => has_comma = true,
            Kind::Number => has_number = true,
            Kind::End => return has_comma && has_number,
            _ => break,
        }
    }
    false
}

/// Tells the power `a^(2*3)` from the conjugate `a^(1*b)`: a bracket is a word if it holds a letter.
/// What a search has found is remembered, or else nested exponents would take quadratic time.
#[derive(Default)]
pub(super) struct ExponentLookahead {
    /// The offset at which the last search ended.
    searched_to: usize,
    /// The offsets of the brackets that were still open when it met a letter, in rising order.
    round_letter: Vec<usize>,
}

impl ExponentLookahead {
    /// Whether the exponent that comes next is an integer. `depth` brackets are open round it.
    pub(super) fn integer_follows(&mut self, lexer: &Lexer, depth: usize) -> Result<bool> {
        let first = lexer.peek();
        if !matches!(first.kind, Kind::Open(_)) {
            return Ok(matches!(
                first.kind,
                Kind::Number | Kind::Plus | Kind::Minus
            ));
        }
        if first.start >= self.searched_to {
            self.search(lexer.clone(), depth)?;
        }
        Ok(self.round_letter.binary_search(&first.start).is_err())
    }

    /// Reads the bracket that comes next, up to its first letter or its end.
    fn search(&mut self, mut lexer: Lexer, depth: usize) -> Result<()> {
        let open = &mut self.round_letter;
        open.clear();
        loop {
            let token = lexer.next()?;
            self.searched_to = token.end;
            match token.kind {
                Kind::Open(_) => open.push(token.start),
                Kind::Close(_) => drop(open.pop()),
                Kind::End => open.clear(),
                Kind::Letter { .. } | Kind::Identity | Kind::Comm => return Ok(()),
                _ => {}
            }
            check_nesting(depth + open.len(), token)?;
            if open.is_empty() {
                return Ok(());
            }
        }
    }
}
