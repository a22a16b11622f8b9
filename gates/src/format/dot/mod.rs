//! Pictures for Graphviz: every gate of a small circuit, or the blocks of any.

mod blocks;
mod gates;
mod picture;

use std::io::{self, Write};

pub use self::blocks::write_blocks;
pub use self::gates::write_gates;
use super::{Metadata, write_comments};
use crate::Family;

/// A DOT string that shows the lines as they are.
fn label(lines: &[&str]) -> String {
    let escape = |line: &&str| {
        let line = line.replace('\\', "\\\\").replace('"', "\\\"");
        line.replace('&', "&amp;").replace(char::is_control, " ")
    };
    let lines: Vec<String> = lines.iter().map(escape).collect();
    format!("\"{}\"", lines.join("\\n"))
}

/// Writes the start of a file, which the caller ends with a closing brace.
fn open(metadata: &Metadata, out: &mut dyn Write) -> io::Result<()> {
    write_comments(out, "// ", metadata)?;
    writeln!(out, "digraph britton {{")?;
    writeln!(out, "  graph [fontname=Helvetica];")?;
    writeln!(out, "  node [fontname=Helvetica, shape=box, style=filled];")
}

/// What the pictures group families by.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Place<'a> {
    level: u32,
    /// The outermost block.
    block: &'a str,
}

impl Place<'_> {
    fn of(family: &Family) -> Place<'_> {
        Place {
            level: family.level,
            block: family.block.split('/').next().unwrap_or_default(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Expansion;
    use crate::formula::{any, at_least, block, build, output};

    #[test]
    fn names_stay_text() {
        let circuit = build(3, |x| output("\\N &lt;", block("\"]; a -> b\n", || any(x))));
        let metadata = Metadata::from([("word".to_owned(), "a\n}\\".to_owned())]);
        let mut text = Vec::new();
        write_blocks(&circuit, &metadata, &mut text).unwrap();
        let text = String::from_utf8(text).unwrap();
        assert!(text.starts_with("// \"word\": \"a\\n}\\\\\"\ndigraph"));
        assert!(
            text.contains(r#"b0 [label="\"]; a -> b \n1 gates","#),
            "{text}"
        );
        assert!(text.contains(r#"y0 [label="\\N &amp;lt;","#), "{text}");
        assert!(text.contains("b0 -> y0") && text.contains("inputs -> b0"));
    }

    #[test]
    fn gates_are_grouped_and_constants_become_labels() {
        let circuit = build(5, |x| output("most", block("vote", || at_least(4, x))));
        let gates = Expansion::new(&circuit).unwrap();
        let mut text = Vec::new();
        write_gates(&gates, Some(&circuit), &Metadata::new(), &mut text).unwrap();
        let text = String::from_utf8(text).unwrap();
        assert!(text.contains("label=\"vote\"") && text.contains("majority\\n≥ 4 of 5"));
        // Five inputs and the output.
        assert_eq!(text.matches("->").count(), 6, "{text}");
    }

    #[test]
    fn a_block_that_is_entered_twice_is_drawn_twice() {
        let circuit = build(3, |x| {
            let first = block("outer", || any(x));
            let middle = block("inner", || !first);
            output("y", block("outer", || middle & x.at(0)));
        });
        let mut text = Vec::new();
        write_blocks(&circuit, &Metadata::new(), &mut text).unwrap();
        let text = String::from_utf8(text).unwrap();
        assert!(text.contains("b2 [label=\"outer (2)"), "{text}");
        assert!(text.contains("b0 -> b1") && text.contains("b1 -> b2"));
        assert!(!text.contains("b1 -> b0") && !text.contains("inputs -> b2"));
    }
}
