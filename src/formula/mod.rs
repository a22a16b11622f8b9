//! Uniform threshold circuits of your own, written as formulas.
//!
//! A closure here runs once, on a symbolic [`Index`], and each gate that it makes is a whole family
//! with an axis for each index. So building takes the same time at every length, and the result is
//! a [`Circuit`] like the others. `docs/manual/formulas.md` is a tutorial.
//!
//! ```
//! use britton::formula::{Array, all, build, each, output};
//!
//! let circuit = build("first-one", [("x", 4)], |[x]| {
//!     let is_first = |i| all(each(0, i, |j| !x.at(j)) + x.at(i));
//!     output("first", Array::new(x.len(), is_first));
//! })?;
//! assert_eq!(circuit.depth(), 2);
//! assert_eq!(circuit.evaluate(&[[false, true, false, true]])?, [[false, true, false, false]]);
//! # Ok::<(), britton::Error>(())
//! ```
//!
//! # Panics
//!
//! Wires and indices are handles into the circuit that is being built. Using one after its
//! [`build`] has returned, in another `build` or on another thread panics, and so does breaking a
//! condition that a function states. The message says what was wrong.

pub mod arithmetic;
mod gates;
mod index;
#[cfg(test)]
mod tests;
mod wires;

use britton_gates::formula as inner;

pub use self::gates::{Inputs, all, any, at_least, each, weighted};
pub use self::index::{Index, Test};
pub use self::wires::{Array, Bit, Wires};
use crate::error::{Error, Result};
use crate::{Circuit, limits};

/// Builds the circuit `name`. It has the named rows of `inputs`, each of the given length, and
/// `formula` gets those rows and calls [`output`].
///
/// Names consist of ASCII letters, digits, `-` and `_`. Fails for a bad name or length, if there is
/// no output, and if a gate's number of inputs is not an affine function of its indices.
pub fn build<const N: usize>(
    name: &str,
    inputs: [(&str, i64); N],
    formula: impl FnOnce([Array<Bit>; N]),
) -> Result<Circuit> {
    let lengths = 1..=limits::FORMULA_LENGTH;
    if N == 0 || !inputs.iter().all(|(_, len)| lengths.contains(len)) {
        return Err(Error::new(format!(
            "a circuit needs inputs, in rows of 1 to {} wires",
            lengths.end()
        )));
    }
    let input_count = inputs.iter().map(|&(_, len)| len).sum();
    let families = inner::build(input_count, |wires| {
        let mut end = 0;
        let rows = inputs.map(|(_, len)| {
            end += len;
            Array(wires.slice(end - len, len))
        });
        block(name, || formula(rows));
    });
    Circuit::of_formula(name, &inputs, families)
}

/// Appends wires to the outputs of the circuit. In nested arrays the last index runs fastest.
pub fn output(name: &str, wires: impl Wires) {
    inner::output(name, wires.unwrap());
}

/// Labels the gates that `formula` makes, for `britton measure --by path` and `britton family`.
pub fn block<T>(name: &str, formula: impl FnOnce() -> T) -> T {
    inner::block(name, formula)
}
