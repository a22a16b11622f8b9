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

use self::lower::Literal;

/// What a circuit is for, as keys and values. Every format carries it; this crate reads none of it.
pub type Metadata = BTreeMap<String, String>;

/// The characters of a value on one line of comment. Icarus Verilog reads no line past 16 KiB, and
/// an escaped character takes up to ten bytes.
const COMMENT_CHARACTERS: usize = 1000;

/// Writes each entry as a line of comment. A long value is cut into pieces, a line each.
///
/// Each piece is quoted and escaped. So it cannot hold a line break, nor end with a backslash, which
/// some readers take to continue the line.
fn write_comments(out: &mut dyn Write, marker: &str, metadata: &Metadata) -> io::Result<()> {
    for (key, value) in metadata {
        let characters: Vec<char> = value.chars().collect();
        let mut pieces = characters.chunks(COMMENT_CHARACTERS).map(String::from_iter);
        writeln!(
            out,
            "{marker}{key:?}: {:?}",
            pieces.next().unwrap_or_default()
        )?;
        pieces.try_for_each(|piece| writeln!(out, "{marker}  {piece:?}"))?;
    }
    Ok(())
}

/// Writes the name of a literal's variable in a circuit of so many inputs: `x<input>` or `n<variable>`.
fn write_name(out: &mut dyn Write, literal: Literal, inputs: u128) -> io::Result<()> {
    match literal.variable().checked_sub(1) {
        Some(input) if u128::from(input) < inputs => write_number(out, "x", input),
        _ => write_number(out, "n", literal.variable()),
    }
}

/// Writes text and then a number, several times faster than `write!`.
fn write_number(out: &mut dyn Write, before: &str, number: impl itoa::Integer) -> io::Result<()> {
    out.write_all(before.as_bytes())?;
    out.write_all(itoa::Buffer::new().format(number).as_bytes())
}
