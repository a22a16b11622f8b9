//! The theorem as a picture: depth against log n beside size on logarithmic axes, both of which
//! should come out straight. The legend stands below the axes, where no line can reach it.

use std::error::Error;

use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::Series;
use crate::measure::measurement::Measurement;
use crate::system::figures::{approximate, writable};

pub(super) const FONT: &str = "sans-serif";
pub(super) const WIDTH: u32 = 1280;
const GREY: RGBColor = RGBColor(0x70, 0x70, 0x70);

/// The height of the title with the axes, and of a line of the legend.
const AXES: u32 = 590;
const LINE: u32 = 30;

/// The first seven are those of Okabe and Ito, which colour-blind readers can tell apart.
pub(super) const COLOURS: [RGBColor; 12] = [
    RGBColor(0x00, 0x72, 0xb2),
    RGBColor(0xd5, 0x5e, 0x00),
    RGBColor(0x00, 0x9e, 0x73),
    RGBColor(0xcc, 0x79, 0xa7),
    RGBColor(0xe6, 0x9f, 0x00),
    RGBColor(0x56, 0xb4, 0xe9),
    RGBColor(0xf0, 0xe4, 0x42),
    RGBColor(0x33, 0x22, 0x88),
    RGBColor(0x88, 0x22, 0x55),
    RGBColor(0x99, 0x99, 0x33),
    RGBColor(0x11, 0x55, 0x22),
    RGBColor(0xbb, 0xbb, 0xbb),
];

pub(super) type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;
pub(super) type Painted = Result<(), Box<dyn Error>>;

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

/// The label of a logarithmic axis, which has none between whole exponents.
pub(super) fn power(base: u32, exponent: f64) -> String {
    let raised = |digit: char| "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().nth(digit.to_digit(10)? as usize);
    let digits = exponent.to_string();
    let digits: Option<String> = digits.chars().map(raised).collect();
    digits.map_or(String::new(), |digits| format!("{base}{digits}"))
}

/// The text of an SVG file with this title, below which `paint` draws.
pub(super) fn sheet(title: &str, height: u32, paint: impl Fn(&Area) -> Painted) -> String {
    let mut svg = String::new();
    let mut paint_all = || -> Painted {
        let sheet = SVGBackend::with_string(&mut svg, (WIDTH, height)).into_drawing_area();
        sheet.fill(&WHITE)?;
        let size = (2400 / title.chars().count().max(1) as u32).min(34);
        paint(
            &sheet
                .margin(16, 0, 0, 0)
                .titled(&writable(title), (FONT, size))?,
        )?;
        Ok(sheet.present()?)
    };
    paint_all().expect("drawing into a string does not fail");
    svg
}

/// A patch of colour and its name, which is set smaller if it would pass the right edge.
pub(super) fn legend(area: &Area, (x, y): (i32, i32), colour: RGBColor, name: &str) -> Painted {
    area.draw(&Rectangle::new(
        [(x, y - 7), (x + 24, y + 7)],
        colour.filled(),
    ))?;
    let room = area.dim_in_pixel().0 - x as u32 - 44;
    let size = (2 * room / name.chars().count().max(1) as u32).min(22);
    let style = TextStyle::from((FONT, size)).pos(Pos::new(HPos::Left, VPos::Center));
    Ok(area.draw_text(&writable(name), &style, (x + 34, y))?)
}

impl Panel {
    fn draw(&self, area: &Area) -> Painted {
        let points = || self.curves.iter().flat_map(|curve| &curve.points);
        let right = points().map(|point| point.0).fold(0.0, f64::max);
        let left = points().map(|point| point.0).fold(right, f64::min);
        let top = points().map(|point| point.1).fold(1.0, f64::max);
        let mut chart = ChartBuilder::on(area)
            .caption(self.caption, (FONT, 28))
            .margin(20)
            .x_label_area_size(64)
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
        for curve in &self.curves {
            let line = match curve.is_measured {
                true => curve.colour.stroke_width(3),
                false => curve.colour.mix(0.25).stroke_width(14),
            };
            chart.draw_series(LineSeries::new(curve.points.clone(), line))?;
            let dots = curve.points.iter().filter(|_| curve.is_measured);
            chart.draw_series(dots.map(|&at| Circle::new(at, 5, curve.colour.filled())))?;
        }
        Ok(())
    }
}

/// The text of an SVG file. Only a single series leaves room for its wires.
pub(super) fn draw(title: &str, all: &[Series]) -> String {
    let log = |n: u64| (n as f64).log2();
    let (mut depths, mut sizes, mut entries) = (Vec::new(), Vec::new(), Vec::new());
    for (series, &colour) in all.iter().zip(COLOURS.iter().cycle()) {
        let measured = |colour, y: fn(&Measurement) -> f64| Curve {
            points: Vec::from_iter(series.rows.iter().map(|x| (log(x.n), y(x).max(0.0)))),
            colour,
            is_measured: true,
        };
        let mut entry = series.name.clone();
        if let Some(fit) = &series.fit {
            let ends = [fit.lengths.0, fit.lengths.1].map(log);
            depths.push(Curve {
                points: ends.map(|x| (x, fit.depth.at(x).max(0.0))).into(),
                colour,
                is_measured: false,
            });
            entry += &format!(". {fit}");
        }
        entries.push((colour, entry));
        depths.push(measured(colour, |row| row.total.depth.into()));
        if all.len() == 1 {
            sizes.push(measured(GREY, |row| approximate(&row.total.wires).log10()));
            entries.push((GREY, "its wires".to_owned()));
        }
        sizes.push(measured(colour, |row| {
            approximate(&row.total.gates).log10()
        }));
    }
    let panels = [
        Panel {
            caption: "depth",
            label: |y| y.to_string(),
            curves: depths,
        },
        Panel {
            caption: if all.len() == 1 {
                "gates and wires"
            } else {
                "gates"
            },
            label: |&y| power(10, y),
            curves: sizes,
        },
    ];
    sheet(title, AXES + LINE * (entries.len() as u32 + 1), |area| {
        let (axes, below) = area.split_vertically(AXES - 50);
        for (panel, area) in panels.iter().zip(axes.split_evenly((1, 2))) {
            panel.draw(&area)?;
        }
        for (y, (colour, name)) in (LINE as i32 / 2..).step_by(LINE as usize).zip(&entries) {
            legend(&below, (40, y), *colour, name)?;
        }
        Ok(())
    })
}
