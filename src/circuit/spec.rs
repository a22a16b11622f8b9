//! Which circuit: its kind, its group, its sizes and its variant.
//!
//! A new kind needs a variant of [`Problem`], an arm in `design.rs`, and its keys in `metadata.rs`.

use std::fmt;

use super::schema::Uniform;
use crate::error::{Error, Message, Result, Term, message};
use crate::{Block, Group, Notation};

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

    /// Fails unless an input is one word.
    pub(crate) fn check_takes_words(&self) -> Result<()> {
        match self.problem {
            Problem::Words | Problem::ConjugateTo(_) => Ok(()),
            Problem::Conjugacy => Err(Error::new("a circuit for conjugacy takes pairs of words")),
            Problem::Block(_) => Err(Error::new("a block takes numbers, not words")),
            Problem::Formula(_) => Err(Error::new(message!(
                "{} takes {}, not words",
                self,
                Term::RowsOfBits
            ))),
        }
    }

    /// Refuses options that mean nothing for this kind of circuit.
    pub(super) fn check_options(&self) -> Result<()> {
        if self.is_uniform() {
            return self.check_uniform_options();
        }
        let objection = match self.problem {
            Problem::Formula(_) => None,
            Problem::Block(_) => self.objection_for_block(),
            _ => self.objection_for_words(),
        };
        objection.map_or(Ok(()), |reason| Err(Error::new(reason)))
    }

    fn has_solitar_options(&self) -> bool {
        self.expand_oracle || self.result_nodes.is_some()
    }

    fn has_word_problem_options(&self) -> bool {
        self.reduced || self.towers.is_some()
    }

    fn objection_for_block(&self) -> Option<Message> {
        let has_others =
            self.general || self.has_word_problem_options() || self.has_solitar_options();
        has_others.then(|| {
            message!(
                "a block has no options but its length, {} and {}",
                Term::Nodes,
                Term::Shallow
            )
        })
    }

    /// The first thing that is wrong with the options of a circuit for words or pairs of words.
    fn objection_for_words(&self) -> Option<Message> {
        use Term::{ExpandOracle, General, Nodes, Reduced, ResultNodes, Towers};
        let group = self.group;
        let is_solitar = group.is_baumslag_solitar();
        let reason = if self.has_solitar_options() && !is_solitar {
            message!(
                "{} and {} are for BS(p,pq), not for {}",
                ExpandOracle,
                ResultNodes,
                group
            )
        } else if self.is_conjugacy() && is_solitar {
            message!(
                "the circuits for conjugacy are for the groups G(p,pq), not for {}",
                group
            )
        } else if self.is_conjugacy() && self.has_word_problem_options() {
            message!(
                "{} and {} are for the word problem, not for conjugacy",
                Reduced,
                Towers
            )
        } else if is_solitar && self.towers.is_some() {
            message!(
                "{} is for G(p,pq); for {}, {} says the same",
                Towers,
                group,
                Nodes
            )
        } else if is_solitar && self.general {
            message!(
                "the circuit for {} has no levels, so {} means nothing",
                group,
                General
            )
        } else if self.result_nodes.is_some() && !self.reduced {
            message!("{} needs {}", ResultNodes, Reduced)
        } else if self.result_nodes == Some(0) {
            message!("{} must be at least 1", ResultNodes)
        } else {
            return None;
        };
        Some(reason)
    }

    /// The fixed word as a message shows it.
    pub(crate) fn shown(&self, text: &str) -> String {
        let word = self.shown_in.as_ref().zip(self.group.parse(text).ok());
        let word = word.filter(|(_, word)| word.check_printable().is_ok());
        word.map_or(text.to_owned(), |(x, word)| x.display(&word).to_string())
    }
}

/// The name, such as `C_16 of G(1,2)`.
impl fmt::Display for Spec {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (n, group) = (
            self.length.map_or("n".into(), |n| n.to_string()),
            self.group,
        );
        let flag = |is_set, text| if is_set { text } else { "" };
        let nodes = |before, count: Option<u64>| {
            count.map_or(String::new(), |count| format!("{before} {count} nodes"))
        };
        let reducing = flag(self.reduced, ", reducing");
        let shallow = flag(self.shallow, ", shallow");
        let problem = match &self.problem {
            Problem::Formula(name) if self.is_uniform() => {
                return write!(f, "U_{n} of {name}{shallow}");
            }
            Problem::Block(block) if self.is_uniform() => {
                return write!(f, "U_{n} of {} for {group}{shallow}", block.name());
            }
            Problem::Formula(name) => return write!(f, "{name}{shallow}"),
            Problem::Block(block) => {
                let width = self
                    .nodes
                    .map_or(String::new(), |x| format!(" and width {x}"));
                return write!(
                    f,
                    "{} of size {n}{width} for {group}{shallow}",
                    block.name()
                );
            }
            Problem::Words if self.is_solitar() => {
                let (given, onto) = (self.solitar_nodes(), nodes(" onto", self.result_nodes));
                let oracle = flag(self.expand_oracle, ", oracle expanded");
                return write!(
                    f,
                    "A_{n} of {group} on {given} nodes{reducing}{onto}{oracle}{shallow}"
                );
            }
            Problem::Words => "of".to_owned(),
            Problem::Conjugacy => "for conjugacy in".to_owned(),
            Problem::ConjugateTo(word) => match self.shown(word) {
                word if word.chars().count() > 40 => "for conjugacy to a long word in".to_owned(),
                word => format!("for conjugacy to {word} in"),
            },
        };
        let (budget, towers) = (
            nodes(" with", self.nodes),
            nodes(", exponents on", self.towers),
        );
        let general = flag(self.general, ", general");
        let letter = if self.is_uniform() { 'U' } else { 'C' };
        write!(
            f,
            "{letter}_{n} {problem} {group}{budget}{general}{reducing}{towers}{shallow}"
        )
    }
}
