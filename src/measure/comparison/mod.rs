//! Measurements side by side: as a table with its fitted lines, as data, and as a figure.

mod fit;
mod plot;
mod series;
mod table;
mod text;

use self::series::{Series, separate_namesakes};
use self::table::Table;
use super::{Breakdown, Measurement};

/// [Measurements](Measurement) of several circuits. Those that differ only in their length form a
/// *series*. It prints as the table of `britton measure`, with what is observed of each series,
/// and for U_n with the [bounds](crate::Bounds) that hold for all n.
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

impl Comparison {
    /// The rows keep their order. If all have one [`Breakdown`], the table and the figure show it.
    pub fn new(mut rows: Vec<Measurement>) -> Self {
        separate_namesakes(&mut rows);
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

    /// Depth, size and nodes against the length, or with a breakdown each part's share of the gates.
    pub fn to_svg(&self) -> String {
        match self.breakdown() {
            Some(by) => plot::shares(&self.series(), by),
            None => plot::growth(&self.series()),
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

    fn series(&self) -> Vec<Series<'_>> {
        Series::all(&self.rows, self.fit_from)
    }
}

fn title(all: &[Series]) -> String {
    match all {
        [only] => only.name.to_owned(),
        _ => format!("{} families of circuits", all.len()),
    }
}
