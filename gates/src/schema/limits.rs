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
pub const AXES: usize = crate::model::check::AXES;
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

/// How many times as many bits as n a value may have. Here n counts as having at least 64.
pub const VALUE_GROWTH: u64 = 64;
/// The sizes, families and rules of all rounds of one circuit.
pub const PARTS: u64 = 1 << 21;
/// The choices of one expanded rule or port.
pub const CHOICES: usize = 1 << 12;
/// The terms of one expanded sum, with those inside its operations. Reading a port puts one sum into
/// another, and the prover compares each term with each.
pub const EXPANDED_TERMS: u64 = 2_000;
/// The steps of one expansion, or of one query by name: the terms that it evaluates, the facts that
/// it compares, and the machine words of its values.
pub const STEPS: u64 = 1 << 26;
