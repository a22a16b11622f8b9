//! The groups of options by which commands come to their circuits, and their first steps.

use super::choice::{Chosen, CircuitOptions};
use super::failure::Failure;
use super::machine::SimulationOptions;
use super::saved::{Resolved, SavedOption, settle};

/// Circuits by their options, or one from a file.
#[derive(clap::Args)]
#[command(mut_args(settle))]
pub(super) struct Selection {
    #[command(flatten)]
    saved: SavedOption,
    #[command(flatten)]
    pub(super) typed: CircuitOptions,
}

impl Selection {
    pub(super) fn resolve(&self, n: Option<u64>) -> Result<Resolved, Failure> {
        self.saved.load(self.typed.clone(), n)
    }
}

/// For the commands that describe a single circuit.
#[derive(clap::Args)]
pub(super) struct Single {
    /// The input length, or the size of a block
    #[arg(short, value_name = "N", required_unless_present = "circuit")]
    #[arg(help_heading = "Choosing a circuit")]
    n: Option<u64>,
    #[command(flatten)]
    pub(super) selection: Selection,
}

impl Single {
    pub(super) fn build(&self) -> Result<(CircuitOptions, Chosen), Failure> {
        let Resolved { options, n, saved } = self.selection.resolve(self.n)?;
        let chosen = saved.map_or_else(|| options.build(n.unwrap_or_default()), Ok)?;
        Ok((options, chosen))
    }
}

/// For the commands that send words through circuits.
#[derive(clap::Args)]
pub(super) struct Rig {
    #[command(flatten)]
    pub(super) selection: Selection,
    #[command(flatten)]
    pub(super) simulation: SimulationOptions,
}

impl Rig {
    /// Starts the threads, and resolves the selection.
    pub(super) fn start(&self, n: Option<u64>) -> Result<Resolved, Failure> {
        self.simulation.start()?;
        self.selection.resolve(n)
    }
}
