//! The numbers inside a circuit's root, against those of the model.

use britton_gates::Readout;
use num_bigint::BigInt;
use num_traits::ToPrimitive;

use super::model::nodes::{signed, unsigned};
use super::model::rings::{distances, sides};
use super::model::{Cell, Kind, Model, Root};
use super::search::samples;
use super::{Halves, plan_of};
use crate::tree::merge::probes::opened_root;
use crate::{Plan, encode_word};

/// What a circuit has got wrong, from the start of its root to the end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    /// It says that its nodes have run out, and the model agrees.
    Overflow,
    /// Only one of the two says so.
    OverflowFlag,
    Nodes,
    Tokens,
    Exponent,
    Shifted,
    Scratch,
    Distance,
    Verdict,
}

/// The digits of each number on a port.
fn numbers(readout: &Readout, port: &str) -> Vec<Vec<i64>> {
    let (&[count, width, wires], bits) = readout.get(port).unwrap() else {
        panic!("{port} has no numbers");
    };
    let mut digits = (bits.chunks(wires as usize)).map(|digit| digit.count_ones() as i64);
    let number = |_| digits.by_ref().take(width as usize).collect();
    (0..count).map(number).collect()
}

fn flags(cell: &Cell) -> [bool; 6] {
    let [c, t, unit] = [Kind::C, Kind::T, Kind::Unit].map(|kind| cell.kind == kind);
    [cell.inverse_b, c, t, unit, cell.b, cell.negative]
}

fn compare(plan: &Plan, model: Model, root: &Root, readout: &Readout) -> Vec<Fault> {
    let wires = |port| readout.get(port).unwrap().1;
    match (root.nodes.overflows, wires("overflow")[0]) {
        (false, false) => {}
        (true, true) => return vec![Fault::Overflow],
        _ => return vec![Fault::OverflowFlag],
    }
    let read = |port, value: &dyn Fn(&[i64]) -> BigInt| -> Vec<BigInt> {
        numbers(readout, port).iter().map(|x| value(x)).collect()
    };
    let counts = |port| read(port, &|digits| unsigned(model.base, digits));
    let values = |port| {
        if plan.root().is_general() {
            read(port, &|digits| root.nodes.value(model.base, digits))
        } else {
            read(port, &|digits| signed(model.base, digits))
        }
    };
    let includes = |found: &[BigInt], wanted: &[Option<BigInt>]| {
        let is_found = |at: usize| wanted[at].iter().all(|x| found.get(at) == Some(x));
        (0..wanted.len()).all(is_found)
    };

    let sides = sides(model, &root.halves);
    let cells = || sides.iter().flat_map(|side| &side.cells);
    let shifted = [&sides[0].shifted[..], &sides[1].shifted].concat();
    // Each place of the list follows the one before, or starts a higher chain at some position's
    // exponent. Each position's slot has the place of its term.
    let epochs = counts("scratch epochs");
    let places = values("scratch places");
    let starts: Vec<BigInt> = (values("shifted").iter().map(|x| model.term(false, x).0)).collect();
    let ascends = (epochs.iter().zip(&places)).is_sorted_by(|&below, &(epoch, place)| {
        (epoch, &(place - 1)) == below || (epoch, place) > below && starts.contains(place)
    });
    let at_slot = |slot: &BigInt| places.get(slot.to_usize()?).cloned();
    let listed: Option<Vec<BigInt>> = counts("slots").iter().map(at_slot).collect();
    let terms = shifted
        .iter()
        .map(|x| Some(model.term(false, x.as_ref()?).0));
    let terms: Vec<_> = terms.collect();

    let exponents = cells().map(|cell| cell.exponent.clone());
    let checks = [
        (Fault::Nodes, values("places") == root.nodes.places()),
        (
            Fault::Tokens,
            cells().flat_map(flags).eq(wires("tokens").iter().by_vals()),
        ),
        (Fault::Exponent, exponents.eq(values("exponents"))),
        (Fault::Shifted, includes(&values("shifted"), &shifted)),
        (
            Fault::Scratch,
            ascends && listed.is_some_and(|x| includes(&x, &terms)),
        ),
        (
            Fault::Distance,
            includes(&values("distances"), &distances(&sides)),
        ),
        (Fault::Verdict, wires("trivial")[0] == root.is_trivial),
    ];
    let failed = checks.into_iter().filter(|(_, holds)| !holds);
    failed.map(|(fault, _)| fault).collect()
}

/// For each word, where the circuit of a plan differs from the model.
pub fn faults(plan: &Plan, words: &[Halves]) -> Vec<Vec<Fault>> {
    let model = Model::new(plan, 1 << 17);
    let words: Vec<Vec<u8>> = words.iter().map(|word| word.placed(plan)).collect();
    let encode = |word: &Vec<u8>| {
        let code = |letter| b"_ aAbBtT".iter().position(|x| x == letter).unwrap() as u8;
        encode_word(&word.iter().map(code).collect::<Vec<_>>(), word.len())
    };
    let inputs: Vec<_> = words.iter().map(encode).collect();
    let readouts = britton_gates::evaluate(&opened_root(plan), &inputs);
    let judge = |(word, readout): (&Vec<u8>, Readout)| {
        let root = model.climb(plan, word).expect("the model can hold it");
        compare(plan, model, &root, &readout)
    };
    words.iter().zip(readouts).map(judge).collect()
}

#[test]
fn the_numbers_inside_a_root_are_those_of_the_model() {
    for (group, n, nodes, general) in [
        ((1, 2), 32, None, false),
        ((1, 2), 28, Some(24), true),
        ((1, -3), 20, None, false),
        ((1, -1), 14, None, false),
        ((2, 2), 20, None, false),
        ((3, -2), 14, None, true),
        ((12, 2), 28, None, false),
    ] {
        let plan = plan_of(group, n, nodes, general);
        let words = samples(&plan, 64);
        for (word, faults) in words.iter().zip(faults(&plan, &words)) {
            let is_right = faults.is_empty() || nodes.is_some() && faults == [Fault::Overflow];
            assert!(is_right, "{faults:?} on {word} in {:?}", plan.request());
        }
    }
}
