//! The edges of the power circuit. Each rises from its node on a short stem, and comes down on its
//! successor, further left, in half an ellipse.

use maud::{Markup, html};

use super::layout::{CircuitLayout, HIGHEST_ARC, NODES_Y};
use super::signs;
use crate::explanation::palette::INK;
use crate::explanation::svg::placed;
use crate::explanation::typeset::px;

/// With more arcs than this, the digits ±1 are left off, and only colour and dashes give the sign.
const MOST_LABELLED: usize = 16;

/// With more arcs than this, they are drawn thinner.
const MOST_THICK: usize = 48;
const THICK_STROKE: f64 = 1.8;
const THIN_STROKE: f64 = 1.2;

/// The edges of guards are pale.
const GUARD_OPACITY: f64 = 0.4;

/// The height of an arc grows as this power of its length. It is below 1, so that short arcs stay
/// apart from each other next to a very long one.
const HEIGHT_GROWTH: f64 = 0.7;

/// An arc is at most this high for its length, which is just under a half circle.
const STEEPEST: f64 = 0.45;
const LOWEST_ARC: f64 = 12.0;

/// The ellipses start this far above the nodes.
const STEM_HEIGHT: f64 = 8.0;

/// Arcs arrive at the top of a node, so they leave it at the upper left: about 1/√2 radii from the
/// centre in each direction.
const EXIT_IN_RADII: f64 = 0.7;

const ARROW_WIDTH: f64 = 9.0;
const ARROW_LENGTH: f64 = 10.0;

struct Edge {
    /// The x of its node, and that of the successor.
    from: f64,
    to: f64,
    digit: i64,
    leaves_guard: bool,
}

impl Edge {
    fn length(&self) -> f64 {
        self.from - self.to
    }
}

/// The edges of all nodes that are shown, with what their shapes depend on.
pub(super) struct Arcs {
    edges: Vec<Edge>,
    longest: f64,
    /// The y of the tops of the nodes.
    nodes_top: f64,
    /// How far to the left of a node's centre, and how far above it, an arc leaves the node.
    exit_offset: f64,
}

impl Arcs {
    pub fn new(layout: &CircuitLayout) -> Self {
        let mut edges = Vec::new();
        for (from, node) in layout.shown_nodes() {
            edges.extend(node.edges.iter().map(|&(successor, digit)| Edge {
                from,
                to: layout.x_of(successor),
                digit,
                leaves_guard: node.is_guard,
            }));
        }
        let radius = layout.node_radius();
        Self {
            longest: edges.iter().map(Edge::length).fold(1.0, f64::max),
            edges,
            nodes_top: NODES_Y - radius,
            exit_offset: EXIT_IN_RADII * radius,
        }
    }

    /// The labels come last, so that no curve runs over one.
    pub fn draw(&self) -> Markup {
        let is_labelled = |edge: &&Edge| self.edges.len() <= MOST_LABELLED || edge.digit.abs() > 1;
        html! {
            @for edge in &self.edges { (self.curve(edge)) }
            (self.arrow_heads())
            @for edge in self.edges.iter().filter(is_labelled) { (self.label(edge)) }
        }
    }

    /// The height of the half ellipse.
    fn rise(&self, edge: &Edge) -> f64 {
        let length = edge.length();
        let wanted = HIGHEST_ARC * (length / self.longest).powf(HEIGHT_GROWTH);
        wanted.min(STEEPEST * length).max(LOWEST_ARC)
    }

    fn curve(&self, edge: &Edge) -> Markup {
        let exit_x = edge.from - self.exit_offset;
        let exit_y = NODES_Y - self.exit_offset;
        let stem_top = self.nodes_top - STEM_HEIGHT;
        let stem = format!("M{} {}V{}", px(exit_x), px(exit_y), px(stem_top));

        // An SVG arc takes two radii, a rotation and two flags, and the way to its end.
        let span = exit_x - edge.to;
        let radii = format!("{} {}", px(span / 2.0), px(self.rise(edge)));
        let half_ellipse = format!("a{radii} 0 0 0 {} 0", px(-span));

        let is_thin = self.edges.len() > MOST_THICK;
        html! {
            path d={ (stem) (half_ellipse) } fill="none" stroke=(signs::colour_of(edge.digit))
                stroke-width=(if is_thin { THIN_STROKE } else { THICK_STROKE })
                stroke-dasharray=[signs::dashes_of(edge.digit)]
                opacity=[edge.leaves_guard.then_some(GUARD_OPACITY)] {}
        }
    }

    /// One arrow head on each node at which edges end, however many they are.
    fn arrow_heads(&self) -> Markup {
        let mut ends: Vec<f64> = self.edges.iter().map(|edge| edge.to).collect();
        ends.sort_by(f64::total_cmp);
        ends.dedup();
        let triangle = format!("l-{} -{ARROW_LENGTH}h{ARROW_WIDTH}z", ARROW_WIDTH / 2.0);
        html! {
            @for x in ends {
                path d={ "M" (px(x)) " " (px(self.nodes_top)) (triangle) } fill=(INK) {}
            }
        }
    }

    /// The digit of an edge, at the top of its arc.
    fn label(&self, edge: &Edge) -> Markup {
        let x = (edge.from - self.exit_offset + edge.to) / 2.0;
        let y = self.nodes_top - STEM_HEIGHT - self.rise(edge);
        placed((x, y), signs::edge_digit(edge.digit))
    }
}
