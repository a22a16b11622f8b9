//! The heaps that hold the large parts of accumulators: skew heaps of terms, with the lowest exponent
//! at the root. The nodes of all of them share one vector.

use std::mem;

use crate::integer::{Int, Integers, LARGEST_DIGIT, Term};

/// A heap, as the index of its root.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Heap(u32);

impl Heap {
    pub(super) const EMPTY: Self = Self(0);

    pub(super) fn is_empty(self) -> bool {
        self == Self::EMPTY
    }
}

#[derive(Clone, Copy, Default)]
struct Node {
    digit: i64,
    exponent: Int,
    left: Heap,
    right: Heap,
}

pub(super) struct Heaps {
    /// The node at index 0 holds no term, since that index is the empty heap.
    nodes: Vec<Node>,
    /// The first of the unused nodes, which form a list through their left children.
    free: Heap,
}

impl Heaps {
    pub(super) fn new() -> Self {
        Self {
            nodes: vec![Node::default()],
            free: Heap::EMPTY,
        }
    }

    /// Forgets every heap, and keeps the memory.
    pub(super) fn clear(&mut self) {
        self.nodes.truncate(1);
        self.free = Heap::EMPTY;
    }

    /// The number of nodes, in use or not.
    pub(super) fn node_count(&self) -> usize {
        self.nodes.len()
    }

    #[inline]
    fn root(&mut self, Heap(index): Heap) -> &mut Node {
        &mut self.nodes[index as usize]
    }

    pub(super) fn push(&mut self, integers: &Integers, heap: &mut Heap, (digit, exponent): Term) {
        if digit == 0 {
            return;
        }
        let node = Node {
            digit,
            exponent,
            left: Heap::EMPTY,
            right: Heap::EMPTY,
        };
        let single = if self.free.is_empty() {
            self.nodes.push(node);
            Heap(self.nodes.len() as u32 - 1)
        } else {
            let reused = self.free;
            self.free = mem::replace(self.root(reused), node).left;
            reused
        };
        *heap = self.meld(integers, single, *heap);
    }

    /// Merges the right spines of two heaps, swapping children on the way down.
    #[inline]
    pub(super) fn meld(&mut self, integers: &Integers, mut x: Heap, mut y: Heap) -> Heap {
        // The result grows as the left child of the node that holds no term.
        let mut parent = Heap::EMPTY;
        while !x.is_empty() && !y.is_empty() {
            if integers
                .compare(self.root(x).exponent, self.root(y).exponent)
                .is_gt()
            {
                mem::swap(&mut x, &mut y);
            }
            self.root(parent).left = x;
            parent = x;
            let node = self.root(x);
            mem::swap(&mut node.left, &mut node.right);
            x = node.left;
        }
        self.root(parent).left = if x.is_empty() { y } else { x };
        self.root(Heap::EMPTY).left
    }

    /// Carries until the lowest term is not a multiple of the base, and returns its exponent. `None`
    /// if the terms add up to 0.
    pub(super) fn lowest(&mut self, integers: &mut Integers, heap: &mut Heap) -> Option<Int> {
        while !heap.is_empty() {
            let exponent = self.root(*heap).exponent;
            let digit = self.take(integers, heap, exponent);
            if digit % integers.base() != 0 {
                self.push(integers, heap, (digit, exponent));
                return Some(exponent);
            }
            self.carry(integers, heap, (digit, exponent));
        }
        None
    }

    /// Removes the terms at `exponent`, below which there are none, and returns their digits' sum.
    pub(super) fn take(&mut self, integers: &mut Integers, heap: &mut Heap, exponent: Int) -> i64 {
        let mut digit = 0;
        while !heap.is_empty() && self.root(*heap).exponent == exponent {
            let taken = *self.root(*heap);
            self.root(*heap).left = self.free;
            self.free = *heap;
            *heap = self.meld(integers, taken.left, taken.right);
            digit += taken.digit;
            if digit.abs() > LARGEST_DIGIT {
                digit = self.carry(integers, heap, (digit, exponent));
            }
        }
        digit
    }

    /// Pushes what a term holds of the next power of the base, and returns the digit left over.
    fn carry(&mut self, integers: &mut Integers, heap: &mut Heap, (digit, exponent): Term) -> i64 {
        let base = integers.base();
        let above = integers.add(exponent, Int::ONE);
        self.push(integers, heap, (digit / base, above));
        digit % base
    }
}
