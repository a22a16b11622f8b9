//! How words are written: in which convention, with which names, and for which program.

use std::fmt;
use std::sync::Arc;

use super::names::Names;
use super::{Word, cells, parser};
use crate::Group;
use crate::error::{Error, Result};

/// The way words are read and printed. The default is that of [`Group::parse`] and of a word's
/// `Display`. A [`Word`] is the same element whatever notation it was read in.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Notation {
    pub(super) mirror: bool,
    pub(super) names: Option<Arc<Names>>,
    pub(super) style: Style,
}

/// For whom words are printed. Every style is always read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Style {
    /// `b a^2 b^-1`, and `1` for the identity.
    #[default]
    Plain,
    /// `b*a^2*b^-1`, and `a^0` for the identity, as GAP's `EvalString` accepts them.
    Gap,
    /// `b a^{2} b^{-1}`, and `1` for the identity, for a formula in LaTeX.
    Latex,
}

impl Group {
    /// Reads a word in the default notation. A capital is an inverse; products, powers, conjugates,
    /// commutators and equations may be written as in GAP or LaTeX.
    pub fn parse(self, text: &str) -> Result<Word> {
        Notation::default().parse(self, text)
    }
}

impl Notation {
    /// Chooses the convention t⁻¹ aᵖ t = a^(pq), b⁻¹ a b = t. Inverting every letter in place turns
    /// one presentation into the other, so only reading and printing differ.
    #[must_use]
    pub fn with_mirror(self, mirror: bool) -> Self {
        Self { mirror, ..self }
    }

    /// Gives the generators other names, from a list such as `a=f1,b=f2`. Without a name, a and b
    /// keep their letters, and t is printed as a conjugate of a. Fails if the list is malformed, or
    /// two generators would have one name.
    pub fn with_names(self, names: &str) -> Result<Self> {
        let names = Some(Arc::new(names.parse()?));
        Ok(Self { names, ..self })
    }

    /// Chooses how words are printed.
    #[must_use]
    pub fn with_style(self, style: Style) -> Self {
        Self { style, ..self }
    }

    /// Whether this is the convention t⁻¹ aᵖ t = a^(pq), b⁻¹ a b = t.
    pub fn is_mirror(&self) -> bool {
        self.mirror
    }

    /// Reads a word of `group`, with the syntax of [`Group::parse`]. Also fails if the names leave a
    /// generator of the group without one.
    pub fn parse(&self, group: Group, text: &str) -> Result<Word> {
        self.check(group)?;
        parser::parse(group, self, text)
    }

    /// Like [`Self::parse`], for a text that may come from a table or a file. A tab or a line break
    /// between two words is refused, where `parse` takes it for a space and multiplies them.
    pub fn parse_one(&self, group: Group, text: &str) -> Result<Word> {
        if let Some(gap) = cells::breaks(text.as_bytes()).next() {
            let message = "expected one word, but a tab or a line break parts two";
            return Err(Error::new(message).at(gap.start));
        }
        self.parse(group, text)
    }

    /// The word as it is written in this notation, which [`Notation::parse`] reads back as the same
    /// element.
    pub fn display(&self, word: &Word) -> impl fmt::Display {
        fmt::from_fn(move |f| word.write(f, self))
    }

    /// Fails if the names do not suit the group.
    pub fn check(&self, group: Group) -> Result<()> {
        self.names
            .as_ref()
            .map_or(Ok(()), |names| names.check(group))
    }

    /// A word given by its position codes: as plain letters, unless there are names or a style. The
    /// empty word is not left blank, because a blank line would be skipped by whatever reads it.
    pub fn spell(&self, group: Group, codes: &[u8]) -> String {
        if self.names.is_none() && self.style == Style::Plain && !codes.is_empty() {
            super::code::spell(codes, self.mirror)
        } else {
            self.display(&Word::from_codes(group, codes)).to_string()
        }
    }
}
