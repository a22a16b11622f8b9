//! Works out the integers in exponents, such as `-(3*2^70 + 1)`, in the base of the group's power
//! circuits. Open brackets are kept on a stack of their own, so nesting cannot overflow the
//! program's.

use num_bigint::BigInt;

use super::lexer::{Kind, Lexer, Token, ambiguous_power, check_nesting};
use crate::error::{Error, Result};
use crate::integer::{Int, Integers, Term};
use crate::limits;

/// The arithmetic in the exponents of one word.
pub(super) struct Calculator {
    pub(super) integers: Integers,
    /// The digits that have been handled, which [`limits::EXPONENT_WORK`] bounds.
    work: usize,
}

/// An open bracket, which holds a sum of products of powers.
struct Bracket {
    closer: char,
    /// The terms of the summands that are complete.
    terms: Vec<Term>,
    /// The sign of the summand being read.
    is_negative: bool,
    /// Its factors that are complete, multiplied.
    product: Option<Int>,
    /// The factor being read, if that is a power whose exponent is still to come.
    power: Option<Power>,
}

/// A base with its `^`.
#[derive(Clone, Copy)]
struct Power {
    base: Int,
    /// Whether a minus follows the `^`.
    has_minus: bool,
    /// The place of the `^`, for an error.
    offset: usize,
}

/// Skips signs, and says whether they make a minus.
pub(super) fn read_signs(lexer: &mut Lexer) -> Result<bool> {
    let mut is_negative = false;
    while matches!(lexer.peek().kind, Kind::Plus | Kind::Minus) {
        is_negative ^= lexer.next()?.kind == Kind::Minus;
    }
    Ok(is_negative)
}

impl Calculator {
    pub(super) fn new(base: i64) -> Self {
        Self {
            integers: Integers::new(base),
            work: 0,
        }
    }

    /// The value of a number or a superscript.
    pub(super) fn literal(&mut self, lexer: &Lexer, token: Token) -> Result<Int> {
        let lowered = (token.kind == Kind::Superscript).then(|| lexer.lowered(token));
        let text = lowered.as_deref().unwrap_or(lexer.text(token));
        if let Ok(small) = text.parse::<i32>() {
            return Ok(self.integers.int(small.into()));
        }
        if text.len() > limits::DECIMAL_DIGITS {
            return Err(Error::limit(format!(
                "a number may have at most {} digits; write it with powers of {}",
                limits::DECIMAL_DIGITS,
                self.integers.base()
            ))
            .at(token.start));
        }
        let value: BigInt = text
            .parse()
            .map_err(|_| lexer.expected("a number", token))?;
        let value = self.integers.big(&value);
        self.integers.check_room().map(|()| value)
    }

    /// x y. An error points at `offset`.
    pub(super) fn multiply(&mut self, x: Int, y: Int, offset: usize) -> Result<Int> {
        let product = self.integers.multiply(x, y, &mut self.work);
        self.checked(product, offset)
    }

    fn raise(&mut self, power: Power, exponent: Int) -> Result<Int> {
        let negative_sign = if power.has_minus { 1 } else { -1 };
        let is_unit = power.base == Int::ONE || power.base == Int::MINUS_ONE;
        if exponent.signum() == negative_sign && !is_unit {
            let message = "expected an integer, but this power is not one";
            return Err(Error::new(message).at(power.offset));
        }
        let exponent = self.integers.abs(exponent);
        let result = self.integers.power(power.base, exponent, &mut self.work);
        self.checked(result, power.offset)
    }

    /// The result of a step, unless it has none or passes a limit.
    fn checked(&self, result: Option<Int>, offset: usize) -> Result<Int> {
        let base = self.integers.base();
        let message = match result {
            _ if self.work > limits::EXPONENT_WORK => format!(
                "the exponents of this word take more than {} digits to work out; write them as \
                 short sums of powers of {base}",
                limits::EXPONENT_WORK
            ),
            None => format!(
                "this number has no short form in base {base}, the base of this group's power \
                 circuits, and more than {} decimal digits; write it with powers of {base}",
                limits::DECIMAL_DIGITS
            ),
            Some(x) if self.integers.height(x) > limits::TOWER_HEIGHT => {
                format!("a tower may have at most {} storeys", limits::TOWER_HEIGHT)
            }
            Some(x) => return Ok(x),
        };
        Err(Error::limit(message).at(offset))
    }

    /// Reads a number or one bracket, inside `depth` brackets of the word.
    pub(super) fn operand(&mut self, lexer: &mut Lexer, depth: usize) -> Result<Int> {
        let mut open = Vec::new();
        loop {
            let mut value = self.next_number(lexer, depth, &mut open)?;
            // The value of a bracket that closes is an operand of the one round it.
            loop {
                let Some(bracket) = open.last_mut() else {
                    return Ok(value);
                };
                let Some(sum) = self.after_operand(lexer, bracket, value)? else {
                    break;
                };
                open.pop();
                value = sum;
            }
        }
    }

    /// Reads the next number, and adds the brackets before it to the `open` ones.
    fn next_number(
        &mut self,
        lexer: &mut Lexer,
        depth: usize,
        open: &mut Vec<Bracket>,
    ) -> Result<Int> {
        loop {
            let token = lexer.next()?;
            match token.kind {
                Kind::Number => return self.literal(lexer, token),
                Kind::Open(closer) => {
                    check_nesting(depth + open.len() + 1, token)?;
                    open.push(Bracket {
                        closer,
                        terms: Vec::new(),
                        is_negative: read_signs(lexer)?,
                        product: None,
                        power: None,
                    });
                }
                _ => return Err(lexer.expected("a number or a bracket", token)),
            }
        }
    }

    /// Gives the bracket an operand, and reads the operator after it. Returns the bracket's value if
    /// it closes there.
    fn after_operand(
        &mut self,
        lexer: &mut Lexer,
        bracket: &mut Bracket,
        operand: Int,
    ) -> Result<Option<Int>> {
        let mut token = lexer.next()?;
        let mut power = Power {
            base: operand,
            has_minus: false,
            offset: token.start,
        };
        let factor = if let Some(waiting) = bracket.power.take() {
            self.raise(waiting, operand)?
        } else if token.kind == Kind::Caret {
            power.has_minus = read_signs(lexer)?;
            bracket.power = Some(power);
            return Ok(None);
        } else if token.kind == Kind::Superscript {
            let exponent = self.literal(lexer, token)?;
            let value = self.raise(power, exponent)?;
            token = lexer.next()?;
            value
        } else {
            operand
        };
        let product = match bracket.product.take() {
            Some(earlier) => self.multiply(earlier, factor, token.start)?,
            None => factor,
        };
        match token.kind {
            Kind::Times => bracket.product = Some(product),
            Kind::Plus | Kind::Minus => {
                self.add_summand(bracket, product, token)?;
                bracket.is_negative = token.kind == Kind::Minus;
            }
            Kind::Close(closer) if closer == bracket.closer => {
                self.add_summand(bracket, product, token)?;
                let sum = self.integers.sum(std::mem::take(&mut bracket.terms));
                return self.checked(Some(sum), token.start).map(Some);
            }
            Kind::Caret | Kind::Superscript => return Err(ambiguous_power(token)),
            _ => {
                let what = format!("+, -, *, ^ or `{}`", bracket.closer);
                return Err(lexer.expected(&what, token));
            }
        }
        bracket.is_negative ^= read_signs(lexer)?;
        Ok(None)
    }

    fn add_summand(&mut self, bracket: &mut Bracket, value: Int, token: Token) -> Result<()> {
        let sign = if bracket.is_negative { -1 } else { 1 };
        for (digit, exponent) in self.integers.terms(value) {
            bracket.terms.push((sign * digit, exponent));
            self.work += 1;
        }
        self.checked(Some(value), token.start)?;
        Ok(())
    }
}
