//! The grammar of words:
//!
//! ```text
//! word    = product [ "=" product ]
//! product = factor { [ "*" | "/" ] factor }
//! factor  = atom { "'" } [ digits | superscript | "^" ( integer | atom ) ] { "'" }
//! atom    = letter | "1" | "(" product [ "," product ] ")" | "[" product "," product "]"
//! ```
//!
//! Open brackets are kept on a stack of their own, so nesting cannot overflow the program's. For the
//! same reason no step of the parser calls the next one: each returns the [`State`] that it has led to.

use super::code::{Alphabet, code};
use super::expansion::{Expansion, Part, within_limit};
use super::exponent::{Calculator, read_signs};
use super::lexer::{Kind, Lexer, Token, ambiguous_power, check_nesting};
use super::lookahead::{ExponentLookahead, is_list_of_integers};
use super::{Letter, Notation, Word};
use crate::error::{Error, Result};
use crate::integer::Int;
use crate::{Group, limits};

pub(super) fn parse(group: Group, notation: &Notation, text: &str) -> Result<Word> {
    check_letter_count(notation, text)?;
    let lexer = Lexer::new(text, notation.names.as_deref())?;
    if is_list_of_integers(&lexer) {
        let message = "expected a word, found a list of integers; Tietze lists are not read, so \
                       write a a b^-1 for [1, 1, -2]";
        return Err(Error::new(message).at(lexer.peek().start));
    }
    let mut parser = Parser {
        group,
        mirror: notation.mirror,
        alphabet: Alphabet::new(group, notation),
        lexer,
        lookahead: ExponentLookahead::default(),
        calculator: Calculator::new(group.base()),
        expansion: Expansion::default(),
        current: Bracket::new(Kind::End, Some(Kind::Equals), None),
        outer: Vec::new(),
    };
    let root = parser.word()?;
    let mut integers = parser.calculator.integers;
    let syllables = parser.expansion.finish(root, &mut integers)?;
    Ok(Word::new(group, integers, syllables))
}

/// Refuses a text with too many letters at once, since parsing up to the limit takes seconds.
fn check_letter_count(notation: &Notation, text: &str) -> Result<()> {
    // In LaTeX, in `<identity ...>` and with other names, not every a, b or t is a letter.
    let can_count = || notation.names.is_none() && !text.contains('\\') && !text.contains('<');
    if text.len() > limits::SYLLABLES && can_count() {
        let is_letter = |byte: &u8| matches!(byte.to_ascii_lowercase(), b'a' | b'b' | b't');
        within_limit(text.bytes().filter(is_letter).count() as u64)?;
    }
    Ok(())
}

/// An open bracket, or the whole word.
struct Bracket {
    closer: Kind,
    /// The comma of a commutator or the sign of an equation.
    separator: Option<Kind>,
    /// What came before the separator.
    left: Option<Part>,
    /// The factors that have been read since the bracket opened, or since the separator.
    product: Part,
    /// Whether the factor being read follows a `/`.
    is_dividing: bool,
    /// The x of `x^(…)`, if this bracket is such an exponent.
    base: Option<Part>,
}

impl Bracket {
    fn new(closer: Kind, separator: Option<Kind>, base: Option<Part>) -> Self {
        Self {
            closer,
            separator,
            left: None,
            product: Part::EMPTY,
            is_dividing: false,
            base,
        }
    }

    fn awaits(&self, separator: Kind) -> bool {
        self.separator == Some(separator) && self.left.is_none()
    }

    /// Whether a comma may come next. Magma writes a commutator in round brackets, as (x,y).
    fn allows_comma(&self) -> bool {
        self.awaits(Kind::Comma) || (self.closer == Kind::Close(')') && self.left.is_none())
    }

    /// Makes the product so far the left side of a commutator or an equation.
    fn separate(&mut self, separator: Kind) {
        self.separator = Some(separator);
        self.left = Some(std::mem::replace(&mut self.product, Part::EMPTY));
    }

    /// The token that has to end the product being read, for a message.
    fn describe_end(&self) -> String {
        match self.closer {
            _ if self.awaits(Kind::Comma) => "`,`".to_owned(),
            Kind::Close(closer) => format!("`{closer}`"),
            _ => "the end of the word".to_owned(),
        }
    }
}

#[derive(Clone, Copy)]
struct Factor {
    part: Part,
    /// A second power, as in `a^2^3`, is ambiguous.
    has_power: bool,
}

impl Factor {
    fn bare(part: Part) -> Self {
        Self {
            part,
            has_power: false,
        }
    }

    fn with_power(part: Part) -> Self {
        Self {
            part,
            has_power: true,
        }
    }
}

enum State {
    /// An atom has to come next.
    BeforeAtom,
    /// A factor has been read, to which a prime or a power may still be added.
    After(Factor),
    /// The whole word has been read.
    Finished(Part),
}

struct Parser<'a> {
    group: Group,
    mirror: bool,
    alphabet: Alphabet,
    lexer: Lexer<'a>,
    lookahead: ExponentLookahead,
    calculator: Calculator,
    expansion: Expansion,
    /// The innermost open bracket.
    current: Bracket,
    /// The brackets round it, the outermost first.
    outer: Vec<Bracket>,
}

impl Parser<'_> {
    fn word(&mut self) -> Result<Part> {
        if self.lexer.peek().kind == Kind::End {
            return Ok(Part::EMPTY);
        }
        let mut state = State::BeforeAtom;
        loop {
            let token = self.lexer.peek();
            let is_postfix = matches!(token.kind, Kind::Prime | Kind::Caret | Kind::Superscript);
            let step = match state {
                State::BeforeAtom => self.atom(None),
                State::After(factor) if is_postfix => self.postfix(factor),
                State::After(factor) => self.multiply(factor.part).and_then(|()| self.infix()),
                State::Finished(word) => return Ok(word),
            };
            // The errors of the expansion have no place of their own.
            state = step.map_err(|error| match error.offset() {
                Some(_) => error,
                None => error.at(token.start),
            })?;
        }
    }

    /// Reads a letter or the identity, or opens a bracket. With a `base` x, it is the y of `x^y`.
    fn atom(&mut self, base: Option<Part>) -> Result<State> {
        let token = self.lexer.next()?;
        let expected = |what| Err(self.lexer.expected(what, token));
        let factor = match token.kind {
            Kind::Letter { letter, inverse } => self.letter(letter, inverse, token)?,
            Kind::Identity => Factor::bare(Part::EMPTY),
            Kind::Number if self.lexer.text(token) == "1" => Factor::bare(Part::EMPTY),
            Kind::Number => return expected("a letter or `^` just before a number"),
            Kind::Open(closer) => {
                let separator = (closer == ']').then_some(Kind::Comma);
                return self.open(token, Bracket::new(Kind::Close(closer), separator, base));
            }
            Kind::Comm => {
                if !self.lexer.accept(Kind::Open(')'))? {
                    return Err(self.lexer.expected("`(` after Comm", self.lexer.peek()));
                }
                let bracket = Bracket::new(Kind::Close(')'), Some(Kind::Comma), base);
                return self.open(token, bracket);
            }
            _ if base.is_some() => {
                return expected("an exponent: an integer, a letter or a bracket");
            }
            _ => return expected("a letter, 1 or an opening bracket"),
        };
        self.finish_atom(factor, base)
    }

    /// A letter with the digits that touch it.
    fn letter(&mut self, letter: Letter, inverse: bool, token: Token) -> Result<Factor> {
        if letter == Letter::B && self.group.is_baumslag_solitar() {
            let what = format!("a or t, the letters of {}", self.group);
            return Err(self.lexer.expected(&what, token));
        }
        let code = code(letter, inverse != self.mirror);
        let part = self.expansion.letters(&[code])?;
        let next = self.lexer.peek();
        if next.kind != Kind::Number || next.start != token.end {
            return Ok(Factor::bare(part));
        }
        let count = self.calculator.operand(&mut self.lexer, 0)?;
        self.power(part, count).map(Factor::with_power)
    }

    fn open(&mut self, token: Token, bracket: Bracket) -> Result<State> {
        check_nesting(self.outer.len() + 1, token)?;
        let enclosing = std::mem::replace(&mut self.current, bracket);
        self.outer.push(enclosing);
        Ok(State::BeforeAtom)
    }

    /// An atom stands for itself, or conjugates the `base` whose exponent it is.
    fn finish_atom(&mut self, atom: Factor, base: Option<Part>) -> Result<State> {
        let Some(base) = base else {
            return Ok(State::After(atom));
        };
        if self.lexer.peek().kind == Kind::Prime {
            let message = "this inverse is ambiguous; use parentheses, as in (a^b)' or a^(b')";
            return Err(Error::new(message).at(self.lexer.peek().start));
        }
        let conjugate = self.expansion.conjugate(base, atom.part)?;
        Ok(State::After(Factor::with_power(conjugate)))
    }

    /// Reads a prime or a power.
    fn postfix(&mut self, factor: Factor) -> Result<State> {
        let token = self.lexer.next()?;
        if token.kind == Kind::Prime {
            let part = self.power(factor.part, Int::MINUS_ONE)?;
            return Ok(State::After(Factor { part, ..factor }));
        }
        if factor.has_power {
            return Err(ambiguous_power(token));
        }
        let depth = self.outer.len();
        let count = if token.kind == Kind::Superscript {
            self.calculator.literal(&self.lexer, token)?
        } else if self.lookahead.integer_follows(&self.lexer, depth)? {
            self.signed_integer()?
        } else {
            return self.atom(Some(factor.part));
        };
        let power = self.power(factor.part, count)?;
        Ok(State::After(Factor::with_power(power)))
    }

    fn signed_integer(&mut self) -> Result<Int> {
        let is_negative = read_signs(&mut self.lexer)?;
        let value = self.calculator.operand(&mut self.lexer, self.outer.len())?;
        if is_negative {
            return Ok(self.calculator.integers.negate(value));
        }
        Ok(value)
    }

    /// A power of one syllable only changes its exponent, so it may be of any size.
    fn power(&mut self, part: Part, count: Int) -> Result<Part> {
        if count != Int::ZERO
            && let Some(exponent) = self.expansion.sole_exponent(part)
        {
            let offset = self.lexer.peek().start;
            *exponent = self.calculator.multiply(*exponent, count, offset)?;
            return Ok(part);
        }
        let count = self.calculator.integers.to_i64(count);
        self.expansion.power(part, count)
    }

    /// Adds a finished factor to the current product.
    fn multiply(&mut self, mut factor: Part) -> Result<()> {
        if std::mem::take(&mut self.current.is_dividing) {
            factor = self.power(factor, Int::MINUS_ONE)?;
        }
        self.current.product = self.expansion.product(self.current.product, factor)?;
        Ok(())
    }

    /// Reads what follows a finished factor.
    fn infix(&mut self) -> Result<State> {
        let token = self.lexer.peek();
        let bracket = &mut self.current;
        match token.kind {
            Kind::Letter { .. } => {
                // A run of plain letters is taken in one step, which is much faster.
                let codes = self.lexer.take_plain_letters(&self.alphabet)?;
                let letters = self.expansion.letters(&codes)?;
                self.multiply(letters)?;
                return Ok(State::BeforeAtom);
            }
            Kind::Identity | Kind::Number | Kind::Open(_) | Kind::Comm => {
                return Ok(State::BeforeAtom);
            }
            Kind::Times => {}
            Kind::Slash => bracket.is_dividing = true,
            Kind::Equals if bracket.awaits(Kind::Equals) => bracket.separate(Kind::Equals),
            Kind::Comma if bracket.allows_comma() => bracket.separate(Kind::Comma),
            kind if kind == bracket.closer && !bracket.awaits(Kind::Comma) => return self.close(),
            _ => {
                let what = format!("a letter, a power or {}", bracket.describe_end());
                return Err(self.lexer.expected(&what, token));
            }
        }
        self.lexer.next()?;
        Ok(State::BeforeAtom)
    }

    /// Reads the end of the current bracket, which thereby becomes an atom of the one round it.
    fn close(&mut self) -> Result<State> {
        self.lexer.next()?;
        let right = self.current.product;
        let value = match self.current.left {
            None => right,
            Some(left) if self.current.separator == Some(Kind::Comma) => {
                self.expansion.commutator(left, right)?
            }
            // The equation u = v stands for u v⁻¹.
            Some(left) => {
                let inverse = self.power(right, Int::MINUS_ONE)?;
                self.expansion.product(left, inverse)?
            }
        };
        let Some(enclosing) = self.outer.pop() else {
            return Ok(State::Finished(value));
        };
        let closed = std::mem::replace(&mut self.current, enclosing);
        self.finish_atom(Factor::bare(value), closed.base)
    }
}
