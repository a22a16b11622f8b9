//! The power circuit of one level, and the tokens whose exponents it holds.

use std::slice;

use britton_circuits::{Digits, LevelState, TokenKind, TokenState};
use britton_groups::integer::Int;

use super::writer::Writer;

/// The constant chain is shown at least this far.
const LEAST_NODES: usize = 4;

/// A power of t further up the constant chain is shown without its node.
const MOST_NODES: i64 = 4096;

/// A summary names the constant chain by so many of its first values.
const SUMMARY_VALUES: usize = 3;

pub(super) struct PowerCircuit {
    /// The nodes are the first of the constant chain 1, q, q², …, which no gate builds.
    pub is_constant: bool,
    /// In ascending order.
    pub nodes: Vec<Node>,
}

pub(super) struct Node {
    logarithm: Int,
    pub value: String,
    /// The marking whose value is its logarithm.
    pub edges: Digits,
    /// The number of its chain, from 0. Within a chain, each logarithm is one above the last.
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

impl Token {
    /// The nodes that a picture of this token refers to.
    pub fn nodes(&self) -> impl Iterator<Item = usize> {
        self.marking.iter().map(|&(node, _)| node).chain(self.node)
    }
}

impl PowerCircuit {
    /// Fails if an edge leads to a node that is not there.
    pub fn read(state: &LevelState, writer: &mut Writer) -> Option<PowerCircuit> {
        let mut circuit = PowerCircuit {
            is_constant: state.nodes.is_none(),
            nodes: Vec::new(),
        };
        for (node, edges) in state.nodes.iter().flatten().enumerate() {
            let logarithm = writer.reader.value(edges)?;
            let is_guard = state
                .marks
                .as_ref()
                .is_some_and(|marks| !marks.contains(&node));
            circuit.push(logarithm, edges.clone(), is_guard, writer);
        }
        circuit.extend_constant_chain(LEAST_NODES, writer);
        Some(circuit)
    }

    fn push(&mut self, logarithm: Int, edges: Digits, is_guard: bool, writer: &mut Writer) {
        let integers = &mut writer.reader.integers;
        let chain = match self.nodes.last() {
            None => 0,
            Some(last) if integers.add(last.logarithm, Int::ONE) == logarithm => last.chain,
            Some(last) => last.chain + 1,
        };
        self.nodes.push(Node {
            logarithm,
            value: writer.reader.power(logarithm),
            edges,
            chain,
            is_guard,
        });
    }

    /// If this is the constant chain, lists at least `length` of its nodes.
    fn extend_constant_chain(&mut self, length: usize, writer: &mut Writer) {
        while self.is_constant && self.nodes.len() < length {
            // Node i has the logarithm i, so its edges are the digits of i.
            let integers = &mut writer.reader.integers;
            let logarithm = integers.int(self.nodes.len() as i64);
            let edges = integers
                .digits(logarithm)
                .into_iter()
                .filter_map(|(digit, place)| Some((integers.to_i64(place)? as usize, digit)))
                .collect();
            self.push(logarithm, edges, false, writer);
        }
    }

    /// The tokens of a segment that have exponents, with equal ones counted together.
    pub fn tokens(&mut self, states: &[TokenState], writer: &mut Writer) -> Option<Vec<Token>> {
        let mut tokens: Vec<Token> = Vec::new();
        let mut first_copies: Vec<&TokenState> = Vec::new();
        for state in states {
            if !matches!(state.kind, TokenKind::C | TokenKind::T) {
                continue;
            }
            match first_copies
                .iter()
                .position(|first| are_copies(first, state))
            {
                Some(index) => tokens[index].copies += 1,
                None => {
                    first_copies.push(state);
                    tokens.push(self.token(state, writer)?);
                }
            }
        }
        Some(tokens)
    }

    fn token(&mut self, state: &TokenState, writer: &mut Writer) -> Option<Token> {
        let exponent = writer.reader.value(&state.exponent)?;
        let is_power_of_t = state.kind == TokenKind::T;
        let is_fraction = exponent.signum() < 0;
        for &(node, _) in &state.exponent {
            self.extend_constant_chain(node + 1, writer);
        }
        let node = if is_power_of_t && !is_fraction {
            self.node_with_logarithm(exponent, writer)
        } else {
            None
        };
        let text = if is_power_of_t && is_fraction {
            fractional_power_of_t(state, exponent, writer)
        } else {
            writer.text(slice::from_ref(state))
        };
        Some(Token {
            text,
            copies: 1,
            exponent: writer.number(exponent),
            marking: state.exponent.clone(),
            node,
        })
    }

    /// The constant chain is first extended to that node, unless it lies past [`MOST_NODES`].
    fn node_with_logarithm(&mut self, logarithm: Int, writer: &mut Writer) -> Option<usize> {
        if let Some(node @ 0..MOST_NODES) = writer.reader.integers.to_i64(logarithm) {
            self.extend_constant_chain(node as usize + 1, writer);
        }
        let mut nodes = self.nodes.iter();
        nodes.position(|node| node.logarithm == logarithm)
    }

    /// How many nodes and chains it has, in words.
    pub fn summary(&self) -> String {
        if self.is_constant {
            let first = self.nodes.iter().take(SUMMARY_VALUES);
            let values: Vec<&str> = first.map(|node| node.value.as_str()).collect();
            return format!("the constant chain {}, ...", values.join(", "));
        }
        let chains = self.nodes.last().map_or(0, |node| node.chain + 1);
        let plural = if chains == 1 { "" } else { "s" };
        format!("{} nodes in {chains} chain{plural}", self.nodes.len())
    }
}

/// Whether two tokens differ at most in their positions.
fn are_copies(x: &TokenState, y: &TokenState) -> bool {
    x.kind == y.kind && x.negative == y.negative && x.exponent == y.exponent
}

/// A token t^(q^e) with e < 0 is not a word on its own, so it is written as `(t)^(2^-3)`.
fn fractional_power_of_t(state: &TokenState, exponent: Int, writer: &mut Writer) -> String {
    let without_exponent = TokenState {
        exponent: Digits::new(),
        ..state.clone()
    };
    let letter = writer.text(&[without_exponent]);
    let q = writer.reader.group.q();
    let base = if q < 0 {
        format!("({q})")
    } else {
        q.to_string()
    };
    format!("({letter})^({base}^{})", writer.reader.number(exponent))
}

/// The different tokens among these, in the order of their first copies.
pub(super) fn distinct<'a>(all: impl Iterator<Item = &'a Token>) -> Vec<Token> {
    let mut tokens = Vec::<Token>::new();
    for token in all {
        let is_copy =
            |first: &&mut Token| first.text == token.text && first.marking == token.marking;
        match tokens.iter_mut().find(is_copy) {
            Some(first) => first.copies += token.copies,
            None => tokens.push(token.clone()),
        }
    }
    tokens
}
