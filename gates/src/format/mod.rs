//! Circuits as files.
//!
//! [`native`] stores the families, and is the only format that is read back. The others list
//! gates, which they take one at a time from a [`Netlist`](crate::Netlist). Those of other tools
//! have no MAJORITY gate, so they share one lowering to AND nodes. In them, input `i` is called
//! `x<i>` and output `j` is called `y<j>`.

pub mod aiger;
pub mod blif;
pub mod cnf;
pub mod dot;
pub mod jsonl;
mod lower;
pub mod native;
pub mod verilog;

use std::collections::BTreeMap;
use std::io::{self, Write};

/// What a circuit is for, as keys and values. Every format carries it; this crate reads none of it.
pub type Metadata = BTreeMap<String, String>;

/// One comment line for each entry. Escaping keeps a value within its line, and the quotation
/// mark keeps a backslash from continuing it.
fn write_comments(out: &mut dyn Write, marker: &str, metadata: &Metadata) -> io::Result<()> {
    metadata
        .iter()
        .try_for_each(|(key, value)| writeln!(out, "{marker}{key:?}: {value:?}"))
}

/// Writes text and then a number, several times faster than `write!`.
fn write_number(out: &mut dyn Write, before: &str, number: impl itoa::Integer) -> io::Result<()> {
    out.write_all(before.as_bytes())?;
    out.write_all(itoa::Buffer::new().format(number).as_bytes())
}
