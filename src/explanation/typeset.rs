//! Words and numbers with their exponents raised, in SVG and HTML.
//!
//! All text passes through maud, which escapes it. No font is at hand to measure with, so widths are
//! estimates that are wide enough for the common sans-serif fonts. They are in em, that is, in
//! multiples of the font size.

use maud::{Markup, html};

use super::palette::RED;
use super::writer::Piece;
use crate::system::figures::writable;

/// How one storey of a tower of exponents is set.
struct Storey {
    /// Its font size, in em of the lowest storey.
    scale: f64,
    /// Its height above the baseline, likewise.
    rise: f64,
}

/// From the baseline upwards. Higher storeys would be too small to read, and keep their `^`.
const STOREYS: [Storey; 4] = [
    Storey {
        scale: 1.0,
        rise: 0.0,
    },
    Storey {
        scale: 0.72,
        rise: 0.4,
    },
    Storey {
        scale: 0.58,
        rise: 0.72,
    },
    Storey {
        scale: 0.52,
        rise: 0.98,
    },
];

/// How far a single exponent stands above the baseline.
pub(super) const EXPONENT_RISE: f64 = STOREYS[1].rise;

/// The width of the dots in a shortened text.
const DOTS_WIDTH: f64 = 1.0;

#[derive(Clone, Copy, PartialEq, Eq)]
struct Appearance {
    storey: usize,
    pinches: bool,
}

#[derive(Clone, Copy)]
struct Glyph {
    character: char,
    appearance: Appearance,
}

/// A line of mathematics.
#[derive(Clone, Default)]
pub(super) struct MathText {
    glyphs: Vec<Glyph>,
}

/// A coordinate, rounded to a tenth of a pixel to keep the files short.
pub(super) fn px(x: f64) -> f64 {
    (x * 10.0).round() / 10.0
}

/// For each character, the number of brackets that are open after it.
fn open_brackets(text: &[char]) -> impl Iterator<Item = i32> {
    text.iter().scan(0, |open, &character| {
        *open += i32::from(character == '(') - i32::from(character == ')');
        Some(*open)
    })
}

/// The length of the exponent at the start of `text`: a sign, then a bracket, a number or a letter.
fn exponent_length(text: &[char]) -> usize {
    let sign_length = usize::from(text.first() == Some(&'-'));
    let rest = &text[sign_length..];
    let rest_length = if rest.first() == Some(&'(') {
        let closing = open_brackets(rest).position(|open| open == 0);
        closing.map_or(rest.len(), |closing| closing + 1)
    } else {
        rest.iter().take_while(|c| c.is_alphanumeric()).count()
    };
    sign_length + rest_length
}

/// Whether a sum stands outside all brackets. In a number, only a `+` or `-` has spaces around it.
fn is_sum(text: &[char]) -> bool {
    open_brackets(text)
        .zip(text)
        .any(|(open, &character)| open == 0 && character == ' ')
}

/// An exponent without the brackets that it no longer needs once it is raised.
fn without_outer_brackets(exponent: &[char]) -> Vec<char> {
    match exponent {
        ['(', inner @ .., ')'] => inner.to_vec(),
        ['-', '(', inner @ .., ')'] if !is_sum(inner) => [&['-'], inner].concat(),
        _ => exponent.to_vec(),
    }
}

/// As many of the first glyphs as fit into `room`.
fn fitting<'a>(glyphs: impl Iterator<Item = &'a Glyph>, mut room: f64) -> Vec<Glyph> {
    let fits = |glyph: &&Glyph| {
        room -= glyph.width();
        room >= 0.0
    };
    glyphs.take_while(fits).copied().collect()
}

/// The glyphs up to and including the last space, if there is one.
fn whole_syllables(mut glyphs: Vec<Glyph>) -> Option<Vec<Glyph>> {
    let last_space = glyphs.iter().rposition(|glyph| glyph.character == ' ')?;
    glyphs.truncate(last_space + 1);
    Some(glyphs)
}

fn total_width(glyphs: &[Glyph]) -> f64 {
    glyphs.iter().map(|glyph| glyph.width()).sum()
}

impl Glyph {
    fn width(self) -> f64 {
        let full_size = match self.character {
            ' ' | ',' | '.' | '·' | 'i' | 'l' => 0.32,
            '(' | ')' | 't' | 'f' | 'r' => 0.42,
            '−' | '+' | '=' | '^' | '×' | 'A'..='Z' => 0.8,
            'm' | 'w' => 0.95,
            c if c.is_ascii() => 0.62,
            _ => 1.0,
        };
        full_size * STOREYS[self.appearance.storey].scale
    }
}

impl MathText {
    /// From a word or a number in the plain style.
    pub fn new(text: &str) -> MathText {
        MathText::of_pieces(&[Piece::plain(text)])
    }

    /// The pieces of a word with spaces between them. Those that pinch are highlighted.
    pub fn of_pieces(pieces: &[Piece]) -> MathText {
        let mut line = MathText::default();
        for (index, piece) in pieces.iter().enumerate() {
            let appearance = Appearance {
                storey: 0,
                pinches: piece.pinches,
            };
            if index > 0 {
                line.push(&[' '], appearance);
            }
            let text: Vec<char> = writable(&piece.text).chars().collect();
            line.push(&text, appearance);
        }
        line
    }

    /// Appends `text`, with each of its exponents one storey higher.
    fn push(&mut self, mut text: &[char], appearance: Appearance) {
        let raised = Appearance {
            storey: appearance.storey + 1,
            ..appearance
        };
        while let Some(&first) = text.split_off_first() {
            let character = match first {
                '^' if raised.storey < STOREYS.len() => {
                    let (exponent, rest) = text.split_at(exponent_length(text));
                    self.push(&without_outer_brackets(exponent), raised);
                    text = rest;
                    continue;
                }
                // Exponents are set without spaces.
                ' ' if appearance.storey > 0 => continue,
                '-' => '−',
                '*' => '·',
                other => other,
            };
            self.glyphs.push(Glyph {
                character,
                appearance,
            });
        }
    }

    pub fn width(&self) -> f64 {
        total_width(&self.glyphs)
    }

    /// How far the top storey stands above the baseline.
    pub fn rise(&self) -> f64 {
        let storeys = self.glyphs.iter().map(|glyph| glyph.appearance.storey);
        STOREYS[storeys.max().unwrap_or(0)].rise
    }

    /// The text with dots for as much of its middle as would not fit into `room`. It is cut between
    /// syllables, unless not even one fits.
    pub fn within(&self, room: f64) -> MathText {
        if self.width() <= room {
            return self.clone();
        }
        let room = room - DOTS_WIDTH;
        // The head gets half of the room, or all of it if half does not hold a syllable.
        let start = |room| fitting(self.glyphs.iter(), room);
        let head = whole_syllables(start(room / 2.0))
            .or_else(|| whole_syllables(start(room)))
            .unwrap_or_else(|| start(room));
        let end_backwards = fitting(self.glyphs.iter().rev(), room - total_width(&head));
        let mut tail = whole_syllables(end_backwards).unwrap_or_default();
        tail.reverse();

        let dropped = &self.glyphs[head.len()..self.glyphs.len() - tail.len()];
        let dots = Glyph {
            character: '…',
            appearance: Appearance {
                storey: 0,
                pinches: dropped.iter().any(|glyph| glyph.appearance.pinches),
            },
        };
        let glyphs = [head, vec![dots], tail].concat();
        MathText { glyphs }
    }

    /// The text in stretches of one appearance.
    fn runs(&self) -> impl Iterator<Item = (String, Appearance)> {
        let runs = self.glyphs.chunk_by(|x, y| x.appearance == y.appearance);
        runs.map(|run| {
            let text = run.iter().map(|glyph| glyph.character).collect();
            (text, run[0].appearance)
        })
    }

    /// The content of an SVG `text` element of this font size.
    pub fn spans(&self, font: f64) -> Markup {
        let mut spans = Vec::new();
        let mut previous_rise = 0.0;
        for (text, Appearance { storey, pinches }) in self.runs() {
            let Storey { scale, rise } = STOREYS[storey];
            // SVG places each span relative to the one before it.
            let step_down = px((previous_rise - rise) * font);
            previous_rise = rise;
            spans.push(html! {
                tspan dy=[(step_down != 0.0).then_some(step_down)]
                    font-size=[(storey > 0).then(|| px(scale * font))]
                    fill=[pinches.then_some(RED)]
                    font-weight=[pinches.then_some("bold")] { (text) }
            });
        }
        html! { @for span in spans { (span) } }
    }

    /// An SVG `text` element whose `anchor` is its `start`, `middle` or `end`.
    pub fn svg(&self, (x, y): (f64, f64), font: f64, anchor: &str, colour: &str) -> Markup {
        html! {
            text x=(px(x)) y=(px(y)) font-size=(px(font)) text-anchor=(anchor) fill=(colour) {
                (self.spans(font))
            }
        }
    }

    pub fn html(&self) -> Markup {
        let raised = |text: &str, storeys: usize| {
            (0..storeys).fold(html! { (text) }, |inner, _| html! { sup { (inner) } })
        };
        html! {
            @for (text, Appearance { storey, pinches }) in self.runs() {
                @if pinches { mark { (raised(&text, storey)) } } @else { (raised(&text, storey)) }
            }
        }
    }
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
            assert_eq!(MathText::new(text).html().into_string(), html);
        }
        assert!(
            MathText::new("2^(2^(2^(2^9)))")
                .html()
                .into_string()
                .contains("2^9")
        );
    }

    #[test]
    fn a_shortened_text_fits() {
        for text in [
            "a b t^12 a^-1 b t^(2^80 + 1) a b",
            "t^123456789012345678901234567890",
        ] {
            for room in 1..12 {
                assert!(MathText::new(text).within(room.into()).width() <= room.into());
            }
        }
        assert_eq!(
            MathText::new("a b a b a b a b")
                .within(5.0)
                .html()
                .into_string(),
            "a b … a b"
        );
    }
}
