//! The reduced word as compact markings on a reduced power circuit of its own.
//!
//! Each digit of a power of a asks for a node. These are packed into a short row and merged with
//! those of the old nodes that something marks. Nothing is added afterwards, so there are no guards.

use britton_gates::formula::{Array, Bit, Wires, any, block, each, output};

use super::analysis::Analysis;
use super::reduction::Stop;
use crate::digits::Number;
use crate::digits::addition::subtract;
use crate::digits::compaction::{Marking, SignedDigit, compact};
use crate::logic::counting::counts_before;
use crate::logic::select::select;
use crate::power::gaps::spread;
use crate::power::input::write_marking;
use crate::power::update_nodes::{Copies, update_nodes};

/// The digits that are not 0 in all the powers of a.
struct Packed {
    /// Each digit's place, and whether it exists.
    places: Array<(Number, Bit)>,
    /// Each power of a, as a marking on these places.
    powers: Array<Marking>,
    overflow: Bit,
}

fn pack(word: Analysis, stops: Array<Stop>, room: i64) -> Packed {
    let is_used = stops.map(|stop| stop.sum.0.map(SignedDigit::is_nonzero));
    let (count, slots) = (stops.len(), is_used.at(0).len());
    let before = counts_before(is_used.flatten(), room + 1);
    let sources = Array::new(room, |k| {
        Array::new(count, |i| {
            Array::new(slots, |s| {
                is_used.at(i).at(s) & before.at(i * slots + s).is(k)
            })
        })
    });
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
        overflow: before.last().exceeds(room),
    }
}

/// The word t^x a^k t^x a^k … on a reduced power circuit. If `overflow` is 1, the rest is nonsense.
#[derive(Clone, Copy, Debug)]
pub struct Reduced {
    /// Which nodes exist. They come first.
    exists: Array<Bit>,
    successors: Array<Marking>,
    exponents: Array<Marking>,
    pub overflow: Bit,
}

impl Reduced {
    /// Writes the stops on at most `room` nodes, if their powers of a have at most `digits` digits.
    pub fn new(word: Analysis, stops: Array<Stop>, digits: i64, room: i64) -> Reduced {
        block("result", || {
            let (packed, old) = (pack(word, stops, digits), word.nodes.nodes.places);
            let candidates = packed.places.map(|place| place.0).then(old);
            let rises = stops.map(|stop| compact(stop.rise));
            let marking = [candidates.map(compact), rises];
            let is_marked = Array::new(old.len(), |v| {
                any(marking.map(|all| each(0, all.len(), |i| all.at(i).0.at(v).is_nonzero())))
            });
            let wanted = packed.places.map(|place| place.1).then(is_marked);
            let copies = Copies {
                groups: 1,
                group_size: 1,
                limit: 1,
            };
            let merged = update_nodes(candidates, wanted, room, copies);
            let (of_digit, of_old) = (
                merged.mark_of.slice(0, digits),
                merged.mark_of.slice(digits, old.len()),
            );
            let exponents = Array::new(stops.len(), |i| {
                Array::from([
                    spread(rises.at(i), of_old),
                    spread(packed.powers.at(i), of_digit),
                ])
            });
            Reduced {
                exists: merged.marks.map(|mark| mark.exists),
                successors: merged.marks.map(|mark| spread(compact(mark.place), of_old)),
                exponents: exponents.flatten(),
                overflow: packed.overflow | merged.overflow,
            }
        })
    }

    /// Appends the ports that [`super::decode_reduced`] reads.
    pub fn output(self) {
        output("node exists", self.exists);
        output("successors", self.successors.map(write_marking));
        output("exponents", self.exponents.map(write_marking));
    }
}
