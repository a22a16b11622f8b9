//! A comparison for people: its title, its table, and what holds for each series.

use std::fmt;

use super::{Comparison, Series, title};

impl Comparison {
    /// The text for a terminal that is so many characters wide.
    pub(crate) fn to_window(&self, width: usize) -> String {
        let all = self.series();
        let window = self.table().to_window(width);
        let mut remarks = window.remarks;
        remarks.extend(statements(&all));
        let remarks = remarks.iter().map(|remark| wrapped(remark, width));
        page(
            &wrapped(&title(&all), width),
            &window.table,
            remarks.collect(),
        )
    }
}

/// The sentences below the table.
fn statements(all: &[Series]) -> Vec<String> {
    let mut statements = Vec::new();
    for series in all {
        let sentences = [observation(series), proof_in_words(series)];
        for sentence in sentences.into_iter().flatten() {
            if all.len() > 1 {
                statements.push(format!("{}. {sentence}", series.name));
            } else {
                statements.push(sentence);
            }
        }
    }
    statements
}

/// The fit, or why several lengths give none.
fn observation(series: &Series) -> Option<String> {
    (series.rows.len() > 1).then(|| match &series.fit {
        Ok(fit) => fit.to_string(),
        Err(reason) => reason.to_string(),
    })
}

fn proof_in_words(series: &Series) -> Option<String> {
    Some(match series.proof()? {
        Ok(bounds) => bounds.in_words(),
        Err(reason) => format!("No proven bound: {reason}"),
    })
}

fn page(title: &str, table: &str, remarks: Vec<String>) -> String {
    if remarks.is_empty() {
        format!("{title}\n\n{table}")
    } else {
        format!("{title}\n\n{table}\n{}\n", remarks.join("\n"))
    }
}

/// What starts each line of a sentence after its first.
const INDENT: &str = "  ";

/// The sentence in lines of this width. A clause that fits a line is not broken, so that a formula
/// stays whole.
fn wrapped(sentence: &str, width: usize) -> String {
    let fits =
        |start: &str, end: &str| start.chars().chain(end.trim_end().chars()).count() <= width;
    let mut pieces = Vec::new();
    for clause in sentence.split_inclusive([':', ';']) {
        if fits(INDENT, clause) {
            pieces.push(clause);
        } else {
            pieces.extend(clause.split_inclusive(' '));
        }
    }
    let mut text = String::new();
    let mut line = String::new();
    for piece in pieces {
        if fits(&line, piece) || line.trim().is_empty() {
            line += piece;
        } else {
            text += line.trim_end();
            text.push('\n');
            line = format!("{INDENT}{}", piece.trim_start());
        }
    }
    text + &line
}

impl fmt::Display for Comparison {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let all = self.series();
        f.write_str(&page(
            &title(&all),
            &self.table().to_aligned(),
            statements(&all),
        ))
    }
}

#[cfg(test)]
mod tests {
    use crate::{Breakdown, Comparison, Measurement, Spec};

    fn comparison(groups: &[&str], by: Option<Breakdown>) -> Comparison {
        let mut specs = Vec::new();
        for group in groups {
            let family = Spec::word_problem(group.parse().unwrap());
            specs.extend([2, 3, 4].map(|n| family.clone().with_length(n)));
        }
        Comparison::new(Measurement::of_specs(&specs, by, &Default::default()).unwrap())
    }

    #[test]
    fn no_line_passes_the_window() {
        for by in [None, Some(Breakdown::Block)] {
            let comparison = comparison(&["G(1,2)", "G(2,4)"], by);
            for width in [40, 60, 80, 120] {
                let text = comparison.to_window(width);
                assert!(text.lines().all(|x| x.chars().count() <= width), "{text}");
                assert!(text.contains("\nC_n of G(2,4)\n"), "{text}");
            }
        }
    }

    #[test]
    fn a_window_starts_with_the_depths_and_names_what_it_lacks() {
        let comparison = comparison(&["G(2,4)"], None);
        let wide = comparison.to_window(500);
        let headings = wide.lines().nth(2).unwrap();
        let headings: Vec<&str> = headings
            .split("  ")
            .map(str::trim)
            .filter(|x| !x.is_empty())
            .collect();
        let first = [
            "n",
            "gates",
            "wires",
            "depth",
            "majority depth",
            "without NOT",
        ];
        assert_eq!(headings[..first.len()], first);
        assert!(!headings.contains(&"logspace-only") && !headings.contains(&"group"));
        assert!(
            wide.contains("logspace-only 0") && !wide.contains("No room"),
            "{wide}"
        );
        assert!(comparison.to_window(60).contains("No room for"));
    }
}
