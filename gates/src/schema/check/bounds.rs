//! What the checker has proved: as text for a reader, and as numbers for a plot.

use super::lengths::Lengths;

/// Bounds that hold for every n ≥ 1, as expressions of Python in `L` and `P` = 2^L.
#[derive(Clone, Debug, PartialEq)]
pub struct Bounds {
    /// On the depth, such as `201*L - 447`.
    pub depth: String,
    /// On the number of gates, such as `97 * P**3 * L`.
    pub gates: String,
    /// On the number of wires, such as `412 * P**(10/3) * L`.
    pub wires: String,
    /// What `L` stands for, such as `max(⌈log₂ n⌉, 3)`.
    pub logarithm: String,
    lengths: Lengths,
    depth_line: Line,
    gates_product: Product,
    wires_product: Product,
}

// No number in it is NaN.
impl Eq for Bounds {}

/// The values of the [`Bounds`] at one n. The counts are logarithms, as they can pass every float.
#[derive(Clone, Copy, Debug)]
pub struct BoundValues {
    /// The most depth.
    pub depth: f64,
    /// log₁₀ of the most gates.
    pub log_gates: f64,
    /// log₁₀ of the most wires.
    pub log_wires: f64,
}

/// A function of `L`, and its text.
pub(super) struct Bound<Function> {
    pub(super) function: Function,
    pub(super) text: String,
}

/// slope·L + intercept.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Line {
    pub(super) slope: f64,
    pub(super) intercept: f64,
}

/// constant · P^power_of_p · (L + added_to_l)^power_of_l.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Product {
    pub(super) constant: f64,
    pub(super) power_of_p: f64,
    pub(super) added_to_l: f64,
    pub(super) power_of_l: f64,
}

impl Product {
    fn log10_at(&self, logarithm: f64) -> f64 {
        let of_p = self.power_of_p * logarithm * std::f64::consts::LOG10_2;
        let of_l = self.power_of_l * (logarithm + self.added_to_l).log10();
        self.constant.log10() + of_p + of_l
    }
}

impl Bounds {
    pub(super) fn new(
        lengths: Lengths,
        depth: Bound<Line>,
        gates: Bound<Product>,
        wires: Bound<Product>,
    ) -> Self {
        Bounds {
            depth: depth.text,
            gates: gates.text,
            wires: wires.text,
            logarithm: lengths.in_words(),
            lengths,
            depth_line: depth.function,
            gates_product: gates.function,
            wires_product: wires.function,
        }
    }

    /// Their values for an n of at least 1, up to the rounding of floats.
    pub fn at(&self, n: u64) -> BoundValues {
        let logarithm = self.lengths.logarithm_at(n) as f64;
        BoundValues {
            depth: self.depth_line.slope * logarithm + self.depth_line.intercept,
            log_gates: self.gates_product.log10_at(logarithm),
            log_wires: self.wires_product.log10_at(logarithm),
        }
    }
}
