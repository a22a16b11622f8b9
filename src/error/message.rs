//! Sentences that name settings of the library.
//!
//! The library calls a setting `force` where the command line says `--force`. A message therefore
//! remembers where it names one, so that a client can put its own spelling there. Text that came
//! from the user is never searched, and so never changed.

use std::fmt;
use std::ops::Range;

/// A setting or a part of the library that a client may know by another name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Term {
    Conjugacy,
    ConjugacySolver,
    ConjugateTo,
    Drawing,
    ExpandOracle,
    Explicit,
    FixedWordCircuit,
    Force,
    Format,
    General,
    Memory,
    Nodes,
    Reduced,
    ResultNodes,
    Rings,
    RowsOfBits,
    Seed,
    Shallow,
    Shard,
    Simplify,
    Solver,
    Towers,
}

/// The name that a client gives to each term.
pub(crate) type Spelling = fn(Term) -> &'static str;

impl Term {
    /// The library's own spelling.
    pub(crate) fn in_library(self) -> &'static str {
        match self {
            Self::Conjugacy => "`conjugacy`",
            Self::ConjugateTo => "`conjugate_to`",
            Self::Drawing => "`drawing`",
            Self::ExpandOracle => "`expand_oracle`",
            Self::Explicit => "`explicit`",
            Self::FixedWordCircuit => "the circuit for a fixed word",
            Self::Force => "`force`",
            Self::Format => "`format`",
            Self::General => "`general`",
            Self::Memory => "`memory`",
            Self::Nodes => "`nodes`",
            Self::Reduced => "`reduced`",
            Self::ResultNodes => "`result_nodes`",
            Self::Rings => "`rings`",
            Self::RowsOfBits => "rows of `bits`",
            Self::Seed => "`seed`",
            Self::Shallow => "`shallow`",
            Self::Shard => "`shard`",
            Self::Simplify => "`simplify`",
            Self::Solver | Self::ConjugacySolver => "the solver",
            Self::Towers => "`towers`",
        }
    }
}

/// A text for a person, with the places at which it names a [`Term`].
///
/// It has no `Display`, so that `format!` cannot lose those places. Join messages with [`message!`].
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Message {
    /// In the library's spelling.
    text: String,
    /// In the order of the text.
    mentions: Vec<Mention>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Mention {
    term: Term,
    bytes: Range<usize>,
}

/// Like `format!` with a `{}` for each value. A value is a [`Term`], a [`Message`], or anything that
/// can be displayed.
macro_rules! message {
    ($template:literal $(, $value:expr)+ $(,)?) => {{
        // Lets the compiler check that there are as many values as places. `concat!` makes it refuse
        // a place such as `{name}`, which `fill` would leave as it is.
        let _ = format_args!(concat!($template) $(, stringify!($value))+);
        $crate::error::Message::fill($template, [$($crate::error::Message::from($value)),+])
    }};
}
pub(crate) use message;

impl Message {
    /// Puts the values in the places of the `{}`, in order.
    pub(crate) fn fill(template: &'static str, values: impl IntoIterator<Item = Self>) -> Self {
        let mut whole = Self::default();
        let mut values = values.into_iter();
        for piece in template.split("{}") {
            whole.text += piece;
            whole.append(values.next().unwrap_or_default());
        }
        whole
    }

    fn append(&mut self, other: Self) {
        let shift = self.text.len();
        self.text += &other.text;
        for Mention { term, bytes } in other.mentions {
            let bytes = bytes.start + shift..bytes.end + shift;
            self.mentions.push(Mention { term, bytes });
        }
    }

    /// The text in the library's spelling.
    pub(crate) fn as_str(&self) -> &str {
        &self.text
    }

    /// The text in a client's spelling.
    pub(crate) fn spelled(&self, spelling: Spelling) -> String {
        let mut text = self.text.clone();
        for mention in self.mentions.iter().rev() {
            text.replace_range(mention.bytes.clone(), spelling(mention.term));
        }
        text
    }
}

impl From<Term> for Message {
    fn from(term: Term) -> Self {
        let text = term.in_library().to_owned();
        let bytes = 0..text.len();
        let mentions = vec![Mention { term, bytes }];
        Self { text, mentions }
    }
}

impl<T: fmt::Display> From<T> for Message {
    fn from(text: T) -> Self {
        Self {
            text: text.to_string(),
            mentions: Vec::new(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_terms_are_spelled_anew() {
        let typed = "`force` {} é";
        let advice = message!("{} overrides {}", Term::Force, Term::Memory);
        let whole = message!("found {}; {}.", typed, advice);
        assert_eq!(
            whole.as_str(),
            "found `force` {} é; `force` overrides `memory`."
        );
        let letters: Spelling = |term| if term == Term::Force { "F" } else { "M" };
        assert_eq!(whole.spelled(letters), "found `force` {} é; F overrides M.");
    }
}
