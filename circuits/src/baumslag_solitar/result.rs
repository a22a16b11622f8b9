//! The reduced word as compact markings on a reduced power circuit of its own (Theorem 51).
//!
//! Each digit of a power of a asks for a node. These are packed into a short row and merged with
//! those of the old nodes that something marks. Nothing is added afterwards, so there are no
//! guards.

use britton_gates::formula::{Array, Bit, Wires, any, block, output};

use super::analysis::Analysis;
use super::path::prefix;
use super::reduction::Stop;
use crate::digits::addition::{add, subtract};
use crate::digits::coding::{decode, encode};
use crate::digits::compaction::{Marking, SignedDigit, compact};
use crate::digits::comparison::greater;
use crate::digits::iterated_addition::add_many;
use crate::digits::{Number, digits_for};
use crate::logic::select::select;
use crate::logic::unary::{Count, counts_before};
use crate::power::gaps::spread;
use crate::power::input::write_marking;
use crate::power::update_nodes::{Candidates, update_nodes};

/// The digits that are not 0 in all the powers of a.
struct PackedDigits {
    /// The place of each digit.
    places: Array<DigitPlace>,
    /// Each power of a, as a marking on these places.
    powers: Array<Marking>,
    /// There are more digits than places.
    overflow: Bit,
}

#[derive(Clone, Copy, Debug)]
struct DigitPlace {
    /// 0 if there are not so many digits.
    place: Number,
    exists: Bit,
}
britton_gates::wires!(DigitPlace { place, exists });

/// The result of [`number_ones`].
struct NumberedOnes {
    /// Element `[k][i][s]` says that the 1 in row `i` and column `s` has the number `k`.
    by_number: Array<Array<Array<Bit>>>,
    /// There are more 1s than numbers.
    overflow: Bit,
}

/// Gives the 1s of some rows consecutive numbers below `room`. They are counted in unary within each
/// row, and added in binary across the rows.
fn number_ones(rows: Array<Array<Bit>>, room: i64) -> NumberedOnes {
    let count = rows.len();
    let in_binary = |before: Count| encode(before.one_hot(room + 2), 2);
    let within_row = rows.map(|row| counts_before(row, (room + 1).into()).map(in_binary));
    let totals = within_row.map(|row| row.last());
    let in_earlier_rows = Array::new(count, |i| add_many(prefix(totals, i)).total());
    let numbers = Array::new(count, |i| {
        Array::new(rows.at(0).len(), |s| {
            let number = add(in_earlier_rows.at(i), within_row.at(i).at(s));
            decode(number, room, rows.at(i).at(s))
        })
    });
    let width = digits_for(count, 2) + totals.at(0).width();
    let total = add_many(totals.map(|total| total.low(width))).total();
    NumberedOnes {
        overflow: greater(total, Number::constant(2, width, room)),
        by_number: Array::new(room, |k| numbers.map(|row| row.map(|number| number.at(k)))),
    }
}

/// Lists the first `room` digits of the stops' sums. A digit's place is that of its slot, less the
/// height of its stop.
fn pack_digits(word: Analysis, stops: Array<Stop>, room: i64) -> PackedDigits {
    let is_used = stops.map(|stop| stop.sum.0.map(SignedDigit::is_nonzero));
    let NumberedOnes {
        by_number,
        overflow,
    } = number_ones(is_used, room);
    let places = by_number.map(|source| {
        let in_stop = source.map(any);
        let mut place = word.sums.place(source.columns(any));
        if !word.group.is_flat() {
            let height = select(stops.len(), |i| (in_stop.at(i), stops.at(i).height));
            place = subtract(place, height).masked(any(in_stop));
        }
        DigitPlace {
            place,
            exists: any(in_stop),
        }
    });
    let powers = Array::new(stops.len(), |i| {
        let number_of_slot = by_number.map(|source| source.at(i)).transposed();
        spread(stops.at(i).sum, number_of_slot)
    });
    PackedDigits {
        places,
        powers,
        overflow,
    }
}

/// The word t^x a^k t^x a^k … on a reduced power circuit. If `overflow` is 1, the rest is nonsense.
#[derive(Clone, Copy, Debug)]
pub struct Reduced {
    /// The spare nodes come last, and have empty markings.
    successors: Array<Marking>,
    exponents: Array<Marking>,
    pub overflow: Bit,
}

impl Reduced {
    /// Writes the stops on at most `room` nodes, if their powers of a have at most `digits` digits.
    /// For n stops, W old nodes and S slots it takes O((n + digits + W)³ + digits · S · (n + W)) gates,
    /// in constant depth.
    pub fn new(word: Analysis, stops: Array<Stop>, digits: i64, room: i64) -> Reduced {
        block("result", || {
            let packed = pack_digits(word, stops, digits);
            let old = word.nodes.nodes.places;
            let new = packed.places.map(|digit| digit.place);
            let rises = stops.map(|stop| compact(stop.rise));
            // An old node stays if some place or some power of t marks it.
            let markings = [new.then(old).map(compact), rises];
            let is_marked = Array::new(old.len(), |v| {
                any(markings.map(|markings| markings.each(|marking| marking.0.at(v).is_nonzero())))
            });
            let candidates = Candidates {
                new,
                demand: packed.places.map(|digit| Count::of_wire(digit.exists)),
                group_size: 1.into(),
                old,
                stays: is_marked,
            };
            let merged = update_nodes(candidates, room.into(), 1.into());
            let of_digit = merged.of_new;
            let of_old = merged.of_old;
            let exponents = Array::new(stops.len(), |i| {
                Array::from([
                    spread(rises.at(i), of_old),
                    spread(packed.powers.at(i), of_digit),
                ])
            });
            Reduced {
                successors: merged.marks.map(|mark| spread(compact(mark.place), of_old)),
                exponents: exponents.flatten(),
                overflow: packed.overflow | merged.overflow,
            }
        })
    }

    /// Appends the ports that [`super::decode_reduced`] reads.
    pub fn output(self) {
        output("exponents", self.exponents.map(write_marking));
        output("nodes", self.successors.map(write_marking));
    }
}
