//! The tree as one HTML file. Everything is written here, and `page.js` only chooses what is in view.
//!
//! Each level's power circuit is drawn once. A segment's `template` uses that drawing, and adds its own
//! markings.

mod details;
mod rings;

use std::slice;

use maud::{DOCTYPE, Markup, PreEscaped, html};

use self::details::{details, level_templates};
use super::blocks::{self, BlockCost};
use super::circuit_picture::CircuitLayout;
use super::palette::{PAGE_COLOURS, PageColour};
use super::phrase::{Part, Phrase};
use super::tree::{Address, Tree};
use super::typeset::MathText;
use crate::Circuit;
use crate::system::figures::writable;

/// The page may load nothing, and run no script but its own.
const POLICY: &str =
    "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src data:";

/// The room for a word in the heading and in a sentence, in em.
const HEADING_ROOM: f64 = 32.0;
const SENTENCE_ROOM: f64 = 30.0;

/// A button has its word shortened to each of these widths, in em. The script shows the longest that
/// fits.
const BUTTON_ROOMS: [f64; 11] = [80.0, 56.0, 40.0, 28.0, 20.0, 14.0, 10.0, 7.5, 5.5, 4.3, 3.3];

/// The heading has the sentences on so many opposite pairs. The others are in a list that is closed.
const OPEN_PAIRS: usize = 3;

/// The most characters of the word in the title of the browser's tab.
const TITLE_LENGTH: usize = 80;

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

/// The fragment that opens a segment.
fn fragment(Address { level, segment }: Address) -> String {
    format!("#level={level}&segment={segment}")
}

fn sentence(phrase: &Phrase) -> Markup {
    html! {
        @for part in &phrase.parts {
            @match part {
                Part::Prose(text) => (writable(text)),
                Part::Formula(text) => i.formula { (math(text)) },
                Part::Word(piece) => i {
                    (MathText::of_pieces(slice::from_ref(piece)).within(SENTENCE_ROOM).html())
                },
                Part::Link(link) => a href=(fragment(link.address)) { (link.name) },
            }
        }
    }
}

/// The word of a button, and a template for each shorter form of it. One form has little more than
/// the marked letters, and those after it are `partial`.
fn caption(word: &MathText) -> Markup {
    let [widest, narrower @ ..] = BUTTON_ROOMS;
    let marks = word.width_of_marks();
    let mut rooms = Vec::from(narrower);
    if marks > narrower[narrower.len() - 1] {
        rooms.push(marks);
        rooms.sort_by(|x, y| y.total_cmp(x));
    }
    rooms.retain(|&room| room < word.width().min(widest));
    html! {
        span.word { (word.within(widest).html()) }
        @for room in rooms { template.shorter.partial[room < marks] { (word.within(room).html()) } }
    }
}

/// A button for each segment of a level, and the templates that a click on one opens.
fn level_row(tree: &Tree, level_index: usize, blocks: &[BlockCost]) -> Markup {
    let level = &tree.levels[level_index];
    let layout = level
        .power_circuit
        .as_ref()
        .map(|circuit| CircuitLayout::new(level, circuit));
    let segments = level.segments.iter().enumerate();
    html! {
        div.level data-level=(level.number) {
            span.name { (level.name()) }
            div.segments {
                @for (index, segment) in segments.filter(|(_, segment)| !segment.is_padding()) {
                    button.segment.pinches[segment.has_pinch()].judges[tree.is_reason(level, segment)]
                        type="button" title=(segment.name()) data-segment=(index)
                        data-from=(segment.leaves.start) data-to=(segment.leaves.end) {
                        (caption(&MathText::of_pieces(&level.caption(segment))))
                        template.details { (details(tree, level_index, layout.as_ref(), segment)) }
                    }
                }
                button.folded type="button" hidden {}
            }
            (level_templates(&tree.symbols, level, layout.as_ref(), blocks))
        }
    }
}

/// The reason for the verdict, and why each opposite pair of survivors does not pinch.
fn reason(tree: &Tree) -> Markup {
    let Tree {
        reason, symbols, ..
    } = tree;
    let pairs = reason.details(symbols);
    let (open, closed) = pairs.split_at(pairs.len().min(OPEN_PAIRS));
    let list = |items: &[Phrase]| {
        html! { @if !items.is_empty() { ul { @for item in items { li { (sentence(item)) } } } } }
    };
    html! {
        section #reason {
            p { (sentence(&reason.sentence(symbols))) }
            (list(open))
            @if !closed.is_empty() {
                details { summary { "The other opposite pairs (" (closed.len()) ")" } (list(closed)) }
            }
            @if let Some(survivors) = reason.full_list() {
                details { summary { "All survivors" } (sentence(&survivors)) }
            }
        }
    }
}

/// How to read the tree, and how to move in it.
fn legend(tree: &Tree) -> Markup {
    html! {
        p.hint {
            mark { "Green" } " letters pinch in the step above. "
            @if tree.reason.has_survivors() { mark.survives { "Red" } " ones survive to the root. " }
            @if !tree.reason.pairs().is_empty() { "A red frame is a step that judged a pair of them." }
        }
        p.hint {
            "Click a merge. " kbd { "↑" } " " kbd { "↓" } " step through the levels, and "
            kbd { "←" } " " kbd { "→" } " along one."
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
            (reason(tree))
            @for note in &tree.background(circuit) { p.hint { (sentence(note)) } }
            @if !tree.levels.is_empty() { (legend(tree)) }
        }
    }
}

/// The text of an HTML file.
pub(super) fn write(tree: &Tree, word: &str, circuit: &Circuit) -> String {
    let blocks = blocks::by_level(circuit);
    let blocks_of = |index: usize| {
        let of_level = blocks.get(&tree.levels[index].number);
        of_level.map_or(&[][..], Vec::as_slice)
    };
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
                        (level_row(tree, level_index, blocks_of(level_index)))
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
