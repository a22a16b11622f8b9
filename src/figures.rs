//! Large counts, written exactly for programs and briefly for people.

use num_bigint::BigUint;
use num_traits::ToPrimitive;
use serde_json::Value;

/// A JSON integer with all its digits.
pub(crate) fn exact(count: &BigUint) -> Value {
    Value::Number(count.to_string().parse().expect("digits are a number"))
}

/// The nearest floating-point number.
pub(crate) fn approximate(count: &BigUint) -> f64 {
    count.to_f64().unwrap_or(f64::INFINITY)
}

/// In groups of three digits below 10¹², and to three significant digits from there.
pub(crate) fn readable(count: &BigUint) -> String {
    let digits = count.to_string();
    if digits.len() > 12 {
        return format!("{:.2e}", approximate(count));
    }
    let groups = digits
        .as_bytes()
        .rchunks(3)
        .rev()
        .map(String::from_utf8_lossy);
    groups.collect::<Vec<_>>().join(",")
}

/// A number of bytes, in decimal units.
pub(crate) fn bytes(count: f64) -> String {
    let units = [(1e12, "TB"), (1e9, "GB"), (1e6, "MB"), (1e3, "kB")];
    match units.into_iter().find(|&(unit, _)| count >= unit) {
        _ if count >= 1e15 => format!("{count:.1e} bytes"),
        Some((unit, name)) => format!("{:.1} {name}", count / unit),
        None => format!("{count} bytes"),
    }
}

/// A duration in a unit that suits it.
pub(crate) fn duration(seconds: f64) -> String {
    match seconds {
        ..120.0 => format!("{seconds:.0} seconds"),
        ..7200.0 => format!("{:.0} minutes", seconds / 60.0),
        ..172_800.0 => format!("{:.0} hours", seconds / 3600.0),
        ..6e7 => format!("{:.0} days", seconds / 86_400.0),
        _ => format!("{:.1e} years", seconds / 3.156e7),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn counts_at_every_scale() {
        let huge = BigUint::from(10u8).pow(40) + 1u8;
        assert_eq!(exact(&huge).to_string(), huge.to_string());
        assert_eq!(readable(&huge), "1.00e40");
        assert_eq!(readable(&1_234_567u32.into()), "1,234,567");
        assert_eq!(readable(&123u32.into()), "123");
        assert_eq!(
            [12.0, 2.5e9, 3e20].map(bytes),
            ["12 bytes", "2.5 GB", "3.0e20 bytes"]
        );
    }
}
