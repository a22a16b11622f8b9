//! One merge (Lemma 60): judge all rings at once, then rewrite the tokens.
//!
//! Each ring is judged as if all rings inside it pinch. Verdicts beyond the first failure are
//! nonsense, and nothing depends on them.
//!
//! With a budget of rings, the conditions of the rises and the turns beyond it count as true. If the
//! result then depends on one of them, the merge says that it is out of rings.

#[cfg(test)]
pub mod probes;

use britton_gates::formula::{Array, Bit, Inputs, Size, Wires, all, any, at_least, block, each};

use super::epochs::{Epochs, earlier_epochs};
use super::fourth_row::{self, Finding, Turns};
use super::heights::{shifted_exponents, true_sign};
use super::matching::{all_rings_match, matching_rings};
use super::rings::Side;
use super::token::{Position, Token};
use crate::digits::Number;
use crate::digits::addition::subtract_complemented;
use crate::digits::comparison::equal;
use crate::logic::scan::prefix_all;
use crate::logic::select::{OneHot, select};
use crate::logic::unary::{Count, counts_before};
use crate::power::PowerCircuit;
use crate::{Group, Level};

/// The two sides of a merge, and what their heights say.
struct Merge {
    group: Group,
    level: Level,
    sides: Array<Side>,
    /// By side and position, the shifted exponent.
    shifted: Array<Array<Number>>,
    /// By side and position, the number of turns further in.
    turns: Array<Array<Count>>,
    /// The position on the left whose letter ends the j-th rise. The j-th turn comes next, but for
    /// plus–plus rings, which leave H alone.
    rises: Array<OneHot>,
    /// −H after the j-th rise, as each side finds it. It is the shifted exponent of a term that has
    /// the value 1 in y.
    units: Array<Array<Number>>,
}

/// The result of [`reduce`].
#[derive(Clone, Copy, Debug)]
pub struct Reduced {
    pub tokens: Array<Token>,
    /// The tokens are nonsense, since they depend on a ring beyond the budget.
    pub out_of_rings: Bit,
}
britton_gates::wires!(Reduced {
    tokens,
    out_of_rings
});

/// The result of [`is_trivial`].
#[derive(Clone, Copy, Debug)]
pub struct Verdict {
    pub trivial: Bit,
    /// The other wire is 1, but the rings beyond the budget have not been judged.
    pub out_of_rings: Bit,
}

/// The outermost ring that pinches, as its survivors need it.
#[derive(Clone, Copy, Debug)]
struct LastPinch {
    /// Its letter is plus, so its y′ is a power of t.
    leaves_t: Bit,
    /// The complement of its −H.
    not_unit: Number,
}
britton_gates::wires!(LastPinch { leaves_t, not_unit });

/// What becomes of one position.
struct Fate {
    /// Its letter b⁻¹ is an end of a pinch.
    loses_inverse_b: Bit,
    /// Its letter b is an end of a pinch.
    loses_b: Bit,
    /// Its token lies within a pinch.
    is_pinched: Bit,
    /// Its token is a term of the last y′, and lives on.
    survives: Bit,
}

impl Merge {
    fn new(group: Group, level: &Level, segments: Array<Array<Position>>) -> Merge {
        let len = level.segment_len;
        let outward = Array::new(2, |side| {
            let (left, right) = (segments.at(0), segments.at(1));
            side.above(0).pick(right, left.reversed())
        });
        let sides = Array::new(2, |side| {
            Side::new(group, side, outward.at(side).map(|position| position.token))
        });
        let shifted = Array::new(2, |side| {
            shifted_exponents(group, level, outward.at(side), sides.at(side).roles)
        });
        block("heights", || {
            let turns =
                sides.map(|side| counts_before(side.roles.map(|role| role.turn), level.turns));
            let rises = Array::new(2, |side| {
                let roles = sides.at(side).roles;
                let turns = turns.at(side);
                Array::new(level.rises, |j| {
                    Array::new(len, |i| all(turns.at(i).equals(j) + roles.at(i).rise))
                })
            });
            let units = Array::new(2, |side| {
                let shifted = shifted.at(side);
                rises
                    .at(side)
                    .map(|letter| select(len, |i| (letter.at(i), shifted.at(i))))
            });
            Merge {
                group,
                level: *level,
                sides,
                shifted,
                turns,
                rises: rises.at(0),
                units,
            }
        })
    }

    /// The condition of each rise: if the sides agree on H before it, they agree after it exactly
    /// when m + n = 0.
    fn balanced(&self) -> Array<Bit> {
        block("heights", || {
            Array::new(self.rises.len(), |j| {
                equal(self.units.at(0).at(j), self.units.at(1).at(j))
            })
        })
    }

    /// The terms at the positions that are `included`, on their scratch list.
    fn epochs(&self, included: Array<Array<Bit>>) -> Epochs {
        Epochs::new(self.group, &self.level, self.sides, self.shifted, included)
    }

    /// The finding on each plus–minus ring.
    fn fourth_row(&self, epochs: Epochs, nodes: PowerCircuit) -> Array<Finding> {
        let turns = Turns {
            before: self.turns,
            units: self.units.at(0).slice(0, self.level.turns),
        };
        let group = self.group;
        let level = &self.level;
        fourth_row::judge(group, level, self.sides, self.shifted, turns, epochs, nodes)
    }

    /// By position and seat on the left, the letters whose rings pinch.
    fn pinching_letters(&self, nodes: PowerCircuit) -> Array<Array<Bit>> {
        let left = self.sides.at(0);
        let turns = self.turns.at(0);
        let matching = matching_rings(self.sides);
        let matched = block("rings", || {
            self.sides.map(|side| side.lies_within(matching.into()))
        });
        let epochs = self.epochs(matched.map(|side| side.map(|seats| seats.last())));
        let balanced = self.balanced();
        let failures = epochs.failures(left);
        let findings = self.fourth_row(epochs, nodes);
        block("rewrite", || {
            // By position: no rise and no epoch up to its letters fails.
            let holds = prefix_all(Array::new(left.len(), |i| {
                let unbalanced = each(0, balanced.len(), |j| {
                    self.rises.at(j).at(i) & !balanced.at(j)
                });
                !any(unbalanced + (left.tokens.at(i).has_letter() & failures.at(i)))
            }));
            // A plus–minus ring stops every letter after its turn, and a fraction stops the turn
            // too.
            let passes = |turns: Count, flaw: fn(Finding) -> Bit| {
                all(each(0, findings.len(), |j| {
                    !turns.exceeds(j) | !flaw(findings.at(j))
                }))
            };
            let no_failure = turns.map(|turns| passes(turns, |ring| ring.fails));
            let letters = left.letters.chunks(left.seats());
            Array::new(left.len(), |i| {
                let no_fraction = passes(turns.at(i + 1), |ring| ring.takes_fraction);
                Array::new(left.seats(), |seat| {
                    let letter = letters.at(i).at(seat);
                    let matched = matched.at(0).at(i).at(seat);
                    all([
                        letter,
                        matched,
                        holds.at(i),
                        no_failure.at(i + seat),
                        no_fraction,
                    ])
                })
            })
        })
    }

    /// Whether a letter beyond the budget of rings has passed all tests that were made.
    fn pinches_beyond_budget(&self, pinching: Array<Array<Bit>>) -> Bit {
        block("rings", || {
            let is_beyond = self.sides.at(0).beyond_budget(&self.level);
            // The first letter beyond the budget is plus, so it has the first seat of its position.
            any(each(0, pinching.len(), |i| {
                is_beyond.at(i) & pinching.at(i).at(0)
            }))
        })
    }

    /// The last of the letters that pinch, for exponents of so many digits. `pinches` says which
    /// positions on the left have any such letter.
    fn last_pinch(
        &self,
        pinching: Array<Array<Bit>>,
        pinches: Array<Bit>,
        digits: Size,
    ) -> LastPinch {
        let len = pinches.len();
        select(len, |i| {
            let is_last = all(each(i + 1, len, |j| !pinches.at(j)) + pinches.at(i));
            // A minus letter has the last seat of its position.
            let ends_with_minus = self.sides.at(0).roles.at(i).minus & pinching.at(i).last();
            let unit = self.shifted.at(0).at(i).resized(digits.max(1));
            let pinch = LastPinch {
                leaves_t: !ends_with_minus,
                not_unit: unit.complement(),
            };
            (is_last, pinch)
        })
    }

    /// A position after the merge, with an exponent of so many digits.
    fn rewritten(
        &self,
        token: Token,
        shifted: Number,
        fate: Fate,
        last: LastPinch,
        digits: Size,
    ) -> Token {
        let Fate {
            is_pinched,
            survives,
            ..
        } = fate;
        let own = token.exponent.resized(digits);
        let shift = subtract_complemented(shifted.resized(last.not_unit.width()), last.not_unit);
        let mut negative = token.negative;
        let mut exponent = own;
        if self.group.is_flat() {
            // For |q| = 1 a shift changes at most the sign.
            negative = true_sign(self.group, negative, shift.low(1).masked(survives));
        } else {
            exponent = shift.low(digits);
        }
        let untouched = |wire: Bit| wire & !is_pinched;
        Token {
            inverse_b: token.inverse_b & !fate.loses_inverse_b,
            c: untouched(token.c) | (survives & !last.leaves_t),
            t: untouched(token.t) | (survives & last.leaves_t),
            unit: untouched(token.unit),
            b: token.b & !fate.loses_b,
            negative: negative & (survives | !is_pinched),
            remainder: token.remainder.map_bits(untouched),
            exponent: own.zip_bits(exponent, &|own, new| untouched(own) | (new & survives)),
        }
    }

    /// Both sides after the merge, still read outwards.
    ///
    /// What remains of the rings that pinch is the y′ of the last: the carried tokens of its epoch,
    /// shifted back by H. They become t-tokens if its letter is plus, and c-tokens otherwise.
    fn rewrite(&self, pinching: Array<Array<Bit>>, digits: Size) -> Array<Array<Token>> {
        let len = pinching.len();
        let pinches = pinching.map(any);
        let last = self.last_pinch(pinching, pinches, digits);
        let left_roles = self.sides.at(0).roles;
        let ends_no_epoch = Array::new(len, |i| !(pinches.at(i) & left_roles.at(i).ends_epoch));
        Array::new(2, |on_right| {
            let side = self.sides.at(on_right);
            let pinched_seats = side.lies_within(pinching.into());
            Array::new(len, |i| {
                let seats = pinched_seats.at(i);
                let (plus_seat, minus_seat) = (seats.at(0), seats.last());
                // The position has as many epochs before it as the pinches end.
                let in_last_epoch =
                    at_least(len, earlier_epochs(side, i) + Inputs::from(ends_no_epoch));
                let fate = Fate {
                    loses_inverse_b: on_right.above(0).pick(plus_seat, minus_seat),
                    loses_b: on_right.above(0).pick(minus_seat, plus_seat),
                    is_pinched: minus_seat,
                    survives: all([side.roles.at(i).carried, minus_seat, in_last_epoch]),
                };
                let shifted = self.shifted.at(on_right).at(i);
                self.rewritten(side.tokens.at(i), shifted, fate, last, digits)
            })
        })
    }
}

/// The Britton-reduced product of two reduced segments, in place. Its exponents lie on `nodes`, and
/// are as wide as the level `next` needs them.
///
/// For h positions a side and W nodes it takes O((h + W)² h) gates, if the level lists its digits.
/// The depth is constant.
pub fn reduce(
    group: Group,
    level: &Level,
    segments: Array<Array<Position>>,
    nodes: PowerCircuit,
    next: &Level,
) -> Reduced {
    let merge = Merge::new(group, level, segments);
    let pinching = merge.pinching_letters(nodes);
    let digits = if next.is_general() {
        level.nodes
    } else {
        next.exponent_digits
    };
    let sides = block("rewrite", || merge.rewrite(pinching, digits));
    Reduced {
        tokens: sides.at(0).reversed().then(sides.at(1)),
        out_of_rings: merge.pinches_beyond_budget(pinching),
    }
}

/// Whether the product of two reduced segments is 1. By Britton's lemma (Lemma 54) all rings must
/// pinch, the one beyond the last letters too, and its y′ must be 0.
///
/// A value that a plus–plus ring cancels, or that a plus–minus ring finds as a distance, is an
/// integer. So that needs a test only where r = s = 0 is possible, which takes p > 1.
///
/// Its gates keep within the bound of [`reduce`], and its depth is constant.
pub fn is_trivial(
    group: Group,
    level: &Level,
    segments: Array<Array<Position>>,
    nodes: PowerCircuit,
) -> Verdict {
    let merge = Merge::new(group, level, segments);
    let epochs = merge.epochs(merge.shifted.map(|side| side.map(|_| Bit::ONE)));
    let balanced = merge.balanced();
    let findings = merge.fourth_row(epochs, nodes);
    let matching = all_rings_match(merge.sides);
    let cancels = block("epochs", || epochs.total.is_zero());
    block("verdict", || {
        let failed =
            findings.each(|ring| [ring.fails, ring.takes_fraction & group.has_roots().into()]);
        let holds = all(Inputs::from(balanced) + [matching, cancels, !any(failed)]);
        Verdict {
            trivial: holds,
            out_of_rings: holds & merge.sides.at(0).beyond_budget(level).last(),
        }
    })
}
