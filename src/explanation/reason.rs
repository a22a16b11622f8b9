//! Why the verdict is what it is, as data and in words.
//!
//! The root's word is Britton-reduced. By Britton's lemma it is not 1 if it has a letter b^±1.
//! Otherwise it is a word in a and t, which can be multiplied out.

use super::phrase::{Link, Phrase};
use super::rings::obstacle_in_words;
use super::symbols::{Base, Symbols};
use super::tree::{Segment, TreeLevel};
use crate::encoding::{Budget, Obstacle};

/// The sentence names at most so many survivors.
const NAMED_SURVIVORS: usize = 6;

/// A sentence gives only the product of a word that has more characters than this.
const LONGEST_QUOTED_WORD: usize = 60;

pub(super) enum Reason {
    /// The word is trivial.
    Cancels,
    /// These letters of the root's word remain, from left to right.
    Survivors {
        letters: Vec<Survivor>,
        pairs: Vec<Pair>,
    },
    /// No letter b^±1 remains on the wires, and this rest is not 1.
    Rest { rest: Stretch, has_pinched: bool },
    /// All letters b^±1 that remain on the wires spell an a in this word.
    SpelledRest(String),
    /// The word is not trivial, and the wires say no more.
    NotShown,
    /// There is no verdict, because this budget has run out.
    Unknown { budget: Budget },
}

/// A letter b^±1 of the root's word.
#[derive(Clone)]
pub(super) struct Survivor {
    pub text: String,
    /// Numbered from 0, without the leaves that are padding.
    pub leaf: usize,
}

/// A part of the root's word that has no survivor in it.
pub(super) struct Stretch {
    pub word: String,
    /// The word multiplied out. There is none if it has an a that is spelled with b and t.
    pub product: Option<String>,
}

/// Two survivors that follow each other, and are inverses.
pub(super) struct Pair {
    pub letters: [Survivor; 2],
    pub between: Stretch,
    /// They would pinch around a power of this, with an exponent that p divides.
    pub needs: Base,
    pub obstacle: Obstacle,
    /// The step that brought them into one segment. No later step changes what is between them.
    pub judged_in: Link,
}

impl Survivor {
    /// People count the leaves from 1.
    fn in_words(&self) -> Phrase {
        let leaf = format!(" at leaf {}", self.leaf + 1);
        Phrase::default().survivor(&self.text).prose(&leaf)
    }
}

impl Stretch {
    /// The word, and its product if that looks different. Of a long word it has only the product.
    fn in_words(&self) -> Phrase {
        let Some(product) = &self.product else {
            return Phrase::default().word(&self.word);
        };
        if *product == self.word {
            Phrase::default().word(product)
        } else if self.word.chars().count() > LONGEST_QUOTED_WORD {
            Phrase::new("equal to ").word(product)
        } else {
            Phrase::default()
                .word(&self.word)
                .prose(" = ")
                .word(product)
        }
    }
}

impl Pair {
    pub fn is_judged_in(&self, level: &TreeLevel, segment: &Segment) -> bool {
        self.judged_in.address.level == level.number
            && segment.leaves.contains(&self.letters[0].leaf)
    }

    /// Why it does not pinch, and where that was judged.
    pub fn sentence(&self, symbols: &Symbols) -> Phrase {
        self.claim(symbols).then(self.source())
    }

    /// The same for a reader who is at that step.
    pub fn finding(&self, symbols: &Symbols) -> Phrase {
        self.claim(symbols).prose(". Both survive to the root.")
    }

    fn claim(&self, symbols: &Symbols) -> Phrase {
        let letters = survivor_list(&self.letters, self.letters.len());
        letters.prose(" do not pinch: ").then(self.why_not(symbols))
    }

    fn why_not(&self, symbols: &Symbols) -> Phrase {
        Phrase::new("the word between them is ")
            .then(self.between.in_words())
            .prose(", which is ")
            .then(obstacle_in_words(self.obstacle, self.needs, symbols))
    }

    /// Ends a sentence with the link to its step.
    fn source(&self) -> Phrase {
        Phrase::new(" (judged at ")
            .link(&self.judged_in)
            .prose(").")
    }
}

/// The letters with their leaves. Those after the first `most` are only counted.
fn survivor_list(letters: &[Survivor], most: usize) -> Phrase {
    let mut items = Vec::from_iter(letters.iter().take(most).map(Survivor::in_words));
    match letters.len() - items.len() {
        0 => {}
        1 => items.push(Phrase::new("one more letter")),
        more => items.push(Phrase::new(&format!("{more} more letters"))),
    }
    Phrase::list(items)
}

/// The end of the sentence, after its list of survivors.
fn why_they_survive(letters: &[Survivor], pairs: &[Pair], symbols: &Symbols) -> Phrase {
    match (letters, pairs) {
        ([_], _) => Phrase::new(" survives, as it has no inverse to pinch with."),
        (_, []) => Phrase::new(" survive, as they have no inverse to pinch with."),
        ([_, _], [pair]) => Phrase::new(" survive, as ")
            .then(pair.why_not(symbols))
            .then(pair.source()),
        (_, [_]) => Phrase::new(" survive, as their one opposite pair does not pinch."),
        _ => Phrase::new(&format!(
            " survive, as none of their {} opposite pairs pinches.",
            pairs.len()
        )),
    }
}

impl Reason {
    /// The letters b^±1 of the root's word, if the wires show them.
    pub fn survivors(&self) -> Option<&[Survivor]> {
        match self {
            Self::Survivors { letters, .. } => Some(letters),
            Self::Cancels | Self::Rest { .. } | Self::SpelledRest(_) => Some(&[]),
            Self::NotShown | Self::Unknown { .. } => None,
        }
    }

    pub fn has_survivors(&self) -> bool {
        matches!(self, Self::Survivors { .. })
    }

    pub fn pairs(&self) -> &[Pair] {
        match self {
            Self::Survivors { pairs, .. } => pairs,
            _ => &[],
        }
    }

    /// The sentence with which every form of the explanation opens.
    pub fn sentence(&self, symbols: &Symbols) -> Phrase {
        let not_one = Phrase::new("The word is not 1: ");
        match self {
            Self::Cancels => Phrase::new("The word is 1: no ")
                .math(&symbols.b)
                .prose(" survives, and what is left multiplies out to 1."),
            Self::Survivors { letters, pairs } => not_one
                .then(survivor_list(letters, NAMED_SURVIVORS))
                .then(why_they_survive(letters, pairs, symbols)),
            Self::Rest { rest, has_pinched } => {
                let letters = if *has_pinched {
                    Phrase::new("every ").math(&symbols.b).prose(" pinches")
                } else {
                    Phrase::new("there is no ").math(&symbols.b).prose(" to pinch")
                };
                let opening = not_one.then(letters).prose(", and what is left is ");
                opening.then(rest.in_words()).prose(".")
            }
            Self::SpelledRest(word) => not_one
                .prose("what is left is ")
                .word(word)
                .prose(", in which the letters that spell ")
                .math(&symbols.spelling_of_a())
                .prose(" do not pinch."),
            Self::NotShown => not_one.prose(
                "the root of this circuit says only that, and it takes a reducing circuit to show why.",
            ),
            Self::Unknown { budget } => Phrase::new(&format!(
                "There is no verdict: the budget of {budget} ran out before the word was reduced."
            )),
        }
    }

    /// A sentence on each opposite pair, unless the opening sentence has said it all.
    pub fn details(&self, symbols: &Symbols) -> Vec<Phrase> {
        if let Some([_, _]) = self.survivors() {
            return Vec::new();
        }
        Vec::from_iter(self.pairs().iter().map(|pair| pair.sentence(symbols)))
    }

    /// A sentence with all survivors, if the opening sentence names only some.
    pub fn full_list(&self) -> Option<Phrase> {
        let letters = self.survivors().filter(|x| x.len() > NAMED_SURVIVORS)?;
        let list = survivor_list(letters, letters.len());
        Some(Phrase::new("The survivors are ").then(list).prose("."))
    }
}
