//! The Rust library, as its users call it.

mod api;
mod dag;
mod formula;
mod many_words;
