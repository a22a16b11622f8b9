//! Threshold circuits and an exact solver for the word problem of Baumslag groups.
