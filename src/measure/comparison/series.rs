//! Which measurements belong together, and what can be said of them beyond their rows.

use std::collections::BTreeMap;

use britton_gates::Tally;

use super::fit::{Fit, NoFit};
use crate::{Bounds, Measurement, Spec};

/// The measurements of one family of circuits.
pub(in crate::measure) struct Series<'a> {
    pub(super) name: &'a str,
    /// By ascending length, each length once. There is at least one.
    pub(super) rows: Vec<&'a Measurement>,
    pub(super) fit: Result<Fit, NoFit>,
}

impl<'a> Series<'a> {
    /// In the order of their first rows, which must have passed through [`separate_namesakes`].
    pub(super) fn all(rows: &'a [Measurement], fit_from: Option<u64>) -> Vec<Self> {
        let mut groups: Vec<Vec<&Measurement>> = Vec::new();
        for row in rows {
            match groups
                .iter_mut()
                .find(|group| group[0].series == row.series)
            {
                Some(group) => group.push(row),
                None => groups.push(vec![row]),
            }
        }
        let series = |rows| Series::new(rows, fit_from);
        groups.into_iter().map(series).collect()
    }

    fn new(mut rows: Vec<&'a Measurement>, fit_from: Option<u64>) -> Self {
        rows.sort_by_key(|row| row.n);
        rows.dedup_by_key(|row| row.n);
        Series {
            name: &rows[0].series,
            fit: Fit::new(&rows, fit_from),
            rows,
        }
    }

    pub(super) fn spec(&self) -> &'a Spec {
        &self.rows[0].family
    }

    /// What the checker proves for all n, or why it proves nothing. Only U_n has either.
    pub(super) fn proof(&self) -> Option<Result<&'a Bounds, String>> {
        let proof = self.rows[0].proof()?;
        Some(proof.as_ref().map_err(ToString::to_string))
    }

    pub(super) fn bounds(&self) -> Option<&'a Bounds> {
        self.proof()?.ok()
    }
}

/// A series as far as its rows have been seen.
struct Known {
    spec: Spec,
    /// The name with which its rows came, and which another series may have too.
    shared_name: String,
    own_name: String,
    totals: BTreeMap<u64, Tally>,
}

impl Known {
    /// Two loaded circuits can have one spec and different gates.
    fn admits(&self, row: &Measurement) -> bool {
        let agrees = self
            .totals
            .get(&row.n)
            .is_none_or(|total| *total == row.total);
        agrees && self.shared_name == row.series && self.spec == row.family
    }
}

/// Gives each series a name of its own, by a number after a name that is taken.
pub(super) fn separate_namesakes(rows: &mut [Measurement]) {
    let mut known: Vec<Known> = Vec::new();
    for row in rows {
        let place = known.iter().position(|series| series.admits(row));
        let place = place.unwrap_or_else(|| {
            known.push(Known {
                spec: row.family.clone(),
                shared_name: row.series.clone(),
                own_name: unused_name(&row.series, &known),
                totals: BTreeMap::new(),
            });
            known.len() - 1
        });
        known[place].totals.insert(row.n, row.total.clone());
        row.series.clone_from(&known[place].own_name);
    }
}

fn unused_name(wanted: &str, known: &[Known]) -> String {
    let mut name = wanted.to_owned();
    let mut number = 1;
    while known.iter().any(|series| series.own_name == name) {
        number += 1;
        name = format!("{wanted} ({number})");
    }
    name
}
