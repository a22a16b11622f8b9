//! Choosing, measuring, querying and saving circuits.

mod family;
mod gate;
mod measure;
mod native;
mod options;
mod shallow;
mod sizes;
