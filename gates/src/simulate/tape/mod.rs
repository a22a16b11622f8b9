//! The engine for small circuits and many inputs: the circuit as a straight-line program.
//!
//! The program runs as [`native`] machine code where there is a back end, and in the
//! [`interpreter`] elsewhere. Making it takes time in proportion to the gates, and pays after some
//! thousands of inputs.

mod interpreter;
mod native;
mod net;
mod order;
mod slots;
mod tiles;
mod unroll;

use std::io;

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{RngCore, SeedableRng};

use self::interpreter::Interpreter;
use self::native::Native;
use self::net::{Arity, Net};
pub use self::unroll::work;
use super::machine::{InstructionSet, Width};
use super::plan::Plan;
use crate::BitTable;

/// The environment variable that turns machine code off, if it is set to anything but `0` or nothing.
const NO_MACHINE_CODE: &str = "BRITTON_NO_MACHINE_CODE";

/// The rows on which machine code is checked have a share of 1s, or of 0s, that is halved up to so
/// many times. In the most extreme ones, that is one bit in 64.
const MOST_HALVINGS: usize = 6;

/// Something that a user should be told, though every result is right.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Warning {
    /// The machine code gave other values than the interpreter on a batch of random rows.
    #[error(
        "the machine code for {0} disagreed with the interpreter, which is slower and is used in \
         its place; please report this"
    )]
    CodeMismatch(InstructionSet),
}

pub enum Tape {
    Native(Native),
    Interpreted(Interpreter, InstructionSet),
}

fn machine_code_is_turned_off() -> bool {
    std::env::var_os(NO_MACHINE_CODE).is_some_and(|value| !value.is_empty() && value != "0")
}

/// The rows on which machine code is checked, which are the same in every run. They range from
/// nearly all 0s to nearly all 1s, since on evenly random bits a long AND or OR is constant.
fn random_rows(width: usize, rows: usize) -> BitTable {
    let mut random = ChaCha8Rng::seed_from_u64(0);
    let mut table = BitTable::new(width);
    for row in 0..rows {
        let halvings = 1 + row / 2 % MOST_HALVINGS;
        for word in table.push_zeros() {
            let sparse = (0..halvings).fold(!0, |bits, _| bits & random.next_u64());
            *word = if row % 2 == 0 { sparse } else { !sparse };
        }
    }
    table
}

impl Tape {
    /// Makes the tape of a plan. With `wants_machine_code` it is machine code, provided that the
    /// environment allows that, and that the code can be made and passes its check.
    pub fn new(
        plan: &Plan,
        instructions: InstructionSet,
        wants_machine_code: bool,
    ) -> (Tape, Option<Warning>) {
        let native = wants_machine_code && !machine_code_is_turned_off();
        let net = if native && instructions.native_width() == Some(Width::Ymm) {
            unroll::unroll(plan, Arity::Two)
        } else {
            unroll::unroll(plan, Arity::Three).packed()
        };
        let code = native.then(|| Native::new(&net, instructions)).flatten();
        Tape::checked(&net, code, instructions)
    }

    /// The machine code, if it agrees with the interpreter on a full batch of random rows, and
    /// otherwise the interpreter.
    fn checked(
        net: &Net,
        code: Option<Native>,
        instructions: InstructionSet,
    ) -> (Tape, Option<Warning>) {
        let interpreted =
            |net: &Net, grouped| Tape::Interpreted(Interpreter::new(net, grouped), instructions);
        let fallback = || match net.arity {
            Arity::Two => interpreted(&net.packed(), true),
            Arity::Three => interpreted(net, true),
        };
        let Some(native) = code.map(Tape::Native) else {
            return (fallback(), None);
        };
        let rows = random_rows(net.inputs, native.lanes());
        let results = |tape: &Tape| {
            let mut results = BitTable::zeros(net.outputs.len(), rows.len());
            for (from, to) in rows.batches(&mut results, tape.lanes()) {
                tape.run(from, to).ok()?;
            }
            Some(results)
        };
        match results(&native).zip(results(&interpreted(net, false))) {
            Some((found, expected)) if found == expected => (native, None),
            Some(_) => (fallback(), Some(Warning::CodeMismatch(instructions))),
            // There was no memory for the check.
            None => (fallback(), None),
        }
    }

    /// The most rows in one [`Tape::run`].
    pub fn lanes(&self) -> usize {
        match self {
            Tape::Native(native) => native.lanes(),
            Tape::Interpreted(..) => interpreter::BATCH_ROWS,
        }
    }

    /// The number of operations.
    pub fn len(&self) -> usize {
        match self {
            Tape::Native(native) => native.gates,
            Tape::Interpreted(interpreter, _) => interpreter.len(),
        }
    }

    /// Computes the outputs for one batch of rows.
    pub fn run(&self, inputs: &[u64], outputs: &mut [u64]) -> io::Result<()> {
        match self {
            Tape::Native(native) => native.run(inputs, outputs),
            Tape::Interpreted(interpreter, set) => interpreter.run(*set, inputs, outputs),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn code_that_disagrees_with_the_interpreter_is_reported_and_not_used() {
        let net = |gate: fn(&mut Net, u32, u32) -> u32| {
            let mut net = Net::new(2, Arity::Two);
            net.outputs = vec![gate(&mut net, Net::input(0), Net::input(1))];
            net
        };
        for set in InstructionSet::available() {
            for (compiled, is_right) in [(net(Net::or), true), (net(Net::xor), false)] {
                let code = Native::new(&compiled, set);
                let exists = code.is_some();
                let (tape, warning) = Tape::checked(&net(Net::or), code, set);
                assert_eq!(matches!(tape, Tape::Native(_)), exists && is_right);
                assert_eq!(
                    warning,
                    (exists && !is_right).then_some(Warning::CodeMismatch(set))
                );
                let mut outputs = [0; 4];
                tape.run(&[0, 1, 2, 3], &mut outputs).unwrap();
                assert_eq!(outputs, [0, 1, 1, 1]);
            }
        }
    }

    #[test]
    fn the_check_sees_a_fault_that_shows_only_when_many_inputs_agree() {
        const INPUTS: usize = 96;
        let net = |gate: fn(&mut Net, u32, u32) -> u32, inputs_read: usize| {
            let mut net = Net::new(INPUTS, Arity::Two);
            let inputs = (0..inputs_read).map(Net::input);
            net.outputs = Vec::from_iter(inputs.reduce(|a, b| gate(&mut net, a, b)));
            net
        };
        for set in InstructionSet::available() {
            for gate in [Net::and, Net::or] {
                // The faulty code ignores the last few inputs.
                if let Some(code) = Native::new(&net(gate, INPUTS - 8), set) {
                    let (_, warning) = Tape::checked(&net(gate, INPUTS), Some(code), set);
                    assert_eq!(warning, Some(Warning::CodeMismatch(set)));
                }
            }
        }
    }
}
