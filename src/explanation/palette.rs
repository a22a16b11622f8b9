//! The colours of the pictures. They stand in attributes, which every program that shows SVG reads.

pub(super) const PAPER: &str = "#ffffff";
pub(super) const INK: &str = "#1f2933";
pub(super) const MUTED: &str = "#616e7c";
pub(super) const FAINT: &str = "#c3cbd4";
/// The ground of a segment or a chain.
pub(super) const TINT: &str = "#e8f0fa";
/// Positive edges and digits.
pub(super) const BLUE: &str = "#0b66a8";
/// Letters that survive and the steps that judged them, and negative edges and digits.
pub(super) const RED: &str = "#c8430b";
/// Letters that pinch, and rings that hold.
pub(super) const GREEN: &str = "#0b7a58";

/// A colour of the page, which follows the browser's light or dark mode.
pub(super) struct PageColour {
    /// Its variable in the style sheet.
    pub name: &'static str,
    pub on_light: &'static str,
    pub on_dark: &'static str,
}

const fn colour(name: &'static str, on_light: &'static str, on_dark: &'static str) -> PageColour {
    PageColour {
        name,
        on_light,
        on_dark,
    }
}

pub(super) const PAGE_COLOURS: [PageColour; 8] = [
    colour("paper", PAPER, "#14181d"),
    colour("ink", INK, "#e6eaee"),
    colour("muted", MUTED, "#9ba7b4"),
    colour("faint", FAINT, "#48525e"),
    colour("tint", TINT, "#212d3c"),
    colour("blue", BLUE, "#6db8f2"),
    colour("red", RED, "#ff9160"),
    colour("green", GREEN, "#52c9a0"),
];
