//! The content of the picture as HTML that wraps, for a window in which the picture does not fit.

use britton_circuits::Digits;
use maud::{Markup, html};

use super::layout::{CircuitLayout, PlacedColumn};
use crate::explanation::power_circuit::Token;
use crate::explanation::typeset::MathText;

impl CircuitLayout<'_> {
    /// Each chain with its nodes, and under each node the marking of its logarithm.
    pub fn list_of_nodes(&self) -> Markup {
        let same_chain = |x: &PlacedColumn, y: &PlacedColumn| self.chain_of(x) == self.chain_of(y);
        html! {
            @for chain in self.columns.chunk_by(same_chain) {
                div.chain {
                    span.hint { "chain " (self.chain_of(&chain[0]) + 1) }
                    @for column in chain { (self.entry(column)) }
                }
            }
        }
    }

    /// Each token with its marking.
    pub fn list_of_markings(&self, tokens: &[Token]) -> Markup {
        html! {
            @for token in tokens {
                p.token {
                    (MathText::new(&token.text).html())
                    span.hint { " has the marking " } (self.sum(&token.marking))
                }
            }
        }
    }

    fn entry(&self, column: &PlacedColumn) -> Markup {
        let caption = MathText::new(&column.content.caption).html();
        html! {
            @if let Some(node) = self.node_in(column) {
                span.node.guard[node.is_guard] {
                    span { (caption) }
                    small { @if node.is_guard { "guard" } @else { (self.sum(&node.edges)) } }
                }
            } @else {
                span.hint { "… " (caption) }
            }
        }
    }

    /// A marking as a signed sum of the values of its nodes, the highest first.
    fn sum(&self, marking: &Digits) -> Markup {
        let terms = marking.iter().rev().map(|&(node, digit)| {
            let value = &self.circuit.nodes[node].value;
            match digit {
                1 => format!("+{value}"),
                -1 => format!("-{value}"),
                _ => format!("{digit:+}*{value}"),
            }
        });
        let sum = Vec::from_iter(terms).join(" ");
        MathText::new(if marking.is_empty() { "0" } else { &sum }).html()
    }
}
