//! The builder on sizes without values, against plain integers and against known sizes.

mod arithmetic;
mod stages;
