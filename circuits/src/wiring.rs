//! From words to the inputs of C_n, and from its wires back to the levels of the Britton tree.

use bitvec::prelude::{BitSlice, BitVec};
use britton_gates::Readout;

use crate::markings::{decode_markings, read_number};
use crate::{Digits, Group, Markings};

/// The inputs for a word of at most `n` positions. A code's bit 0 marks an inverse, and bits 1 and
/// 2 are the generator: 0 for none, 1 for a, 2 for b and 3 for t.
pub fn encode_word(codes: &[u8], n: usize) -> BitVec {
    assert!(
        codes.len() <= n,
        "a word of {} positions does not fit C_{n}",
        codes.len()
    );
    (0..3 * n)
        .map(|i| {
            codes
                .get(i / 3)
                .is_some_and(|code| code >> (i % 3) & 1 == 1)
        })
        .collect()
}

/// What a token is a power of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    /// b^±1.
    B,
    /// a^(p·v), with v = ±q^exponent. Here q keeps its sign, and v may be a fraction: then this
    /// stands for the conjugate t^exponent a^(±p) t^−exponent.
    C,
    /// t^(p·v). A fraction is always part of a run of such tokens whose values v add up to an
    /// integer.
    T,
    /// t^±1, in groups with p > 1.
    Unit,
}

/// A live token.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TokenState {
    /// Its kind.
    pub kind: TokenKind,
    /// The sign in front.
    pub negative: bool,
    /// Its exponent, on the level's power circuit.
    pub exponent: Digits,
    /// Where it stands in its segment.
    pub position: usize,
}

/// What a level of the tree has made.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LevelState {
    /// The reduced segments. Each is the product of its live tokens.
    pub segments: Vec<Vec<TokenState>>,
    /// The successor marking of each node, unless node `i` is simply |q|^i.
    pub nodes: Option<Vec<Digits>>,
    /// The positions of each segment. Those of its factors on the level below follow each other.
    pub positions: usize,
    /// The nodes that are there for their own sake and not as guards, if the wires say so.
    pub marks: Option<Vec<usize>>,
}

/// The token with these five flags, unless it is dead. A leaf has a sixth, for the letter b⁻¹.
fn read_token(flags: &BitSlice, exponent: Digits, position: usize) -> Option<TokenState> {
    let kinds = [TokenKind::B, TokenKind::C, TokenKind::T, TokenKind::Unit];
    let is_inverse_b = flags[5..].any();
    Some(TokenState {
        kind: kinds[flags[..4].first_one().or(is_inverse_b.then_some(0))?],
        negative: flags[4] | is_inverse_b,
        exponent,
        position,
    })
}

fn decode_level(readout: &Readout, level: usize) -> Option<LevelState> {
    let port = |name: &str| readout.get(&format!("level {level} {name}"));
    let (&[segments @ (1..), positions @ (1..), digits, wires @ (1..)], exponents) =
        port("exponents")?
    else {
        return None;
    };
    let (_, flags) = port("tokens")?;
    let width = if level == 0 { 6 } else { 5 };
    let fits = positions.checked_mul(width as i64 * segments) == Some(flags.len() as i64);
    if !fits || port("overflow").is_some_and(|(_, overflow)| overflow.any()) {
        return None;
    }
    let (base, size) = (wires + 1, (digits * wires) as usize);
    let token = |at: usize| {
        let exponent = read_number(exponents.get(at * size..(at + 1) * size)?, base);
        let flags = flags.get(width * at..width * (at + 1))?;
        read_token(flags, exponent, at % positions as usize)
    };
    let segment = |at: i64| {
        (at * positions..(at + 1) * positions)
            .filter_map(|at| token(at as usize))
            .collect()
    };
    let nodes = |(_, places): (_, &BitSlice)| {
        places
            .chunks(size.max(1))
            .map(|place| read_number(place, base))
            .collect()
    };
    let marks = |(_, node_of): (_, &BitSlice)| {
        (node_of
            .chunks(digits.max(1) as usize)
            .filter_map(BitSlice::first_one))
        .collect()
    };
    Some(LevelState {
        segments: (0..segments).map(segment).collect(),
        nodes: port("places").map(nodes),
        positions: positions as usize,
        marks: port("marks").map(marks),
    })
}

/// The state that enters level 1. Files of the first version have no probes for it.
pub fn decode_leaves(readout: &Readout) -> Option<LevelState> {
    decode_level(readout, 0)
}

/// The state after each level below the root, from the probes of C_n. It ends before the level at
/// which a budget runs out.
pub fn decode_levels(readout: &Readout) -> Vec<LevelState> {
    (1..)
        .map_while(|level| decode_level(readout, level))
        .collect()
}

/// The one segment that a circuit for reduced words outputs, unless its budget has run out.
pub fn decode_reduced_word(readout: &Readout) -> Option<LevelState> {
    if readout
        .get("unknown")
        .is_some_and(|(_, unknown)| unknown.any())
    {
        return None;
    }
    let markings = |name| decode_markings(readout, name);
    let tokens = readout
        .get("tokens")?
        .1
        .chunks_exact(5)
        .zip(markings("exponents")?);
    let positions = tokens.len();
    Some(LevelState {
        segments: vec![
            (tokens.enumerate())
                .filter_map(|(at, (flags, exponent))| read_token(flags, exponent, at))
                .collect(),
        ],
        nodes: Some(markings("nodes")?),
        positions,
        marks: None,
    })
}

/// The inputs of a circuit with given nodes, for at most `n` letters. Each letter is a code as in
/// [`encode_word`], and perhaps a node. Then a or t has the exponent ±p times that node, with the p
/// of [`Group::for_towers`].
pub fn encode_towers(
    group: Group,
    nodes: &[Digits],
    letters: &[(u8, Option<usize>)],
    n: usize,
) -> BitVec {
    assert!(
        letters.len() <= n,
        "{} letters do not fit {n} positions",
        letters.len()
    );
    let markings = Markings {
        nodes: nodes.to_vec(),
        markings: Vec::new(),
    };
    let mut wires = markings.write_nodes(group.base());
    for &(code, node) in letters.iter().chain(std::iter::repeat(&(0, None))).take(n) {
        wires.extend(encode_word(&[code], 1));
        wires.extend((0..nodes.len()).map(|at| node == Some(at)));
    }
    wires
}

#[cfg(test)]
mod tests {
    use britton_gates::{Port, Source};

    use super::*;

    /// A saved circuit may give its ports any shape, and one with no wires costs nothing to
    /// simulate.
    #[test]
    fn ports_of_odd_shapes_are_no_words() {
        let huge = 1 << 58;
        for shape in [
            [huge, 0, 1, 1],
            [huge, huge, 0, 1],
            [0, 1, huge, huge],
            [1, 1, 1, 0],
        ] {
            let mut readout = Readout::default();
            for (name, axes) in [
                ("level 1 exponents", 0..4),
                ("level 1 tokens", 0..4),
                ("exponents", 0..3),
                ("tokens", 0..4),
                ("nodes", 1..4),
            ] {
                let (name, shape, source) = (
                    name.to_owned(),
                    shape[axes].to_vec(),
                    Source::Constant(false),
                );
                let port = Port {
                    name,
                    shape,
                    source,
                };
                if port.len() < 8 {
                    readout.insert(&port, BitVec::repeat(false, port.len()));
                }
            }
            assert_eq!(
                (decode_levels(&readout), decode_reduced_word(&readout)),
                (vec![], None)
            );
        }
    }
}
