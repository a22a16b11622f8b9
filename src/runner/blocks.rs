//! Typed numbers through a building block, whose circuit is fitted to them.

use britton_circuits::Shape;

use super::cache::CircuitCache;
use super::questions::Runner;
use crate::circuit::Problem;
use crate::encoding::Reading;
use crate::encoding::numbers::{self, NamedRows, Operands};
use crate::error::{Error, Result};
use crate::{Block, Circuit};

/// What one run of a block has left on the wires.
pub(crate) struct BlockOutputs {
    pub(crate) results: NamedRows,
    /// The rows of its inner stages. They are read only for [`Reading::Levels`].
    pub(crate) stages: NamedRows,
}

impl Runner {
    /// Runs a block on numbers, which are written like exponents and parted by spaces or commas.
    /// Returns each output's name and values, in that notation. The digits of `compact` come highest
    /// first.
    ///
    /// ```
    /// let spec = britton::Spec::block(Default::default(), "iterated-addition".parse()?);
    /// let results = britton::Runner::new(spec, Default::default())?.run_block("13 29 7")?;
    /// assert_eq!(results, [("sum".to_owned(), vec!["49".to_owned()])]);
    /// # Ok::<(), britton::Error>(())
    /// ```
    pub fn run_block(&mut self, numbers: &str) -> Result<Vec<(String, Vec<String>)>> {
        Ok(self.read_block(numbers, Reading::Verdict)?.results)
    }

    pub(crate) fn read_block(&mut self, numbers: &str, reading: Reading) -> Result<BlockOutputs> {
        let Problem::Block(block) = self.spec.problem else {
            return Err(Error::new(format!("{} is no block", self.spec)));
        };
        let group = self.spec.group.for_circuits()?;
        let mut length = self.spec.length;
        if length.is_none() && self.spec.is_uniform() {
            length = Some(Operands::least_size(block.0, group, numbers)?);
        }
        let size = length.map(|length| self.spec.block_size(length));
        let operands = Operands::new(block.0, group, numbers, size, self.spec.nodes)?;

        let circuit = match self.fixed_block(length)?.zip(operands.least) {
            Some((circuit, shape)) if shape == operands.shape => circuit,
            Some((circuit, shape)) => {
                let takes = block.0.describe(shape);
                let needs = block.0.describe(operands.shape);
                return Err(Error::new(format!(
                    "{circuit} takes {takes}; these need {needs}"
                )));
            }
            None => self.fitted_block(block, operands.shape)?,
        };
        let settings = self.cache.settings();
        settings.on_threads(|| self.simulate_block(circuit, operands, reading))
    }

    /// A circuit that is given, or that comes from a schema, cannot be fitted to the numbers.
    fn fixed_block(&self, length: Option<u64>) -> Result<Option<Circuit>> {
        match self.cache.given() {
            Some(given) => Ok(Some(given.clone())),
            None if self.spec.is_uniform() => {
                self.spec.clone().with_length(length).build().map(Some)
            }
            None => Ok(None),
        }
    }

    /// The block in just this shape, which no spec may describe.
    fn fitted_block(&self, block: Block, shape: Shape) -> Result<Circuit> {
        let group = self.spec.group.for_circuits()?;
        let count = shape.count() as u64;
        let width = shape.width() as u64;
        let name = format!(
            "{} for {count} × {width} digits in base {}",
            block.name(),
            group.base()
        );
        let spec = self.spec.clone().with_length(count).with_nodes(width);
        let families = block.0.build(group, shape);
        let plain = Circuit::new(spec.with_shallow(false), families, None, None).named(name);
        if self.spec.shallow {
            Ok(plain.shallow())
        } else {
            Ok(plain)
        }
    }

    fn simulate_block(
        &self,
        circuit: Circuit,
        operands: Operands,
        reading: Reading,
    ) -> Result<BlockOutputs> {
        // The runner's own cache finds circuits by their specs, so it cannot hold a fitted one.
        let mut cache = CircuitCache::new(Some(circuit), self.cache.settings().clone());
        let prepared = cache.prepare(&self.spec, reading)?;
        let circuit = prepared.circuit();
        let wires = prepared.run(&operands.inputs()?)?.readout(0);

        let group = self.spec.group.for_circuits()?;
        let stages = numbers::stages(group, &wires);
        if stages.is_none() && reading == Reading::Levels {
            return Err(Error::new(format!("{circuit} has no stages to show")));
        }
        Ok(BlockOutputs {
            results: numbers::results(group, circuit.families(), &wires)?,
            stages: stages.unwrap_or_default(),
        })
    }
}
