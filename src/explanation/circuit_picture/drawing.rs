//! Draws the chains, the nodes with their values, and the lines of the tokens.

use maud::{Markup, html};

use super::arcs::Arcs;
use super::layout::{
    COLUMNS_LEFT, CircuitLayout, LONGEST_TURNED_VALUE, NODES_Y, PlacedColumn, TOKEN_LINE_HEIGHT,
};
use super::signs;
use crate::explanation::palette::{FAINT, INK, MUTED, TINT};
use crate::explanation::power_circuit::Token;
use crate::explanation::svg::{MARGIN, NAME_FONT, label, placed};
use crate::explanation::typeset::{MathText, px};

/// The names of the rows and the tokens end here, a little before the first column.
const NAMES_RIGHT: f64 = COLUMNS_LEFT - 14.0;

/// The baseline of the name "node".
const NODES_NAME_BASELINE: f64 = NODES_Y + 6.0;

/// A token's name is this far below its line, which leaves room above for exponents.
const TOKEN_NAME_DROP: f64 = 8.0;

/// The tinted box behind a chain. It is narrower than its columns, to part it from the next.
const CHAIN_TOP: f64 = NODES_Y - 20.0;
const CHAIN_INSET: f64 = 2.0;
const CHAIN_CORNER_RADIUS: f64 = 8.0;

/// The name of a chain stands this far below its box.
const CHAIN_NAME_DROP: f64 = 20.0;
const CHAIN_NAME_FONT: f64 = 16.0;

/// Under a narrower chain there is room only for its number, without the word "chain".
const FULL_CHAIN_NAME_WIDTH: f64 = 76.0;

/// The baseline of the values is this far above the lower edge of the chains.
const VALUE_RISE: f64 = 12.0;

/// Where turned values end, and the baseline of the name "value" beside them.
const TURNED_VALUES_TOP: f64 = NODES_Y + 22.0;
const TURNED_VALUES_NAME_BASELINE: f64 = NODES_Y + 44.0;

/// From the baseline of a text without exponents to its middle, in em.
const TEXT_MIDDLE: f64 = 0.35;
/// Exponents move that middle up by their rise divided by this, since they are small.
const RISE_DIVISOR: f64 = 3.0;

/// The dots of a folded column.
const DOTS_BASELINE: f64 = NODES_Y + 2.0;
const DOTS_FONT: f64 = 18.0;

impl CircuitLayout<'_> {
    /// The nodes, their values, edges and chains.
    pub fn graph(&self) -> Markup {
        let values_name_baseline = if self.values.is_turned {
            TURNED_VALUES_NAME_BASELINE
        } else {
            self.chains_bottom - VALUE_RISE
        };
        let same_chain = |x: &PlacedColumn, y: &PlacedColumn| self.chain_of(x) == self.chain_of(y);
        html! {
            @for chain in self.columns.chunk_by(same_chain) { (self.chain(chain)) }
            (Arcs::new(self).draw())
            (label("node", (NAMES_RIGHT, NODES_NAME_BASELINE), NAME_FONT, "end"))
            (label("value", (NAMES_RIGHT, values_name_baseline), NAME_FONT, "end"))
            @for column in &self.columns { (self.column(column)) }
        }
    }

    /// A line for each token, with the digits of its marking under their nodes.
    pub fn markings(&self, tokens: &[Token]) -> Markup {
        html! {
            @for (lines_above, token) in tokens.iter().enumerate() {
                (self.token_line(token, self.height(lines_above) + TOKEN_LINE_HEIGHT / 2.0))
            }
        }
    }

    /// The column that ends the constant chain has no node, and belongs to that one chain.
    pub(super) fn chain_of(&self, column: &PlacedColumn) -> usize {
        let first = self.circuit.nodes.get(column.content.nodes.start);
        first.map_or(0, |node| node.chain)
    }

    /// The box behind the columns of one chain, and its name.
    fn chain(&self, columns: &[PlacedColumn]) -> Markup {
        let left = columns[0].left;
        let width: f64 = columns.iter().map(|column| column.width).sum();
        let number = self.chain_of(&columns[0]) + 1;
        let name = if width < FULL_CHAIN_NAME_WIDTH {
            number.to_string()
        } else {
            format!("chain {number}")
        };
        let name_at = (left + width / 2.0, self.chains_bottom + CHAIN_NAME_DROP);
        html! {
            rect x=(px(left + CHAIN_INSET)) y=(CHAIN_TOP)
                width=(px(width - 2.0 * CHAIN_INSET)) height=(px(self.chains_bottom - CHAIN_TOP))
                rx=(CHAIN_CORNER_RADIUS) fill=(TINT) {}
            (label(&name, name_at, CHAIN_NAME_FONT, "middle"))
        }
    }

    /// A node or the dots for folded ones, and the caption below.
    fn column(&self, column: &PlacedColumn) -> Markup {
        let x = column.centre();
        let Some(node) = self.node_in(column) else {
            return html! {
                (label("…", (x, DOTS_BASELINE), DOTS_FONT, "middle"))
                (self.caption(column, MUTED))
            };
        };
        let sign = signs::node(self.node_radius(), node.is_guard);
        html! {
            (placed((x, NODES_Y), html! { title { (node.value) } (sign) }))
            (self.caption(column, if node.is_guard { MUTED } else { INK }))
        }
    }

    fn caption(&self, column: &PlacedColumn, colour: &str) -> Markup {
        let text = MathText::new(&column.content.caption);
        let font = self.values.font;
        if !self.values.is_turned {
            let centre = (column.centre(), self.chains_bottom - VALUE_RISE);
            return text.svg(centre, font, "middle", colour);
        }
        let text = text.within(LONGEST_TURNED_VALUE / font);
        // A turned text lies to the left of its baseline, and its exponents reach further still.
        let baseline = column.centre() + font * (TEXT_MIDDLE + text.rise() / RISE_DIVISOR);
        html! {
            g transform={ "translate(" (px(baseline)) " " (TURNED_VALUES_TOP) ") rotate(-90)" } {
                (text.svg((0.0, 0.0), font, "end", colour))
            }
        }
    }

    fn token_line(&self, token: &Token, y: f64) -> Markup {
        let name = MathText::new(&token.text).within((NAMES_RIGHT - MARGIN) / NAME_FONT);
        let line = format!("M{COLUMNS_LEFT} {}H{}", px(y), px(self.width() - MARGIN));
        html! {
            g {
                title { (token.copies) " × " (token.text) ", e = " (token.exponent) }
                (name.svg((NAMES_RIGHT, y + TOKEN_NAME_DROP), NAME_FONT, "end", INK))
                path d=(line) stroke=(FAINT) {}
                @if let Some(node) = token.node {
                    (placed((self.x_of(node), y), signs::diamond()))
                }
                @for &(node, digit) in &token.marking {
                    (placed((self.x_of(node), y), signs::marking_digit(digit)))
                }
            }
        }
    }
}
