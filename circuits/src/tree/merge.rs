//! One merge: judge all rings at once, then rewrite the tokens.
//!
//! Each ring is judged as if all rings inside it pinch. Verdicts beyond the first failure are
//! nonsense, and nothing depends on them.

use britton_gates::formula::{Array, Bit, Inputs, Wires, all, any, at_least, block, each};

use super::epochs::{Epochs, earlier_epochs};
use super::fourth_row::{self, Finding, Turns};
use super::heights::{shifted_exponents, true_sign};
use super::rings::{Side, all_rings_match, matching_rings, roles};
use super::state::{Position, Token};
use crate::digits::Number;
use crate::digits::addition::subtract;
use crate::digits::comparison::equal;
use crate::logic::counting::{Count, counts_before};
use crate::logic::scan::prefix_all;
use crate::logic::select::select;
use crate::plan::room::most_turns;
use crate::power::PowerCircuit;
use crate::{Group, Level};

/// The two sides of a merge, and what their heights say.
struct Merge {
    group: Group,
    sides: Array<Side>,
    shifted: Array<Array<Number>>,
    turns: Array<Array<Count>>,
    /// The letter of the j-th ring of row 1 on the left. The j-th ring of row 4 comes next, but for
    /// rings of row 3, which leave H alone.
    rises: Array<Array<Bit>>,
    /// −H after that ring, as each side finds it.
    units: Array<Array<Number>>,
}

impl Merge {
    fn new(group: Group, level: &Level, segments: Array<Array<Position>>) -> Merge {
        let half = level.half;
        let outward = Array::new(2, |side| {
            Array::new(half, |i| {
                side.above(0)
                    .pick(segments.at(1).at(i), segments.at(0).reversed().at(i))
            })
        });
        let sides = Array::new(2, |side| {
            let tokens = outward.at(side).map(|position| position.token);
            Side {
                tokens,
                roles: roles(group, side, tokens),
            }
        });
        let shifted = Array::new(2, |side| {
            shifted_exponents(
                group,
                level,
                sides.at(side),
                outward.at(side).map(|position| position.power),
            )
        });
        block("heights", || {
            let turns =
                sides.map(|side| counts_before(side.roles.map(|role| role.turn), most_turns(half)));
            let rises = Array::new(2, |side| {
                let is_letter = sides.at(side).roles.map(|role| role.plus & role.row1);
                Array::new(most_turns(half + 2), |j| {
                    Array::new(half, |i| {
                        all(Inputs::from(is_letter.at(i)) + turns.at(side).at(i).equals(j))
                    })
                })
            });
            let units = Array::new(2, |side| {
                rises
                    .at(side)
                    .map(|letter| select(half, |i| (letter.at(i), shifted.at(side).at(i))))
            });
            Merge {
                group,
                sides,
                shifted,
                turns,
                rises: rises.at(0),
                units,
            }
        })
    }

    /// The condition of each ring of row 1: if the sides agree on H before it, they agree after it
    /// exactly when m + n = 0.
    fn balanced(&self) -> Array<Bit> {
        block("heights", || {
            Array::new(self.rises.len(), |j| {
                equal(self.units.at(0).at(j), self.units.at(1).at(j))
            })
        })
    }

    fn fourth_row(&self, epochs: Epochs, nodes: PowerCircuit) -> Array<Finding> {
        let rings = self.turns.at(0).at(0).0.len();
        if rings == 0 {
            return Array::new(0, |_| Finding {
                takes_fraction: Bit::ZERO,
                fails: Bit::ZERO,
            });
        }
        let turns = Turns {
            before: self.turns,
            units: self.units.at(0).slice(0, rings),
        };
        fourth_row::judge(self.group, self.sides, self.shifted, turns, epochs, nodes)
    }

    /// The letters on the left whose rings pinch.
    fn pinching_letters(&self, nodes: PowerCircuit) -> Array<Bit> {
        let (left, half) = (self.sides.at(0), self.shifted.at(0).len());
        let matching = matching_rings(self.sides);
        let matched = block("rings", || {
            self.sides
                .map(|side| Array::new(half, |i| side.lies_within(i, matching)))
        });
        let epochs = Epochs::new(self.group, self.sides, self.shifted, matched);
        let (balanced, failures, fourth) = (
            self.balanced(),
            epochs.failures(left),
            self.fourth_row(epochs, nodes),
        );
        block("rewrite", || {
            let holds = prefix_all(Array::new(half, |i| {
                let unbalanced = each(0, balanced.len(), |j| {
                    self.rises.at(j).at(i) & !balanced.at(j)
                });
                !any(unbalanced + (left.tokens.at(i).b & failures.at(i)))
            }));
            // A ring of row 4 stops every letter after its turn, and a fraction stops the turn too.
            let turns = self.turns.at(0);
            Array::new(half, |i| {
                let past_fourth_row = each(0, fourth.len(), |j| {
                    let Finding {
                        takes_fraction,
                        fails,
                    } = fourth.at(j);
                    [
                        !turns.at(i).exceeds(j) | !fails,
                        !turns.at(i + 1).exceeds(j) | !takes_fraction,
                    ]
                });
                all(past_fourth_row + [left.tokens.at(i).b, matched.at(0).at(i), holds.at(i)])
            })
        })
    }

    /// What remains of the rings that pinch is the y′ of the last: the carried tokens of its epoch,
    /// shifted back by H. They become t-tokens if its letter is plus, and c-tokens otherwise.
    fn rewrite(&self, pinching: Array<Bit>, digits: i64) -> Array<Array<Token>> {
        let (left, half) = (self.sides.at(0), pinching.len());
        let is_last = Array::new(half, |i| {
            all(each(i + 1, half, |j| !pinching.at(j)) + pinching.at(i))
        });
        let (becomes_t, unit) = select(half, |i| {
            (
                is_last.at(i),
                (
                    left.roles.at(i).plus,
                    self.shifted.at(0).at(i).resized(digits.max(1)),
                ),
            )
        });
        let no_restart = Array::new(half, |i| !(pinching.at(i) & left.roles.at(i).restarts));
        Array::new(2, |s| {
            let side = self.sides.at(s);
            Array::new(half, |i| {
                let (token, pinched) = (side.tokens.at(i), side.lies_within(i, pinching));
                let in_last_epoch =
                    at_least(half, earlier_epochs(side, i) + Inputs::from(no_restart));
                let survives = all([side.roles.at(i).carried, pinched, in_last_epoch]);
                let own = token.exponent.resized(digits);
                let shift = subtract(self.shifted.at(s).at(i).resized(unit.width()), unit);
                let (negative, exponent) = if self.group.is_flat() {
                    (
                        true_sign(self.group, token.negative, shift.low(1).masked(survives)),
                        own,
                    )
                } else {
                    (token.negative, shift.low(digits))
                };
                let untouched = |wire: Bit| wire & !pinched;
                Token {
                    b: untouched(token.b),
                    c: untouched(token.c) | (survives & !becomes_t),
                    t: untouched(token.t) | (survives & becomes_t),
                    unit: untouched(token.unit),
                    negative: negative & (survives | !pinched),
                    remainder: token.remainder.map_bits(untouched),
                    exponent: own.zip_bits(exponent, &|own, new| untouched(own) | (new & survives)),
                }
            })
        })
    }
}

/// The Britton-reduced product of two reduced segments, in place. Its exponents lie on `nodes`, and
/// are as wide as the level `next` needs them.
pub fn reduce(
    group: Group,
    level: &Level,
    segments: Array<Array<Position>>,
    nodes: PowerCircuit,
    next: &Level,
) -> Array<Token> {
    let merge = Merge::new(group, level, segments);
    let pinching = merge.pinching_letters(nodes);
    let digits = if next.is_general() {
        level.nodes
    } else {
        next.exponent_digits
    };
    let sides = block("rewrite", || merge.rewrite(pinching, digits));
    sides.at(0).reversed().then(sides.at(1))
}

/// Whether the product of two reduced segments is 1. By Britton's lemma all rings must pinch, the
/// one beyond the last letters too, and its y′ must be 0.
///
/// A value that row 3 cancels, or that row 4 finds as a distance, is an integer. So that needs a
/// test only where r = s = 0 is possible, which takes p > 1.
pub fn is_trivial(
    group: Group,
    level: &Level,
    segments: Array<Array<Position>>,
    nodes: PowerCircuit,
) -> Bit {
    let merge = Merge::new(group, level, segments);
    let everywhere = merge.shifted.map(|side| side.map(|_| Bit::ONE));
    let epochs = Epochs::new(group, merge.sides, merge.shifted, everywhere);
    let (balanced, fourth) = (merge.balanced(), merge.fourth_row(epochs, nodes));
    let (matching, cancels) = (
        all_rings_match(merge.sides),
        block("epochs", || epochs.total.is_zero()),
    );
    block("verdict", || {
        let failed =
            fourth.each(|ring| [ring.fails, ring.takes_fraction & group.has_roots().into()]);
        all(Inputs::from(balanced) + [matching, cancels, !any(failed)])
    })
}
