//! What the library needs of the machine that it runs on, and figures for the people who use it.

pub(crate) mod figures;
pub(crate) mod memory;
pub(crate) mod output;
pub(crate) mod threads;
