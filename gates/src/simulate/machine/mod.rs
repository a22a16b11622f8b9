//! What both engines need from the processor and the system: vector registers and memory.

mod instructions;
pub mod pages;
mod vector;

pub use self::instructions::{InstructionSet, VectorKernel, Width};
pub use self::vector::{Vector, Words, bytes_in};
