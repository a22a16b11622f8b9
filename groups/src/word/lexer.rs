//! Cuts the text of a word into tokens. All the spellings that come from GAP, Magma, LaTeX and PDFs
//! end here, so that the grammar sees one token for each meaning.

use super::Letter;
use super::code::Alphabet;
use super::names::Names;
use crate::error::{Error, Result};
use crate::limits;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// A letter, and whether it is inverted, as a capital is.
    Letter(Letter, bool),
    Identity,
    Number,
    /// An integer in raised digits, such as `⁻¹`.
    Superscript,
    Caret,
    Times,
    Slash,
    Plus,
    Minus,
    Prime,
    Comma,
    Equals,
    /// `Comm`, before its bracket.
    Comm,
    /// An opening bracket, given by the character that closes it.
    Open(char),
    Close(char),
    End,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token {
    pub(super) kind: Kind,
    pub(super) start: usize,
    pub(super) end: usize,
}

/// LaTeX commands that change only the look of a formula.
const LAYOUT: [&str; 20] = [
    "left",
    "right",
    "big",
    "Big",
    "bigl",
    "bigr",
    "Bigl",
    "Bigr",
    "bigg",
    "biggl",
    "biggr",
    "quad",
    "qquad",
    "mathrm",
    "mathit",
    "mathbf",
    "mathsf",
    "mathtt",
    "operatorname",
    "displaystyle",
];

const RAISED_DIGITS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];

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

    /// Skips the plain letters and spaces that come next, up to the last letter, which may have a
    /// power. Returns their codes.
    pub(super) fn skip_plain_letters(&mut self, alphabet: &Alphabet) -> Result<Vec<u8>> {
        let (start, rest) = (self.ahead.start, &self.text.as_bytes()[self.ahead.start..]);
        let plain = rest
            .iter()
            .take_while(|&&byte| alphabet.is_plain(byte))
            .count();
        let (length, mut codes) = (
            rest[..plain].trim_ascii_end().len().saturating_sub(1),
            Vec::new(),
        );
        if length > 0 {
            alphabet.encode(&rest[..length], &mut codes);
            self.ahead = scan(self.text, start + length, self.names)?;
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
            _ => format!(
                "`{}`",
                self.text(token).chars().take(20).collect::<String>()
            ),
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
        let found = match names {
            None => classify(&text[start..]),
            Some(names) => classify_with_names(&text[start..], names),
        };
        let (kind, length) = found.map_err(|error| error.at(start))?;
        match kind {
            Some(kind) => {
                return Ok(Token {
                    kind,
                    start,
                    end: start + length,
                });
            }
            None => start += length,
        }
    }
}

/// The kind and length of what `rest` starts with. Spacing has no kind.
#[inline(always)]
fn classify(rest: &str) -> Result<(Option<Kind>, usize)> {
    let Some(first) = rest.chars().next() else {
        return Ok((Some(Kind::End), 0));
    };
    let after = &rest[first.len_utf8()..];
    let run = |inside: fn(char) -> bool| rest.len() - after.trim_start_matches(inside).len();
    let long = |kind, length| Ok((Some(kind), length));
    let kind = match first {
        'a' | '𝑎' => Kind::Letter(Letter::A, false),
        'b' | '𝑏' => Kind::Letter(Letter::B, false),
        't' | '𝑡' => Kind::Letter(Letter::T, false),
        'A' | '𝐴' => Kind::Letter(Letter::A, true),
        'B' | '𝐵' => Kind::Letter(Letter::B, true),
        'T' | '𝑇' => Kind::Letter(Letter::T, true),
        '_' if after.starts_with(|c: char| c.is_ascii_digit() || c == '{') => {
            return Err(Error::new(
                "expected no subscript: it is not part of a generator's name",
            ));
        }
        '_' => Kind::Letter(Letter::Blank, false),
        '0'..='9' => return long(Kind::Number, run(|c| c.is_ascii_digit())),
        '*' if after.starts_with('*') => return long(Kind::Caret, 2),
        '=' if after.starts_with('=') => return long(Kind::Equals, 2),
        '^' | 'ˆ' => Kind::Caret,
        '*' | '·' | '⋅' | '∙' | '×' | '∗' => Kind::Times,
        '/' => Kind::Slash,
        '+' => Kind::Plus,
        '-' | '−' | '–' | '‐' | '‑' => Kind::Minus,
        '\'' | '′' | '’' => Kind::Prime,
        ',' => Kind::Comma,
        '=' => Kind::Equals,
        '(' => Kind::Open(')'),
        '[' => Kind::Open(']'),
        '{' => Kind::Open('}'),
        ')' | ']' | '}' => Kind::Close(first),
        'C' if rest.starts_with("Comm") => return long(Kind::Comm, 4),
        'I' if rest.starts_with("IdWord") => return long(Kind::Identity, 6),
        'I' | 'O' if let Some(length) = identity_of_group(rest) => {
            return long(Kind::Identity, length);
        }
        '<' if rest.starts_with("<identity") => {
            let end = rest
                .find('>')
                .ok_or_else(|| Error::new("expected `>` to close this `<`"))?;
            return long(Kind::Identity, end + 1);
        }
        ';' if after.trim_start_matches(';').trim().is_empty() => return Ok((None, rest.len())),
        '\\' => return command(after),
        '$' | '\u{200b}' | '\u{2062}' | '\u{feff}' => return Ok((None, first.len_utf8())),
        _ if first.is_whitespace() => return Ok((None, first.len_utf8())),
        _ if matches!(first, '⁻' | '⁺') || RAISED_DIGITS.contains(&first) => {
            let length = run(|c| RAISED_DIGITS.contains(&c));
            if !rest[..length].ends_with(RAISED_DIGITS) {
                return Err(Error::new(
                    "expected raised digits after this sign, as in a⁻¹",
                ));
            }
            return long(Kind::Superscript, length);
        }
        _ => {
            return Err(Error::new(format!(
                "expected a letter (a, b, t, or a capital for an inverse), a bracket or an \
                 operator, found `{}`",
                first.escape_debug()
            )));
        }
    };
    long(kind, first.len_utf8())
}

/// As [`classify`], where the generators have other names.
fn classify_with_names(rest: &str, names: &Names) -> Result<(Option<Kind>, usize)> {
    let unknown = || {
        let end = rest.find(|c: char| !c.is_alphanumeric() && !"$_.".contains(c));
        Error::new(format!(
            "expected a generator ({}), a bracket or an operator, found `{:.20}`",
            names.list(),
            &rest[..end.unwrap_or(rest.len())]
        ))
    };
    let name = names
        .spellings()
        .iter()
        .find(|name| rest.starts_with(&name.text));
    let starts_with_letter = rest.starts_with(|c: char| c.is_alphabetic() && c != 'ˆ');
    if name.is_none() && !starts_with_letter {
        return classify(rest);
    }
    if rest.starts_with(['C', 'I', 'O'])
        && let Ok(keyword @ (_, length)) = classify(rest)
        && name.is_none_or(|name| name.text.len() < length)
    {
        return Ok(keyword);
    }
    let name = name.ok_or_else(unknown)?;
    let after = &rest[name.text.len()..];
    if after.starts_with(|c: char| c.is_ascii_digit()) && !name.takes_digits {
        return Err(unknown());
    }
    Ok((
        Some(Kind::Letter(name.letter, name.inverse)),
        name.text.len(),
    ))
}

/// The length of Magma's `Id(G)`, or of GAP's `One(G)` or `Identity(G)`, if `rest` starts with one.
fn identity_of_group(rest: &str) -> Option<usize> {
    let inside = ["Id(", "One(", "Identity("]
        .iter()
        .find_map(|start| rest.strip_prefix(start))?;
    let after = inside.trim_start_matches(|c: char| c.is_alphanumeric() || "_$ ".contains(c));
    Some(rest.len() - after.strip_prefix(')')?.len())
}

/// As [`classify`], for the LaTeX command whose backslash comes before `after`.
fn command(after: &str) -> Result<(Option<Kind>, usize)> {
    let name = &after[..after.bytes().take_while(u8::is_ascii_alphabetic).count()];
    match name {
        "cdot" | "times" | "ast" => Ok((Some(Kind::Times), 1 + name.len())),
        _ if LAYOUT.contains(&name) => Ok((None, 1 + name.len())),
        _ if after.starts_with([',', ';', ':', '!', ' ', '\\', '(', ')', '[', ']']) => {
            Ok((None, 2))
        }
        _ if after.is_empty() => Err(Error::new("expected another line after this backslash")),
        _ => Err(Error::new(format!(
            "expected \\cdot or a spacing command, found `\\{name:.20}`"
        ))),
    }
}
