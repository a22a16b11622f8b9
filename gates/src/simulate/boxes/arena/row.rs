//! The values of one wire for a strip of gates, and the operations that a pass applies to them.

/// A strip of values that need not be stored: `word & keep ^ flip` for the gates from `address` on.
/// Negating it, or masking it by a wire that is the same all along the strip, thus costs nothing.
#[derive(Clone, Copy, Debug)]
pub struct Row {
    pub address: usize,
    pub keep: u64,
    pub flip: u64,
}

impl Row {
    pub const ZEROS: Row = Row::splat(0);

    /// The same word all along. Such a row loads from the start of the arena, which stays 0 for the
    /// length of a strip. It must be no longer, since the scratch rows of a thread come next.
    pub const fn splat(word: u64) -> Row {
        Row {
            address: 0,
            keep: 0,
            flip: word,
        }
    }

    pub fn stored(address: usize) -> Row {
        Row {
            address,
            keep: !0,
            flip: 0,
        }
    }

    pub fn is_splat(&self) -> bool {
        self.keep == 0
    }

    /// Whether it is known to be this word all along.
    #[inline(always)]
    pub fn is_all(&self, word: u64) -> bool {
        self.is_splat() && self.flip == word
    }

    /// The AND with a word that is the same all along.
    pub fn masked(self, mask: u64) -> Row {
        Row {
            keep: self.keep & mask,
            flip: self.flip & mask,
            ..self
        }
    }
}

/// One operation of a [`fold`](super::View::fold) on the value so far.
#[derive(Clone, Copy, Debug)]
pub enum Link {
    Or(Row),
    And(Row),
    /// The OR with the AND of two rows. The second has no mask, which saves the pass a register.
    OrProduct {
        first: Row,
        address: usize,
        flip: u64,
    },
    /// The majority with a row and a word that is the same all along.
    MajorityWord(Row, u64),
    Majority(Row, Row),
}

impl Link {
    /// `second` must be a stored row or its negation.
    #[inline(always)]
    pub fn or_product(first: Row, second: Row) -> Link {
        Link::OrProduct {
            first,
            address: second.address,
            flip: second.flip,
        }
    }

    #[inline(always)]
    pub fn majority(a: Row, b: Row) -> Link {
        if b.is_splat() {
            Link::MajorityWord(a, b.flip)
        } else if a.is_splat() {
            Link::MajorityWord(b, a.flip)
        } else {
            Link::Majority(a, b)
        }
    }

    /// The addresses of the rows that it reads. If there is only one, it stands twice.
    #[inline(always)]
    pub fn addresses(&self) -> [usize; 2] {
        match *self {
            Link::Or(a) | Link::And(a) | Link::MajorityWord(a, _) => [a.address; 2],
            Link::OrProduct { first, address, .. } => [first.address, address],
            Link::Majority(a, b) => [a.address, b.address],
        }
    }

    #[inline(always)]
    pub fn highest_address(&self) -> usize {
        let [a, b] = self.addresses();
        a.max(b)
    }
}

/// The majority in each lane.
#[inline(always)]
pub fn majority(a: u64, b: u64, c: u64) -> u64 {
    (a & b) | (c & (a | b))
}
