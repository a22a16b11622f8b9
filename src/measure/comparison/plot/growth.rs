//! The theorem as a picture: depth against log n beside size on logarithmic axes, both of which
//! should come out straight. The legend stands below the axes, where no line can reach it.

use plotters::prelude::*;

use super::colours::{COLOURS, GREY};
use super::sheet::{Area, CHART_MARGIN, Entry, FONT, Painted, X_LABELS_HEIGHT, power, sheet};
use crate::Measurement;
use crate::measure::comparison::Series;
use crate::system::figures::approximate;

// Lengths in pixels.
const TITLE_HEIGHT: u32 = 50;
const PANEL_HEIGHT: u32 = 540;
const LEGEND_INDENT: i32 = 40;
const LEGEND_LINE: u32 = 30;
const CAPTION_SIZE: u32 = 28;
const LABEL_SIZE: u32 = 24;
const Y_LABELS_WIDTH: u32 = 70;
const LINE_WIDTH: u32 = 3;
const BAND_WIDTH: u32 = 14;
const DOT_RADIUS: u32 = 5;

const MOST_X_LABELS: usize = 8;
const MOST_Y_LABELS: usize = 10;
const GRID_OPACITY: f64 = 0.1;
const BAND_OPACITY: f64 = 0.25;
/// The height of an axis, if that of the highest point is 1.
const HEADROOM: f64 = 1.08;

/// Points whose `x` is log₂ n.
struct Curve {
    points: Vec<(f64, f64)>,
    colour: RGBColor,
    is_measured: bool,
}

struct Panel {
    caption: &'static str,
    label: fn(&f64) -> String,
    curves: Vec<Curve>,
}

fn log(n: u64) -> f64 {
    (n as f64).log2()
}

impl Curve {
    fn measured(series: &Series, colour: RGBColor, y: fn(&Measurement) -> f64) -> Curve {
        let points = series.rows.iter().map(|row| (log(row.n), y(row).max(0.0)));
        Curve {
            points: points.collect(),
            colour,
            is_measured: true,
        }
    }

    fn fitted(series: &Series, colour: RGBColor) -> Option<Curve> {
        let fit = series.fit.as_ref()?;
        let ends = [fit.shortest, fit.longest].map(log);
        let points = ends.map(|x| (x, fit.depth.at(x).max(0.0))).into();
        Some(Curve {
            points,
            colour,
            is_measured: false,
        })
    }

    fn style(&self) -> ShapeStyle {
        if self.is_measured {
            self.colour.stroke_width(LINE_WIDTH)
        } else {
            self.colour.mix(BAND_OPACITY).stroke_width(BAND_WIDTH)
        }
    }
}

fn coloured<'a>(all: &'a [Series]) -> impl Iterator<Item = (&'a Series<'a>, RGBColor)> {
    all.iter().zip(COLOURS.into_iter().cycle())
}

impl Panel {
    fn of_depths(all: &[Series]) -> Panel {
        let mut curves = Vec::new();
        for (series, colour) in coloured(all) {
            curves.extend(Curve::fitted(series, colour));
            curves.push(Curve::measured(series, colour, |row| {
                row.total.depth.into()
            }));
        }
        Panel {
            caption: "depth",
            label: |y| y.to_string(),
            curves,
        }
    }

    /// Only a single series leaves room for its wires.
    fn of_sizes(all: &[Series]) -> Panel {
        let gates = |row: &Measurement| approximate(&row.total.gates).log10();
        let wires = |row: &Measurement| approximate(&row.total.wires).log10();
        let mut panel = Panel {
            caption: "gates",
            label: |&y| power(10, y),
            curves: Vec::new(),
        };
        if let [only] = all {
            panel.caption = "gates and wires";
            panel.curves.push(Curve::measured(only, GREY, wires));
        }
        for (series, colour) in coloured(all) {
            panel.curves.push(Curve::measured(series, colour, gates));
        }
        panel
    }

    fn draw(&self, area: &Area) -> Painted {
        let points = || self.curves.iter().flat_map(|curve| &curve.points);
        let right = points().map(|&(x, _)| x).fold(0.0, f64::max);
        let left = points().map(|&(x, _)| x).fold(right, f64::min);
        let top = points().map(|&(_, y)| y).fold(1.0, f64::max);
        let mut chart = ChartBuilder::on(area)
            .caption(self.caption, (FONT, CAPTION_SIZE))
            .margin(CHART_MARGIN)
            .x_label_area_size(X_LABELS_HEIGHT)
            .y_label_area_size(Y_LABELS_WIDTH)
            .build_cartesian_2d((left - 1.0).max(0.0)..right + 1.0, 0.0..top * HEADROOM)?;
        chart
            .configure_mesh()
            .max_light_lines(0)
            .bold_line_style(BLACK.mix(GRID_OPACITY))
            .label_style((FONT, LABEL_SIZE))
            .x_desc("n")
            .x_labels(MOST_X_LABELS)
            .y_labels(MOST_Y_LABELS)
            .x_label_formatter(&|&x| power(2, x))
            .y_label_formatter(&self.label)
            .draw()?;
        for curve in &self.curves {
            chart.draw_series(LineSeries::new(curve.points.clone(), curve.style()))?;
            if curve.is_measured {
                let dot = |&point| Circle::new(point, DOT_RADIUS, curve.colour.filled());
                chart.draw_series(curve.points.iter().map(dot))?;
            }
        }
        Ok(())
    }
}

fn legend(all: &[Series]) -> Vec<Entry> {
    let mut entries = Vec::new();
    for (series, colour) in coloured(all) {
        let name = match &series.fit {
            Some(fit) => format!("{}. {fit}", series.name),
            None => series.name.clone(),
        };
        entries.push(Entry { colour, name });
    }
    if all.len() == 1 {
        let name = "its wires".to_owned();
        entries.push(Entry { colour: GREY, name });
    }
    entries
}

/// The text of an SVG file.
pub(in crate::measure) fn draw(title: &str, all: &[Series]) -> String {
    let panels = [Panel::of_depths(all), Panel::of_sizes(all)];
    let entries = legend(all);
    let legend_height = LEGEND_LINE * (entries.len() as u32 + 1);
    sheet(title, TITLE_HEIGHT + PANEL_HEIGHT + legend_height, |area| {
        let (axes, below) = area.split_vertically(PANEL_HEIGHT);
        for (panel, area) in panels.iter().zip(axes.split_evenly((1, panels.len()))) {
            panel.draw(&area)?;
        }
        for (line, entry) in (0..).zip(&entries) {
            let middle = line * LEGEND_LINE + LEGEND_LINE / 2;
            entry.draw(&below, (LEGEND_INDENT, middle as i32))?;
        }
        Ok(())
    })
}
