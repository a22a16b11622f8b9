//! The program and the library from outside. All these tests are one program, which is linked once.

mod circuits;
mod common;
mod docs;
mod dumps;
mod explain;
mod gates;
mod library;
mod schemas;
mod solver;
mod text;
