//! The rings of a merge, as a row of discs. Each holds the ring's row in the paper's table, and is
//! filled if the ring holds.

use maud::{Markup, html};

use crate::explanation::palette::{GREEN, INK, PAPER};
use crate::explanation::rings::{Outcome, Ring};
use crate::explanation::svg::{STROKE, placed};

pub(super) const DISC_RADIUS: f64 = 12.0;
const DISC_SPACING: f64 = 3.0;
const DISC_FONT: f64 = 16.0;
const TEXT_DROP: f64 = 5.5;

/// However little room there is, the dots and the last ring are shown.
const FEWEST_DISCS: usize = 2;

/// Stands for the row of a ring whose letters are not inverses.
pub(super) const NO_ROW: &str = "≠";

/// A disc around the origin.
pub(super) fn disc(text: &str, holds: bool) -> Markup {
    let fill = if holds { GREEN } else { PAPER };
    let stroke = if holds { GREEN } else { INK };
    let text_colour = if holds { PAPER } else { INK };
    html! {
        circle r=(DISC_RADIUS) fill=(fill) stroke=(stroke) stroke-width=(STROKE) {}
        text y=(TEXT_DROP) font-size=(DISC_FONT) font-weight="bold" text-anchor="middle"
            fill=(text_colour) { (text) }
    }
}

/// The rings up to the first that fails, centred on a point. If they need more width than `room`,
/// dots stand for some before the last.
pub(super) fn ring_discs(rings: &[Ring], (x, y): (f64, f64), room: f64) -> Markup {
    let disc_of = |ring: &Ring| {
        let row = ring.row.map_or(NO_ROW.to_owned(), |row| row.to_string());
        disc(&row, ring.outcome == Outcome::Holds)
    };
    let mut discs: Vec<Markup> = rings
        .iter()
        .filter(|ring| ring.outcome.holds().is_some())
        .map(disc_of)
        .collect();
    let pitch = 2.0 * DISC_RADIUS + DISC_SPACING;
    let most = ((room / pitch) as usize).max(FEWEST_DISCS);
    if discs.len() > most {
        let last = discs.len() - 1;
        discs.splice(most - FEWEST_DISCS..last, [disc("…", true)]);
    }
    let first_x = x - pitch * (discs.len() as f64 - 1.0) / 2.0;
    html! {
        @for (index, disc) in discs.into_iter().enumerate() {
            (placed((first_x + pitch * index as f64, y), disc))
        }
    }
}
