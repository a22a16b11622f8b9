//! The product of two N-bit numbers in constant depth, saved as a circuit file:
//!
//!     cargo run --release --example multiplication -- 64 product.circuit
//!
//! The inputs are the two numbers and the outputs the 2N bits of the product, each lowest bit first.

use std::error::Error;
use std::path::Path;
use std::process::ExitCode;

use britton::formula::{Array, arithmetic, block, build, output};

pub(crate) fn multiplication(n: i64) -> Result<britton::Circuit, britton::Error> {
    build("multiplication", [("x", n), ("y", n)], |[x, y]| {
        // Row i is y if bit i of x is 1, and 0 otherwise: N² AND gates, in one family.
        let rows = block("partial-products", || {
            x.map(|bit| y.map(|other| bit & other))
        });
        // Moving row i up by i places only renames its wires.
        let shifted = Array::new(n, |i| rows.at(i).slice(-i, 2 * n));
        output("product", arithmetic::sum(shifted));
    })
}

/// Builds and saves the circuit, and says how large it is.
pub(crate) fn save(n: i64, file: impl AsRef<Path>) -> Result<String, britton::Error> {
    let circuit = multiplication(n)?;
    circuit.save(file)?;
    Ok(format!(
        "{} gates, depth {}",
        circuit.gates(),
        circuit.depth()
    ))
}

fn run() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<_> = std::env::args_os().skip(1).collect();
    let [n, file] = &arguments[..] else {
        return Err("usage: multiplication N FILE.circuit".into());
    };
    let n = n.to_str().and_then(|n| n.parse().ok());
    let n = n.filter(|n| (1..=1 << 24).contains(n));
    println!("{}", save(n.ok_or("N is a number from 1 to 2^24")?, file)?);
    Ok(())
}

fn main() -> ExitCode {
    run().map_or_else(
        |error| {
            eprintln!("error: {error}");
            ExitCode::from(2)
        },
        |()| ExitCode::SUCCESS,
    )
}
