//! A power circuit as the paper draws it: the nodes in a row over their values, with an arc to each
//! successor. Below them is a line for the marking of each token.
//!
//! Most nodes are guards that nothing marks. A run of such nodes is folded into one column.

use std::ops::Range;

use maud::{Markup, html};

use super::palette::{BLUE, FAINT, INK, MUTED, PAPER, RED, TINT};
use super::power_circuit::{Node, PowerCircuit, Token, distinct};
use super::tree::Level;
use super::typeset::{self, Formula, HEADING, SLIDE, label, legend, px};

/// The room on the left for the names of the lines, and the margin on the right.
const NAMES: f64 = 230.0;
const MARGIN: f64 = 30.0;

/// The least width of a column, and the most that is added to it to fill a slide.
const NARROWEST: f64 = 28.0;
const SLACK: f64 = 80.0;

/// The highest arc, the longest value that stands upright, and the height of a token's line.
const ARCS: f64 = 170.0;
const UPRIGHT: f64 = 120.0;
const LINE: f64 = 38.0;

/// With more arcs, only their colours give their signs.
const LABELLED_ARCS: usize = 16;

/// With more nodes to show, no guard has a column of its own unless something marks it.
const CROWDED: usize = 24;

/// The most tokens on a slide.
const SLIDE_TOKENS: usize = 6;

/// One node, or a run of nodes that is folded.
struct Column {
    nodes: Range<usize>,
    /// The node's value, or what is folded.
    text: String,
    left: f64,
    width: f64,
}

pub(super) struct Layout<'a> {
    circuit: &'a PowerCircuit,
    columns: Vec<Column>,
    is_shown: Vec<bool>,
    /// The font size of the values, and whether they stand upright for want of room.
    size: f64,
    is_upright: bool,
    /// The height of the nodes' centres, and of the lower edge of the chains.
    axis: f64,
    bottom: f64,
}

fn sign_colour(digit: i64) -> &'static str {
    if digit > 0 { BLUE } else { RED }
}

fn signed(digit: i64) -> String {
    format!("{digit:+}").replace('-', "−")
}

fn node_sign(radius: f64, is_guard: bool) -> Markup {
    html! {
        circle r=(px(radius)) fill=(if is_guard { PAPER } else { INK }) stroke=(if is_guard { MUTED } else { INK })
            stroke-width="1.5" stroke-dasharray=[is_guard.then_some("3 2")] {}
    }
}

fn digit_sign(digit: i64) -> Markup {
    html! {
        circle r="12" fill=(sign_colour(digit)) {}
        text y="4.5" font-size=(if digit.abs() < 10 { 13 } else { 10 }) font-weight="bold" text-anchor="middle" fill=(PAPER) {
            (signed(digit))
        }
    }
}

fn own_node_sign() -> Markup {
    html! { path d="M0 -9L9 0L0 9L-9 0z" fill=(PAPER) stroke=(INK) stroke-width="2" {} }
}

fn at((x, y): (f64, f64), sign: Markup) -> Markup {
    html! { g transform={ "translate(" (px(x)) " " (px(y)) ")" } { (sign) } }
}

/// Which nodes get a column of their own: those that matter, and all that their edges reach.
fn shown(level: &Level, circuit: &PowerCircuit) -> Vec<bool> {
    let nodes = &circuit.nodes;
    let is_roomy = nodes.iter().filter(|x| !x.is_guard).count() <= CROWDED;
    let mut shown = Vec::from_iter(nodes.iter().enumerate().map(
        |(at, node)| match node.is_guard {
            true => is_roomy && at > 0 && !nodes[at - 1].is_guard,
            false => !circuit.is_constant || is_roomy || at < 4,
        },
    ));
    for token in level.segments.iter().flat_map(|x| &x.tokens) {
        for node in token.marking.iter().map(|x| x.0).chain(token.node) {
            shown[node] = true;
        }
    }
    for node in (0..nodes.len()).rev() {
        for &(successor, _) in &nodes[node].edges {
            shown[successor] |= shown[node];
        }
    }
    shown
}

/// The columns, as yet without their places.
fn columns(circuit: &PowerCircuit, is_shown: &[bool]) -> Vec<Column> {
    let (nodes, mut runs) = (&circuit.nodes, Vec::<Range<usize>>::new());
    for at in 0..nodes.len() {
        let joins = |run: &&mut Range<usize>| {
            !is_shown[at] && !is_shown[run.start] && nodes[at].chain == nodes[run.start].chain
        };
        match runs.last_mut().filter(joins) {
            Some(run) => run.end += 1,
            None => runs.push(at..at + 1),
        }
    }
    // The constant chain goes on, which an empty run stands for.
    runs.extend(circuit.is_constant.then_some(nodes.len()..nodes.len()));
    let column = |run: Range<usize>| {
        let text = match run.len() {
            0 => String::new(),
            _ if is_shown[run.start] => nodes[run.start].value.clone(),
            count => format!("({count})"),
        };
        Column {
            nodes: run,
            text,
            left: 0.0,
            width: 0.0,
        }
    };
    runs.into_iter().map(column).collect()
}

impl<'a> Layout<'a> {
    pub fn new(level: &Level, circuit: &'a PowerCircuit) -> Layout<'a> {
        let is_shown = shown(level, circuit);
        let (mut columns, room) = (columns(circuit, &is_shown), SLIDE.0 - NAMES - MARGIN);
        let values = Vec::from_iter(columns.iter().map(|x| Formula::new(&x.text)));
        let widths = |size: f64| {
            values
                .iter()
                .map(move |x| (size * x.width() + 14.0).max(NARROWEST))
        };
        let level_size = (14..=26)
            .map(f64::from)
            .rfind(|&size| widths(size).sum::<f64>() <= room);
        let widths: Vec<f64> = widths(level_size.unwrap_or(0.0)).collect();
        let slack = ((room - widths.iter().sum::<f64>()) / widths.len() as f64).clamp(0.0, SLACK);
        let mut left = NAMES;
        for (column, width) in columns.iter_mut().zip(widths) {
            (column.left, column.width) = (left, width + slack);
            left += column.width;
        }
        let (size, is_upright) = (level_size.unwrap_or(16.0), level_size.is_none());
        let height = |value: &Formula| match is_upright {
            true => (size * value.width()).min(UPRIGHT),
            false => size * (1.0 + value.rise()),
        };
        let axis = ARCS + 36.0;
        let bottom = axis + 34.0 + values.iter().map(height).fold(0.0, f64::max);
        Layout {
            circuit,
            columns,
            is_shown,
            size,
            is_upright,
            axis,
            bottom,
        }
    }

    pub fn width(&self) -> f64 {
        self.columns.last().map_or(NAMES, |x| x.left + x.width) + MARGIN
    }

    /// The height with so many lines of tokens.
    pub fn height(&self, tokens: usize) -> f64 {
        self.bottom + 32.0 + LINE * tokens as f64
    }

    fn radius(&self) -> f64 {
        self.columns
            .iter()
            .map(|x| x.width / 3.5)
            .fold(13.0, f64::min)
    }

    fn x(&self, node: usize) -> f64 {
        let column = &self.columns[self.columns.partition_point(|x| x.nodes.end <= node)];
        column.left + column.width / 2.0
    }

    fn shown_nodes(&self) -> impl Iterator<Item = (usize, &Node)> {
        self.circuit
            .nodes
            .iter()
            .enumerate()
            .filter(|x| self.is_shown[x.0])
    }

    fn chains(&self) -> Markup {
        let chain = |x: &Column| self.circuit.nodes.get(x.nodes.start).map_or(0, |x| x.chain);
        let top = self.axis - 20.0;
        html! {
            @for columns in self.columns.chunk_by(|x, y| chain(x) == chain(y)) {
                @let (x, width) = (columns[0].left, columns.iter().map(|x| x.width).sum::<f64>());
                rect x=(px(x + 2.0)) y=(top) width=(px(width - 4.0)) height=(px(self.bottom - top)) rx="8" fill=(TINT) {}
                @let name = if width < 76.0 { "" } else { "chain " };
                (label(&format!("{name}{}", chain(&columns[0]) + 1), (x + width / 2.0, self.bottom + 20.0), 16.0, "middle"))
            }
        }
    }

    fn arcs(&self) -> Markup {
        let arcs = self.shown_nodes().flat_map(|(from, node)| {
            (node.edges.iter())
                .map(move |&(to, digit)| (self.x(from), self.x(to), digit, node.is_guard))
        });
        let arcs: Vec<_> = arcs.collect();
        let longest = arcs.iter().map(|arc| arc.0 - arc.1).fold(1.0, f64::max);
        let rise = |span: f64| {
            (ARCS * (span / longest).powf(0.7))
                .min(0.45 * span)
                .max(12.0)
        };
        let y = self.axis - self.radius();
        let mut ends = Vec::from_iter(arcs.iter().map(|arc| arc.1));
        ends.sort_by(f64::total_cmp);
        ends.dedup();
        // An arc leaves its node to the left of the top, where other arcs arrive.
        let aside = 0.7 * self.radius();
        html! {
            @for &(from, to, digit, is_guard) in &arcs {
                @let (span, start) = (from - aside - to, self.axis - aside);
                path d={ "M" (px(from - aside)) " " (px(start)) "V" (px(y - 8.0)) "a" (px(span / 2.0)) " " (px(rise(from - to))) " 0 0 0 " (px(-span)) " 0" }
                    fill="none" stroke=(sign_colour(digit)) stroke-width=(if arcs.len() > 3 * LABELLED_ARCS { 1.2 } else { 1.8 })
                    stroke-dasharray=[(digit < 0).then_some("6 3")] opacity=[is_guard.then_some(0.4)] {}
            }
            @for x in ends { path d={ "M" (px(x)) " " (px(y)) "l-4.5 -10h9z" } fill=(INK) {} }
            @for &(from, to, digit, _) in arcs.iter().filter(|arc| arcs.len() <= LABELLED_ARCS || arc.2.abs() > 1) {
                (at(((from - aside + to) / 2.0, y - 8.0 - rise(from - to)), html! {
                    rect x="-13" y="-8" width="26" height="16" rx="8" fill=(PAPER) {}
                    text y="5" font-size="15" text-anchor="middle" fill=(sign_colour(digit)) { (signed(digit)) }
                }))
            }
        }
    }

    fn value(&self, x: f64, text: &str, colour: &str) -> Markup {
        let value = Formula::new(text);
        html! {
            @if self.is_upright {
                @let value = value.within(UPRIGHT / self.size);
                g transform={ "translate(" (px(x + self.size * (0.35 + value.rise() / 3.0))) " " (self.axis + 22.0) ") rotate(-90)" } {
                    (value.svg((0.0, 0.0), self.size, "end", colour))
                }
            } @else {
                (value.svg((x, self.bottom - 12.0), self.size, "middle", colour))
            }
        }
    }

    /// The nodes, their values, edges and chains.
    pub fn graph(&self) -> Markup {
        html! {
            (self.chains())
            (self.arcs())
            (label("node", (NAMES - 14.0, self.axis + 6.0), 19.0, "end"))
            (label("value", (NAMES - 14.0, if self.is_upright { self.axis + 44.0 } else { self.bottom - 12.0 }), 19.0, "end"))
            @for column in &self.columns {
                @let (x, first) = (column.left + column.width / 2.0, column.nodes.start);
                @if let Some(node) = self.circuit.nodes.get(first).filter(|_| self.is_shown[first]) {
                    (at((x, self.axis), html! { title { (node.value) } (node_sign(self.radius(), node.is_guard)) }))
                    (self.value(x, &column.text, if node.is_guard { MUTED } else { INK }))
                } @else {
                    (label("…", (x, self.axis + 2.0), 18.0, "middle"))
                    (self.value(x, &column.text, MUTED))
                }
            }
        }
    }

    /// A line for each token, with the digits of its exponent under their nodes.
    pub fn markings(&self, tokens: &[Token]) -> Markup {
        html! {
            @for (line, token) in tokens.iter().enumerate() {
                @let y = self.height(line) + LINE / 2.0;
                @let name = Formula::new(&token.text).within((NAMES - 44.0) / 19.0);
                g {
                    title { (token.copies) " × " (token.text) ", e = " (token.exponent) }
                    (name.svg((NAMES - 14.0, y + 8.0), 19.0, "end", INK))
                    path d={ "M" (NAMES) " " (px(y)) "H" (px(self.width() - MARGIN)) } stroke=(FAINT) {}
                    @if let Some(node) = token.node { (at((self.x(node), y), own_node_sign())) }
                    @for &(node, digit) in &token.marking { (at((self.x(node), y), digit_sign(digit))) }
                }
            }
        }
    }
}

/// The `most` tokens with the highest nodes, which say most about the power circuit.
pub(super) fn highest(mut tokens: Vec<Token>, most: usize) -> Vec<Token> {
    let height = |x: &Token| (x.marking.last().map(|digit| digit.0), x.marking.len());
    tokens.sort_by_key(|token| std::cmp::Reverse(height(token)));
    tokens.truncate(most);
    tokens
}

/// The text of an SVG file.
pub(super) fn slide(level: &Level, circuit: &PowerCircuit, word: &str) -> String {
    let layout = Layout::new(level, circuit);
    let all = distinct(level.segments.iter().flat_map(|x| &x.tokens));
    let mut subtitle = match circuit.is_constant {
        true => "No gate builds this constant chain.".to_owned(),
        false => format!("It has {}.", circuit.summary()),
    };
    subtitle += " A token's marking says how often its exponent has been multiplied by q.";
    if all.len() > SLIDE_TOKENS {
        subtitle += &format!(
            " Shown are {SLIDE_TOKENS} of {} different tokens.",
            all.len()
        );
    }
    let tokens = highest(all, SLIDE_TOKENS);
    let (width, drawn) = (layout.width().max(SLIDE.0), layout.height(tokens.len()));
    let height = (HEADING + drawn + 60.0).max(SLIDE.1);
    let edge = |digit: i64| {
        html! { path d="M-16 0h32" stroke=(sign_colour(digit)) stroke-width="2" stroke-dasharray=[(digit < 0).then_some("6 3")] {} }
    };
    let mut keys = vec![
        (edge(1), "positive edge"),
        (edge(-1), "negative edge"),
        (digit_sign(1), "digit of a marking"),
        (own_node_sign(), "node of a power of t"),
    ];
    let has_guard = layout.shown_nodes().any(|(_, node)| node.is_guard);
    keys.extend(has_guard.then(|| (node_sign(9.0, true), "guard")));
    let folded = if circuit.is_constant {
        "so many nodes"
    } else {
        "so many guards"
    };
    keys.extend(
        layout
            .is_shown
            .contains(&false)
            .then(|| (label("(k)", (0.0, 5.0), 17.0, "middle"), folded)),
    );
    let corner = (
        (width - layout.width()) / 3.0,
        HEADING + (height - HEADING - 60.0 - drawn) / 3.0,
    );
    let body = html! {
        (at(corner, html! { (layout.graph()) (layout.markings(&tokens)) }))
        (legend(&keys, height - 24.0))
    };
    let title = format!("The power circuit of level {} for", level.number);
    typeset::slide((width, height), [&title, word, &subtitle], body)
}
