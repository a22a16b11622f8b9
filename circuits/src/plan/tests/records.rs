//! For each capacity, the known word that uses the most of it. `docs/theory/capacities.md` has the table.
//!
//! Where a pinch ends next to an opposite letter, as in `b a B b`, the tree may cancel the wrong
//! pair first. The empty positions in these words keep such letters in different segments.

use std::mem::replace;

use super::agreement::{Fault, faults};
use super::{Halves, plan_of};
use crate::power::Capacity;
use crate::{Level, Plan, Request};
use Fault::{Distance, Exponent, Overflow, Scratch, Verdict};
use Field::*;

/// A capacity of the root.
#[derive(Clone, Copy, Debug)]
enum Field {
    ExponentDigits,
    ShiftedDigits,
    PlaceDigits,
    ChainNodes,
    FractionDigits,
    Powers,
    Rises,
    Turns,
    Guards,
    Copies,
    AlwaysMarked,
    Marks,
    Nodes,
}

impl Field {
    /// Gives the field another value, and returns the one that it had.
    fn replace(self, level: &mut Level, value: i64) -> i64 {
        let size = match (self, &mut level.capacity) {
            (ExponentDigits, _) => &mut level.exponent_digits,
            (ShiftedDigits, _) => &mut level.shifted_digits,
            (PlaceDigits, _) => &mut level.place_digits,
            (ChainNodes, _) => &mut level.nodes,
            (FractionDigits, _) => &mut level.fraction_digits,
            (Powers, _) => &mut level.powers,
            (Rises, _) => &mut level.rises,
            (Turns, _) => &mut level.turns,
            (Guards, Some(capacity)) => return replace(&mut capacity.guards, value),
            (Copies, Some(capacity)) => &mut capacity.copies,
            (AlwaysMarked, Some(capacity)) => &mut capacity.always_marked,
            (Marks, Some(capacity)) => &mut capacity.marks,
            (Nodes, Some(capacity)) => &mut capacity.nodes,
            (_, None) => panic!("a constant chain has no {self:?}"),
        };
        replace(size, value.into()).value()
    }

    /// The plan with another value at its root. A general root reports if its nodes run out.
    fn set(self, plan: &Plan, value: i64) -> Plan {
        let mut plan = plan.clone();
        let root = plan.levels.last_mut().unwrap();
        self.replace(root, value);
        if let Some(Capacity { nodes, .. }) = root.capacity {
            for width in [ChainNodes, ExponentDigits, ShiftedDigits, PlaceDigits] {
                width.replace(root, nodes.value());
            }
            root.may_overflow = true;
        }
        plan
    }
}

/// A capacity, its proven value, what the word uses, what goes wrong with one less, and the word.
type Record = (Field, i64, i64, Fault, &'static str);

/// The records of one circuit.
struct Records {
    group: (i64, i64),
    n: u64,
    budget: Option<u64>,
    records: &'static [Record],
}

impl Records {
    fn plan(&self) -> Plan {
        plan_of(self.group, self.n, self.budget, false)
    }

    fn check(&self) {
        let plan = self.plan();
        for &(field, proven, used, fault, word) in self.records {
            assert_eq!(
                field.replace(&mut plan.root().clone(), used),
                proven,
                "{field:?}"
            );
            let with = |value| faults(&field.set(&plan, value), &[Halves::parse(word)]).remove(0);
            assert_eq!(with(used), [], "{field:?} = {used}");
            let found = with(used - 1);
            assert!(found.contains(&fault), "{field:?} < {used}: {found:?}");
        }
    }
}

#[rustfmt::skip]
const CHAIN: Records = Records { group: (1, 2), n: 32, budget: None, records: &[
    (ExponentDigits, 4, 4, Verdict, "b b t6 a T6 B | B"),
    (ShiftedDigits, 8, 8, Verdict, "b b t5 aa T5 B | b t5 aa T5 B B"),
    (PlaceDigits, 9, 8, Scratch, "b b t5 a3 T5 B | b t5 A3 T5 B B"),
    (ChainNodes, 9, 7, Distance, "B a b t4 aa T4 B a b | B t13 A b"),
    (FractionDigits, 4, 3, Verdict, "b b T3 a6 t a tt B | T B"),
    (Powers, 7, 7, Verdict, "b b t6 a T6 B | b t5 AA T5 B B"),
    (Rises, 4, 4, Verdict, "b t BAb T BAb T BAb | Bab t Bab t Bab t B"),
    (Turns, 4, 4, Verdict, "Bab T BAb T BAb T BAb | Bab t Bab t Bab t Bab"),
]};

#[rustfmt::skip]
const CHAIN_WITH_ROOTS: Records = Records { group: (2, 2), n: 32, budget: None, records: &[
    (ExponentDigits, 4, 4, Exponent, "b t6 aa T6 B |"),
    (ShiftedDigits, 8, 8, Verdict, "b b t5 aa T5 B | b t5 aa T5 B B"),
    (PlaceDigits, 9, 8, Scratch, "b b t5 AA T5 B | b t5 aa T5 B B"),
    (ChainNodes, 10, 8, Distance, "B aa b t4 aa T4 a | a t4 aa T4 B AA b"),
    (FractionDigits, 5, 3, Verdict, "b b T3 a4 t AA tt B | B"),
    (Powers, 7, 6, Verdict, "b b t5 aa T5 B | B"),
    (Rises, 8, 8, Verdict, "b t ATATATATATATA | atatatatatata t B"),
    (Turns, 8, 7, Verdict, "B aa b TATATATATATA | atatatatatat B aa b"),
]};

#[rustfmt::skip]
const CROWDED: Records = Records { group: (1, 2), n: 128, budget: None, records: &[
    (Marks, 108, 49, Overflow,
        "b b tt a3 TT B atatatatat atatatatat atatatatat atatatatat a b t3 A4 T3 B B |
         b b t3 a4 T3 B tatatatata tatatatata tatatatata tata T b t4 A3 T4 B B"),
    (Nodes, 123, 85, Overflow,
        "b b tt a4 TT B a t5 a t5 a t5 a t5 a t4 a10 b t3 A5 T3 B B |
         b b t4 a4 T4 B a t5 a t5 a t5 a t a12 b t4 A5 T4 B B"),
]};

/// The plus–minus ring has 88 t-tokens of the exponent 7, and its distance is y = 88 · 2⁷. Two
/// t-tokens at the cut open a second chain, so the first has no spare nodes.
#[rustfmt::skip]
const COPIES: Records = Records { group: (1, 2), n: 256, budget: Some(32), records: &[
    (Copies, 11, 4, Verdict,
        "B a b t7 A44 T7 B __ b t13 b t16 a T16 B _15 |
         _12 b t16 A T16 B a TT a T a T10 B __ b t7 A44 T7 B A b"),
]};

/// All but two positions have the shifted exponent 0, so the scratch list counts past 500. The
/// budget keeps the old places below 22, which would mark the place 5.
#[rustfmt::skip]
const LOW_PLACES: Records = Records { group: (1, 2), n: 256, budget: Some(21), records: &[
    (AlwaysMarked, 10, 5, Scratch, "b t12 a T12 B _50 | b t12 A T12 B _50"),
]};

/// The plus–minus ring has c-tokens of the exponents 2¹⁶ ± 2¹¹, and t-tokens at the places 11, 10, …
/// that add up to 3⅜ · 2¹¹. So its distance is y = 5⅜ · 2¹¹, whose compact form marks the place 14.
#[rustfmt::skip]
const GUARDS: Records = Records { group: (1, 2), n: 512, budget: Some(40), records: &[
    (Guards, 4, 4, Verdict,
        "B B
         b  b t11 a t5 a b tt A4 TT B B  a  b b tt a4 TT B A T5 A T11 B  B _
         b  b t11 A T AA T A3 T A4 T AA T7 B _27
         b t13 _50 |
         a TT a TT a T a T8 _45 B B
         b  b t11 A t5 a b tt A4 TT B B  A  b b tt a4 TT B A T5 a T11 B  B _
         b b t12 A T12"),
]};

/// The words of the records of a circuit, from which a search can start.
pub fn words_for(request: Request) -> Vec<Halves> {
    let all = [CHAIN, CHAIN_WITH_ROOTS, CROWDED, COPIES, LOW_PLACES, GUARDS];
    let is_wanted = |x: &Records| {
        Request {
            nodes: request.nodes,
            ..x.plan().request()
        } == request
    };
    let records = all.into_iter().filter(is_wanted).flat_map(|x| x.records);
    records.map(|&(.., word)| Halves::parse(word)).collect()
}

#[test]
#[ignore = "slow: builds two circuits for each of 16 records"]
fn the_widths_of_a_constant_chain_are_needed() {
    CHAIN.check();
    CHAIN_WITH_ROOTS.check();
}

#[test]
#[ignore = "slow: builds several circuits for long words"]
fn a_circuit_counts_the_marks_and_the_nodes_of_a_word_exactly() {
    CROWDED.check();
}

#[test]
#[ignore = "slow: builds circuits of 256 letters"]
fn equal_t_tokens_need_further_guards() {
    COPIES.check();
}

#[test]
#[ignore = "slow: builds circuits of 256 letters"]
fn a_scratch_list_needs_the_always_marked_places() {
    LOW_PLACES.check();
}

#[test]
#[ignore = "slow: builds circuits of 512 letters"]
fn every_guard_is_needed() {
    GUARDS.check();
}
