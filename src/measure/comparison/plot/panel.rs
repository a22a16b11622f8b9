//! One chart of curves against log n, with its keys below it, where no curve can reach them.

use std::f64::consts::TAU;

use plotters::prelude::*;

use super::colours::series_colour;
use super::label::Label;
use super::sheet::{
    AXIS_FONT, Align, Area, FONT, Frame, Painted, Sheet, X_LABELS_HEIGHT, Y_LABELS_WIDTH, power,
};

// Lengths in pixels.
pub(super) const KEY_HEIGHT: i32 = 25;
const KEY_FONT: i32 = 18;
const SAMPLE_WIDTH: i32 = 36;
const SAMPLE_GAP: i32 = 10;
const LINE_WIDTH: u32 = 2;
const DASH: i32 = 5;
const DASH_GAP: i32 = 3;
const DOT_RADIUS: i32 = 3;
/// Markers that stood closer than this would blot out their curve.
const MARKER_SPACING: i32 = 12;

const MOST_X_LABELS: usize = 8;
const MOST_Y_LABELS: usize = 8;
const GRID_OPACITY: f64 = 0.1;
/// The room on each side of the curves, in doublings of n.
const SIDE_ROOM: f64 = 0.25;
/// The height of an axis, if that of the highest point is 1.
const HEADROOM: f64 = 1.08;

/// The outline of a regular polygon.
struct Outline {
    corners: u32,
    radius: f64,
    /// How far its first corner is from the top, in turns.
    turn: f64,
}

/// The markers after the first, which is a dot. They are hollow and differ in shape and size, so
/// series that coincide all stay visible.
const OUTLINES: [Outline; 4] = [
    Outline {
        corners: 4,
        radius: 7.5,
        turn: 0.125,
    },
    Outline {
        corners: 3,
        radius: 9.0,
        turn: 0.0,
    },
    Outline {
        corners: 4,
        radius: 9.0,
        turn: 0.0,
    },
    Outline {
        corners: 3,
        radius: 9.0,
        turn: 0.5,
    },
];

impl Outline {
    fn around(&self, (x, y): (i32, i32)) -> Vec<(i32, i32)> {
        let corner = |number: u32| {
            let angle = TAU * (self.turn + f64::from(number) / f64::from(self.corners));
            let right = (self.radius * angle.sin()).round() as i32;
            let up = (self.radius * angle.cos()).round() as i32;
            (x + right, y - up)
        };
        (0..=self.corners).map(corner).collect()
    }
}

/// How a curve is drawn.
#[derive(Clone, Copy)]
pub(super) enum Pen {
    /// A line with markers. The number picks the colour and the marker.
    Measured(usize),
    /// A dashed line.
    Bound(RGBColor),
}

impl Pen {
    /// Through points of the sheet, from left to right.
    fn draw_line(self, area: &Area, points: Vec<(i32, i32)>) -> Painted {
        match self {
            Pen::Measured(number) => {
                let style = series_colour(number).stroke_width(LINE_WIDTH);
                area.draw(&PathElement::new(points, style))?;
            }
            Pen::Bound(colour) => {
                let style = colour.stroke_width(LINE_WIDTH);
                for dashes in DashedLineSeries::new(points, DASH, DASH_GAP, style) {
                    area.draw(&dashes)?;
                }
            }
        }
        Ok(())
    }

    fn draw_marker(self, area: &Area, centre: (i32, i32)) -> Painted {
        let Pen::Measured(number) = self else {
            return Ok(());
        };
        let colour = series_colour(number);
        match number.checked_sub(1) {
            None => area.draw(&Circle::new(centre, DOT_RADIUS, colour.filled()))?,
            Some(place) => {
                let corners = OUTLINES[place % OUTLINES.len()].around(centre);
                area.draw(&PathElement::new(corners, colour.stroke_width(LINE_WIDTH)))?;
            }
        }
        Ok(())
    }
}

/// One line of a legend. Without a pen, it says more about the line above it.
pub(super) struct Key {
    pub(super) pen: Option<Pen>,
    pub(super) label: Label,
}

impl Key {
    pub(super) fn new(pen: Pen, label: Label) -> Key {
        Key {
            pen: Some(pen),
            label,
        }
    }

    /// Draws it at the top of the frame, and leaves the rest.
    pub(super) fn draw(&self, sheet: &mut Sheet, frame: &mut Frame) -> Painted {
        let mut line = frame.take_top(KEY_HEIGHT);
        let sample = line.take_left(SAMPLE_WIDTH);
        line.take_left(SAMPLE_GAP);
        if let Some(pen) = self.pen {
            let (_, y) = sample.centre();
            let ends = vec![(sample.left, y), (sample.left + sample.width, y)];
            pen.draw_line(&sheet.area, ends)?;
            pen.draw_marker(&sheet.area, sample.centre())?;
        }
        sheet.write(&self.label, line, KEY_FONT, Align::Left);
        Ok(())
    }
}

pub(super) struct Curve {
    pen: Pen,
    /// Each `x` is log₂ n.
    pub(super) points: Vec<(f64, f64)>,
}

impl Curve {
    /// From ascending lengths and their heights. A logarithm of 0 is drawn on the axis.
    pub(super) fn new(pen: Pen, heights: impl IntoIterator<Item = (u64, f64)>) -> Curve {
        let point = |(n, height): (u64, f64)| ((n as f64).log2(), height.max(0.0));
        let points = heights.into_iter().map(point);
        let points = points.filter(|(_, y)| y.is_finite()).collect();
        Curve { pen, points }
    }
}

pub(super) struct Panel {
    pub(super) caption: &'static str,
    pub(super) y_label: fn(&f64) -> String,
    pub(super) curves: Vec<Curve>,
    pub(super) keys: Vec<Key>,
}

impl Panel {
    /// The chart takes `chart_height` of the frame, and the keys stand in the rest.
    pub(super) fn draw(&self, sheet: &mut Sheet, mut frame: Frame, chart_height: i32) -> Painted {
        self.draw_chart(sheet, frame.take_top(chart_height))?;
        frame.take_left(Y_LABELS_WIDTH);
        for key in &self.keys {
            key.draw(sheet, &mut frame)?;
        }
        Ok(())
    }

    fn draw_chart(&self, sheet: &mut Sheet, frame: Frame) -> Painted {
        let points = || self.curves.iter().flat_map(|curve| &curve.points);
        let right = points().map(|&(x, _)| x).fold(0.0, f64::max);
        let left = points().map(|&(x, _)| x).fold(right, f64::min);
        let top = points().map(|&(_, y)| y).fold(1.0, f64::max);
        // Whole doublings, since only they have labels.
        let across = left.floor() - SIDE_ROOM..right.ceil() + SIDE_ROOM;

        let area = sheet.chart_area(&Label::plain(self.caption), frame);
        let mut chart = ChartBuilder::on(&area)
            .x_label_area_size(X_LABELS_HEIGHT)
            .y_label_area_size(Y_LABELS_WIDTH)
            .build_cartesian_2d(across, 0.0..top * HEADROOM)?;
        chart
            .configure_mesh()
            .max_light_lines(0)
            .bold_line_style(BLACK.mix(GRID_OPACITY))
            .label_style((FONT, AXIS_FONT))
            .x_desc("n")
            .x_labels(MOST_X_LABELS)
            .y_labels(MOST_Y_LABELS)
            .x_label_formatter(&|&x| power(2, x))
            .y_label_formatter(&self.y_label)
            .draw()?;

        let on_sheet =
            |curve: &Curve| Vec::from_iter(curve.points.iter().map(|x| chart.backend_coord(x)));
        for curve in &self.curves {
            curve.pen.draw_line(&sheet.area, on_sheet(curve))?;
        }
        // The markers come last, so that no line covers one.
        for curve in &self.curves {
            let mut centres = on_sheet(curve);
            centres.dedup_by(|(x, _), (previous_x, _)| *x - *previous_x < MARKER_SPACING);
            for centre in centres {
                curve.pen.draw_marker(&sheet.area, centre)?;
            }
        }
        Ok(())
    }
}
