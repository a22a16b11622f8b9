//! The specs whose circuits are U_n: a schema with n substituted.

use std::sync::{Arc, OnceLock};

use britton_circuits::Shape;
use britton_gates::Circuit;

use super::Schema;
use crate::Block;
use crate::circuit::design::InputPorts;
use crate::circuit::formula::check_outputs;
use crate::circuit::{Problem, Spec, metadata};
use crate::error::{Error, ErrorKind, Message, Result, Term, message};

/// Where the schema of a spec comes from.
#[derive(Clone, Debug)]
pub(crate) enum Uniform {
    /// From the generators. They run once for a spec and its clones, whatever their lengths.
    BuiltIn(Arc<OnceLock<Result<Schema>>>),
    Given(Schema),
    /// The circuit has been loaded from a file, which holds only its families.
    Saved,
}

impl PartialEq for Uniform {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Given(own), Self::Given(other)) => own == other,
            _ => std::mem::discriminant(self) == std::mem::discriminant(other),
        }
    }
}

impl Eq for Uniform {}

impl Spec {
    /// Chooses U_n, which is the [schema](Self::schema) with n substituted, in place of the smaller
    /// circuit whose sizes are worked out for its n. It goes with no other option but the length.
    pub fn with_uniform(mut self, uniform: bool) -> Self {
        let built_in = || Uniform::BuiltIn(Arc::default());
        self.uniform = uniform.then(|| self.uniform.take().unwrap_or_else(built_in));
        self
    }

    /// The one description of its circuits U_n for all n. There is one for the word problem of each
    /// group G(p,pq), and for the blocks `count`, `iterated-addition`, `sort`, `compact`, `compare`
    /// and `update-nodes`. The length is ignored, and any other option is refused.
    pub fn schema(&self) -> Result<Schema> {
        let Some(uniform) = &self.uniform else {
            return self.clone().with_uniform(true).schema();
        };
        self.check_options()?;
        match uniform {
            Uniform::BuiltIn(schema) => schema.get_or_init(|| self.generate_schema()).clone(),
            Uniform::Given(schema) => Ok(schema.clone()),
            Uniform::Saved => Err(Error::new(format!(
                "{self} has been loaded from a file that does not hold its schema"
            ))),
        }
    }

    fn generate_schema(&self) -> Result<Schema> {
        let group = self.group.for_circuits()?;
        let mut stages = match &self.problem {
            Problem::Words => britton_circuits::word_problem_schema(group),
            Problem::Block(block) => block.0.schema(group).ok_or_else(|| {
                Error::new(format!(
                    "the block {} needs known sizes, so it has no schema; those with one are count, \
                     iterated-addition, sort, compact, compare and update-nodes",
                    block.name()
                ))
            })?,
            _ => return Err(Error::new(format!("{self} has no schema"))),
        };
        stages.group = Some(self.group.to_string());
        Schema::new(stages)
    }

    pub(crate) fn is_uniform(&self) -> bool {
        self.uniform.is_some()
    }

    /// The size of a block's circuit for this length. A schema rounds it up to a power of two.
    pub(crate) fn block_size(&self, length: u64) -> u64 {
        // A length of 0, or one too large to round, stays as it is and is refused by the block.
        if !self.is_uniform() || length == 0 {
            return length;
        }
        length.checked_next_power_of_two().unwrap_or(length)
    }

    fn block_shape(&self, block: Block, n: u64) -> Result<Shape> {
        let shape = block.0.shape(self.block_size(n), None);
        shape.map_err(Error::of_generator)
    }

    /// Refuses what a schema cannot describe.
    pub(in crate::circuit) fn check_uniform_options(&self) -> Result<()> {
        // A circuit can be made shallow after it is built, and then be saved.
        let asks_for_shallow = self.shallow && self.uniform != Some(Uniform::Saved);
        let options: [(bool, Message); _] = [
            (self.is_conjugacy(), "a circuit for conjugacy".into()),
            (self.is_solitar(), "a circuit for BS(p,pq)".into()),
            (self.nodes.is_some(), Term::Nodes.into()),
            (self.rings.is_some(), Term::Rings.into()),
            (self.towers.is_some(), Term::Towers.into()),
            (self.reduced, Term::Reduced.into()),
            (asks_for_shallow, Term::Shallow.into()),
            (self.expand_oracle, Term::ExpandOracle.into()),
            (self.result_nodes.is_some(), Term::ResultNodes.into()),
        ];
        if let Some((_, option)) = options.into_iter().find(|&(is_set, _)| is_set) {
            return Err(Error::new(message!(
                "{} needs known sizes, and U_n comes from one schema for all n",
                option
            )));
        }
        if self.general {
            return Err(Error::new(message!(
                "{} means nothing for U_n, whose levels are those of its schema",
                Term::General
            )));
        }
        Ok(())
    }

    /// The inputs that U_n must have.
    pub(in crate::circuit) fn uniform_inputs(&self, n: u64) -> Result<InputPorts> {
        if n == 0 {
            return Err(Error::new("the length n must be at least 1"));
        }
        let too_large = || Error::limit(format!("{self} has too many inputs to be built"));
        Ok(match &self.problem {
            Problem::Block(block) => {
                let shape = self.block_shape(*block, n)?;
                block.0.input_ports(self.group.for_circuits()?, shape)
            }
            Problem::Formula(_) => {
                let inputs = self.schema()?.stages.inputs_at(&n.into());
                let inputs = inputs.map_err(|fault| Error::new(format!("{self}: {fault}")))?;
                vec![("input", vec![inputs.try_into().map_err(|_| too_large())?])]
            }
            _ if n > i64::MAX as u64 / 3 => return Err(too_large()),
            _ => vec![("letters", vec![n as i64, 3])],
        })
    }

    /// The families of U_n. Fails for all that would keep them from being saved and loaded again.
    pub(in crate::circuit) fn expand(&self, n: u64) -> Result<Circuit> {
        // Our own schemas fail only where n is too large.
        let kind = match self.uniform {
            Some(Uniform::BuiltIn(_)) => ErrorKind::Limit,
            _ => ErrorKind::Invalid,
        };
        let families = self.schema()?.stages.expand(n);
        let families =
            families.map_err(|fault| Error::of_kind(kind, format!("{self}: {fault}")))?;
        check_outputs(&self.to_string(), &families)?;
        metadata::check_ports(&families, self).map_err(|_| self.wrong_ports(&families))?;
        if let (Problem::Block(block), Some(Uniform::Given(_))) = (&self.problem, &self.uniform) {
            self.check_block_outputs(*block, n, &families)?;
        }
        Ok(families)
    }

    /// Fails unless a user's block has the outputs of the built-in one, by which its results are
    /// read. Their lengths are free, since a number may have more digits than it needs.
    fn check_block_outputs(&self, block: Block, n: u64, families: &Circuit) -> Result<()> {
        let shape = self.block_shape(block, n)?;
        let built_in = block.0.build(self.group.for_circuits()?, shape);
        let names_and_axes = |circuit: &Circuit| {
            let outputs = circuit.outputs().iter();
            Vec::from_iter(outputs.map(|port| (port.name.clone(), port.shape.len())))
        };
        if names_and_axes(families) == names_and_axes(&built_in) {
            return Ok(());
        }
        Err(Error::new(format!(
            "{self} has the outputs {:.200}, but needs the names and the numbers of axes of {}",
            metadata::list_outputs(families),
            metadata::list_outputs(&built_in)
        )))
    }

    /// The error for a schema whose ports are not those that its key `circuit` promises.
    fn wrong_ports(&self, families: &Circuit) -> Error {
        let promise = if self.is_block() {
            "a block has the inputs of the built-in one whose size is n rounded up to a power of two"
        } else {
            "a word-problem has 3n inputs, and the output trivial of one wire"
        };
        let inputs = families.inputs();
        let outputs = metadata::list_outputs(families);
        Error::new(format!(
            "{self} has {inputs} inputs and the outputs {outputs:.200}, but {promise}"
        ))
    }
}
