//! Gives each level of the tree a row of the slide, and each segment its part of the row.

use crate::explanation::svg::{MARGIN, SLIDE_HEIGHT, SLIDE_WIDTH};
use crate::explanation::tree::{Segment, Tree, TreeLevel};
use crate::explanation::typeset::{EXPONENT_RISE, MathText};

/// The tree lies between these, to the right of the names of the levels.
pub(super) const TREE_LEFT: f64 = 130.0;
pub(super) const TREE_RIGHT: f64 = SLIDE_WIDTH - MARGIN;

/// The verdict stands between the heading and the root.
pub(super) const VERDICT_HEIGHT: f64 = 44.0;
const VERDICT_TO_ROOT: f64 = 24.0;

/// The room under the leaves, for the legend.
pub(super) const FOOT_HEIGHT: f64 = 70.0;

/// The font sizes of all rows add up to at most this, so that the edges have room between them.
const SUM_OF_FONTS: f64 = 140.0;

/// The limit that this puts on the font of one row is kept between these two.
const FONT_LIMIT_IN_A_TALL_TREE: f64 = 20.0;
const FONT_LIMIT_IN_A_LOW_TREE: f64 = 34.0;

/// If its words do not fit in this font, a row shortens them, or becomes a strip.
const SMALLEST_FONT: f64 = 13.0;
const SHORTENED_FONT: f64 = 16.0;

/// A narrower box has no room even for a shortened word.
const NARROWEST_BOX_FOR_SHORTENING: f64 = 100.0;

/// The height of a box, in em, apart from the exponents in it.
const BOX_HEIGHT: f64 = 1.4;

/// How much wider than its word a box is at least, in em.
pub(super) const BOX_PADDING: f64 = 0.7;

/// The least room between two boxes of a row.
const BOX_SPACING: f64 = 6.0;

pub(super) const STRIP_HEIGHT: f64 = 16.0;

/// The gaps between the rows share the spare height of the slide, within these bounds.
const SMALLEST_GAP: f64 = 40.0;
const LARGEST_GAP: f64 = 130.0;

/// No edges start at a strip, so it needs only this part of a gap below it.
const GAP_UNDER_A_STRIP: f64 = 0.25;

pub(super) struct TreeLayout<'a> {
    pub tree: &'a Tree,
    /// The y of the upper edge of the verdict.
    pub top: f64,
    pub leaf_width: f64,
    /// One for each of the tree's levels, from the leaves upwards.
    pub rows: Vec<Row<'a>>,
    /// The room for the edges under a row of boxes.
    pub gap: f64,
}

pub(super) struct Row<'a> {
    pub level: &'a TreeLevel,
    /// The font size of its words. A row without one is a strip of cells.
    pub font: Option<f64>,
    pub top: f64,
    pub height: f64,
}

/// The most width that the box of a segment may take.
pub(super) fn room_for_box(segment: &Segment, leaf_width: f64) -> f64 {
    segment.leaves.len() as f64 * leaf_width - BOX_SPACING
}

impl<'a> Row<'a> {
    /// A row whose `top` is still to be set.
    fn new(level: &'a TreeLevel, leaf_width: f64, font_limit: f64) -> Self {
        let mut fitting_font = font_limit;
        let mut widest_room: f64 = 0.0;
        // A row without exponents is as high as one that has them, so that the rows look alike.
        let mut rise = EXPONENT_RISE;
        for segment in level.shown() {
            let word = MathText::of_pieces(&level.caption(segment));
            let room = room_for_box(segment, leaf_width);
            fitting_font = fitting_font.min(room / (word.width() + BOX_PADDING));
            widest_room = widest_room.max(room);
            rise = rise.max(word.rise());
        }
        let font = if fitting_font >= SMALLEST_FONT {
            Some(fitting_font.floor())
        } else if widest_room >= NARROWEST_BOX_FOR_SHORTENING {
            Some(SHORTENED_FONT)
        } else {
            None
        };
        Self {
            level,
            font,
            top: 0.0,
            height: font.map_or(STRIP_HEIGHT, |font| font * (BOX_HEIGHT + rise)),
        }
    }

    pub fn is_strip(&self) -> bool {
        self.font.is_none()
    }

    pub fn bottom(&self) -> f64 {
        self.top + self.height
    }

    /// The room that it needs below it, in gaps.
    fn gaps_below(&self) -> f64 {
        if self.is_strip() {
            GAP_UNDER_A_STRIP
        } else {
            1.0
        }
    }
}

impl<'a> TreeLayout<'a> {
    pub fn new(tree: &'a Tree, top: f64) -> Self {
        let leaf_width = (TREE_RIGHT - TREE_LEFT) / tree.leaves().max(1) as f64;
        let font_limit = (SUM_OF_FONTS / tree.levels.len() as f64)
            .clamp(FONT_LIMIT_IN_A_TALL_TREE, FONT_LIMIT_IN_A_LOW_TREE);
        let levels = if tree.leaves() > 0 {
            &tree.levels[..]
        } else {
            &[]
        };
        let mut rows: Vec<Row> = levels
            .iter()
            .map(|level| Row::new(level, leaf_width, font_limit))
            .collect();

        let root_top = top + VERDICT_HEIGHT + VERDICT_TO_ROOT;
        let rows_height: f64 = rows.iter().map(|row| row.height).sum();
        let spare_height = SLIDE_HEIGHT - root_top - FOOT_HEIGHT - rows_height;
        // The lowest row has nothing below it.
        let gaps: f64 = rows.iter().skip(1).map(Row::gaps_below).sum();
        let gap = (spare_height / gaps.max(1.0)).clamp(SMALLEST_GAP, LARGEST_GAP);

        let mut row_top = root_top;
        for row in rows.iter_mut().rev() {
            row.top = row_top;
            row_top += row.height + gap * row.gaps_below();
        }
        Self {
            tree,
            top,
            leaf_width,
            rows,
            gap,
        }
    }

    /// The x of the middle of the leaves below a segment.
    pub fn centre(&self, segment: &Segment) -> f64 {
        TREE_LEFT + self.leaf_width * (segment.leaves.start + segment.leaves.end) as f64 / 2.0
    }
}
