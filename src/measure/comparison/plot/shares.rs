//! Where the gates go: a bar for each circuit, divided among its parts.

use std::collections::BTreeMap;

use plotters::prelude::*;

use super::colours::COLOURS;
use super::sheet::{
    Area, CHART_MARGIN, Entry, FONT, Painted, WIDTH, X_LABELS_HEIGHT, power, sheet,
};
use crate::measure::comparison::Series;
use crate::system::figures::{approximate, writable};
use crate::{Breakdown, Measurement};

// Lengths in pixels. The legend stands to the right of the bars.
const LEAST_HEIGHT: u32 = 720;
const SERIES_HEIGHT: u32 = 320;
const LEGEND_WIDTH: u32 = 300;
const LEGEND_TOP: i32 = 60;
const LEGEND_LINE: usize = 36;
const CAPTION_SIZE: u32 = 26;
const LABEL_SIZE: u32 = 22;
const Y_LABELS_WIDTH: u32 = 80;

const MOST_LABELLED_BARS: usize = 14;
const Y_LABELS: usize = 6;
/// Half the width of a bar, if the bars stand 1 apart.
const HALF_BAR: f64 = 0.42;
/// A greater length is labelled as a power of two, if it is one.
const LONGEST_IN_DIGITS: u64 = 9999;

/// The last colour is that of all parts without one of their own.
const OTHERS: usize = COLOURS.len() - 1;

/// Each part's name and its per cent of the gates.
fn shares(row: &Measurement) -> impl Iterator<Item = (String, f64)> {
    let total = approximate(&row.total.gates);
    (row.parts()).map(move |(name, gates, _)| (name, 100.0 * approximate(gates) / total))
}

/// The parts that get a colour of their own: those with the largest share of any one circuit.
/// Numbered parts come in their order, and named ones by that share.
fn largest_parts(all: &[Series]) -> Vec<String> {
    let mut largest = BTreeMap::<String, f64>::new();
    for (name, share) in all.iter().flat_map(|x| &x.rows).flat_map(|x| shares(x)) {
        let most = largest.entry(name).or_default();
        *most = most.max(share);
    }
    let mut parts = Vec::from_iter(largest);
    parts.sort_by(|(_, x), (_, y)| y.total_cmp(x));
    parts.truncate(OTHERS);
    parts.sort_by_key(|(name, _)| name.parse::<u32>().ok());
    parts.into_iter().map(|(name, _)| name).collect()
}

/// The shares of the parts, and then that of all others.
fn stack(row: &Measurement, parts: &[String]) -> [f64; COLOURS.len()] {
    let mut stack = [0.0; COLOURS.len()];
    for (name, share) in shares(row) {
        let place = parts.iter().position(|part| *part == name);
        stack[place.unwrap_or(OTHERS)] += share;
    }
    stack
}

/// The length of the bar at `x`. Between the bars there is no label.
fn length_label(rows: &[&Measurement], x: f64) -> String {
    let is_at_bar = x >= 0.0 && x.fract() == 0.0;
    let Some(row) = rows.get(x as usize).filter(|_| is_at_bar) else {
        return String::new();
    };
    if row.n > LONGEST_IN_DIGITS && row.n.is_power_of_two() {
        power(2, row.n.ilog2().into())
    } else {
        row.n.to_string()
    }
}

fn draw_bars(area: &Area, caption: &str, rows: &[&Measurement], parts: &[String]) -> Painted {
    let last = rows.len() - 1;
    let mut chart = ChartBuilder::on(area)
        .caption(writable(caption), (FONT, CAPTION_SIZE))
        .margin(CHART_MARGIN)
        .x_label_area_size(X_LABELS_HEIGHT)
        .y_label_area_size(Y_LABELS_WIDTH)
        .build_cartesian_2d(-0.5..last as f64 + 0.5, 0.0..100.0)?;
    chart
        .configure_mesh()
        .disable_mesh()
        .label_style((FONT, LABEL_SIZE))
        .x_desc("n")
        .x_labels(rows.len().min(MOST_LABELLED_BARS) + 1)
        .y_labels(Y_LABELS)
        .x_label_formatter(&|&x| length_label(rows, x))
        .y_label_formatter(&|y| format!("{y} %"))
        .draw()?;
    for (at, row) in rows.iter().enumerate() {
        let x = at as f64;
        let mut bottom = 0.0;
        for (share, colour) in stack(row, parts).into_iter().zip(COLOURS) {
            let corners = [(x - HALF_BAR, bottom), (x + HALF_BAR, bottom + share)];
            chart.draw_series((share > 0.0).then(|| Rectangle::new(corners, colour.filled())))?;
            bottom += share;
        }
    }
    Ok(())
}

fn legend(all: &[Series], parts: &[String], by: Breakdown) -> Vec<Entry> {
    let mut entries = Vec::new();
    for (part, colour) in parts.iter().zip(COLOURS) {
        let name = match by {
            Breakdown::Level | Breakdown::Layer => format!("{} {part}", by.name()),
            Breakdown::Block | Breakdown::Path => part.clone(),
        };
        entries.push(Entry { colour, name });
    }
    let mut rows = all.iter().flat_map(|series| &series.rows);
    if rows.any(|row| row.parts.len() > parts.len()) {
        entries.push(Entry {
            colour: COLOURS[OTHERS],
            name: "all others".to_owned(),
        });
    }
    entries
}

/// The text of an SVG file, with the series below each other.
pub(in crate::measure) fn draw(title: &str, all: &[Series], by: Breakdown) -> String {
    let parts = largest_parts(all);
    let entries = legend(all, &parts, by);
    let title = format!("{title}: each {}'s share of the gates", by.name());
    let height = LEAST_HEIGHT.max(SERIES_HEIGHT * all.len() as u32);
    sheet(&title, height, |area| {
        let (bars, beside) = area.split_horizontally(WIDTH - LEGEND_WIDTH);
        for (series, area) in all.iter().zip(bars.split_evenly((all.len().max(1), 1))) {
            let caption = if all.len() > 1 { &series.name[..] } else { "" };
            draw_bars(&area, caption, &series.rows, &parts)?;
        }
        // The legend reads upwards, like the bars.
        for (y, entry) in (LEGEND_TOP..)
            .step_by(LEGEND_LINE)
            .zip(entries.iter().rev())
        {
            entry.draw(&beside, (0, y))?;
        }
        Ok(())
    })
}
