//! The tree as JSON. `docs/manual/explain.md` describes the keys.

use britton_circuits::Digits;
use serde_json::{Value, json};

use super::blocks::{self, BlockCost};
use super::power_circuit::{Node, PowerCircuit, Token};
use super::reason::Pair;
use super::rings::{Outcome, Ring};
use super::symbols::Symbols;
use super::tree::{Segment, Step, Tree, TreeLevel};
use super::writer::Piece;
use crate::Circuit;
use crate::system::figures::exact;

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

fn ring(ring: &Ring, symbols: &Symbols) -> Value {
    let obstacle = ring.why_not(symbols);
    json!({
        "letters": ring.letters,
        "blocks": ring.blocks,
        "row": ring.row,
        "condition": ring.condition(symbols),
        "holds": ring.outcome.holds(),
        "y": ring.y,
        "product": ring.product,
        "pinches_to": ring.pinches_to,
        "obstacle": obstacle.map(|phrase| phrase.to_string()),
    })
}

fn segment(segment: &Segment, symbols: &Symbols) -> Value {
    let piece = |piece: &Piece| json!({"word": piece.text, "pinches": piece.pinches()});
    json!({
        "word": segment.word,
        "padding": segment.is_padding(),
        "below": Vec::from_iter(segment.below.clone()),
        "pieces": list(&segment.pieces, piece),
        "rings": list(&segment.rings, |each| ring(each, symbols)),
        "first_failure": segment.rings.iter().position(|ring| ring.outcome == Outcome::Fails),
        "tokens": list(&segment.tokens, token),
        "leaves": [segment.leaves.start, segment.leaves.end],
    })
}

fn power_circuit(circuit: &PowerCircuit) -> Value {
    json!({"constant": circuit.is_constant, "nodes": list(&circuit.nodes, node)})
}

fn block(cost: &BlockCost) -> Value {
    json!({"block": cost.name, "gates": exact(&cost.gates), "depth": cost.depth})
}

fn level(level: &TreeLevel, symbols: &Symbols, blocks: &[BlockCost]) -> Value {
    json!({
        "level": level.number,
        "step": match level.step {
            Step::Leaves => "leaves",
            Step::Direct => "direct",
            Step::Merge => "merge",
        },
        "segments": list(&level.segments, |each| segment(each, symbols)),
        "power_circuit": level.power_circuit.as_ref().map(power_circuit),
        "blocks": list(blocks, block),
    })
}

fn pair(pair: &Pair, symbols: &Symbols) -> Value {
    json!({
        "leaves": pair.letters.each_ref().map(|letter| letter.leaf),
        "letters": pair.letters.each_ref().map(|letter| &letter.text),
        "between": pair.between.word,
        "product": pair.between.product,
        "level": pair.judged_in.address.level,
        "segment": pair.judged_in.address.segment,
        "reason": pair.sentence(symbols).to_string(),
    })
}

pub(super) fn write(tree: &Tree, word: Option<String>, circuit: &Circuit) -> String {
    let blocks = blocks::by_level(circuit);
    let blocks_of = |level: &TreeLevel| blocks.get(&level.number).map_or(&[][..], Vec::as_slice);
    let symbols = &tree.symbols;
    let survivors = tree.reason.survivors();
    let object = json!({
        "reason": tree.reason.sentence(symbols).to_string(),
        "survivors": survivors.map(|letters| list(letters, |letter| letter.leaf.into())),
        "pairs": list(tree.reason.pairs(), |each| pair(each, symbols)),
        "word": word,
        "group": symbols.group.to_string(),
        "relations": symbols.relations(),
        "circuit": circuit.to_string(),
        "verdict": tree.verdict_in_words(),
        "levels": list(&tree.levels, |each| level(each, symbols, blocks_of(each))),
    });
    format!("{object:#}\n")
}
