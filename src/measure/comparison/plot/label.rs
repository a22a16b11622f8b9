//! A line of text with subscripts and exponents, which plotters cannot set.

use maud::{Markup, html};

use crate::Spec;
use crate::circuit::Problem;
use crate::system::figures::writable;

/// The size of a subscript or an exponent, in em.
const SCRIPT_SCALE: f64 = 0.72;
/// How far they stand below the baseline, in em.
const SUBSCRIPT_DROP: f64 = 0.2;
const EXPONENT_DROP: f64 = -0.4;

/// No font is at hand to measure with. This mean width, in em, is enough for the common ones.
const CHARACTER_WIDTH: f64 = 0.56;

#[derive(Clone)]
struct Run {
    text: String,
    /// How far it stands below the baseline, in em.
    drop: f64,
}

#[derive(Clone, Default)]
pub(super) struct Label {
    runs: Vec<Run>,
}

impl Label {
    /// Text that is shown as it is, such as a name that a user has chosen.
    pub(super) fn plain(text: &str) -> Label {
        Label::default().then(text)
    }

    /// The name of a series with this spec. Only a symbol such as `C_n` at its start is typeset.
    pub(super) fn of_series(name: &str, spec: &Spec) -> Label {
        let is_users_name = matches!(spec.problem, Problem::Formula(_)) && !spec.is_uniform();
        match name.split_once("_n") {
            Some((letter @ ("A" | "C" | "U"), rest)) if !is_users_name => {
                Label::plain(letter).with("n", SUBSCRIPT_DROP).then(rest)
            }
            _ => Label::plain(name),
        }
    }

    /// A sentence of ours, in which `^` raises a number, a letter or a bracket.
    pub(super) fn formula(text: &str) -> Label {
        let mut pieces = text.split('^');
        let mut label = Label::plain(pieces.next().unwrap_or_default());
        for piece in pieces {
            let (exponent, rest) = split_exponent(piece);
            label = label.with(exponent, EXPONENT_DROP).then(rest);
        }
        label
    }

    pub(super) fn then(self, text: &str) -> Label {
        self.with(text, 0.0)
    }

    fn with(mut self, text: &str, drop: f64) -> Label {
        let text = writable(text);
        self.runs.push(Run { text, drop });
        self
    }

    /// An estimate, in em.
    pub(super) fn width(&self) -> f64 {
        let characters: usize = self.runs.iter().map(|run| run.text.chars().count()).sum();
        characters as f64 * CHARACTER_WIDTH
    }

    /// The content of an SVG `text` element of this font size.
    pub(super) fn spans(&self, font: f64) -> Markup {
        let mut spans = Vec::new();
        let mut previous_drop = 0.0;
        for Run { text, drop } in &self.runs {
            // SVG places each span relative to the one before it.
            let step = (drop * font).round() - (previous_drop * font).round();
            let size = (*drop != 0.0).then(|| (SCRIPT_SCALE * font).round());
            spans.push(html! { tspan dy=(step) font-size=[size] { (text) } });
            previous_drop = *drop;
        }
        html! { @for span in spans { (span) } }
    }
}

/// The exponent at the start of the text, without its brackets, and the rest.
fn split_exponent(text: &str) -> (&str, &str) {
    let bracketed = text.strip_prefix('(').and_then(|rest| rest.split_once(')'));
    bracketed.unwrap_or_else(|| {
        let end = text.find(|c: char| !c.is_alphanumeric() && !matches!(c, '.' | '−'));
        text.split_at(end.unwrap_or(text.len()))
    })
}
