//! The lengths that `measure` takes.

use std::iter::successors;
use std::ops::RangeInclusive;

use crate::cli::failure::Failure;
use crate::limits::MEASURED_RANGES;

#[derive(clap::Args)]
pub(super) struct Lengths {
    /// The input lengths, or the sizes of a block, parted by commas; 9..64 is a range with both ends
    #[arg(short, value_name = "N", value_delimiter = ',', value_parser = length_or_range)]
    #[arg(required_unless_present_any = ["up_to", "circuit"])]
    n: Vec<RangeInclusive<u64>>,
    /// Measure the powers of two from 2 to N
    #[arg(long, value_name = "N", conflicts_with_all = ["n", "circuit"])]
    #[arg(value_parser = clap::value_parser!(u64).range(2..))]
    up_to: Option<u64>,
}

fn length_or_range(text: &str) -> Result<RangeInclusive<u64>, &'static str> {
    let (first, last) = text.split_once("..").unwrap_or((text, text));
    let (Ok(first), Ok(last)) = (first.parse(), last.parse()) else {
        return Err("expected a length below 2^64, or a range such as 9..64");
    };
    if first > last {
        return Err("a range starts with its smaller end");
    }
    Ok(first..=last)
}

impl Lengths {
    /// In the order in which they were typed.
    pub(super) fn list(&self) -> Result<Vec<u64>, Failure> {
        let ranges = self.n.iter().filter(|range| range.start() < range.end());
        let in_ranges: u128 = ranges
            .map(|range| u128::from(range.end() - range.start()) + 1)
            .sum();
        if in_ranges > MEASURED_RANGES {
            return Err(Failure::Refused(format!(
                "the ranges of -n hold {in_ranges} lengths, and the limit is {MEASURED_RANGES}; \
                 --up-to takes only the powers of two"
            )));
        }
        let powers = successors(Some(2u64), |n| n.checked_mul(2));
        let powers = powers.take_while(|&n| self.up_to.is_some_and(|last| n <= last));
        Ok(powers.chain(self.n.iter().cloned().flatten()).collect())
    }
}
