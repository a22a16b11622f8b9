//! The gates of a tape, their truth tables, and the signals between them.
//!
//! A truth table is a byte. Bit `a + 2b + 4c` of it is the value for the operands a, b and c.

use crate::model::table::in_all_lanes;

/// Twice a gate's number, plus 1 for its negation. Gate 0 is the constant 0, and the inputs follow.
pub type Signal = u32;

pub const ZERO: Signal = 0;
pub const ONE: Signal = 1;

/// The signal of a gate, without negation.
#[inline(always)]
pub fn signal_of(gate: u32) -> Signal {
    2 * gate
}

#[inline(always)]
pub fn gate_of(signal: Signal) -> u32 {
    signal / 2
}

#[inline(always)]
pub fn is_negated(signal: Signal) -> bool {
    signal % 2 == 1
}

#[inline(always)]
pub fn not(signal: Signal) -> Signal {
    signal ^ 1
}

#[inline(always)]
pub fn not_if(negate: bool, signal: Signal) -> Signal {
    signal ^ Signal::from(negate)
}

/// The truth tables of the three operands themselves.
pub const OPERANDS: [u8; 3] = [0b1010_1010, 0b1100_1100, 0b1111_0000];

/// What a truth table is XORed with to give it the sign of a signal.
#[inline(always)]
pub fn sign(signal: Signal) -> u8 {
    in_all_lanes(is_negated(signal)) as u8
}

/// The function with this truth table, lane by lane.
#[inline(always)]
pub fn apply(table: u8, [a, b, c]: [u64; 3]) -> u64 {
    let entry = |row: u8| in_all_lanes(table >> row & 1 == 1);
    let choose = |by: u64, no: u64, yes: u64| no ^ (by & (no ^ yes));
    let pair = |row: u8| choose(a, entry(row), entry(row + 1));
    choose(c, choose(b, pair(0), pair(2)), choose(b, pair(4), pair(6)))
}

/// The truth table of a function whose operands have these truth tables.
#[inline(always)]
pub fn compose(table: u8, operands: [u8; 3]) -> u8 {
    apply(table, operands.map(u64::from)) as u8
}

/// Whether a function depends on one of its operands.
#[inline(always)]
pub fn depends_on(table: u8, operand: usize) -> bool {
    // Each row in which the operand is 0 is compared with the row in which it is 1.
    let distance = 1 << operand;
    (table >> distance ^ table) & !OPERANDS[operand] != 0
}

/// A function of up to three distinct gates. In a [`Net`](super::Net), it is 0 where all its
/// operands are, and it depends on at least two.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Gate {
    /// In descending order, except after [`scheduled`](super::Net::scheduled). Gate 0 fills
    /// the places that are not used.
    pub reads: [u32; 3],
    pub table: u8,
}

impl Gate {
    pub fn operands(&self) -> impl Iterator<Item = usize> + use<> {
        let reads = self.reads.into_iter();
        reads
            .take_while(|&read| read != 0)
            .map(|read| read as usize)
    }
}

/// Adds a gate to the operands of another, which stay in descending order. Fails if there is no room.
#[inline(always)]
pub fn add_operand(reads: &mut [u32; 3], mut gate: u32) -> Option<()> {
    for read in reads {
        if *read == gate {
            return Some(());
        }
        if *read < gate {
            std::mem::swap(read, &mut gate);
        }
    }
    (gate == 0).then_some(())
}

/// The truth table of a signal, as a function of operands among which its gate is.
#[inline(always)]
pub fn table_of(signal: Signal, reads: &[u32; 3]) -> u8 {
    let at = reads
        .iter()
        .position(|&gate| gate != 0 && gate == gate_of(signal));
    at.map_or(0, |at| OPERANDS[at]) ^ sign(signal)
}
