//! The conditions of the minus–minus and plus–plus rings (Lemma 56), all from one sum.
//!
//! Such a ring holds if its spent tokens cancel the tokens carried since the last such ring. Call
//! these tokens an *epoch*. Epochs are disjoint, so with its epoch's number on top of each shifted
//! exponent they all go on one scratch list, and the lowest digit of the sum that is not 0 lies in
//! the first epoch that fails.
//!
//! That digit also settles whether the y′ of a plus letter is an integer, unless the letter is a
//! turn: the tokens that a plus–plus ring spends are an integer, and change nothing below the
//! point.

use britton_gates::formula::{Array, Bit, Index, Inputs, all, any, block, each};

use super::heights::true_sign;
use super::rings::Side;
use super::token::Token;
use crate::digits::Number;
use crate::digits::coding::encode;
use crate::digits::comparison::greater_short;
use crate::digits::counting::count;
use crate::digits::iterated_addition::{Sum, add_many};
use crate::logic::scan::first_one;
use crate::logic::select::select;
use crate::power::scratch::{Key, Scratch, Term};
use crate::{Group, Level};

/// The terms of a merge on their scratch list.
#[derive(Clone, Copy, Debug)]
pub struct Epochs {
    pub scratch: Scratch,
    /// By side and position.
    pub terms: Array<Array<Term>>,
    /// The epoch of each position on the left. A letter's is that of its ring's y′.
    numbers: Array<Number>,
    /// The sum of all terms that are present.
    pub total: Sum,
}

/// The wires that count the epochs before position `i`'s.
pub fn earlier_epochs(side: Side, i: Index) -> Inputs {
    each(0, i, |j| side.roles.at(j).ends_epoch) + side.roles.at(i).starts_afresh
}

/// A token's exponent as a scratch list takes it. For |q| = 1 a shift changes at most the sign.
pub fn list_exponent(group: Group, token: Token, shifted: Number) -> Number {
    let own = token.exponent.resized(shifted.width());
    if group.is_flat() { own } else { shifted }
}

impl Epochs {
    /// Lists the carried and the spent tokens at the positions that are `included`. O(h² W) gates, in
    /// constant depth.
    pub fn new(
        group: Group,
        level: &Level,
        sides: Array<Side>,
        shifted: Array<Array<Number>>,
        included: Array<Array<Bit>>,
    ) -> Epochs {
        block("epochs", || {
            let len = shifted.at(0).len();
            let epoch_at = |side, i| count(earlier_epochs(side, i), len, group.base());
            let numbers = sides.map(|side| Array::new(len, |i| epoch_at(side, i)));
            let keys = Array::new(2, |side| {
                let tokens = sides.at(side).tokens;
                let shifted = shifted.at(side);
                Array::new(len, |i| Key {
                    exponent: list_exponent(group, tokens.at(i), shifted.at(i)),
                    sum: numbers.at(side).at(i),
                })
            });
            let scratch = Scratch::of_keys(keys.flatten(), group.stride(), level.place_digits);
            let terms = Array::new(2, |side| {
                Array::new(len, |i| {
                    let token = sides.at(side).tokens.at(i);
                    let role = sides.at(side).roles.at(i);
                    Term {
                        present: (role.carried | role.spent) & included.at(side).at(i),
                        negative: true_sign(group, token.negative, shifted.at(side).at(i)),
                        slot: scratch.slots.at(side * len + i),
                    }
                })
            });
            let rows = terms.map(|terms| terms.map(|term| scratch.write(term)));
            let total = add_many(rows.flatten());
            Epochs {
                scratch,
                terms,
                numbers: numbers.at(0),
                total,
            }
        })
    }

    /// For each letter on the left: an epoch up to its ring fails, or it is no turn and its y′ is a
    /// fraction. O(h^(4/3)) gates, in constant depth.
    pub fn failures(self, left: Side) -> Array<Bit> {
        block("epochs", || {
            let Scratch {
                stride, ascending, ..
            } = self.scratch;
            let nonzero = self.total.total().map(|digit| digit.is_nonzero());
            let lowest = first_one(nonzero);
            let digits = self.numbers.at(0).width();
            let failing_epoch = select(ascending.len(), |rank| {
                let key = ascending.at(rank);
                let has_lowest_digit = any(lowest.slice(rank * stride, stride));
                (has_lowest_digit, key.digits(key.width() - digits, digits))
            });
            let lowest_slot = encode(lowest, failing_epoch.base());
            let is_nonzero = any(nonzero);
            Array::new(self.numbers.len(), |i| {
                let role = left.roles.at(i);
                // A letter's own shifted exponent is the place that has the value 1 in y′.
                let slot_of_one = self.terms.at(0).at(i).slot;
                let is_fraction = all([
                    role.plus,
                    !role.turn,
                    greater_short(slot_of_one, lowest_slot),
                ]);
                let comes_after_failure = greater_short(self.numbers.at(i), failing_epoch);
                is_nonzero & (comes_after_failure | is_fraction)
            })
        })
    }
}
