//! The heading of a slide: a title, and some sentences below it.

use maud::{Markup, html};

use super::palette::{INK, MUTED};
use super::phrase::Phrase;
use super::svg::{MARGIN, SLIDE_WIDTH};
use super::typeset::MathText;

const TITLE_BASELINE: f64 = 52.0;
const TITLE_FONT: f64 = 30.0;

/// The room for the space between the title and its word, in em.
const TITLE_SPACE: f64 = 0.5;

const LEAD_FONT: f64 = 20.0;
const DETAIL_FONT: f64 = 17.0;
const NOTE_FONT: f64 = 16.0;

/// From one baseline to the next, in em of the lower line, apart from the exponents in it.
const LINE_HEIGHT: f64 = 1.4;

/// The lines are this share of an exponent's rise further apart.
const ROOM_FOR_EXPONENTS: f64 = 0.5;

/// The room under the title, and between the heading and the picture.
const TITLE_CLEARANCE: f64 = 8.0;
const PICTURE_CLEARANCE: f64 = 20.0;

/// The room for one word in a sentence, in em.
const WORD_ROOM: f64 = 16.0;

/// The width of a sentence for each em of `MathText::width`, which is a little short in a wide font.
const PROSE_WIDTH: f64 = 1.02;

struct Line {
    text: MathText,
    baseline: f64,
    font: f64,
    colour: &'static str,
}

pub(super) struct Heading<'a> {
    /// The first line is the title, followed by as much of the word as fits.
    pub title: &'a str,
    pub word: &'a str,
    lines: Vec<Line>,
}

impl<'a> Heading<'a> {
    pub fn new(title: &'a str, word: &'a str) -> Self {
        let lines = Vec::new();
        Self { title, word, lines }
    }

    /// Adds the sentence that is to be read first.
    pub fn add_lead(&mut self, sentence: &Phrase) {
        self.add(sentence, LEAD_FONT, INK);
    }

    pub fn add_detail(&mut self, sentence: &Phrase) {
        self.add(sentence, DETAIL_FONT, INK);
    }

    pub fn add_note(&mut self, sentence: &Phrase) {
        self.add(sentence, NOTE_FONT, MUTED);
    }

    fn add(&mut self, sentence: &Phrase, font: f64, colour: &'static str) {
        let room = (SLIDE_WIDTH - 2.0 * MARGIN) / (font * PROSE_WIDTH);
        for text in MathText::of_phrase(sentence, WORD_ROOM).lines(room) {
            let height = font * (LINE_HEIGHT + ROOM_FOR_EXPONENTS * text.rise());
            self.lines.push(Line {
                text: text.within(room),
                baseline: self.last_baseline() + height,
                font,
                colour,
            });
        }
    }

    fn last_baseline(&self) -> f64 {
        let below_the_title = TITLE_BASELINE + TITLE_CLEARANCE;
        self.lines
            .last()
            .map_or(below_the_title, |line| line.baseline)
    }

    /// The y at which the picture may start.
    pub fn height(&self) -> f64 {
        (self.last_baseline() + PICTURE_CLEARANCE).round()
    }

    pub fn draw(&self, slide_width: f64) -> Markup {
        let room = (slide_width - 2.0 * MARGIN) / TITLE_FONT;
        let room_for_word = room - MathText::new(self.title).width() - TITLE_SPACE;
        let word = MathText::new(self.word).within(room_for_word);
        html! {
            text x=(MARGIN) y=(TITLE_BASELINE) font-size=(TITLE_FONT) fill=(INK) {
                (self.title) " " (word.spans(TITLE_FONT))
            }
            @for line in &self.lines {
                (line.text.svg((MARGIN, line.baseline), line.font, "start", line.colour))
            }
        }
    }
}
