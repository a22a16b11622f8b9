//! The flags that say how a circuit is simulated, and the [`Settings`] that they stand for.

use clap::Args;

use crate::Settings;
use crate::cli::terminal;
use crate::system::figures::parse_bytes;
use crate::system::memory;

pub(super) const HEADING: &str = "Simulation";

/// More threads than this are taken for a slip of the finger.
const MOST_THREADS: i64 = 1024;

#[derive(Args)]
#[command(next_help_heading = HEADING)]
pub(crate) struct SimulationOptions {
    /// Build the gate-level DAG and evaluate it layer by layer: slow, and as plain as can be
    #[arg(long)]
    explicit: bool,
    /// The number of threads [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=MOST_THREADS))]
    threads: Option<u16>,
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
        let threads = self.threads.map(usize::from);
        self.limits
            .settings()
            .with_threads(threads)
            .with_explicit(self.explicit)
    }

    /// Whether lines may be read while others are simulated.
    pub(crate) fn reads_ahead(&self) -> bool {
        self.threads != Some(1) && memory::room_for_threads().is_none_or(|room| room > 1)
    }
}
