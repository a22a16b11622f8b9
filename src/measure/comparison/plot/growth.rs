//! The theorem as a picture: depth against log n, and size and nodes on logarithmic axes. What is
//! measured is a line with markers, and a bound is a dashed line. A fit is only stated, since a line
//! for it would claim the lengths between the measured ones.

use std::collections::BTreeSet;

use britton_gates::schema::BoundValues;

use super::colours::{GREY, series_colour};
use super::label::Label;
use super::panel::{Curve, KEY_HEIGHT, Key, Panel, Pen};
use super::sheet::{MARGIN, SLIDE_HEIGHT, TITLE_HEIGHT, power, svg, title_label};
use crate::Measurement;
use crate::measure::comparison::Series;
use crate::measure::measurement::paper_nodes;
use crate::system::figures::approximate;

// Lengths in pixels. A long legend takes room from the charts, and then makes the sheet higher.
const LEAST_CHART_HEIGHT: i32 = 340;
const LEGEND_GAP: i32 = 12;

/// Something that is drawn against n. Its functions give heights on the axis of its panel.
struct Quantity {
    name: &'static str,
    measured: fn(&Measurement) -> f64,
    bound: Option<fn(BoundValues) -> f64>,
}

const DEPTHS: [Quantity; 3] = [
    Quantity {
        name: "depth",
        measured: |row| row.total.depth.into(),
        bound: Some(|bounds| bounds.depth),
    },
    Quantity {
        name: "without NOT",
        measured: |row| row.depth_without_not.into(),
        bound: None,
    },
    Quantity {
        name: "MAJORITY gates only",
        measured: |row| row.majority_depth.into(),
        bound: None,
    },
];

const SIZES: [Quantity; 2] = [
    Quantity {
        name: "gates",
        measured: |row| approximate(&row.total.gates).log10(),
        bound: Some(|bounds| bounds.log_gates),
    },
    Quantity {
        name: "wires",
        measured: |row| approximate(&row.total.wires).log10(),
        bound: Some(|bounds| bounds.log_wires),
    },
];

/// Where a bound is evaluated: from the power of two below the rows to that above them, and on both
/// sides of each power between, because `L` steps there.
fn bound_lengths(rows: &[&Measurement]) -> BTreeSet<u64> {
    let mut lengths: BTreeSet<u64> = rows.iter().map(|row| row.n.max(1)).collect();
    let (Some(&shortest), Some(&longest)) = (lengths.first(), lengths.last()) else {
        return lengths;
    };
    let end = longest.checked_next_power_of_two().unwrap_or(longest);
    // A line needs two points, even if the only length is a power of two.
    let start = (1 << shortest.ilog2()).min(end.div_ceil(2));
    let powers = (0..u64::BITS).map(|exponent| 1u64 << exponent);
    let steps = powers.flat_map(|power| [power - 1, power, power + 1]);
    lengths.extend(steps.filter(|n| (start..=end).contains(n)));
    lengths
}

impl Quantity {
    /// Its measured curve in the pen with this number, and its bound if one is proven.
    fn curves(&self, series: &Series, pen: usize) -> Vec<Curve> {
        let heights = series.rows.iter().map(|row| (row.n, (self.measured)(row)));
        let mut curves = vec![Curve::new(Pen::Measured(pen), heights)];
        if let (Some(bound), Some(bounds)) = (self.bound, series.bounds()) {
            let lengths = bound_lengths(&series.rows).into_iter();
            let heights = lengths.map(|n| (n, bound(bounds.at(n))));
            curves.push(Curve::new(Pen::Bound(series_colour(pen)), heights));
        }
        curves
    }
}

/// A single series shows all the quantities. Several leave room only for the first.
fn panel(all: &[Series], quantities: &[Quantity], y_label: fn(&f64) -> String) -> Panel {
    let mut panel = Panel {
        caption: quantities[0].name,
        y_label,
        curves: Vec::new(),
        keys: Vec::new(),
    };
    if let [only] = all {
        for (pen, quantity) in quantities.iter().enumerate() {
            panel.curves.extend(quantity.curves(only, pen));
            panel
                .keys
                .push(Key::new(Pen::Measured(pen), Label::plain(quantity.name)));
        }
    } else {
        for (pen, series) in all.iter().enumerate() {
            panel.curves.extend(quantities[0].curves(series, pen));
        }
    }
    panel
}

/// The nodes against the paper's bound on them, if any series has the power circuit of that bound.
fn nodes_panel(all: &[Series]) -> Option<Panel> {
    let mut curves = Vec::new();
    let mut rows = Vec::new();
    for (pen, series) in all.iter().enumerate() {
        let point = |row: &&Measurement| Some((row.n, (row.nodes? as f64).log10()));
        let heights: Vec<_> = series.rows.iter().filter_map(point).collect();
        if !heights.is_empty() && !series.spec().is_solitar() {
            curves.push(Curve::new(Pen::Measured(pen), heights));
            rows.extend(&series.rows);
        }
    }
    if curves.is_empty() {
        return None;
    }
    let lengths = bound_lengths(&rows).into_iter();
    let heights = lengths.map(|n| (n, paper_nodes(n).log10()));
    curves.push(Curve::new(Pen::Bound(GREY), heights));
    let order = Label::formula("the paper's order, n log^3 n");
    Some(Panel {
        caption: "nodes of the power circuit",
        y_label: |&y| power(10, y),
        curves,
        keys: vec![Key::new(Pen::Bound(GREY), order)],
    })
}

fn panels(all: &[Series]) -> Vec<Panel> {
    let whole_number = |y: &f64| {
        if y.fract() == 0.0 {
            y.to_string()
        } else {
            String::new()
        }
    };
    let depths = panel(all, &DEPTHS, whole_number);
    let mut sizes = panel(all, &SIZES, |&y| power(10, y));
    if all.len() == 1 {
        sizes.caption = "size";
    }
    [depths, sizes]
        .into_iter()
        .chain(nodes_panel(all))
        .collect()
}

/// Each series' name, unless it is the title, with what is observed and what is proven.
fn legend(all: &[Series]) -> Vec<Key> {
    let remark = |text: &str| Key {
        pen: None,
        label: Label::formula(text),
    };
    let mut keys = Vec::new();
    for (pen, series) in all.iter().enumerate() {
        if all.len() > 1 {
            let name = Label::of_series(series.name, series.spec());
            keys.push(Key::new(Pen::Measured(pen), name));
        }
        keys.extend(series.fit.iter().map(|fit| remark(&fit.to_string())));
        keys.extend(series.proof().map(|proof| match proof {
            Ok(bounds) => Key::new(
                Pen::Bound(series_colour(pen)),
                Label::formula(&bounds.in_words()),
            ),
            Err(_) => remark("No proven bound"),
        }));
    }
    keys
}

/// The text of an SVG file.
pub(in crate::measure) fn draw(all: &[Series]) -> String {
    let panels = panels(all);
    let legend = legend(all);
    let most_keys = panels.iter().map(|panel| panel.keys.len()).max();
    let keys_height = KEY_HEIGHT * most_keys.unwrap_or(0) as i32 + LEGEND_GAP;
    let text_height = TITLE_HEIGHT + keys_height + KEY_HEIGHT * legend.len() as i32 + MARGIN;
    let chart_height = (SLIDE_HEIGHT - text_height).max(LEAST_CHART_HEIGHT);

    svg(
        &title_label(all),
        text_height + chart_height,
        |sheet, mut frame| {
            let row = frame.take_top(chart_height + keys_height);
            for (panel, cell) in panels.iter().zip(row.grid(1, panels.len() as i32)) {
                panel.draw(sheet, cell, chart_height)?;
            }
            legend
                .iter()
                .try_for_each(|key| key.draw(sheet, &mut frame))
        },
    )
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Spec;

    /// The height of a curve at `x`, on the line between the points around it.
    fn height(curve: &Curve, x: f64) -> f64 {
        let segment = curve.points.windows(2).find(|ends| x <= ends[1].0).unwrap();
        let (left_x, left_y) = segment[0];
        let (right_x, right_y) = segment[1];
        left_y + (right_y - left_y) * (x - left_x) / (right_x - left_x)
    }

    #[test]
    fn a_drawn_bound_is_above_the_lengths_that_were_not_measured_too() {
        let family = Spec::block(Default::default(), "count".parse().unwrap()).with_uniform(true);
        let measure = |n| Measurement::new(&family.clone().with_length(n).build().unwrap(), None);
        let rows = [measure(3), measure(40)];
        let between: Vec<Measurement> = (3..=40).map(measure).collect();
        let series = &Series::all(&rows, None)[0];
        for quantity in [&DEPTHS[0], &SIZES[0], &SIZES[1]] {
            let bound = &quantity.curves(series, 0)[1];
            for row in &between {
                let drawn = height(bound, (row.n as f64).log2());
                assert!(
                    (quantity.measured)(row) <= drawn,
                    "{} at {}",
                    quantity.name,
                    row.n
                );
            }
        }
    }
}
