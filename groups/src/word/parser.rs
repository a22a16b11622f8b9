//! The grammar of words:
//!
//! ```text
//! word    = product [ "=" product ]
//! product = factor { [ "*" | "/" ] factor }
//! factor  = atom { "'" } [ digits | superscript | "^" ( integer | atom ) ] { "'" }
//! atom    = letter | "1" | "(" product [ "," product ] ")" | "[" product "," product "]"
//! ```
//!
//! Open brackets are kept on a stack of their own, so nesting cannot overflow the program's.

use std::collections::VecDeque;

use super::code::{Alphabet, code};
use super::expansion::{Expansion, Part, within_limit};
use super::exponent::{Calculator, signs};
use super::lexer::{Kind, Lexer, Token, ambiguous_power, check_nesting};
use super::{Letter, Notation, Word};
use crate::error::{Error, Result};
use crate::integer::Int;
use crate::{Group, limits};

pub(super) fn parse(group: Group, notation: &Notation, text: &str) -> Result<Word> {
    // Count first, so that a long line past the limit is not read to there. In LaTeX, in
    // `<identity ...>` and with other names, not every a, b or t is a letter.
    let names = notation.names.as_deref();
    if text.len() > limits::SYLLABLES
        && names.is_none()
        && !text.contains('\\')
        && !text.contains('<')
    {
        within_limit(
            text.bytes()
                .filter(|byte| matches!(byte | b' ', b'a' | b'b' | b't'))
                .count() as u64,
        )?;
    }
    let lexer = Lexer::new(text, names)?;
    if is_list_of_integers(lexer.clone()) {
        let message = "expected a word, found a list of integers; Tietze lists are not read, so \
                       write a a b^-1 for [1, 1, -2]";
        return Err(Error::new(message).at(lexer.peek().start));
    }
    let mut parser = Parser {
        group,
        mirror: notation.mirror,
        alphabet: Alphabet::new(group, notation),
        lexer,
        calculator: Calculator::new(group.base()),
        expansion: Expansion::default(),
        current: Bracket::new(Kind::End, Some(Kind::Equals), None),
        outer: Vec::new(),
        word_brackets: VecDeque::new(),
        searched_to: 0,
    };
    let root = if parser.lexer.peek().kind == Kind::End {
        Part::EMPTY
    } else {
        parser.word()?
    };
    let mut integers = parser.calculator.integers;
    let syllables = parser.expansion.finish(root, &mut integers)?;
    Ok(Word::new(group, integers, syllables))
}

/// Whether the text is integers in brackets, with a comma. GAP and Sage write a² as the Tietze list
/// `[1, 1]`, which our grammar would take for a commutator of identities.
fn is_list_of_integers(mut lexer: Lexer) -> bool {
    if !matches!(lexer.peek().kind, Kind::Open(_)) {
        return false;
    }
    let mut has_comma = false;
    let mut has_number = false;
    while let Ok(token) = lexer.next() {
        match token.kind {
            Kind::Open(_) | Kind::Close(_) | Kind::Plus | Kind::Minus => {}
            Kind::Comma => has_comma = true,
            Kind::Number => has_number = true,
            Kind::End => return has_comma && has_number,
            _ => break,
        }
    }
    false
}

/// An open bracket, or the whole word.
struct Bracket {
    closer: Kind,
    /// The comma of a commutator or the sign of an equation.
    separator: Option<Kind>,
    /// What came before the separator.
    left: Option<Part>,
    product: Part,
    /// Whether the factor being read follows a `/`.
    dividing: bool,
    /// The part whose exponent this bracket is.
    conjugates: Option<Part>,
}

impl Bracket {
    fn new(closer: Kind, separator: Option<Kind>, conjugates: Option<Part>) -> Self {
        Self {
            closer,
            separator,
            left: None,
            product: Part::EMPTY,
            dividing: false,
            conjugates,
        }
    }

    /// The token that has to end the product being read.
    fn awaited(&self) -> String {
        match self.closer {
            _ if self.separator == Some(Kind::Comma) && self.left.is_none() => "`,`".to_owned(),
            Kind::Close(closer) => format!("`{closer}`"),
            _ => "the end of the word".to_owned(),
        }
    }
}

/// A factor, and whether it has a power already.
type Factor = (Part, bool);

struct Parser<'a> {
    group: Group,
    mirror: bool,
    alphabet: Alphabet,
    lexer: Lexer<'a>,
    calculator: Calculator,
    expansion: Expansion,
    current: Bracket,
    outer: Vec<Bracket>,
    /// Of the brackets from here to `searched_to`, the offsets of those that hold a letter.
    word_brackets: VecDeque<usize>,
    searched_to: usize,
}

impl Parser<'_> {
    fn word(&mut self) -> Result<Part> {
        // `None` while an atom is to be read.
        let mut factor = None;
        loop {
            let offset = self.lexer.peek().start;
            let placed = |error: Error| {
                if error.offset().is_none() {
                    error.at(offset)
                } else {
                    error
                }
            };
            factor = match factor {
                None => self.atom(None),
                Some(factor) => match self.lexer.peek().kind {
                    Kind::Prime | Kind::Caret | Kind::Superscript => self.postfix(factor),
                    Kind::End if self.outer.is_empty() => {
                        return self
                            .multiply(factor.0)
                            .and_then(|()| self.close())
                            .map_err(placed);
                    }
                    _ => self.multiply(factor.0).and_then(|()| self.infix()),
                },
            }
            .map_err(placed)?;
        }
    }

    /// Reads a letter or the identity, or opens a bracket. `conjugates` is the part it is an
    /// exponent of.
    fn atom(&mut self, conjugates: Option<Part>) -> Result<Option<Factor>> {
        let token = self.lexer.next()?;
        let factor = match token.kind {
            Kind::Letter(letter, capital) => self.letter(letter, capital, token)?,
            Kind::Identity => (Part::EMPTY, false),
            Kind::Number if self.lexer.text(token) == "1" => (Part::EMPTY, false),
            Kind::Number => {
                return Err(self
                    .lexer
                    .expected("a letter or `^` just before a number", token));
            }
            Kind::Open(closer) => return self.open(token, closer, closer == ']', conjugates),
            Kind::Comm if self.lexer.accept(Kind::Open(')'))? => {
                return self.open(token, ')', true, conjugates);
            }
            Kind::Comm => return Err(self.lexer.expected("`(` after Comm", self.lexer.peek())),
            _ if conjugates.is_some() => {
                return Err(self
                    .lexer
                    .expected("an exponent: an integer, a letter or a bracket", token));
            }
            _ => {
                return Err(self
                    .lexer
                    .expected("a letter, 1 or an opening bracket", token));
            }
        };
        self.as_exponent(conjugates, factor)
    }

    /// A letter with the digits that touch it.
    fn letter(&mut self, letter: Letter, capital: bool, token: Token) -> Result<Factor> {
        if letter == Letter::B && self.group.is_baumslag_solitar() {
            return Err(self
                .lexer
                .expected(&format!("a or t, the letters of {}", self.group), token));
        }
        let inverse = capital != self.mirror;
        let part = self.expansion.letters(&[code(letter, inverse)])?;
        let digits = self.lexer.peek();
        if digits.kind != Kind::Number || digits.start != token.end {
            return Ok((part, false));
        }
        let count = self.calculator.operand(&mut self.lexer, 0)?;
        Ok((self.power(part, count)?, true))
    }

    fn open(
        &mut self,
        token: Token,
        closer: char,
        commutator: bool,
        conjugates: Option<Part>,
    ) -> Result<Option<Factor>> {
        check_nesting(self.outer.len() + 1, token)?;
        let inner = Bracket::new(
            Kind::Close(closer),
            commutator.then_some(Kind::Comma),
            conjugates,
        );
        self.outer.push(std::mem::replace(&mut self.current, inner));
        Ok(None)
    }

    /// Finishes an atom: it stands for itself, or conjugates the part whose exponent it is.
    fn as_exponent(&mut self, conjugates: Option<Part>, atom: Factor) -> Result<Option<Factor>> {
        let Some(part) = conjugates else {
            return Ok(Some(atom));
        };
        if self.lexer.peek().kind == Kind::Prime {
            let message = "this inverse is ambiguous; use parentheses, as in (a^b)' or a^(b')";
            return Err(Error::new(message).at(self.lexer.peek().start));
        }
        Ok(Some((self.expansion.conjugate(part, atom.0)?, true)))
    }

    /// Reads a prime or a power.
    fn postfix(&mut self, (part, has_power): Factor) -> Result<Option<Factor>> {
        let token = self.lexer.next()?;
        let count = match token.kind {
            Kind::Prime => return Ok(Some((self.power(part, Int::MINUS_ONE)?, has_power))),
            _ if has_power => return Err(ambiguous_power(token)),
            Kind::Superscript => self.calculator.literal(&self.lexer, token)?,
            _ => {
                let signed = matches!(self.lexer.peek().kind, Kind::Plus | Kind::Minus);
                if !signed && !self.integer_follows()? {
                    return self.atom(Some(part));
                }
                let negative = signs(&mut self.lexer)?;
                let count = self.calculator.operand(&mut self.lexer, self.outer.len())?;
                if negative {
                    self.calculator.integers.negate(count)
                } else {
                    count
                }
            }
        };
        Ok(Some((self.power(part, count)?, true)))
    }

    /// Whether a number, or a bracket without a letter, comes next. No text is searched twice.
    fn integer_follows(&mut self) -> Result<bool> {
        let first = self.lexer.peek();
        if !matches!(first.kind, Kind::Open(_)) {
            return Ok(first.kind == Kind::Number);
        }
        if first.start >= self.searched_to {
            let mut lexer = self.lexer.clone();
            self.word_brackets.clear();
            loop {
                let token = lexer.next()?;
                self.searched_to = token.end;
                match token.kind {
                    Kind::Open(_) => self.word_brackets.push_back(token.start),
                    Kind::Close(_) => drop(self.word_brackets.pop_back()),
                    Kind::End => self.word_brackets.clear(),
                    Kind::Letter(..) | Kind::Identity | Kind::Comm => break,
                    _ => {}
                }
                check_nesting(self.outer.len() + self.word_brackets.len(), token)?;
                if self.word_brackets.is_empty() {
                    break;
                }
            }
        }
        Ok(self.word_brackets.binary_search(&first.start).is_err())
    }

    fn power(&mut self, part: Part, count: Int) -> Result<Part> {
        match self.expansion.sole_exponent(part) {
            Some(exponent) if count != Int::ZERO => {
                *exponent = self
                    .calculator
                    .multiply(*exponent, count, self.lexer.peek().start)?;
                Ok(part)
            }
            _ => self
                .expansion
                .power(part, self.calculator.integers.to_i64(count)),
        }
    }

    /// Adds a finished factor to the current product.
    fn multiply(&mut self, mut factor: Part) -> Result<()> {
        if std::mem::take(&mut self.current.dividing) {
            factor = self.power(factor, Int::MINUS_ONE)?;
        }
        self.current.product = self.expansion.product(self.current.product, factor)?;
        Ok(())
    }

    /// Reads what follows a factor. A bracket that closes is the next factor.
    fn infix(&mut self) -> Result<Option<Factor>> {
        let (token, bracket) = (self.lexer.peek(), &mut self.current);
        let unseparated = bracket.left.is_none() && bracket.separator.is_some();
        match token.kind {
            Kind::Letter(..) => {
                let codes = self.lexer.skip_plain_letters(&self.alphabet)?;
                let letters = self.expansion.letters(&codes)?;
                return self.multiply(letters).map(|()| None);
            }
            Kind::Identity | Kind::Number | Kind::Open(_) | Kind::Comm => {
                return Ok(None);
            }
            Kind::Times => {}
            Kind::Slash => bracket.dividing = true,
            kind if unseparated && bracket.separator == Some(kind) => {
                bracket.left = Some(std::mem::replace(&mut bracket.product, Part::EMPTY));
            }
            // Magma writes a commutator as (x,y).
            Kind::Comma if bracket.closer == Kind::Close(')') && bracket.separator.is_none() => {
                bracket.separator = Some(Kind::Comma);
                bracket.left = Some(std::mem::replace(&mut bracket.product, Part::EMPTY));
            }
            kind if !unseparated && kind == bracket.closer => {
                self.lexer.next()?;
                let (conjugates, part) = (bracket.conjugates, self.close()?);
                return self.as_exponent(conjugates, (part, false));
            }
            _ => {
                let what = format!("a letter, a power or {}", bracket.awaited());
                return Err(self.lexer.expected(&what, token));
            }
        }
        self.lexer.next()?;
        Ok(None)
    }

    /// Leaves the current bracket, and returns what it stands for.
    fn close(&mut self) -> Result<Part> {
        let Bracket {
            left,
            product,
            separator,
            ..
        } = self.current;
        if let Some(outer) = self.outer.pop() {
            self.current = outer;
        }
        match left {
            None => Ok(product),
            Some(left) if separator == Some(Kind::Comma) => {
                self.expansion.commutator(left, product)
            }
            Some(left) => {
                let right = self.power(product, Int::MINUS_ONE)?;
                self.expansion.product(left, right)
            }
        }
    }
}
