//! The colours of series and of parts.

use plotters::style::RGBColor;

use crate::measure::breakdown::PartKey;

pub(super) const GREY: RGBColor = rgb(0x707070);
/// The colour of all parts without one of their own.
pub(super) const LIGHT_GREY: RGBColor = rgb(0xcccccc);

/// The built-in blocks that can have a visible share, each with the colour that it has in every plot.
/// The first seven colours are those of Okabe and Ito, which colour-blind readers can tell apart.
const BLOCKS: [(&str, RGBColor); 27] = [
    ("sort", rgb(0x0072b2)),
    ("fourth-row", rgb(0xd55e00)),
    ("iterated-addition", rgb(0x009e73)),
    ("update-nodes", rgb(0xcc79a7)),
    ("compare", rgb(0xe69f00)),
    ("power-circuit", rgb(0x56b4e9)),
    ("epochs", rgb(0xf0e442)),
    ("mult-by-power", rgb(0x332288)),
    ("heights", rgb(0x882255)),
    ("rings", rgb(0x999933)),
    ("ring-values", rgb(0x115522)),
    ("compact", rgb(0xffb8a0)),
    ("four-letters", rgb(0x8c5a2b)),
    ("leaves", rgb(0xa6dba0)),
    ("extend-chains", rgb(0x9955dd)),
    ("rewrite", rgb(0x222222)),
    ("signatures", rgb(0xc4b5f5)),
    ("fixed-element", rgb(0xe8175d)),
    ("result", rgb(0x5f7a8a)),
    ("prefix-sums", rgb(0x20d0c8)),
    ("relations", rgb(0xa01010)),
    ("extend-input", rgb(0x70c020)),
    ("free-reduction", rgb(0xe0c890)),
    ("cyclic-reduction", rgb(0x005f66)),
    ("gaps", rgb(0xff70e0)),
    ("rotations", rgb(0x4a5cff)),
    ("verdict", rgb(0x5a4a00)),
];

/// Series take the first colours of the blocks, up to the yellow that is too pale for a line.
const SERIES_COLOURS: usize = 6;

const fn rgb(code: u32) -> RGBColor {
    let [_, red, green, blue] = code.to_be_bytes();
    RGBColor(red, green, blue)
}

fn colour(place: usize) -> RGBColor {
    let (_, colour) = BLOCKS[place];
    colour
}

pub(super) fn series_colour(number: usize) -> RGBColor {
    colour(number % SERIES_COLOURS)
}

fn place_of_block(part: &PartKey) -> Option<usize> {
    let name = part.to_string();
    BLOCKS.iter().position(|(block, _)| *block == name)
}

/// The colour that a part prefers, which depends on nothing but the part.
fn preferred_place(part: &PartKey) -> usize {
    let number = match part {
        PartKey::Number(number) => *number as usize,
        PartKey::Name(name) => name.bytes().map(usize::from).sum(),
    };
    number % BLOCKS.len()
}

/// A different colour for each of a few parts. A built-in block gets its own. Any other part gets
/// the one that it prefers, or the next that is free.
pub(super) fn part_colours(parts: &[PartKey]) -> Vec<RGBColor> {
    let mut taken: Vec<usize> = parts.iter().filter_map(place_of_block).collect();
    let mut take_free = |part: &PartKey| {
        let preferred = preferred_place(part);
        let mut places = (preferred..BLOCKS.len()).chain(0..preferred);
        let place = places
            .find(|place| !taken.contains(place))
            .unwrap_or(preferred);
        taken.push(place);
        place
    };
    let place = |part| place_of_block(part).unwrap_or_else(|| take_free(part));
    parts.iter().map(place).map(colour).collect()
}
