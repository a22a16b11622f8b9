//! Sentences with mathematics and links in them, which each form of an explanation sets in its own
//! way.

use std::fmt;

use super::tree::Address;
use super::writer::{Mark, Piece};

/// A step of the tree, and what a reader calls it.
#[derive(Clone)]
pub(super) struct Link {
    pub address: Address,
    pub name: String,
}

#[derive(Clone)]
pub(super) enum Part {
    Prose(String),
    Formula(String),
    /// It may be long, so a picture or a page may shorten it.
    Word(Piece),
    Link(Link),
}

/// It prints as plain text.
#[derive(Clone, Default)]
pub(super) struct Phrase {
    pub parts: Vec<Part>,
}

impl Phrase {
    /// A phrase that starts with prose.
    pub fn new(text: &str) -> Phrase {
        Phrase::default().prose(text)
    }

    pub fn prose(self, text: &str) -> Phrase {
        self.with(Part::Prose(text.to_owned()))
    }

    pub fn math(self, text: &str) -> Phrase {
        self.with(Part::Formula(text.to_owned()))
    }

    pub fn word(self, text: &str) -> Phrase {
        self.with(Part::Word(Piece::plain(text)))
    }

    /// Appends a letter that is marked as surviving.
    pub fn survivor(self, letter: &str) -> Phrase {
        self.with(Part::Word(Piece::new(letter, Mark::Survives)))
    }

    pub fn link(self, link: &Link) -> Phrase {
        self.with(Part::Link(link.clone()))
    }

    pub fn then(mut self, next: Phrase) -> Phrase {
        self.parts.extend(next.parts);
        self
    }

    fn with(mut self, part: Part) -> Phrase {
        self.parts.push(part);
        self
    }

    /// The items as in "x, y and z".
    pub fn list(items: Vec<Phrase>) -> Phrase {
        let count = items.len();
        let mut list = Phrase::default();
        for (index, item) in items.into_iter().enumerate() {
            if index > 0 {
                list = list.prose(if index + 1 == count { " and " } else { ", " });
            }
            list = list.then(item);
        }
        list
    }
}

impl fmt::Display for Phrase {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.parts.iter().try_for_each(|part| match part {
            Part::Prose(text) | Part::Formula(text) => f.write_str(text),
            Part::Word(piece) => f.write_str(&piece.text),
            Part::Link(link) => f.write_str(&link.name),
        })
    }
}
