//! The names and indices that a sum may use.

use std::collections::HashSet;

use super::parse::{FUNCTIONS, is_in_word};
use super::place::{in_sum, quoted};
use super::{Atom, Definition, Sum, Term, limits};
use crate::model::check::{Checked, ensure};

/// Python cannot read these as names.
const KEYWORDS: &str = "False None True and as assert async await break class continue def del \
    elif else except finally for from global if import in is lambda nonlocal not or pass raise \
    return try while with yield";

/// The names that are defined so far.
pub(super) struct Scope<'a>(HashSet<&'a str>);

impl<'a> Scope<'a> {
    pub(super) fn of(names: impl IntoIterator<Item = &'a str>) -> Self {
        Scope(names.into_iter().collect())
    }

    pub(super) fn define(&mut self, Definition { name, value }: &'a Definition) -> Checked {
        ensure!(
            is_identifier(name),
            "a name is an ASCII letter, and then letters, digits and underscores"
        );
        ensure!(!is_reserved(name), "the name is reserved");
        ensure!(
            name.len() <= limits::NAME,
            "the name has more than {} bytes",
            limits::NAME
        );
        self.admit(value)?;
        ensure!(self.0.insert(name), "the name is defined twice");
        Ok(())
    }

    /// Tests a sum that may have no index.
    pub(super) fn admit(&self, sum: &Sum) -> Checked {
        self.admit_indexed(sum, 0, 0)
    }

    /// Tests a sum that may have the indices of so many axes and spans.
    pub(super) fn admit_indexed(&self, sum: &Sum, axes: usize, spans: usize) -> Checked {
        let is_known = |atom: &Atom| match atom {
            Atom::Name(name) => self.0.contains(name.as_str()),
            Atom::Axis(axis) => (*axis as usize) < axes,
            Atom::Span(span) => (*span as usize) < spans,
            _ => true,
        };
        admit_sum(sum, &is_known, 0).map_err(|cause| in_sum(sum, cause))
    }
}

fn admit_sum(sum: &Sum, is_known: &dyn Fn(&Atom) -> bool, depth: usize) -> Checked {
    ensure!(
        depth <= limits::ATOM_DEPTH,
        "operations are nested too deeply"
    );
    ensure!(
        sum.terms.len() <= limits::TERMS,
        "there are more than {} terms",
        limits::TERMS
    );
    ensure!(
        sum.constant != i64::MIN && sum.terms.iter().all(|term| term.factor != i64::MIN),
        "a literal is 2^63"
    );
    for Term { atom, .. } in &sum.terms {
        ensure!(is_known(atom), "{} is not defined here", quoted(atom));
        match atom {
            Atom::Quotient(_, by) | Atom::Remainder(_, by) => {
                ensure!(*by >= 1, "there is a division by {by}");
            }
            Atom::Digit(_, base, _) | Atom::Power(base, _) => {
                ensure!(*base >= 2, "there is a base of {base}");
            }
            _ => {}
        }
        for operand in atom.operands() {
            admit_sum(operand, is_known, depth + 1)?;
        }
    }
    Ok(())
}

fn is_identifier(name: &str) -> bool {
    name.starts_with(|c: char| c.is_ascii_alphabetic()) && name.chars().all(is_in_word)
}

fn is_reserved(name: &str) -> bool {
    let is_number = |digits: &str| !digits.is_empty() && digits.bytes().all(|c| c.is_ascii_digit());
    ["n", "L", "r"].contains(&name)
        || name.strip_prefix(['i', 'j']).is_some_and(is_number)
        || FUNCTIONS.contains(&name)
        || KEYWORDS.split(' ').any(|keyword| keyword == name)
}
