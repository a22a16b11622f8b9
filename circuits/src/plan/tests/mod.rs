//! Tests of the capacities, from above and from below.
//!
//! An exact [`model`] of the tree says what a word needs. The [`search`] looks for words that need
//! more than is proven. The best that are known are the [`records`]: the circuit must agree with the
//! model on each, and must go wrong if the capacity is one less than the word uses.

mod agreement;
mod formulas;
mod model;
mod records;
mod search;
mod uniform;
mod usage;

use crate::{Group, Plan, Request};

fn plan_of((p, q): (i64, i64), n: u64, nodes: Option<u64>, general: bool) -> Plan {
    let group = Group::new(p, q).unwrap();
    let request = Request {
        group,
        n,
        nodes,
        rings: None,
        general,
    };
    Plan::new(request).unwrap()
}

/// The two halves of a word, each a letter for a position. A capital is an inverse, and `_` is an
/// empty position.
#[derive(Clone, Debug)]
struct Halves([Vec<u8>; 2]);

impl Halves {
    /// Reads `left|right`, where a number repeats the letter before it, and spaces do not count.
    fn parse(text: &str) -> Halves {
        let expand = |text: &str| {
            let mut letters = Vec::new();
            let mut rest = text.trim_start();
            while let Some(letter) = rest.bytes().next() {
                let after = rest[1..].trim_start_matches(|c: char| c.is_ascii_digit());
                let times = rest[1..rest.len() - after.len()].parse().unwrap_or(1);
                letters.extend(std::iter::repeat_n(letter, times));
                rest = after.trim_start();
            }
            letters
        };
        let (left, right) = text.split_once('|').expect("a word has a cut");
        Halves([expand(left), expand(right)])
    }

    /// The word on the positions of a plan, so that its cut is that of the root.
    fn placed(&self, plan: &Plan) -> Vec<u8> {
        let [left, right] = &self.0;
        let empty = |half: &[u8]| vec![b'_'; plan.root().segment_len.value() as usize - half.len()];
        [&empty(left)[..], left, right, &empty(right)].concat()
    }
}

impl std::fmt::Display for Halves {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let run = |run: &[u8]| match run.len() {
            ..=2 => String::from_utf8_lossy(run).into_owned(),
            len => format!("{}{len}", run[0] as char),
        };
        let half = |at: usize| self.0[at].chunk_by(u8::eq).map(run).collect::<String>();
        write!(f, "{}|{}", half(0), half(1))
    }
}
