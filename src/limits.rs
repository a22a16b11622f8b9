//! The sizes past which this crate refuses a request. `docs/manual/limits.md` lists them, with those
//! of words, of the generators and of the file formats.

pub(crate) use britton_groups::limits::{PRINTED_DIGITS, SYLLABLES, TOWER_HEIGHT};

/// Bytes in one line of a file, after wrapped lines are joined.
pub(crate) const LINE_BYTES: usize = 1 << 28;

/// Physical lines in one row of a table, which bounds what a stray quote can swallow.
pub(crate) const ROW_LINES: usize = 1_000;

/// The estimated bytes of a dump, without `--force`.
pub(crate) const DUMP_BYTES: f64 = 2e9;

/// Inputs and outputs of a circuit that is dumped gate by gate. Their list is held in memory.
pub(crate) const DUMPED_PORTS: u64 = 1 << 26;

/// The lengths in all ranges of `measure -n`. Each is a circuit whose families are built.
pub(crate) const MEASURED_RANGES: u128 = 1 << 10;

/// Gates that a picture shows one by one, without `--draw gates`.
pub(crate) const DRAWN_GATES: u32 = 3_000;

/// The estimated seconds, on one core, for one word through a circuit, without `--force`.
pub(crate) const SIMULATION_SECONDS: f64 = 3600.0;

/// Work that is expected to take longer than this says about how long.
pub(crate) const QUIET_SECONDS: f64 = 10.0;

/// Letters in a word that goes through a circuit, with its powers written out.
pub(crate) const SIMULATED_LETTERS: usize = 1 << 16;

/// Nodes for the exponents of a word of BS(p,pq). Far fewer fit a circuit that can run.
pub(crate) const SIMULATED_NODES: usize = 1 << 16;

/// The estimated seconds, on one core, for one shard of `verify`, without `--force`.
pub(crate) const VERIFY_SECONDS: f64 = 86_400.0;

/// The length up to which all 6^n words can be numbered in 64 bits.
pub(crate) const EXHAUSTIVE_LETTERS: usize = 24;

/// Bytes of all the numbers typed for a building block.
pub(crate) const OPERAND_BYTES: usize = 1 << 20;

/// Nodes of the power circuit that holds those numbers.
pub(crate) const OPERAND_NODES: usize = 1 << 15;

/// The inputs of one gate that `gate --inputs` lists.
pub(crate) const LISTED_INPUTS: u32 = 1 << 22;

/// The length of an array in a user's formula, and the weight of a wire.
pub(crate) const FORMULA_LENGTH: i64 = 1 << 40;

/// The inputs of one gate that `gate --inputs` lists by name. Each may evaluate the sizes of a round.
pub(crate) const LISTED_NAMES: u32 = 1 << 16;

/// The bits of an n at which a schema is queried.
pub(crate) const LENGTH_BITS: u64 = 1 << 14;
