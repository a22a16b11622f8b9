//! The tree as JSON. `docs/manual/explain.md` describes the keys.

use britton_circuits::Digits;
use serde_json::{Value, json};

use super::blocks::{self, BlockCost};
use super::power_circuit::{Node, PowerCircuit, Token};
use super::rings::{Outcome, Ring};
use super::tree::{Segment, Step, Tree, TreeLevel};
use super::writer::Piece;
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
        "holds": ring.outcome.holds(),
    })
}

fn segment(segment: &Segment, group: Group) -> Value {
    let piece = |piece: &Piece| json!({"word": piece.text, "pinches": piece.pinches});
    json!({
        "word": segment.word,
        "padding": segment.is_padding(),
        "below": Vec::from_iter(segment.below.clone()),
        "pieces": list(&segment.pieces, piece),
        "rings": list(&segment.rings, |each| ring(each, group)),
        "first_failure": segment.rings.iter().position(|ring| ring.outcome == Outcome::Fails),
        "tokens": list(&segment.tokens, token),
    })
}

fn power_circuit(circuit: &PowerCircuit) -> Value {
    json!({"constant": circuit.is_constant, "nodes": list(&circuit.nodes, node)})
}

fn block(cost: &BlockCost) -> Value {
    json!({"block": cost.name, "gates": exact(&cost.gates), "depth": cost.depth})
}

fn level(level: &TreeLevel, group: Group, blocks: &[BlockCost]) -> Value {
    json!({
        "level": level.number,
        "step": match level.step {
            Step::Leaves => "leaves",
            Step::Direct => "direct",
            Step::Merge => "merge",
        },
        "segments": list(&level.segments, |each| segment(each, group)),
        "power_circuit": level.power_circuit.as_ref().map(power_circuit),
        "blocks": list(blocks, block),
    })
}

pub(super) fn write(tree: &Tree, word: Option<String>, circuit: &Circuit) -> String {
    let blocks = blocks::by_level(circuit);
    let blocks_of = |level: &TreeLevel| blocks.get(&level.number).map_or(&[][..], Vec::as_slice);
    let object = json!({
        "word": word,
        "group": tree.group.to_string(),
        "circuit": circuit.to_string(),
        "verdict": tree.verdict_in_words(),
        "levels": list(&tree.levels, |each| level(each, tree.group, blocks_of(each))),
    });
    format!("{object:#}\n")
}
