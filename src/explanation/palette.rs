//! The colours of the pictures. They stand in attributes, which every program that shows SVG reads.

pub(super) const PAPER: &str = "#ffffff";
pub(super) const INK: &str = "#1f2933";
pub(super) const MUTED: &str = "#616e7c";
pub(super) const FAINT: &str = "#c3cbd4";
/// The ground of a segment or a chain.
pub(super) const TINT: &str = "#e8f0fa";
/// Positive edges and digits.
pub(super) const BLUE: &str = "#0b66a8";
/// Letters that pinch, and negative edges and digits.
pub(super) const RED: &str = "#c8430b";
/// Rings that hold.
pub(super) const GREEN: &str = "#0b7a58";

/// Each colour's name in the page's style sheet, the colour, and its counterpart on a dark ground.
pub(super) const SCHEME: [(&str, &str, &str); 8] = [
    ("paper", PAPER, "#14181d"),
    ("ink", INK, "#e6eaee"),
    ("muted", MUTED, "#9ba7b4"),
    ("faint", FAINT, "#48525e"),
    ("tint", TINT, "#212d3c"),
    ("blue", BLUE, "#6db8f2"),
    ("red", RED, "#ff9160"),
    ("green", GREEN, "#52c9a0"),
];
