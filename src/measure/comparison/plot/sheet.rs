//! The sheet on which a plot is drawn. Lengths are in pixels, and y grows downwards.

use std::error::Error;

use maud::{Markup, html};
use plotters::coord::Shift;
use plotters::prelude::*;

use super::label::Label;
use crate::measure::comparison::{Series, title};

pub(super) const FONT: &str = "sans-serif";

pub(super) const WIDTH: i32 = 1280;
pub(super) const SLIDE_HEIGHT: i32 = 720;
/// What stays empty at the edges.
pub(super) const MARGIN: i32 = 24;

pub(super) const TITLE_HEIGHT: i32 = 64;
const TITLE_FONT: i32 = 28;

/// The line above a chart.
const CAPTION_HEIGHT: i32 = 32;
const CAPTION_FONT: i32 = 21;

/// The numbers on the axes, and the room for them. plotters sets text at 0.8 of the given size.
pub(super) const AXIS_FONT: i32 = 22;
pub(super) const X_LABELS_HEIGHT: i32 = 52;
pub(super) const Y_LABELS_WIDTH: i32 = 70;
/// The room to the right of a chart, into which its last label may reach.
pub(super) const CHART_GAP: i32 = 16;

/// A text is centred on a height if its baseline is this far below it, in em.
const CENTRING_DROP: f64 = 0.35;

/// plotters finds its ticks by adding floats, so one may miss a whole number by up to this.
const TICK_ERROR: f64 = 1e-6;

pub(super) type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;
pub(super) type Painted = Result<(), Box<dyn Error>>;

/// A rectangle on the sheet.
#[derive(Clone, Copy)]
pub(super) struct Frame {
    pub(super) left: i32,
    pub(super) top: i32,
    pub(super) width: i32,
    pub(super) height: i32,
}

impl Frame {
    /// Cuts a strip off its top.
    pub(super) fn take_top(&mut self, height: i32) -> Frame {
        let strip = Frame { height, ..*self };
        self.top += height;
        self.height -= height;
        strip
    }

    /// Cuts a strip off its left side.
    pub(super) fn take_left(&mut self, width: i32) -> Frame {
        let strip = Frame { width, ..*self };
        self.left += width;
        self.width -= width;
        strip
    }

    /// Equal cells, row by row.
    pub(super) fn grid(self, rows: i32, columns: i32) -> impl Iterator<Item = Frame> {
        let width = self.width / columns;
        let height = self.height / rows;
        (0..rows * columns).map(move |cell| Frame {
            left: self.left + cell % columns * width,
            top: self.top + cell / columns * height,
            width,
            height,
        })
    }

    pub(super) fn centre(self) -> (i32, i32) {
        (self.left + self.width / 2, self.top + self.height / 2)
    }
}

#[derive(Clone, Copy)]
pub(super) enum Align {
    Left,
    Centre,
}

pub(super) struct Sheet<'a> {
    pub(super) area: Area<'a>,
    /// The labels, which are added to what plotters has drawn.
    texts: Vec<Markup>,
}

impl<'a> Sheet<'a> {
    /// Writes one line, in a smaller font if it would not fit the frame.
    pub(super) fn write(&mut self, label: &Label, frame: Frame, font: i32, align: Align) {
        let fitting = (f64::from(frame.width) / label.width()).floor().max(1.0);
        let font = fitting.min(font.into());
        let (centre, middle) = frame.centre();
        let baseline = middle + (CENTRING_DROP * font).round() as i32;
        let (x, anchor) = match align {
            Align::Left => (frame.left, "start"),
            Align::Centre => (centre, "middle"),
        };
        self.texts.push(html! {
            text x=(x) y=(baseline) font-family=(FONT) font-size=(font) text-anchor=(anchor)
                xml:space="preserve" { (label.spans(font)) }
        });
    }

    /// Writes the caption of a chart, and returns the rest of the frame for the chart to fill.
    pub(super) fn chart_area(&mut self, caption: &Label, mut frame: Frame) -> Area<'a> {
        let mut above = frame.take_top(CAPTION_HEIGHT);
        above.take_left(Y_LABELS_WIDTH);
        self.write(caption, above, CAPTION_FONT, Align::Centre);
        let size = (frame.width - CHART_GAP, frame.height);
        self.area.clone().shrink((frame.left, frame.top), size)
    }
}

/// The text of an SVG file. `paint` gets the frame below the title, within the margins.
pub(super) fn svg(
    title: &Label,
    height: i32,
    paint: impl Fn(&mut Sheet, Frame) -> Painted,
) -> String {
    let mut drawing = String::new();
    let mut paint_all = || -> Result<Vec<Markup>, Box<dyn Error>> {
        let backend = SVGBackend::with_string(&mut drawing, (WIDTH as u32, height as u32));
        let mut sheet = Sheet {
            area: backend.into_drawing_area(),
            texts: Vec::new(),
        };
        let mut frame = Frame {
            left: MARGIN,
            top: 0,
            width: WIDTH - 2 * MARGIN,
            height: height - MARGIN,
        };
        sheet.area.fill(&WHITE)?;
        sheet.write(
            title,
            frame.take_top(TITLE_HEIGHT),
            TITLE_FONT,
            Align::Centre,
        );
        paint(&mut sheet, frame)?;
        sheet.area.present()?;
        Ok(sheet.texts)
    };
    let texts = paint_all().expect("drawing into a string does not fail");
    let texts: String = texts.into_iter().map(|text| text.0 + "\n").collect();
    let end = drawing
        .rfind("</svg>")
        .expect("plotters has ended the file");
    drawing.insert_str(end, &texts);
    drawing
}

pub(super) fn title_label(all: &[Series]) -> Label {
    match all {
        [only] => Label::of_series(only.name, only.spec()),
        _ => Label::plain(&title(all)),
    }
}

/// The label of a logarithmic axis, which has none between whole exponents.
pub(super) fn power(base: u32, exponent: f64) -> String {
    let whole = exponent.round();
    if whole < 0.0 || (exponent - whole).abs() > TICK_ERROR {
        return String::new();
    }
    let raised = |digit: char| "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().nth(digit.to_digit(10)? as usize);
    let digits: String = (whole as u64)
        .to_string()
        .chars()
        .filter_map(raised)
        .collect();
    format!("{base}{digits}")
}
