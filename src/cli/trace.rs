//! `run --trace`: the Britton tree of one word, from the leaves to the two halves under the root.

use std::fmt::Write;

use britton_circuits::decode_levels;
use britton_gates::Readout;

use crate::Group;
use crate::encoding::Level;
use crate::word::{Notation, Word};

fn shown(word: &Word, notation: &Notation) -> String {
    match word.check_printable() {
        Ok(()) => notation.display(word).to_string(),
        Err(_) => "(too large to print)".to_owned(),
    }
}

/// One line for each level's segments, each followed by the nodes of its power circuit.
pub(super) fn tree(readout: &Readout, group: Group, unit: i64, notation: &Notation) -> String {
    let mut text = String::new();
    for (number, state) in (1..).zip(decode_levels(readout)) {
        let Some(level) = Level::new(group, unit, &state) else {
            let _ = writeln!(text, "  level {number}: the wires hold no power circuit");
            break;
        };
        let segments: Vec<_> = level
            .segments
            .iter()
            .map(|word| shown(word, notation))
            .collect();
        let _ = writeln!(text, "  level {number}: {}", segments.join(" | "));
        let _ = writeln!(text, "    nodes: {}", level.chains.join(", "));
    }
    text
}
