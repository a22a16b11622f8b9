//! Conjugacy against words that are conjugate by construction, and against exhaustive searches.

mod constructed;
mod cyclic_reduction;
mod keys;
mod known;
mod search;
mod small_stack;

use super::{Conjugacy, conjugacy};
use crate::Group;

/// The verdict, after checking the conjugator through its printed form. It is `yes`, `no`,
/// `unknown`, or `unwritten` for words that are conjugate by something too long to write.
fn verdict(group: Group, u: &str, v: &str) -> &'static str {
    match conjugacy(group, &group.parse(u).unwrap(), &group.parse(v).unwrap()).unwrap() {
        Conjugacy::Conjugate(Some(z)) => {
            let equation = group
                .parse(&format!("(1 {u})^(IdWord {z}) = 1 {v}"))
                .unwrap();
            assert!(equation.is_trivial().unwrap(), "{u} ~ {v} by {z:?}");
            "yes"
        }
        Conjugacy::Conjugate(None) => "unwritten",
        Conjugacy::NotConjugate => "no",
        Conjugacy::Unknown(reason) => {
            assert!(
                reason.starts_with("both words"),
                "{u} ~ {v} in {group}: {reason}"
            );
            "unknown"
        }
    }
}
