//! What the pictures share: coordinates, labels, and the frame and legend of a slide.
//!
//! Lengths are in pixels, and y grows downwards. The y of a text is that of its baseline, so a text
//! is centred on a point by a *drop* of about a third of its font size.

use maud::{Markup, html};

use super::heading::Heading;
use super::palette::{MUTED, PAPER};
use super::typeset::{MathText, px};
use crate::system::figures::writable;

pub(super) const FONT: &str = "Helvetica, Arial, 'Liberation Sans', sans-serif";

/// The least size of a slide. It grows if its picture does not fit.
pub(super) const SLIDE_WIDTH: f64 = 1280.0;
pub(super) const SLIDE_HEIGHT: f64 = 720.0;

/// The room that stays empty on the left and on the right of a slide.
pub(super) const MARGIN: f64 = 30.0;

/// The width of an ordinary line.
pub(super) const STROKE: f64 = 1.5;

/// The font size of the names at the left of a picture's rows.
pub(super) const NAME_FONT: f64 = 19.0;

pub(super) const LEGEND_FONT: f64 = 17.0;
/// The legend's baseline is this far above the lower edge of the slide.
const LEGEND_RISE: f64 = 24.0;
/// The centre of a key's sign is this far above the baseline.
pub(super) const LEGEND_DROP: f64 = 5.0;
/// The most width that a key's sign may take.
const SIGN_WIDTH: f64 = 40.0;
/// From the left end of a key to its text.
const MEANING_INDENT: f64 = 42.0;
/// The width of a key apart from its text: the sign, and the gap before the next key.
const KEY_OVERHEAD: f64 = 58.0;
/// The width of a key's text for each em. It is below the font size, because `MathText::width`
/// overestimates ordinary words.
const MEANING_PIXELS_PER_EM: f64 = 16.0;

/// Moves a drawing from the origin to a point.
pub(super) fn placed((x, y): (f64, f64), drawing: Markup) -> Markup {
    html! { g transform={ "translate(" (px(x)) " " (px(y)) ")" } { (drawing) } }
}

/// Text that is not mathematics. Its `anchor` is its `start`, `middle` or `end`.
pub(super) fn label(text: &str, (x, y): (f64, f64), font: f64, anchor: &str) -> Markup {
    html! {
        text x=(px(x)) y=(px(y)) font-size=(font) text-anchor=(anchor) fill=(MUTED) {
            (writable(text))
        }
    }
}

/// An entry of a legend.
pub(super) struct Key {
    /// Drawn around the origin, and at most [`SIGN_WIDTH`] wide.
    sign: Markup,
    meaning: MathText,
}

impl Key {
    pub fn new(sign: Markup, meaning: &str) -> Key {
        let meaning = MathText::new(meaning);
        Key { sign, meaning }
    }
}

/// A picture between a heading and a legend.
pub(super) struct Slide<'a> {
    pub width: f64,
    pub height: f64,
    pub heading: Heading<'a>,
    pub picture: Markup,
    pub keys: Vec<Key>,
}

impl Slide<'_> {
    /// The text of an SVG file.
    pub fn to_svg(&self) -> String {
        let width = self.width.ceil();
        let height = self.height.ceil();
        let svg = html! {
            svg xmlns="http://www.w3.org/2000/svg" width=(width) height=(height)
                viewBox={ "0 0 " (width) " " (height) } font-family=(FONT) xml:space="preserve" {
                title { (self.heading.title) " " (writable(self.heading.word)) }
                rect width=(width) height=(height) fill=(PAPER) {}
                (self.heading.draw(self.width))
                (self.picture)
                (self.legend())
            }
        };
        // A line break after a group is never a part of a text, where it would show.
        svg.into_string().replace("</g>", "</g>\n") + "\n"
    }

    /// The keys, in one line at the foot of the slide.
    fn legend(&self) -> Markup {
        let baseline = self.height - LEGEND_RISE;
        let mut left = MARGIN;
        let mut parts = Vec::new();
        for key in &self.keys {
            let centre = (left + SIGN_WIDTH / 2.0, baseline - LEGEND_DROP);
            let start = (left + MEANING_INDENT, baseline);
            parts.push(placed(centre, key.sign.clone()));
            parts.push(key.meaning.svg(start, LEGEND_FONT, "start", MUTED));
            left += KEY_OVERHEAD + MEANING_PIXELS_PER_EM * key.meaning.width();
        }
        html! { @for part in parts { (part) } }
    }
}
