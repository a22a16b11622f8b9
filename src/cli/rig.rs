//! The options of every command that sends words through a circuit, and its first steps.

use super::choice::{Chosen, CircuitOptions};
use super::failure::Failure;
use super::machine::SimulationOptions;
use super::saved::SavedOption;
use crate::Group;

#[derive(clap::Args)]
pub(super) struct Rig {
    #[command(flatten)]
    saved: SavedOption,
    #[command(flatten)]
    pub(super) options: CircuitOptions,
    #[command(flatten)]
    pub(super) simulation: SimulationOptions,
}

impl Rig {
    /// Starts the threads. Returns the group of the words, and the saved circuit if one was named.
    pub(super) fn start(&self) -> Result<(Group, Option<(Chosen, Group)>), Failure> {
        self.simulation.start()?;
        let saved = self.saved.load()?;
        let group = saved.as_ref().map(|saved| saved.1);
        Ok((group.unwrap_or(self.options.group.group), saved))
    }
}
