//! From words to the inputs of C_n, and from its wires back to the levels of the Britton tree.

use std::iter::repeat;

use bitvec::prelude::{BitSlice, BitVec};
use britton_gates::Readout;

use crate::markings::{decode_markings, read_number};
use crate::tree::leaves::Letter;
use crate::{Digits, Group, Markings};

/// The code of an empty position.
const NO_LETTER: u8 = 0;

/// The kinds that the first flags of a token stand for. The next flag is the sign.
const KINDS: [TokenKind; 4] = [TokenKind::B, TokenKind::C, TokenKind::T, TokenKind::Unit];

/// The flags of a token, as `crate::tree::ports` lays them out.
const FLAGS: usize = KINDS.len() + 1;

/// A leaf has one more flag, for the letter b⁻¹.
const LEAF_FLAGS: usize = FLAGS + 1;

/// The inputs for a word of at most `n` positions. A code's bit 0 marks an inverse, and bits 1 and
/// 2 are the generator: 0 for none, 1 for a, 2 for b and 3 for t.
pub fn encode_word(codes: &[u8], n: usize) -> BitVec {
    assert!(
        codes.len() <= n,
        "a word of {} positions does not fit C_{n}",
        codes.len()
    );
    let padded = codes.iter().copied().chain(repeat(NO_LETTER)).take(n);
    let wires = |code: u8| (0..Letter::WIRES).map(move |bit| code >> bit & 1 == 1);
    padded.flat_map(wires).collect()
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

/// The token with these flags, unless it is dead.
fn read_token(flags: &BitSlice, exponent: Digits, position: usize) -> Option<TokenState> {
    let is_inverse_b = flags[FLAGS..].any();
    let kind = match flags[..KINDS.len()].first_one() {
        Some(flag) => KINDS[flag],
        None if is_inverse_b => TokenKind::B,
        None => return None,
    };
    Some(TokenState {
        kind,
        negative: flags[KINDS.len()] | is_inverse_b,
        exponent,
        position,
    })
}

/// What the probes of one level say. None if a budget has run out, or if they are missing or have
/// shapes that no tree gives them.
fn decode_level(readout: &Readout, level: usize) -> Option<LevelState> {
    let port = |name: &str| readout.get(&format!("level {level} {name}"));
    let wires_of = |name: &str| port(name).map(|(_, wires)| wires);
    let (shape, exponents) = port("exponents")?;
    let &[
        segments @ (1..),
        positions @ (1..),
        digits,
        digit_wires @ (1..),
    ] = shape
    else {
        return None;
    };
    let flags = wires_of("tokens")?;
    let flags_each = if level == 0 { LEAF_FLAGS } else { FLAGS };
    let expected_flags = positions.checked_mul(flags_each as i64 * segments);
    let has_overflowed = wires_of("overflow").is_some_and(BitSlice::any);
    if expected_flags != Some(flags.len() as i64) || has_overflowed {
        return None;
    }

    let base = digit_wires + 1;
    let number_wires = (digits * digit_wires) as usize;
    let positions = positions as usize;
    let token = |at: usize| {
        let exponent = exponents.get(at * number_wires..(at + 1) * number_wires)?;
        let flags = flags.get(at * flags_each..(at + 1) * flags_each)?;
        read_token(flags, read_number(exponent, base), at % positions)
    };
    let segment = |at: usize| {
        let own_positions = at * positions..(at + 1) * positions;
        own_positions.filter_map(token).collect()
    };
    let successors = |places: &BitSlice| {
        let places = places.chunks(number_wires.max(1));
        places.map(|place| read_number(place, base)).collect()
    };
    let marked_nodes = |node_of_mark: &BitSlice| {
        let rows = node_of_mark.chunks(digits.max(1) as usize);
        rows.filter_map(BitSlice::first_one).collect()
    };
    Some(LevelState {
        segments: (0..segments as usize).map(segment).collect(),
        nodes: wires_of("places").map(successors),
        positions,
        marks: wires_of("marks").map(marked_nodes),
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
    let wires_of = |name| readout.get(name).map(|(_, wires)| wires);
    if wires_of("unknown").is_some_and(BitSlice::any) {
        return None;
    }
    let flags = wires_of("tokens")?.chunks_exact(FLAGS);
    let by_position = flags.zip(decode_markings(readout, "exponents")?);
    let positions = by_position.len();
    let tokens = by_position
        .enumerate()
        .filter_map(|(at, (flags, exponent))| read_token(flags, exponent, at));
    Some(LevelState {
        segments: vec![tokens.collect()],
        nodes: Some(decode_markings(readout, "nodes")?),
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
    for &(code, node) in letters.iter().chain(repeat(&(NO_LETTER, None))).take(n) {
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
                let name = name.to_owned();
                let shape = shape[axes].to_vec();
                let source = Source::Constant(false);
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
