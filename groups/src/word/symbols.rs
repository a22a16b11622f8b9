//! What each piece of a word's text means. All the spellings that come from GAP, Magma, LaTeX and PDFs
//! end here, so that the grammar sees one kind of token for each meaning.

use super::Letter;
use super::names::{MODIFIER_CARET, Names, is_letter};
use crate::error::{Error, Result};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// A generator or `_`. A capital is an inverse.
    Letter {
        letter: Letter,
        inverse: bool,
    },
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

/// What a text starts with.
pub(super) struct Symbol {
    /// `None` for spacing, which the grammar does not see.
    pub(super) kind: Option<Kind>,
    /// In bytes.
    pub(super) length: usize,
}

impl Symbol {
    fn token(kind: Kind, length: usize) -> Self {
        let kind = Some(kind);
        Self { kind, length }
    }

    fn spacing(length: usize) -> Self {
        Self { kind: None, length }
    }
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

/// The zero-width space, the invisible times sign and the byte-order mark.
const INVISIBLE: [char; 3] = ['\u{200b}', '\u{2062}', '\u{feff}'];

pub(super) const RAISED_DIGITS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];

/// What the text starts with, if the generators are called a, b and t.
#[inline(always)]
pub(super) fn first_symbol(text: &str) -> Result<Symbol> {
    let Some(first) = text.chars().next() else {
        return Ok(Symbol::token(Kind::End, 0));
    };
    let after = &text[first.len_utf8()..];
    let letter = |letter, inverse| Kind::Letter { letter, inverse };
    let kind = match first {
        'a' | '𝑎' => letter(Letter::A, false),
        'b' | '𝑏' => letter(Letter::B, false),
        't' | '𝑡' => letter(Letter::T, false),
        'A' | '𝐴' => letter(Letter::A, true),
        'B' | '𝐵' => letter(Letter::B, true),
        'T' | '𝑇' => letter(Letter::T, true),
        '_' if after.starts_with(|c: char| c.is_ascii_digit() || c == '{') => {
            let message = "expected no subscript: it is not part of a generator's name";
            return Err(Error::new(message));
        }
        '_' => letter(Letter::Blank, false),
        '0'..='9' => {
            let digits = text.bytes().take_while(u8::is_ascii_digit).count();
            return Ok(Symbol::token(Kind::Number, digits));
        }
        '*' if after.starts_with('*') => return Ok(Symbol::token(Kind::Caret, "**".len())),
        '=' if after.starts_with('=') => return Ok(Symbol::token(Kind::Equals, "==".len())),
        '^' | MODIFIER_CARET => Kind::Caret,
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
        '<' if text.starts_with("<identity") => return printed_identity(text),
        // GAP ends a statement with `;` or `;;`.
        ';' if after.trim_start_matches(';').trim().is_empty() => {
            return Ok(Symbol::spacing(text.len()));
        }
        '\\' => return latex_command(after),
        _ if first.is_whitespace() || first == '$' || INVISIBLE.contains(&first) => {
            return Ok(Symbol::spacing(first.len_utf8()));
        }
        _ if matches!(first, '⁻' | '⁺') || RAISED_DIGITS.contains(&first) => {
            return superscript(text);
        }
        _ => return keyword(text).ok_or_else(|| unknown_character(first)),
    };
    Ok(Symbol::token(kind, first.len_utf8()))
}

/// What the text starts with, if the generators have these names.
pub(super) fn first_symbol_with_names(text: &str, names: &Names) -> Result<Symbol> {
    let spelling = names.spelling_at_start_of(text);
    if spelling.is_none() && !text.starts_with(is_letter) {
        return first_symbol(text);
    }
    // A generator may be called `C`, and `Comm` is still a keyword.
    if let Some(keyword) = keyword(text)
        && spelling.is_none_or(|spelling| spelling.text.len() < keyword.length)
    {
        return Ok(keyword);
    }
    let spelling = spelling.ok_or_else(|| unknown_name(text, names))?;
    let after = &text[spelling.text.len()..];
    if after.starts_with(|c: char| c.is_ascii_digit()) && !spelling.takes_digits {
        return Err(unknown_name(text, names));
    }
    let kind = Kind::Letter {
        letter: spelling.letter,
        inverse: spelling.inverse,
    };
    Ok(Symbol::token(kind, spelling.text.len()))
}

/// `Comm`, `IdWord`, Magma's `Id(G)`, or GAP's `One(G)` or `Identity(G)`.
fn keyword(text: &str) -> Option<Symbol> {
    for (word, kind) in [("Comm", Kind::Comm), ("IdWord", Kind::Identity)] {
        if text.starts_with(word) {
            return Some(Symbol::token(kind, word.len()));
        }
    }
    let calls = ["Id(", "One(", "Identity("];
    let inside = calls.iter().find_map(|call| text.strip_prefix(call))?;
    let after_group = inside.trim_start_matches(|c: char| c.is_alphanumeric() || "_$ ".contains(c));
    let after = after_group.strip_prefix(')')?;
    Some(Symbol::token(Kind::Identity, text.len() - after.len()))
}

/// GAP's `<identity ...>`.
fn printed_identity(text: &str) -> Result<Symbol> {
    match text.find('>') {
        Some(end) => Ok(Symbol::token(Kind::Identity, end + 1)),
        None => Err(Error::new("expected `>` to close this `<`")),
    }
}

fn superscript(text: &str) -> Result<Symbol> {
    let digits = text.strip_prefix(['⁻', '⁺']).unwrap_or(text);
    let after = digits.trim_start_matches(RAISED_DIGITS);
    if after.len() == digits.len() {
        let message = "expected raised digits after this sign, as in a⁻¹";
        return Err(Error::new(message));
    }
    Ok(Symbol::token(Kind::Superscript, text.len() - after.len()))
}

/// The LaTeX command whose backslash comes before `after`.
fn latex_command(after: &str) -> Result<Symbol> {
    let name = &after[..after.bytes().take_while(u8::is_ascii_alphabetic).count()];
    match name {
        "cdot" | "times" | "ast" => Ok(Symbol::token(Kind::Times, 1 + name.len())),
        _ if LAYOUT.contains(&name) => Ok(Symbol::spacing(1 + name.len())),
        _ if after.starts_with([',', ';', ':', '!', ' ', '\\', '(', ')', '[', ']']) => {
            Ok(Symbol::spacing(2))
        }
        _ if after.is_empty() => Err(Error::new("expected another line after this backslash")),
        _ => Err(Error::new(format!(
            "expected \\cdot or a spacing command, found `\\{name:.20}`"
        ))),
    }
}

fn unknown_character(found: char) -> Error {
    Error::new(format!(
        "expected a letter (a, b, t, or a capital for an inverse), a bracket or an operator, found \
         `{}`",
        found.escape_debug()
    ))
}

fn unknown_name(text: &str, names: &Names) -> Error {
    let end = text.find(|c: char| !c.is_alphanumeric() && !"$_.".contains(c));
    Error::new(format!(
        "expected a generator ({}), a bracket or an operator, found `{:.20}`",
        names.list(),
        &text[..end.unwrap_or(text.len())]
    ))
}
