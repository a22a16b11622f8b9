//! The rings of a merge as a table. In a narrow window the style sheet stacks the cells of each row.

use maud::{Markup, html};

use super::{math, sentence};
use crate::explanation::phrase::Phrase;
use crate::explanation::rings::{Outcome, Ring};
use crate::explanation::symbols::Symbols;

fn table(symbols: &Symbols, first_number: usize, rings: &[Ring]) -> Markup {
    let Symbols { u, v, y, .. } = symbols;
    html! {
        table.rings {
            thead { tr {
                @for name in ["ring", "letters", "row", "condition", u, y, v, "product", "outcome"] {
                    th { (name) }
                }
            } }
            tbody {
                @for (number, ring) in (first_number..).zip(rings) { (row(symbols, number, ring)) }
            }
        }
    }
}

fn row(symbols: &Symbols, number: usize, ring: &Ring) -> Markup {
    let [opening, closing] = &ring.letters;
    let [u, v] = &ring.blocks;
    let value = |name: &str, text: Option<&String>| {
        html! { td.value data-name=(name) { @if let Some(text) = text { (math(text)) } } }
    };
    html! {
        tr.holds[ring.outcome == Outcome::Holds].fails[ring.is_reason] {
            td.numbered data-name="ring" { (number) }
            td { (math(opening)) " … " (math(closing)) }
            td.numbered data-name="row" { @if let Some(row) = ring.row { (row) } }
            td { @if ring.row.is_some() { (math(&ring.condition(symbols))) } }
            (value(symbols.u, Some(u)))
            (value(symbols.y, ring.y.as_ref()))
            (value(symbols.v, Some(v)))
            (value("product", ring.product.as_ref()))
            td.outcome { (outcome(symbols, ring)) }
        }
    }
}

fn outcome(symbols: &Symbols, ring: &Ring) -> Markup {
    let why_not = ring.why_not(symbols);
    // Letters that are not inverses have no condition that could fail.
    let is_no_pair = ring.row.is_none() && ring.outcome == Outcome::Fails;
    html! {
        @if is_no_pair { "nothing to judge" } @else { strong { (ring.outcome.in_words()) } }
        @if let Some(power) = &ring.pinches_to { ": pinches to " (math(power)) }
        @if let Some(why_not) = why_not { ": " (sentence(&why_not)) }
    }
}

pub(super) fn rings_hint(symbols: &Symbols) -> Phrase {
    let Symbols { u, v, y, .. } = symbols;
    Phrase::new("A ring pairs a letter ")
        .math(&symbols.b)
        .prose(" or ")
        .math(&format!("{}^-1", symbols.b))
        .prose(&format!(
            " on each side of the cut, from the cut outwards. The blocks {u} and {v} lie just inside \
             its letters, and the rings further in have pinched to a power with the exponent {y}. The \
             product is that of these three. Rows are those of Lemma 56 of Mattes and Weiß."
        ))
}

/// The rings that are not reached are in a table of their own, which is closed.
pub(super) fn rings(symbols: &Symbols, rings: &[Ring]) -> Markup {
    let reached = rings.partition_point(|ring| ring.outcome != Outcome::NotReached);
    let (reached, others) = rings.split_at(reached);
    html! {
        (table(symbols, 1, reached))
        @if !others.is_empty() {
            details {
                summary {
                    @if others.len() == 1 { "One more ring is" } @else { (others.len()) " more rings are" }
                    " not reached"
                }
                (table(symbols, reached.len() + 1, others))
            }
        }
        p.hint data-from-level="rings-hint" {}
    }
}
