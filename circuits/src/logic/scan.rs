//! Prefix computations in constant depth.
//!
//! A short row is scanned directly. A long one is scanned within groups and then across them, which
//! takes far fewer wires for a few more layers. Group sizes are powers of two.

use britton_gates::formula::{Array, Bit, Index, Inputs, Size, all, any, at_least, each};

use super::select::OneHot;

/// The longest row that one layer of ORs or ANDs scans.
const DIRECT_SCAN: i64 = 48;
/// The longest row that one round of look-ahead covers.
pub const DIRECT_LOOKAHEAD: i64 = 16;

/// One gate for each of n bits, with O(n²) wires in all.
fn scan_directly(bits: Array<Bit>, gate: fn(Inputs) -> Bit) -> Array<Bit> {
    Array::new(bits.len(), |i| gate(each(0, i + 1, |j| bits.at(j))))
}

/// The AND or the OR of the bits up to each, in groups of about √n whatever the length. About 2n
/// gates, n^1.5 wires, and depth 3.
pub fn scan_in_groups(bits: Array<Bit>, gate: fn(Inputs) -> Bit) -> Array<Bit> {
    let size = Size::power(2, bits.len().log2_ceil() / 2);
    let within = bits.chunks(size).map(|group| scan_directly(group, gate));
    let earlier = Array::new(within.len(), |i| gate(each(0, i, |j| within.at(j).last())));
    Array::new(bits.len(), |i| {
        gate([within.at(i / size).at(i % size), earlier.at(i / size)].into())
    })
}

fn scan(bits: Array<Bit>, gate: fn(Inputs) -> Bit) -> Array<Bit> {
    if bits.len().is_few(DIRECT_SCAN) {
        scan_directly(bits, gate)
    } else {
        scan_in_groups(bits, gate)
    }
}

/// Bit `i` says that one of the bits up to `i` is 1. About 2n gates, n^1.5 wires, and depth 3.
pub fn prefix_any(bits: Array<Bit>) -> Array<Bit> {
    scan(bits, any)
}

/// Bit `i` says that all bits up to `i` are 1. It costs what [`prefix_any`] costs.
pub fn prefix_all(bits: Array<Bit>) -> Array<Bit> {
    scan(bits, all)
}

/// Where the first 1 among n bits is. O(n) gates, and depth 5.
pub fn first_one(bits: Array<Bit>) -> OneHot {
    let none_yet = prefix_all(bits.map(|bit| !bit));
    Array::new(bits.len(), |i| bits.at(i) & none_yet.at_or(i - 1, Bit::ONE))
}

/// One step of a chain of carries: it makes a carry, or passes on the one that it gets.
#[derive(Clone, Copy, Debug)]
pub struct Link {
    pub generates: Bit,
    pub propagates: Bit,
}
britton_gates::wires!(Link {
    generates,
    propagates
});

/// Some link up to `i` generates, and all links after it, up to `i`, propagate.
fn carry_from(links: Array<Link>, i: Index) -> Bit {
    let reaches =
        |j: Index| all(each(j + 1, i + 1, |k| links.at(k).propagates) + links.at(j).generates);
    any(each(0, i, reaches) + links.at(i).generates)
}

/// How many links a group has: about the cube root of the number of all.
fn group_size(links: Array<Link>) -> Size {
    Size::power(2, links.len().log2_ceil().div_ceil(3))
}

/// Groups of links, the last filled with links that only propagate.
fn groups(links: Array<Link>, size: Size) -> Array<Array<Link>> {
    let neutral = Link {
        generates: Bit::ZERO,
        propagates: Bit::ONE,
    };
    Array::new(links.len().div_ceil(size), |group| {
        Array::new(size, |i| links.at_or(group * size + i, neutral))
    })
}

/// The carry out of each link. O(n^(4/3)) gates, and depth 5.
pub fn lookahead(links: Array<Link>) -> Array<Bit> {
    let direct = |row: Array<Link>| Array::new(row.len(), |i| carry_from(row, i));
    if links.len().is_few(DIRECT_LOOKAHEAD) {
        return direct(links);
    }
    let size = group_size(links);
    // The links of a group up to each act as one link.
    let prefixes = groups(links, size).map(|group| {
        Array::new(size, |i| Link {
            generates: carry_from(group, i),
            propagates: all(each(0, i + 1, |j| group.at(j).propagates)),
        })
    });
    let all_but_last = prefixes.slice(0, prefixes.len() - 1);
    let out_of_group = direct(all_but_last.map(|group| group.last()));
    Array::new(links.len(), |i| {
        let prefix = prefixes.at(i / size).at(i % size);
        let carry_in = out_of_group.get(i / size - 1);
        // One MAJORITY gate says "it generates, or it propagates a carry that comes in".
        let generates = prefix.generates;
        at_least(2, [generates, generates, prefix.propagates, carry_in])
    })
}

/// The carry out of the last of n links alone. About n gates, O(n^(4/3)) wires, and depth 4.
pub fn final_carry(links: Array<Link>) -> Bit {
    if links.len().is_few(DIRECT_LOOKAHEAD) {
        return carry_from(links, (links.len() - 1).into());
    }
    let size = group_size(links);
    let propagates = groups(links, size).map(|group| group.map(|link| link.propagates));
    let group_propagates = propagates.map(all);
    any(each(0, propagates.len(), |group| {
        let passes_later_groups = all(each(group + 1, group_propagates.len(), |later| {
            group_propagates.at(later)
        }));
        each(0, size, |i| {
            let passes_own_group = each(i + 1, size, |j| propagates.at(group).at(j));
            all(passes_own_group + passes_later_groups + links.get(group * size + i).generates)
        })
    }))
}
