//! Integers that are typed as exponents are, such as `2^(2^80)-1`.

use britton_groups::integer::{Int, Integers};
use britton_groups::word::numbers;
use num_bigint::BigUint;

use crate::error::{Error, ErrorKind, Result};
use crate::limits;

/// Reads the operands of a building block, which are parted by commas or spaces.
pub(crate) fn parse_numbers(base: i64, text: &str) -> Result<(Integers, Vec<Int>)> {
    numbers::parse_numbers(base, text).map_err(Error::of_groups)
}

/// Reads the length of a circuit that may be too large to build, such as `2^1000+1`.
pub(crate) fn parse_length(text: &str) -> Result<BigUint> {
    let length = numbers::parse_length(text, limits::LENGTH_BITS).map_err(Error::of_groups);
    // The parser is that of words, and its own complaints speak of letters and brackets.
    length.map_err(|error| match error.kind() {
        ErrorKind::Limit => error,
        _ => Error::new("a length is a whole number such as 100 or 2^20+1"),
    })
}
