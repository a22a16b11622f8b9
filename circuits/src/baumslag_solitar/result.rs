//! The reduced word as compact markings on a reduced power circuit of its own (Theorem 51).
//!
//! Each digit of a power of a asks for a node. These are packed into a short row and merged with
//! those of the old nodes that something marks. Nothing is added afterwards, so there are no
//! guards.

use britton_gates::formula::{Array, Bit, Wires, any, block, each, output};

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
struct Packed {
    /// Each digit's place, and whether it exists.
    places: Array<(Number, Bit)>,
    /// Each power of a, as a marking on these places.
    powers: Array<Marking>,
    overflow: Bit,
}

/// Numbers the 1s of some rows consecutively. Element `[k][i][s]` says that the 1 in row `i` and
/// column `s` has the number `k < room`. The wire says that there are more.
fn number_ones(rows: Array<Array<Bit>>, room: i64) -> (Array<Array<Array<Bit>>>, Bit) {
    let (count, slots) = (rows.len(), rows.at(0).len());
    let within = rows.map(|row| {
        counts_before(row, (room + 1).into()).map(|before| encode(before.one_hot(room + 2), 2))
    });
    let totals = within.map(|row| row.last());
    let offsets = Array::new(count, |i| add_many(prefix(totals, i)).total());
    let numbers = Array::new(count, |i| {
        Array::new(slots, |s| {
            decode(
                add(offsets.at(i), within.at(i).at(s)),
                room,
                rows.at(i).at(s),
            )
        })
    });
    let width = digits_for(count, 2) + totals.at(0).width();
    let total = add_many(totals.map(|total| total.low(width))).total();
    let overflow = greater(total, Number::constant(2, width, room));
    (
        Array::new(room, |k| numbers.map(|row| row.map(|number| number.at(k)))),
        overflow,
    )
}

fn pack(word: Analysis, stops: Array<Stop>, room: i64) -> Packed {
    let is_used = stops.map(|stop| stop.sum.0.map(SignedDigit::is_nonzero));
    let (count, (sources, overflow)) = (stops.len(), number_ones(is_used, room));
    let places = sources.map(|source| {
        let (stop, place) = (source.map(any), word.sums.place(source.columns(any)));
        if word.group.is_flat() {
            return (place, any(stop));
        }
        let height = select(count, |i| (stop.at(i), stops.at(i).height));
        (subtract(place, height).masked(any(stop)), any(stop))
    });
    Packed {
        places,
        powers: Array::new(count, |i| {
            spread(
                stops.at(i).sum,
                sources.map(|source| source.at(i)).transposed(),
            )
        }),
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
    pub fn new(word: Analysis, stops: Array<Stop>, digits: i64, room: i64) -> Reduced {
        block("result", || {
            let (packed, old) = (pack(word, stops, digits), word.nodes.nodes.places);
            let new = packed.places.map(|place| place.0);
            let rises = stops.map(|stop| compact(stop.rise));
            let marking = [new.then(old).map(compact), rises];
            let is_marked = Array::new(old.len(), |v| {
                any(marking.map(|all| each(0, all.len(), |i| all.at(i).0.at(v).is_nonzero())))
            });
            let candidates = Candidates {
                new,
                demand: packed.places.map(|place| Count::of_wire(place.1)),
                group_size: 1.into(),
                old,
                stays: is_marked,
            };
            let merged = update_nodes(candidates, room.into(), 1.into());
            let (of_digit, of_old) = (merged.of_new, merged.of_old);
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
