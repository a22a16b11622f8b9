//! Cuts the words of a level at the letters that a reader is to follow, once the survivors are known.

use std::collections::{HashMap, HashSet};

use britton_circuits::TokenState;

use super::{LetterId, ProbedLevel};
use crate::explanation::rings::Outcome;
use crate::explanation::tree::TreeLevel;
use crate::explanation::writer::Mark;

impl ProbedLevel<'_> {
    /// Marks this level's words, and the rings `above` that judged a surviving pair.
    pub(super) fn mark(&mut self, above: Option<&mut TreeLevel>, survivors: &HashSet<LetterId>) {
        let in_rings = above.map_or(HashMap::new(), |above| self.ring_letters(above, survivors));
        for index in 0..self.level.segments.len() {
            self.mark_segment(index, survivors, &in_rings);
        }
    }

    /// The letters in the rings of `above`, each with its ring's outcome. It also tells each ring
    /// whether it is a reason for the verdict.
    fn ring_letters(
        &self,
        above: &mut TreeLevel,
        survivors: &HashSet<LetterId>,
    ) -> HashMap<LetterId, Outcome> {
        let mut outcomes = HashMap::new();
        for product in &mut above.segments {
            for ring in &mut product.rings {
                let sides = product.below.clone().zip(ring.positions);
                let letters = sides.filter_map(|(factor, at)| self.letter_at(factor, at));
                ring.is_reason = ring.outcome == Outcome::Fails
                    && ring.row.is_some()
                    && letters.clone().all(|letter| survivors.contains(&letter));
                outcomes.extend(letters.map(|letter| (letter, ring.outcome)));
            }
        }
        outcomes
    }

    fn letter_at(&self, segment: usize, position: usize) -> Option<LetterId> {
        let tokens = &self.state.segments[segment];
        let index = tokens
            .binary_search_by_key(&position, |token| token.position)
            .ok()?;
        LetterId::of(&tokens[index], &self.leaf_at[segment])
    }

    fn mark_segment(
        &mut self,
        index: usize,
        survivors: &HashSet<LetterId>,
        in_rings: &HashMap<LetterId, Outcome>,
    ) {
        let tokens = &self.state.segments[index];
        let letter_of = |token: &TokenState| LetterId::of(token, &self.leaf_at[index]);
        let printed = self.writer.reader.printed_letters(tokens);
        let printed: HashSet<LetterId> = printed
            .iter()
            .filter_map(|&at| letter_of(&tokens[at]))
            .collect();

        // The outcome of a letter's ring, if only a cut would bring that letter out of its a.
        let hidden_in_ring = |letter: LetterId| {
            let is_hidden = !printed.contains(&letter) && !self.pinching.contains(&letter);
            in_rings.get(&letter).filter(|_| is_hidden)
        };
        let mark_of = |token: &TokenState, spells_all_rings: bool| {
            let letter = letter_of(token)?;
            if self.pinching.contains(&letter) {
                return Some(Mark::Pinches);
            }
            if survivors.contains(&letter) {
                return Some(Mark::Survives);
            }
            let is_reached = hidden_in_ring(letter)?.holds().is_some();
            (is_reached || spells_all_rings).then_some(Mark::Plain)
        };

        let segment = &mut self.level.segments[index];
        segment.marked = self.writer.pieces(tokens, |token| mark_of(token, false));
        segment.spelled = self.writer.pieces(tokens, |token| mark_of(token, true));
        let letters = Vec::from_iter(tokens.iter().filter_map(letter_of));
        segment.hides_ring_letters = letters.iter().any(|&x| hidden_in_ring(x).is_some());
        segment.spells_an_a = letters
            .iter()
            .any(|x| !printed.contains(x) && (in_rings.contains_key(x) || survivors.contains(x)));
    }
}
