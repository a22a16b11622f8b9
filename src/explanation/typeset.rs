//! Words and numbers with their exponents raised, in SVG and HTML, and the frame of a slide.
//!
//! All text passes through maud, which escapes it. No font is at hand to measure with, so widths are
//! estimates that are wide enough for the common sans-serif fonts.

use maud::{Markup, html};

use super::palette::{INK, MUTED, PAPER, RED};
use super::tree::Piece;
use crate::system::figures::writable;

pub(super) const FONT: &str = "Helvetica, Arial, 'Liberation Sans', sans-serif";

/// The size of a slide, and the height of its heading.
pub(super) const SLIDE: (f64, f64) = (1280.0, 720.0);
pub(super) const HEADING: f64 = 110.0;

/// For each storey of a tower, its size and its height above the baseline, in em. Higher storeys keep
/// their `^`.
const STOREYS: [(f64, f64); 4] = [(1.0, 0.0), (0.72, 0.4), (0.58, 0.72), (0.52, 0.98)];

#[derive(Clone, Copy)]
struct Glyph {
    character: char,
    storey: usize,
    pinches: bool,
}

/// A line of mathematics.
#[derive(Clone, Default)]
pub(super) struct Formula(Vec<Glyph>);

/// A coordinate, to a tenth of a pixel.
pub(super) fn px(x: f64) -> f64 {
    (x * 10.0).round() / 10.0
}

/// The length of the exponent at the start of `text`: a sign, then a bracket, a number or a letter.
fn exponent_length(text: &[char]) -> usize {
    let sign = usize::from(text.first() == Some(&'-'));
    let mut open = 0;
    let is_inside = |c: &&char| {
        open += i32::from(**c == '(') - i32::from(**c == ')');
        open > 0
    };
    sign + match text.get(sign) {
        Some('(') => (text[sign..].iter().take_while(is_inside).count() + 1).min(text.len() - sign),
        _ => text[sign..]
            .iter()
            .take_while(|c| c.is_alphanumeric())
            .count(),
    }
}

/// Whether a sum stands outside all brackets.
fn is_sum(text: &[char]) -> bool {
    let mut open = 0;
    text.iter().any(|&c| {
        open += i32::from(c == '(') - i32::from(c == ')');
        open == 0 && c == ' '
    })
}

impl Glyph {
    /// In em.
    fn width(self) -> f64 {
        let width = match self.character {
            ' ' | ',' | '.' | '·' | 'i' | 'l' => 0.32,
            '(' | ')' | 't' | 'f' | 'r' => 0.42,
            '−' | '+' | '=' | '^' | '×' | 'A'..='Z' => 0.8,
            'm' | 'w' => 0.95,
            c if c.is_ascii() => 0.62,
            _ => 1.0,
        };
        width * STOREYS[self.storey].0
    }
}

impl Formula {
    /// From a word or a number in the plain style.
    pub fn new(text: &str) -> Formula {
        Formula::of_pieces(&[Piece::plain(text)])
    }

    pub fn of_pieces(pieces: &[Piece]) -> Formula {
        let mut formula = Formula::default();
        for (at, piece) in pieces.iter().enumerate() {
            let space = (at > 0).then_some(' ');
            let text = Vec::from_iter(space.into_iter().chain(writable(&piece.text).chars()));
            formula.push(&text, 0, piece.pinches);
        }
        formula
    }

    fn push(&mut self, mut text: &[char], storey: usize, pinches: bool) {
        while let [first, rest @ ..] = text {
            text = rest;
            if *first == '^' && storey + 1 < STOREYS.len() {
                let exponent;
                (exponent, text) = rest.split_at(exponent_length(rest));
                match exponent {
                    ['(', inner @ .., ')'] => self.push(inner, storey + 1, pinches),
                    ['-', '(', inner @ .., ')'] if !is_sum(inner) => {
                        self.push(&[&['-'], inner].concat(), storey + 1, pinches);
                    }
                    _ => self.push(exponent, storey + 1, pinches),
                }
                continue;
            }
            let character = match *first {
                ' ' if storey > 0 => continue,
                '-' => '−',
                '*' => '·',
                other => other,
            };
            self.0.push(Glyph {
                character,
                storey,
                pinches,
            });
        }
    }

    /// In em.
    pub fn width(&self) -> f64 {
        self.0.iter().map(|glyph| glyph.width()).sum()
    }

    /// How far the top storey stands above the baseline, in em.
    pub fn rise(&self) -> f64 {
        STOREYS[self.0.iter().map(|glyph| glyph.storey).max().unwrap_or(0)].1
    }

    /// The formula with dots for as much of its middle as would not fit into `room` em. It is cut
    /// between syllables, unless not even one fits.
    pub fn within(&self, room: f64) -> Formula {
        if self.width() <= room {
            return self.clone();
        }
        let fitting = |glyphs: &mut dyn Iterator<Item = &Glyph>, mut room: f64| {
            let fits = |glyph: &&Glyph| {
                room -= glyph.width();
                room >= 0.0
            };
            let kept = Vec::from_iter(glyphs.take_while(fits).copied());
            let syllables = kept.iter().rposition(|glyph| glyph.character == ' ');
            (kept, syllables.map(|space| space + 1))
        };
        let (mut head, mut whole) = fitting(&mut self.0.iter(), (room - 1.0) / 2.0);
        if whole.is_none() {
            (head, whole) = fitting(&mut self.0.iter(), room - 1.0);
        }
        head.truncate(whole.unwrap_or(head.len()));
        let mut head = Formula(head);
        let (mut tail, whole) = fitting(&mut self.0.iter().rev(), room - 1.0 - head.width());
        tail.truncate(whole.unwrap_or(0));
        let dropped = &self.0[head.0.len()..self.0.len() - tail.len()];
        head.0.push(Glyph {
            character: '…',
            storey: 0,
            pinches: dropped.iter().any(|glyph| glyph.pinches),
        });
        head.0.extend(tail.iter().rev());
        head
    }

    /// The stretches of one storey and one colour.
    fn runs(&self) -> impl Iterator<Item = (String, Glyph)> {
        let runs = self
            .0
            .chunk_by(|x, y| (x.storey, x.pinches) == (y.storey, y.pinches));
        runs.map(|run| (run.iter().map(|glyph| glyph.character).collect(), run[0]))
    }

    /// The content of a `text` element of this font size.
    pub fn spans(&self, size: f64) -> Markup {
        let mut height = 0.0;
        html! {
            @for (text, Glyph { storey, pinches, .. }) in self.runs() {
                @let (scale, rise) = STOREYS[storey];
                @let step = px((std::mem::replace(&mut height, rise) - rise) * size);
                tspan dy=[(step != 0.0).then_some(step)] font-size=[(storey > 0).then(|| px(scale * size))]
                    fill=[pinches.then_some(RED)] font-weight=[pinches.then_some("bold")] { (text) }
            }
        }
    }

    /// A `text` element whose `anchor` is its `start`, `middle` or `end`.
    pub fn svg(&self, (x, y): (f64, f64), size: f64, anchor: &str, colour: &str) -> Markup {
        html! {
            text x=(px(x)) y=(px(y)) font-size=(px(size)) text-anchor=(anchor) fill=(colour) {
                (self.spans(size))
            }
        }
    }

    pub fn html(&self) -> Markup {
        html! {
            @for (text, Glyph { storey, pinches, .. }) in self.runs() {
                @let raised = (0..storey).fold(html! { (text) }, |inner, _| html! { sup { (inner) } });
                @if pinches { mark { (raised) } } @else { (raised) }
            }
        }
    }
}

/// Words that are no mathematics.
pub(super) fn label(text: &str, (x, y): (f64, f64), size: f64, anchor: &str) -> Markup {
    html! {
        text x=(px(x)) y=(px(y)) font-size=(size) text-anchor=(anchor) fill=(MUTED) { (writable(text)) }
    }
}

/// A line of keys. Each is a sign that is drawn around the origin, at most 40 wide, and its meaning.
pub(super) fn legend(keys: &[(Markup, &str)], y: f64) -> Markup {
    let mut end = 30.0;
    html! {
        @for (sign, meaning) in keys {
            @let x = end;
            @let () = end += 58.0 + 16.0 * Formula::new(meaning).width();
            g transform={ "translate(" (px(x + 20.0)) " " (px(y - 5.0)) ")" } { (sign) }
            (label(meaning, (x + 42.0, y), 17.0, "start"))
        }
    }
}

/// The text of an SVG file with a heading of two lines, of which the first ends in the word.
pub(super) fn slide(
    (width, height): (f64, f64),
    [title, word, subtitle]: [&str; 3],
    body: Markup,
) -> String {
    let room = (width - 60.0) / 30.0 - Formula::new(title).width() - 0.5;
    let subtitle_size = ((width - 60.0) / Formula::new(subtitle).width()).min(19.0);
    let (width, height) = (width.ceil(), height.ceil());
    let svg = html! {
        svg xmlns="http://www.w3.org/2000/svg" width=(width) height=(height)
            viewBox={ "0 0 " (width) " " (height) } font-family=(FONT) xml:space="preserve" {
            title { (title) " " (writable(word)) }
            rect width=(width) height=(height) fill=(PAPER) {}
            text x="30" y="58" font-size="30" fill=(INK) {
                (title) " " (Formula::new(word).within(room).spans(30.0))
            }
            (label(subtitle, (30.0, 90.0), px(subtitle_size), "start"))
            (body)
        }
    };
    // Line breaks go where they are no part of a text.
    svg.into_string().replace("</g>", "</g>\n") + "\n"
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn exponents_are_raised_and_keep_the_brackets_that_they_need() {
        for (text, html) in [
            ("b^-1 a", "b<sup>−1</sup> a"),
            ("t^-(2^80)", "t<sup>−2</sup><sup><sup>80</sup></sup>"),
            (
                "t^-(3*2^80 + 1)",
                "t<sup>−(3·2</sup><sup><sup>80</sup></sup><sup>+1)</sup>",
            ),
            ("<x>^(", "&lt;x&gt;<sup>(</sup>"),
        ] {
            assert_eq!(Formula::new(text).html().into_string(), html);
        }
        assert!(
            Formula::new("2^(2^(2^(2^9)))")
                .html()
                .into_string()
                .contains("2^9")
        );
    }

    #[test]
    fn a_shortened_formula_fits() {
        for text in [
            "a b t^12 a^-1 b t^(2^80 + 1) a b",
            "t^123456789012345678901234567890",
        ] {
            for room in 1..12 {
                assert!(Formula::new(text).within(room.into()).width() <= room.into());
            }
        }
        assert_eq!(
            Formula::new("a b a b a b a b")
                .within(5.0)
                .html()
                .into_string(),
            "a b … a b"
        );
    }
}
