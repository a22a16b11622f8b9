//! The flags that choose a circuit and say how it is simulated, and what they stand for.

mod chosen;
mod flags;
mod simulation;

use clap::Arg;

pub(super) use self::chosen::Chosen;
pub(super) use self::flags::{CircuitOptions, GroupAndBudget, HEADING, Kind, Sizes, block_named};
pub(super) use self::simulation::{LimitOptions, SimulationOptions};

/// Keeps flags out of the help of a command that refuses them. They are still parsed, so that the
/// refusal can give its reason.
pub(super) fn hide(ids: &'static [&str]) -> impl Fn(Arg) -> Arg {
    |flag| {
        if ids.contains(&flag.get_id().as_str()) {
            flag.hide(true)
        } else {
            flag
        }
    }
}

/// Makes the flags for circuits and their simulation need `--gates`. `--group` and `--threads` are
/// listed with them, but also serve the solver.
pub(super) fn needs_gates(flag: Arg) -> Arg {
    let is_listed_with_gates =
        matches!(flag.get_help_heading(), Some(HEADING | simulation::HEADING));
    if is_listed_with_gates && !["group", "threads", "gates"].contains(&flag.get_id().as_str()) {
        flag.requires("gates")
    } else {
        flag
    }
}
