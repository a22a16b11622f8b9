//! Reads a sum from its text.
//!
//! The grammar is a part of Python's, with one function for each of Python's levels of precedence.
//! So Python gives every text that is accepted here the same value.

use std::mem::take;
use std::str::FromStr;

use super::place::{in_sum, quoted};
use super::{Atom, Sum, limits};

/// The names that can be called.
pub(super) const FUNCTIONS: [&str; 7] = ["min", "max", "len", "low", "bit", "digit", "mul"];

type Parsed<T = Sum> = Result<T, String>;

impl FromStr for Sum {
    /// A message that quotes the text.
    type Err = String;

    fn from_str(text: &str) -> Parsed {
        let mut parser = Parser {
            rest: text,
            depth: 0,
        };
        let whole = parser.whole();
        whole.map_err(|cause| in_sum(text, cause))
    }
}

struct Parser<'a> {
    /// The text that has not been read.
    rest: &'a str,
    /// How many brackets, signs and exponents are open.
    depth: usize,
}

impl<'a> Parser<'a> {
    fn whole(&mut self) -> Parsed {
        let sum = self.shifts()?;
        self.skip_spaces();
        if self.rest.is_empty() {
            Ok(sum)
        } else {
            Err(self.expected("one of + - * // % ** << >>"))
        }
    }

    /// `x << s` and `x >> s`, which bind least.
    fn shifts(&mut self) -> Parsed {
        let mut sum = self.terms()?;
        loop {
            sum = if self.accept("<<") {
                operation(Atom::ShiftLeft(sum, self.terms()?))?
            } else if self.accept(">>") {
                operation(Atom::ShiftRight(sum, self.terms()?))?
            } else {
                return Ok(sum);
            };
        }
    }

    /// `x + y` and `x - y`.
    fn terms(&mut self) -> Parsed {
        let mut sum = self.factors()?;
        loop {
            sum = if self.accept("+") {
                add(sum, self.factors()?)?
            } else if self.accept("-") {
                add(sum, scale(self.factors()?, -1)?)?
            } else {
                return Ok(sum);
            };
        }
    }

    /// `x * k`, `x // k` and `x % k`.
    fn factors(&mut self) -> Parsed {
        let mut sum = self.signed()?;
        loop {
            sum = if self.accept("*") {
                multiply(sum, self.signed()?)?
            } else if self.accept("//") {
                operation(Atom::Quotient(sum, divisor(&self.signed()?)?))?
            } else if self.accept("%") {
                operation(Atom::Remainder(sum, divisor(&self.signed()?)?))?
            } else {
                return Ok(sum);
            };
        }
    }

    /// `-x` and `+x`. Every recursion of the parser passes through here.
    fn signed(&mut self) -> Parsed {
        self.depth += 1;
        if self.depth > limits::TEXT_DEPTH {
            return Err("brackets or signs are nested too deeply".to_owned());
        }
        let sum = if self.accept("-") {
            scale(self.signed()?, -1)?
        } else if self.accept("+") {
            self.signed()?
        } else {
            self.power()?
        };
        self.depth -= 1;
        Ok(sum)
    }

    /// `base ** x`, which binds more tightly than a sign on its left.
    fn power(&mut self) -> Parsed {
        let sum = self.operand()?;
        if self.accept("**") {
            operation(Atom::Power(base(&sum)?, self.signed()?))
        } else {
            Ok(sum)
        }
    }

    /// A literal, a name, a call or a sum in brackets.
    fn operand(&mut self) -> Parsed {
        if self.accept("(") {
            let sum = self.shifts()?;
            self.close()?;
            return Ok(sum);
        }
        let word = self.word();
        if word.is_empty() {
            Err(self.expected("a number, a name or a bracket"))
        } else if word.starts_with(|c: char| c.is_ascii_digit()) {
            literal(word)
        } else if self.accept("(") {
            operation(call(word, self.arguments()?)?)
        } else {
            Ok(variable(word).into())
        }
    }

    fn arguments(&mut self) -> Parsed<Vec<Sum>> {
        let mut arguments = vec![self.shifts()?];
        while self.accept(",") {
            arguments.push(self.shifts()?);
        }
        self.close()?;
        Ok(arguments)
    }

    fn close(&mut self) -> Parsed<()> {
        if self.accept(")") {
            Ok(())
        } else {
            Err(self.expected("an operator or a closing bracket"))
        }
    }

    /// Takes the letters, digits and underscores that come next.
    fn word(&mut self) -> &'a str {
        self.skip_spaces();
        let end = self.rest.find(|c| !is_in_word(c));
        let (word, rest) = self.rest.split_at(end.unwrap_or(self.rest.len()));
        self.rest = rest;
        word
    }

    /// Takes the symbol if it comes next.
    fn accept(&mut self, symbol: &str) -> bool {
        self.skip_spaces();
        let after = self.rest.strip_prefix(symbol);
        self.rest = after.unwrap_or(self.rest);
        after.is_some()
    }

    fn skip_spaces(&mut self) {
        self.rest = self.rest.trim_start_matches(' ');
    }

    fn expected(&self, what: &str) -> String {
        if self.rest.is_empty() {
            format!("expected {what} at the end")
        } else {
            format!("expected {what} at {}", quoted(self.rest))
        }
    }
}

pub(super) fn is_in_word(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_'
}

/// A number in decimal digits, with no zero in front: Python refuses those.
fn decimal<T: FromStr>(word: &str) -> Option<T> {
    let is_padded = word.len() > 1 && word.starts_with('0');
    word.parse().ok().filter(|_| !is_padded)
}

fn literal(word: &str) -> Parsed {
    decimal::<i64>(word).map(Sum::from).ok_or_else(|| {
        let word = quoted(word);
        format!("{word} is not a decimal number below 2^63 without a leading zero")
    })
}

fn variable(word: &str) -> Atom {
    let index = |letter| decimal(word.strip_prefix(letter)?);
    (index('i').map(Atom::Axis))
        .or_else(|| index('j').map(Atom::Span))
        .unwrap_or_else(|| Atom::Name(word.to_owned()))
}

fn call(function: &str, mut arguments: Vec<Sum>) -> Parsed<Atom> {
    Ok(match (function, &mut arguments[..]) {
        ("min", [x, y]) => Atom::Min(take(x), take(y)),
        ("max", [x, y]) => Atom::Max(take(x), take(y)),
        ("len", [x]) => Atom::Len(take(x)),
        ("low", [x, bits]) => Atom::Low(take(x), take(bits)),
        ("bit", [x, place]) => Atom::Bit(take(x), take(place)),
        ("digit", [x, q, place]) => Atom::Digit(take(x), base(q)?, take(place)),
        ("mul", [x, y]) => Atom::Product(take(x), take(y)),
        _ => {
            return Err(format!(
                "there is no function {} of {} arguments: there are min(x, y), max(x, y), len(x), \
                 low(x, s), bit(x, k), digit(x, base, k) and mul(x, y)",
                quoted(function),
                arguments.len()
            ));
        }
    })
}

/// The atom as a sum. A chain such as `x // 2 // 2 // …` nests without brackets, so its depth is
/// limited here.
fn operation(atom: Atom) -> Parsed {
    let sum = Sum::from(atom);
    if sum.depth() > limits::ATOM_DEPTH {
        return Err("operations are nested too deeply".to_owned());
    }
    Ok(sum)
}

fn divisor(sum: &Sum) -> Parsed<i64> {
    sum.as_literal().filter(|&by| by > 0).ok_or_else(|| {
        "// and % need a positive literal on their right: \
         for a power of two, write x >> s or low(x, s)"
            .to_owned()
    })
}

fn base(sum: &Sum) -> Parsed<i64> {
    let base = sum.as_literal().filter(|&base| base >= 2);
    base.ok_or_else(|| "the base of ** and of digit must be a literal of at least 2".to_owned())
}

/// The result of checked arithmetic, if it can be written again as a sign and a literal.
fn fitting(result: Option<i64>) -> Parsed<i64> {
    let value = result.filter(|&value| value != i64::MIN);
    value.ok_or_else(|| "the literals combine to 2^63 or more: write a shift".to_owned())
}

fn add(mut sum: Sum, other: Sum) -> Parsed {
    sum.constant = fitting(sum.constant.checked_add(other.constant))?;
    sum.terms.extend(other.terms);
    if sum.terms.len() > limits::TERMS {
        return Err(format!("there are more than {} terms", limits::TERMS));
    }
    Ok(sum)
}

fn scale(mut sum: Sum, factor: i64) -> Parsed {
    sum.constant = fitting(sum.constant.checked_mul(factor))?;
    for term in &mut sum.terms {
        term.factor = fitting(term.factor.checked_mul(factor))?;
    }
    Ok(sum)
}

fn multiply(left: Sum, right: Sum) -> Parsed {
    match (left.as_literal(), right.as_literal()) {
        (Some(factor), _) => scale(right, factor),
        (_, Some(factor)) => scale(left, factor),
        (None, None) => Err("* needs a literal on one side: \
             write x << s for a power of two, or mul(x, y) for small numbers"
            .to_owned()),
    }
}
