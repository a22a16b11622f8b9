//! Words and numbers with their exponents raised, in SVG and HTML.
//!
//! All text passes through maud, which escapes it. No font is at hand to measure with, so widths are
//! estimates that are wide enough for the common sans-serif fonts. They are in em, that is, in
//! multiples of the font size.

mod shorten;

use std::slice;

use maud::{Markup, html};

use super::palette::{GREEN, RED};
use super::phrase::{Part, Phrase};
use super::writer::{Mark, Piece};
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

/// Stands for what a shortened text leaves out. It is one em wide, whatever its weight.
const DOTS: char = '…';

/// Marked letters are bold, and so this many times as wide as others.
const BOLD_WIDTH: f64 = 1.15;

#[derive(Clone, Copy, PartialEq, Eq)]
struct Appearance {
    storey: usize,
    mark: Mark,
    /// Mathematics within a sentence is slanted, or the letter a would read as an article.
    is_slanted: bool,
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

/// The colour of a marked letter.
pub(super) fn colour_of(mark: Mark) -> Option<&'static str> {
    match mark {
        Mark::Plain => None,
        Mark::Survives => Some(RED),
        Mark::Pinches => Some(GREEN),
    }
}

fn total_width(glyphs: &[Glyph]) -> f64 {
    glyphs.iter().map(|glyph| glyph.width()).sum()
}

impl Appearance {
    const fn on_baseline(mark: Mark) -> Appearance {
        Appearance {
            storey: 0,
            mark,
            is_slanted: false,
        }
    }
}

impl Glyph {
    const fn on_baseline(character: char, mark: Mark) -> Glyph {
        let appearance = Appearance::on_baseline(mark);
        Glyph {
            character,
            appearance,
        }
    }

    fn width(self) -> f64 {
        let full_size = match self.character {
            ' ' | ',' | '.' | '·' | 'i' | 'l' => 0.32,
            '(' | ')' | 't' | 'f' | 'r' => 0.42,
            '−' | '+' | '=' | '^' | '×' | 'A'..='Z' => 0.8,
            'm' | 'w' => 0.95,
            c if c.is_ascii() => 0.62,
            _ => 1.0,
        };
        let is_bold = self.appearance.mark != Mark::Plain && self.character != DOTS;
        let weight = if is_bold { BOLD_WIDTH } else { 1.0 };
        full_size * weight * STOREYS[self.appearance.storey].scale
    }
}

impl MathText {
    /// From a word or a number in the plain style.
    pub fn new(text: &str) -> MathText {
        MathText::of_pieces(&[Piece::plain(text)])
    }

    /// The pieces of a word with spaces between them. Those with a mark are highlighted.
    pub fn of_pieces(pieces: &[Piece]) -> MathText {
        let mut line = MathText::default();
        for (index, piece) in pieces.iter().enumerate() {
            if index > 0 {
                line.push_prose(" ");
            }
            let appearance = Appearance::on_baseline(piece.mark);
            let text: Vec<char> = writable(&piece.text).chars().collect();
            line.push(&text, appearance);
        }
        line
    }

    /// A sentence, in which each word is shortened to `word_room`.
    pub fn of_phrase(phrase: &Phrase, word_room: f64) -> MathText {
        let mut line = MathText::default();
        for part in &phrase.parts {
            match part {
                Part::Prose(text) => line.push_prose(text),
                Part::Link(link) => line.push_prose(&link.name),
                Part::Formula(text) => line.push_slanted(MathText::new(text)),
                Part::Word(piece) => {
                    let word = MathText::of_pieces(slice::from_ref(piece));
                    line.push_slanted(word.within(word_room));
                }
            }
        }
        line
    }

    fn push_slanted(&mut self, text: MathText) {
        for mut glyph in text.glyphs {
            glyph.appearance.is_slanted = true;
            self.glyphs.push(glyph);
        }
    }

    /// Appends `text` as it is.
    fn push_prose(&mut self, text: &str) {
        let glyph = |character| Glyph::on_baseline(character, Mark::Plain);
        self.glyphs.extend(writable(text).chars().map(glyph));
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
        for (text, appearance) in self.runs() {
            let Appearance {
                storey,
                mark,
                is_slanted,
            } = appearance;
            let Storey { scale, rise } = STOREYS[storey];
            // SVG places each span relative to the one before it.
            let step_down = px((previous_rise - rise) * font);
            previous_rise = rise;
            spans.push(html! {
                tspan dy=[(step_down != 0.0).then_some(step_down)]
                    font-size=[(storey > 0).then(|| px(scale * font))]
                    fill=[colour_of(mark)]
                    font-style=[is_slanted.then_some("italic")]
                    font-weight=[(mark != Mark::Plain).then_some("bold")]
                    text-decoration=[(mark == Mark::Survives && storey == 0).then_some("underline")] { (text) }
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
            @for run in self.glyphs.chunk_by(|x, y| x.appearance.mark == y.appearance.mark) {
                @let text = MathText { glyphs: run.to_vec() };
                @let inner = html! {
                    @for (text, appearance) in text.runs() { (raised(&text, appearance.storey)) }
                };
                @match run[0].appearance.mark {
                    Mark::Plain => (inner),
                    Mark::Survives => mark.survives { (inner) },
                    Mark::Pinches => mark { (inner) },
                }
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
}
