//! Power circuits with markings, as a host program holds them and as wires.
//!
//! On the wires a marking is one digit for each node, the lowest first. A digit takes 2(q − 1)
//! wires: its positive part in unary, then its negative part. The K nodes come first, each as its
//! successor marking of K digits.

use bitvec::prelude::{BitSlice, BitVec};
use britton_gates::Readout;

/// A compact marking: pairs of a node and a digit that is not 0, the lowest node first.
pub type Digits = Vec<(usize, i64)>;

/// A power circuit and some markings on it. Node `i` is q to the value of `nodes[i]`, which marks
/// only nodes below `i`. It is *reduced* if the nodes ascend and these markings are compact.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Markings {
    /// The successor marking of each node.
    pub nodes: Vec<Digits>,
    /// The numbers.
    pub markings: Vec<Digits>,
}

impl Markings {
    /// Appends the wires of a marking on these nodes.
    pub(crate) fn write_marking(&self, marking: &Digits, base: i64, wires: &mut BitVec) {
        let start = wires.len();
        let wires_per_sign = base as usize - 1;
        wires.resize(start + 2 * wires_per_sign * self.nodes.len(), false);
        for &(node, digit) in marking {
            let at = start + wires_per_sign * (2 * node + usize::from(digit < 0));
            wires[at..at + digit.unsigned_abs() as usize].fill(true);
        }
    }

    /// The wires of the nodes.
    pub(crate) fn write_nodes(&self, base: i64) -> BitVec {
        let mut wires = BitVec::new();
        for successor in &self.nodes {
            self.write_marking(successor, base, &mut wires);
        }
        wires
    }
}

/// The marking on some wires.
pub(crate) fn decode_marking(wires: &BitSlice, base: i64) -> Digits {
    let wires_per_sign = base as usize - 1;
    let value = |digit: &BitSlice| {
        let (plus, minus) = digit.split_at(wires_per_sign);
        plus.count_ones() as i64 - minus.count_ones() as i64
    };
    let digits = wires.chunks(2 * wires_per_sign).map(value).enumerate();
    digits.filter(|(_, digit)| *digit != 0).collect()
}

/// The markings on a port, if it has the shape for some.
pub(crate) fn decode_markings(readout: &Readout, name: &str) -> Option<Vec<Digits>> {
    let (&[(1..), nodes @ (1..), wires @ (2..)], bits) = readout.get(name)? else {
        return None;
    };
    if wires % 2 != 0 {
        return None;
    }
    let base = wires / 2 + 1;
    let markings = bits.chunks((nodes * wires) as usize);
    Some(
        markings
            .map(|marking| decode_marking(marking, base))
            .collect(),
    )
}

/// The successor markings up to the second empty one, with which a circuit's spare nodes begin.
pub(crate) fn without_spare_nodes(mut nodes: Vec<Digits>) -> Vec<Digits> {
    let spare = (1..nodes.len()).find(|&node| nodes[node].is_empty());
    nodes.truncate(spare.unwrap_or(nodes.len()));
    nodes
}

/// The compact form of a signed number, given as digits in unary.
pub(crate) fn read_number(wires: &BitSlice, base: i64) -> Digits {
    let digits: Vec<i64> = wires
        .chunks(base as usize - 1)
        .map(|digit| digit.count_ones() as i64)
        .collect();
    compact_form(&digits, base)
}

/// The compact form of a signed number in complement form.
fn compact_form(digits: &[i64], base: i64) -> Digits {
    let sign = digits.last().copied().unwrap_or(0);
    let digit = |place: usize| digits.get(place).copied().unwrap_or(sign);
    // A digit goes negative if what is left up to the next place is nearer to q² than to 0.
    let mut signed: Vec<i64> = Vec::new();
    let mut carry = 0;
    for place in 0..=digits.len() {
        let value = digit(place) + carry;
        carry = i64::from(value == base || (value > 0 && digit(place + 1) == base - 1));
        signed.push(value - carry * base);
    }
    // A negative digit may not stand above a positive one, so it borrows from that.
    for place in (1..signed.len()).rev() {
        if signed[place] < 0 && signed[place - 1] > 0 {
            signed[place] += 1;
            signed[place - 1] -= base;
        }
    }
    signed
        .into_iter()
        .enumerate()
        .filter(|(_, digit)| *digit != 0)
        .collect()
}

/// The compact form of a number, given as digits below the base in absolute value, the lowest
/// first.
pub fn make_compact(digits: &[i64], base: i64) -> Digits {
    let mut borrow = 0;
    let complement = digits.iter().chain(&[0]).map(|digit| {
        let value = digit + borrow;
        borrow = value.div_euclid(base);
        value.rem_euclid(base)
    });
    compact_form(&complement.collect::<Vec<_>>(), base)
}
