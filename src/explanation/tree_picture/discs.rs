//! The rings of a merge, as a row of discs. Each holds the ring's row in the paper's table, and is
//! filled if the ring holds. It is red if its letters survive.

use maud::{Markup, html};

use crate::explanation::palette::{FAINT, GREEN, INK, MUTED, PAPER, RED};
use crate::explanation::rings::Ring;
use crate::explanation::svg::{STROKE, placed};

pub(super) const DISC_RADIUS: f64 = 12.0;
const DISC_SPACING: f64 = 3.0;
const DISC_FONT: f64 = 16.0;
const TEXT_DROP: f64 = 5.5;

/// However little room there is, the dots and the last ring are shown.
const FEWEST_DISCS: usize = 2;

/// Stands for the row of a ring whose letters are not inverses.
const NO_ROW: &str = "≠";

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Disc {
    Holds,
    /// It fails, but one of its letters pinches later, or only spells an a.
    Fails,
    /// It fails, and both its letters survive.
    Reason,
    NoInverses,
}

impl Disc {
    /// A ring has a disc only if the wires say whether it holds.
    pub fn of(ring: &Ring) -> Option<Disc> {
        Some(if ring.outcome.holds()? {
            Disc::Holds
        } else if ring.is_reason {
            Disc::Reason
        } else if ring.row.is_some() {
            Disc::Fails
        } else {
            Disc::NoInverses
        })
    }
}

/// A disc around the origin, with the ring's row in it.
pub(super) fn disc(kind: Disc, row: &str) -> Markup {
    let (fill, stroke, text_colour) = match kind {
        Disc::Holds => (GREEN, GREEN, PAPER),
        Disc::Fails => (PAPER, INK, INK),
        Disc::Reason => (PAPER, RED, RED),
        Disc::NoInverses => (PAPER, FAINT, MUTED),
    };
    let text = if kind == Disc::NoInverses {
        NO_ROW
    } else {
        row
    };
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
        let row = ring.row.unwrap_or_default().to_string();
        Some(disc(Disc::of(ring)?, &row))
    };
    let mut discs: Vec<Markup> = rings.iter().filter_map(disc_of).collect();
    let pitch = 2.0 * DISC_RADIUS + DISC_SPACING;
    let most = ((room / pitch) as usize).max(FEWEST_DISCS);
    if discs.len() > most {
        let last = discs.len() - 1;
        discs.splice(most - FEWEST_DISCS..last, [disc(Disc::Holds, "…")]);
    }
    let first_x = x - pitch * (discs.len() as f64 - 1.0) / 2.0;
    html! {
        @for (index, disc) in discs.into_iter().enumerate() {
            (placed((first_x + pitch * index as f64, y), disc))
        }
    }
}
