//! How words are written: in which convention, with which names, and for which program.

use std::fmt;
use std::str::FromStr;

use britton_groups::word::code::Alphabet;

use super::{Group, Word};
use crate::error::{Error, ErrorKind, Result};

/// The way words are read and printed. The default is that of [`Group::parse`] and of a word's
/// `Display`. A [`Word`] is the same element whatever notation it was read in.
///
/// ```
/// use britton::{Group, Notation, Style};
///
/// let notation = Notation::default().with_mirror(true).with_names("a=f1,b=f2")?;
/// let word = notation.parse(Group::default(), "(f1^f2)^-1 * f1 * f1^f2")?;
/// assert_eq!(notation.display(&word.reduce()?).to_string(), "f1^2");
///
/// let t = Group::default().parse("t^-2")?;
/// assert_eq!(notation.with_style(Style::Gap).display(&t).to_string(), "f2^-1*f1^2*f2");
/// # Ok::<(), britton::Error>(())
/// ```
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Notation {
    inner: britton_groups::Notation,
}

/// For whom words are printed. Every style is always read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Style {
    /// `b a^2 b^-1`, and `1` for the identity.
    #[default]
    Plain,
    /// `b*a^2*b^-1`, and `a^0` for the identity, as GAP's `EvalString` accepts them.
    Gap,
    /// `b a^{2} b^{-1}`, and `1` for the identity, for a formula in LaTeX.
    Latex,
}

impl FromStr for Style {
    type Err = Error;

    /// Reads `plain`, `gap` or `latex`, in any case.
    fn from_str(text: &str) -> Result<Self> {
        match &*text.to_ascii_lowercase() {
            "plain" => Ok(Self::Plain),
            "gap" => Ok(Self::Gap),
            "latex" => Ok(Self::Latex),
            _ => Err(Error::of_kind(
                ErrorKind::Syntax,
                "expected a style: plain, gap or latex",
            )),
        }
    }
}

impl Notation {
    /// Chooses the convention t⁻¹ aᵖ t = a^(pq), b⁻¹ a b = t. Inverting every letter in place turns
    /// one presentation into the other, so only reading and printing differ.
    #[must_use]
    pub fn with_mirror(self, mirror: bool) -> Self {
        let inner = self.inner.with_mirror(mirror);
        Self { inner }
    }

    /// Gives the generators other names, from a list such as `a=f1,b=f2`. Without a name, a and b
    /// keep their letters, and t is printed as a conjugate of a. Fails if the list is malformed, or
    /// two generators would have one name.
    pub fn with_names(self, names: &str) -> Result<Self> {
        let inner = self.inner.with_names(names).map_err(Error::of_groups)?;
        Ok(Self { inner })
    }

    /// Chooses how words are printed.
    #[must_use]
    pub fn with_style(self, style: Style) -> Self {
        let inner = self.inner.with_style(match style {
            Style::Plain => britton_groups::Style::Plain,
            Style::Gap => britton_groups::Style::Gap,
            Style::Latex => britton_groups::Style::Latex,
        });
        Self { inner }
    }

    /// Whether this is the convention t⁻¹ aᵖ t = a^(pq), b⁻¹ a b = t.
    pub fn is_mirror(&self) -> bool {
        self.inner.is_mirror()
    }

    /// Reads a word of `group`, with the syntax of [`Group::parse`]. Also fails if the names leave a
    /// generator of the group without one.
    pub fn parse(&self, group: Group, text: &str) -> Result<Word> {
        Word::wrap_result(self.inner.parse(group.inner, text))
    }

    /// Like [`Self::parse`], for a text that may come from a table or a file. A tab or a line break
    /// between two words is refused, where `parse` takes it for a space and multiplies them.
    ///
    /// ```
    /// let (group, notation) = (britton::Group::default(), britton::Notation::default());
    /// assert_eq!(notation.parse_one(group, "ab\tba").unwrap_err().offset(), Some(2));
    /// assert_eq!(notation.parse_one(group, "a*\n  b\n")?.to_string(), "a b");
    /// # Ok::<(), britton::Error>(())
    /// ```
    pub fn parse_one(&self, group: Group, text: &str) -> Result<Word> {
        Word::wrap_result(self.inner.parse_one(group.inner, text))
    }

    /// The word as it is written in this notation, which [`Notation::parse`] reads back as the same
    /// element.
    pub fn display(&self, word: &Word) -> impl fmt::Display {
        self.inner.display(&word.inner)
    }

    /// Fails if the names do not suit the group.
    pub(crate) fn check(&self, group: Group) -> Result<()> {
        self.inner.check(group.inner).map_err(Error::of_groups)
    }

    /// The text of a word that is given by its position codes.
    pub(crate) fn spell(&self, group: Group, codes: &[u8]) -> String {
        self.inner.spell(group.inner, codes)
    }

    /// The table that reads plain letters of `group` without the parser.
    pub(crate) fn alphabet(&self, group: Group) -> Alphabet {
        Alphabet::new(group.inner, &self.inner)
    }
}

impl fmt::Debug for Notation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(&self.inner, f)
    }
}
