//! The flags that choose a circuit and say how it is simulated, and the [`Spec`] and [`Settings`]
//! that they stand for.

use std::path::{Path, PathBuf};

use clap::{Arg, Args};

use super::failure::{Failure, Outcome};
use super::options::GroupOption;
use super::terminal;
use crate::circuit::Problem;
use crate::error::Term;
use crate::system::figures::parse_bytes;
use crate::system::memory;
use crate::{Block, Circuit, Group, Notation, Runner, Schema, Settings, Spec};

pub(super) const HEADING: &str = "Choosing a circuit";

/// One group and one budget. `measure` takes lists in their place.
#[derive(Args)]
#[command(next_help_heading = HEADING)]
pub(super) struct GroupAndBudget {
    #[command(flatten)]
    group: GroupOption,
    /// A budgeted circuit, whose power circuit holds K nodes; it may answer unknown. For BS(p,pq),
    /// the nodes on the inputs [default: those that the words need, or 32]
    #[arg(long, value_name = "K")]
    nodes: Option<u64>,
}

/// The flags that every command with circuits takes.
#[derive(Args)]
#[command(next_help_heading = HEADING)]
pub(super) struct CommonOptions<S: Args = GroupAndBudget> {
    #[command(flatten)]
    pub(super) series: S,
    /// Load the circuit from a file of the format `circuit`
    #[arg(long, value_name = "FILE", conflicts_with_all = ["n", "nodes", "general"])]
    circuit: Option<PathBuf>,
    /// The circuit U_n, which is the schema that `britton schema` prints with N substituted
    #[arg(long, conflicts_with = "circuit")]
    uniform: bool,
    /// The circuit U_n of the schema in this file
    #[arg(long, value_name = "FILE", conflicts_with = "circuit")]
    schema: Option<PathBuf>,
    /// Make every level below the root the general one, node merging included
    #[arg(long)]
    general: bool,
    /// Move NOT to the inputs and merge gates: about two thirds of the depth, for twice the gates
    #[arg(long)]
    shallow: bool,
}

/// Those, and the flags for the kind of circuit.
#[derive(Args)]
pub(super) struct CircuitOptions<S: Args = GroupAndBudget> {
    #[command(flatten)]
    pub(super) common: CommonOptions<S>,
    #[command(flatten)]
    kind: KindOptions,
}

#[derive(Args)]
#[command(next_help_heading = HEADING)]
#[group(id = "kind", conflicts_with = "circuit")]
struct KindOptions {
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

fn one_word(text: &str) -> Result<String, &'static str> {
    match crate::cli::input::has_cells(text.as_bytes()) {
        true => Err("expected one word, but a tab or a line break parts two"),
        false => Ok(text.to_owned()),
    }
}

pub(super) fn block_named(name: &str) -> Result<Block, String> {
    (name.parse()).map_err(|error| format!("{error}; `britton blocks` lists them"))
}

/// Keeps flags out of the help of a command that refuses them. They are still parsed, so that the
/// refusal can give its reason.
pub(super) fn hide(ids: &'static [&str]) -> impl Fn(Arg) -> Arg {
    |flag| match ids.contains(&flag.get_id().as_str()) {
        true => flag.hide(true),
        false => flag,
    }
}

/// What the flags have chosen.
pub(super) enum Chosen {
    Spec(Spec),
    Saved(Circuit),
}

impl CommonOptions {
    /// The saved circuit, or those of length `n` that `kind` describes.
    pub(super) fn choose(
        &self,
        n: Option<u64>,
        kind: impl FnOnce(Group) -> Spec,
    ) -> Result<Chosen, Failure> {
        self.choose_in(self.series.group.group, self.series.nodes, n, kind)
    }
}

impl<S: Args> CommonOptions<S> {
    fn choose_in(
        &self,
        given: Option<Group>,
        nodes: Option<u64>,
        n: Option<u64>,
        kind: impl FnOnce(Group) -> Spec,
    ) -> Result<Chosen, Failure> {
        if let Some(path) = &self.circuit {
            let circuit = Circuit::load(path)?;
            check_group(path, "circuit", circuit.spec(), given)?;
            return Ok(Chosen::Saved(if self.shallow {
                circuit.shallow()
            } else {
                circuit
            }));
        }
        let spec = kind(given.unwrap_or_default())
            .with_length(n)
            .with_nodes(nodes)
            .with_general(self.general)
            .with_shallow(self.shallow)
            .with_uniform(self.uniform);
        Ok(Chosen::Spec(match &self.schema {
            Some(path) => with_schema(spec, path, given)?,
            None => spec,
        }))
    }
}

/// Fails if the flags name a group that is not that of the file.
fn check_group(path: &Path, what: &str, spec: &Spec, given: Option<Group>) -> Outcome {
    let group = spec.group_name();
    let group = group.as_deref().unwrap_or("no group");
    match given.filter(|given| given.to_string() != group) {
        Some(given) => Err(Failure::Refused(format!(
            "{}: this is a {what} for {group}, not for {given}",
            path.display()
        ))),
        None => Ok(()),
    }
}

/// The circuits of a schema's file, with the options of the flags, which are refused later.
fn with_schema(flags: Spec, path: &Path, given: Option<Group>) -> Result<Spec, Failure> {
    let own = Schema::load(path)?.spec();
    check_group(path, "schema", &own, given)?;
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

impl CircuitOptions {
    pub(super) fn choose(&self, n: Option<u64>) -> Result<Chosen, Failure> {
        let GroupAndBudget { group, nodes } = &self.common.series;
        self.choose_in(group.group, *nodes, n)
    }
}

impl<S: Args> CircuitOptions<S> {
    /// Like `choose`, in the group that was named, if any, and on this budget.
    pub(super) fn choose_in(
        &self,
        group: Option<Group>,
        nodes: Option<u64>,
        n: Option<u64>,
    ) -> Result<Chosen, Failure> {
        let kind = &self.kind;
        self.common.choose_in(group, nodes, n, |group| {
            match (kind.block, &kind.conjugate_to) {
                (Some(block), _) => Spec::block(group, block),
                (None, Some(word)) => Spec::conjugate_to(group, word),
                (None, None) if kind.conjugacy => Spec::conjugacy(group),
                (None, None) => Spec::word_problem(group),
            }
            .with_reduced(kind.reduced)
            .with_towers(kind.towers)
            .with_expand_oracle(kind.expand_oracle)
            .with_result_nodes(kind.result_nodes)
        })
    }
}

impl Chosen {
    pub(super) fn spec(&self) -> &Spec {
        match self {
            Self::Spec(spec) => spec,
            Self::Saved(circuit) => circuit.spec(),
        }
    }

    /// Changes the spec, unless the circuit is saved.
    pub(super) fn map(self, change: impl FnOnce(Spec) -> Spec) -> Self {
        match self {
            Self::Spec(spec) => Self::Spec(change(spec)),
            saved => saved,
        }
    }

    /// The same choice, where the word of `--conjugate-to`, if any, was typed in this notation.
    pub(super) fn read_in(self, notation: &Notation) -> Result<Self, Failure> {
        let Self::Spec(spec) = &self else {
            return Ok(self);
        };
        let Problem::ConjugateTo(text) = &spec.problem else {
            return Ok(self);
        };
        if *notation == Notation::default() {
            return Ok(self);
        }
        let word = (notation.parse(spec.group(), text))
            .map_err(|error| error.within(Term::ConjugateTo))?;
        word.check_printable()?;
        let problem = Problem::ConjugateTo(word.to_string());
        Ok(self.map(|spec| Spec { problem, ..spec }))
    }

    /// Refuses the circuits for conjugacy.
    pub(super) fn without_conjugacy(self) -> Result<Self, Failure> {
        match self.spec().is_conjugacy() {
            true => Err(Failure::Refused(
                "the circuits for conjugacy are run by `conjugate --gates`".to_owned(),
            )),
            false => Ok(self),
        }
    }

    pub(super) fn build(self) -> Result<Circuit, Failure> {
        match self {
            Self::Spec(spec) => Ok(spec.build()?),
            Self::Saved(circuit) => Ok(circuit),
        }
    }

    /// A runner whose messages show words in the user's notation. It is never dropped: freeing its
    /// circuits, rule by rule, would be a sixth of a short run.
    pub(super) fn runner(
        self,
        settings: Settings,
        notation: &Notation,
    ) -> Result<&'static mut Runner, Failure> {
        notation.check(self.spec().group())?;
        let shown_in = Some(notation.clone()).filter(|x| *x != Notation::default());
        Ok(Box::leak(Box::new(match self {
            Self::Spec(spec) => Runner::new(Spec { shown_in, ..spec }, settings)?,
            Self::Saved(circuit) => Runner::of_circuit(circuit.shown_in(shown_in), settings),
        })))
    }
}

#[derive(Args)]
#[command(next_help_heading = "Simulation")]
pub(super) struct SimulationOptions {
    /// Build the gate-level DAG and evaluate it layer by layer: slow, and as plain as can be
    #[arg(long)]
    explicit: bool,
    /// The number of threads [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
    #[command(flatten)]
    limits: LimitOptions,
}

#[derive(Args)]
pub(super) struct LimitOptions {
    /// The limit on the estimated memory, such as 8GB or 512MiB [default: what this process may use]
    #[arg(long, value_name = "SIZE", value_parser = parse_bytes)]
    memory: Option<u64>,
    /// Go ahead even if the estimated memory, time or size of a file passes its limit
    #[arg(long)]
    force: bool,
}

impl LimitOptions {
    pub(super) fn settings(&self) -> Settings {
        terminal::settings()
            .with_memory(self.memory)
            .with_force(self.force)
    }
}

impl SimulationOptions {
    pub(super) fn settings(&self) -> Settings {
        let settings = self
            .limits
            .settings()
            .with_threads(self.threads.map(usize::from));
        settings.with_explicit(self.explicit)
    }

    /// Whether lines may be read while others are simulated.
    pub(super) fn reads_ahead(&self) -> bool {
        self.threads != Some(1) && memory::room_for_threads().is_none_or(|room| room > 1)
    }
}

/// Makes the flags for circuits and their simulation need `--gates`.
pub(super) fn needs_gates(flag: Arg) -> Arg {
    let is_for_gates = matches!(flag.get_help_heading(), Some(HEADING | "Simulation"));
    match is_for_gates && !["group", "gates"].contains(&flag.get_id().as_str()) {
        true => flag.requires("gates"),
        false => flag,
    }
}
