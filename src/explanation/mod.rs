//! What happened to one word in the Britton tree. `tree.rs` reads it from the wires, and the other
//! files show it. Nothing here asks the solver.

mod blocks;
mod circuit_picture;
mod json;
mod page;
mod palette;
mod power_circuit;
mod rings;
mod text;
mod tree;
mod tree_picture;
mod typeset;
mod wires;

use std::fmt;

use self::tree::Tree;
pub(crate) use self::wires::Wires;
use crate::error::{Error, Result};
use crate::{Notation, Style, Word};

/// One word's way through a circuit, as [`Runner::explain`](crate::Runner::explain) reads it from
/// the wires: the tree, the rings of each merge, and the power circuit of each level. It prints as
/// aligned text.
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
        let word = tree::written(&self.word, &self.notation);
        json::write(&self.tree(&self.notation), word, &self.wires.circuit)
    }

    /// The tree, as a picture for a slide.
    pub fn to_svg(&self) -> String {
        let (tree, word) = self.for_typesetting();
        tree_picture::slide(&tree, &word, &self.wires.circuit)
    }

    /// The power circuit that holds the exponents of a level, as a picture for a slide. The leaves
    /// are level 0. Fails if the wires show no such level.
    pub fn level_to_svg(&self, level: usize) -> Result<String> {
        let (tree, word) = self.for_typesetting();
        let mut shown = tree
            .levels
            .iter()
            .filter_map(|x| Some((x, x.nodes.as_ref()?)));
        let numbers: Vec<usize> = shown.clone().map(|(x, _)| x.number).collect();
        match (shown.find(|(x, _)| x.number == level), &numbers[..]) {
            (Some((level, nodes)), _) => Ok(circuit_picture::slide(level, nodes, &word)),
            (None, []) => Err(Error::new("the wires show no power circuit for this word")),
            (None, [first, ..]) => Err(Error::new(format!(
                "the power circuits of this word are those of levels {first} to {}, not {level}",
                numbers[numbers.len() - 1]
            ))),
        }
    }

    /// A page on which each merge can be opened. It is one file, and loads nothing. Within another
    /// page, such as a notebook, it belongs in the `srcdoc` of an `iframe`.
    pub fn to_html(&self) -> String {
        let (tree, word) = self.for_typesetting();
        page::write(&tree, &word, &self.wires.circuit)
    }

    fn tree(&self, notation: &Notation) -> Tree {
        Tree::read(&self.wires, self.verdict, notation)
    }

    /// The tree and the word in the plain style, which `typeset` reads.
    fn for_typesetting(&self) -> (Tree, String) {
        let notation = self.notation.clone().with_style(Style::Plain);
        let word = tree::written(&self.word, &notation);
        (
            self.tree(&notation),
            word.unwrap_or_else(|| tree::TOO_LARGE.to_owned()),
        )
    }
}

/// The text of an [`Explanation`], which needs no word.
pub(crate) fn trace(wires: &Wires, verdict: Option<bool>, notation: &Notation) -> String {
    text::write(&Tree::read(wires, verdict, notation))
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
