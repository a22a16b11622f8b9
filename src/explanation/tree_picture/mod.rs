//! The tree on one slide, with the root on top. A level with too many segments to write them out is a
//! strip of cells, coloured where a letter pinches.

use maud::{Markup, html};

use super::palette::{FAINT, GREEN, INK, MUTED, PAPER, RED, TINT};
use super::rings::{Outcome, Ring};
use super::tree::{Level, Piece, Segment, Step, Tree};
use super::typeset::{self, Formula, HEADING, SLIDE, label, legend, px};
use crate::Circuit;
use crate::system::figures::{readable, writable};

/// The tree lies between these, to the right of the levels' names.
const LEFT: f64 = 130.0;
const RIGHT: f64 = SLIDE.0 - 30.0;

/// The font sizes: the largest, that of shortened words, and the least.
const LARGEST: f64 = 34.0;
const SHORTENED: f64 = 16.0;
const LEAST: f64 = 13.0;

/// A narrower cell has no room even for a shortened word.
const NARROWEST: f64 = 100.0;

const STRIP: f64 = 16.0;
const CHIP: f64 = 12.0;
const VERDICT: f64 = 44.0;
const FOOT: f64 = 70.0;

/// The room that a box leaves around its word, in em, and between itself and the next, in pixels.
const PADDING: f64 = 0.7;
const MARGIN: f64 = 6.0;

struct Row<'a> {
    level: &'a Level,
    /// The font size, unless the row is a strip.
    size: Option<f64>,
    top: f64,
    height: f64,
}

struct Layout<'a> {
    tree: &'a Tree,
    /// The width of a leaf.
    unit: f64,
    rows: Vec<Row<'a>>,
    gap: f64,
}

/// A disc with a ring's row: filled if it holds.
fn chip(text: &str, holds: bool) -> Markup {
    let (ground, line, ink) = if holds {
        (GREEN, GREEN, PAPER)
    } else {
        (PAPER, INK, INK)
    };
    html! {
        circle r=(CHIP) fill=(ground) stroke=(line) stroke-width="1.5" {}
        text y="5.5" font-size="16" font-weight="bold" text-anchor="middle" fill=(ink) { (text) }
    }
}

/// The rings up to the first that fails, with dots for those that `room` does not hold.
fn chips(rings: &[Ring], (x, y): (f64, f64), room: f64) -> Markup {
    let judged = rings
        .iter()
        .filter(|x| matches!(x.outcome, Outcome::Holds | Outcome::Fails));
    let mut chips = Vec::from_iter(judged.map(|ring| {
        let row = ring.row.map_or("≠".to_owned(), |row| row.to_string());
        (row, ring.outcome == Outcome::Holds)
    }));
    let pitch = 2.0 * CHIP + 3.0;
    let most = ((room / pitch) as usize).max(2);
    if chips.len() > most {
        chips.splice(most - 2..chips.len() - 1, [("…".to_owned(), true)]);
    }
    let first = x - pitch * (chips.len() as f64 - 1.0) / 2.0;
    html! {
        @for (at, (text, holds)) in chips.iter().enumerate() {
            g transform={ "translate(" (px(first + pitch * at as f64)) " " (px(y)) ")" } { (chip(text, *holds)) }
        }
    }
}

impl<'a> Row<'a> {
    /// `largest` is the largest font size that leaves room for the other rows.
    fn new(level: &'a Level, unit: f64, largest: f64) -> Row<'a> {
        let room = |segment: &Segment| segment.leaves.len() as f64 * unit - MARGIN;
        let fitting = level
            .shown()
            .map(|x| room(x) / (Formula::of_pieces(&level.caption(x)).width() + PADDING));
        let fitting = fitting.fold(largest, f64::min).floor();
        let is_wide = level.shown().any(|x| room(x) >= NARROWEST);
        let size = Some(fitting)
            .filter(|&size| size >= LEAST)
            .or(is_wide.then_some(SHORTENED));
        let rise = level
            .shown()
            .map(|x| Formula::of_pieces(&level.caption(x)).rise())
            .fold(0.4, f64::max);
        let height = size.map_or(STRIP, |size| size * (1.4 + rise));
        Row {
            level,
            size,
            top: 0.0,
            height,
        }
    }
}

impl<'a> Layout<'a> {
    fn new(tree: &'a Tree) -> Layout<'a> {
        let unit = (RIGHT - LEFT) / tree.leaves().max(1) as f64;
        let largest = (140.0 / tree.levels.len() as f64).clamp(SHORTENED + 4.0, LARGEST);
        let levels = tree.levels.iter().filter(|_| tree.leaves() > 0);
        let mut rows: Vec<Row> = levels.map(|x| Row::new(x, unit, largest)).collect();
        // Two strips are joined by no edges, and lie close together.
        let gaps = |row: &Row| if row.size.is_some() { 1.0 } else { 0.25 };
        let taken: f64 = rows.iter().map(|row| row.height).sum();
        let free = SLIDE.1 - HEADING - VERDICT - 24.0 - FOOT - taken;
        let gap = (free / rows.iter().skip(1).map(gaps).sum::<f64>().max(1.0)).clamp(40.0, 130.0);
        let mut top = HEADING + VERDICT + 24.0;
        for row in rows.iter_mut().rev() {
            row.top = top;
            top += row.height + gap * gaps(row);
        }
        Layout {
            tree,
            unit,
            rows,
            gap,
        }
    }

    fn middle(&self, segment: &Segment) -> f64 {
        LEFT + self.unit * (segment.leaves.start + segment.leaves.end) as f64 / 2.0
    }

    /// The edges from a segment down to its factors, with the rings where they meet.
    fn edges(&self, at: usize, segment: &Segment) -> Markup {
        let (row, factors) = (&self.rows[at], self.tree.factors(at, segment));
        let (x, bottom) = (self.middle(segment), row.top + row.height);
        let fork = bottom + self.gap / 2.0;
        let mut path = format!("M{} {}V{}", px(x), px(bottom), px(fork));
        for factor in &factors {
            let (end, top) = (px(self.middle(factor)), px(self.rows[at - 1].top));
            path += &format!("M{} {}H{end}V{top}", px(x), px(fork));
        }
        let (first, last) = (
            self.middle(factors[0]),
            self.middle(factors[factors.len() - 1]),
        );
        html! {
            path d=(path) fill="none" stroke=(MUTED) stroke-width="1.5" {}
            (chips(&segment.rings, (x, fork), 2.0 * (x - first).min(last - x) + 2.0 * CHIP))
        }
    }

    fn segment(&self, row: &Row, segment: &Segment) -> Markup {
        let (x, cell) = (
            self.middle(segment),
            segment.leaves.len() as f64 * self.unit,
        );
        let Some(size) = row.size else {
            let width = cell - (cell / 5.0).min(3.0);
            return html! {
                rect x=(px(x - width / 2.0)) y=(px(row.top)) width=(px(width).max(0.1)) height=(STRIP)
                    fill=(if segment.has_pinch() { RED } else { FAINT }) {}
            };
        };
        let word = Formula::of_pieces(&row.level.caption(segment))
            .within((cell - MARGIN) / size - PADDING);
        let width = (size * (word.width() + 1.5 * PADDING).max(2.0))
            .min(cell - MARGIN)
            .max(2.0);
        html! {
            g {
                title { (segment.name()) @if let Some(word) = &segment.word { ": " (writable(word)) } }
                rect x=(px(x - width / 2.0)) y=(px(row.top)) width=(px(width)) height=(px(row.height))
                    rx="6" fill=(TINT) stroke=(MUTED) {}
                @if width > size {
                    (word.svg((x, row.top + row.height - 0.52 * size), size, "middle", INK))
                }
            }
        }
    }

    fn row(&self, at: usize) -> Markup {
        let row = &self.rows[at];
        html! {
            (label(&row.level.name(), (30.0, row.top + row.height / 2.0 + 6.0), 19.0, "start"))
            @if row.level.step == Step::Direct && row.size.is_some() {
                (label("direct", (30.0, row.top + row.height / 2.0 + 26.0), 15.0, "start"))
            }
            @for segment in row.level.shown() {
                @if at > 0 && row.size.is_some() { (self.edges(at, segment)) }
                (self.segment(row, segment))
            }
        }
    }

    fn verdict(&self) -> Markup {
        let (x, bottom) = ((LEFT + RIGHT) / 2.0, HEADING + VERDICT);
        let root = self.rows.last().filter(|row| row.level.segments.len() == 1);
        let colour = if self.tree.verdict == Some(true) {
            GREEN
        } else {
            INK
        };
        html! {
            @if let Some(root) = root {
                path d={ "M" (x) " " (bottom) "V" (px(root.top)) } stroke=(MUTED) stroke-width="1.5" {}
            }
            rect x=(x - 90.0) y=(HEADING) width="180" height=(VERDICT) rx=(VERDICT / 2.0) fill=(colour) {}
            text x=(x) y=(bottom - 13.0) font-size="26" text-anchor="middle" fill=(PAPER) {
                (self.tree.verdict_in_words())
            }
        }
    }

    /// Only the signs that the picture has.
    fn keys(&self) -> Vec<(Markup, &'static str)> {
        let written = || self.rows.iter().filter(|row| row.size.is_some());
        let rings = || {
            written()
                .flat_map(|row| row.level.shown())
                .flat_map(|x| &x.rings)
        };
        let has =
            |outcome, has_row| rings().any(|x| x.outcome == outcome && x.row.is_some() == has_row);
        let letter = Formula::of_pieces(&[Piece {
            text: "b".to_owned(),
            pinches: true,
        }]);
        let cell = html! { rect x="-6" y="-8" width="12" height=(STRIP) fill=(RED) {} };
        let keys = [
            (
                true,
                letter.svg((0.0, 7.0), 22.0, "middle", INK),
                "pinches in the step above",
            ),
            (
                written().count() < self.rows.len(),
                cell,
                "holds such a letter",
            ),
            (
                has(Outcome::Holds, true),
                chip("3", true),
                "a ring of row 3 holds",
            ),
            (
                has(Outcome::Fails, true),
                chip("3", false),
                "a ring of row 3 fails",
            ),
            (
                has(Outcome::Fails, false),
                chip("≠", false),
                "no inverse letters",
            ),
        ];
        keys.into_iter()
            .filter(|key| key.0)
            .map(|key| (key.1, key.2))
            .collect()
    }
}

/// The circuit's name and size, and the tree's notes.
pub(super) fn subtitle(tree: &Tree, circuit: &Circuit) -> String {
    let (gates, depth) = (readable(&circuit.gates()), circuit.depth());
    let circuit = format!("{circuit}: {gates} gates, depth {depth}.");
    Vec::from_iter([&circuit[..]].into_iter().chain(tree.notes())).join(" ")
}

/// The text of an SVG file.
pub(super) fn slide(tree: &Tree, word: &str, circuit: &Circuit) -> String {
    let layout = Layout::new(tree);
    let bottom = layout.rows.first().map_or(0.0, |row| row.top + row.height);
    let height = (bottom + FOOT).round().max(SLIDE.1);
    let body = html! {
        (layout.verdict())
        @for at in 0..layout.rows.len() { g { (layout.row(at)) } }
        (legend(&layout.keys(), height - 24.0))
    };
    let heading = ["The Britton tree of", word, &subtitle(tree, circuit)];
    typeset::slide((SLIDE.0, height), heading, body)
}
