//! Other names for the generators, such as `x`, `f1` or `G.1`.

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

fn is_name(name: &str) -> bool {
    // The modifier `ˆ` counts as alphabetic, but is read as `^`.
    let is_letter = |c: char| c.is_alphabetic() && c != 'ˆ';
    (name.starts_with(is_letter) || name.starts_with("$."))
        && (name.chars().skip(1)).all(|c| is_letter(c) || matches!(c, '0'..='9' | '_' | '.'))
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
        // Without a name, t is still read as long as nothing says that it might mean something else.
        let keeps_t =
            names.given[1].is_none() || [Letter::A, Letter::B].map(|x| names.name(x)) == ["a", "b"];
        let mut read: Vec<(Letter, String)> = Vec::new();
        for letter in GENERATORS {
            let name = names.name(letter);
            let is_taken = read.iter().any(|other| other.1 == name)
                || !names.is_given(letter)
                    && names.given.iter().flatten().any(|other| other == name);
            match (is_taken, letter) {
                (_, Letter::T) if !names.is_given(letter) && (is_taken || !keeps_t) => {}
                // BS(p,pq) needs no name for b. Any other group is refused by `check`.
                (true, Letter::B) if !names.is_given(letter) => {}
                (true, _) => return Err(syntax(format!("two generators would be called {name}"))),
                (false, _) => read.push((letter, name.to_owned())),
            }
        }
        for (letter, name) in &read {
            let latex = names.latex_name(*letter);
            let is_single = name.chars().count() == 1;
            let starts = |text: &str| {
                read.iter()
                    .filter(|other| other.1.starts_with(text))
                    .count()
            };
            let mut add = |text: String, inverse: bool| {
                names.spellings.push(Spelling {
                    takes_digits: is_single && starts(&text) == usize::from(!inverse),
                    text,
                    letter: *letter,
                    inverse,
                });
            };
            add(name.clone(), false);
            if latex != *name {
                add(latex, false);
            }
            let capital = name.to_uppercase();
            if is_single
                && capital.chars().count() == 1
                && read.iter().all(|other| other.1 != capital)
            {
                add(capital, true);
            }
        }
        names
            .spellings
            .sort_by_key(|spelling| std::cmp::Reverse(spelling.text.len()));
        Ok(names)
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
