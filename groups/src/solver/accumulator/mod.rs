//! The exponents of a while a word is being reduced.
//!
//! These are added to and multiplied by powers of q at nearly every letter, so rewriting a long
//! number each time would take quadratic time. An accumulator instead keeps a machine word and, for what
//! does not fit, a heap of terms placed by the *height* at which they were met (the sum of the
//! exponents of t before them). Moving an accumulator to another height then leaves the heap alone, adding
//! two accumulators melds their heaps, and carries are resolved only as far as a divisibility test looks.

mod remainder;

use num_integer::Integer;

use crate::Group;
use crate::error::Result;
use crate::integer::{Int, Integers, LARGEST_DIGIT, Term, check_digit_count};

/// An exponent k of a, standing at some height h that its owner knows. It equals
/// `word + heap / q^h`.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Accumulator {
    word: i64,
    /// The root of a skew heap ordered by exponent, or [`NO_NODE`].
    heap: u32,
    /// k mod |p|. Only multiples of p ever move, so moving leaves it 0.
    residue: u32,
}

impl Accumulator {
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

/// The memory of all accumulators of one computation, and their arithmetic.
pub(crate) struct Accumulators {
    pub(crate) integers: Integers,
    p: i64,
    q: i64,
    /// The largest divisor of p that divides a power of q, and the least such power's exponent.
    shared: (i64, u32),
    /// Node 0 is no node. Unused nodes form a list from `free`, through their first child.
    nodes: Vec<Node>,
    free: u32,
}

impl Accumulators {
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

    /// Forgets every accumulator, but not the integers.
    pub(crate) fn clear(&mut self) {
        self.nodes.truncate(1);
        self.free = NO_NODE;
    }

    /// Adds `k` to an accumulator at `height`.
    #[inline(always)]
    pub(crate) fn add(&mut self, accumulator: &mut Accumulator, height: Int, k: Int) -> Result<()> {
        if self.p > 1 {
            let residue = self.integers.remainder(k, self.p as u64) as u32;
            accumulator.residue = (accumulator.residue + residue) % self.p as u32;
        }
        match self.integers.to_i64(k) {
            Some(small) => self.add_word(accumulator, height, small),
            None => self.add_terms(accumulator, height, k)?,
        }
        Ok(())
    }

    #[inline]
    fn add_word(&mut self, accumulator: &mut Accumulator, height: Int, word: i64) {
        if (accumulator.word + word).abs() > LARGEST_DIGIT {
            self.spill(accumulator, height);
        }
        accumulator.word += word;
    }

    fn add_terms(&mut self, accumulator: &mut Accumulator, height: Int, k: Int) -> Result<()> {
        // From the top down, each term becomes the root at once.
        for term in self.integers.terms(k).rev().collect::<Vec<_>>() {
            let term = self.scaled(term, height);
            self.push(accumulator, term);
            self.integers.check_room()?;
            check_digit_count(self.nodes.len())?;
        }
        Ok(())
    }

    /// Adds `other`, a multiple of p, to an accumulator at the same height.
    #[inline]
    pub(crate) fn absorb(
        &mut self,
        accumulator: &mut Accumulator,
        height: Int,
        other: Accumulator,
    ) {
        self.add_word(accumulator, height, other.word);
        accumulator.heap = self.meld(accumulator.heap, other.heap);
    }

    /// Moves an accumulator down by `steps` from `height`, which multiplies it by q^steps. It must be a
    /// multiple of p before and after.
    #[inline]
    pub(crate) fn lower(&mut self, accumulator: &mut Accumulator, height: Int, steps: Int) {
        if accumulator.word == 0 {
            return;
        }
        if self.q.abs() == 1 {
            accumulator.word = self.scaled((accumulator.word, Int::ZERO), steps).0;
            return;
        }
        let moved = self.integers.to_i64(steps).and_then(|steps| {
            let power = self.q.checked_pow(u32::try_from(steps.abs()).ok()?)?;
            match steps {
                0.. => accumulator.word.checked_mul(power),
                _ => (accumulator.word % power == 0).then(|| accumulator.word / power),
            }
        });
        match moved.filter(|word| word.unsigned_abs() <= LARGEST_DIGIT as u64) {
            Some(word) => accumulator.word = word,
            None => self.spill(accumulator, height),
        }
    }

    /// The largest s such that p·q^s divides a multiple of p at `height`, or `None` if every s does.
    #[inline]
    pub(crate) fn divisions(&mut self, accumulator: &mut Accumulator, height: Int) -> Option<Int> {
        if self.q.abs() == 1 {
            return None;
        }
        if accumulator.heap != NO_NODE {
            return self.heap_divisions(accumulator, height);
        }
        let (mut rest, mut count) = (
            Some(accumulator.word / self.p).filter(|&word| word != 0)?,
            0,
        );
        while rest % self.q == 0 {
            (rest, count) = (rest / self.q, count + 1);
        }
        Some(Int::tiny(count))
    }

    /// Writes the accumulator as u·|q|^v with u no multiple of q. The part of p that is coprime to q
    /// divides u. For the rest, the lowest few digits of u tell how many factors q have to stay.
    fn heap_divisions(&mut self, accumulator: &mut Accumulator, height: Int) -> Option<Int> {
        self.spill(accumulator, height);
        let lowest = self.lowest(accumulator)?;
        let ((modulus, places), base) = (self.shared, self.q.abs());
        let (mut window, mut unit, mut power, mut exponent) = (Vec::new(), 0, 1, lowest);
        for _ in 0..places {
            let digit = self.take(accumulator, exponent);
            window.push((digit, exponent));
            unit = (unit + digit % modulus * power) % modulus;
            power = power * base % modulus;
            exponent = self.integers.add(exponent, Int::ONE);
        }
        window
            .into_iter()
            .rev()
            .for_each(|term| self.push(accumulator, term));
        let mut kept = 0;
        while unit != 0 {
            (unit, kept) = (unit * base % modulus, kept + 1);
        }
        let v = self.integers.subtract(lowest, height);
        Some(self.integers.subtract(v, Int::tiny(kept)))
    }

    #[inline]
    pub(crate) fn is_zero(&mut self, accumulator: &mut Accumulator, height: Int) -> bool {
        if accumulator.heap == NO_NODE {
            return accumulator.word == 0;
        }
        self.spill(accumulator, height);
        self.lowest(accumulator).is_none()
    }

    /// Uses up an accumulator at `height`, and returns its value.
    #[inline]
    pub(crate) fn value(&mut self, mut accumulator: Accumulator, height: Int) -> Result<Int> {
        if accumulator.heap == NO_NODE {
            Ok(self.integers.int(accumulator.word))
        } else {
            self.take_below(&mut accumulator, height, None)
        }
    }

    /// Removes the terms below base^`boundary`, or all terms, and returns their sum. The residue is
    /// left as it was.
    fn take_below(
        &mut self,
        accumulator: &mut Accumulator,
        height: Int,
        boundary: Option<Int>,
    ) -> Result<Int> {
        self.spill(accumulator, height);
        let boundary = boundary.map(|boundary| self.integers.add(boundary, height));
        let (mut terms, back) = (Vec::new(), self.integers.negate(height));
        while let Some(exponent) = self.lowest(accumulator)
            && boundary.is_none_or(|boundary| self.integers.compare(exponent, boundary).is_lt())
        {
            let term = (self.take(accumulator, exponent), exponent);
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
    fn spill(&mut self, accumulator: &mut Accumulator, height: Int) {
        let term = self.scaled((std::mem::take(&mut accumulator.word), Int::ZERO), height);
        self.push(accumulator, term);
    }

    /// Carries until the lowest term is no multiple of the base, and returns its exponent.
    fn lowest(&mut self, accumulator: &mut Accumulator) -> Option<Int> {
        while accumulator.heap != NO_NODE {
            let exponent = self.nodes[accumulator.heap as usize].term.1;
            let digit = self.take(accumulator, exponent);
            if digit % self.integers.base() != 0 {
                self.push(accumulator, (digit, exponent));
                return Some(exponent);
            }
            self.carry(accumulator, (digit, exponent));
        }
        None
    }

    /// Removes the terms at `exponent`, below which there are none, and returns their digits' sum.
    fn take(&mut self, accumulator: &mut Accumulator, exponent: Int) -> i64 {
        let mut digit = 0;
        while accumulator.heap != NO_NODE
            && self.nodes[accumulator.heap as usize].term.1 == exponent
        {
            let root = &mut self.nodes[accumulator.heap as usize];
            let [left, right] = std::mem::replace(&mut root.children, [self.free, NO_NODE]);
            digit += root.term.0;
            self.free = accumulator.heap;
            accumulator.heap = self.meld(left, right);
            if digit.abs() > LARGEST_DIGIT {
                digit = self.carry(accumulator, (digit, exponent));
            }
        }
        digit
    }

    /// Pushes what a term holds of the next power of the base, and returns the digit left over.
    fn carry(&mut self, accumulator: &mut Accumulator, (digit, exponent): Term) -> i64 {
        let (base, above) = (self.integers.base(), self.integers.add(exponent, Int::ONE));
        self.push(accumulator, (digit / base, above));
        digit % base
    }

    fn push(&mut self, accumulator: &mut Accumulator, term: Term) {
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
        accumulator.heap = self.meld(index, accumulator.heap);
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
