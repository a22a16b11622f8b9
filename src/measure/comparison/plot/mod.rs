//! The plots, as the text of SVG files. Each is a slide of 16:9, unless it has very many series.

mod colours;
mod growth;
mod label;
mod panel;
mod shares;
mod sheet;

pub(super) use growth::draw as growth;
pub(super) use shares::draw as shares;
