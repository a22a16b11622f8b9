//! What all plots share: the sheet with its title, the legend, and the labels of axes. Lengths are
//! in pixels.

use std::error::Error;

use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use crate::system::figures::writable;

pub(super) const FONT: &str = "sans-serif";
pub(super) const WIDTH: u32 = 1280;

/// The room around a chart, and below its axis for the labels.
pub(super) const CHART_MARGIN: u32 = 20;
pub(super) const X_LABELS_HEIGHT: u32 = 64;

const TOP_MARGIN: u32 = 16;
const TITLE_ROOM: u32 = 1200;
const TITLE_SIZE: u32 = 34;

const LEGEND_SIZE: u32 = 22;
const PATCH_WIDTH: i32 = 24;
const PATCH_HEIGHT: i32 = 14;
/// The room on each side of a name in the legend.
const GAP: i32 = 10;

/// About so many characters are as wide as the font is high.
const CHARACTERS_PER_EM: u32 = 2;

pub(super) type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;
pub(super) type Painted = Result<(), Box<dyn Error>>;

/// One line of a legend.
pub(super) struct Entry {
    pub(super) colour: RGBColor,
    pub(super) name: String,
}

/// The label of a logarithmic axis, which has none between whole exponents.
pub(super) fn power(base: u32, exponent: f64) -> String {
    let raised = |digit: char| "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().nth(digit.to_digit(10)? as usize);
    let digits = exponent.to_string();
    let digits: Option<String> = digits.chars().map(raised).collect();
    digits.map_or(String::new(), |digits| format!("{base}{digits}"))
}

/// The size of font at which the text is about as wide as `room`.
fn fitting_size(text: &str, room: u32) -> u32 {
    CHARACTERS_PER_EM * room / text.chars().count().max(1) as u32
}

/// The text of an SVG file with this title, below which `paint` draws.
pub(super) fn sheet(title: &str, height: u32, paint: impl Fn(&Area) -> Painted) -> String {
    let mut svg = String::new();
    let mut paint_all = || -> Painted {
        let sheet = SVGBackend::with_string(&mut svg, (WIDTH, height)).into_drawing_area();
        sheet.fill(&WHITE)?;
        let size = fitting_size(title, TITLE_ROOM).min(TITLE_SIZE);
        let inside = sheet.margin(TOP_MARGIN, 0, 0, 0);
        paint(&inside.titled(&writable(title), (FONT, size))?)?;
        Ok(sheet.present()?)
    };
    paint_all().expect("drawing into a string does not fail");
    svg
}

impl Entry {
    /// A patch of colour and the name, which is set smaller if it would pass the right edge.
    pub(super) fn draw(&self, area: &Area, (x, y): (i32, i32)) -> Painted {
        let corners = [
            (x, y - PATCH_HEIGHT / 2),
            (x + PATCH_WIDTH, y + PATCH_HEIGHT / 2),
        ];
        area.draw(&Rectangle::new(corners, self.colour.filled()))?;
        let (width, _) = area.dim_in_pixel();
        let start = x + PATCH_WIDTH + GAP;
        let size = fitting_size(&self.name, width - (start + GAP) as u32).min(LEGEND_SIZE);
        let style = TextStyle::from((FONT, size)).pos(Pos::new(HPos::Left, VPos::Center));
        Ok(area.draw_text(&writable(&self.name), &style, (start, y))?)
    }
}
