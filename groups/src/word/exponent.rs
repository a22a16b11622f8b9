//! Works out the integers in exponents, such as `-(3*2^70 + 1)`, in the base of the group's power
//! circuits. Open brackets are kept on a stack of their own, so nesting cannot overflow the
//! program's.

use num_bigint::BigInt;

use super::lexer::{Kind, Lexer, Token, ambiguous_power, check_nesting};
use crate::error::{Error, Result};
use crate::integer::{Int, Integers, Term};
use crate::limits;

/// The arithmetic of one word, with a count of the digits it has handled.
pub(super) struct Calculator {
    pub(super) integers: Integers,
    work: usize,
}

/// An open bracket: `terms ± product * …`, perhaps as the exponent of `raises`.
struct Bracket {
    closer: char,
    raises: Option<Raising>,
    terms: Vec<Term>,
    negative: bool,
    product: Option<Int>,
}

/// A base waiting for its exponent.
#[derive(Clone, Copy)]
struct Raising {
    base: Int,
    negative: bool,
    offset: usize,
}

/// Skips signs, and says whether they make a minus.
pub(super) fn signs(lexer: &mut Lexer) -> Result<bool> {
    let mut negative = false;
    while matches!(lexer.peek().kind, Kind::Plus | Kind::Minus) {
        negative ^= lexer.next()?.kind == Kind::Minus;
    }
    Ok(negative)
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

    pub(super) fn multiply(&mut self, x: Int, y: Int, offset: usize) -> Result<Int> {
        let product = self.integers.multiply(x, y, &mut self.work);
        self.checked(product, offset)
    }

    fn raise(
        &mut self,
        Raising {
            base,
            negative,
            offset,
        }: Raising,
        exponent: Int,
    ) -> Result<Int> {
        let sign = if negative {
            -exponent.signum()
        } else {
            exponent.signum()
        };
        if sign < 0 && base != Int::ONE && base != Int::MINUS_ONE {
            return Err(Error::new("expected an integer, but this power is not one").at(offset));
        }
        let exponent = self.integers.abs(exponent);
        let power = self.integers.power(base, exponent, &mut self.work);
        self.checked(power, offset)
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
        let mut open: Vec<Bracket> = Vec::new();
        let mut raises = None;
        'operand: loop {
            let token = lexer.next()?;
            let mut value = match token.kind {
                Kind::Number => self.literal(lexer, token)?,
                Kind::Open(closer) => {
                    check_nesting(depth + open.len() + 1, token)?;
                    let (raises, negative) = (raises.take(), signs(lexer)?);
                    open.push(Bracket {
                        closer,
                        raises,
                        terms: Vec::new(),
                        negative,
                        product: None,
                    });
                    continue;
                }
                _ => return Err(lexer.expected("a number or a bracket", token)),
            };
            while let Some(bracket) = open.last_mut() {
                let mut token = lexer.next()?;
                let mut raising = Raising {
                    base: value,
                    negative: false,
                    offset: token.start,
                };
                if let Some(waiting) = raises.take() {
                    value = self.raise(waiting, value)?;
                } else if token.kind == Kind::Caret {
                    raising.negative = signs(lexer)?;
                    raises = Some(raising);
                    continue 'operand;
                } else if token.kind == Kind::Superscript {
                    let exponent = self.literal(lexer, token)?;
                    value = self.raise(raising, exponent)?;
                    token = lexer.next()?;
                }
                if let Some(product) = bracket.product.take() {
                    value = self.multiply(product, value, token.start)?;
                }
                match token.kind {
                    Kind::Times => bracket.product = Some(value),
                    Kind::Plus | Kind::Minus => {
                        self.add_summand(bracket, value, token)?;
                        bracket.negative = token.kind == Kind::Minus;
                    }
                    Kind::Close(closer) if closer == bracket.closer => {
                        self.add_summand(bracket, value, token)?;
                        value = self.integers.sum(std::mem::take(&mut bracket.terms));
                        value = self.checked(Some(value), token.start)?;
                        raises = bracket.raises;
                        open.pop();
                        continue;
                    }
                    Kind::Caret | Kind::Superscript => return Err(ambiguous_power(token)),
                    _ => {
                        return Err(
                            lexer.expected(&format!("+, -, *, ^ or `{}`", bracket.closer), token)
                        );
                    }
                }
                bracket.negative ^= signs(lexer)?;
                continue 'operand;
            }
            return Ok(value);
        }
    }

    fn add_summand(&mut self, bracket: &mut Bracket, value: Int, token: Token) -> Result<()> {
        let sign = if bracket.negative { -1 } else { 1 };
        let before = bracket.terms.len();
        bracket.terms.extend(
            self.integers
                .terms(value)
                .map(|(digit, e)| (sign * digit, e)),
        );
        self.work += bracket.terms.len() - before;
        self.checked(Some(value), token.start).map(drop)
    }
}
