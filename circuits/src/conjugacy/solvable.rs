//! Conjugacy to a fixed element of BS(1,q), for |q| > 1 (Lemma 69 and Proposition 70).
//!
//! The input has been cyclically reduced to (s, n), where s is a sum of terms ±q^x. It is conjugate
//!
//! - to a^ρ, for a ρ that q does not divide, if n = 0 and s = q^k ρ, or if n = q^k ρ and q^|n| − 1
//!   divides s;
//! - to any other (r, m) if n = m, and some q^k s is r modulo q^|m| − 1.
//!
//! Modulo q^N − 1 an exponent x only counts modulo N. That makes the sum smaller than its number of
//! terms times the modulus, and it is compared with each such multiple.

use britton_gates::formula::{Array, Bit, Index, Wires, all, any, block, each};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::Signed;

use super::heights::Heights;
use crate::digits::addition::subtract;
use crate::digits::coding::{decode, encode, shifted_pattern, signed_constant, signed_power};
use crate::digits::compaction::compact;
use crate::digits::comparison::equal;
use crate::digits::iterated_addition::add_many;
use crate::digits::{Number, digit_count};
use crate::logic::scan::{first_one, prefix_any};
use crate::logic::select::{OneHot, select};
use crate::logic::unary::Count;
use crate::power::PowerCircuit;
use crate::power::residue::residue;
use crate::power::scratch::Scratch;
use crate::tree::heights::true_sign;
use crate::tree::token::Position;
use crate::{Group, Level};

/// The element (s, n) of a word without b.
#[derive(Clone, Copy, Debug)]
pub struct Element {
    group: Group,
    nodes: PowerCircuit,
    word: Array<Position>,
    /// The x of each c-token.
    exponents: Array<Number>,
    /// n.
    height: Number,
}

/// The c-tokens, added up on a scratch list.
struct ListedSum {
    scratch: Scratch,
    total: Number,
}

/// Whether a number is q^k·ρ for some k.
struct ShiftOfRho {
    holds: Bit,
    /// The digit with the value |q|^k.
    lowest_digit: OneHot,
}

/// How often an exponent must stand on a scratch list, so that up to `bound` times its power fits.
pub fn copies(bound: i64, base: i64) -> i64 {
    2 + digit_count(bound, base) / 2
}

/// The slots for each term of s, so that ρ fits above its lowest digit.
pub fn stride(rho: i64, base: i64) -> i64 {
    3 + digit_count(rho.abs(), base)
}

fn is_zero(number: Number) -> Bit {
    !any(number.each(|digit| digit.is_nonzero()))
}

/// Whether `total` is j·(q^N − 1) for some |j| ≤ `bound`. The digit `top` has the value |q|^N, and
/// `negative` says that q^N is negative.
fn is_multiple(total: Number, top: OneHot, negative: Bit, bound: i64) -> Bit {
    let base = total.base();
    let width = total.width();
    let raised = Array::new(2 * bound + 1, |j| {
        let pattern = Number::constant(base, digit_count(bound, base), j - bound);
        shifted_pattern(top, pattern, j.below(bound).into(), width)
    });
    any(each(0, raised.len(), |j| {
        let (same, opposite) = (raised.at(j), raised.reversed().at(j));
        let high = same.zip_bits(opposite, &|same, opposite| negative.choose(same, opposite));
        add_many([total, high, Number::constant(base, width, j - bound)].into()).is_zero()
    }))
}

impl Element {
    /// The element of a word of L positions. `precedes(k, j)` says that position k is read before
    /// position j. O(L² W) gates, in constant depth.
    pub fn new(
        group: Group,
        level: &Level,
        word: Array<Position>,
        nodes: PowerCircuit,
        precedes: impl Fn(Index, Index) -> Bit,
    ) -> Element {
        let heights = Heights::new(group, level, word);
        let exponents = Array::new(word.len(), |j| {
            let token = word.at(j).token;
            heights.add(token.exponent, Bit::ZERO, |k| token.c & precedes(k, j))
        });
        Element {
            group,
            nodes,
            word,
            exponents,
            height: heights.sum(|_| Bit::ONE),
        }
    }

    /// The sum of the c-tokens, with `exponents` for their own, on a list that also holds `others`.
    fn on_list(self, exponents: Array<Number>, others: Array<Number>, stride: i64) -> ListedSum {
        let scratch = Scratch::new(exponents.then(others).map(Number::biased), stride);
        let terms = Array::new(exponents.len(), |j| {
            let token = self.word.at(j).token;
            let negative = true_sign(self.group, token.negative, exponents.at(j));
            signed_power(scratch.slots.at(j), negative, token.c, scratch.width())
        });
        let total = add_many(terms).total();
        ListedSum { scratch, total }
    }

    /// Whether a number whose digits have the given places is q^k·ρ.
    fn is_shifted(self, number: Number, places: Array<Number>, rho: i64) -> ShiftOfRho {
        let base = number.base();
        let width = number.width();
        let lowest = first_one(number.map(|digit| digit.is_nonzero()));
        let flips = places.map(|place| true_sign(self.group, Bit::ZERO, place));
        let negative = select(width, |u| (lowest.at(u), flips.at(u))) ^ (rho < 0).into();
        let pattern = signed_constant(base, digit_count(rho.abs(), base), rho.abs(), negative);
        let wanted = shifted_pattern(lowest, pattern, negative, width);
        ShiftOfRho {
            holds: equal(number, wanted) & any(lowest),
            lowest_digit: lowest,
        }
    }

    /// The exponents modulo N = ρ·|q|^K, where |q|^K is the node `unit`. An exponent keeps its digits
    /// below that node, and the others count modulo ρ.
    fn exponents_modulo(self, rho: i64, unit: OneHot) -> Array<Number> {
        let nodes = self.nodes;
        let width = nodes.nodes();
        let is_high = prefix_any(unit);
        let k = select(width, |u| (unit.at(u), nodes.places.at(u)));
        let places_above_unit = nodes.places.map(|place| subtract(place, k));
        self.exponents.map(|x| {
            let high = compact(Number::new(width, |u| x.at(u).masked(is_high.at(u))));
            let class = Count(residue(high, places_above_unit, nodes, rho).0).one_hot(rho);
            let low = Number::new(width, |u| x.at(u).masked(!is_high.at(u)));
            let class = encode(class, self.group.base());
            low.or(shifted_pattern(unit, class, Bit::ZERO, width))
        })
    }

    /// Whether q^N − 1 divides s, for N = ρ·|q|^K with ρ > 0, where |q|^K is the node `unit`.
    fn is_divisible(self, rho: i64, unit: OneHot) -> Bit {
        let base = self.group.base();
        let exponents = self.exponents_modulo(rho, unit);
        let terms = exponents.len().value();
        let rho = Number::constant(base, digit_count(rho, base), rho);
        let period = shifted_pattern(unit, rho, Bit::ZERO, self.nodes.nodes());
        // Copies of the exponent N, and as many zeros, make room for the multiples of q^N − 1.
        let copies = copies(terms, base);
        let ends = Array::new(copies, |_| period).slice(0, 2 * copies);
        let ListedSum { scratch, total } = self.on_list(exponents, ends, Scratch::LEAST_STRIDE);
        let slot_of_period = decode(scratch.slots.at(terms), scratch.width(), Bit::ONE);
        let power_is_negative = true_sign(self.group, Bit::ZERO, period);
        is_multiple(total, slot_of_period, power_is_negative, terms)
    }

    /// Whether the element is conjugate to a^ρ, where ρ is 0 or no multiple of q. O((L + W)^(10/3))
    /// gates for a fixed ρ, in constant depth.
    pub fn is_power_of_a(self, rho: i64) -> Bit {
        block("fixed-element", || {
            let no_others = self.exponents.slice(0, 0);
            let s = self.on_list(self.exponents, no_others, stride(rho, self.group.base()));
            if rho == 0 {
                return is_zero(s.total) & is_zero(self.height);
            }
            let in_s = self.is_shifted(s.total, s.scratch.places().map(Number::unbiased), rho);
            let in_n = self.is_shifted(self.height, self.nodes.places, rho);
            let within_bs = in_s.holds & is_zero(self.height);
            let through_b = in_n.holds & self.is_divisible(rho.abs(), in_n.lowest_digit);
            within_bs | through_b
        })
    }

    /// The terms of q^k·s modulo q^N − 1, as numbers of `width` digits. `classes` has each token's
    /// exponent modulo N.
    fn rotated_terms(self, classes: Array<OneHot>, k: Index, width: i64) -> Array<Number> {
        Array::new(self.word.len(), |j| {
            let token = self.word.at(j).token;
            let class = classes.at(j);
            let period = class.len();
            let place = class.then(class).slice(-k + period, period).masked(token.c);
            let is_odd = any(each(0, period / 2, |half| place.at(half * 2 + 1)));
            let negative = token.negative ^ (is_odd & (self.group.q() < 0).into());
            let pattern = signed_constant(self.group.base(), 1, 1, negative);
            shifted_pattern(place, pattern, negative, width.into())
        })
    }

    /// Whether the element is conjugate to (r, m) in BS(1,q), for m ≠ 0. O((L + W)^(10/3)) gates for a
    /// fixed m, in constant depth.
    pub fn is_affine(self, r: &BigInt, m: i64) -> Bit {
        block("fixed-element", || {
            let q = self.group.q();
            let base = self.group.base();
            let nodes = self.nodes;
            let period = m.abs();
            // The terms of s, and −r, are each at most the modulus.
            let terms = self.word.len().value() + 1;
            let width = period + digit_count(4 * terms, base);
            let modulus = (BigInt::from(q).pow(period as u32) - 1u8).abs();
            let (_, digits) = (-r).mod_floor(&modulus).to_radix_le(base as u32);
            let minus_r = Number::from_digits(&digits, base).low(width);
            let classes = self.exponents.map(|x| {
                let class = Count(residue(compact(x), nodes.places, nodes, period).0);
                class.one_hot(period)
            });
            let place_of_period = Array::new(period + 1, |u| u.at_least(period).into());
            let power_is_negative = Bit::from(q < 0 && period % 2 == 1);
            let some_power_fits = any(each(0, period, |k| {
                let rows = self.rotated_terms(classes, k, width).then([minus_r].into());
                let total = add_many(rows).total();
                is_multiple(total, place_of_period, power_is_negative, terms)
            }));
            let height = Number::constant(base, nodes.nodes(), m);
            all([some_power_fits, equal(self.height, height)])
        })
    }
}
