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

/// A count with more digits than this is rounded for people.
const LONGEST_EXACT: usize = 12;

/// In groups of three digits below 10¹², and to three significant digits from there.
pub(crate) fn readable(count: &BigUint) -> String {
    let digits = count.to_string();
    if digits.len() > LONGEST_EXACT {
        return format!("{:.2e}", approximate(count));
    }
    let groups = digits.as_bytes().rchunks(3).rev();
    let groups: Vec<_> = groups.map(String::from_utf8_lossy).collect();
    groups.join(",")
}

/// A number of bytes, in decimal units.
pub(crate) fn bytes(count: f64) -> String {
    match count {
        1e15.. => format!("{count:.1e} bytes"),
        1e12.. => format!("{:.1} TB", count / 1e12),
        1e9.. => format!("{:.1} GB", count / 1e9),
        1e6.. => format!("{:.1} MB", count / 1e6),
        1e3.. => format!("{:.1} kB", count / 1e3),
        _ => format!("{count} bytes"),
    }
}

/// Reads a number of bytes with its unit: k, M, G or T for powers of 1,000, and with an i after it
/// for powers of 1,024. A final B may be left out, and none of it heeds case.
pub(crate) fn parse_bytes(text: &str) -> Result<u64, &'static str> {
    const EXPECTED: &str = "expected a size such as 8GB or 512MiB";
    let text = text.to_ascii_lowercase();
    let (number, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let number: f64 = number.trim().parse().map_err(|_| EXPECTED)?;
    let bytes = number * unit_bytes(unit).ok_or(EXPECTED)?;
    if bytes >= 1.0 {
        Ok(bytes as u64)
    } else {
        Err(EXPECTED)
    }
}

/// The bytes in a unit such as `gb` or `mi`.
fn unit_bytes(unit: &str) -> Option<f64> {
    let unit = unit.strip_suffix('b').unwrap_or(unit);
    let base: f64 = if unit.ends_with('i') { 1024.0 } else { 1000.0 };
    let prefix = unit.strip_suffix('i').unwrap_or(unit);
    let power = ["", "k", "m", "g", "t"]
        .iter()
        .position(|&known| known == prefix)?;
    Some(base.powi(power as i32))
}

/// A duration in the largest unit of which it has about two or more.
pub(crate) fn duration(seconds: f64) -> String {
    const MINUTE: f64 = 60.0;
    const HOUR: f64 = 60.0 * MINUTE;
    const DAY: f64 = 24.0 * HOUR;
    const YEAR: f64 = 365.25 * DAY;
    if seconds < 2.0 * MINUTE {
        format!("{seconds:.0} seconds")
    } else if seconds < 2.0 * HOUR {
        format!("{:.0} minutes", seconds / MINUTE)
    } else if seconds < 2.0 * DAY {
        format!("{:.0} hours", seconds / HOUR)
    } else if seconds < 2.0 * YEAR {
        format!("{:.0} days", seconds / DAY)
    } else {
        format!("{:.1e} years", seconds / YEAR)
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
