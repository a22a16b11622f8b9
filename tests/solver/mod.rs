//! The commands that need no gates.

mod conjugate;
mod sample;
mod solve;
