//! The power circuit of one level, and the tokens whose exponents it holds.

use std::slice;

use britton_circuits::{Digits, LevelState, TokenKind, TokenState};
use britton_groups::integer::Int;

use super::tree::Writer;

/// The constant chain is shown at least this far.
const LEAST_NODES: usize = 4;

/// A power of t further up the constant chain is shown without its node.
const MOST_NODES: i64 = 4096;

pub(super) struct PowerCircuit {
    /// The nodes are the first of the constant chain 1, q, q², …, which no gate builds.
    pub is_constant: bool,
    /// In ascending order.
    pub nodes: Vec<Node>,
}

pub(super) struct Node {
    /// The logarithm of its value.
    place: Int,
    pub value: String,
    /// The marking whose value is its place.
    pub edges: Digits,
    /// The number of its chain, from 0.
    pub chain: usize,
    /// It is only there to take the carries of the nodes below.
    pub is_guard: bool,
}

/// Some equal tokens of a segment. Each is a power of a or t whose exponent is a multiple of q^e.
#[derive(Clone)]
pub(super) struct Token {
    pub text: String,
    pub copies: usize,
    /// The number e.
    pub exponent: String,
    /// The marking whose value is e.
    pub marking: Digits,
    /// The node q^e, which only a power of t has.
    pub node: Option<usize>,
}

impl PowerCircuit {
    pub fn read(state: &LevelState, writer: &mut Writer) -> Option<PowerCircuit> {
        let mut circuit = PowerCircuit {
            is_constant: state.nodes.is_none(),
            nodes: Vec::new(),
        };
        for (node, edges) in state.nodes.iter().flatten().enumerate() {
            let place = writer.reader.value(edges)?;
            let is_guard = state
                .marks
                .as_ref()
                .is_some_and(|marks| !marks.contains(&node));
            circuit.push(place, edges.clone(), is_guard, writer);
        }
        circuit.extend_chain(LEAST_NODES, writer);
        Some(circuit)
    }

    fn push(&mut self, place: Int, edges: Digits, is_guard: bool, writer: &mut Writer) {
        let chain = self.nodes.last().map_or(0, |last| {
            last.chain + usize::from(writer.reader.integers.add(last.place, Int::ONE) != place)
        });
        let value = writer.reader.power(place);
        self.nodes.push(Node {
            place,
            value,
            edges,
            chain,
            is_guard,
        });
    }

    /// Shows so many nodes of the constant chain, if this is it.
    fn extend_chain(&mut self, nodes: usize, writer: &mut Writer) {
        while self.is_constant && self.nodes.len() < nodes {
            let integers = &mut writer.reader.integers;
            let place = integers.int(self.nodes.len() as i64);
            let digits = integers.digits(place).into_iter();
            let edges =
                digits.filter_map(|(digit, at)| Some((integers.to_i64(at)? as usize, digit)));
            self.push(place, edges.collect(), false, writer);
        }
    }

    /// The tokens of a segment that have exponents, with equal ones counted together.
    pub fn tokens(&mut self, states: &[TokenState], writer: &mut Writer) -> Option<Vec<Token>> {
        let (mut tokens, mut firsts) = (Vec::<Token>::new(), Vec::<&TokenState>::new());
        for state in states
            .iter()
            .filter(|x| matches!(x.kind, TokenKind::C | TokenKind::T))
        {
            let is_equal = |x: &&TokenState| {
                (x.kind, x.negative, &x.exponent) == (state.kind, state.negative, &state.exponent)
            };
            match firsts.iter().position(is_equal) {
                Some(at) => tokens[at].copies += 1,
                None => {
                    firsts.push(state);
                    tokens.push(self.token(state, writer)?);
                }
            }
        }
        Some(tokens)
    }

    fn token(&mut self, state: &TokenState, writer: &mut Writer) -> Option<Token> {
        let exponent = writer.reader.value(&state.exponent)?;
        let has_node = state.kind == TokenKind::T && exponent.signum() >= 0;
        let own = writer
            .reader
            .integers
            .to_i64(exponent)
            .filter(|&x| has_node && x < MOST_NODES);
        let marked = state.exponent.iter().map(|&(node, _)| node);
        let highest = marked.chain(own.map(|x| x as usize)).max();
        self.extend_chain(highest.map_or(0, |node| node + 1), writer);
        let text = if state.kind == TokenKind::T && !has_node {
            // Alone, a fractional power of t is no word.
            let whole = TokenState {
                exponent: Digits::new(),
                ..state.clone()
            };
            let (whole, q) = (writer.text(&[whole]), writer.reader.group.q());
            let q = if q < 0 {
                format!("({q})")
            } else {
                q.to_string()
            };
            format!("({whole})^({q}^{})", writer.reader.number(exponent))
        } else {
            writer.text(slice::from_ref(state))
        };
        let number = writer.reader.number(exponent);
        let bare = number.strip_prefix('(').and_then(|x| x.strip_suffix(')'));
        Some(Token {
            text,
            copies: 1,
            exponent: bare.unwrap_or(&number).to_owned(),
            marking: state.exponent.clone(),
            node: self
                .nodes
                .iter()
                .position(|x| has_node && x.place == exponent),
        })
    }

    /// How many nodes and chains it has, in words.
    pub fn summary(&self) -> String {
        if self.is_constant {
            let first = Vec::from_iter(self.nodes.iter().take(3).map(|node| &node.value[..]));
            return format!("the constant chain {}, ...", first.join(", "));
        }
        let chains = self.nodes.last().map_or(0, |node| node.chain + 1);
        let plural = if chains == 1 { "" } else { "s" };
        format!("{} nodes in {chains} chain{plural}", self.nodes.len())
    }
}

/// The different tokens among these, in the order of their first copies.
pub(super) fn distinct<'a>(all: impl Iterator<Item = &'a Token>) -> Vec<Token> {
    let mut tokens = Vec::<Token>::new();
    for token in all {
        match tokens
            .iter_mut()
            .find(|x| (&x.text, &x.marking) == (&token.text, &token.marking))
        {
            Some(first) => first.copies += token.copies,
            None => tokens.push(token.clone()),
        }
    }
    tokens
}
