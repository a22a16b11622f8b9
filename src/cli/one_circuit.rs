//! The flags of the commands that describe a circuit, and read no words to send through it.

use std::path::Path;

use clap::Args;
use num_bigint::BigUint;

use super::choice::{Chosen, CircuitOptions, HEADING};
use super::failure::Failure;
use super::options::names;
use crate::algebra::parse_length;
use crate::{Notation, Schema};

/// For the commands that describe a single circuit.
#[derive(Args)]
pub(super) struct OneCircuit {
    /// The input length, or the size of a block, such as 100 or 2^20+1
    #[arg(short, value_name = "N", required_unless_present = "circuit", help_heading = HEADING)]
    #[arg(value_parser = parse_length)]
    n: Option<BigUint>,
    #[command(flatten)]
    options: CircuitOptions,
    #[command(flatten)]
    names: FixedWordNames,
}

/// For the commands that read no word but that of `--conjugate-to`.
#[derive(Args)]
pub(super) struct FixedWordNames {
    /// Other names for the generators in the word of --conjugate-to, such as a=f1,b=f2
    #[arg(long, value_name = "a=NAME,...", value_parser = names, help_heading = HEADING)]
    names: Option<Notation>,
}

impl FixedWordNames {
    /// The same choice, with its fixed word spelled in a, b and t.
    pub(super) fn translate(&self, chosen: Chosen) -> Result<Chosen, Failure> {
        let Some(names) = &self.names else {
            return Ok(chosen);
        };
        if chosen.fixed_word().is_none() {
            return Err(Failure::Refused(
                "--names is for the word of --conjugate-to".to_owned(),
            ));
        }
        chosen.read_in(names)
    }
}

impl OneCircuit {
    /// The file that the circuit is read from, if there is one.
    pub(super) fn file(&self) -> Option<&Path> {
        self.options.file()
    }

    pub(super) fn choose(&self) -> Result<Chosen, Failure> {
        let Ok(n) = self.n.as_ref().map(u64::try_from).transpose() else {
            let reason = "no circuit is built for n ≥ 2^64; \
                `gate --uniform` finds a gate by its name at any n";
            return Err(Failure::Refused(reason.to_owned()));
        };
        self.names.translate(self.options.choose(n)?)
    }

    /// The schema and the length, of any size, if the flags choose U_n.
    pub(super) fn schema(&self) -> Result<(Schema, &BigUint), Failure> {
        let chosen = self.names.translate(self.options.choose(None)?)?;
        match (chosen, &self.n) {
            (Chosen::Spec(spec), Some(n)) if spec.is_uniform() => Ok((spec.schema()?, n)),
            _ => Err(Failure::Refused(
                "gates have such names only in a schema: give --uniform or --schema".to_owned(),
            )),
        }
    }
}
