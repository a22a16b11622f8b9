//! How large a schema may be. The limits bound the time, the memory and the stack that a file of
//! unknown origin can take.

/// The bytes of its text.
pub const BYTES: usize = 16 << 20;
/// The stages.
pub const STAGES: usize = 64;
/// The families of a stage, and likewise its parameters and sizes together.
pub const FAMILIES: usize = 50_000;
/// The ports of a stage.
pub const PORTS: usize = 1_000;
/// The rules of a family.
pub const RULES: usize = 10_000;
/// The axes of a family or a port, and likewise the spans of a rule.
pub const AXES: usize = crate::check::AXES;
/// Choices inside each other.
pub const CHOICE_DEPTH: usize = 100;
/// The terms of one sum. Python cannot compile a sum of many more.
pub const TERMS: usize = 500;
/// Operations inside each other, other than sums and multiples.
pub const ATOM_DEPTH: usize = 48;
/// Brackets, signs and exponents inside each other in the text of a sum. Our own text spends up to
/// three on an operation, and Python allows 200 brackets.
pub const TEXT_DEPTH: usize = 3 * ATOM_DEPTH + 2;
/// The bytes of a name, and of the path of a family's blocks.
pub const NAME: usize = 1_000;
