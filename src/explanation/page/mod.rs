//! The tree as one HTML file. Everything is written here, and `page.js` only chooses what is in view.
//!
//! Each level's power circuit is drawn once. A segment's `template` uses that drawing, and adds its own
//! markings.

use std::collections::BTreeMap;

use maud::{DOCTYPE, Markup, PreEscaped, html};

use super::blocks::{self, BlockCost};
use super::circuit_picture::{CircuitLayout, highest_tokens};
use super::palette::{PAGE_COLOURS, PageColour};
use super::rings::{Outcome, Ring};
use super::svg::FONT;
use super::tree::{Segment, Step, Tree, TreeLevel};
use super::tree_picture::subtitle;
use super::typeset::{MathText, px};
use crate::system::figures::{readable, writable};
use crate::{Circuit, Group};

/// The page may load nothing, and run no script but its own.
const POLICY: &str =
    "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src data:";

/// The room for a word in the heading and on a button, in em.
const HEADING_ROOM: f64 = 32.0;
const BUTTON_ROOM: f64 = 60.0;

/// The most tokens that are drawn for one segment.
const MOST_TOKENS: usize = 24;

/// A power circuit follows the width of the window between these scales. Below the first it scrolls.
const SMALLEST_SCALE: f64 = 0.6;
const LARGEST_SCALE: f64 = 0.85;

/// The most characters of the word in the title of the browser's tab.
const TITLE_LENGTH: usize = 80;

const RINGS_HINT: &str = "Rows are those of the paper's Lemma 56. The blocks u and v lie inside the \
    letters, and y is what the rings further in have left.";

const POWER_CIRCUIT_HINT: &str = "Solid edges are positive, and dashed ones negative. Hollow nodes \
    are guards, and (k) stands for k nodes that nothing marks. Each token has a line with the \
    digits of its marking, and a power of t has a diamond at its own node.";

/// The colours as variables, and rules that give the pictures' colours a dark counterpart.
fn colours() -> String {
    let mut light = String::new();
    let mut dark = String::new();
    let mut rules = String::new();
    for PageColour {
        name,
        on_light,
        on_dark,
    } in PAGE_COLOURS
    {
        light += &format!("--{name}:{on_light};");
        dark += &format!("--{name}:{on_dark};");
        for property in ["fill", "stroke"] {
            rules += &format!("[{property}=\"{on_light}\"]{{{property}:var(--{name})}}");
        }
    }
    format!(":root{{{light}}}@media (prefers-color-scheme:dark){{:root{{{dark}}}}}{rules}\n")
}

fn math(text: &str) -> Markup {
    MathText::new(text).html()
}

fn table_head(names: &[&str]) -> Markup {
    html! { thead { tr { @for name in names { th { (name) } } } } }
}

fn ring_row(number: usize, ring: &Ring, group: Group) -> Markup {
    let [opening, closing] = &ring.letters;
    html! {
        tr.holds[ring.outcome == Outcome::Holds].fails[ring.outcome == Outcome::Fails] {
            td { (number) }
            td { (math(opening)) " … " (math(closing)) }
            td { (ring.row.map_or("none".to_owned(), |row| row.to_string())) }
            td { (math(&ring.condition(group))) }
            td.outcome { (ring.outcome.in_words()) }
            @for block in &ring.blocks { td.block { (math(block)) } }
        }
    }
}

fn rings(tree: &Tree, segment: &Segment) -> Markup {
    html! {
        div.scrolls { table.rings {
            (table_head(&["ring", "letters", "row", "condition", "outcome", "u", "v"]))
            tbody {
                @for (number, ring) in (1..).zip(&segment.rings) {
                    (ring_row(number, ring, tree.group))
                }
            }
        } }
        p.hint { (RINGS_HINT) }
    }
}

fn power_circuit(level: &TreeLevel, layout: &CircuitLayout, segment: &Segment) -> Markup {
    let tokens = highest_tokens(segment.tokens.clone(), MOST_TOKENS);
    let width = px(layout.width());
    let height = px(layout.height(tokens.len()));
    let narrowest = px(SMALLEST_SCALE * width);
    let widest = px(LARGEST_SCALE * width);
    html! {
        div.scrolls {
            svg viewBox={ "0 0 " (width) " " (height) } font-family=(FONT)
                role="img" aria-label="The power circuit"
                style={ "min-width:" (narrowest) "px;max-width:" (widest) "px" } {
                use href={ "#nodes-" (level.number) } {}
                (layout.markings(&tokens))
            }
        }
        p.hint {
            (POWER_CIRCUIT_HINT)
            @if tokens.len() < segment.tokens.len() {
                " " (tokens.len()) " of " (segment.tokens.len()) " different tokens are shown."
            }
        }
    }
}

/// The factors of a segment, an arrow, and their product.
fn product(level: &TreeLevel, factors: &[&Segment], result: &str) -> Markup {
    let separator = html! { @if level.step == Step::Direct { " " } @else { span.cut { " | " } } };
    html! {
        p.merge {
            @for (index, factor) in factors.iter().enumerate() {
                @if index > 0 { (separator) }
                (MathText::of_pieces(&factor.pieces).html())
            }
            @if !factors.is_empty() { span.cut { " → " } }
            (math(result))
        }
    }
}

/// What is shown of a segment when it is chosen.
fn details(
    tree: &Tree,
    level_index: usize,
    layout: Option<&CircuitLayout>,
    segment: &Segment,
) -> Markup {
    let level = &tree.levels[level_index];
    let factors = tree.factors(level_index, segment);
    let result = level.word_of(segment).unwrap_or(tree.verdict_in_words());
    html! {
        h2 {
            @if level.step != Step::Leaves { (level.name()) ", " }
            (segment.name())
        }
        (product(level, &factors, result))
        @if level.step == Step::Direct {
            p.hint { "Direct formulas reduce four letters at once, so this step has no rings." }
        } @else if !segment.rings.is_empty() {
            h3 { "Rings" }
            (rings(tree, segment))
        } @else if !factors.is_empty() {
            p.hint { "There are no rings, since one side has no letter b." }
        }
        @if let Some((circuit, layout)) = level.power_circuit.as_ref().zip(layout) {
            h3 { "Power circuit: " (circuit.summary()) }
            (power_circuit(level, layout, segment))
        }
    }
}

/// The gates and the depth of the blocks of a level.
fn costs(level: &TreeLevel, blocks: &BTreeMap<usize, Vec<BlockCost>>) -> Markup {
    html! {
        h3 { "Blocks" }
        div.scrolls { table.blocks {
            (table_head(&["block", "gates", "depth"]))
            tbody {
                @for block in blocks.get(&level.number).into_iter().flatten() {
                    tr {
                        td { (writable(block.name)) }
                        td { (readable(&block.gates)) }
                        td { (block.depth) }
                    }
                }
            }
        } }
        @if level.segments.len() > 1 {
            p.hint {
                "The gates are those of all " (level.segments.len())
                " segments of the level together."
            }
        }
    }
}

/// A button for each segment of a level, and the templates that a click on one opens.
fn level_row(tree: &Tree, level_index: usize, blocks: &BTreeMap<usize, Vec<BlockCost>>) -> Markup {
    let level = &tree.levels[level_index];
    let layout = level
        .power_circuit
        .as_ref()
        .map(|circuit| CircuitLayout::new(level, circuit));
    html! {
        div.level data-level=(level.number) {
            span.name { (level.name()) }
            div.segments {
                @for segment in level.shown() {
                    button.segment.pinches[segment.has_pinch()] type="button" title=(segment.name())
                        data-from=(segment.leaves.start) data-to=(segment.leaves.end) {
                        (MathText::of_pieces(&level.caption(segment)).within(BUTTON_ROOM).html())
                        template { (details(tree, level_index, layout.as_ref(), segment)) }
                    }
                }
                button.folded type="button" hidden {}
            }
            template.costs { (costs(level, blocks)) }
            @if let Some(layout) = &layout {
                svg.drawings aria-hidden="true" {
                    defs { g id={ "nodes-" (level.number) } { (layout.graph()) } }
                }
            }
        }
    }
}

fn header(tree: &Tree, word: &str, circuit: &Circuit) -> Markup {
    html! {
        header {
            h1 {
                "The Britton tree of " (MathText::new(word).within(HEADING_ROOM).html()) " "
                span.verdict.trivial[tree.verdict == Some(true)] { (tree.verdict_in_words()) }
            }
            p.hint { (writable(&subtitle(tree, circuit))) }
            p.hint {
                "Click a merge. " kbd { "↑" } " " kbd { "↓" } " step through the levels, and "
                kbd { "←" } " " kbd { "→" } " along one. "
                mark { "Marked" } " letters pinch in the step above."
            }
        }
    }
}

/// The text of an HTML file.
pub(super) fn write(tree: &Tree, word: &str, circuit: &Circuit) -> String {
    let blocks = blocks::by_level(circuit);
    let page = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta http-equiv="Content-Security-Policy" content=(POLICY);
                meta name="viewport" content="width=device-width, initial-scale=1";
                title { "The Britton tree of " (format!("{:.TITLE_LENGTH$}", writable(word))) }
                link rel="icon" href="data:,";
                style { (PreEscaped(colours())) (PreEscaped(include_str!("page.css"))) }
            }
            body {
                (header(tree, word, circuit))
                nav #tree aria-label="The tree" {
                    @for level_index in (0..tree.levels.len()).rev() {
                        (level_row(tree, level_index, &blocks))
                    }
                }
                p #view .hint {}
                main #details {}
                script type="module" { (PreEscaped(include_str!("page.js"))) }
            }
        }
    };
    page.into_string() + "\n"
}
