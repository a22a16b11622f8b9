//! The letters in which an explanation states relations and conditions: the reader's names for the
//! generators, and variables that differ from them.

use britton_groups::word::Letter;
use britton_groups::word::code::code;

use super::phrase::Phrase;
use crate::{Group, Notation, Style, Word};

/// The candidates for the variables. Three generators can rule out at most three of each.
const BLOCK_VARIABLES: [[&str; 2]; 4] = [["u", "v"], ["g", "h"], ["r", "s"], ["c", "d"]];
const EXPONENT_VARIABLES: [&str; 4] = ["y", "k", "m", "j"];

/// The two generators whose powers pinch.
#[derive(Clone, Copy)]
pub(super) enum Base {
    A,
    T,
}

pub(super) struct Symbols {
    pub group: Group,
    is_mirror: bool,
    pub a: String,
    pub b: String,
    /// Without a name, t is written as a conjugate of a.
    t: Option<String>,
    /// The variables for the two blocks of a ring, and for the exponent that enters it.
    pub u: &'static str,
    pub v: &'static str,
    pub y: &'static str,
}

fn raised(name: &str, exponent: &str) -> String {
    if exponent == "1" {
        name.to_owned()
    } else {
        format!("{name}^{exponent}")
    }
}

impl Symbols {
    pub fn new(group: Group, notation: &Notation) -> Symbols {
        let plain = notation.clone().with_style(Style::Plain).with_mirror(false);
        let names = [Letter::A, Letter::B, Letter::T].map(|letter| {
            let word = Word::from_codes(group, &[code(letter, false)]);
            plain.display(&word).to_string()
        });
        // A capital would be read as the inverse of a variable.
        let is_free = |variable: &str| !names.iter().any(|x| x.eq_ignore_ascii_case(variable));
        let blocks = BLOCK_VARIABLES
            .into_iter()
            .find(|pair| pair.iter().all(|x| is_free(x)));
        let exponent = EXPONENT_VARIABLES.into_iter().find(|x| is_free(x));
        let [u, v] = blocks.expect("one pair is free");
        let [a, b, t] = names;
        let is_t_named = !t.contains(' ');
        Symbols {
            group,
            is_mirror: notation.is_mirror(),
            a,
            b,
            t: is_t_named.then_some(t),
            u,
            v,
            y: exponent.expect("one variable is free"),
        }
    }

    /// A power of a or t, whose exponent is a number or a variable.
    pub fn power(&self, base: Base, exponent: &str) -> String {
        match (base, &self.t) {
            (Base::A, _) => raised(&self.a, exponent),
            (Base::T, Some(t)) => raised(t, exponent),
            (Base::T, None) => self.conjugated(&raised(&self.a, exponent), &self.b),
        }
    }

    /// aᵖ or tᵖ, whose powers are those that pinch.
    pub fn subgroup_generator(&self, base: Base) -> String {
        self.power(base, &self.group.p().abs().to_string())
    }

    /// The generator t, in brackets if it is written with several letters.
    fn t_as_one_letter(&self) -> String {
        let conjugate = || format!("({})", self.power(Base::T, "1"));
        self.t.clone().unwrap_or_else(conjugate)
    }

    /// The conjugate as the relations have it.
    fn conjugated(&self, inner: &str, outer: &str) -> String {
        if self.is_mirror {
            format!("{outer}^-1 {inner} {outer}")
        } else {
            format!("{outer} {inner} {outer}^-1")
        }
    }

    /// The equation a = b⁻¹ t b.
    pub fn spelling_of_a(&self) -> String {
        let Symbols { a, b, .. } = self;
        let t = self.t_as_one_letter();
        if self.is_mirror {
            format!("{a} = {b} {t} {b}^-1")
        } else {
            format!("{a} = {b}^-1 {t} {b}")
        }
    }

    /// The equations that define the group. Without a name for t there is only one.
    pub fn relations(&self) -> Vec<String> {
        let p = self.group.p();
        let [before, after] = [p, p * self.group.q()].map(|x| raised(&self.a, &x.to_string()));
        let conjugate = self.conjugated(&before, &self.t_as_one_letter());
        let mut relations = vec![format!("{conjugate} = {after}")];
        if let Some(t) = &self.t {
            relations.push(format!("{} = {t}", self.conjugated(&self.a, &self.b)));
        }
        relations
    }

    /// A sentence with the group, its convention and its relations.
    pub fn presentation(&self) -> Phrase {
        let convention = if self.is_mirror {
            ", in the mirror convention,"
        } else {
            ""
        };
        let relations = self.relations();
        let plural = if relations.len() == 1 { "" } else { "s" };
        let equations = relations.iter().map(|x| Phrase::default().math(x));
        Phrase::new(&format!(
            "{}{convention} has the relation{plural} ",
            self.group
        ))
        .then(Phrase::list(equations.collect()))
        .prose(".")
    }

    /// Where the letters on the wires are not those that are printed.
    pub fn notes(&self) -> Vec<Phrase> {
        let mut notes = Vec::new();
        if self.t.is_none() {
            let conjugate = self.power(Base::T, "1");
            let note = Phrase::new("The gates hold ").math(&conjugate);
            notes.push(note.prose(" as one letter, whose ends are in no ring."));
        }
        if self.group.p().abs() > 1 {
            let note = Phrase::new("The gates spell ")
                .math(&self.a)
                .prose(" with ")
                .math(&self.b);
            notes.push(note.prose(" and ").math(&self.t_as_one_letter()).prose("."));
            notes.push(
                Phrase::new("That is, ")
                    .math(&self.spelling_of_a())
                    .prose("."),
            );
        }
        notes
    }
}
