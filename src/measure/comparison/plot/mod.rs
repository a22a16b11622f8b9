//! The plots, as the text of SVG files.

mod colours;
mod growth;
mod shares;
mod sheet;

pub(super) use growth::draw as growth;
pub(super) use shares::draw as shares;
