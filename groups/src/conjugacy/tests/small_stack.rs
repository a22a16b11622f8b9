//! Nothing recurses once for each storey of a tower or each bracket: neither the parser, the printer
//! and the solver of the word problem, nor the conjugacy solver, which uses them all.

use crate::conjugacy::{Conjugacy, conjugacy};
use crate::{Group, limits};

const STACK_BYTES: usize = 128 << 10;

/// A little below the limit, since reducing can add a storey.
const STOREYS: usize = 990;

fn on_a_small_stack(work: fn()) {
    let thread = std::thread::Builder::new().stack_size(STACK_BYTES);
    thread.spawn(work).unwrap().join().unwrap();
}

/// A tower of twos with `summand` added on every storey.
fn tower(top: u32, summand: &str) -> String {
    let opening = "(2^".repeat(STOREYS);
    let closing = format!("{summand})").repeat(STOREYS);
    format!("{opening}{top}{closing}")
}

fn check_tall_towers(group: &str, summand: &str) {
    let group: Group = group.parse().unwrap();
    let (x, y) = (tower(80, summand), tower(81, summand));
    let u = group.parse(&format!("t^{x} a^3 t^-{y} b a^{x}")).unwrap();
    let v = group.parse(&format!("t^{y} a^3 t^-{x}")).unwrap();
    for word in [
        u.reduce().unwrap(),
        v.multiply(&u).unwrap().normal_form().unwrap(),
    ] {
        let again = group.parse(&word.to_string()).unwrap();
        let quotient = again.multiply(&word.inverse()).unwrap();
        assert!(quotient.is_trivial().unwrap());
    }
    let conjugate = v.inverse().multiply(&u).unwrap().multiply(&v).unwrap();
    let found = conjugacy(group, &u, &conjugate).unwrap();
    assert!(matches!(found, Conjugacy::Conjugate(_)));
}

#[test]
fn tall_towers_fit() {
    on_a_small_stack(|| {
        check_tall_towers("1,2", "");
        check_tall_towers("3,6", " + 1");
        // With 2^29 − 1 on every storey, adding 1 anywhere carries out of the machine word.
        check_tall_towers("1,-2", " + 536870911");
        check_tall_towers("2,2", "");
    });
}

#[test]
fn deep_brackets_fit() {
    on_a_small_stack(|| {
        let [open, close] = ["(", ")"].map(|bracket| bracket.repeat(limits::NESTING));
        for text in [format!("{open}a{close}"), format!("a^{open}1{close}")] {
            assert_eq!(Group::default().parse(&text).unwrap().to_string(), "a");
        }
    });
}
