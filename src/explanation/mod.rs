//! What happened to one word in the Britton tree. Nothing here asks the solver.
//!
//! `probes/` reads the `Tree` of `tree.rs` from the wires, and `reason.rs` puts its verdict into
//! words. `text.rs`, `json.rs`, `page/` and the two pictures each show it in one form.

mod blocks;
mod circuit_picture;
mod heading;
mod json;
mod page;
mod palette;
mod phrase;
mod power_circuit;
mod probes;
mod reason;
mod rings;
mod svg;
mod symbols;
mod text;
mod tree;
mod tree_picture;
mod typeset;
mod wires;
mod writer;

use std::fmt;

use self::probes::read_tree;
use self::tree::Tree;
pub(crate) use self::wires::Wires;
use self::writer::{TOO_LARGE, written};
use crate::error::{Error, Result};
use crate::{Notation, Style, Word};

/// One word's way through a circuit, as [`Runner::explain`](crate::Runner::explain) reads it from
/// the wires: the reason for the verdict, the tree, the rings of each merge, and the power circuit
/// of each level. It prints as aligned text.
///
/// ```
/// use britton::{Group, Runner, Spec};
///
/// let group = Group::default();
/// let mut runner = Runner::new(Spec::word_problem(group), Default::default())?;
/// let explanation = runner.explain(&group.parse("b a b^-1 t^-1")?)?;
/// assert_eq!(explanation.verdict(), Some(true));
/// assert!(explanation.to_string().contains("[b] a | [b^-1] t^-1"));
/// assert!(explanation.to_svg().starts_with("<svg"));
/// # Ok::<(), britton::Error>(())
/// ```
#[derive(Clone)]
pub struct Explanation {
    word: Word,
    verdict: Option<bool>,
    wires: Wires,
    notation: Notation,
}

impl Explanation {
    pub(crate) fn new(word: &Word, verdict: Option<bool>, wires: Wires) -> Self {
        Self {
            word: word.clone(),
            verdict,
            wires,
            notation: Notation::default(),
        }
    }

    /// Chooses how words are written. Pictures typeset them, whatever the style.
    #[must_use]
    pub fn with_notation(self, notation: Notation) -> Self {
        Self { notation, ..self }
    }

    /// Whether the word is trivial. It is `None` if a budget ran out, and the tree then ends early.
    pub fn verdict(&self) -> Option<bool> {
        self.verdict
    }

    /// Everything, as the JSON object that `docs/manual/explain.md` describes.
    pub fn to_json(&self) -> String {
        let word = written(&self.word, &self.notation);
        json::write(&self.tree(&self.notation), word, &self.wires.circuit)
    }

    /// The tree, as a picture for a slide.
    pub fn to_svg(&self) -> String {
        tree_picture::slide(&self.plain_tree(), &self.plain_word(), &self.wires.circuit)
    }

    /// The power circuit that holds the exponents of a level, as a picture for a slide. The leaves
    /// are level 0. Fails if the wires show no such level.
    pub fn level_to_svg(&self, level: usize) -> Result<String> {
        let tree = self.plain_tree();
        let mut available = Vec::new();
        for candidate in &tree.levels {
            if let Some(circuit) = &candidate.power_circuit {
                if candidate.number == level {
                    return Ok(circuit_picture::slide(
                        &tree.symbols,
                        candidate,
                        circuit,
                        &self.plain_word(),
                    ));
                }
                available.push(candidate.number);
            }
        }
        Err(Error::new(match (available.first(), available.last()) {
            (Some(first), Some(last)) => format!(
                "the power circuits of this word are those of levels {first} to {last}, not {level}"
            ),
            _ => "the wires show no power circuit for this word".to_owned(),
        }))
    }

    /// A page on which each merge can be opened. It is one file, and loads nothing. Within another
    /// page, such as a notebook, it belongs in the `srcdoc` of an `iframe`.
    pub fn to_html(&self) -> String {
        page::write(&self.plain_tree(), &self.plain_word(), &self.wires.circuit)
    }

    fn tree(&self, notation: &Notation) -> Tree {
        read_tree(&self.wires, self.verdict, notation)
    }

    /// The pictures typeset their words from the plain style, whatever style was chosen.
    fn plain_notation(&self) -> Notation {
        self.notation.clone().with_style(Style::Plain)
    }

    fn plain_tree(&self) -> Tree {
        self.tree(&self.plain_notation())
    }

    fn plain_word(&self) -> String {
        written(&self.word, &self.plain_notation()).unwrap_or_else(|| TOO_LARGE.to_owned())
    }
}

/// The text of an [`Explanation`], which needs no word.
pub(crate) fn trace(wires: &Wires, verdict: Option<bool>, notation: &Notation) -> String {
    text::write(&read_tree(wires, verdict, notation))
}

impl fmt::Display for Explanation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&text::write(&self.tree(&self.notation)))
    }
}

impl fmt::Debug for Explanation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the way through {}", self.wires.circuit)
    }
}
