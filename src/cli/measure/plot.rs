//! The theorem as a picture: depth against log n beside size on logarithmic axes, both of which
//! should come out straight.

use std::error::Error;

use plotters::coord::Shift;
use plotters::prelude::*;

use super::fit::Fit;
use crate::circuit::measurement::Measurement;
use crate::figures::approximate;

const FONT: &str = "sans-serif";
const BLUE: RGBColor = RGBColor(0x00, 0x72, 0xb2);
const ORANGE: RGBColor = RGBColor(0xd5, 0x5e, 0x00);
const GREY: RGBColor = RGBColor(0x70, 0x70, 0x70);

/// Points whose `x` is log₂ n.
struct Series {
    name: &'static str,
    points: Vec<(f64, f64)>,
    colour: RGBColor,
    measured: bool,
}

struct Panel {
    caption: String,
    label: fn(&f64) -> String,
    series: Vec<Series>,
}

/// The label of a logarithmic axis, which has none between whole exponents.
fn power(base: u32, exponent: f64) -> String {
    let raised = |digit: char| "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().nth(digit.to_digit(10)? as usize);
    let digits = exponent.to_string();
    let digits: Option<String> = digits.chars().map(raised).collect();
    digits.map_or(String::new(), |digits| format!("{base}{digits}"))
}

impl Panel {
    fn draw(&self, area: &DrawingArea<SVGBackend, Shift>) -> Result<(), Box<dyn Error>> {
        let points = || self.series.iter().flat_map(|series| &series.points);
        let left = points().map(|point| point.0).fold(f64::MAX, f64::min);
        let right = points().map(|point| point.0).fold(0.0, f64::max);
        let top = points().map(|point| point.1).fold(1.0, f64::max);
        let mut chart = ChartBuilder::on(area)
            .caption(&self.caption, (FONT, 30))
            .margin(20)
            .x_label_area_size(70)
            .y_label_area_size(70)
            .build_cartesian_2d((left - 1.0).max(0.0)..right + 1.0, 0.0..top * 1.08)?;
        chart
            .configure_mesh()
            .max_light_lines(0)
            .bold_line_style(BLACK.mix(0.1))
            .label_style((FONT, 24))
            .x_desc("n")
            .x_labels(8)
            .y_labels(10)
            .x_label_formatter(&|&x| power(2, x))
            .y_label_formatter(&self.label)
            .draw()?;
        for series in &self.series {
            let line = series
                .colour
                .stroke_width(if series.measured { 3 } else { 1 });
            chart
                .draw_series(LineSeries::new(series.points.clone(), line))?
                .label(series.name)
                .legend(move |(x, y)| PathElement::new([(x, y), (x + 22, y)], line));
            let dots = series.points.iter().filter(|_| series.measured);
            chart.draw_series(dots.map(|&at| Circle::new(at, 5, series.colour.filled())))?;
        }
        let mut legend = chart.configure_series_labels();
        legend.position(SeriesLabelPosition::UpperLeft).margin(16);
        Ok(legend.label_font((FONT, 24)).draw()?)
    }
}

fn panels(rows: &[Measurement], fit: Option<&Fit>) -> [Panel; 2] {
    let log = |n: u64| (n as f64).log2();
    let series = |name, colour, y: fn(&Measurement) -> f64| {
        let mut points: Vec<_> = rows
            .iter()
            .map(|row| (log(row.n), y(row).max(0.0)))
            .collect();
        points.sort_by(|a, b| a.0.total_cmp(&b.0));
        Series {
            name,
            points,
            colour,
            measured: true,
        }
    };
    let depth = series("depth", BLUE, |row| row.total.depth.into());
    let fitted = fit.map(|fit| {
        let line = depth.points.iter().map(|&(x, _)| (x, fit.depth.at(x)));
        Series {
            name: "fit",
            points: line.filter(|point| point.1 >= 0.0).collect(),
            colour: GREY,
            measured: false,
        }
    });
    [
        Panel {
            caption: fit.map_or("depth".to_owned(), Fit::depth_in_words),
            label: |y| y.to_string(),
            series: fitted.into_iter().chain([depth]).collect(),
        },
        Panel {
            caption: fit.map_or("size".to_owned(), Fit::size_in_words),
            label: |&y| power(10, y),
            series: vec![
                series("wires", ORANGE, |row| approximate(&row.total.wires).log10()),
                series("gates", BLUE, |row| approximate(&row.total.gates).log10()),
            ],
        },
    ]
}

/// The text of an SVG file.
pub(super) fn draw(title: &str, rows: &[Measurement], fit: Option<&Fit>) -> String {
    // The title may hold a typed word, and XML has no way to write these.
    let is_unwritable = |c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}');
    let title = &title.replace(is_unwritable, " ");
    let mut svg = String::new();
    let mut paint = || -> Result<(), Box<dyn Error>> {
        let sheet = SVGBackend::with_string(&mut svg, (1200, 600)).into_drawing_area();
        sheet.fill(&WHITE)?;
        let below = sheet.margin(16, 0, 0, 0).titled(title, (FONT, 34))?;
        for (panel, area) in panels(rows, fit).iter().zip(below.split_evenly((1, 2))) {
            panel.draw(&area)?;
        }
        Ok(sheet.present()?)
    };
    paint().expect("drawing into a string does not fail");
    svg
}
