//! A cursor over the tokens of a word, and the errors that point at a token.

use super::code::Alphabet;
use super::names::Names;
pub(super) use super::symbols::Kind;
use super::symbols::{RAISED_DIGITS, first_symbol, first_symbol_with_names};
use crate::error::{Error, Result};
use crate::limits;

#[derive(Clone, Copy, Debug)]
pub(super) struct Token {
    pub(super) kind: Kind,
    pub(super) start: usize,
    pub(super) end: usize,
}

/// A cursor with one token of lookahead.
#[derive(Clone)]
pub(super) struct Lexer<'a> {
    text: &'a str,
    names: Option<&'a Names>,
    ahead: Token,
}

impl<'a> Lexer<'a> {
    pub(super) fn new(text: &'a str, names: Option<&'a Names>) -> Result<Self> {
        Ok(Self {
            text,
            names,
            ahead: scan(text, 0, names)?,
        })
    }

    pub(super) fn peek(&self) -> Token {
        self.ahead
    }

    pub(super) fn next(&mut self) -> Result<Token> {
        let following = scan(self.text, self.ahead.end, self.names)?;
        Ok(std::mem::replace(&mut self.ahead, following))
    }

    /// Takes the next token if it is of this kind.
    pub(super) fn accept(&mut self, kind: Kind) -> Result<bool> {
        let found = self.ahead.kind == kind;
        if found {
            self.next()?;
        }
        Ok(found)
    }

    /// Takes the plain letters and spaces that come next, and returns their codes. The last letter is
    /// left, because a power may follow it.
    pub(super) fn take_plain_letters(&mut self, alphabet: &Alphabet) -> Result<Vec<u8>> {
        let start = self.ahead.start;
        let rest = &self.text.as_bytes()[start..];
        let plain = rest.iter().take_while(|&&byte| alphabet.is_plain(byte));
        let run = rest[..plain.count()].trim_ascii_end();
        let mut codes = Vec::new();
        if run.len() > 1 {
            let taken = &run[..run.len() - 1];
            alphabet.encode(taken, &mut codes);
            self.ahead = scan(self.text, start + taken.len(), self.names)?;
        }
        Ok(codes)
    }

    pub(super) fn text(&self, token: Token) -> &'a str {
        &self.text[token.start..token.end]
    }

    /// A superscript as an ordinary signed number.
    pub(super) fn lowered(&self, token: Token) -> String {
        let lower = |c| match RAISED_DIGITS.iter().position(|&digit| digit == c) {
            Some(digit) => char::from(b'0' + digit as u8),
            None if c == '⁻' => '-',
            None => '+',
        };
        self.text(token).chars().map(lower).collect()
    }

    /// The error for a token that stands where `what` should.
    pub(super) fn expected(&self, what: &str, token: Token) -> Error {
        let found = match token.kind {
            Kind::End => "the end of the word".to_owned(),
            _ => format!("`{:.20}`", self.text(token)),
        };
        Error::new(format!("expected {what}, found {found}")).at(token.start)
    }
}

/// Fails if the bracket `token` would make `depth` open brackets, and that is too many.
pub(super) fn check_nesting(depth: usize, token: Token) -> Result<()> {
    if depth <= limits::NESTING {
        return Ok(());
    }
    let message = format!(
        "brackets may be nested at most {} deep; remove some",
        limits::NESTING
    );
    Err(Error::limit(message).at(token.start))
}

/// The error for a power that follows a power.
pub(super) fn ambiguous_power(token: Token) -> Error {
    Error::new("a power of a power is ambiguous; use parentheses, as in (a^2)^3 or a^(2^3)")
        .at(token.start)
}

/// The first token at or after `start`.
fn scan(text: &str, mut start: usize, names: Option<&Names>) -> Result<Token> {
    loop {
        let symbol = match names {
            None => first_symbol(&text[start..]),
            Some(names) => first_symbol_with_names(&text[start..], names),
        };
        let symbol = symbol.map_err(|error| error.at(start))?;
        let end = start + symbol.length;
        if let Some(kind) = symbol.kind {
            return Ok(Token { kind, start, end });
        }
        start = end;
    }
}
