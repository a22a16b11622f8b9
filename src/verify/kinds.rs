//! Which kind of cases a circuit is checked on.

use super::blocks;
use super::cases::Cases;
use super::check::Sample;
use super::pairs::Pairs;
use super::towers::Towers;
use super::words::{ListedWords, SampledWords};
use crate::Spec;
use crate::circuit::Problem;
use crate::error::{Error, Result};

/// A sample of the circuit's inputs, or else all of them.
pub(super) fn cases_for(spec: &Spec, sample: Option<Sample>) -> Result<Box<dyn Cases>> {
    let group = spec.group;
    let length = spec
        .length
        .ok_or_else(|| Error::new(format!("{spec} needs a length")));
    Ok(match &spec.problem {
        Problem::Words => {
            let n = length? as usize;
            match (spec.towers, sample) {
                (Some(nodes), _) => Box::new(Towers::new(group, n, nodes, sample)?),
                (None, Some(sample)) => Box::new(SampledWords::new(group, n, sample)?),
                (None, None) => Box::new(ListedWords::new(group, n)?),
            }
        }
        Problem::Conjugacy => Box::new(Pairs::new(group, length? as usize, None, sample)?),
        Problem::ConjugateTo(text) => {
            let fixed = group.parse(text)?;
            Box::new(Pairs::new(group, length? as usize, Some(fixed), sample)?)
        }
        Problem::Block(block) => {
            let size = spec.block_size(length?);
            blocks::cases(block.0, group, size, spec.nodes, sample)?
        }
        Problem::Formula(_) => {
            return Err(Error::new(format!(
                "there is nothing to check {spec} against"
            )));
        }
    })
}
