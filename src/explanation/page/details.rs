//! What the page shows of the chosen segment: its merge, its rings, its power circuit and its costs.
//!
//! What is the same for all segments of a level is written once, in a template of that level. The
//! script copies it into the element whose `data-from-level` names the template's class.

use maud::{Markup, html};

use super::rings::{rings, rings_hint};
use super::{math, sentence};
use crate::explanation::blocks::BlockCost;
use crate::explanation::circuit_picture::{CircuitLayout, highest_tokens};
use crate::explanation::phrase::Phrase;
use crate::explanation::svg::FONT;
use crate::explanation::symbols::{Base, Symbols};
use crate::explanation::tree::{Segment, Step, Tree, TreeLevel};
use crate::explanation::typeset::{MathText, px};
use crate::explanation::writer::Mark;
use crate::system::figures::{readable, writable};

/// The room for each word of a merge besides its marked letters, in em.
const CONTEXT_ROOM: f64 = 48.0;

/// The most tokens that are drawn for one segment.
const MOST_TOKENS: usize = 24;

/// A power circuit follows the width of the window between these scales. Below the first it scrolls.
const SMALLEST_SCALE: f64 = 0.6;
const LARGEST_SCALE: f64 = 0.85;

const LIST_HINT: &str = "Under each node stands its logarithm, as a signed sum of nodes. (k) stands \
    for k nodes that nothing marks.";

const PICTURE_HINT: &str = "Solid edges are positive, and dashed ones negative. Hollow nodes \
    are guards, and (k) stands for k nodes that nothing marks. Each token has a line with the \
    digits of its marking, and a power of ";

/// The picture of the power circuit. The script shows a list before it if it does not fit.
fn power_circuit(level: &TreeLevel, layout: &CircuitLayout, segment: &Segment) -> Markup {
    let tokens = highest_tokens(segment.tokens.clone(), MOST_TOKENS);
    let width = px(layout.width());
    let height = px(layout.height(tokens.len()));
    let narrowest = px(SMALLEST_SCALE * width);
    let widest = px(LARGEST_SCALE * width);
    html! {
        div.listed hidden {
            div data-from-level="nodes" {}
            (layout.list_of_markings(&tokens))
            p.hint data-from-level="scroll-hint" {}
        }
        div.scrolls tabindex="0" role="group" aria-label="The picture of the power circuit" {
            svg viewBox={ "0 0 " (width) " " (height) } font-family=(FONT)
                role="img" aria-label="The power circuit"
                style={ "min-width:" (narrowest) "px;max-width:" (widest) "px" } {
                use href={ "#nodes-" (level.number) } {}
                (layout.markings(&tokens))
            }
        }
        p.hint {
            span data-from-level="picture-hint" {}
            @if tokens.len() < segment.tokens.len() {
                " " (tokens.len()) " of " (segment.tokens.len()) " different tokens are shown."
            }
        }
    }
}

/// The factors of a segment, an arrow, and their product.
fn equation(step: Step, factors: &[MathText], result: &MathText) -> Markup {
    let separator = html! { @if step == Step::Direct { " " } @else { span.cut { " | " } } };
    html! {
        p.merge {
            @for (index, factor) in factors.iter().enumerate() {
                @if index > 0 { (separator) }
                (factor.html())
            }
            " "
            span.result {
                @if !factors.is_empty() { span.cut { "→\u{a0}" } }
                (result.html())
            }
        }
    }
}

/// The equation with long words shortened around their marked letters, and then in full.
fn merge(step: Step, factors: &[&Segment], result: MathText) -> Markup {
    let room = |word: &MathText| word.width_of_marks() + CONTEXT_ROOM;
    let shortened = |word: &MathText| word.within(room(word));
    let factors = Vec::from_iter(
        factors
            .iter()
            .map(|factor| MathText::of_pieces(&factor.spelled)),
    );
    let is_shortened = factors
        .iter()
        .chain([&result])
        .any(|word| word.width() > room(word));
    html! {
        (equation(step, &Vec::from_iter(factors.iter().map(shortened)), &shortened(&result)))
        @if is_shortened {
            details {
                summary { "The words in full" }
                (equation(step, &factors, &result))
            }
        }
    }
}

/// The word that a step has made, with its survivors marked. What pinches later is no part of this
/// step, so that is neither marked nor spelled out.
fn result(tree: &Tree, level: &TreeLevel, segment: &Segment) -> MathText {
    if !segment.has_survivor() || segment.spells_an_a {
        return MathText::new(level.word_of(segment).unwrap_or(tree.verdict_in_words()));
    }
    let mut pieces = segment.marked.clone();
    for piece in pieces.iter_mut().filter(|piece| piece.pinches()) {
        piece.mark = Mark::Plain;
    }
    MathText::of_pieces(&pieces)
}

/// What is shown of a segment when it is chosen.
pub(super) fn details(
    tree: &Tree,
    level_index: usize,
    layout: Option<&CircuitLayout>,
    segment: &Segment,
) -> Markup {
    let symbols = &tree.symbols;
    let level = &tree.levels[level_index];
    let factors = tree.factors(level_index, segment);
    let spelling = Phrase::new("Here ").math(&symbols.spelling_of_a());
    let pairs = tree
        .reason
        .pairs()
        .iter()
        .filter(|pair| pair.is_judged_in(level, segment));
    html! {
        h2 { (level.name_of(segment)) }
        (merge(level.step, &factors, result(tree, level, segment)))
        @if factors.iter().any(|factor| factor.spells_an_a) {
            p.hint { (sentence(&spelling)) " is spelled out where a ring uses its letters." }
        }
        @for pair in pairs { p.finding { (sentence(&pair.finding(symbols))) } }
        @if level.step == Step::Direct {
            p.hint { "Direct formulas reduce four letters at once, so this step has no rings." }
        } @else if !segment.rings.is_empty() {
            h3 { "Rings" }
            (rings(symbols, &segment.rings))
        } @else if !factors.is_empty() {
            p.hint { "There are no rings, since one side has no letter " (math(&symbols.b)) "." }
        }
        @if let Some((circuit, layout)) = level.power_circuit.as_ref().zip(layout) {
            h3 { "Power circuit: " (circuit.summary()) }
            (power_circuit(level, layout, segment))
        }
        div data-from-level="costs" {}
    }
}

/// The parts of the details that all segments of a level share.
pub(super) fn level_templates(
    symbols: &Symbols,
    level: &TreeLevel,
    layout: Option<&CircuitLayout>,
    blocks: &[BlockCost],
) -> Markup {
    html! {
        template.costs { (costs(level, blocks)) }
        template.rings-hint { (sentence(&rings_hint(symbols))) }
        @if let Some(layout) = layout {
            template.nodes { (layout.list_of_nodes()) p.hint { (LIST_HINT) } }
            template.scroll-hint { "The picture of this is wider than the window, and scrolls sideways →" }
            template.picture-hint {
                (PICTURE_HINT) (math(&symbols.power(Base::T, "1"))) " has a diamond at its own node."
            }
            svg.drawings aria-hidden="true" {
                defs { g id={ "nodes-" (level.number) } { (layout.graph()) } }
            }
        }
    }
}

/// The gates and the depth of the blocks of a level.
fn costs(level: &TreeLevel, blocks: &[BlockCost]) -> Markup {
    html! {
        h3 { "Blocks" }
        table.blocks {
            thead { tr { th { "block" } th { "gates" } th { "depth" } } }
            tbody {
                @for block in blocks {
                    tr {
                        td { (writable(block.name)) }
                        td { (readable(&block.gates)) }
                        td { (block.depth) }
                    }
                }
            }
        }
        @if level.segments.len() > 1 {
            p.hint {
                "The gates are those of all " (level.segments.len())
                " segments of the level together."
            }
        }
    }
}
