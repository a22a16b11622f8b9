//! The digits of large indices, in a base that is no power of two.
//!
//! A rule of U_n has time linear in the length of an index. That is enough for the bits of any
//! index, but in a base such as 3 only for the digits and powers of polylogarithmic numbers. So the
//! generators avoid larger powers, and read the digits of larger indices from a table of gates.
//!
//! The table takes O(log n) layers to make. A block of constant depth has none, and its rules take
//! such digits all the same.

use std::cell::Cell;

use britton_gates::formula::{Array, Size, Wires};

use super::{Digit, Number};

thread_local! {
    static TABLE: Cell<Option<Array<Number>>> = const { Cell::new(None) };
}

/// Whether the digits of large indices in this base have to come from a table.
pub fn is_needed(base: i64) -> bool {
    base.count_ones() > 1
}

/// Whether rules can compute with the digits and the powers of the base, on numbers up to `largest`.
pub fn rules_can_compute(largest: Size, base: i64) -> bool {
    !is_needed(base) || largest.is_small()
}

/// The start of a table: each row has its lowest digit, and zeros above it. This takes no gate.
pub fn with_lowest_digits(base: i64, rows: Size, digits: Size) -> Array<Number> {
    Array::new(rows, |x| {
        Number([Digit::constant(base, x % base)].into()).low(digits)
    })
}

/// A table with one more right digit in each row, since the higher digits of x are those of ⌊x/q⌋.
/// One gate for each wire, and depth 1.
pub fn with_one_more_digit(table: Array<Number>) -> Array<Number> {
    let base = table.at(0).base();
    let digits = table.at(0).width();
    copied(Array::new(table.len(), |x| {
        table.at(x).low(1).below(table.at(x / base)).low(digits)
    }))
}

/// The table behind one layer of gates, as a port cannot read a port.
#[expect(
    clippy::eq_op,
    reason = "an AND of one input would be folded away, but one of two equal inputs is kept"
)]
pub fn copied(table: Array<Number>) -> Array<Number> {
    table.map_bits(|wire| wire & wire)
}

/// Runs a formula with a table whose row `x` holds the number `x`, or with none.
pub fn with_table<T>(table: Option<Array<Number>>, formula: impl FnOnce() -> T) -> T {
    let outer = TABLE.replace(table);
    let result = formula();
    TABLE.set(outer);
    result
}

/// The table, if there is one and the digits of numbers up to `largest` need it.
pub fn table_for(largest: Size, base: i64) -> Option<Array<Number>> {
    let table = TABLE.get().filter(|_| !rules_can_compute(largest, base))?;
    assert!(
        largest.sample() < table.len().sample(),
        "the table of digits is too short"
    );
    Some(table)
}
