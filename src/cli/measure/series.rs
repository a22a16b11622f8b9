//! The flags that say which series `measure` shows.

use std::path::Path;
use std::str::FromStr;

use clap::ArgAction;

use crate::cli::choice::{Chosen, CircuitOptions, HEADING, Sizes};
use crate::cli::failure::Failure;
use crate::cli::one_circuit::FixedWordNames;
use crate::{Group, Rings};

#[derive(clap::Args)]
#[command(mut_args(let_files_repeat))]
pub(super) struct SeriesOptions {
    #[command(flatten)]
    circuit: CircuitOptions<Lists>,
    #[command(flatten)]
    names: FixedWordNames,
}

/// The groups and the budgets. Each combination is a series.
#[derive(clap::Args)]
#[command(next_help_heading = HEADING)]
struct Lists {
    /// The group: G(p,pq), also written p,pq or G_{p,pq}; or BS(p,pq). Repeat it to compare groups
    /// [default: G(1,2)]
    #[arg(short, long, allow_hyphen_values = true)]
    group: Vec<Group>,
    /// Budgets of nodes for the power circuit, parted by commas; `exact` is the circuit without one.
    /// For BS(p,pq), the nodes on the inputs [default: exact, or 32]
    #[arg(long, value_name = "K", value_delimiter = ',', value_parser = nodes_or_exact)]
    nodes: Vec<Budget<u64>>,
    /// Budgets of rings for each side of a merge, parted by commas; `auto` is the one that `run` tries
    /// first, and `exact` is none [default: exact]
    #[arg(long, value_name = "R", value_delimiter = ',', value_parser = rings_or_exact)]
    #[arg(conflicts_with = "circuit")]
    rings: Vec<Budget<Rings>>,
    /// With --uniform or --schema: also measure C_n, which then takes the budgets of --nodes and --rings
    #[arg(long, conflicts_with = "circuit")]
    with_cn: bool,
}

/// A budget, or none for `exact`.
type Budget<T> = Option<T>;

/// The budgets of one series.
#[derive(Clone, Copy, Default)]
struct Budgets {
    nodes: Budget<u64>,
    rings: Budget<Rings>,
}

impl Lists {
    /// Each budget of nodes with each budget of rings.
    fn budgets(&self) -> Vec<Budgets> {
        let mut budgets = Vec::new();
        for nodes in given_or_none(self.nodes.iter().copied()) {
            for rings in given_or_none(self.rings.iter().copied()) {
                budgets.push(Budgets { nodes, rings });
            }
        }
        budgets
    }
}

/// What one series measures.
pub(super) struct Choice<'a> {
    pub(super) chosen: Chosen,
    /// The file after which it is named. A single file is not named.
    pub(super) file: Option<&'a Path>,
}

fn let_files_repeat(flag: clap::Arg) -> clap::Arg {
    if !["circuit", "schema"].contains(&flag.get_id().as_str()) {
        return flag;
    }
    let help = flag.get_help().map(ToString::to_string).unwrap_or_default();
    let help = format!("{help}. Repeat it to compare files");
    flag.action(ArgAction::Append).help(help)
}

fn budget<T: FromStr>(text: &str) -> Result<Budget<T>, T::Err> {
    match text.trim() {
        "exact" => Ok(None),
        size => size.parse().map(Some),
    }
}

fn nodes_or_exact(text: &str) -> Result<Budget<u64>, &'static str> {
    budget(text).or(Err("expected a number of nodes, or `exact`"))
}

fn rings_or_exact(text: &str) -> Result<Budget<Rings>, &'static str> {
    budget(text).or(Err("expected a number of rings, `auto` or `exact`"))
}

/// Each value once, in the order in which they first come.
fn distinct<T: PartialEq>(values: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut distinct = Vec::new();
    for value in values {
        if !distinct.contains(&value) {
            distinct.push(value);
        }
    }
    distinct
}

/// Each value once, or `None` if the flag was not given.
fn given_or_none<T: PartialEq>(values: impl Iterator<Item = Option<T>>) -> Vec<Option<T>> {
    let values = distinct(values);
    if values.is_empty() {
        vec![None]
    } else {
        values
    }
}

impl SeriesOptions {
    pub(super) fn files(&self) -> impl Iterator<Item = &Path> {
        self.circuit.files()
    }

    pub(super) fn choices(&self) -> Result<Vec<Choice<'_>>, Failure> {
        let lists = &self.circuit.series;
        let budgets = lists.budgets();
        if !lists.with_cn {
            return self.combinations(&budgets);
        }
        let uniform = self.combinations(&[Budgets::default()])?;
        let mut choices = counterparts(&uniform, &budgets)?;
        choices.extend(uniform);
        Ok(choices)
    }

    /// Every file with every group and every budget.
    fn combinations(&self, budgets: &[Budgets]) -> Result<Vec<Choice<'_>>, Failure> {
        let files = given_or_none(self.files().map(Some));
        let groups = given_or_none(self.circuit.series.group.iter().copied().map(Some));
        let mut choices = Vec::new();
        for &file in &files {
            for &group in &groups {
                for &Budgets { nodes, rings } in budgets {
                    let sizes = Sizes {
                        group,
                        nodes,
                        rings,
                        length: None,
                    };
                    let chosen = self.circuit.choose_with(sizes, file)?;
                    choices.push(Choice {
                        chosen: self.names.translate(chosen)?,
                        file: file.filter(|_| files.len() > 1),
                    });
                }
            }
        }
        Ok(choices)
    }
}

/// For each U_n and each budget, the C_n of the same problem and group.
fn counterparts(uniform: &[Choice], budgets: &[Budgets]) -> Result<Vec<Choice<'static>>, Failure> {
    let mut specs = Vec::new();
    for choice in uniform {
        let spec = choice.chosen.spec();
        if !spec.is_uniform() {
            return Err(Failure::Refused(
                "--with-cn needs --uniform or --schema".to_owned(),
            ));
        }
        // A family of the user's own has no group, and no generator.
        if spec.group_name().is_none() {
            return Err(Failure::Refused(format!("--with-cn: {spec} has no C_n")));
        }
        let generated = spec.clone().with_uniform(false);
        for &Budgets { nodes, rings } in budgets {
            specs.push(generated.clone().with_nodes(nodes).with_rings(rings));
        }
    }
    let choice = |spec| Choice {
        chosen: Chosen::Spec(spec),
        file: None,
    };
    Ok(distinct(specs).into_iter().map(choice).collect())
}
