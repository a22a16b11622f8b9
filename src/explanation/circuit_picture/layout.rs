//! Gives the columns their places, and their values a font.
//!
//! From the top down the picture has the arcs, the row of nodes, their values, the names of the
//! chains, and the lines of the tokens.

use super::columns::{Column, columns};
use crate::explanation::power_circuit::{Node, PowerCircuit};
use crate::explanation::svg::{MARGIN, SLIDE_WIDTH};
use crate::explanation::tree::TreeLevel;
use crate::explanation::typeset::MathText;

/// The columns start here. To their left stand the names of the rows and the tokens.
pub(super) const COLUMNS_LEFT: f64 = 230.0;

/// The width that the columns have on a slide of the usual size.
const COLUMNS_ROOM: f64 = SLIDE_WIDTH - COLUMNS_LEFT - MARGIN;

const NARROWEST_COLUMN: f64 = 28.0;

/// How much wider than its value a column is at least.
const COLUMN_PADDING: f64 = 14.0;

/// The most that a column is widened in order to fill the slide.
const MOST_WIDENING: f64 = 80.0;

/// The font sizes that are tried for values that are written from left to right.
const SMALLEST_VALUE_FONT: u32 = 14;
const LARGEST_VALUE_FONT: u32 = 26;

/// If none of those fits, the values are turned to run upwards, and shortened to this length.
const TURNED_VALUE_FONT: f64 = 16.0;
pub(super) const LONGEST_TURNED_VALUE: f64 = 120.0;

pub(super) const HIGHEST_ARC: f64 = 170.0;

/// The room between the highest arc's share of the height and the centres of the nodes. It holds
/// the upper half of a node, the straight ends of the arcs, and the label on the highest.
const ARC_CLEARANCE: f64 = 36.0;

/// The y of the centres of the nodes.
pub(super) const NODES_Y: f64 = HIGHEST_ARC + ARC_CLEARANCE;

/// From the centres of the nodes to the lower edge of the chains, apart from the values' height.
const VALUE_CLEARANCE: f64 = 34.0;

const CHAIN_NAMES_HEIGHT: f64 = 32.0;
pub(super) const TOKEN_LINE_HEIGHT: f64 = 38.0;

/// Nodes shrink from this radius until the narrowest column is [`COLUMN_IN_RADII`] radii wide.
const LARGEST_NODE_RADIUS: f64 = 13.0;
const COLUMN_IN_RADII: f64 = 3.5;

pub(in crate::explanation) struct CircuitLayout<'a> {
    pub(super) circuit: &'a PowerCircuit,
    pub(super) columns: Vec<PlacedColumn>,
    pub(super) values: ValueStyle,
    /// The lower edge of the boxes behind the chains.
    pub(super) chains_bottom: f64,
}

pub(super) struct PlacedColumn {
    pub content: Column,
    pub left: f64,
    pub width: f64,
}

/// How the values under the nodes are written.
#[derive(Clone, Copy)]
pub(super) struct ValueStyle {
    pub font: f64,
    /// Whether they run upwards, for want of room.
    pub is_turned: bool,
}

impl ValueStyle {
    /// The largest font in which all values fit side by side, or else the turned style.
    fn fitting(values: &[MathText]) -> Self {
        let horizontal = (SMALLEST_VALUE_FONT..=LARGEST_VALUE_FONT).map(|font| Self {
            font: font.into(),
            is_turned: false,
        });
        let turned = Self {
            font: TURNED_VALUE_FONT,
            is_turned: true,
        };
        horizontal
            .rev()
            .find(|style| style.total_width(values) <= COLUMNS_ROOM)
            .unwrap_or(turned)
    }

    /// The width that the column of this value needs.
    fn width(self, value: &MathText) -> f64 {
        if self.is_turned {
            NARROWEST_COLUMN
        } else {
            (self.font * value.width() + COLUMN_PADDING).max(NARROWEST_COLUMN)
        }
    }

    fn total_width(self, values: &[MathText]) -> f64 {
        values.iter().map(|value| self.width(value)).sum()
    }

    fn height(self, value: &MathText) -> f64 {
        if self.is_turned {
            (self.font * value.width()).min(LONGEST_TURNED_VALUE)
        } else {
            self.font * (1.0 + value.rise())
        }
    }
}

impl PlacedColumn {
    pub fn centre(&self) -> f64 {
        self.left + self.width / 2.0
    }
}

impl<'a> CircuitLayout<'a> {
    pub fn new(level: &TreeLevel, circuit: &'a PowerCircuit) -> Self {
        let contents = columns(level, circuit);
        let values: Vec<MathText> = contents
            .iter()
            .map(|column| MathText::new(&column.caption))
            .collect();
        let style = ValueStyle::fitting(&values);

        // The columns share the spare width equally.
        let spare_width = COLUMNS_ROOM - style.total_width(&values);
        let widening = (spare_width / values.len() as f64).clamp(0.0, MOST_WIDENING);
        let mut columns = Vec::new();
        let mut left = COLUMNS_LEFT;
        for (content, value) in contents.into_iter().zip(&values) {
            let width = style.width(value) + widening;
            columns.push(PlacedColumn {
                content,
                left,
                width,
            });
            left += width;
        }

        let heights = values.iter().map(|value| style.height(value));
        Self {
            circuit,
            columns,
            values: style,
            chains_bottom: NODES_Y + VALUE_CLEARANCE + heights.fold(0.0, f64::max),
        }
    }

    pub fn width(&self) -> f64 {
        let last = self.columns.last();
        last.map_or(COLUMNS_LEFT, |column| column.left + column.width) + MARGIN
    }

    /// The height of the picture with so many lines of tokens.
    pub fn height(&self, token_lines: usize) -> f64 {
        self.chains_bottom + CHAIN_NAMES_HEIGHT + TOKEN_LINE_HEIGHT * token_lines as f64
    }

    pub(super) fn node_radius(&self) -> f64 {
        self.columns
            .iter()
            .map(|column| column.width / COLUMN_IN_RADII)
            .fold(LARGEST_NODE_RADIUS, f64::min)
    }

    /// The centre of the column that holds this node.
    pub(super) fn x_of(&self, node: usize) -> f64 {
        let is_before = |column: &PlacedColumn| column.content.nodes.end <= node;
        self.columns[self.columns.partition_point(is_before)].centre()
    }

    /// The nodes that have a column of their own, each with the centre of that column.
    pub(super) fn shown_nodes(&self) -> impl Iterator<Item = (f64, &Node)> {
        self.columns
            .iter()
            .filter_map(|column| Some((column.centre(), self.node_in(column)?)))
    }

    /// The node of a column that is not folded.
    pub(super) fn node_in(&self, column: &PlacedColumn) -> Option<&Node> {
        let content = &column.content;
        (!content.is_folded).then(|| &self.circuit.nodes[content.nodes.start])
    }

    /// Whether some node has no column of its own.
    pub(super) fn folds_nodes(&self) -> bool {
        self.shown_nodes().count() < self.circuit.nodes.len()
    }
}
