//! Lists of integers, written as exponents are: the operands of a building block, and the length
//! of a circuit that is too large to be built.

use num_bigint::{BigInt, BigUint};

use super::exponent::Calculator;
use super::lexer::{Kind, Lexer};
use crate::error::{Error, Result};
use crate::integer::{Int, Integers};

fn number(calculator: &mut Calculator, text: &str) -> Result<Int> {
    let is_word = text.contains(char::is_alphabetic) && !text.contains('\\');
    if is_word || text.ends_with(['+', '-', '*', '^']) {
        return Err(Error::new(format!(
            "expected a number such as 13, -7 or 2^(2^80)-1, found `{text:.20}`"
        )));
    }
    let bracketed = format!("({text})");
    let mut lexer = Lexer::new(&bracketed, None)?;
    let value = calculator.operand(&mut lexer, 0)?;
    match lexer.next()? {
        token if token.kind == Kind::End => Ok(value),
        token => Err(lexer.expected("the end of the number", token)),
    }
}

/// Reads numbers that are parted by commas or by spaces outside brackets.
pub fn parse_numbers(base: i64, text: &str) -> Result<(Integers, Vec<Int>)> {
    let (mut calculator, mut open) = (Calculator::new(base), 0i64);
    let parts = text.split(|symbol: char| {
        open += i64::from("({".contains(symbol)) - i64::from(")}".contains(symbol));
        open <= 0 && (symbol == ',' || symbol.is_whitespace())
    });
    let numbers = (1..)
        .zip(parts.filter(|part| !part.is_empty()))
        .map(|(at, part)| {
            number(&mut calculator, part)
                .map_err(|error| Error::of_kind(error.kind(), format!("number {at}: {error}")))
        });
    let numbers = numbers.collect::<Result<_>>()?;
    Ok((calculator.integers, numbers))
}

/// Reads one length, such as `2^1000+1`. Fails if it has a binary digit above place `most`.
pub fn parse_length(text: &str, most: u64) -> Result<BigUint> {
    let mut calculator = Calculator::new(2);
    let length = number(&mut calculator, text)?;
    let integers = &mut calculator.integers;
    let mut value = BigInt::ZERO;
    for (digit, place) in integers.digits(length) {
        let place = integers.to_i64(place).filter(|&place| place <= most as i64);
        let place = place.ok_or_else(|| Error::limit(format!("n must be below 2^{most}")))?;
        value += BigInt::from(digit) << place;
    }
    (value.to_biguint()).ok_or_else(|| Error::new("a length cannot be negative"))
}
