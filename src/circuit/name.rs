//! The name of a [`Spec`], such as `C_16 of G(1,2)`. Messages, tables and pictures show it.

use std::fmt::{self, Formatter};

use super::spec::{Problem, Spec};
use crate::Rings;

/// A fixed word with more characters than this is left out of the name.
const LONGEST_SHOWN_WORD: usize = 40;

impl fmt::Display for Spec {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let n = self.length.map_or("n".to_owned(), |n| n.to_string());
        let group = self.group;
        match &self.problem {
            Problem::Formula(name) if self.is_uniform() => write!(f, "U_{n} of {name}")?,
            Problem::Formula(name) => f.write_str(name)?,
            Problem::Block(block) if self.is_uniform() => {
                write!(f, "U_{n} of {} for {group}", block.name())?;
            }
            Problem::Block(block) => {
                write!(f, "{} of size {n}", block.name())?;
                if let Some(width) = self.nodes {
                    write!(f, " and width {width}")?;
                }
                write!(f, " for {group}")?;
            }
            Problem::Words if self.is_solitar() => self.write_solitar(f, &n)?,
            Problem::Words => self.write_tree(f, &n, "of")?,
            Problem::Conjugacy => self.write_tree(f, &n, "for conjugacy in")?,
            Problem::ConjugateTo(text) => {
                let mut word = self.shown(text);
                if word.chars().count() > LONGEST_SHOWN_WORD {
                    word = "a long word".to_owned();
                }
                self.write_tree(f, &n, &format!("for conjugacy to {word} in"))?;
            }
        }
        write_if(f, self.shallow, ", shallow")
    }
}

fn write_if(f: &mut Formatter<'_>, is_set: bool, text: &str) -> fmt::Result {
    if is_set { f.write_str(text) } else { Ok(()) }
}

fn write_nodes(f: &mut Formatter<'_>, before: &str, count: Option<u64>) -> fmt::Result {
    count.map_or(Ok(()), |count| write!(f, "{before} {count} nodes"))
}

impl Spec {
    fn write_solitar(&self, f: &mut Formatter<'_>, n: &str) -> fmt::Result {
        write!(
            f,
            "A_{n} of {} on {} nodes",
            self.group,
            self.solitar_nodes()
        )?;
        write_if(f, self.reduced, ", reducing")?;
        write_nodes(f, " onto", self.result_nodes)?;
        write_if(f, self.expand_oracle, ", oracle expanded")
    }

    /// A circuit for G(p,pq). `problem` stands between its symbol and the group.
    fn write_tree(&self, f: &mut Formatter<'_>, n: &str, problem: &str) -> fmt::Result {
        let letter = if self.is_uniform() { 'U' } else { 'C' };
        write!(f, "{letter}_{n} {problem} {}", self.group)?;
        if let Some(budgets) = self.budgets_in_words() {
            write!(f, " with {budgets}")?;
        }
        write_if(f, self.general, ", general")?;
        write_if(f, self.reduced, ", reducing")?;
        write_nodes(f, ", exponents on", self.towers)
    }

    /// The budgets of a circuit for G(p,pq), such as `64 nodes and 8 rings`, if it has any.
    pub(crate) fn budgets_in_words(&self) -> Option<String> {
        let nodes = self.nodes.map(|nodes| format!("{nodes} nodes"));
        let rings = self.rings.map(|rings| match rings {
            Rings::AtMost(1) => "1 ring".to_owned(),
            rings => format!("{rings} rings"),
        });
        let budgets = nodes.into_iter().chain(rings);
        budgets.reduce(|nodes, rings| format!("{nodes} and {rings}"))
    }

    /// The fixed word as a message shows it: in the user's notation if there is one, and else as it
    /// is stored.
    pub(crate) fn shown(&self, text: &str) -> String {
        if let Some(notation) = &self.shown_in
            && let Ok(word) = self.group.parse(text)
            && word.check_printable().is_ok()
        {
            return notation.display(&word).to_string();
        }
        text.to_owned()
    }
}
