//! Measurements side by side: as a table with its fitted lines, as data, and as a figure.

mod fit;
mod plot;
mod table;

use std::fmt;

use self::fit::Fit;
use self::table::Table;
use super::{Breakdown, Measurement};
use crate::Spec;

/// [Measurements](Measurement) of several circuits. Those that differ only in their length form a
/// *series*. It prints as the table of `britton measure`, with a fit for each series.
///
/// ```
/// use britton::{Comparison, Measurement, Spec};
///
/// let mut specs = Vec::new();
/// for group in ["G(1,2)", "G(1,3)"] {
///     let family = Spec::word_problem(group.parse()?);
///     specs.extend([4, 8].map(|n| family.clone().with_length(n)));
/// }
/// let comparison = Comparison::new(Measurement::of_specs(&specs, None, &Default::default())?);
/// assert_eq!(comparison.to_csv().lines().count(), 1 + 4);
/// assert!(comparison.to_svg().contains("G(1,3)"));
/// # Ok::<(), britton::Error>(())
/// ```
pub struct Comparison {
    rows: Vec<Measurement>,
    fit_from: Option<u64>,
}

/// The measurements of one family of circuits.
pub(super) struct Series<'a> {
    name: String,
    /// By ascending length, each length once.
    rows: Vec<&'a Measurement>,
    fit: Option<Fit>,
}

impl Comparison {
    /// The rows keep their order. If all have one [`Breakdown`], the table and the figure show it.
    pub fn new(rows: Vec<Measurement>) -> Self {
        Self {
            rows,
            fit_from: None,
        }
    }

    /// Fits the lines through all lengths from this one on. By default a fit takes the larger half of
    /// the lengths whose circuits are built alike. A series with fewer than two has none.
    #[must_use]
    pub fn with_fit_from(mut self, length: impl Into<Option<u64>>) -> Self {
        self.fit_from = length.into();
        self
    }

    /// An array with each measurement's [object](Measurement::to_json).
    pub fn to_json(&self) -> String {
        let objects: serde_json::Value = self.rows.iter().map(Measurement::json).collect();
        format!("{objects:#}\n")
    }

    /// The table as comma-separated values, with every digit.
    pub fn to_csv(&self) -> String {
        self.table().to_csv()
    }

    /// The table as a LaTeX `tabular` that needs no package.
    pub fn to_latex(&self) -> String {
        self.table().to_latex()
    }

    /// Depth and size against the length, or with a breakdown each part's share of the gates.
    pub fn to_svg(&self) -> String {
        match self.breakdown() {
            Some(by) => plot::shares(&self.title(), &self.series(), by),
            None => plot::growth(&self.title(), &self.series()),
        }
    }

    fn breakdown(&self) -> Option<Breakdown> {
        let by = self.rows.first()?.by;
        by.filter(|_| self.rows.iter().all(|row| row.by == by))
    }

    fn table(&self) -> Table {
        match self.breakdown() {
            Some(by) => Table::of_parts(&self.rows, by),
            None => Table::of_totals(&self.rows),
        }
    }

    /// The families of circuits, in the order of their first rows.
    fn families(&self) -> Vec<&Spec> {
        let mut families = Vec::new();
        for row in &self.rows {
            if !families.contains(&&row.family) {
                families.push(&row.family);
            }
        }
        families
    }

    fn title(&self) -> String {
        match self.families()[..] {
            [only] => only.to_string(),
            ref families => format!("{} families of circuits", families.len()),
        }
    }

    fn series(&self) -> Vec<Series<'_>> {
        let series = |family: &Spec| {
            let mut rows: Vec<_> = self.rows.iter().filter(|x| x.family == *family).collect();
            rows.sort_by_key(|row| row.n);
            rows.dedup_by_key(|row| row.n);
            Series {
                name: family.to_string(),
                fit: Fit::new(&rows, self.fit_from),
                rows,
            }
        };
        self.families().into_iter().map(series).collect()
    }
}

impl fmt::Display for Comparison {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}\n\n{}", self.title(), self.table().to_aligned())?;
        let series = self.series();
        let mut fitted = series.iter().filter(|x| x.rows.len() > 1).peekable();
        if fitted.peek().is_some() {
            writeln!(f)?;
        }
        for Series { name, fit, .. } in fitted {
            if series.len() > 1 {
                write!(f, "{name}. ")?;
            }
            match (fit, self.fit_from) {
                (Some(fit), _) => writeln!(f, "{fit}")?,
                (None, Some(from)) => writeln!(f, "No fit: it needs two lengths from {from} on.")?,
                (None, None) => writeln!(f, "No fit: no two of these circuits are built alike.")?,
            }
        }
        Ok(())
    }
}
