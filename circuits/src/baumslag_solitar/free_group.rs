//! Words of a free group, for Lemma 45: the oracle gate, and free reduction without it.
//!
//! The oracle is asked about F₂ = ⟨x, y⟩, in which the conjugates x^g y x^−g generate freely. In
//! its place a tree can merge reduced halves: letters cancel outwards from the cut up to the first
//! pair that are not inverses. That takes constant depth at each of log n levels.

use britton_gates::formula::{Array, Bit, Inputs, Size, all, any, block, each, free_group};

use crate::logic::log2_ceil;
use crate::logic::scan::prefix_all;
use crate::logic::select::select;
use crate::logic::unary::{Count, counts_before};

/// A generator or its inverse, or nothing.
#[derive(Clone, Copy, Debug)]
pub struct FreeLetter {
    pub present: Bit,
    pub inverse: Bit,
    /// The number g of the generator x^g y x^−g.
    pub generator: Count,
}
britton_gates::wires!(FreeLetter {
    present,
    inverse,
    generator
});

/// Whether two rows of n wires are equal. O(n) gates, and depth 4.
pub fn same(a: Array<Bit>, b: Array<Bit>) -> Bit {
    !any(each(0, a.len(), |i| {
        [a.at(i) & !b.at(i), !a.at(i) & b.at(i)]
    }))
}

/// Whether the word is the identity, by one oracle gate.
pub fn ask_oracle(word: Array<FreeLetter>) -> Bit {
    let spelt = word.map(|letter| {
        // The oracle reads a letter as three wires: whether it is an inverse, x, and y.
        let Count(generator) = letter.generator;
        let power = |inverse: Bit| generator.map(|x| Array::from([inverse, x, Bit::ZERO]));
        let y = Array::from([letter.inverse, Bit::ZERO, letter.present]);
        power(Bit::ZERO).then([y].into()).then(power(Bit::ONE))
    });
    block("free-group", || free_group(spelt))
}

/// Which letters are left when each two runs of `side_len` letters, both reduced, are multiplied.
/// O(n · side_len · g) gates for g generators, and constant depth.
pub fn cancel_pairs(word: Array<FreeLetter>, side_len: Size) -> Array<Bit> {
    let left_over = word.chunks(side_len).chunks(2).map(|pair| {
        let outwards = Array::from([pair.at(0).reversed(), pair.at(1)]);
        let ranks = outwards.map(|side| counts_before(side.map(|letter| letter.present), side_len));
        let has_rank = |side, i, rank| {
            all(Inputs::from(outwards.at(side).at(i).present) + ranks.at(side).at(i).equals(rank))
        };
        let packed = Array::new(2, |side| {
            Array::new(side_len, |rank| {
                select(side_len, |i| {
                    (has_rank(side, i, rank), outwards.at(side).at(i))
                })
            })
        });
        let cancels = prefix_all(Array::new(side_len, |rank| {
            let (left, right) = (packed.at(0).at(rank), packed.at(1).at(rank));
            let same_generator = same(left.generator.0, right.generator.0);
            all([
                left.present,
                right.present,
                left.inverse ^ right.inverse,
                same_generator,
            ])
        }));
        let stays = Array::new(2, |side| {
            Array::new(side_len, |i| {
                any(each(0, side_len, |rank| {
                    has_rank(side, i, rank) & !cancels.at(rank)
                }))
            })
        });
        stays.at(0).reversed().then(stays.at(1))
    });
    left_over.flatten().slice(0, word.len())
}

/// Which letters free reduction leaves. O(n² g) gates, and depth O(log n).
pub fn reduce_freely(word: Array<FreeLetter>) -> Array<Bit> {
    block("free-reduction", || {
        let levels = 0..log2_ceil(word.len().value());
        levels.fold(word.map(|letter| letter.present), |present, level| {
            let left = Array::new(word.len(), |i| FreeLetter {
                present: present.at(i),
                ..word.at(i)
            });
            cancel_pairs(left, Size::from(1 << level))
        })
    })
}
