//! The body of a native file of version 1. **Its records must never change.**
//!
//! They copy the data model instead of deriving from it, so that the model may move on. None of
//! them is recursive: trees are lists of tokens in prefix order, and the decoder counts their
//! depth, so no file can overflow the stack. This is the only module that knows bincode.

use bincode::config::{Config, standard};
use serde::{Deserialize, Serialize};

use crate::format::Metadata;
use crate::model::check::{ATOM_DEPTH, CHOICE_DEPTH};
use crate::{Atom, Circuit, Expr, Family, Kind, Port, Rule, Source, Span, Triangle};

#[derive(Serialize, Deserialize)]
struct Body<'a> {
    #[serde(borrow)]
    metadata: Vec<(&'a str, &'a str)>,
    families: Vec<FamilyRecord<'a>>,
    outputs: Vec<PortRecord<'a>>,
    probes: Vec<PortRecord<'a>>,
}

/// A family's type is a position in this list.
const KINDS: [Kind; 6] = [
    Kind::Input,
    Kind::Not,
    Kind::And,
    Kind::Or,
    Kind::Majority,
    Kind::FreeGroup,
];

#[derive(Serialize, Deserialize)]
struct FamilyRecord<'a> {
    kind: u8,
    shape: Vec<i64>,
    /// The row, the column and the offset.
    triangle: Option<(u32, u32, i64)>,
    rules: Vec<RuleRecord>,
    level: u32,
    block: &'a str,
}

#[derive(Serialize, Deserialize)]
struct RuleRecord {
    /// One for each span.
    weights: Vec<u32>,
    /// Each span's length, then the source.
    tokens: Vec<Token>,
}

#[derive(Serialize, Deserialize)]
struct PortRecord<'a> {
    name: &'a str,
    shape: Vec<i64>,
    source: Vec<Token>,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
enum Token {
    /// A source.
    Constant(bool),
    /// A source; one sum follows for each axis.
    Gate { family: u32, axes: u32 },
    /// A source; a sum and two sources follow.
    Choice,
    /// A sum; its terms follow.
    Sum { constant: i64, terms: u32 },
    /// A term.
    Index { factor: i64, index: u32 },
    /// A term; a sum follows.
    Quotient { factor: i64, by: i64 },
    /// A term; a sum follows.
    Remainder { factor: i64, by: i64 },
    /// A term; the sums for the value and the place follow.
    Digit { factor: i64, base: i64 },
}

/// bincode's limit counts the bytes of decoded numbers, and one byte in the file may decode to eight.
fn config() -> impl Config {
    standard().with_limit::<{ 8 * super::LIMIT }>()
}

fn push_expr(tokens: &mut Vec<Token>, expr: &Expr) {
    tokens.push(Token::Sum {
        constant: expr.constant,
        terms: expr.terms.len() as u32,
    });
    for (atom, factor) in &expr.terms {
        push_term(tokens, atom, *factor);
    }
}

fn push_term(tokens: &mut Vec<Token>, atom: &Atom, factor: i64) {
    match atom {
        Atom::Index(index) => tokens.push(Token::Index {
            factor,
            index: *index,
        }),
        Atom::Quotient(x, by) => {
            tokens.push(Token::Quotient { factor, by: *by });
            push_expr(tokens, x);
        }
        Atom::Remainder(x, by) => {
            tokens.push(Token::Remainder { factor, by: *by });
            push_expr(tokens, x);
        }
        Atom::Digit { value, base, place } => {
            tokens.push(Token::Digit {
                factor,
                base: *base,
            });
            push_expr(tokens, value);
            push_expr(tokens, place);
        }
    }
}

fn push_source(tokens: &mut Vec<Token>, source: &Source) {
    match source {
        Source::Constant(value) => tokens.push(Token::Constant(*value)),
        Source::Gate(family, index) => {
            tokens.push(Token::Gate {
                family: *family,
                axes: index.len() as u32,
            });
            index.iter().for_each(|x| push_expr(tokens, x));
        }
        Source::Choice(test, yes, no) => {
            tokens.push(Token::Choice);
            push_expr(tokens, test);
            push_source(tokens, yes);
            push_source(tokens, no);
        }
    }
}

fn tokens(spans: &[Span], source: &Source) -> Vec<Token> {
    let mut tokens = Vec::new();
    spans.iter().for_each(|x| push_expr(&mut tokens, &x.len));
    push_source(&mut tokens, source);
    tokens
}

impl<'a> From<&'a Family> for FamilyRecord<'a> {
    fn from(family: &'a Family) -> Self {
        let rule = |rule: &Rule| RuleRecord {
            weights: rule.spans.iter().map(|span| span.weight).collect(),
            tokens: tokens(&rule.spans, &rule.source),
        };
        let kind = KINDS.iter().position(|&kind| kind == family.kind);
        FamilyRecord {
            kind: kind.expect("a new type of gate needs a new version") as u8,
            shape: family.shape.clone(),
            triangle: family.triangle.map(|t| (t.row, t.column, t.offset)),
            rules: family.rules.iter().map(rule).collect(),
            level: family.level,
            block: &family.block,
        }
    }
}

impl<'a> From<&'a Port> for PortRecord<'a> {
    fn from(port: &'a Port) -> Self {
        PortRecord {
            name: &port.name,
            shape: port.shape.clone(),
            source: tokens(&[], &port.source),
        }
    }
}

pub fn encode(circuit: &Circuit, metadata: &Metadata) -> Vec<u8> {
    let body = Body {
        metadata: metadata.iter().map(|(k, v)| (&k[..], &v[..])).collect(),
        families: circuit.families.iter().map(Into::into).collect(),
        outputs: circuit.outputs.iter().map(Into::into).collect(),
        probes: circuit.probes.iter().map(Into::into).collect(),
    };
    bincode::serde::encode_to_vec(body, config()).expect("all records can be encoded")
}

/// Rebuilds trees. `depth` is how many more levels may nest. `None` means that the tokens are in no
/// valid order, or nested too deeply.
struct Parser(std::vec::IntoIter<Token>);

impl Parser {
    fn expr(&mut self, depth: usize) -> Option<Expr> {
        let Token::Sum { constant, terms } = self.0.next()? else {
            return None;
        };
        let terms = (0..terms)
            .map(|_| self.term(depth))
            .collect::<Option<_>>()?;
        Some(Expr { constant, terms })
    }

    fn term(&mut self, depth: usize) -> Option<(Atom, i64)> {
        let token = self.0.next()?;
        let mut operand = || self.expr(depth.checked_sub(1)?).map(Into::into);
        Some(match token {
            Token::Index { factor, index } => (Atom::Index(index), factor),
            Token::Quotient { factor, by } => (Atom::Quotient(operand()?, by), factor),
            Token::Remainder { factor, by } => (Atom::Remainder(operand()?, by), factor),
            Token::Digit { factor, base } => {
                let value = operand()?;
                let place = operand()?;
                (Atom::Digit { value, base, place }, factor)
            }
            _ => return None,
        })
    }

    fn source(&mut self, depth: usize) -> Option<Source> {
        Some(match self.0.next()? {
            Token::Constant(value) => Source::Constant(value),
            Token::Gate { family, axes } => {
                let index = (0..axes).map(|_| self.expr(ATOM_DEPTH));
                Source::Gate(family, index.collect::<Option<_>>()?)
            }
            Token::Choice => {
                let test = self.expr(ATOM_DEPTH)?;
                let depth = depth.checked_sub(1)?;
                let yes = self.source(depth)?;
                let no = self.source(depth)?;
                Source::Choice(test, yes.into(), no.into())
            }
            _ => return None,
        })
    }
}

fn rule(RuleRecord { weights, tokens }: RuleRecord) -> Option<Rule> {
    let mut parser = Parser(tokens.into_iter());
    let span = |weight| parser.expr(ATOM_DEPTH).map(|len| Span { len, weight });
    let spans = weights.into_iter().map(span).collect::<Option<_>>()?;
    let source = parser.source(CHOICE_DEPTH)?;
    parser.0.next().is_none().then_some(Rule { spans, source })
}

fn family(record: FamilyRecord) -> Option<Family> {
    let triangle = |(row, column, offset)| Triangle {
        row,
        column,
        offset,
    };
    Some(Family {
        kind: *KINDS.get(usize::from(record.kind))?,
        shape: record.shape,
        triangle: record.triangle.map(triangle),
        rules: record.rules.into_iter().map(rule).collect::<Option<_>>()?,
        level: record.level,
        block: record.block.to_owned(),
    })
}

fn port(record: PortRecord) -> Option<Port> {
    // A port's tokens are those of a rule without spans.
    let as_rule = RuleRecord {
        weights: Vec::new(),
        tokens: record.source,
    };
    Some(Port {
        name: record.name.to_owned(),
        shape: record.shape,
        source: rule(as_rule)?.source,
    })
}

fn convert<R, T>(what: &str, records: Vec<R>, one: fn(R) -> Option<T>) -> Result<Vec<T>, String> {
    let each = |(at, record)| one(record).ok_or_else(|| format!("{what} {at} cannot be decoded"));
    records.into_iter().enumerate().map(each).collect()
}

/// The circuit is not yet checked.
pub fn decode(bytes: &[u8]) -> Result<(Circuit, Metadata), String> {
    let decoded = bincode::serde::borrow_decode_from_slice::<Body, _>(bytes, config());
    let (body, used) = decoded.map_err(|error| format!("its body cannot be decoded ({error})"))?;
    if used < bytes.len() {
        return Err("its body goes on after the circuit".to_owned());
    }
    let circuit = Circuit {
        families: convert("family", body.families, family)?,
        outputs: convert("output", body.outputs, port)?,
        probes: convert("probe", body.probes, port)?,
    };
    let metadata = body.metadata.iter().map(|&(k, v)| (k.into(), v.into()));
    Ok((circuit, metadata.collect()))
}
