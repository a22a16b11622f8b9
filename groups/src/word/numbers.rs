//! Integers that are written as exponents are: a [`Tower`], the operands of a building block, and
//! the length of a circuit that is too large to be built.

use num_bigint::{BigInt, BigUint};

use super::exponent::Calculator;
use super::lexer::{Kind, Lexer};
use crate::error::{Error, Result};
use crate::integer::{Int, Integers};
use crate::tower::{Tower, check_base};

impl Tower {
    /// Reads one number, such as `3*2^(2^80) - 1`.
    pub fn parse(base: i64, text: &str) -> Result<Self> {
        check_base(base)?;
        let mut calculator = Calculator::new(base);
        let value = parse_number(&mut calculator, text).map_err(|error| {
            // The text was read behind an opening bracket.
            let offset = error.offset().unwrap_or(0).saturating_sub(1);
            error.at(offset.min(text.len()))
        })?;
        Self::copy_of(&calculator.integers, value)
    }
}

/// Reads numbers that are parted by commas or by spaces outside brackets. Fails if a comma or a
/// space may be meant to group the digits of one number.
pub fn parse_numbers(base: i64, text: &str) -> Result<(Integers, Vec<Int>)> {
    let chunks = split_outside_brackets(text, char::is_whitespace);
    let mut parts = Vec::new();
    for chunk in &chunks {
        let between_commas = split_outside_brackets(chunk, |symbol| symbol == ',');
        // If spaces part the numbers, then the comma in `1,234` probably does not.
        if chunks.len() > 1 && is_grouped_in_thousands(&between_commas) {
            return Err(ambiguous_digits(&between_commas[..2]));
        }
        parts.extend(between_commas);
    }
    // Nobody writes 0 as `000`, or 50 as `050`, right after a number that is not padded so.
    let is_one_number = |pair: &&[&str]| is_grouped_in_thousands(pair) && pair[1].starts_with('0');
    if let Some(pair) = parts.windows(2).find(is_one_number) {
        return Err(ambiguous_digits(pair));
    }

    let mut calculator = Calculator::new(base);
    let mut numbers = Vec::new();
    for (position, part) in (1..).zip(parts) {
        let value = parse_number(&mut calculator, part)
            .map_err(|error| Error::of_kind(error.kind(), format!("number {position}: {error}")))?;
        numbers.push(value);
    }
    Ok((calculator.integers, numbers))
}

/// Reads one length, such as `2^1000+1`. Fails if it has a binary digit above place `most`.
pub fn parse_length(text: &str, most: u64) -> Result<BigUint> {
    let mut calculator = Calculator::new(2);
    let length = parse_number(&mut calculator, text)?;
    let integers = &mut calculator.integers;
    let mut value = BigInt::ZERO;
    for (digit, place) in integers.digits(length) {
        let place = integers.to_i64(place).filter(|&place| place <= most as i64);
        let place = place.ok_or_else(|| Error::limit(format!("n must be below 2^{most}")))?;
        value += BigInt::from(digit) << place;
    }
    value
        .to_biguint()
        .ok_or_else(|| Error::new("a length cannot be negative"))
}

fn parse_number(calculator: &mut Calculator, text: &str) -> Result<Int> {
    // Letters after a backslash are LaTeX, such as `\cdot`.
    let has_letters = text.contains(char::is_alphabetic) && !text.contains('\\');
    if has_letters || text.ends_with(['+', '-', '*', '^']) {
        return Err(Error::new(format!(
            "expected a number such as 13, -7 or 2^(2^80)-1, found `{text:.20}`"
        )));
    }
    // An exponent may be a sum or a product only in brackets.
    let bracketed = format!("({text})");
    let mut lexer = Lexer::new(&bracketed, None)?;
    let value = calculator.operand(&mut lexer, 0)?;
    let after = lexer.next()?;
    if after.kind != Kind::End {
        return Err(lexer.expected("the end of the number", after));
    }
    Ok(value)
}

/// The parts that are not empty.
fn split_outside_brackets(text: &str, is_separator: fn(char) -> bool) -> Vec<&str> {
    let mut open_brackets = 0_i64;
    let parts = text.split(|symbol| {
        match symbol {
            '(' | '{' => open_brackets += 1,
            ')' | '}' => open_brackets -= 1,
            _ => {}
        }
        open_brackets <= 0 && is_separator(symbol)
    });
    parts.filter(|part| !part.is_empty()).collect()
}

/// Whether these could be the groups of digits of one number, such as -12,345,678.
fn is_grouped_in_thousands(parts: &[&str]) -> bool {
    let [first, rest @ ..] = parts else {
        return false;
    };
    let first = first.trim_start_matches(['+', '-', '−']);
    let is_digits = |part: &str| part.bytes().all(|byte| byte.is_ascii_digit());
    let may_lead = (1..=3).contains(&first.len()) && is_digits(first) && !first.starts_with('0');
    may_lead && !rest.is_empty() && rest.iter().all(|part| part.len() == 3 && is_digits(part))
}

fn ambiguous_digits(pair: &[&str]) -> Error {
    Error::new(format!(
        "`{}` and `{}` may be two numbers, or parts of one; write a number without separators or \
         leading zeros, and part numbers by spaces",
        pair[0], pair[1]
    ))
}
