//! ExtendChains (Lemma 20): give every mark its guard nodes, and number all nodes.
//!
//! A mark reaches `guards` places upwards, and one further for each copy of it, since equal terms
//! carry. The nodes are the places that some mark reaches. Those that are left over continue the
//! last chain.

use britton_gates::formula::{
    Array, Bit, Index, Inputs, Size, all, any, at_least, block, each, weighted,
};

use super::update_nodes::Mark;
use crate::digits::comparison::equal;
use crate::digits::digits_for;
use crate::digits::iterated_addition::Sum;
use crate::logic::select::{OneHot, select};
use crate::logic::unary::Count;

/// Up to so many marks, counting their nodes in two steps saves too few wires to be worth a layer.
const FEW_MARKS: i64 = 96;

/// The result of [`extend_chains`].
#[derive(Clone, Copy, Debug)]
pub struct Layout {
    /// Each mark's node.
    pub node_of: Array<OneHot>,
    /// Which marks start a chain.
    pub opens: Array<Bit>,
    /// Which nodes start a chain.
    pub starts: Array<Bit>,
    /// More nodes are needed.
    pub overflow: Bit,
}

/// For each mark and each `i < span`: whether `i` places up is at or past the next mark. The low
/// digits hold the span, so the others must be the same for both marks, or differ by 1.
fn passes_next(marks: Array<Mark>, span: Size) -> Array<Array<Bit>> {
    let base = marks.at(0).place.base();
    let width = marks.at(0).place.width();
    let low = digits_for(span - 1, base).min(width);
    let modulus = Size::power(base, low);
    let passes = Array::new(marks.len() - 1, |k| {
        let (this, next) = (marks.at(k).place, marks.at(k + 1).place);
        let [this_high, next_high] = [this, next].map(|place| place.digits(low, width - low));
        let exists = marks.at(k + 1).exists;
        let high_is_same = equal(this_high, next_high) & exists;
        let high_is_next = Sum(next_high, this_high.complement()).is_zero() & exists;
        // These wires count `modulus − 1` less the gap between the low digits.
        let closeness = weighted(low, base, |d| [this.at(d), next.at(d).complement()]);
        let within = |gap: Index| at_least(-gap + (modulus - 1), closeness.clone());
        Array::new(span, |i| {
            (high_is_same & within(i)) | (high_is_next & within(i - modulus))
        })
    });
    passes.slice(0, marks.len())
}

/// For each mark and each `i` below the span: whether a lower mark reaches `i` places above it.
///
/// The mark `back` marks before it does if the gaps between them, plus i, are at most its guards and
/// copies. A gap is the span less the places that `passes` counts.
fn reached_from_below(
    marks: Array<Mark>,
    passes: Array<Array<Bit>>,
    guards: i64,
) -> Array<Array<Bit>> {
    let span = passes.at(0).len();
    let most_copies = marks.at(0).copies.0.len();
    let reaches = |k: Index, i: Index, back: Index| {
        let shortfall = each(0, back, |gap| passes.get(k - 1 - gap));
        let needed = back * span + i - guards;
        at_least(needed, shortfall + marks.get(k - back).copies.0)
    };
    Array::new(marks.len(), |k| {
        Array::new(span, |i| {
            any(each(1, most_copies + 1, |back| reaches(k, i, back)))
        })
    })
}

/// For each of K marks and for the end, how many nodes the marks before it own, up to `limit`. That is
/// the index of the mark's own node.
///
/// Among many marks, the nodes before each block of about √K are counted once, and each mark adds those
/// of its own block. So a gate reads a count in unary and one block, and not all lower marks.
fn nodes_before(owned: Array<Array<Bit>>, limit: Size) -> Array<Count> {
    let directly = |mark: Index| Count::of(each(0, mark, |lower| owned.at(lower)), limit);
    if owned.len().is_few(FEW_MARKS) {
        return Array::new(owned.len() + 1, directly);
    }
    let size = Size::power(2, owned.len().log2_ceil() / 2);
    let blocks = (owned.len() + 1).div_ceil(size);
    let counts = Array::new(blocks, |block| {
        let start = block * size;
        let before_block = directly(start);
        Array::new(size, |k| {
            let in_block = each(0, k, |lower| owned.get(start + lower));
            Count::of(in_block + before_block.0, limit)
        })
    });
    counts.flatten().slice(0, owned.len() + 1)
}

/// Lays out `nodes` nodes for K ascending marks of W digits. O(K (nodes + W)) gates for a
/// fixed number of copies, in constant depth.
pub fn extend_chains(marks: Array<Mark>, guards: i64, nodes: Size) -> Layout {
    block("extend-chains", || {
        let count = marks.len();
        let most_copies = marks.at(0).copies.0.len();
        // The most nodes that one mark can reach, its own included.
        let span = guards + most_copies + 1;
        let passes = passes_next(marks, span);

        let inherited = reached_from_below(marks, passes, guards);
        // A node belongs to the highest mark that is not above it.
        let owned = Array::new(count, |k| {
            let Mark { exists, copies, .. } = marks.at(k);
            Array::new(span, |i| {
                let reached = copies.exceeds(i - guards - 1) | inherited.at(k).at(i);
                all([exists, reached, !passes.at(k).at(i)])
            })
        });
        let index = nodes_before(owned, nodes + 1);
        let node_of = Array::new(count, |k| {
            Array::new(nodes, |v| {
                all(Inputs::from(marks.at(k).exists) + index.at(k).equals(v))
            })
        });
        let opens = Array::new(count, |k| marks.at(k).exists & !inherited.at(k).at(0));
        let starts = Array::new(nodes, |v| {
            select(count, |k| (node_of.at(k).at(v), opens.at(k)))
        });
        Layout {
            node_of,
            opens,
            starts,
            overflow: index.last().exceeds(nodes),
        }
    })
}
