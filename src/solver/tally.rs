//! The exponents of a while a word is being reduced.
//!
//! These are added to and multiplied by powers of q at nearly every letter, so rewriting a long
//! number each time would take quadratic time. A tally instead keeps a machine word and, for what
//! does not fit, a heap of terms placed by the *height* at which they were met (the sum of the
//! exponents of t before them). Moving a tally to another height then leaves the heap alone, adding
//! two tallies melds their heaps, and carries are resolved only as far as a divisibility test looks.

use num_integer::Integer;

use crate::Group;
use crate::error::Result;
use crate::integer::{Int, Integers, LARGEST_DIGIT, Term, check_digit_count};

/// An exponent k of a, standing at some height h that its owner knows. It equals
/// `word + heap / q^h`.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Tally {
    word: i64,
    /// The root of a skew heap ordered by exponent, or [`NO_NODE`].
    heap: u32,
    /// k mod |p|. Only multiples of p ever move, so moving leaves it 0.
    residue: u32,
}

impl Tally {
    pub(crate) const ZERO: Self = Self {
        word: 0,
        heap: NO_NODE,
        residue: 0,
    };

    pub(crate) fn is_multiple_of_p(self) -> bool {
        self.residue == 0
    }
}

const NO_NODE: u32 = 0;

#[derive(Clone, Copy, Default)]
struct Node {
    term: Term,
    children: [u32; 2],
}

/// The memory of all tallies of one computation, and their arithmetic.
pub(crate) struct Tallies {
    pub(crate) integers: Integers,
    p: i64,
    q: i64,
    /// The largest divisor of p that divides a power of q, and the least such power's exponent.
    shared: (i64, u32),
    /// Node 0 is no node. Unused nodes form a list from `free`, through their first child.
    nodes: Vec<Node>,
    free: u32,
}

impl Tallies {
    pub(crate) fn new(group: Group) -> Self {
        let (p, q) = (group.p().abs(), group.q());
        let mut shared = (1, 0);
        while let factor @ 2.. = (p / shared.0).gcd(&q) {
            shared = (shared.0 * factor, shared.1 + 1);
        }
        let nodes = vec![Node::default()];
        Self {
            integers: Integers::new(group.base()),
            p,
            q,
            shared,
            nodes,
            free: NO_NODE,
        }
    }

    /// Forgets every tally, but not the integers.
    pub(crate) fn clear(&mut self) {
        self.nodes.truncate(1);
        self.free = NO_NODE;
    }

    /// Adds `k` to a tally at `height`.
    #[inline]
    pub(crate) fn add(&mut self, tally: &mut Tally, height: Int, k: Int) -> Result<()> {
        if self.p > 1 {
            let residue = self.integers.remainder(k, self.p as u64) as u32;
            tally.residue = (tally.residue + residue) % self.p as u32;
        }
        match self.integers.to_i64(k) {
            Some(small) => self.add_word(tally, height, small),
            None => self.add_terms(tally, height, k)?,
        }
        Ok(())
    }

    #[inline]
    fn add_word(&mut self, tally: &mut Tally, height: Int, word: i64) {
        if (tally.word + word).abs() > LARGEST_DIGIT {
            self.spill(tally, height);
        }
        tally.word += word;
    }

    fn add_terms(&mut self, tally: &mut Tally, height: Int, k: Int) -> Result<()> {
        // From the top down, each term becomes the root at once.
        for term in self.integers.terms(k).rev().collect::<Vec<_>>() {
            let term = self.scaled(term, height);
            self.push(tally, term);
            self.integers.check_room()?;
            check_digit_count(self.nodes.len())?;
        }
        Ok(())
    }

    /// Adds `other`, a multiple of p, to a tally at the same height.
    #[inline]
    pub(crate) fn absorb(&mut self, tally: &mut Tally, height: Int, other: Tally) {
        self.add_word(tally, height, other.word);
        tally.heap = self.meld(tally.heap, other.heap);
    }

    /// Moves a tally down by `steps` from `height`, which multiplies it by q^steps. It must be a
    /// multiple of p before and after.
    #[inline]
    pub(crate) fn lower(&mut self, tally: &mut Tally, height: Int, steps: Int) {
        if tally.word == 0 {
            return;
        }
        if self.q.abs() == 1 {
            tally.word = self.scaled((tally.word, Int::ZERO), steps).0;
            return;
        }
        let moved = self.integers.to_i64(steps).and_then(|steps| {
            let power = self.q.checked_pow(u32::try_from(steps.abs()).ok()?)?;
            match steps {
                0.. => tally.word.checked_mul(power),
                _ => (tally.word % power == 0).then(|| tally.word / power),
            }
        });
        match moved.filter(|word| word.unsigned_abs() <= LARGEST_DIGIT as u64) {
            Some(word) => tally.word = word,
            None => self.spill(tally, height),
        }
    }

    /// The largest s such that p·q^s divides a multiple of p at `height`, or `None` if every s does.
    #[inline]
    pub(crate) fn divisions(&mut self, tally: &mut Tally, height: Int) -> Option<Int> {
        if self.q.abs() == 1 {
            return None;
        }
        if tally.heap != NO_NODE {
            return self.heap_divisions(tally, height);
        }
        let (mut rest, mut count) = (Some(tally.word / self.p).filter(|&word| word != 0)?, 0);
        while rest % self.q == 0 {
            (rest, count) = (rest / self.q, count + 1);
        }
        Some(Int::tiny(count))
    }

    /// Writes the tally as u·|q|^v with u no multiple of q. The part of p that is coprime to q
    /// divides u. For the rest, the lowest few digits of u tell how many factors q have to stay.
    fn heap_divisions(&mut self, tally: &mut Tally, height: Int) -> Option<Int> {
        self.spill(tally, height);
        let lowest = self.lowest(tally)?;
        let ((modulus, places), base) = (self.shared, self.q.abs());
        let (mut window, mut unit, mut power, mut exponent) = (Vec::new(), 0, 1, lowest);
        for _ in 0..places {
            let digit = self.take(tally, exponent);
            window.push((digit, exponent));
            unit = (unit + digit % modulus * power) % modulus;
            power = power * base % modulus;
            exponent = self.integers.add(exponent, Int::ONE);
        }
        window
            .into_iter()
            .rev()
            .for_each(|term| self.push(tally, term));
        let mut kept = 0;
        while unit != 0 {
            (unit, kept) = (unit * base % modulus, kept + 1);
        }
        let v = self.integers.subtract(lowest, height);
        Some(self.integers.subtract(v, Int::tiny(kept)))
    }

    #[inline]
    pub(crate) fn is_zero(&mut self, tally: &mut Tally, height: Int) -> bool {
        if tally.heap == NO_NODE {
            return tally.word == 0;
        }
        self.spill(tally, height);
        self.lowest(tally).is_none()
    }

    /// Uses up a tally at `height`, and returns its value.
    #[inline]
    pub(crate) fn value(&mut self, tally: Tally, height: Int) -> Result<Int> {
        if tally.heap == NO_NODE {
            Ok(self.integers.int(tally.word))
        } else {
            self.drain(tally, height)
        }
    }

    fn drain(&mut self, mut tally: Tally, height: Int) -> Result<Int> {
        self.spill(&mut tally, height);
        let (mut terms, back) = (Vec::new(), self.integers.negate(height));
        while let Some(exponent) = self.lowest(&mut tally) {
            let term = (self.take(&mut tally, exponent), exponent);
            terms.push(self.scaled(term, back));
            self.integers.check_room()?;
        }
        Ok(self.integers.sum(terms))
    }

    /// term · q^height.
    fn scaled(&mut self, (digit, exponent): Term, height: Int) -> Term {
        let digit = if self.q < 0 && self.integers.is_odd(height) {
            -digit
        } else {
            digit
        };
        (
            digit,
            if self.q.abs() == 1 {
                exponent
            } else {
                self.integers.add(exponent, height)
            },
        )
    }

    /// Moves the machine word into the heap.
    fn spill(&mut self, tally: &mut Tally, height: Int) {
        let term = self.scaled((std::mem::take(&mut tally.word), Int::ZERO), height);
        self.push(tally, term);
    }

    /// Carries until the lowest term is no multiple of the base, and returns its exponent.
    fn lowest(&mut self, tally: &mut Tally) -> Option<Int> {
        while tally.heap != NO_NODE {
            let exponent = self.nodes[tally.heap as usize].term.1;
            let digit = self.take(tally, exponent);
            if digit % self.integers.base() != 0 {
                self.push(tally, (digit, exponent));
                return Some(exponent);
            }
            self.carry(tally, (digit, exponent));
        }
        None
    }

    /// Removes the terms at `exponent`, below which there are none, and returns their digits' sum.
    fn take(&mut self, tally: &mut Tally, exponent: Int) -> i64 {
        let mut digit = 0;
        while tally.heap != NO_NODE && self.nodes[tally.heap as usize].term.1 == exponent {
            let root = &mut self.nodes[tally.heap as usize];
            let [left, right] = std::mem::replace(&mut root.children, [self.free, NO_NODE]);
            digit += root.term.0;
            self.free = tally.heap;
            tally.heap = self.meld(left, right);
            if digit.abs() > LARGEST_DIGIT {
                digit = self.carry(tally, (digit, exponent));
            }
        }
        digit
    }

    /// Pushes what a term holds of the next power of the base, and returns the digit left over.
    fn carry(&mut self, tally: &mut Tally, (digit, exponent): Term) -> i64 {
        let (base, above) = (self.integers.base(), self.integers.add(exponent, Int::ONE));
        self.push(tally, (digit / base, above));
        digit % base
    }

    fn push(&mut self, tally: &mut Tally, term: Term) {
        if term.0 == 0 {
            return;
        }
        let node = Node {
            term,
            children: [NO_NODE; 2],
        };
        let mut index = self.free;
        if index == NO_NODE {
            index = self.nodes.len() as u32;
            self.nodes.push(node);
        } else {
            self.free = std::mem::replace(&mut self.nodes[index as usize], node).children[0];
        }
        tally.heap = self.meld(index, tally.heap);
    }

    /// Merges the right spines of two skew heaps, swapping children on the way down.
    #[inline]
    fn meld(&mut self, mut x: u32, mut y: u32) -> u32 {
        // The result hangs from the first child of node 0.
        let mut parent = NO_NODE;
        while x != NO_NODE && y != NO_NODE {
            let exponent = |node: u32| self.nodes[node as usize].term.1;
            if self.integers.compare(exponent(x), exponent(y)).is_gt() {
                std::mem::swap(&mut x, &mut y);
            }
            self.nodes[parent as usize].children[0] = x;
            let children = &mut self.nodes[x as usize].children;
            children.swap(0, 1);
            (parent, x) = (x, children[0]);
        }
        self.nodes[parent as usize].children[0] = x.max(y);
        self.nodes[NO_NODE as usize].children[0]
    }
}
