//! The flags that choose a circuit.

use std::path::{Path, PathBuf};

use clap::{ArgAction, Args};

use super::chosen::Chosen;
use crate::circuit::Problem;
use crate::cli::failure::{Failure, Outcome};
use crate::cli::options::GroupOption;
use crate::{Block, Circuit, Group, Rings, Schema, Spec};

pub(crate) const HEADING: &str = "Choosing a circuit";

/// All flags that choose a circuit. Two parts vary with the command: `measure` takes lists of groups
/// and budgets as its `Series`, and `conjugate` has a flag of its own for the kind of circuit.
#[derive(Args)]
pub(crate) struct CircuitOptions<Series: Args = GroupAndBudget, K: Kind = KindOptions> {
    #[command(flatten)]
    pub(crate) series: Series,
    #[command(flatten)]
    variant: VariantOptions,
    #[command(flatten)]
    pub(crate) kind: K,
}

/// One group, and at most one budget of each kind.
#[derive(Args)]
#[command(next_help_heading = HEADING)]
pub(crate) struct GroupAndBudget {
    #[command(flatten)]
    group: GroupOption,
    /// A budgeted circuit, whose power circuit holds K nodes; it may answer unknown. For BS(p,pq),
    /// the nodes on the inputs [default: those that the words need, or 32]
    #[arg(long, value_name = "K")]
    nodes: Option<u64>,
    /// A budgeted circuit, in whose merges each side has room for R plus-minus and R minus-plus rings;
    /// it may answer unknown. `auto` is the budget that `run` tries first
    #[arg(long, value_name = "R", conflicts_with = "circuit")]
    rings: Option<Rings>,
}

/// Where the circuit comes from, and in which variant it is wanted. The files are lists because
/// `measure` lets them be repeated. Every other command takes at most one.
#[derive(Args)]
#[command(next_help_heading = HEADING)]
struct VariantOptions {
    /// Load the circuit from a file of the format `circuit`
    #[arg(long, value_name = "FILE", conflicts_with_all = ["n", "nodes", "general"])]
    #[arg(action = ArgAction::Set)]
    circuit: Vec<PathBuf>,
    /// The circuit U_n, which is the schema that `britton schema` prints with N substituted
    #[arg(long, conflicts_with = "circuit")]
    uniform: bool,
    /// The circuit U_n of the schema in this file
    #[arg(long, value_name = "FILE", conflicts_with = "circuit")]
    #[arg(action = ArgAction::Set)]
    schema: Vec<PathBuf>,
    /// Make every level below the root the general one, node merging included
    #[arg(long)]
    general: bool,
    /// Move NOT to the inputs and merge gates: about two thirds of the depth, for twice the gates
    #[arg(long)]
    shallow: bool,
}

/// Flags that say which problem a circuit solves.
pub(crate) trait Kind: Args {
    fn spec(&self, group: Group) -> Spec;
}

#[derive(Args)]
#[command(next_help_heading = HEADING)]
#[group(id = "kind", conflicts_with = "circuit")]
pub(crate) struct KindOptions {
    /// Output the Britton-reduced word with its power circuit, after the verdict
    #[arg(long, conflicts_with_all = ["conjugacy", "conjugate_to"])]
    reduced: bool,
    /// For G(p,pq): the input is a power circuit of K nodes, then N letters with nodes as exponents.
    /// `run` picks such a circuit by itself for a word with large powers
    #[arg(long, value_name = "K", conflicts_with_all = ["conjugacy", "conjugate_to"])]
    towers: Option<u64>,
    /// For BS(p,pq): free reduction in logarithmic depth, in place of the free-group gate
    #[arg(long)]
    expand_oracle: bool,
    /// For BS(p,pq): the reduced word's power circuit holds R nodes; it may answer unknown
    #[arg(long, value_name = "R")]
    result_nodes: Option<u64>,
    /// The circuit that decides whether two words of N letters each are conjugate
    #[arg(long, conflicts_with = "conjugate_to")]
    conjugacy: bool,
    /// The circuit that decides whether a word is conjugate to this one, in a group G(1,q)
    #[arg(long, value_name = "WORD", value_parser = one_word)]
    conjugate_to: Option<String>,
    /// One building block of size N, with K digits or nodes in each number [default: N]; `britton blocks` lists them
    #[arg(long, value_name = "NAME", value_parser = block_named)]
    #[arg(conflicts_with_all = ["general", "reduced", "towers", "conjugacy", "conjugate_to", "expand_oracle", "result_nodes"])]
    block: Option<Block>,
}

impl Kind for KindOptions {
    fn spec(&self, group: Group) -> Spec {
        let spec = if let Some(block) = self.block {
            Spec::block(group, block)
        } else if let Some(word) = &self.conjugate_to {
            Spec::conjugate_to(group, word)
        } else if self.conjugacy {
            Spec::conjugacy(group)
        } else {
            Spec::word_problem(group)
        };
        spec.with_reduced(self.reduced)
            .with_towers(self.towers)
            .with_expand_oracle(self.expand_oracle)
            .with_result_nodes(self.result_nodes)
    }
}

fn one_word(text: &str) -> Result<String, &'static str> {
    if crate::cli::input::has_cells(text.as_bytes()) {
        return Err("expected one word, but a tab or a line break parts two");
    }
    Ok(text.to_owned())
}

pub(crate) fn block_named(name: &str) -> Result<Block, String> {
    (name.parse()).map_err(|error| format!("{error}; `britton blocks` lists them"))
}

/// The group, the budgets and the length of one choice, each `None` unless the user has given it.
#[derive(Clone, Copy)]
pub(crate) struct Sizes {
    pub(crate) group: Option<Group>,
    pub(crate) nodes: Option<u64>,
    pub(crate) rings: Option<Rings>,
    pub(crate) length: Option<u64>,
}

impl<K: Kind> CircuitOptions<GroupAndBudget, K> {
    /// The choice of a command that takes one group and one budget.
    pub(crate) fn choose(&self, length: Option<u64>) -> Result<Chosen, Failure> {
        let sizes = Sizes {
            group: self.series.group.group,
            nodes: self.series.nodes,
            rings: self.series.rings,
            length,
        };
        self.choose_with(sizes, self.file())
    }
}

impl<Series: Args, K: Kind> CircuitOptions<Series, K> {
    /// The file that the circuit is read from, if there is one.
    pub(crate) fn file(&self) -> Option<&Path> {
        self.files().next()
    }

    /// The saved circuits or the schemas. The flags never allow both.
    pub(crate) fn files(&self) -> impl Iterator<Item = &Path> {
        let files = self.variant.circuit.iter().chain(&self.variant.schema);
        files.map(PathBuf::as_path)
    }

    /// What one of the [files](Self::files) holds, or without one the circuits that the flags describe.
    pub(crate) fn choose_with(&self, sizes: Sizes, file: Option<&Path>) -> Result<Chosen, Failure> {
        let variant = &self.variant;
        let files_are_circuits = !variant.circuit.is_empty();
        if files_are_circuits && let Some(path) = file {
            let mut circuit = Circuit::load(path)?;
            check_group(path, "circuit", circuit.spec(), sizes.group)?;
            if variant.shallow {
                circuit = circuit.shallow();
            }
            return Ok(Chosen::Saved(circuit));
        }
        let mut spec = (self.kind.spec(sizes.group.unwrap_or_default()))
            .with_length(sizes.length)
            .with_nodes(sizes.nodes)
            .with_rings(sizes.rings)
            .with_general(variant.general)
            .with_shallow(variant.shallow)
            .with_uniform(variant.uniform);
        if let Some(schema_file) = file {
            spec = with_schema(spec, schema_file, sizes.group)?;
        }
        Ok(Chosen::Spec(spec))
    }
}

/// Fails if the flags name a group that is not that of the file.
fn check_group(path: &Path, what: &str, spec: &Spec, given: Option<Group>) -> Outcome {
    let own = spec.group_name().unwrap_or("no group".to_owned());
    if let Some(given) = given
        && given.to_string() != own
    {
        return Err(Failure::Refused(format!(
            "{}: this is a {what} for {own}, not for {given}",
            path.display()
        )));
    }
    Ok(())
}

/// The circuits of a schema's file. The file decides the problem and the group. The other options of
/// the flags are kept, so that the spec's own check can refuse those that do not go with a schema.
fn with_schema(flags: Spec, path: &Path, given: Option<Group>) -> Result<Spec, Failure> {
    let own = Schema::load(path)?.spec();
    check_group(path, "schema", &own, given)?;
    // The word problem is what the flags say when they say nothing.
    if flags.problem != Problem::Words && flags.problem != own.problem {
        return Err(Failure::Refused(format!(
            "{}: this is the schema of {own}, not of {flags}",
            path.display()
        )));
    }
    Ok(Spec {
        problem: own.problem,
        group: own.group,
        uniform: own.uniform,
        ..flags
    })
}
