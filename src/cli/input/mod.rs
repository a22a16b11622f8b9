//! Reads the words of arguments, files and standard input, in order, as one stream.
//!
//! | step | module |
//! | --- | --- |
//! | open one [`source`] after another | [`stream`] |
//! | cut its bytes into lines, without comments | [`physical_lines`] |
//! | join the lines that belong together | [`logical_lines`] |
//! | find the words in a line | [`list`], [`table`], [`pairs`] |
//! | parse them, or say what is wrong | [`word`] |
//! | gather them in a [`batch`], and decide when that is answered | [`collector`] |
//!
//! The [`Reader`] drives these steps, and the most common lines take the shortcut in [`buffered`]. Lines
//! that are sure to be [`quick`] are gathered first, and parsed by the thread that answers their batch.

mod batch;
mod brackets;
mod buffered;
mod collector;
mod complaint;
mod format;
mod line;
mod list;
mod logical_lines;
mod pairs;
mod physical_lines;
mod progress;
mod quick;
mod reader;
mod readiness;
mod rows;
mod source;
mod stream;
mod table;
#[cfg(test)]
mod tests;
mod word;

pub(crate) use batch::{Batch, Item};
pub(crate) use collector::Answerer;
pub(crate) use complaint::Complaint;
pub(crate) use format::{Column, Format, Layout};
pub(crate) use progress::Forecast;
pub(crate) use reader::Reader;
pub(crate) use source::Source;
pub(crate) use stream::Input;
pub(crate) use word::has_cells;
