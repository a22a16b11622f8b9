//! Generators of uniform threshold circuits for Baumslag groups.
