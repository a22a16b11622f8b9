//! Conjugacy to a fixed element of G(1,q) (Proposition 70): the kinds of such elements, and the
//! test of an input that cyclic reduction has left without a letter b^±1.

use britton_gates::formula::{Array, Bit, Index, all, any, block};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::ToPrimitive;

use super::flat::{SignedCount, Step, flips, parity};
use super::solvable::{self, Element};
use crate::digits::digit_count;
use crate::plan::Margin;
use crate::tree::state::State;
use crate::tree::token::Token;
use crate::{Error, Group, Level, within};

/// A conjugacy class of G(1,q). The caller sorts an element into its case.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Fixed {
    /// The class of a word that is not conjugate into BS(1,q), in the codes of
    /// [`encode_word`](crate::encode_word).
    Word(Vec<u8>),
    /// The class of a^ρ, where ρ is 0 or no multiple of q if |q| > 1.
    PowerOfA(BigInt),
    /// The class of a^r t^m, which must not be that of a power of a.
    Affine {
        /// The exponent of a.
        r: BigInt,
        /// The exponent of t.
        m: BigInt,
    },
}

/// No count of the letters of an input comes near this number.
const BEYOND_ANY_INPUT: i64 = 1 << 40;

/// The number, if it is small. [`Fixed::check`] lets a larger one through only for |q| = 1, where
/// no input reaches it, so any large number of the same parity can stand for it.
fn clipped(number: &BigInt) -> i64 {
    let small = number
        .to_i64()
        .filter(|number| number.unsigned_abs() < BEYOND_ANY_INPUT as u64);
    small.unwrap_or(BEYOND_ANY_INPUT + i64::from(number.is_odd()))
}

impl Fixed {
    /// The most letters of a word, and for |q| > 1 the largest |ρ| and |m|. The circuits count
    /// modulo these numbers in unary.
    pub const LARGEST: u64 = 1024;

    /// Refuses a group or an element for which no circuit is built.
    pub(super) fn check(&self, group: Group) -> Result<(), Error> {
        let lies_from = |least, what, size: i64| {
            within(what, size.unsigned_abs(), least, Self::LARGEST).map(drop)
        };
        within("for a fixed element, |p|", group.p() as u64, 1, 1)?;
        match self {
            Fixed::Word(codes) => lies_from(1, "the length of the fixed word", codes.len() as i64),
            _ if group.is_flat() => Ok(()),
            Fixed::PowerOfA(rho) => {
                let what = "|k| in the fixed element a^k, without factors q,";
                lies_from(0, what, clipped(rho))
            }
            Fixed::Affine { m, .. } => lies_from(1, "|m| in the fixed element a^r t^m", clipped(m)),
        }
    }

    /// The room that the test of a word of `cells` positions needs. "Capacities" in
    /// `docs/theory/conjugacy-circuits.md` has the reasons.
    pub(super) fn margin(&self, group: Group, cells: i64) -> Margin {
        let base = group.base();
        match self {
            Fixed::PowerOfA(rho) if !group.is_flat() => {
                let rho = clipped(rho);
                let listed_exponents = cells + 2 * solvable::copies(cells, base);
                Margin {
                    constants: solvable::stride(rho, base) * listed_exponents,
                    guards: digit_count(rho.abs(), base) + 1,
                }
            }
            Fixed::Affine { m, .. } if !group.is_flat() => Margin {
                constants: clipped(m).abs(),
                guards: 0,
            },
            _ => Margin::default(),
        }
    }

    /// Whether the one word of `state` lies in this class, a part of BS(1,q). The word is
    /// cyclically reduced, and is read from the positions that are `back` on.
    pub(super) fn contains(
        &self,
        group: Group,
        level: &Level,
        state: State,
        back: Array<Bit>,
    ) -> Bit {
        let word = state.segments.at(0);
        let precedes = |k: Index, j: Index| {
            let k_is_early = back.at(k);
            let j_is_late = !back.at(j);
            k.below(j)
                .pick(k_is_early | j_is_late, k_is_early & j_is_late)
        };
        let element = || Element::new(group, level, word, state.nodes, precedes);
        let tokens = word.map(|position| position.token);
        let holds = match self {
            _ if group.is_flat() => self.contains_flat(group, tokens, precedes),
            Fixed::PowerOfA(rho) => element().is_power_of_a(clipped(rho)),
            Fixed::Affine { r, m } => element().is_affine(r, clipped(m)),
            Fixed::Word(_) => unreachable!("a word is compared gap by gap"),
        };
        block("verdict", || {
            holds & !any(tokens.each(|token| [token.inverse_b, token.b]))
        })
    }

    /// For |q| = 1, s and n are counts. The modulus q^n − 1 is −2 if q = −1 and n is odd, and else
    /// 0.
    fn contains_flat(
        &self,
        group: Group,
        tokens: Array<Token>,
        precedes: impl Fn(Index, Index) -> Bit,
    ) -> Bit {
        block("fixed-element", || {
            let len = tokens.len();
            let q = group.q();
            let s = SignedCount::new(1, tokens, |j| {
                let passed = parity(len, |k| precedes(k, j) & flips(group, tokens.at(k)));
                Step {
                    counts: tokens.at(j).c,
                    negative: tokens.at(j).negative ^ passed,
                }
            });
            let n = SignedCount::new(1, tokens, |j| Step {
                counts: tokens.at(j).t,
                negative: tokens.at(j).negative,
            });
            let s_is_odd = parity(len, |j| tokens.at(j).c);
            // Whether (s, n) is conjugate to (r, m) within BS(1,q).
            let in_bs = |r: i64, m: i64| {
                let s_fits = if q < 0 && m % 2 != 0 {
                    s_is_odd ^ (r % 2 == 0).into()
                } else {
                    s.is(r) | s.is(q * r)
                };
                all([s_fits, n.is(m)])
            };
            match self {
                Fixed::Affine { r, m } => in_bs(clipped(r), clipped(m)),
                Fixed::PowerOfA(rho) => {
                    let rho = clipped(rho);
                    any([in_bs(rho, 0), in_bs(0, rho), in_bs(0, q * rho)])
                }
                Fixed::Word(_) => unreachable!("a word is compared gap by gap"),
            }
        })
    }
}
