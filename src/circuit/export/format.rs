//! The formats by name, and how large a circuit comes out in each.

use std::path::Path;
use std::str::FromStr;

use crate::error::{Error, Result, Term, message};

/// A file format. It is parsed from its extension or its name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// The families, which [`Circuit::load`](crate::Circuit::load) reads back; small at any size.
    Circuit,
    /// One JSON object for each gate.
    Jsonl,
    /// Binary AIGER.
    Aiger,
    /// The Berkeley Logic Interchange Format.
    Blif,
    /// Structural Verilog.
    Verilog,
    /// DIMACS CNF, satisfied by exactly the accepted inputs.
    Cnf,
    /// A picture for Graphviz.
    Dot,
}

impl FromStr for Format {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        Ok(match &name.to_ascii_lowercase()[..] {
            "circuit" | "native" => Format::Circuit,
            "jsonl" => Format::Jsonl,
            "aig" | "aiger" => Format::Aiger,
            "blif" => Format::Blif,
            "v" | "verilog" => Format::Verilog,
            "cnf" | "dimacs" => Format::Cnf,
            "dot" | "gv" => Format::Dot,
            _ => {
                return Err(Error::new(
                    "the formats are circuit, jsonl, aig, blif, v, cnf and dot",
                ));
            }
        })
    }
}

impl Format {
    /// The format that a file's extension names.
    pub fn of_path(path: impl AsRef<Path>) -> Result<Format> {
        let extension = path.as_ref().extension().unwrap_or_default();
        extension.to_string_lossy().parse().map_err(|_| {
            Error::new(message!(
                "the name {} gives no format: end it in .circuit, .jsonl, .aig, .blif, .v, .cnf or \
                 .dot, or give a {}",
                path.as_ref().display(),
                Term::Format
            ))
        })
    }

    /// Why this name would mislead a reader of a file in this format, if it would.
    pub(super) fn misnaming(self, path: &Path) -> Option<String> {
        let extension = path.extension()?.to_str()?.to_ascii_lowercase();
        let suggested = match &extension[..] {
            "aag" => "ASCII AIGER",
            "gz" | "bz2" | "xz" | "zst" | "zip" => "a compressed file",
            "svg" | "png" | "pdf" => "a finished picture",
            "json" | "csv" | "bench" | "vhd" | "vhdl" | "smt2" => "another format",
            _ if extension.parse().is_ok_and(|named: Format| named != self) => "another format",
            _ => return None,
        };
        let actual = match self {
            Format::Circuit => "a native circuit (.circuit)",
            Format::Jsonl => "JSON lines (.jsonl)",
            Format::Aiger => "binary AIGER (.aig)",
            Format::Blif => "BLIF (.blif)",
            Format::Verilog => "Verilog (.v)",
            Format::Cnf => "DIMACS CNF (.cnf)",
            Format::Dot => "text for Graphviz (.dot)",
        };
        Some(format!(
            "the name {} suggests {suggested}, but the file is {actual}",
            path.display()
        ))
    }

    /// Whether the format has AND nodes in place of the circuit's own gates.
    pub(crate) fn is_lowered(self) -> bool {
        matches!(
            self,
            Format::Aiger | Format::Blif | Format::Verilog | Format::Cnf
        )
    }

    /// Roughly the bytes that a list of so many gates and wires takes, where a gate's number has
    /// so many digits. In jsonl and dot, the constants are the fixed characters of a gate's line and of
    /// a wire. The factors of the lowered formats are rounded up from the sizes of real dumps.
    pub(super) fn estimate(self, gates: f64, wires: f64, digits: f64) -> f64 {
        match self {
            Format::Circuit => 0.0,
            Format::Jsonl => gates * (32.0 + digits) + wires * (1.0 + digits),
            Format::Dot => gates * (40.0 + digits) + wires * (8.0 + 2.0 * digits),
            Format::Aiger => wires * digits * 0.4,
            Format::Blif => wires * digits * 4.2,
            Format::Verilog => wires * digits * 6.0,
            Format::Cnf => wires * digits * 7.0,
        }
    }
}
