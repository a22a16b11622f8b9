//! The options that choose a circuit, shared by every command that needs one.
//!
//! A new kind of circuit needs an option, a variant of [`Design`], and its arm in each `match`.
//! The commands see only the [`Chosen`] circuit.

use std::convert::Infallible;

use britton_circuits::{Block, ConjugacyPlan, Form, Group, Plan, Request, Shape};
use britton_gates::format::Metadata;
use britton_gates::{Circuit, Size};
use clap::Args;

use super::failure::{Failure, Outcome, tell};
use super::figures::{approximate, readable};
use super::metadata;
use super::options::GroupOption;
use super::solitar::{self, SolitarOptions};
use crate::conjugacy::class_of;
use crate::limits;

#[derive(Args, Clone, Default)]
#[command(next_help_heading = "Choosing a circuit")]
pub(super) struct CircuitOptions {
    #[command(flatten)]
    pub(super) group: GroupOption,
    /// A budgeted circuit, whose power circuit holds K nodes; it may answer unknown. For BS(p,pq),
    /// the nodes on the inputs [default: those that the words need, or 32]
    #[arg(long, value_name = "K")]
    pub(super) nodes: Option<u64>,
    /// Make every level below the root the general one, node merging included
    #[arg(long)]
    pub(super) general: bool,
    /// Output the Britton-reduced word with its power circuit, after the verdict
    #[arg(long, conflicts_with_all = ["conjugacy", "conjugate_to"])]
    pub(super) reduced: bool,
    /// For G(p,pq): the input is a power circuit of K nodes, then N letters with nodes as exponents.
    /// `run` picks such a circuit by itself for a word with large powers
    #[arg(long, value_name = "K", conflicts_with_all = ["conjugacy", "conjugate_to"])]
    pub(super) towers: Option<u64>,
    #[command(flatten)]
    pub(super) solitar: SolitarOptions,
    /// The circuit that decides whether two words of N letters each are conjugate
    #[arg(long, conflicts_with = "conjugate_to")]
    pub(super) conjugacy: bool,
    /// The circuit that decides whether a word is conjugate to this one, in a group G(1,q)
    #[arg(long, value_name = "WORD", value_parser = on_one_line)]
    pub(super) conjugate_to: Option<String>,
    /// One building block of size N, with K digits or nodes in each number [default: N]; `britton blocks` lists them
    #[arg(long, value_name = "NAME", value_parser = super::blocks::named)]
    #[arg(conflicts_with_all = ["general", "reduced", "towers", "conjugacy", "conjugate_to", "expand_oracle", "result_nodes"])]
    pub(super) block: Option<&'static Block>,
}

/// A word with plain spaces, as titles and comments can hold it.
pub(super) fn on_one_line(word: &str) -> Result<String, Infallible> {
    Ok(word.split_whitespace().collect::<Vec<_>>().join(" "))
}

/// A circuit whose parameters have been accepted, but which is not yet built.
enum Design {
    WordProblem(Plan),
    Solitar(solitar::Design),
    Conjugacy(ConjugacyPlan),
    Block(&'static Block, Group, Shape),
}

/// A circuit, and what commands say about it.
pub(super) struct Chosen {
    pub(super) circuit: Circuit,
    /// Its input length, or its size as a block.
    pub(super) n: u64,
    /// Such as "C_16 of G(1,2)".
    pub(super) name: String,
    /// What a file says of it.
    pub(super) metadata: Metadata,
    /// The most nodes that its power circuit holds, if it has one.
    pub(super) nodes: Option<u64>,
}

impl Chosen {
    /// The number of gates, as a float.
    pub(super) fn gates(&self) -> f64 {
        let families = self.circuit.families().iter();
        families.map(|family| approximate(&family.gates())).sum()
    }

    /// Says on standard error which circuit this is.
    pub(super) fn announce(&self, size: &Size) {
        let (gates, wires) = (readable(&size.gates), readable(&size.wires));
        let (name, depth) = (&self.name, size.depth);
        tell(format_args!(
            "{name}: {gates} gates, {wires} wires, depth {depth}"
        ));
    }
}

/// Refuses an input length that is too large to simulate, whatever the circuit.
pub(super) fn check_length(n: u64) -> Outcome {
    let most = limits::SIMULATED_LETTERS;
    if n > most as u64 {
        return Err(Failure::Refused(format!(
            "a circuit can be simulated on at most {most} letters, not {n}; `solve` needs none"
        )));
    }
    Ok(())
}

impl From<britton_circuits::Error> for Failure {
    fn from(error: britton_circuits::Error) -> Self {
        Self::Refused(error.to_string())
    }
}

impl CircuitOptions {
    pub(super) fn circuit_group(&self) -> Result<Group, Failure> {
        Ok(self.group.group.for_circuits()?)
    }

    fn design(&self, n: u64) -> Result<Design, Failure> {
        if let Some(block) = self.block {
            let shape = block.shape(n, self.nodes)?;
            return Ok(Design::Block(block, self.circuit_group()?, shape));
        }
        let named = self.group.group;
        self.solitar.admit(named)?;
        let is_conjugacy = self.conjugacy || self.conjugate_to.is_some();
        if named.is_baumslag_solitar() && is_conjugacy {
            return Err(Failure::Refused(format!(
                "the circuits for conjugacy are for the groups G(p,pq), not for {named}"
            )));
        }
        if named.is_baumslag_solitar() && self.towers.is_some() {
            return Err(Failure::Refused(format!(
                "--towers is for G(p,pq); for {named}, --nodes says the same"
            )));
        }
        if named.is_baumslag_solitar() {
            return solitar::Design::new(self, n).map(Design::Solitar);
        }

        let request = Request {
            group: self.circuit_group()?,
            n,
            nodes: self.nodes,
            general: self.general,
        };
        if !is_conjugacy {
            let form = Form {
                given_nodes: self.towers,
                reduces: self.reduced,
            };
            return Ok(Design::WordProblem(Plan::of_form(request, form)?));
        }
        let fixed = self.conjugate_to.as_ref().map(|text| {
            let word = named.parse(text);
            let word =
                word.map_err(|error| Failure::Refused(format!("--conjugate-to: {error}")))?;
            class_of(&word).map_err(|error| Failure::Refused(error.to_string()))
        });
        Ok(Design::Conjugacy(ConjugacyPlan::new(
            request,
            fixed.transpose()?,
        )?))
    }

    /// Refuses what [`Self::build`] would refuse, without its cost.
    pub(super) fn admit(&self, n: u64) -> Outcome {
        self.design(n).map(drop)
    }

    /// The input wires that the circuit for `n` has.
    pub(super) fn inputs(&self, n: u64) -> Result<u64, Failure> {
        Ok(match self.design(n)? {
            Design::WordProblem(plan) => plan.inputs(),
            Design::Solitar(design) => design.plan.inputs(),
            Design::Conjugacy(plan) => plan.inputs(),
            Design::Block(block, group, shape) => block.inputs(group, shape),
        })
    }

    /// Refuses also a circuit that words of this length cannot be sent through.
    pub(super) fn admit_words(&self, n: u64) -> Outcome {
        match self.design(n)? {
            Design::WordProblem(_) | Design::Solitar(_) => check_length(n),
            Design::Block(..) => Err(Failure::Refused(
                "a block takes numbers, not words; `run --block` tries it".to_owned(),
            )),
            Design::Conjugacy(_) => Err(Failure::Refused(
                "the circuits for conjugacy are run by `conjugate --gates`".to_owned(),
            )),
        }
    }

    /// The name of the circuit for `n`, which may be a number or a letter.
    pub(super) fn name(&self, n: &str) -> String {
        if let Some(block) = self.block {
            let width = self.nodes.map(|nodes| format!(" and width {nodes}"));
            let (name, width, group) = (block.name, width.unwrap_or_default(), self.group.group);
            return format!("{name} of size {n}{width} for {group}");
        }
        if self.group.group.is_baumslag_solitar() {
            return solitar::name(self, n);
        }
        let budget = self.nodes.map(|nodes| format!(" with {nodes} nodes"));
        let towers = self
            .towers
            .map(|nodes| format!(", exponents on {nodes} nodes"));
        let general = [(self.general, ", general"), (self.reduced, ", reducing")];
        let general = general
            .map(|(is_set, text)| if is_set { text } else { "" })
            .concat()
            + &towers.unwrap_or_default();
        let problem = match &self.conjugate_to {
            Some(word) if word.chars().count() > 40 => "for conjugacy to a long word in".to_owned(),
            Some(word) => format!("for conjugacy to {word} in"),
            None if self.conjugacy => "for conjugacy in".to_owned(),
            None => "of".to_owned(),
        };
        format!(
            "C_{n} {problem} {}{}{general}",
            self.group.group,
            budget.unwrap_or_default()
        )
    }

    pub(super) fn build(&self, n: u64) -> Result<Chosen, Failure> {
        let (circuit, nodes) = match self.design(n)? {
            Design::WordProblem(plan) => (plan.build(), Some(plan.nodes())),
            Design::Solitar(design) => (design.build(), Some(design.plan.nodes())),
            Design::Conjugacy(plan) => (plan.build(), Some(plan.nodes())),
            Design::Block(block, group, shape) => (block.build(group, shape), None),
        };
        Ok(Chosen {
            metadata: metadata::describe(self, n, nodes, &circuit),
            name: self.name(&n.to_string()),
            circuit,
            n,
            nodes,
        })
    }
}
