//! The direct connection language of a schema: single gates by their names, at any n.

use britton_gates::Malformed;
use britton_gates::schema::{Gate, Name};
use num_bigint::BigUint;

use super::Schema;
use crate::error::{Error, ErrorKind, Result};
use crate::limits;

/// One gate or input of U_n, from [`Schema::gate`].
pub struct NamedGate<'a>(Gate<'a>);

fn refusal(fault: Malformed) -> Error {
    Error::new(fault.to_string())
}

impl Schema {
    /// The gate of U_n with this name: `STAGE.ROUND.FAMILY[i0,…]`, `input[k]`, `0` or `1`. The name
    /// `output[k]` stands for whatever feeds that output. No family is built, so n may be huge.
    ///
    /// ```
    /// let schema = britton::Schema::load("examples/parity.json")?;
    /// let n = num_bigint::BigUint::from(2u8).pow(1000);
    /// let gate = schema.gate(&n, "output[0]")?;
    /// assert_eq!((gate.kind(), gate.fan_in()), ("or", n / 2u8));
    /// assert_eq!(gate.input(&7u8.into())?, "0.0.2[7]");
    /// # Ok::<(), britton::Error>(())
    /// ```
    pub fn gate(&self, n: &BigUint, name: &str) -> Result<NamedGate<'_>> {
        if n.bits() > limits::LENGTH_BITS {
            let most = limits::LENGTH_BITS;
            return Err(Error::limit(format!("n must be below 2^{most}")));
        }
        let name = name.parse::<Name>();
        let name = name.map_err(|reason| Error::of_kind(ErrorKind::Syntax, reason))?;
        self.stages.gate(n, &name).map(NamedGate).map_err(refusal)
    }
}

impl NamedGate<'_> {
    /// Its name, which is never `output[k]`.
    pub fn name(&self) -> String {
        self.0.name().to_string()
    }

    /// Its type, as a jsonl dump names it, such as `input`, `and` or `majority`.
    pub fn kind(&self) -> &'static str {
        self.0.kind().name()
    }

    /// The blocks around it, from the outermost, parted by `/`.
    pub fn block(&self) -> &str {
        self.0.block()
    }

    /// The number of wires into it.
    pub fn fan_in(&self) -> BigUint {
        self.0.fan_in()
    }

    /// The name of the gate from which this wire comes, counting the wires from 0.
    pub fn input(&self, wire: &BigUint) -> Result<String> {
        let input = self.0.input(wire).map_err(refusal)?;
        input.map(|name| name.to_string()).ok_or_else(|| {
            let name = self.name();
            let fan_in = self.fan_in();
            Error::new(format!(
                "gate {name} has fan-in {fan_in}, so it has no input {wire}"
            ))
        })
    }
}
