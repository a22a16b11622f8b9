//! Signs of life during long work. They show on standard error if that is a terminal, and are
//! erased when they are dropped.

use std::sync::LazyLock;
use std::time::Duration;

use indicatif::{MultiProgress, ProgressBar, ProgressFinish, ProgressStyle};

/// Keeps one line for each sign, where one piece of work lies within another.
static LINES: LazyLock<MultiProgress> = LazyLock::new(MultiProgress::new);

fn show(length: u64, template: &str) -> ProgressBar {
    let style = ProgressStyle::with_template(template).expect("the template is valid");
    let bar = ProgressBar::new(length).with_style(style);
    LINES.add(bar.with_finish(ProgressFinish::AndClear))
}

/// A bar for so many steps.
pub(super) fn bar(steps: u64, unit: &'static str) -> ProgressBar {
    show(steps, "{wide_bar} {human_pos}/{human_len} {msg}, {eta}").with_message(unit)
}

/// A running clock, for work that cannot say how far it has come.
pub(super) fn clock(message: String) -> ProgressBar {
    let clock = show(0, "{spinner} {elapsed} {wide_msg}").with_message(message);
    clock.enable_steady_tick(Duration::from_millis(250));
    clock
}
