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

/// Reads a number of bytes with its unit: k, M, G or T for powers of 1,000, and with an i after it
/// for powers of 1,024. A final B may be left out, and none of it heeds case.
pub(crate) fn parse_bytes(text: &str) -> Result<u64, &'static str> {
    let (text, expected) = (
        text.to_ascii_lowercase(),
        "expected a size such as 8GB or 512MiB",
    );
    let (number, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let unit = unit.strip_suffix('b').unwrap_or(unit);
    let (base, prefix) = unit.strip_suffix('i').map_or((1e3, unit), |x| (1024.0, x));
    let power = ["", "k", "m", "g", "t"].iter().position(|&x| x == prefix);
    let number = number.trim().parse::<f64>().ok().zip(power);
    let bytes = number.map(|(number, power)| number * f64::powi(base, power as i32));
    bytes
        .filter(|&x| x >= 1.0)
        .map(|x| x as u64)
        .ok_or(expected)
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

/// The rows as lines whose columns stand under each other, flush right unless `flush_left` says so.
pub(crate) fn aligned(rows: &[Vec<String>], flush_left: &[bool]) -> Vec<String> {
    let width = |column: usize| {
        let cells = rows.iter().filter_map(|row| row.get(column));
        cells.map(|cell| cell.chars().count()).max().unwrap_or(0)
    };
    let widths: Vec<usize> = (0..flush_left.len()).map(width).collect();
    let line = |row: &Vec<String>| {
        let cells = row.iter().zip(&widths).zip(flush_left);
        let cells = cells.map(|((text, width), &is_left)| {
            let room = " ".repeat(width - text.chars().count());
            if is_left {
                format!("{text}{room}")
            } else {
                room + text
            }
        });
        cells.collect::<Vec<_>>().join("  ").trim_end().to_owned()
    };
    rows.iter().map(line).collect()
}

/// The text with a space for each character that XML has no way to write.
pub(crate) fn writable(text: &str) -> String {
    let is_unwritable = |c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}');
    text.replace(is_unwritable, " ")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sizes_are_read_with_their_units() {
        let sizes = ["3.5GB", "512 MiB", "8g", "4096"].map(parse_bytes);
        assert_eq!(
            sizes,
            [3_500_000_000, 512 << 20, 8_000_000_000, 4096].map(Ok)
        );
        assert!(
            ["", "0", "-1G", "GB", "3,5GB", "8 GBs", "nan"]
                .iter()
                .all(|x| parse_bytes(x).is_err())
        );
    }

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
