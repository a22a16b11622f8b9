//! The flags that say how a circuit is simulated, and the [`Settings`] that they stand for.

use clap::Args;

use crate::Settings;
use crate::cli::options::ThreadsOption;
use crate::cli::terminal;
use crate::system::figures::parse_bytes;

pub(super) const HEADING: &str = "Simulation";

#[derive(Args)]
#[command(next_help_heading = HEADING)]
pub(crate) struct SimulationOptions {
    /// Build the gate-level DAG and evaluate it layer by layer: slow, and as plain as can be
    #[arg(long)]
    explicit: bool,
    #[command(flatten)]
    pub(crate) threads: ThreadsOption,
    #[command(flatten)]
    limits: LimitOptions,
}

#[derive(Args)]
pub(crate) struct LimitOptions {
    /// The limit on the estimated memory, such as 8GB or 512MiB [default: what this process may use]
    #[arg(long, value_name = "SIZE", value_parser = parse_bytes)]
    memory: Option<u64>,
    /// Go ahead even if the estimated memory, time or size of a file passes its limit
    #[arg(long)]
    force: bool,
}

impl LimitOptions {
    pub(crate) fn settings(&self) -> Settings {
        terminal::settings()
            .with_memory(self.memory)
            .with_force(self.force)
    }
}

impl SimulationOptions {
    pub(crate) fn settings(&self) -> Settings {
        self.limits
            .settings()
            .with_threads(self.threads.wanted())
            .with_explicit(self.explicit)
    }
}
