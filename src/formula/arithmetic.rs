//! The arithmetic blocks, each of constant depth, on unsigned binary numbers.
//!
//! A number is an [`Array`] of at least one bit, lowest first. The numbers of one call must have one
//! width W, and sums wrap around modulo 2^W, so widen them first with [`Array::slice`].

use britton_circuits::binary;

use super::{Array, Bit};

type Bits = britton_gates::formula::Array<britton_gates::formula::Bit>;

/// The bits of a number. Panics if it has none.
fn checked(number: Array<Bit>) -> Bits {
    assert!(!number.is_empty(), "a number needs at least one bit");
    number.0
}

/// Applies a block to two numbers. Panics unless they have the same width.
fn combine<T>(a: Array<Bit>, b: Array<Bit>, block: fn(Bits, Bits) -> T) -> T {
    let (first, second) = (a.len(), b.len());
    assert!(
        first == second,
        "numbers of {first} and of {second} bits were combined; widen one with `slice`"
    );
    block(checked(a), checked(b))
}

/// The bits of some numbers. Panics if there is no number, or if they have no bits.
fn checked_list(numbers: Array<Array<Bit>>) -> britton_gates::formula::Array<Bits> {
    assert!(!numbers.is_empty(), "a list of numbers needs at least one");
    checked(numbers.at(0));
    numbers.0
}

/// How many of the bits are 1, in as many bits as their number takes. O(W) gates.
pub fn count(bits: Array<Bit>) -> Array<Bit> {
    Array(binary::count(checked(bits)))
}

/// `a + b` modulo 2^W. O(W^(4/3)) gates.
pub fn add(a: Array<Bit>, b: Array<Bit>) -> Array<Bit> {
    Array(combine(a, b, binary::add))
}

/// `a − b` modulo 2^W. O(W^(4/3)) gates.
pub fn subtract(a: Array<Bit>, b: Array<Bit>) -> Array<Bit> {
    Array(combine(a, b, binary::subtract))
}

/// Iterated addition: the sum of R ≥ 1 numbers modulo 2^W. O(R W + W^(4/3)) gates.
pub fn sum(numbers: Array<Array<Bit>>) -> Array<Bit> {
    Array(binary::sum(checked_list(numbers)))
}

/// `a > b`. O(W) gates.
pub fn greater(a: Array<Bit>, b: Array<Bit>) -> Bit {
    Bit(combine(a, b, binary::greater))
}

/// `a = b`. O(W) gates.
pub fn equal(a: Array<Bit>, b: Array<Bit>) -> Bit {
    Bit(combine(a, b, binary::equal))
}

/// R ≥ 1 numbers in ascending order. O(R² W) gates.
pub fn sort(numbers: Array<Array<Bit>>) -> Array<Array<Bit>> {
    Array(binary::sort(checked_list(numbers)))
}

/// The compact signed digits of `a`, as two numbers of W + 1 bits whose difference is `a`. No two
/// neighbouring places hold a digit. O(W^(4/3)) gates.
pub fn compact(a: Array<Bit>) -> (Array<Bit>, Array<Bit>) {
    let (plus, minus) = binary::compact(checked(a));
    (Array(plus), Array(minus))
}
