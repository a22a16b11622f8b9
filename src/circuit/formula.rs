//! A circuit that a user has written as a [formula](crate::formula).

use std::collections::HashSet;

use super::{Circuit, Problem, Spec, metadata};
use crate::error::{Error, Result};

impl Spec {
    /// Such a circuit has no group, and its length is the number of its inputs.
    pub(super) fn of_formula(name: &str, families: &britton_gates::Circuit) -> Spec {
        Spec {
            problem: Problem::Formula(name.to_owned()),
            length: Some(families.inputs()),
            ..Spec::default()
        }
    }
}

/// Fails unless the names differ, and a list of ports in the metadata can hold them.
pub(super) fn check_names<'a>(names: impl IntoIterator<Item = &'a str>) -> Result<()> {
    let mut seen = HashSet::new();
    for name in names {
        if name.is_empty() || name.contains([' ', '/']) || !metadata::is_plain(name) {
            return Err(Error::new(format!(
                "{name:?} is no name: use ASCII letters, digits, _ and, after the start, -"
            )));
        } else if !seen.insert(name) {
            return Err(Error::new(format!("the name {name:?} is used twice")));
        }
    }
    Ok(())
}

/// Fails unless there is an output, and the ports have usable names.
pub(super) fn check_outputs(name: &str, families: &britton_gates::Circuit) -> Result<()> {
    check_names(families.outputs().iter().map(|port| &port.name[..]))?;
    if families.outputs().iter().all(|port| port.is_empty()) {
        return Err(Error::new(format!("{name} has no output")));
    }
    Ok(())
}

impl Circuit {
    /// Fails for all that would keep the circuit from being saved and loaded again.
    pub(crate) fn of_formula(
        name: &str,
        inputs: &[(&str, i64)],
        families: britton_gates::Circuit,
    ) -> Result<Self> {
        check_names([name])?;
        check_names(inputs.iter().map(|&(name, _)| name))?;
        check_outputs(name, &families)?;
        let spec = Spec::of_formula(name, &families);
        (families.check().map_err(|fault| fault.to_string()))
            .and_then(|()| metadata::check_ports(&families, &spec))
            .map_err(|reason| Error::new(reason).within(name))?;
        let mut entries = metadata::describe(&spec, None, &families);
        let rows = inputs.iter().map(|&(name, len)| (name, vec![len]));
        entries.insert("inputs".to_owned(), metadata::list_ports(rows));
        Ok(Self::new(spec, families, None, Some(entries)))
    }
}
