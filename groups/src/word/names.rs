//! Other names for the generators, such as `x`, `f1` or `G.1`.

use std::cmp::Reverse;
use std::str::FromStr;

use super::Letter;
use crate::Group;
use crate::error::{Error, ErrorKind, Result};

/// One way to write a letter or its inverse.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Spelling {
    pub(super) text: String,
    pub(super) letter: Letter,
    pub(super) inverse: bool,
    /// Whether digits that touch it are an exponent. Otherwise they would make another name.
    pub(super) takes_digits: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Names {
    /// As given, for a, b and t.
    given: [Option<String>; 3],
    /// Longest first, so that the first one that matches a text is the right one.
    spellings: Vec<Spelling>,
}

const GENERATORS: [Letter; 3] = [Letter::A, Letter::B, Letter::T];

/// Words that have a meaning of their own.
const RESERVED: [&str; 5] = ["Comm", "Id", "IdWord", "Identity", "One"];

fn syntax(message: String) -> Error {
    Error::of_kind(ErrorKind::Syntax, message)
}

/// Text from a PDF has this for `^`. Unicode counts it as a letter.
pub(super) const MODIFIER_CARET: char = 'ˆ';

pub(super) fn is_letter(c: char) -> bool {
    c.is_alphabetic() && c != MODIFIER_CARET
}

fn is_name(name: &str) -> bool {
    // Magma calls the generators of a group without a name `$.1`, `$.2` and so on.
    let starts_well = name.starts_with(is_letter) || name.starts_with("$.");
    let may_follow = |c| is_letter(c) || matches!(c, '0'..='9' | '_' | '.');
    starts_well && name.chars().skip(1).all(may_follow)
}

/// A name as LaTeX accepts it in a formula.
fn escaped_for_latex(name: &str) -> String {
    match name.split_once('_') {
        Some((stem, index)) if !index.contains('_') && !stem.contains('$') => {
            format!("{stem}_{{{index}}}")
        }
        _ => name.replace('_', "\\_").replace('$', "\\$"),
    }
}

/// `x_{0}` for `x0`, as Sage writes it. `None` unless the name is letters and then digits.
fn with_digits_as_index(name: &str) -> Option<String> {
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
    let index = &name[stem.len()..];
    let has_index = !index.is_empty() && stem.chars().all(char::is_alphabetic);
    has_index.then(|| format!("{stem}_{{{index}}}"))
}

impl FromStr for Names {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let mut given = [const { None }; 3];
        for item in text.split(',') {
            let (generator, name) = item.split_once('=').unwrap_or(("", item));
            let (generator, name) = (generator.trim(), name.trim());
            let Some(index) = ["a", "b", "t"].iter().position(|&x| x == generator) else {
                return Err(syntax(format!(
                    "expected names for a, b or t, such as a=f1,b=f2, found `{}`",
                    item.escape_debug()
                )));
            };
            if !is_name(name) || RESERVED.contains(&name) {
                return Err(syntax(format!(
                    "`{}` cannot name a generator: a name is a letter followed by letters, digits, \
                     `_` or `.`, and is none of {}",
                    name.escape_debug(),
                    RESERVED.join(", ")
                )));
            }
            if given[index].replace(name.to_owned()).is_some() {
                return Err(syntax(format!("the generator {generator} is named twice")));
            }
        }
        Self::new(given)
    }
}

impl Names {
    fn new(given: [Option<String>; 3]) -> Result<Self> {
        let mut names = Self {
            given,
            spellings: Vec::new(),
        };
        let readable = names.readable_generators()?;
        for &letter in &readable {
            let spellings = names.spell(letter, &readable);
            names.spellings.extend(spellings);
        }
        names
            .spellings
            .sort_by_key(|spelling| Reverse(spelling.text.len()));
        Ok(names)
    }

    /// The generators that a word may mention: those with a given name, and those that can keep
    /// their own letter. Fails if two of them would have one name.
    fn readable_generators(&self) -> Result<Vec<Letter>> {
        // Whoever gives a and b other names may well mean something else by t.
        let may_keep_t = !self.is_given(Letter::B)
            || (self.name(Letter::A) == "a" && self.name(Letter::B) == "b");
        let mut readable = Vec::new();
        for letter in GENERATORS {
            let name = self.name(letter);
            let is_taken = GENERATORS
                .into_iter()
                .any(|other| other != letter && self.is_given(other) && self.name(other) == name);
            // Every group needs a. If it needs the b or t that is left out here, `check` says so.
            let is_needed = self.is_given(letter) || letter == Letter::A;
            if is_needed && is_taken {
                return Err(syntax(format!("two generators would be called {name}")));
            }
            if is_needed || (!is_taken && (letter == Letter::B || may_keep_t)) {
                readable.push(letter);
            }
        }
        Ok(readable)
    }

    /// The ways to write one of the `readable` generators: its name, that name in LaTeX, and a
    /// capital for the inverse if the name is one letter.
    fn spell(&self, letter: Letter, readable: &[Letter]) -> Vec<Spelling> {
        let name = self.name(letter);
        let is_one_letter = name.chars().count() == 1;
        let others = readable.iter().filter(|&&other| other != letter);
        let other_names: Vec<&str> = others.map(|&other| self.name(other)).collect();
        let spelling = |text: &str, inverse| Spelling {
            text: text.to_owned(),
            letter,
            inverse,
            takes_digits: is_one_letter && !other_names.iter().any(|x| x.starts_with(text)),
        };

        let mut spellings = vec![spelling(name, false)];
        let latex = self.latex_name(letter);
        if latex != name {
            spellings.push(spelling(&latex, false));
        }
        let capital = name.to_uppercase();
        let is_free = capital != name && !other_names.contains(&capital.as_str());
        if is_one_letter && capital.chars().count() == 1 && is_free {
            spellings.push(spelling(&capital, true));
        }
        spellings
    }

    pub(super) fn is_given(&self, letter: Letter) -> bool {
        self.given[letter as usize - 1].is_some()
    }

    /// The name of a generator, which is its own letter if it was given none.
    pub(super) fn name(&self, letter: Letter) -> &str {
        self.given[letter as usize - 1]
            .as_deref()
            .unwrap_or(letter.symbol())
    }

    /// The name of a generator in a formula of LaTeX.
    pub(super) fn latex_name(&self, letter: Letter) -> String {
        // Beside a generator `x_0`, the name `x0` has to stay as it is.
        let taken = GENERATORS.map(|other| escaped_for_latex(self.name(other)));
        with_digits_as_index(self.name(letter))
            .filter(|indexed| !taken.contains(indexed))
            .unwrap_or_else(|| escaped_for_latex(self.name(letter)))
    }

    pub(super) fn spellings(&self) -> &[Spelling] {
        &self.spellings
    }

    /// The longest spelling that the text starts with.
    pub(super) fn spelling_at_start_of(&self, text: &str) -> Option<&Spelling> {
        let mut spellings = self.spellings.iter();
        spellings.find(|spelling| text.starts_with(&spelling.text))
    }

    fn is_read(&self, letter: Letter) -> bool {
        self.spellings
            .iter()
            .any(|spelling| spelling.letter == letter)
    }

    /// The names that are read, for a message.
    pub(super) fn list(&self) -> String {
        let read = GENERATORS
            .into_iter()
            .filter(|&letter| self.is_read(letter));
        Vec::from_iter(read.map(|letter| self.name(letter))).join(", ")
    }

    /// Fails if a generator that the group needs is left without a name.
    pub(super) fn check(&self, group: Group) -> Result<()> {
        let needed = if group.is_baumslag_solitar() {
            Letter::T
        } else {
            Letter::B
        };
        if self.is_read(needed) {
            return Ok(());
        }
        let letter = needed.symbol();
        Err(Error::new(format!(
            "{group} is generated by a and {letter}, and the names leave none for {letter}; add {letter}=NAME"
        )))
    }
}
