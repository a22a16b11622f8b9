//! The formats by name, and how large a circuit comes out in each.

use std::path::Path;

use clap::ValueEnum;

use crate::cli::failure::Failure;

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(super) enum Format {
    /// The families, for --circuit; small at any n
    #[value(alias = "native")]
    Circuit,
    /// One JSON object for each gate
    Jsonl,
    /// Binary AIGER
    #[value(alias = "aiger")]
    Aig,
    /// The Berkeley Logic Interchange Format
    Blif,
    /// Structural Verilog
    #[value(alias = "verilog")]
    V,
    /// DIMACS CNF, satisfied by exactly the accepted inputs
    #[value(alias = "dimacs")]
    Cnf,
    /// A picture for Graphviz
    #[value(alias = "gv")]
    Dot,
}

impl Format {
    /// The format that a file's extension names; jsonl for standard output.
    pub(super) fn of(path: &Path) -> Result<Format, Failure> {
        let extension = path.extension().unwrap_or_default().to_string_lossy();
        match Format::from_str(&extension, true) {
            Ok(format) => Ok(format),
            Err(_) if path == "-" => Ok(Format::Jsonl),
            Err(_) => Err(Failure::Refused(format!(
                "the name {} gives no format: end it in .circuit, .jsonl, .aig, .blif, .v, .cnf \
                 or .dot, or add --format",
                path.display()
            ))),
        }
    }

    /// Whether the format has AND nodes in place of the circuit's own gates.
    pub(super) fn is_lowered(self) -> bool {
        matches!(self, Format::Aig | Format::Blif | Format::V | Format::Cnf)
    }

    /// Roughly the bytes that a list of so many gates and wires takes, where a gate's number has
    /// so many digits. The factors of the lowered formats are rounded up from measurements.
    pub(super) fn estimate(self, gates: f64, wires: f64, digits: f64) -> f64 {
        match self {
            Format::Circuit => 0.0,
            Format::Jsonl => gates * (32.0 + digits) + wires * (1.0 + digits),
            Format::Dot => gates * (40.0 + digits) + wires * (8.0 + 2.0 * digits),
            Format::Aig => wires * digits * 0.4,
            Format::Blif => wires * digits * 4.2,
            Format::V => wires * digits * 6.0,
            Format::Cnf => wires * digits * 7.0,
        }
    }
}
