//! The normal form of an element. Its definition, in `docs/manual/solver.md`, is fixed for ever.
//!
//! Two Britton-reduced words for one element differ only by moves t^k b = b a^k across their
//! letters b, and by the spelling of the b-free *blocks* between them. Each letter b has its powers
//! of t on one side: b on its left, and b⁻¹ on its right. The block on that side decides what moves
//! across, and what arrives is a power of a, which changes no such decision. So nothing travels
//! far, and the normal form is about as long as the reduced word.
//!
//! Within a block, multiples of p in the exponents of a move to the right as far as they can.

use super::accumulator::Accumulator;
use super::stack::Stack;
use crate::Group;
use crate::error::Result;
use crate::integer::{Int, Integers};
use crate::word::{Letter, Syllable};

/// Takes the word off the stack, and returns its normal form.
pub(crate) fn normal_form(group: Group, stack: &mut Stack) -> Result<Vec<Syllable>> {
    let reduced = stack.take_word()?;
    let mut builder = Builder {
        p: group.p().unsigned_abs(),
        stack,
        output: Vec::with_capacity(reduced.len()),
        block: Vec::new(),
    };
    let mut powers_of_b = reduced
        .iter()
        .filter(|syllable| syllable.letter == Letter::B);
    let mut before = Int::ZERO;
    let mut arriving = Int::ZERO;
    for block in reduced.split(|syllable| syllable.letter == Letter::B) {
        let after = powers_of_b.next().map_or(Int::ZERO, |power| power.exponent);
        arriving = builder.push_between_powers_of_b(before, arriving, block, after)?;
        before = after;
    }
    Ok(builder.output)
}

/// The sum of the exponents of t.
pub(crate) fn height(integers: &mut Integers, word: &[Syllable]) -> Result<Int> {
    word.iter()
        .filter(|syllable| syllable.letter == Letter::T)
        .try_fold(Int::ZERO, |sum, syllable| {
            integers.check_room()?;
            Ok(integers.add(sum, syllable.exponent))
        })
}

struct Builder<'a> {
    p: u64,
    /// Empty between the blocks, each of which it reduces once more.
    stack: &'a mut Stack,
    output: Vec<Syllable>,
    /// A buffer for one block.
    block: Vec<Syllable>,
}

impl Builder<'_> {
    /// Writes the block between b^`before` and b^`after`, with a^`arriving` in front of it. An
    /// exponent 0 is an end of the word. Returns the exponent of a that arrives in the next block.
    ///
    /// A power of b is written together with the block that gives it a power of t: a negative one
    /// with the block after it, and a positive one with the block before it.
    fn push_between_powers_of_b(
        &mut self,
        before: Int,
        arriving: Int,
        block: &[Syllable],
        after: Int,
    ) -> Result<Int> {
        let gives_left = before.signum() < 0;
        let gives_right = after.signum() > 0;

        // The block gives t^left to the letter before it, and t^right to the letter after it.
        let mut left = Int::ZERO;
        if gives_left {
            let outer_letters = self.stack.integers().add(before, Int::ONE);
            self.push(Letter::B, outer_letters);
            left = self.share_of_the_left(block, gives_right)?;
            self.push(Letter::A, left);
            self.push(Letter::B, Int::MINUS_ONE);
        }
        let mut right = Int::ZERO;
        if gives_right {
            let total = height(self.stack.integers(), block)?;
            right = self.stack.integers().subtract(total, left);
        }

        // What stays is a^arriving · t^-left · block · t^-right.
        let [first, last] =
            [left, right].map(|k| Syllable::new(Letter::T, k).inverse(self.stack.integers()));
        self.stack.multiply(Syllable::new(Letter::A, arriving))?;
        for &syllable in [first].iter().chain(block).chain([&last]) {
            self.stack.multiply(syllable)?;
        }
        self.push_block()?;

        if !gives_right {
            return Ok(Int::ZERO);
        }
        self.push(Letter::B, Int::ONE);
        if after == Int::ONE {
            return Ok(right);
        }
        // The power of a stays between the first letter b and the others.
        let outer_letters = self.stack.integers().subtract(after, Int::ONE);
        self.push(Letter::A, right);
        self.push(Letter::B, outer_letters);
        Ok(Int::ZERO)
    }

    /// The exponent of the power of t that a block gives to the letter b⁻¹ before it.
    fn share_of_the_left(&mut self, block: &[Syllable], gives_right: bool) -> Result<Int> {
        if !gives_right {
            return height(self.stack.integers(), block);
        }
        if let Some(departure) = self.departure(block)? {
            return Ok(departure);
        }
        // Powers of a pass through b⁻¹ block b, so the one before it is moved across.
        let last = self.output.last().filter(|last| last.letter == Letter::A);
        let before = last.map_or(Int::ZERO, |last| last.exponent);
        Ok(self.stack.integers().negate(before))
    }

    /// Takes a block off the stack, and writes its normal form in BS(p,pq).
    fn push_block(&mut self) -> Result<()> {
        let mut block = std::mem::take(&mut self.block);
        self.stack.take_word_into(&mut block)?;
        let mut rest = &block[..];
        // The power of a that is on its way to the right, and the height that it has reached.
        let mut carried = Accumulator::ZERO;
        let mut height = Int::ZERO;
        while let Some(&Syllable { letter, exponent }) = rest.split_off_first() {
            let accumulators = self.stack.accumulators();
            if letter == Letter::A {
                accumulators.add(&mut carried, height, exponent)?;
                continue;
            }
            // t^m a^(pk) t^n = a^(pk·q^m) t^(m + n) joins positive powers of t.
            let mut m = exponent;
            while let [inner, next, later @ ..] = rest
                && m.signum() > 0
                && next.exponent.signum() > 0
                && accumulators.integers.remainder(inner.exponent, self.p) == 0
            {
                let above = accumulators.integers.add(height, m);
                let mut moved = Accumulator::ZERO;
                accumulators.add(&mut moved, above, inner.exponent)?;
                accumulators.lower(&mut moved, above, m);
                accumulators.absorb(&mut carried, height, moved);
                m = accumulators.integers.add(m, next.exponent);
                rest = later;
                accumulators.integers.check_room()?;
            }
            let remainder = accumulators.pass(&mut carried, height, m)?;
            height = accumulators.integers.add(height, m);
            accumulators.integers.check_room()?;
            self.push(Letter::A, remainder);
            self.push(Letter::T, m);
        }
        let last = self.stack.accumulators().value(carried, height)?;
        self.push(Letter::A, last);
        self.block = block;
        Ok(())
    }

    /// The k for which the normal form of t^-k · block starts with a power of a that is not a power of
    /// a^(pq), once a power of t on the right has brought its height to 0.
    ///
    /// It is the height at which the path `block` t t t … leaves the axis of t in the Bass–Serre tree
    /// of BS(p,pq). `None` if |q| = 1 and the block lies in ⟨aᵖ, t⟩, for then it never leaves.
    fn departure(&mut self, block: &[Syllable]) -> Result<Option<Int>> {
        let accumulators = self.stack.accumulators();
        // The path so far is t^height a^offset.
        let mut height = Int::ZERO;
        let mut offset = Accumulator::ZERO;
        for &Syllable { letter, exponent } in block {
            if letter == Letter::A {
                accumulators.add(&mut offset, height, exponent)?;
                if !offset.is_multiple_of_p() {
                    return Ok(Some(height));
                }
                continue;
            }
            if exponent.signum() > 0
                && let Some(steps) = accumulators.divisions(&mut offset, height)
                && accumulators.integers.compare(steps, exponent).is_lt()
            {
                return Ok(Some(accumulators.integers.add(height, steps)));
            }
            let down = accumulators.integers.negate(exponent);
            accumulators.lower(&mut offset, height, down);
            height = accumulators.integers.add(height, exponent);
            accumulators.integers.check_room()?;
        }
        let steps = accumulators.divisions(&mut offset, height);
        Ok(steps.map(|steps| accumulators.integers.add(height, steps)))
    }

    /// Appends a power to the output, and joins it to a last power of the same letter.
    fn push(&mut self, letter: Letter, mut exponent: Int) {
        if let Some(last) = self.output.pop_if(|last| last.letter == letter) {
            exponent = self.stack.integers().add(last.exponent, exponent);
        }
        if exponent != Int::ZERO {
            self.output.push(Syllable::new(letter, exponent));
        }
    }
}
