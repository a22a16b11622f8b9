//! Where the gates go: a bar for each circuit, divided among its parts.

use std::collections::BTreeMap;

use plotters::prelude::*;

use super::Series;
use super::plot::{Area, COLOURS, FONT, Painted, WIDTH, legend, power, sheet};
use crate::measure::measurement::{Breakdown, Measurement};
use crate::system::figures::{approximate, writable};

/// The width of the legend, which stands to the right of the bars.
const LEGEND: u32 = 300;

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
    parts.sort_by(|x, y| y.1.total_cmp(&x.1));
    parts.truncate(COLOURS.len() - 1);
    parts.sort_by_key(|(name, _)| name.parse::<u32>().ok());
    parts.into_iter().map(|(name, _)| name).collect()
}

/// The shares of the parts, and then that of all others.
fn stack(row: &Measurement, parts: &[String]) -> [f64; COLOURS.len()] {
    let mut stack = [0.0; COLOURS.len()];
    for (name, share) in shares(row) {
        let place = parts.iter().position(|part| *part == name);
        stack[place.unwrap_or(COLOURS.len() - 1)] += share;
    }
    stack
}

fn draw_bars(area: &Area, caption: &str, rows: &[&Measurement], parts: &[String]) -> Painted {
    let last = rows.len() - 1;
    let mut chart = ChartBuilder::on(area)
        .caption(writable(caption), (FONT, 26))
        .margin(20)
        .x_label_area_size(64)
        .y_label_area_size(80)
        .build_cartesian_2d(-0.5..last as f64 + 0.5, 0.0..100.0)?;
    let length = |&x: &f64| match rows
        .get(x as usize)
        .filter(|_| x >= 0.0 && x.fract() == 0.0)
    {
        Some(row) if row.n > 9999 && row.n.is_power_of_two() => power(2, (row.n as f64).log2()),
        row => row.map_or(String::new(), |row| row.n.to_string()),
    };
    chart
        .configure_mesh()
        .disable_mesh()
        .label_style((FONT, 22))
        .x_desc("n")
        .x_labels(rows.len().min(14) + 1)
        .y_labels(6)
        .x_label_formatter(&length)
        .y_label_formatter(&|y| format!("{y} %"))
        .draw()?;
    for (at, row) in rows.iter().enumerate() {
        let (x, mut bottom) = (at as f64, 0.0);
        for (share, colour) in stack(row, parts).into_iter().zip(COLOURS) {
            let corners = [(x - 0.42, bottom), (x + 0.42, bottom + share)];
            chart.draw_series((share > 0.0).then(|| Rectangle::new(corners, colour.filled())))?;
            bottom += share;
        }
    }
    Ok(())
}

/// The text of an SVG file, with the series below each other.
pub(super) fn draw(title: &str, all: &[Series], by: Breakdown) -> String {
    let parts = largest_parts(all);
    let name = |part: &String| match by {
        Breakdown::Level | Breakdown::Layer => format!("{} {part}", by.name()),
        _ => part.clone(),
    };
    let mut entries: Vec<_> = COLOURS.into_iter().zip(parts.iter().map(name)).collect();
    let mut rows = all.iter().flat_map(|series| &series.rows);
    if rows.any(|row| row.parts.len() > parts.len()) {
        entries.push((COLOURS[COLOURS.len() - 1], "all others".to_owned()));
    }
    let title = format!("{title}: each {}'s share of the gates", by.name());
    sheet(&title, 720.max(320 * all.len() as u32), |area| {
        let (bars, beside) = area.split_horizontally(WIDTH - LEGEND);
        for (series, area) in all.iter().zip(bars.split_evenly((all.len().max(1), 1))) {
            let caption = if all.len() > 1 { &series.name[..] } else { "" };
            draw_bars(&area, caption, &series.rows, &parts)?;
        }
        // The legend reads upwards, like the bars.
        for (y, (colour, name)) in (60..).step_by(36).zip(entries.iter().rev()) {
            legend(&beside, (0, y), *colour, name)?;
        }
        Ok(())
    })
}
