//! The order of X and Y + K in AC⁰: Lemma 16 (b) of the paper, here for any compact marking K.
//!
//! The other blocks give every chain its guards first, and that takes counting. This one leaves the
//! nodes where they are and puts a *filler* digit above each. Within a chain a filler only passes a
//! carry on, and at the end of a chain it is the one guard. One is enough: up to the place p, three
//! compact markings add up to less than q^(p+2), so a longer gap would not change the order.
//!
//! O(K^(7/3)) gates on K nodes, and no MAJORITY gate's fan-in depends on K.

use britton_gates::formula::{Array, Bit, Index, Inputs, Wires, all};

use crate::digits::addition::add;
use crate::digits::compaction::Marking;
use crate::digits::comparison::equal;
use crate::digits::{Digit, Number};
use crate::logic::scan::prefix_all;

/// For each node of a reduced power circuit, whether the next node continues its chain: Lemma 17.
///
/// Two compact markings differ by 1 exactly if they do so on the initial chain 1, q, q², … and
/// agree on all other nodes. Node u of that chain has the place u, so there they are ordinary
/// numbers.
fn continues_chain(successors: Array<Marking>) -> Array<Bit> {
    let nodes = successors.len();
    let base = successors.at(0).plus().base();
    let as_numbers = successors.map(Marking::value);
    let one = Number::constant(base, nodes, 1);
    let steps = Array::new(nodes - 1, |u| {
        equal(add(as_numbers.at(u), one), as_numbers.at(u + 1))
    });
    let is_initial = Array::from([Bit::ONE]).then(prefix_all(steps));
    let other_parts = successors.map(|Marking(digits)| {
        Marking(Array::new(nodes, |w| {
            digits.at(w).masked(!is_initial.at(w))
        }))
    });
    let continues = Array::new(nodes - 1, |u| {
        let (this, next) = (other_parts.at(u), other_parts.at(u + 1));
        let agree = [
            equal(this.plus(), next.plus()),
            equal(this.minus(), next.minus()),
        ];
        all(Inputs::from(agree) + steps.at(u))
    });
    continues.slice(0, nodes)
}

/// Two unsigned numbers that are in the same order as X and Y + K.
pub fn sides(successors: Array<Marking>, [x, y, k]: [Marking; 3]) -> [Number; 2] {
    let continues = continues_chain(successors);
    let base = x.plus().base();
    let with_fillers = |digits: Number, filler: &dyn Fn(Index) -> Digit| {
        Number(Array::new(digits.width(), |u| Array::from([digits.at(u), filler(u)])).flatten())
    };
    // The fillers of a summand are q − 1 within a chain, and those of a sum are 0 there.
    let plus = |sum: Number, summand: Number| {
        let passing = with_fillers(summand, &|u| Digit::filled(base, continues.at(u)));
        let pairs = add(sum, passing).chunks(2);
        let guard = |u| pairs.at(u).at(1).masked(!continues.at(u));
        with_fillers(Number(pairs.map(|pair| pair.at(0))), &guard)
    };
    // Each negative part moves to the other side, so that both sides are sums of unsigned numbers.
    let total = |[first, second, third]: [Number; 3]| {
        let first = with_fillers(first, &|_| Digit::constant(base, 0));
        plus(plus(first, second), third)
    };
    [
        total([x.plus(), y.minus(), k.minus()]),
        total([x.minus(), y.plus(), k.plus()]),
    ]
}
