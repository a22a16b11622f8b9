//! The observer that reports on standard error. Signs of progress show only if that is a terminal,
//! and are erased at their end.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use indicatif::{MultiProgress, ProgressBar, ProgressFinish, ProgressStyle};

use super::failure::{flag, tell};
use super::signals;
use crate::system::figures::readable;
use crate::{Circuit, Observer, Settings};

/// How often the sign of a task without steps is drawn anew.
const SPINNER_TICK: Duration = Duration::from_millis(250);

#[derive(Default)]
struct Terminal {
    lines: MultiProgress,
    /// A line for each task that has begun, the innermost last.
    tasks: Mutex<Vec<ProgressBar>>,
}

/// The default settings, with this observer.
pub(super) fn settings() -> Settings {
    Settings::default()
        .with_spelling(flag)
        .with_observer(Arc::new(Terminal::default()))
}

impl Terminal {
    fn tasks(&self) -> MutexGuard<'_, Vec<ProgressBar>> {
        self.tasks.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Observer for Terminal {
    fn announce(&self, circuit: &Circuit) {
        let gates = readable(&circuit.gates());
        let wires = readable(&circuit.wires());
        let line = format!(
            "{circuit}: {gates} gates, {wires} wires, depth {}",
            circuit.depth()
        );
        self.lines.suspend(|| tell(line));
    }

    fn note(&self, text: &str) {
        self.lines.suspend(|| tell(text));
    }

    fn begin(&self, what: &str, steps: Option<u64>) {
        let template = match steps {
            Some(_) => "{wide_bar} {human_pos}/{human_len} {msg}, {eta}",
            None => "{spinner} {elapsed} {wide_msg}",
        };
        let style = ProgressStyle::with_template(template).expect("the template is valid");
        let bar = ProgressBar::new(steps.unwrap_or(0)).with_style(style);
        let bar = self.lines.add(bar.with_finish(ProgressFinish::AndClear));
        bar.set_message(what.to_owned());
        if steps.is_none() && !bar.is_hidden() {
            bar.enable_steady_tick(SPINNER_TICK);
        }
        self.tasks().push(bar);
    }

    fn advance(&self, done: u64) {
        self.tasks().last().inspect(|bar| bar.set_position(done));
    }

    fn end(&self) {
        self.tasks().pop();
    }

    fn is_cancelled(&self) -> bool {
        signals::has_come()
    }
}
