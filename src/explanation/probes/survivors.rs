//! Reads the reason for the verdict from the tokens of the root.

use std::collections::HashSet;
use std::slice;

use britton_circuits::{TokenKind, TokenState};

use super::{LetterId, ProbedLevel};
use crate::encoding::Obstacle;
use crate::explanation::phrase::Link;
use crate::explanation::reason::{Pair, Reason, Stretch, Survivor};
use crate::explanation::rings::needed_between;
use crate::explanation::tree::{Address, TreeLevel};
use crate::explanation::wires::Wires;
use crate::explanation::writer::Writer;

fn has_letter(tokens: &[TokenState]) -> bool {
    tokens.iter().any(|token| token.kind == TokenKind::B)
}

impl ProbedLevel<'_> {
    fn is_root(&self) -> bool {
        self.state.segments.len() == 1
    }
}

/// The letters b^±1 of the root's word. There are none if the wires show no such word.
pub(super) fn letters(levels: &mut [ProbedLevel]) -> HashSet<LetterId> {
    let Some(root) = levels.last_mut().filter(|top| top.is_root()) else {
        return HashSet::new();
    };
    let tokens = &root.state.segments[0];
    let printed = root.writer.reader.printed_letters(tokens).into_iter();
    printed
        .filter_map(|index| LetterId::of(&tokens[index], &root.leaf_at[0]))
        .collect()
}

pub(super) fn reason(levels: &mut [ProbedLevel], verdict: Option<bool>, wires: &Wires) -> Reason {
    if let Some(budget) = wires.exhausted {
        return Reason::Unknown { budget };
    }
    match (verdict, levels.split_last_mut()) {
        (Some(true), _) => Reason::Cancels,
        (Some(false), Some((root, lower))) if root.is_root() => why_not_trivial(root, lower),
        _ => Reason::NotShown,
    }
}

fn why_not_trivial(root: &mut ProbedLevel, lower: &[ProbedLevel]) -> Reason {
    let tokens = &root.state.segments[0];
    let writer = &mut root.writer;
    let printed = writer.reader.printed_letters(tokens);
    if !has_letter(tokens) {
        return Reason::Rest {
            rest: stretch(tokens, writer),
            // A file without probes for the leaves may have pinched where no wire shows it.
            has_pinched: lower.iter().any(|level| !level.pinching.is_empty())
                || lower.first().is_none_or(|lowest| lowest.level.number > 0),
        };
    }
    if printed.is_empty() {
        return Reason::SpelledRest(writer.text(tokens));
    }

    let survivor = |&index: &usize| Survivor {
        text: writer.text(slice::from_ref(&tokens[index])),
        leaf: root.leaf_at[0][tokens[index].position],
    };
    let letters = Vec::from_iter(printed.iter().map(survivor));
    let mut pairs = Vec::new();
    for (indices, letters) in printed.windows(2).zip(letters.windows(2)) {
        let (opening, closing) = (&tokens[indices[0]], &tokens[indices[1]]);
        if opening.negative == closing.negative {
            continue;
        }
        let between = &tokens[indices[0] + 1..indices[1]];
        let letters = [letters[0].clone(), letters[1].clone()];
        pairs.push(Pair {
            judged_in: first_to_hold(&letters, lower, &root.level),
            letters,
            between: stretch(between, writer),
            needs: needed_between(!opening.negative),
            obstacle: obstacle(between, !opening.negative, writer),
        });
    }
    Reason::Survivors { letters, pairs }
}

fn stretch(tokens: &[TokenState], writer: &mut Writer) -> Stretch {
    let product = writer.reader.product(tokens);
    Stretch {
        word: writer.text(tokens),
        product: product.map(|product| writer.product(product)),
    }
}

/// Why the letters around these tokens have not pinched. A stretch that has no product has an a
/// whose letters have not pinched either, so it is no power of aᵖ or of t.
fn obstacle(between: &[TokenState], opens_with_b: bool, writer: &mut Writer) -> Obstacle {
    let reader = &mut writer.reader;
    let product = reader.product(between);
    let obstacle = product.and_then(|product| reader.conjugate(product, opens_with_b).err());
    obstacle.unwrap_or(Obstacle::NoPower)
}

/// The lowest segment that has both letters below it.
fn first_to_hold(letters: &[Survivor; 2], lower: &[ProbedLevel], root: &TreeLevel) -> Link {
    let link = |level: &TreeLevel, segment: usize| Link {
        address: Address {
            level: level.number,
            segment,
        },
        name: level.name_of(&level.segments[segment]),
    };
    for ProbedLevel { level, .. } in lower {
        let found = level.segments.iter().position(|segment| {
            letters
                .iter()
                .all(|letter| segment.leaves.contains(&letter.leaf))
        });
        if let Some(segment) = found {
            return link(level, segment);
        }
    }
    link(root, 0)
}
