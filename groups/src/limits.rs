//! The sizes past which this crate refuses a request. Together they keep one word within 4 GB of
//! memory. `docs/manual/limits.md` lists them.

/// The largest |p| and |q|.
pub const PARAMETER: i64 = 1_000_000;

/// Syllables in one word, after brackets are multiplied out.
pub const SYLLABLES: usize = 1 << 25;

/// Brackets open at one place.
pub const NESTING: usize = 10_000;

/// Decimal digits of a number that is typed in full, or has to be worked out in full.
pub const DECIMAL_DIGITS: usize = 100_000;

/// Storeys of a tower of powers.
pub const TOWER_HEIGHT: u32 = 1_000;

/// Digits handled while working out the exponents typed in one word.
pub const EXPONENT_WORK: usize = 1 << 23;

/// Non-zero digits of all the large integers that the solver meets in one word.
pub const STORED_DIGITS: usize = 1 << 24;

/// Non-zero digits of the large exponents of a word that is printed, at all storeys.
pub const PRINTED_DIGITS: u64 = 1 << 20;

/// Bytes of a word with more digits than that, when it is printed with common powers taken out.
pub const FACTORED_BYTES: usize = 1 << 20;

/// Syllables in a sampled word of BS(p,pq), whose exponents grow with its length.
pub const SAMPLED_SYLLABLES: usize = 10_000;

/// Syllables in each word of a pair for the conjugacy solver, which holds several copies.
pub const CONJUGACY_SYLLABLES: usize = 1 << 22;

/// Digits that a quotient by a small number may have beyond those of the dividend.
pub const QUOTIENT_DIGITS: usize = 1 << 19;

/// Conjugacy in BS(1,q) writes out circles of at most this many digits.
pub const CIRCLE: usize = 1 << 21;

/// Conjugacy in BS(1,q) can reduce a tower modulo a power of the base times at most this.
pub const COFACTOR: i64 = 1_000_000_000_000;
