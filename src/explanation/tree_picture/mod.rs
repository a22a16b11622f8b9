//! The tree on one slide, with the root on top. A segment is a box with its word in it. A level with
//! too many segments for that is a *strip* of cells, coloured where a letter pinches or
//! survives.

mod discs;
mod layout;

use maud::{Markup, html};

use self::discs::{DISC_RADIUS, Disc, disc, ring_discs};
use self::layout::{
    BOX_PADDING, FOOT_HEIGHT, Row, STRIP_HEIGHT, TREE_LEFT, TREE_RIGHT, TreeLayout, VERDICT_HEIGHT,
    room_for_box,
};
use super::heading::Heading;
use super::palette::{FAINT, GREEN, INK, MUTED, PAPER, RED, TINT};
use super::phrase::Phrase;
use super::svg::{Key, MARGIN, NAME_FONT, SLIDE_HEIGHT, SLIDE_WIDTH, STROKE, Slide, label};
use super::tree::{Segment, Step, Tree};
use super::typeset::{MathText, colour_of, px};
use super::writer::{Mark, Piece};
use crate::Circuit;
use crate::system::figures::writable;

/// The most opposite pairs for which the heading says why they do not pinch.
const MOST_PAIRS: usize = 4;

/// The width of the red line around a step that judged a surviving pair.
const REASON_STROKE: f64 = 2.5;

/// The text of an SVG file.
pub(super) fn slide(tree: &Tree, word: &str, circuit: &Circuit) -> String {
    let heading = heading(tree, word, circuit);
    let layout = TreeLayout::new(tree, heading.height());
    let bottom = layout.rows.first().map_or(0.0, Row::bottom);
    let slide = Slide {
        width: SLIDE_WIDTH,
        height: (bottom + FOOT_HEIGHT).round().max(SLIDE_HEIGHT),
        heading,
        picture: html! {
            (layout.verdict())
            @for index in 0..layout.rows.len() { g { (layout.row(index)) } }
        },
        keys: layout.keys(),
    };
    slide.to_svg()
}

fn heading<'a>(tree: &Tree, word: &'a str, circuit: &Circuit) -> Heading<'a> {
    let mut heading = Heading::new("The Britton tree of", word);
    heading.add_lead(&tree.reason.sentence(&tree.symbols));
    let mut details = tree.reason.details(&tree.symbols);
    if details.len() > MOST_PAIRS {
        let others = details.split_off(MOST_PAIRS - 1).len();
        details.push(Phrase::new(&format!(
            "The text and the page have the other {others} pairs."
        )));
    }
    for detail in &details {
        heading.add_detail(detail);
    }
    for note in &tree.background(circuit) {
        heading.add_note(note);
    }
    heading
}

impl TreeLayout<'_> {
    /// A badge with the verdict, joined to the root if the levels reach that far.
    fn verdict(&self) -> Markup {
        const WIDTH: f64 = 180.0;
        const FONT: f64 = 26.0;
        let bottom = self.top + VERDICT_HEIGHT;
        let baseline = bottom - FONT / 2.0;
        let x = (TREE_LEFT + TREE_RIGHT) / 2.0;
        let root = self.rows.last().filter(|row| row.level.segments.len() == 1);
        let is_trivial = self.tree.verdict == Some(true);
        html! {
            @if let Some(root) = root {
                path d={ "M" (x) " " (bottom) "V" (px(root.top)) }
                    stroke=(MUTED) stroke-width=(STROKE) {}
            }
            rect x=(x - WIDTH / 2.0) y=(self.top) width=(WIDTH) height=(VERDICT_HEIGHT)
                rx=(VERDICT_HEIGHT / 2.0) fill=(if is_trivial { GREEN } else { INK }) {}
            text x=(x) y=(baseline) font-size=(FONT) text-anchor="middle" fill=(PAPER) {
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
                    @if row.level.step == Step::Leaves { (self.spelling_under(row, segment)) }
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
        let is_reason = self.tree.is_reason(row.level, segment);
        html! {
            g {
                title {
                    (segment.name())
                    @if let Some(word) = &segment.word { ": " (writable(word)) }
                }
                rect x=(px(x - width / 2.0)) y=(px(row.top))
                    width=(px(width)) height=(px(row.height))
                    rx=(CORNER_RADIUS) fill=(TINT) stroke=(if is_reason { RED } else { MUTED })
                    stroke-width=[is_reason.then_some(REASON_STROKE)] {}
                @if holds_a_letter {
                    (word.svg((x, row.bottom() - BASELINE_RISE * font), font, "middle", INK))
                }
            }
        }
    }

    /// A leaf a whose letters b^±1 are of interest has its spelling under it, if that fits.
    fn spelling_under(&self, row: &Row, leaf: &Segment) -> Markup {
        const FONT: f64 = 14.0;
        const DROP: f64 = 18.0;
        let spelling = MathText::of_pieces(&leaf.spelled);
        let fits = FONT * spelling.width() <= self.leaf_width;
        html! {
            @if leaf.spells_an_a && fits {
                (spelling.svg((self.centre(leaf), row.bottom() + DROP), FONT, "middle", MUTED))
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
        // Survivors are the reason for the verdict, so they are not left to a pinch in the same cell.
        let colour = if segment.has_survivor() {
            RED
        } else if segment.has_pinch() {
            GREEN
        } else {
            FAINT
        };
        html! {
            rect x=(px(self.centre(segment) - width / 2.0)) y=(px(row.top))
                width=(px(width).max(LEAST_WIDTH)) height=(STRIP_HEIGHT)
                fill=(colour) {}
        }
    }

    /// The legend, with only the signs that the picture has.
    fn keys(&self) -> Vec<Key> {
        let boxes = self.rows.iter().filter(|row| !row.is_strip());
        let rings = boxes
            .flat_map(|row| row.level.shown())
            .flat_map(|segment| &segment.rings);
        let discs: Vec<Disc> = rings.filter_map(Disc::of).collect();
        let has_strips = self.rows.iter().any(Row::is_strip);
        let letter_key = |mark| letter_key(&self.tree.symbols.b, mark, has_strips);

        let mut keys = vec![Key::new(letter_key(Mark::Pinches), "pinches above")];
        if self.tree.reason.has_survivors() {
            keys.push(Key::new(letter_key(Mark::Survives), "survives"));
        }
        for (kind, meaning) in [
            (Disc::Holds, "a ring of row 3 holds"),
            (Disc::Fails, "a ring of row 3 fails"),
            (Disc::Reason, "a pair that survives"),
            (Disc::NoInverses, "not inverses"),
        ] {
            if discs.contains(&kind) {
                keys.push(Key::new(disc(kind, "3"), meaning));
            }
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

/// A marked letter, and if there are strips, a cell that holds one.
fn letter_key(name: &str, mark: Mark, has_strips: bool) -> Markup {
    const FONT: f64 = 22.0;
    const DROP: f64 = 7.0;
    const ROOM: f64 = 1.4;
    const CELL_WIDTH: f64 = 8.0;
    const CELL_LEFT: f64 = -14.0;
    const CENTRE: f64 = 8.0;
    let letter = MathText::of_pieces(&[Piece::new(name, mark)]).within(ROOM);
    html! {
        @if has_strips {
            rect x=(CELL_LEFT) y=(-STRIP_HEIGHT / 2.0) width=(CELL_WIDTH) height=(STRIP_HEIGHT)
                fill=[colour_of(mark)] {}
        }
        (letter.svg((CENTRE, DROP), FONT, "middle", INK))
    }
}
