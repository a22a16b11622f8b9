//! The tree as JSON. `docs/manual/explain.md` describes the keys.

use britton_circuits::Digits;
use serde_json::{Value, json};

use super::blocks::{self, BlockCost};
use super::power_circuit::{Node, Token};
use super::rings::{Outcome, Ring};
use super::tree::{Level, Piece, Segment, Step, Tree};
use crate::system::figures::exact;
use crate::{Circuit, Group};

fn list<T>(items: &[T], each: impl Fn(&T) -> Value) -> Value {
    items.iter().map(each).collect()
}

fn marking(digits: &Digits) -> Value {
    list(
        digits,
        |(node, digit)| json!({"node": node, "digit": digit}),
    )
}

fn node(node: &Node) -> Value {
    json!({
        "value": node.value,
        "chain": node.chain,
        "guard": node.is_guard,
        "edges": marking(&node.edges),
    })
}

fn token(token: &Token) -> Value {
    json!({
        "token": token.text,
        "copies": token.copies,
        "exponent": token.exponent,
        "marking": marking(&token.marking),
        "node": token.node,
    })
}

fn ring(ring: &Ring, group: Group) -> Value {
    json!({
        "letters": ring.letters,
        "blocks": ring.blocks,
        "row": ring.row,
        "condition": ring.condition(group),
        "holds": match ring.outcome {
            Outcome::Holds => Some(true),
            Outcome::Fails => Some(false),
            Outcome::NotReached | Outcome::NotShown => None,
        },
    })
}

fn segment(segment: &Segment, group: Group) -> Value {
    let piece = |piece: &Piece| json!({"word": piece.text, "pinches": piece.pinches});
    json!({
        "word": segment.word,
        "padding": segment.is_padding(),
        "below": Vec::from_iter(segment.below.clone()),
        "pieces": list(&segment.pieces, piece),
        "rings": list(&segment.rings, |x| ring(x, group)),
        "first_failure": segment.rings.iter().position(|x| x.outcome == Outcome::Fails),
        "tokens": list(&segment.tokens, token),
    })
}

fn level(level: &Level, group: Group, blocks: &[BlockCost]) -> Value {
    let block =
        |x: &BlockCost| json!({"block": x.name, "gates": exact(&x.gates), "depth": x.depth});
    let circuit = level.nodes.as_ref();
    json!({
        "level": level.number,
        "step": match level.step {
            Step::Leaves => "leaves",
            Step::Direct => "direct",
            Step::Merge => "merge",
        },
        "segments": list(&level.segments, |x| segment(x, group)),
        "power_circuit": circuit.map(|x| json!({"constant": x.is_constant, "nodes": list(&x.nodes, node)})),
        "blocks": list(blocks, block),
    })
}

pub(super) fn write(tree: &Tree, word: Option<String>, circuit: &Circuit) -> String {
    let blocks = blocks::by_level(circuit);
    let blocks_of = |level: &Level| blocks.get(&level.number).map_or(&[][..], |x| x);
    let object = json!({
        "word": word,
        "group": tree.group.to_string(),
        "circuit": circuit.to_string(),
        "verdict": tree.verdict_in_words(),
        "levels": list(&tree.levels, |x| level(x, tree.group, blocks_of(x))),
    });
    format!("{object:#}\n")
}
