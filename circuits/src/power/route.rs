//! Moving bundles of wires to new indices that keep their order, as when nodes are dropped and
//! added.
//!
//! One multiplexer for each new index would take W² gates for each wire of a bundle. Here the
//! indices are cut into blocks of about √W, and a bundle moves three times: within its block to a
//! *lane*, along the lane to its new block, and within that block to its index. Its lane is the
//! number of bundles before it, modulo the size of a block. Those in one block, old or new, are
//! consecutive, so no two of them share a lane.

use britton_gates::formula::{Array, Bit, Size, Wires, any, each};

use crate::digits::counting::remainder;
use crate::logic::select::{OneHot, select};
use crate::logic::unary::Count;

/// A new index, as its block and its offset within that block.
#[derive(Clone, Copy, Debug)]
struct Destination {
    block: OneHot,
    offset: OneHot,
}
britton_gates::wires!(Destination { block, offset });

/// The switches for one way to move bundles.
#[derive(Clone, Copy, Debug)]
pub struct Route {
    /// By old block and offset, the lane.
    lanes: Array<Array<OneHot>>,
    /// By old block and lane, the new block.
    blocks: Array<Array<OneHot>>,
    /// By new block and lane, the new offset.
    offsets: Array<Array<OneHot>>,
    /// The number of new indices.
    len: Size,
}

/// Within each block, element `i` moves to `to[i]`.
fn within_blocks<T: Wires>(blocks: Array<Array<T>>, to: Array<Array<OneHot>>) -> Array<Array<T>> {
    Array::new(blocks.len(), |block| {
        let bundles = blocks.at(block);
        let to = to.at(block);
        Array::new(to.at(0).len(), |new| {
            select(bundles.len(), |old| (to.at(old).at(new), bundles.at(old)))
        })
    })
}

/// Within each lane, the element of block `b` moves to the block `to[b]`.
fn along_lanes<T: Wires>(blocks: Array<Array<T>>, to: Array<Array<OneHot>>) -> Array<Array<T>> {
    within_blocks(blocks.transposed(), to.transposed()).transposed()
}

impl Route {
    /// The bundles that are `kept` go to their `destinations`, which ascend. Setting the switches takes
    /// O(W²) gates, in constant depth.
    pub fn new(kept: Array<Bit>, destinations: Array<OneHot>) -> Route {
        Route::by_way_of(kept, destinations, |destinations| destinations)
    }

    /// Bundle `u` goes to `second[k]`, for the `k` that is `first[u]`.
    pub fn in_two_steps(kept: Array<Bit>, first: Array<OneHot>, second: Array<OneHot>) -> Route {
        Route::by_way_of(kept, second, |destinations| {
            first.map(|k| select(k.len(), |at| (k.at(at), destinations.at(at))))
        })
    }

    /// Splits the one-hot `indices` into blocks and offsets, from which `of_bundles` picks each
    /// bundle's own. Picking after the split moves O(√W) wires for each index in place of W.
    fn by_way_of(
        kept: Array<Bit>,
        indices: Array<OneHot>,
        of_bundles: impl FnOnce(Array<Destination>) -> Array<Destination>,
    ) -> Route {
        let len = indices.at(0).len();
        let bits = len.min(kept.len()).log2_ceil();
        let size = Size::power(2, ((bits - 1) / 2).max(1));
        let destinations = of_bundles(indices.map(|index| Destination {
            block: index.chunks(size).map(any),
            offset: index.chunks(size).transposed().map(any),
        }));
        let lane_of_bundle = Array::new(kept.len(), |u| {
            let lane = remainder(each(0, u, |lower| kept.at(lower)), kept.len(), size);
            Count(lane.0).one_hot(size).masked(kept.at(u))
        });
        let lanes = lane_of_bundle.chunks(size);
        let in_lanes = within_blocks(destinations.chunks(size), lanes);
        let blocks = in_lanes.map(|lanes| lanes.map(|destination| destination.block));
        let offsets = in_lanes.map(|lanes| lanes.map(|destination| destination.offset));
        Route {
            lanes,
            blocks,
            offsets: along_lanes(offsets, blocks),
            len,
        }
    }

    /// The bundles at their new indices, and zeros elsewhere. About 3 W^1.5 gates for each wire of
    /// a bundle, and depth 6.
    pub fn apply<T: Wires>(self, bundles: Array<T>) -> Array<T> {
        let in_lanes = within_blocks(bundles.chunks(self.lanes.at(0).len()), self.lanes);
        let arrived = within_blocks(along_lanes(in_lanes, self.blocks), self.offsets);
        arrived.flatten().slice(0, self.len)
    }
}
