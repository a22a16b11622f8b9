//! A power circuit as the paper draws it: the nodes in a row over their values, with an arc to each
//! successor. Below them is a line for the marking of each token.
//!
//! `columns.rs` chooses the nodes to show, and `layout.rs` gives them their places. `arcs.rs` and
//! `drawing.rs` draw there, with the small signs of `signs.rs`. This file makes a slide of it,
//! and `list.rs` has the same content as HTML.

mod arcs;
mod columns;
mod drawing;
mod layout;
mod list;
mod signs;

use std::cmp::Reverse;

use maud::html;

pub(super) use self::layout::CircuitLayout;
use super::heading::Heading;
use super::phrase::Phrase;
use super::power_circuit::{PowerCircuit, Token, distinct};
use super::svg::{self, Key, SLIDE_HEIGHT, SLIDE_WIDTH, Slide};
use super::symbols::{Base, Symbols};
use super::tree::TreeLevel;

/// The most tokens on a slide.
const SLIDE_TOKENS: usize = 6;

/// The room under the picture, for the legend.
const FOOT_HEIGHT: f64 = 60.0;

/// The `most` tokens with the highest nodes, which say most about the power circuit.
pub(super) fn highest_tokens(mut tokens: Vec<Token>, most: usize) -> Vec<Token> {
    tokens.sort_by_key(|token| {
        let highest_node = token.marking.last().map(|&(node, _)| node);
        Reverse((highest_node, token.marking.len()))
    });
    tokens.truncate(most);
    tokens
}

/// The text of an SVG file.
pub(super) fn slide(
    symbols: &Symbols,
    level: &TreeLevel,
    circuit: &PowerCircuit,
    word: &str,
) -> String {
    let layout = CircuitLayout::new(level, circuit);
    let all_tokens = distinct(level.tokens());
    let title = format!("The power circuit of level {} for", level.number);
    let mut heading = Heading::new(&title, word);
    heading.add_detail(&Phrase::new(&subtitle(circuit, all_tokens.len())));
    heading.add_note(&symbols.presentation());
    let tokens = highest_tokens(all_tokens, SLIDE_TOKENS);

    let picture_height = layout.height(tokens.len());
    let width = layout.width().max(SLIDE_WIDTH);
    let height = (heading.height() + picture_height + FOOT_HEIGHT).max(SLIDE_HEIGHT);
    // A third of the spare room goes before the picture, which keeps it near the heading.
    let spare_width = width - layout.width();
    let spare_height = height - heading.height() - FOOT_HEIGHT - picture_height;
    let corner = (spare_width / 3.0, heading.height() + spare_height / 3.0);

    let slide = Slide {
        width,
        height,
        heading,
        picture: svg::placed(
            corner,
            html! { (layout.graph()) (layout.markings(&tokens)) },
        ),
        keys: keys(symbols, &layout),
    };
    slide.to_svg()
}

fn subtitle(circuit: &PowerCircuit, different_tokens: usize) -> String {
    let mut text = if circuit.is_constant {
        "No gate builds this constant chain.".to_owned()
    } else {
        format!("It has {}.", circuit.summary())
    };
    text += " A token's marking says how often its exponent has been multiplied by q.";
    if different_tokens > SLIDE_TOKENS {
        text += &format!(" Shown are {SLIDE_TOKENS} of {different_tokens} different tokens.");
    }
    text
}

/// The legend. It explains guards and folded columns only if the picture has some.
fn keys(symbols: &Symbols, layout: &CircuitLayout) -> Vec<Key> {
    let own_node = format!("node of a power of {}", symbols.power(Base::T, "1"));
    let mut keys = vec![
        Key::new(signs::edge_key(1), "positive edge"),
        Key::new(signs::edge_key(-1), "negative edge"),
        Key::new(signs::marking_digit(1), "digit of a marking"),
        Key::new(signs::diamond(), &own_node),
    ];
    if layout.shown_nodes().any(|(_, node)| node.is_guard) {
        keys.push(Key::new(signs::guard_key(), "guard"));
    }
    if layout.folds_nodes() {
        let meaning = if layout.circuit.is_constant {
            "so many nodes"
        } else {
            "so many guards"
        };
        keys.push(Key::new(signs::folded_key(), meaning));
    }
    keys
}
