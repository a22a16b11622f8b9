//! The small signs of the picture and its legend, each drawn around the origin.

use maud::{Markup, html};

use crate::explanation::palette::{BLUE, INK, MUTED, PAPER, RED};
use crate::explanation::svg::{LEGEND_DROP, LEGEND_FONT, STROKE, label};
use crate::explanation::typeset::px;

/// Patterns of dashes, as the length of a dash and that of a gap.
const GUARD_DASHES: &str = "3 2";
const NEGATIVE_EDGE_DASHES: &str = "6 3";

const HEAVY_STROKE: f64 = 2.0;

/// The colour of an edge or a marking with this digit.
pub(super) fn colour_of(digit: i64) -> &'static str {
    if digit > 0 { BLUE } else { RED }
}

/// Negative edges are dashed, so that a picture can be read without its colours.
pub(super) fn dashes_of(digit: i64) -> Option<&'static str> {
    (digit < 0).then_some(NEGATIVE_EDGE_DASHES)
}

fn with_sign(digit: i64) -> String {
    format!("{digit:+}").replace('-', "−")
}

/// A filled disc, or for a guard a dashed circle.
pub(super) fn node(radius: f64, is_guard: bool) -> Markup {
    let fill = if is_guard { PAPER } else { INK };
    let stroke = if is_guard { MUTED } else { INK };
    html! {
        circle r=(px(radius)) fill=(fill) stroke=(stroke) stroke-width=(STROKE)
            stroke-dasharray=[is_guard.then_some(GUARD_DASHES)] {}
    }
}

/// A coloured disc with a digit of a marking in it.
pub(super) fn marking_digit(digit: i64) -> Markup {
    const RADIUS: f64 = 12.0;
    const DROP: f64 = 4.5;
    const FONT: f64 = 13.0;
    const FONT_FOR_SEVERAL_FIGURES: f64 = 10.0;
    let font = if digit.abs() <= 9 {
        FONT
    } else {
        FONT_FOR_SEVERAL_FIGURES
    };
    html! {
        circle r=(RADIUS) fill=(colour_of(digit)) {}
        text y=(DROP) font-size=(font) font-weight="bold" text-anchor="middle" fill=(PAPER) {
            (with_sign(digit))
        }
    }
}

/// The digit of an edge, on a rounded patch that hides the arc behind it.
pub(super) fn edge_digit(digit: i64) -> Markup {
    const WIDTH: f64 = 26.0;
    const HEIGHT: f64 = 16.0;
    const DROP: f64 = 5.0;
    const FONT: f64 = 15.0;
    html! {
        rect x=(-WIDTH / 2.0) y=(-HEIGHT / 2.0) width=(WIDTH) height=(HEIGHT) rx=(HEIGHT / 2.0)
            fill=(PAPER) {}
        text y=(DROP) font-size=(FONT) text-anchor="middle" fill=(colour_of(digit)) {
            (with_sign(digit))
        }
    }
}

/// Marks the node q^e on the line of a token t^(q^e).
pub(super) fn diamond() -> Markup {
    const RADIUS: f64 = 9.0;
    let outline = format!("M0 -{RADIUS}L{RADIUS} 0L0 {RADIUS}L-{RADIUS} 0z");
    html! { path d=(outline) fill=(PAPER) stroke=(INK) stroke-width=(HEAVY_STROKE) {} }
}

/// A short stretch of an edge, for the legend.
pub(super) fn edge_key(digit: i64) -> Markup {
    const LENGTH: f64 = 32.0;
    let line = format!("M{} 0h{LENGTH}", -LENGTH / 2.0);
    html! {
        path d=(line) stroke=(colour_of(digit)) stroke-width=(HEAVY_STROKE)
            stroke-dasharray=[dashes_of(digit)] {}
    }
}

/// A guard, for the legend.
pub(super) fn guard_key() -> Markup {
    const RADIUS: f64 = 9.0;
    node(RADIUS, true)
}

/// The caption of a folded column, for the legend.
pub(super) fn folded_key() -> Markup {
    label("(k)", (0.0, LEGEND_DROP), LEGEND_FONT, "middle")
}
