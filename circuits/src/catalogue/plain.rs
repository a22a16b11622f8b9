//! The blocks on plain numbers.

use britton_gates::formula::{Array, Bit, output, probe};

use super::block::{Arity, Block, Class, Formula};
use crate::Group;
use crate::digits::compaction::{Compaction, compact_in_stages};
use crate::digits::counting::count;
use crate::digits::iterated_addition::add_many;
use crate::digits::sorting::sort;
use crate::digits::{Number, digits_for};
use crate::power::input::write_marking;

pub const BLOCKS: &[Block] = &[
    Block {
        name: "count",
        lemma: "Example 1",
        class: Class::Tc0,
        summary: "how many of some bits are 1, in base q",
        example: "1 0 1 1 1",
        arity: Arity::GroupsOf(1),
        parameter: None,
        formula: Formula::Bits(count_bits),
    },
    Block {
        name: "iterated-addition",
        lemma: "Example 1",
        class: Class::Tc0,
        summary: "the sum of many numbers in base q",
        example: "13 29 7",
        arity: Arity::GroupsOf(1),
        parameter: None,
        formula: Formula::Plain(iterated_addition),
    },
    Block {
        name: "sort",
        lemma: "Example 2",
        class: Class::Tc0,
        summary: "numbers in ascending order",
        example: "13 -29 7 13",
        arity: Arity::GroupsOf(1),
        parameter: None,
        formula: Formula::Plain(ascending),
    },
    Block {
        name: "compact",
        lemma: "Theorem 9",
        class: Class::Ac0,
        summary: "the compact signed digits of a number, highest first, by the formulas e_i and f_i",
        example: "187",
        arity: Arity::Exactly(1),
        parameter: None,
        formula: Formula::Plain(compact_digits),
    },
];

fn output_numbers(name: &str, numbers: Array<Number>) {
    output(name, numbers.map(Number::wires));
}

fn count_bits(group: Group, bits: Array<Bit>) {
    let ones = count(bits.into(), bits.len(), group.base());
    // Results are read as signed numbers, so the count gets a 0 on top.
    output_numbers("count", [ones.low(ones.width() + 1)].into());
}

fn iterated_addition(numbers: Array<Number>) {
    let first = numbers.at(0);
    let width = first.width() + digits_for(numbers.len() - 1, first.base());
    let sum = add_many(numbers.map(|number| number.resized(width))).total();
    output_numbers("sum", [sum].into());
}

fn ascending(numbers: Array<Number>) {
    let sorted = sort(numbers.map(Number::biased));
    output_numbers("sorted", sorted.ascending.map(Number::unbiased));
}

fn compact_digits(numbers: Array<Number>) {
    let number = numbers.at(0);
    let Compaction { e, f, digits } = compact_in_stages(number);
    output("digits", write_marking(digits));
    probe("a", number.wires());
    probe("e", e);
    probe("f", f);
}
