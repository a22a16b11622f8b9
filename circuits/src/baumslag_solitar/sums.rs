//! 𝒜 of every prefix of the word, on one scratch list (Lemma 37 and Remark 49).
//!
//! 𝒜 is the sum of the terms k · q^h, one for each digit of each a-syllable. The paper builds a
//! private power circuit for each factor of the word. But a factor's sum is the difference of two
//! prefixes' sums, times a power of q, so one list of all the terms serves every factor.

use britton_gates::formula::{Array, Bit, any, block};

use super::path::{Syllable, prefix};
use crate::Group;
use crate::digits::addition::{add, add_short};
use crate::digits::coding::{decode, encode, is_odd};
use crate::digits::compaction::Marking;
use crate::digits::counting::remainder;
use crate::digits::iterated_addition::{add_many, multiply};
use crate::digits::{Digit, Number, digit_count};
use crate::logic::select::{OneHot, select};
use crate::power::gaps::spread;
use crate::power::input::Extended;
use crate::power::residue::residue;
use crate::power::scratch::Scratch;

/// The slots for each exponent. Two syllables share it, and a sum may be scaled.
pub fn stride(group: Group) -> i64 {
    let largest_factor = 2 * (group.base() - 1) * group.divisors().scale();
    2 + digit_count(largest_factor - 1, group.base())
}

/// The least e for which q^e is a multiple of p₁, the part of p that is not prime to q. It is an
/// unsigned constant.
pub fn excess(group: Group) -> Number {
    let e = group.divisors().cofactors.len() as i64;
    Number::constant(group.base(), digit_count(e, group.base()).max(1), e)
}

/// The marking times the sign of q^height.
pub fn signed(group: Group, marking: Marking, height: Number) -> Marking {
    if group.q() > 0 {
        return marking;
    }
    marking.negated_if(is_odd(height))
}

/// The result of [`Sums::new`].
#[derive(Clone, Copy, Debug)]
pub struct Sums {
    group: Group,
    nodes: Extended,
    /// None if |q| = 1. Then no term is shifted, and the sums lie on the power circuit itself.
    list: Option<Scratch>,
    /// 𝒜 of what comes before each leg. The last is 𝒜 of the whole word.
    pub prefixes: Array<Number>,
    /// These sums modulo the part of p that is prime to q, unless that is 1.
    pub residues: Option<Array<Digit>>,
}

/// The powers of a, in pairs of syllables that stand at one height.
struct Pairs {
    /// By pair and given node, the exponent of q in the term of a digit on that node.
    exponents: Array<Array<Number>>,
    /// By pair and syllable, the exponent of a, times the sign of q^height.
    powers: Array<Array<Marking>>,
}

impl Pairs {
    fn new(group: Group, word: Array<Syllable>, nodes: Extended, heights: Array<Number>) -> Pairs {
        let count = word.len() / 2;
        let exponents = Array::new(count, |j| {
            if group.is_flat() {
                nodes.places
            } else {
                nodes.places.map(|place| add(heights.at(j + 1), place))
            }
        });
        let powers = Array::new(count, |j| {
            let pair = word.slice(j * 2, 2);
            pair.map(|syllable| signed(group, syllable.of_a(), heights.at(j + 1)))
        });
        Pairs { exponents, powers }
    }

    /// The sum before each leg, on the list or else on the nodes.
    fn prefix_sums(&self, nodes: Extended, list: Option<Scratch>) -> Array<Number> {
        let count = self.powers.len();
        let given_nodes = nodes.places.len();
        let terms = Array::new(count, |j| {
            let slot_of = list.map_or(nodes.node_of, |list| {
                let slots = list.slots.slice(j * given_nodes, given_nodes);
                slots.map(|slot| decode(slot, list.width(), Bit::ONE))
            });
            self.powers
                .at(j)
                .map(|power| spread(power, slot_of).value())
        });
        let terms = terms.flatten();
        let after_pair = Array::new(count, |j| add_many(prefix(terms, j * 2 + 2)).total());
        after_pair.slice(-1, count + 1)
    }

    /// The sum before each leg, modulo a number that is prime to q.
    fn prefix_residues(&self, nodes: Extended, modulus: i64) -> Array<Digit> {
        let count = self.powers.len();
        let terms = Array::new(count, |j| {
            let of_power = |power| residue(power, self.exponents.at(j), nodes.nodes, modulus);
            self.powers.at(j).map(of_power)
        });
        let most = 2 * count * (modulus - 1);
        Array::new(count + 1, |j| {
            remainder(prefix(terms, j).into(), most, modulus)
        })
    }
}

impl Sums {
    /// Adds up 2m syllables, of which pair `j` stands at `heights[j + 1]`. The list also gets slots
    /// for the `tops` of the bands. O(m² K² W) gates, which are most of the circuit, in
    /// constant depth.
    pub fn new(
        group: Group,
        word: Array<Syllable>,
        nodes: Extended,
        heights: Array<Number>,
        tops: Array<Number>,
    ) -> Sums {
        block("prefix-sums", || {
            let pairs = Pairs::new(group, word, nodes, heights);
            let list = (!group.is_flat()).then(|| {
                let bounds = tops.map(|top| add_short(top, excess(group)));
                let exponents = pairs.exponents.flatten().then(bounds);
                Scratch::new(exponents.map(Number::biased), stride(group))
            });
            let modulus = group.divisors().coprime;
            Sums {
                group,
                nodes,
                list,
                prefixes: pairs.prefix_sums(nodes, list),
                residues: (modulus > 1).then(|| pairs.prefix_residues(nodes, modulus)),
            }
        })
    }

    /// A sum times q^e / p₁, where p₁ is the part of p that divides q^e. The sum lies in p₁ q^h ℤ
    /// exactly if this product has no digit below the place h + e.
    pub fn scaled(self, sum: Number) -> Number {
        let cofactors = self.group.divisors().cofactors;
        cofactors.into_iter().fold(sum, multiply)
    }

    /// For each of the `bands`, the slot whose place is its top plus e; None if |q| = 1.
    pub fn bounds(self, bands: i64) -> Option<Array<OneHot>> {
        self.list.map(|list| {
            let slots = list.slots.slice(list.slots.len() - bands, bands);
            slots.map(|slot| decode(slot, list.width(), Bit::ONE))
        })
    }

    /// The place of a slot.
    pub fn place(self, slot: OneHot) -> Number {
        let Some(list) = self.list else {
            return select(slot.len(), |v| (slot.at(v), self.nodes.nodes.places.at(v)));
        };
        let ranks = slot.chunks(list.stride);
        let lowest = select(ranks.len(), |k| (any(ranks.at(k)), list.place(k, 0)));
        add_short(lowest, encode(ranks.columns(any), self.group.base())).unbiased()
    }
}
