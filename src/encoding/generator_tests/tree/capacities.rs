//! For each capacity of the circuits that take towers, an input that goes wrong if it is too small.
//! `docs/theory/capacities.md` says by how much.

use britton_circuits::{Form, Plan, Request};
use britton_gates::evaluate;

use super::levels::assert_same_reduced;
use crate::encoding::towers::{TowerWord, reduced_word};
use crate::{Group, Word};

/// Sends the word through a reducing circuit of `n` letters with a budget, and checks the result
/// unless the circuit says `unknown`.
fn is_reduced_within(word: &Word, n: usize, budget: u64) -> bool {
    let encoded = TowerWord::new(word).unwrap();
    let request = Request {
        group: word.group().for_circuits().unwrap(),
        n: n as u64,
        nodes: Some(budget),
        rings: None,
        general: false,
    };
    let form = Form {
        given_nodes: Some(encoded.nodes()),
        reduces: true,
    };
    let circuit = Plan::of_form(request, form).unwrap().build();
    let readout = evaluate(&circuit, &[encoded.inputs(n, 0)]).remove(0);
    let (_, unknown) = readout.get("unknown").unwrap();
    if unknown.any() {
        return false;
    }
    let reduced = reduced_word(word.group(), encoded.unit(), &readout).unwrap();
    assert_same_reduced(&reduced, word);
    true
}

/// The two letters are neighbours with different exponents, which plain letters never are.
#[test]
fn neighbours_do_not_share_an_exponent() {
    let word = Group::default().parse("a^(2^5) a^-(2^6)").unwrap();
    assert!(is_reduced_within(&word, 4, 40));
}

/// Without a guard between them, the nodes 2^64 and 2^256 would look like neighbours, and their sum
/// would get the compact form of 3.
#[test]
fn the_given_nodes_get_guards() {
    let word = Group::default().parse("a^(2^(2^64 + 2^256))").unwrap();
    assert!(is_reduced_within(&word, 1, 40));
}

/// The plan counts the chains that fit a budget from the length of the lowest one, so the first
/// power circuit must supply all always-marked places. Here each storey of the tower is a chain of
/// 14 nodes. If the lowest chain had 23 nodes and not 24, all 50 would fit the smaller budget, which
/// is one more than the table of chains has rows for.
#[test]
#[ignore = "slow: two circuits of 724 nodes"]
fn the_first_power_circuit_reaches_the_always_marked_places() {
    const STOREYS: usize = 50;
    let group: Group = "G(32,64)".parse().unwrap();
    let tower = format!("{}32{}", "2^(".repeat(STOREYS), ")".repeat(STOREYS));
    let word = group.parse(&format!("a^(32 * 2^({tower}))")).unwrap();

    let nodes_needed = 24 + 14 * STOREYS as u64;
    assert!(!is_reduced_within(&word, 1, nodes_needed - 1));
    assert!(is_reduced_within(&word, 1, nodes_needed));
}
