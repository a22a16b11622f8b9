//! Fits a text into its room: a word by dots for some of its syllables, and a sentence by lines.

use std::cmp::Reverse;

use super::{DOTS, Glyph, MathText, total_width};
use crate::explanation::writer::Mark;

const SPACE: Glyph = Glyph::on_baseline(' ', Mark::Plain);

/// Dots have the greatest mark of what they stand for.
const fn dots(mark: Mark) -> Glyph {
    Glyph::on_baseline(DOTS, mark)
}

fn greatest_mark(glyphs: &[Glyph]) -> Mark {
    let marks = glyphs.iter().map(|glyph| glyph.appearance.mark);
    marks.max().unwrap_or(Mark::Plain)
}

/// A word of which some syllables are kept. Dots stand for each run of the others.
struct Selection<'a> {
    syllables: Vec<&'a [Glyph]>,
    is_kept: Vec<bool>,
    /// The width of the kept syllables and the dots.
    width: f64,
}

impl<'a> Selection<'a> {
    /// Keeps nothing yet.
    fn new(text: &'a MathText) -> Self {
        let syllables = Vec::from_iter(text.syllables());
        Self {
            is_kept: vec![false; syllables.len()],
            syllables,
            width: dots(Mark::Plain).width(),
        }
    }

    /// The marked syllables, with the greater mark first.
    fn marked(&self) -> Vec<usize> {
        let mark = |&index: &usize| greatest_mark(self.syllables[index]);
        let mut marked =
            Vec::from_iter((0..self.syllables.len()).filter(|x| mark(x) != Mark::Plain));
        marked.sort_by_key(|index| Reverse(mark(index)));
        marked
    }

    /// Keeps one more syllable, if the word then fits into `room`. Says whether it does.
    fn try_to_keep(&mut self, index: usize, room: f64) -> bool {
        let neighbours = [index.checked_sub(1), Some(index + 1)];
        let neighbours = neighbours.iter().filter_map(|&at| self.is_kept.get(at?));
        // It takes the place of some dots, and on each side comes a space or new dots.
        let gaps = neighbours.map(|&is_kept| if is_kept { SPACE } else { dots(Mark::Plain) });
        let gaps: f64 = gaps.map(Glyph::width).sum();
        let width =
            self.width - dots(Mark::Plain).width() + total_width(self.syllables[index]) + gaps;
        if self.is_kept[index] || width > room {
            return false;
        }
        self.is_kept[index] = true;
        self.width = width;
        true
    }

    /// Keeps the syllables beside these kept ones, the nearest first, as far as there is room.
    fn grow_around(&mut self, mut newest: Vec<usize>, room: f64) {
        let count = self.syllables.len();
        while !newest.is_empty() {
            let neighbours = newest
                .iter()
                .flat_map(|&at| [Some(at + 1), at.checked_sub(1)]);
            let neighbours = neighbours.flatten().filter(|&at| at < count);
            newest = neighbours
                .filter(|&at| self.try_to_keep(at, room))
                .collect();
        }
    }

    /// Keeps the marked syllables and what stands around them. A word without any keeps its ends.
    fn fill(&mut self, room: f64) {
        let mut anchors = self.marked();
        if anchors.is_empty() {
            anchors = vec![0, self.syllables.len() - 1];
        }
        anchors.retain(|&index| self.try_to_keep(index, room));
        self.grow_around(anchors, room);
    }

    fn text(&self) -> MathText {
        let mut glyphs = Vec::new();
        let mut start = 0;
        for run in self.is_kept.chunk_by(|x, y| x == y) {
            let syllables = self.syllables[start..start + run.len()].join(&SPACE);
            if run[0] {
                glyphs.extend(syllables);
            } else {
                glyphs.push(dots(greatest_mark(&syllables)));
            }
            start += run.len();
        }
        MathText { glyphs }
    }

    /// As much of the most important syllable as fits before some dots.
    fn start_of_one_syllable(&self, room: f64) -> MathText {
        let index = self.marked().first().copied().unwrap_or(0);
        let mut room = room - dots(Mark::Plain).width();
        let fits = |glyph: &Glyph| {
            room -= glyph.width();
            room >= 0.0
        };
        let mut glyphs = Vec::from_iter(self.syllables[index].iter().copied().take_while(fits));
        glyphs.push(dots(greatest_mark(self.syllables[index])));
        MathText { glyphs }
    }
}

impl MathText {
    fn syllables(&self) -> impl Iterator<Item = &[Glyph]> {
        self.glyphs.split(|glyph| glyph.character == ' ')
    }

    /// The text with dots for what would not fit into `room`. Marked letters are the last to go. It
    /// is cut between syllables, unless not even one fits.
    pub fn within(&self, room: f64) -> MathText {
        if self.width() <= room {
            return self.clone();
        }
        let mut selection = Selection::new(self);
        selection.fill(room);
        if selection.is_kept.contains(&true) {
            selection.text()
        } else {
            selection.start_of_one_syllable(room)
        }
    }

    /// The width that [`Self::within`] needs to show all marked letters.
    pub fn width_of_marks(&self) -> f64 {
        let mut selection = Selection::new(self);
        for index in selection.marked() {
            selection.try_to_keep(index, f64::INFINITY);
        }
        selection.width
    }

    /// The text in lines that are broken at spaces, and fit into `room` unless one word does not.
    pub fn lines(&self, room: f64) -> Vec<MathText> {
        let mut lines: Vec<MathText> = Vec::new();
        for word in self.syllables() {
            match lines.last_mut() {
                Some(line) if line.width() + SPACE.width() + total_width(word) <= room => {
                    line.glyphs.push(SPACE);
                    line.glyphs.extend(word);
                }
                _ => lines.push(MathText {
                    glyphs: word.to_vec(),
                }),
            }
        }
        lines
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::explanation::writer::Piece;

    fn html(text: MathText) -> String {
        text.html().into_string()
    }

    fn with_two_marks() -> MathText {
        MathText::of_pieces(&[
            Piece::plain("a t a t a t"),
            Piece::new("s", Mark::Survives),
            Piece::plain("a t a t a t"),
            Piece::new("b", Mark::Pinches),
            Piece::plain("a t a t a t"),
        ])
    }

    #[test]
    fn a_shortened_text_fits() {
        for text in [
            MathText::new("a b t^12 a^-1 b t^(2^80 + 1) a b"),
            MathText::new("t^123456789012345678901234567890"),
            with_two_marks(),
        ] {
            for room in 1..20 {
                assert!(text.within(room.into()).width() <= room.into());
            }
        }
        assert_eq!(
            html(MathText::new("a b a b a b a b").within(4.5)),
            "a b…a b"
        );
    }

    #[test]
    fn marked_letters_are_the_last_to_go() {
        let text = with_two_marks();
        let (survives, pinches) = ("<mark class=\"survives\">", "<mark>");
        assert_eq!(
            html(text.within(3.0)),
            format!("{survives}…</mark>{pinches}b</mark>…")
        );
        assert_eq!(
            html(text.within(text.width_of_marks())),
            format!("…{survives}s</mark>…{pinches}b</mark>…")
        );
        assert_eq!(
            html(text.within(8.2)),
            format!("…t {survives}s</mark> a…t {pinches}b</mark> a…")
        );
    }
}
