//! Which circuit: its kind, its group, its sizes and its variant.
//!
//! A new kind needs a variant of [`Problem`], an arm in `design.rs`, a name in `name.rs`, and
//! its keys in `metadata.rs`.

use super::schema::Uniform;
use crate::error::Term;
use crate::{Block, Group, Notation, Rings};

/// The nodes on the inputs of a circuit for BS(p,pq), where nothing else decides them.
const DEFAULT_NODES: u64 = 32;

/// The description of a circuit, or of a family of them while its length is open. It is checked
/// when it is [built](Spec::build) or given to a [`Runner`](crate::Runner).
///
/// ```
/// let spec = britton::Spec::word_problem("G(2,4)".parse()?).with_nodes(40);
/// assert_eq!(spec.to_string(), "C_n of G(2,4) with 40 nodes");
/// assert_eq!(spec.with_length(64).build()?.inputs(), 3 * 64);
/// # Ok::<(), britton::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Spec {
    pub(crate) problem: Problem,
    pub(crate) group: Group,
    pub(crate) length: Option<u64>,
    pub(crate) nodes: Option<u64>,
    pub(crate) rings: Option<Rings>,
    pub(crate) general: bool,
    pub(crate) shallow: bool,
    pub(crate) reduced: bool,
    pub(crate) towers: Option<u64>,
    pub(crate) expand_oracle: bool,
    pub(crate) result_nodes: Option<u64>,
    /// For U_n, where its schema comes from.
    pub(crate) uniform: Option<Uniform>,
    /// The notation in which the name shows a fixed word, if that is not to stand as it was typed.
    pub(crate) shown_in: Option<Notation>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) enum Problem {
    /// The word problem of G(p,pq) or of BS(p,pq), as the group says.
    #[default]
    Words,
    Conjugacy,
    /// With the fixed word, in the standard convention.
    ConjugateTo(String),
    Block(Block),
    /// A user's own circuit, with its name: from [`formula::build`](crate::formula::build), or from a
    /// schema if the spec is uniform.
    Formula(String),
}

impl Spec {
    fn new(problem: Problem, group: Group) -> Self {
        Self {
            problem,
            group,
            ..Self::default()
        }
    }

    /// The circuit that decides whether a word is trivial: C_n for G(p,pq), and for BS(p,pq) the
    /// circuit A_n of Theorem A.
    pub fn word_problem(group: Group) -> Self {
        Self::new(Problem::Words, group)
    }

    /// The circuit of Theorem C, which decides whether two words of G(p,pq) are conjugate.
    pub fn conjugacy(group: Group) -> Self {
        Self::new(Problem::Conjugacy, group)
    }

    /// The circuit that decides whether a word of G(1,q) is conjugate to this one.
    pub fn conjugate_to(group: Group, word: &str) -> Self {
        // Names and comments in files must stay on one line.
        let word = word.split_whitespace().collect::<Vec<_>>().join(" ");
        Self::new(Problem::ConjugateTo(word), group)
    }

    /// One building block, for numbers in the group's base |q|.
    pub fn block(group: Group, block: Block) -> Self {
        Self::new(Problem::Block(block), group)
    }

    /// The letters of each input word; for BS(p,pq) its syllables, and for a block its size.
    pub fn with_length(mut self, length: impl Into<Option<u64>>) -> Self {
        self.length = length.into();
        self
    }

    /// A budget of nodes for the power circuit, past which the answer is *unknown*. For BS(p,pq),
    /// the nodes on the inputs, and for a block the digits or nodes of each number.
    pub fn with_nodes(mut self, nodes: impl Into<Option<u64>>) -> Self {
        self.nodes = nodes.into();
        self
    }

    /// For G(p,pq): a budget of rings, past which the answer is *unknown*. It goes with or without one
    /// of nodes.
    pub fn with_rings(mut self, rings: impl Into<Option<Rings>>) -> Self {
        self.rings = rings.into();
        self
    }

    /// Makes every level of the tree rebuild its power circuit, even where a constant one would do.
    pub fn with_general(mut self, general: bool) -> Self {
        self.general = general;
        self
    }

    /// Makes the circuit [shallow](crate::Circuit::shallow).
    pub fn with_shallow(mut self, shallow: bool) -> Self {
        self.shallow = shallow;
        self
    }

    /// Adds the Britton-reduced word to the outputs.
    pub fn with_reduced(mut self, reduced: bool) -> Self {
        self.reduced = reduced;
        self
    }

    /// For G(p,pq): the exponents of the input are nodes of a power circuit of this size.
    pub fn with_towers(mut self, nodes: impl Into<Option<u64>>) -> Self {
        self.towers = nodes.into();
        self
    }

    /// For BS(p,pq): free reduction in logarithmic depth, in place of the free-group gate.
    pub fn with_expand_oracle(mut self, expand_oracle: bool) -> Self {
        self.expand_oracle = expand_oracle;
        self
    }

    /// For BS(p,pq): a budget of nodes for the reduced word.
    pub fn with_result_nodes(mut self, nodes: impl Into<Option<u64>>) -> Self {
        self.result_nodes = nodes.into();
        self
    }

    /// The group. For a circuit of your own, from a [formula](crate::formula) or a
    /// [schema](crate::Schema), it is the default, and means nothing.
    pub fn group(&self) -> Group {
        self.group
    }

    /// The group's name. A user's own circuit has none.
    pub(crate) fn group_name(&self) -> Option<String> {
        (!matches!(self.problem, Problem::Formula(_))).then(|| self.group.to_string())
    }

    /// Whether this is a circuit of Theorem A.
    pub(crate) fn is_solitar(&self) -> bool {
        self.problem == Problem::Words && self.group.is_baumslag_solitar()
    }

    /// Whether this is a circuit of Theorem B, whose levels are those of the Britton tree.
    pub(crate) fn has_tree(&self) -> bool {
        self.problem == Problem::Words && !self.group.is_baumslag_solitar()
    }

    pub(crate) fn is_conjugacy(&self) -> bool {
        matches!(self.problem, Problem::Conjugacy | Problem::ConjugateTo(_))
    }

    /// Whether its inputs are words, alone or in pairs, so that the solver can answer in its place.
    pub(crate) fn is_about_words(&self) -> bool {
        self.problem == Problem::Words || self.is_conjugacy()
    }

    /// What a refusal offers in place of a circuit that is about words.
    pub(crate) fn solver(&self) -> Term {
        if self.is_conjugacy() {
            Term::ConjugacySolver
        } else {
            Term::Solver
        }
    }

    pub(crate) fn is_block(&self) -> bool {
        matches!(self.problem, Problem::Block(_))
    }

    pub(super) fn solitar_nodes(&self) -> u64 {
        self.nodes.unwrap_or(DEFAULT_NODES)
    }

    /// The inputs of a circuit for BS(p,pq) depend on their nodes, so the default is written out.
    pub(super) fn settle_nodes(&mut self) {
        if self.is_solitar() {
            self.nodes = Some(self.solitar_nodes());
        }
    }
}
