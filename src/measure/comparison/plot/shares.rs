//! Where the gates go: a bar for each circuit, divided among its parts.

use std::collections::BTreeMap;

use plotters::prelude::*;

use super::colours::{LIGHT_GREY, part_colours};
use super::label::Label;
use super::sheet::{
    AXIS_FONT, Align, Area, FONT, Frame, MARGIN, Painted, SLIDE_HEIGHT, Sheet, TITLE_HEIGHT,
    X_LABELS_HEIGHT, Y_LABELS_WIDTH, power, svg, title_label,
};
use crate::measure::breakdown::{Part, PartKey};
use crate::measure::comparison::Series;
use crate::system::figures::approximate;
use crate::{Breakdown, Measurement};

// Lengths in pixels. The legend stands to the right of the bars.
const LEAST_CHART_HEIGHT: i32 = 210;
const LEGEND_WIDTH: i32 = 230;
/// Paths have longer names than blocks.
const PATH_LEGEND_WIDTH: i32 = 400;
const LEGEND_LINE: i32 = 36;
const LEGEND_FONT: i32 = 18;
const PATCH_SIZE: i32 = 18;
const PATCH_ROOM: i32 = 36;
/// The room that the label of a bar takes.
const LABEL_WIDTH: u32 = 52;

const Y_LABELS: usize = 6;
/// Half the width of a bar, if the bars stand 1 apart.
const HALF_BAR: f64 = 0.42;
/// A greater length is labelled as a power of two, if it is one.
const LONGEST_IN_DIGITS: u64 = 999;
/// A reader cannot tell more colours apart.
const MOST_COLOURED_PARTS: usize = 11;

/// A stripe of every bar: one part, or all those that have no stripe of their own.
struct Stripe {
    part: Option<PartKey>,
    colour: RGBColor,
}

fn per_cent(part: &Part, row: &Measurement) -> f64 {
    100.0 * approximate(&part.tally.gates) / approximate(&row.total.gates)
}

/// From the bottom. The parts with the largest share of any one circuit have their own. Numbered
/// parts come in their order, and named ones by that share.
fn stripes(all: &[Series]) -> Vec<Stripe> {
    let mut largest = BTreeMap::<&PartKey, f64>::new();
    for row in all.iter().flat_map(|series| &series.rows) {
        for part in &row.parts {
            let most = largest.entry(&part.key).or_default();
            *most = most.max(per_cent(part, row));
        }
    }
    let mut parts: Vec<PartKey> = largest.keys().copied().cloned().collect();
    parts.sort_by(|x, y| largest[y].total_cmp(&largest[x]));
    parts.truncate(MOST_COLOURED_PARTS);
    if matches!(parts.first(), Some(PartKey::Number(_))) {
        parts.sort();
    }

    let colours = part_colours(&parts);
    let own = |(part, colour)| Stripe {
        part: Some(part),
        colour,
    };
    let mut stripes: Vec<Stripe> = parts.into_iter().zip(colours).map(own).collect();
    if largest.len() > stripes.len() {
        stripes.push(Stripe {
            part: None,
            colour: LIGHT_GREY,
        });
    }
    stripes
}

/// The per cent of the circuit's gates in each stripe.
fn heights(row: &Measurement, stripes: &[Stripe]) -> Vec<f64> {
    let mut heights = vec![0.0; stripes.len()];
    for part in &row.parts {
        let holds = |stripe: &Stripe| stripe.part.as_ref().is_none_or(|key| *key == part.key);
        let place = stripes.iter().position(holds);
        heights[place.expect("the last stripe holds the rest")] += per_cent(part, row);
    }
    heights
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

fn draw_bars(area: &Area, rows: &[&Measurement], stripes: &[Stripe]) -> Painted {
    let (width, _) = area.dim_in_pixel();
    let room_for_labels = (width.saturating_sub(Y_LABELS_WIDTH as u32) / LABEL_WIDTH) as usize;
    let mut chart = ChartBuilder::on(area)
        .x_label_area_size(X_LABELS_HEIGHT)
        .y_label_area_size(Y_LABELS_WIDTH)
        .build_cartesian_2d(-0.5..rows.len() as f64 - 0.5, 0.0..100.0)?;
    chart
        .configure_mesh()
        .disable_mesh()
        .label_style((FONT, AXIS_FONT))
        .x_desc("n")
        .x_labels(rows.len().min(room_for_labels) + 1)
        .y_labels(Y_LABELS)
        .x_label_formatter(&|&x| length_label(rows, x))
        .y_label_formatter(&|y| format!("{y} %"))
        .draw()?;
    for (place, row) in rows.iter().enumerate() {
        let x = place as f64;
        let mut bottom = 0.0;
        for (height, stripe) in heights(row, stripes).into_iter().zip(stripes) {
            let corners = [(x - HALF_BAR, bottom), (x + HALF_BAR, bottom + height)];
            let rectangle = Rectangle::new(corners, stripe.colour.filled());
            chart.draw_series((height > 0.0).then_some(rectangle))?;
            bottom += height;
        }
    }
    Ok(())
}

impl Stripe {
    fn name(&self, by: Breakdown) -> String {
        match &self.part {
            Some(PartKey::Number(number)) => format!("{} {number}", by.name()),
            Some(PartKey::Name(name)) => name.clone(),
            None => "all others".to_owned(),
        }
    }
}

/// The legend reads upwards, like the bars.
fn draw_legend(sheet: &mut Sheet, mut frame: Frame, stripes: &[Stripe], by: Breakdown) -> Painted {
    frame.take_top(LEGEND_LINE);
    for stripe in stripes.iter().rev() {
        let mut line = frame.take_top(LEGEND_LINE);
        let (x, y) = line.take_left(PATCH_ROOM).centre();
        let half = PATCH_SIZE / 2;
        let corners = [(x - half, y - half), (x + half, y + half)];
        sheet
            .area
            .draw(&Rectangle::new(corners, stripe.colour.filled()))?;
        sheet.write(
            &Label::plain(&stripe.name(by)),
            line,
            LEGEND_FONT,
            Align::Left,
        );
    }
    Ok(())
}

/// The columns of a grid of so many charts. Up to nine fit a slide.
fn columns_for(charts: usize) -> usize {
    match charts {
        0..=2 => 1,
        3..=6 => 2,
        _ => 3,
    }
}

/// The text of an SVG file, with a chart for each series.
pub(in crate::measure) fn draw(all: &[Series], by: Breakdown) -> String {
    let stripes = stripes(all);
    let title = title_label(all).then(&format!(": each {}'s share of the gates", by.name()));
    let columns = columns_for(all.len());
    let rows = all.len().div_ceil(columns) as i32;
    let height = SLIDE_HEIGHT.max(TITLE_HEIGHT + rows * LEAST_CHART_HEIGHT + MARGIN);
    let legend_width = if by == Breakdown::Path {
        PATH_LEGEND_WIDTH
    } else {
        LEGEND_WIDTH
    };

    svg(&title, height, |sheet, mut frame| {
        let charts = frame.take_left(frame.width - legend_width);
        for (series, cell) in all.iter().zip(charts.grid(rows, columns as i32)) {
            let name = if all.len() > 1 { series.name } else { "" };
            let area = sheet.chart_area(&Label::of_series(name, series.spec()), cell);
            draw_bars(&area, &series.rows, &stripes)?;
        }
        draw_legend(sheet, frame, &stripes, by)
    })
}
