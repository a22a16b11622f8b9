//! Selection, scans and counting in unary: the blocks that know nothing of numbers in base q.

pub mod scan;
pub mod select;
pub mod unary;

/// The least `k` with `2^k ≥ x`.
pub fn log2_ceil(x: i64) -> u32 {
    (x.max(1) as u64).next_power_of_two().ilog2()
}

/// `x / by`, rounded up, for `x ≥ 0`.
pub fn div_ceil(x: i64, by: i64) -> i64 {
    (x + by - 1) / by
}
