//! The tree as one HTML file. Everything is written here, and `page.js` only chooses what is in view.
//!
//! Each level's power circuit is drawn once. A segment's `template` uses that drawing, and adds its own
//! markings.

use std::collections::BTreeMap;

use maud::{DOCTYPE, Markup, PreEscaped, html};

use super::blocks::{self, BlockCost};
use super::circuit_picture::{Layout, highest};
use super::palette::SCHEME;
use super::rings::Outcome;
use super::tree::{Level, Segment, Step, Tree};
use super::tree_picture::subtitle;
use super::typeset::{FONT, Formula, px};
use crate::Circuit;
use crate::system::figures::{readable, writable};

/// The page may load nothing, and run no script but its own.
const POLICY: &str =
    "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src data:";

/// The room for a word in the heading and on a button, in em.
const HEADING_ROOM: f64 = 32.0;
const BUTTON_ROOM: f64 = 60.0;

/// The most tokens that are drawn for one segment.
const TOKENS: usize = 24;

/// The colours as variables, and rules that give the pictures' colours a dark counterpart.
fn colours() -> String {
    let (mut light, mut dark, mut rules) = (String::new(), String::new(), String::new());
    for (name, on_light, on_dark) in SCHEME {
        light += &format!("--{name}:{on_light};");
        dark += &format!("--{name}:{on_dark};");
        for property in ["fill", "stroke"] {
            rules += &format!("[{property}=\"{on_light}\"]{{{property}:var(--{name})}}");
        }
    }
    format!(":root{{{light}}}@media (prefers-color-scheme:dark){{:root{{{dark}}}}}{rules}\n")
}

fn math(text: &str) -> Markup {
    Formula::new(text).html()
}

fn rings(tree: &Tree, segment: &Segment) -> Markup {
    html! {
        div.scrolls { table.rings {
            thead { tr { th { "ring" } th { "letters" } th { "row" } th { "condition" } th { "outcome" } th { "u" } th { "v" } } }
            tbody {
                @for (number, ring) in (1..).zip(&segment.rings) {
                    tr.holds[ring.outcome == Outcome::Holds].fails[ring.outcome == Outcome::Fails] {
                        td { (number) }
                        td { (math(&ring.letters[0])) " … " (math(&ring.letters[1])) }
                        td { (ring.row.map_or("none".to_owned(), |row| row.to_string())) }
                        td { (math(&ring.condition(tree.group))) }
                        td.outcome { (ring.outcome.in_words()) }
                        @for block in &ring.blocks { td.block { (math(block)) } }
                    }
                }
            }
        } }
        p.hint { "Rows are those of the paper's Lemma 56. The blocks u and v lie inside the letters, and y is what the rings further in have left." }
    }
}

fn power_circuit(level: &Level, layout: &Layout, segment: &Segment) -> Markup {
    let tokens = highest(segment.tokens.clone(), TOKENS);
    let (width, height) = (px(layout.width()), px(layout.height(tokens.len())));
    html! {
        div.scrolls {
            svg viewBox={ "0 0 " (width) " " (height) } font-family=(FONT) role="img" aria-label="The power circuit"
                style={ "min-width:" (px(0.6 * width)) "px;max-width:" (px(0.85 * width)) "px" } {
                use href={ "#nodes-" (level.number) } {}
                (layout.markings(&tokens))
            }
        }
        p.hint {
            "Solid edges are positive, and dashed ones negative. Hollow nodes are guards, and (k) stands for k nodes that nothing marks. Each token has a line with the digits of its marking, and a power of t has a diamond at its own node."
            @if tokens.len() < segment.tokens.len() { " " (tokens.len()) " of " (segment.tokens.len()) " different tokens are shown." }
        }
    }
}

/// What is shown of a segment when it is chosen.
fn details(tree: &Tree, at: usize, layout: Option<&Layout>, segment: &Segment) -> Markup {
    let (level, factors) = (&tree.levels[at], tree.factors(at, segment));
    html! {
        h2 { @if level.step == Step::Leaves { (segment.name()) } @else { (level.name()) ", " (segment.name()) } }
        p.merge {
            @for (number, factor) in factors.iter().enumerate() {
                @if number > 0 { @if level.step == Step::Direct { " " } @else { span.cut { " | " } } }
                (Formula::of_pieces(&factor.pieces).html())
            }
            @if !factors.is_empty() { span.cut { " → " } }
            (math(level.word_of(segment).unwrap_or(tree.verdict_in_words())))
        }
        @if level.step == Step::Direct {
            p.hint { "Direct formulas reduce four letters at once, so this step has no rings." }
        } @else if !segment.rings.is_empty() {
            h3 { "Rings" }
            (rings(tree, segment))
        } @else if !factors.is_empty() {
            p.hint { "There are no rings, since one side has no letter b." }
        }
        @if let Some((circuit, layout)) = level.nodes.as_ref().zip(layout) {
            h3 { "Power circuit: " (circuit.summary()) }
            (power_circuit(level, layout, segment))
        }
    }
}

fn costs(level: &Level, blocks: &BTreeMap<usize, Vec<BlockCost>>) -> Markup {
    html! {
        h3 { "Blocks" }
        div.scrolls { table.blocks {
            thead { tr { th { "block" } th { "gates" } th { "depth" } } }
            tbody {
                @for block in blocks.get(&level.number).into_iter().flatten() {
                    tr { td { (writable(block.name)) } td { (readable(&block.gates)) } td { (block.depth) } }
                }
            }
        } }
        @if level.segments.len() > 1 {
            p.hint { "The gates are those of all " (level.segments.len()) " segments of the level together." }
        }
    }
}

fn row(tree: &Tree, at: usize, blocks: &BTreeMap<usize, Vec<BlockCost>>) -> Markup {
    let level = &tree.levels[at];
    let layout = level.nodes.as_ref().map(|nodes| Layout::new(level, nodes));
    html! {
        div.level data-level=(level.number) {
            span.name { (level.name()) }
            div.segments {
                @for segment in level.shown() {
                    button.segment.pinches[segment.has_pinch()] type="button" title=(segment.name())
                        data-from=(segment.leaves.start) data-to=(segment.leaves.end) {
                        (Formula::of_pieces(&level.caption(segment)).within(BUTTON_ROOM).html())
                        template { (details(tree, at, layout.as_ref(), segment)) }
                    }
                }
                button.folded type="button" hidden {}
            }
            template.costs { (costs(level, blocks)) }
            @if let Some(layout) = &layout {
                svg.drawings aria-hidden="true" { defs { g id={ "nodes-" (level.number) } { (layout.graph()) } } }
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
                title { "The Britton tree of " (format!("{:.80}", writable(word))) }
                link rel="icon" href="data:,";
                style { (PreEscaped(colours())) (PreEscaped(include_str!("page.css"))) }
            }
            body {
                header {
                    h1 {
                        "The Britton tree of " (Formula::new(word).within(HEADING_ROOM).html()) " "
                        span.verdict.trivial[tree.verdict == Some(true)] { (tree.verdict_in_words()) }
                    }
                    p.hint { (writable(&subtitle(tree, circuit))) }
                    p.hint {
                        "Click a merge. " kbd { "↑" } " " kbd { "↓" } " step through the levels, and "
                        kbd { "←" } " " kbd { "→" } " along one. " mark { "Marked" } " letters pinch in the step above."
                    }
                }
                nav #tree aria-label="The tree" {
                    @for at in (0..tree.levels.len()).rev() { (row(tree, at, &blocks)) }
                }
                p #view .hint {}
                main #details {}
                script type="module" { (PreEscaped(include_str!("page.js"))) }
            }
        }
    };
    page.into_string() + "\n"
}
