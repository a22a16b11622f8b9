//! ExtendChains: give every mark its guard nodes, and number all nodes.
//!
//! A mark reaches `guards` places upwards, and one further for each copy of it, since equal terms
//! carry. The nodes are the places that some mark reaches. Those that are left over continue the
//! last chain.

use britton_gates::formula::{Array, Bit, Index, Inputs, all, any, at_least, block, each};

use super::update_nodes::Mark;
use crate::digits::addition::{add_short, subtract_short};
use crate::digits::coding::encode;
use crate::digits::comparison::equal;
use crate::digits::{Number, digit_count};
use crate::logic::counting::Count;
use crate::logic::select::{OneHot, select};

/// The result of [`extend_chains`].
#[derive(Clone, Copy, Debug)]
pub struct Layout {
    /// Each mark's node.
    pub node_of: Array<OneHot>,
    /// The same, as a number.
    pub index_of: Array<Number>,
    /// Each node's place, in the form of the marks' places.
    pub places: Array<Number>,
    /// Which nodes start a chain.
    pub starts: Array<Bit>,
    /// More nodes are needed.
    pub overflow: Bit,
}

/// For each mark and each `i < span`: whether `i` places up is at or past the next mark.
fn passes_next(marks: Array<Mark>, span: i64) -> Array<Array<Bit>> {
    let base = marks.at(0).place.base();
    let passes = Array::new(marks.len() - 1, |k| {
        let meets = Array::new(span - 1, |i| {
            let step = Number::constant(base, digit_count(span - 1, base), i + 1);
            equal(add_short(marks.at(k).place, step), marks.at(k + 1).place)
        });
        Array::new(span, |i| any(each(0, i, |j| meets.at(j))))
    });
    passes.slice(0, marks.len())
}

/// Lays out `nodes` nodes for K ascending marks. O(K · nodes · W) gates.
pub fn extend_chains(marks: Array<Mark>, guards: i64, nodes: i64) -> Layout {
    block("extend-chains", || {
        let (count, base) = (marks.len(), marks.at(0).place.base());
        let limit = marks.at(0).copies.0.len();
        let span = guards + limit + 1;
        let passes = passes_next(marks, span);

        // The mark `back` marks before k reaches i places above k if the gaps between them, plus i,
        // are at most its guards and copies. A gap is `span` less the places that pass the next mark.
        let reached_from_below = |k: Index, i: Index| {
            any(each(1, limit + 1, |back| {
                let shortfall = each(0, back, |gap| passes.get(k - 1 - gap));
                at_least(
                    back * span + i - guards,
                    shortfall + marks.get(k - back).copies.0,
                )
            }))
        };
        let inherited = Array::new(count, |k| Array::new(span, |i| reached_from_below(k, i)));
        let owned = Array::new(count, |k| {
            let Mark { exists, copies, .. } = marks.at(k);
            Array::new(span, |i| {
                let reached = copies.exceeds(i - guards - 1) | inherited.at(k).at(i);
                all([exists, reached, !passes.at(k).at(i)])
            })
        });
        let index = Array::new(count + 1, |k| {
            Count::of(each(0, k, |lower| owned.at(lower)), nodes + 1)
        });
        let begun = Array::new(count, |k| {
            Array::new(nodes, |v| marks.at(k).exists & !index.at(k).exceeds(v))
        });
        let node_of = Array::new(count, |k| {
            Array::new(nodes, |v| {
                all(Inputs::from(marks.at(k).exists) + index.at(k).equals(v))
            })
        });

        let index_of = node_of.map(|node| encode(node, base));
        let origins = Array::new(count, |k| subtract_short(marks.at(k).place, index_of.at(k)));
        let places = Array::new(nodes, |v| {
            let origin = select(count, |k| {
                (begun.at(k).at(v) & !begun.get(k + 1).at(v), origins.at(k))
            });
            add_short(
                origin,
                Number::constant(base, digit_count(nodes - 1, base), v),
            )
        });
        let starts = Array::new(nodes, |v| {
            select(count, |k| (node_of.at(k).at(v), !inherited.at(k).at(0)))
        });
        Layout {
            node_of,
            index_of,
            places,
            starts,
            overflow: index.last().exceeds(nodes),
        }
    })
}
