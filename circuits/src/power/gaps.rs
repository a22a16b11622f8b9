//! How far apart the nodes of a given power circuit lie, where they lie close (Lemma 17).
//!
//! Two compact markings whose values are close agree above the lowest chain, provided that this
//! chain is not too short. So the few lowest places are filled in first, as in Lemma 18. A gap is
//! then a difference of ordinary numbers.

use britton_gates::formula::{
    Array, Bit, Index, Inputs, Size, Wires, all, any, at_least, block, each, weighted,
};

use crate::digits::addition::subtract;
use crate::digits::coding::{decode_signed, encode};
use crate::digits::compaction::Marking;
use crate::digits::comparison::equal;
use crate::digits::digits_for;
use crate::logic::scan::prefix_all;
use crate::logic::select::{OneHot, select};
use crate::logic::unary::counts_before;

/// A marking on more nodes. `node_of` says where each of its own nodes stands among them. One
/// multiplexer for each new node, and depth 2.
pub fn spread(marking: Marking, node_of: Array<OneHot>) -> Marking {
    let digit = |is_from: OneHot| select(is_from.len(), |u| (is_from.at(u), marking.0.at(u)));
    Marking(node_of.transposed().map(digit))
}

/// Where `nodes` nodes stand if they take the slots that are `taken`, in order.
fn take_in_order(taken: Array<Bit>, nodes: Size) -> Array<OneHot> {
    let before = counts_before(taken, nodes);
    Array::new(nodes, |u| {
        Array::new(taken.len(), |slot| taken.at(slot) & before.at(slot).is(u))
    })
}

/// Wires that are all 1 exactly if a few signed digits have this value.
fn has_value(marking: Marking, value: Index) -> Inputs {
    let plus = marking.plus();
    let not_minus = marking.minus().complement();
    let base = plus.base();
    let width = plus.width();
    let raised = weighted(width, base, |place| [plus.at(place), not_minus.at(place)]);
    // The complement of the negative part is that part, negated, plus q^width − 1.
    let target = value + (Size::power(base, width) - 1);
    let reaches = at_least(target, raised.clone());
    let exceeds = at_least(target + 1, raised);
    [reaches, !exceeds].into()
}

/// Which of the places below `len` have a node.
///
/// Every set of such places is tried. A set fits if, with the first nodes at its places, each of
/// their successor markings has its own place as value. By induction all its places are then real.
fn lowest_places(successors: Array<Marking>, len: Size) -> Array<Bit> {
    let nodes = len.min(successors.len());
    let guesses = Array::new(Size::power(2, len), |guess| {
        let taken = Array::new(len, |place| guess.digit(2, place).above(0).into());
        let node_of = take_in_order(taken, nodes);
        let fits = Array::new(len, |place| {
            let is_here = node_of.map(|slots| slots.at(place));
            let successor = select(nodes, |u| {
                (is_here.at(u), Marking(successors.at(u).0.slice(0, nodes)))
            });
            all(has_value(spread(successor, node_of), place) + any(is_here)) | !taken.at(place)
        });
        taken.masked(all(fits))
    });
    guesses.columns(any)
}

/// For each of K nodes and each `i < span`: whether `i` places up is still short of the next node.
/// A successor marking may mark only lower nodes. The answer is right if the power circuit is
/// reduced, and in any case a row is some 1s, at least one, and then 0s.
///
/// O(K³) gates, in constant depth.
pub fn before_next(successors: Array<Marking>, span: Size) -> Array<Array<Bit>> {
    block("gaps", || {
        let nodes = successors.len();
        let base = successors.at(0).plus().base();
        // Compact markings that differ above a missing place c are at least q^(c+1) / 3 apart.
        let filled = (digits_for(3 * span, base) - 1).max(1);
        // One digit for a carry, and one for the sign.
        let width = nodes + filled + 2;
        let lowest = lowest_places(successors, filled);
        let node_of = take_in_order(Array::new(width, |v| lowest.at_or(v, Bit::ONE)), nodes);

        // These values are right for all markings on the lowest chain, and tell how far it reaches.
        let values = successors.map(|successor| spread(successor, node_of).value());
        let on_lowest_chain = prefix_all(Array::new(nodes, |u| {
            equal(values.at(u), encode(node_of.at(u), base).low(width))
        }));
        let high_parts = successors.map(|Marking(digits)| {
            Marking(Array::new(nodes, |w| {
                digits.at(w).masked(!on_lowest_chain.at(w))
            }))
        });
        // The distance from each node to the next, if that is less than the span.
        let gaps = Array::new(nodes, |u| {
            let (this, next) = (high_parts.at(u), high_parts.get(u + 1));
            let is_near = all([
                equal(this.plus(), next.plus()),
                equal(this.minus(), next.minus()),
                u.below(nodes - 1).into(),
            ]);
            decode_signed(subtract(values.get(u + 1), values.at(u)), 1, span, is_near)
        });
        gaps.map(|gap| Array::new(span, |i| !any(each(0, i, |j| gap.at(j)))))
    })
}
