//! Uniform threshold circuits as families of gates.
