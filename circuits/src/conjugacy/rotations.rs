//! All rotations at once, for Theorem 68: whether two circles of signatures are the same circle.

use britton_gates::formula::{Array, Bit, Index, all, any, block, each};

use crate::digits::Number;
use crate::digits::comparison::equal;
use crate::logic::unary::{Count, pack};

/// What a word shows of itself. Two cyclically reduced words are conjugate exactly if some rotation
/// makes the signatures of their gaps equal.
#[derive(Clone, Copy, Debug)]
pub struct Necklace {
    /// By position, whether a gap opens there.
    pub letters: Array<Bit>,
    /// By position, the signature of that gap.
    pub signatures: Array<Number>,
    /// The signatures mean something. If not, the word is conjugate into BS(p,pq).
    pub is_decisive: Bit,
}
britton_gates::wires!(Necklace {
    letters,
    signatures,
    is_decisive
});

/// Whether the words have equally many gaps, at least one, and a rotation matches them. Every pair
/// of signatures is compared once. O(L² (W + L)) gates for signatures of W digits, in constant
/// depth.
pub fn match_rotations(u: Necklace, v: Necklace) -> Bit {
    block("rotations", || {
        let len = u.letters.len();
        let rows = u.signatures.map(|x| {
            let differs = v.signatures.map(|y| !equal(x, y));
            pack(v.letters, differs, len)
        });
        // Entry [j][i] is 1 if gap j of v and gap i of u both exist, and differ.
        let differs = rows.transposed().map(|column| pack(u.letters, column, len));
        // For each shift, whether all gaps agree that lie so far apart.
        let diagonal = |differ: &dyn Fn(Index, Index) -> Bit| {
            Array::new(len, |shift| {
                !any(each(shift, len, |later| differ(later - shift, later)))
            })
        };
        let ahead = diagonal(&|in_u, in_v| differs.at(in_v).at(in_u));
        let behind = diagonal(&|in_v, in_u| differs.at(in_v).at(in_u));
        let [of_u, of_v] = [u, v].map(|word| Count::of(word.letters, len));
        // With h = last + 1 gaps, the rotation by s pairs gap i with gap i + s or i − (h − s).
        any(each(0, len, |last| {
            let turned = each(1, last + 1, |s| ahead.at(s) & behind.at(last + 1 - s));
            let sizes = [of_u.is(last + 1), of_v.is(last + 1)];
            all(sizes) & any(turned + ahead.at(0))
        }))
    })
}
