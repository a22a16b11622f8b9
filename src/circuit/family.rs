//! The rules of one family of gates, as a formula and as JSON.

use std::fmt;

use britton_gates::{Rule, Span, Triangle};
use num_bigint::BigUint;
use serde_json::{Value, json};

use crate::system::figures::exact;

/// Gates of one type that are wired by the same rules. [`Gates::family`](crate::Gates::family)
/// gives one, and it prints as a line of `britton family`.
///
/// ```
/// let circuit = britton::Group::default().circuit(8)?;
/// let gates = circuit.numbering();
/// assert_eq!(gates.family(0)?.formula(), "F0[i0] = INPUT");
/// assert!(gates.families().all(|family| family.logspace_parts().is_empty()));
/// # Ok::<(), britton::Error>(())
/// ```
pub struct Family<'a> {
    pub(super) number: u32,
    pub(super) first_gate: BigUint,
    pub(super) rules: &'a britton_gates::Family,
}

impl Family<'_> {
    /// Its number. Family 0 holds the inputs, and 1 and 2 are the constants 0 and 1.
    pub fn number(&self) -> u32 {
        self.number
    }

    /// The type of its gates, as a jsonl dump names it.
    pub fn kind(&self) -> &'static str {
        self.rules.kind.name()
    }

    /// The level of the tree that it belongs to.
    pub fn level(&self) -> u32 {
        self.rules.level
    }

    /// The blocks around it, from the outermost, parted by `/`.
    pub fn block(&self) -> &str {
        &self.rules.block
    }

    /// Whether it lies within this block, or within this path of directly nested blocks.
    pub fn is_within(&self, block: &str) -> bool {
        format!("/{}/", self.block()).contains(&format!("/{}/", block.trim_matches('/')))
    }

    /// The length of each axis of its box, from which one inequality may cut a corner.
    pub fn shape(&self) -> &[i64] {
        &self.rules.shape
    }

    /// How many gates it has.
    pub fn gates(&self) -> BigUint {
        self.rules.gates()
    }

    /// Its general gate, such as `F9[i0] = OR(F0[j0] for j0 < i0)`.
    pub fn formula(&self) -> String {
        self.rules.formula(self.number)
    }

    /// The parts of its rules that need more than linear time in the length of an address, in words.
    pub fn logspace_parts(&self) -> Vec<String> {
        self.rules.logspace_parts()
    }

    /// All of it, as the JSON object that `britton family` prints.
    pub fn to_json(&self) -> String {
        let family = self.rules;
        let span =
            |span: &Span| json!({"length": family.python_expr(&span.len), "weight": span.weight});
        let rule = |rule: &Rule| {
            let spans: Value = rule.spans.iter().map(span).collect();
            json!({"spans": spans, "source": family.python_source(&rule.source)})
        };
        let triangle = family.triangle.map(
            |Triangle {
                 row,
                 column,
                 offset,
             }| json!({"row": row, "column": column, "offset": offset}),
        );
        let object = json!({
            "family": self.number,
            "type": self.kind(),
            "level": self.level(),
            "block": self.block(),
            "shape": self.shape(),
            "triangle": triangle,
            "first": exact(&self.first_gate),
            "gates": exact(&self.gates()),
            "rules": family.rules.iter().map(rule).collect::<Value>(),
            "logspace_only": self.logspace_parts(),
        });
        object.to_string()
    }
}

impl fmt::Display for Family<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{}\tlevel {}\tblock {}",
            self.formula(),
            self.level(),
            self.block()
        )?;
        match &self.rules.ranges()[..] {
            [] => f.write_str("\tone gate")?,
            ranges => write!(f, "\t{}", ranges.join(", "))?,
        }
        match &self.logspace_parts()[..] {
            [] => Ok(()),
            parts => write!(f, "\tlogspace-only: {}", parts.join("; ")),
        }
    }
}
