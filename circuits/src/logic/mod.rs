//! Selection, scans, counting and sorting: the blocks that know nothing of power circuits.

pub mod counting;
pub mod scan;
pub mod select;
pub mod sorting;

/// The least `k` with `2^k ≥ x`.
pub fn log2_ceil(x: i64) -> u32 {
    (x.max(1) as u64).next_power_of_two().ilog2()
}

/// `x / by`, rounded up, for `x ≥ 0`.
pub fn div_ceil(x: i64, by: i64) -> i64 {
    (x + by - 1) / by
}
