//! The README and the manual.

#[cfg(unix)]
mod examples;
mod links;
