//! The tree on one slide, with the root on top. A segment is a box with its word in it. A level with
//! too many segments for that is a *strip* of cells, coloured where a letter pinches.

mod discs;
mod layout;

use maud::{Markup, html};

use self::discs::{DISC_RADIUS, NO_ROW, disc, ring_discs};
use self::layout::{
    BOX_PADDING, FOOT_HEIGHT, Row, STRIP_HEIGHT, TREE_LEFT, TREE_RIGHT, TreeLayout, VERDICT_HEIGHT,
    room_for_box,
};
use super::palette::{FAINT, GREEN, INK, MUTED, PAPER, RED, TINT};
use super::rings::{Outcome, Ring};
use super::svg::{
    HEADING_HEIGHT, Key, MARGIN, NAME_FONT, SLIDE_HEIGHT, SLIDE_WIDTH, STROKE, Slide, label,
};
use super::tree::{Segment, Step, Tree};
use super::typeset::{MathText, px};
use super::writer::Piece;
use crate::Circuit;
use crate::system::figures::{readable, writable};

/// The text of an SVG file.
pub(super) fn slide(tree: &Tree, word: &str, circuit: &Circuit) -> String {
    let layout = TreeLayout::new(tree);
    let bottom = layout.rows.first().map_or(0.0, Row::bottom);
    let slide = Slide {
        width: SLIDE_WIDTH,
        height: (bottom + FOOT_HEIGHT).round().max(SLIDE_HEIGHT),
        title: "The Britton tree of",
        word,
        subtitle: &subtitle(tree, circuit),
        picture: html! {
            (layout.verdict())
            @for index in 0..layout.rows.len() { g { (layout.row(index)) } }
        },
        keys: layout.keys(),
    };
    slide.to_svg()
}

/// The circuit's name and size, and the tree's notes.
pub(super) fn subtitle(tree: &Tree, circuit: &Circuit) -> String {
    let gates = readable(&circuit.gates());
    let size = format!("{circuit}: {gates} gates, depth {}.", circuit.depth());
    let mut sentences = vec![size.as_str()];
    sentences.extend(tree.notes());
    sentences.join(" ")
}

impl TreeLayout<'_> {
    /// A badge with the verdict, joined to the root if the levels reach that far.
    fn verdict(&self) -> Markup {
        const WIDTH: f64 = 180.0;
        const FONT: f64 = 26.0;
        const BOTTOM: f64 = HEADING_HEIGHT + VERDICT_HEIGHT;
        const BASELINE: f64 = BOTTOM - FONT / 2.0;
        let x = (TREE_LEFT + TREE_RIGHT) / 2.0;
        let root = self.rows.last().filter(|row| row.level.segments.len() == 1);
        let is_trivial = self.tree.verdict == Some(true);
        html! {
            @if let Some(root) = root {
                path d={ "M" (x) " " (BOTTOM) "V" (px(root.top)) }
                    stroke=(MUTED) stroke-width=(STROKE) {}
            }
            rect x=(x - WIDTH / 2.0) y=(HEADING_HEIGHT) width=(WIDTH) height=(VERDICT_HEIGHT)
                rx=(VERDICT_HEIGHT / 2.0) fill=(if is_trivial { GREEN } else { INK }) {}
            text x=(x) y=(BASELINE) font-size=(FONT) text-anchor="middle" fill=(PAPER) {
                (self.tree.verdict_in_words())
            }
        }
    }

    fn row(&self, index: usize) -> Markup {
        let row = &self.rows[index];
        html! {
            (row_name(row))
            @for segment in row.level.shown() {
                @if let Some(font) = row.font {
                    @if index > 0 { (self.edges(index, segment)) }
                    (self.word_box(row, segment, font))
                } @else {
                    (self.strip_cell(row, segment))
                }
            }
        }
    }

    /// The edges from a segment down to its factors, with the rings where they fork.
    fn edges(&self, row_index: usize, segment: &Segment) -> Markup {
        let x = self.centre(segment);
        let top = self.rows[row_index].bottom();
        let fork = top + self.gap / 2.0;
        let bottom = self.rows[row_index - 1].top;
        let factors = self.tree.factors(row_index, segment);
        let ends: Vec<f64> = factors.iter().map(|factor| self.centre(factor)).collect();

        let mut path = format!("M{} {}V{}", px(x), px(top), px(fork));
        for &end in &ends {
            path += &format!("M{} {}H{}V{}", px(x), px(fork), px(end), px(bottom));
        }
        // The discs are centred on the fork, and may reach as far as its shorter arm.
        let shorter_arm = (x - ends[0]).min(ends[ends.len() - 1] - x);
        let room = 2.0 * shorter_arm + 2.0 * DISC_RADIUS;
        html! {
            path d=(path) fill="none" stroke=(MUTED) stroke-width=(STROKE) {}
            (ring_discs(&segment.rings, (x, fork), room))
        }
    }

    fn word_box(&self, row: &Row, segment: &Segment, font: f64) -> Markup {
        // These three are in em. A box that has the room is wider than it has to be.
        const ROOMY_PADDING: f64 = 1.5 * BOX_PADDING;
        const ROOMY_LEAST_WIDTH: f64 = 2.0;
        const BASELINE_RISE: f64 = 0.52;
        const LEAST_WIDTH: f64 = 2.0;
        const CORNER_RADIUS: f64 = 6.0;

        let x = self.centre(segment);
        let room = room_for_box(segment, self.leaf_width);
        let word = MathText::of_pieces(&row.level.caption(segment));
        let word = word.within(room / font - BOX_PADDING);
        let roomy_width = font * (word.width() + ROOMY_PADDING).max(ROOMY_LEAST_WIDTH);
        let width = roomy_width.min(room).max(LEAST_WIDTH);
        let holds_a_letter = width > font;
        html! {
            g {
                title {
                    (segment.name())
                    @if let Some(word) = &segment.word { ": " (writable(word)) }
                }
                rect x=(px(x - width / 2.0)) y=(px(row.top))
                    width=(px(width)) height=(px(row.height))
                    rx=(CORNER_RADIUS) fill=(TINT) stroke=(MUTED) {}
                @if holds_a_letter {
                    (word.svg((x, row.bottom() - BASELINE_RISE * font), font, "middle", INK))
                }
            }
        }
    }

    fn strip_cell(&self, row: &Row, segment: &Segment) -> Markup {
        const WIDEST_SPACING: f64 = 3.0;
        // `px` would round a thinner cell away.
        const LEAST_WIDTH: f64 = 0.1;
        let room = segment.leaves.len() as f64 * self.leaf_width;
        // A fifth of the room stays empty, to part the cell from its neighbours.
        let width = room - (room / 5.0).min(WIDEST_SPACING);
        html! {
            rect x=(px(self.centre(segment) - width / 2.0)) y=(px(row.top))
                width=(px(width).max(LEAST_WIDTH)) height=(STRIP_HEIGHT)
                fill=(if segment.has_pinch() { RED } else { FAINT }) {}
        }
    }

    /// The legend, with only the signs that the picture has.
    fn keys(&self) -> Vec<Key> {
        let drawn_rings: Vec<&Ring> = self
            .rows
            .iter()
            .filter(|row| !row.is_strip())
            .flat_map(|row| row.level.shown())
            .flat_map(|segment| &segment.rings)
            .collect();
        let has_ring_with_row = |outcome| {
            let mut rings = drawn_rings.iter();
            rings.any(|ring| ring.outcome == outcome && ring.row.is_some())
        };
        let fails_without_row = |ring: &&Ring| ring.outcome == Outcome::Fails && ring.row.is_none();

        let mut keys = vec![Key::new(pinching_letter_key(), "pinches in the step above")];
        if self.rows.iter().any(Row::is_strip) {
            keys.push(Key::new(pinching_cell_key(), "holds such a letter"));
        }
        if has_ring_with_row(Outcome::Holds) {
            keys.push(Key::new(disc("3", true), "a ring of row 3 holds"));
        }
        if has_ring_with_row(Outcome::Fails) {
            keys.push(Key::new(disc("3", false), "a ring of row 3 fails"));
        }
        if drawn_rings.iter().any(fails_without_row) {
            keys.push(Key::new(disc(NO_ROW, false), "no inverse letters"));
        }
        keys
    }
}

/// The name of a row's level. The direct stage says so in a note below, if there is room.
fn row_name(row: &Row) -> Markup {
    const NAME_DROP: f64 = 6.0;
    const NOTE_DROP: f64 = 26.0;
    const NOTE_FONT: f64 = 15.0;
    let middle = row.top + row.height / 2.0;
    html! {
        (label(&row.level.name(), (MARGIN, middle + NAME_DROP), NAME_FONT, "start"))
        @if row.level.step == Step::Direct && !row.is_strip() {
            (label("direct", (MARGIN, middle + NOTE_DROP), NOTE_FONT, "start"))
        }
    }
}

fn pinching_letter_key() -> Markup {
    const FONT: f64 = 22.0;
    const DROP: f64 = 7.0;
    let letter = Piece {
        text: "b".to_owned(),
        pinches: true,
    };
    MathText::of_pieces(&[letter]).svg((0.0, DROP), FONT, "middle", INK)
}

fn pinching_cell_key() -> Markup {
    const WIDTH: f64 = 12.0;
    html! {
        rect x=(-WIDTH / 2.0) y=(-STRIP_HEIGHT / 2.0) width=(WIDTH) height=(STRIP_HEIGHT)
            fill=(RED) {}
    }
}
