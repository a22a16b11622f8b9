//! Two steps of Theorem A as blocks of the catalogue: t-alignment (Lemma 50), and the product of
//! two reduced words (Lemma 53), which needs no oracle.

use britton_gates::formula::{Array, Wires, any};

use super::block::{Arity, Block, Class, Formula, Operands, Parameter};
use super::marked::{output_markings, output_nodes};
use crate::baumslag_solitar::output_reduced_product;
use crate::baumslag_solitar::path::{Syllable, align, heights};
use crate::digits::addition::subtract;
use crate::digits::compaction::compact;
use crate::logic::select::choose;
use crate::power::input::{extend_input, input_capacity};

pub const BLOCKS: &[Block] = &[
    Block {
        name: "t-align",
        lemma: "Lemma 50",
        class: Class::Tc0,
        summary: "X₁ … Xₙ: each power of t in t^X₁ … t^Xₙ cut into n pieces, some of them 0, that align",
        example: "2^80 -3 1",
        arity: Arity::GroupsOf(1),
        parameter: None,
        formula: Formula::Marked(t_align),
    },
    Block {
        name: "reduced-product",
        lemma: "Lemma 53",
        class: Class::Tc0,
        summary: "m, X₁ K₁ X₂ K₂ …: t^X₁ a^K₁ t^X₂ a^K₂ … Britton-reduced in BS(p,pq), if its first m \
                  pairs are reduced and so are the others",
        example: "1 -100 2^70 100 1",
        arity: Arity::GroupsOf(2),
        parameter: Some(Parameter {
            name: "the number m of pairs in the first word",
            least: 0,
            most: Block::LARGEST,
            at_size: |n| n / 2,
        }),
        formula: Formula::Marked(reduced_product),
    },
];

fn t_align(given: Operands) {
    let n = given.markings.len();
    let base = given.group.base();
    // Room for q times as many summands is one more guard, with which the sums can be made compact.
    let summands = n.value() * base;
    let capacity = input_capacity(base, given.successors.len(), summands, 0.into());
    let nodes = extend_input(given.successors, capacity);
    let word = given.markings.map(|exponent| Syllable {
        is_t: true.into(),
        exponent,
    });
    let aligned = align(heights(word, nodes, 1, n + 1));
    let band_heights = Array::new(n, |band| {
        let (bottom, top) = (aligned.levels.at(band), aligned.levels.at(band + 1));
        compact(subtract(top, bottom))
    });
    let exponents = aligned.pieces.map(|pieces| {
        let signed = Array::new(n, |band| {
            let piece = pieces.at(band);
            let magnitude = band_heights.at(band).masked(piece.exists());
            magnitude.negated_if(piece.down)
        });
        // A power that descends passes the highest band first.
        let descends = any(pieces.each(|piece| piece.down));
        choose(descends, signed.reversed(), signed)
    });
    output_markings("pieces", exponents.flatten());
    output_nodes(nodes.nodes);
}

fn reduced_product(given: Operands) {
    let count = given.markings.len();
    let word = Array::new(count, |i| Syllable {
        is_t: (i % 2).below(1).into(),
        exponent: given.markings.at(i),
    });
    // Both factors are filled to one length, and an empty pair keeps their powers of t apart.
    let cut = count.min(2 * given.parameter);
    let longer = cut.max(count - cut);
    let first = word.slice(0, cut).slice(0, longer + 2);
    let second = word.slice(cut, longer);
    let word = first.then(second);
    output_reduced_product(given.group, given.successors, word);
}
