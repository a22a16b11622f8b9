//! The blocks `t-align` and `reduced-product`.

use britton_circuits::{Block, Markings, Value, read_results};

use super::*;

/// The numbers for one run of a block.
struct Operands {
    integers: Integers,
    numbers: Vec<Int>,
}

impl Operands {
    fn markings(&self, nodes: usize) -> Markings {
        let encoder = Encoder::of_numbers(self.integers.clone(), self.numbers.clone(), 100);
        encoder.unwrap().markings(nodes)
    }
}

/// Runs a block on each row of operands, and reads the markings of its first port as a word whose
/// syllables have these letters in turn.
fn run_block(name: &str, group: Group, rows: &[Operands], letters: &[Letter]) -> Vec<Word> {
    let block = Block::named(name).unwrap();
    let parameters = parameters(group);
    let fit = |least, row: &Operands| Some(block.fit(parameters, &row.markings(0), least).unwrap());
    let shape = rows.iter().fold(None, fit).unwrap();
    let circuit = block.build(parameters, shape);
    circuit.check().unwrap();

    let encode = |row: &Operands| {
        let markings = row.markings(shape.width());
        block.encode(parameters, shape, &markings).unwrap()
    };
    let inputs: Vec<BitVec> = rows.iter().map(encode).collect();
    let read = |readout| {
        let results = read_results(parameters, &circuit, readout).unwrap();
        let [(_, Value::Markings(exponents)), ..] = &results[..] else {
            panic!("{results:?}");
        };
        markings::decode(group, letters.iter().copied().cycle(), exponents).unwrap()
    };
    evaluate(&circuit, &inputs).iter().map(read).collect()
}

fn exponents(word: &Word) -> Vec<Int> {
    word.syllables()
        .iter()
        .map(|syllable| syllable.exponent)
        .collect()
}

/// What `t-align` makes of words over t.
pub(super) fn pieces(words: &[Word]) -> Vec<Word> {
    let operands = |word: &Word| Operands {
        integers: word.integers().clone(),
        numbers: exponents(word),
    };
    let rows: Vec<Operands> = words.iter().map(operands).collect();
    run_block("t-align", words[0].group(), &rows, &[Letter::T])
}

/// The exponents of a word of at most three syllables, written as t^x₁ a^k₁ t^x₂ a^k₂.
fn four_exponents(integers: &mut Integers, word: &Word) -> Vec<Int> {
    let import = integers.import(word.integers());
    let mut exponents = Vec::new();
    for syllable in word.syllables() {
        let is_turn_of_t = exponents.len().is_multiple_of(2);
        if (syllable.letter == Letter::T) != is_turn_of_t {
            exponents.push(Int::ZERO);
        }
        exponents.push(import(syllable.exponent));
    }
    assert!(exponents.len() <= 4, "{word} is too long");
    exponents.resize(4, Int::ZERO);
    exponents
}

/// What `reduced-product` makes of pairs of reduced words of at most three syllables.
pub(super) fn products(pairs: &[(Word, Word)]) -> Vec<Word> {
    let group = pairs[0].0.group();
    let operands = |(u, v): &(Word, Word)| {
        let mut integers = Integers::new(group.base());
        // The block's constant says that two pairs of exponents belong to the first word.
        let mut numbers = vec![Int::tiny(2)];
        numbers.extend(four_exponents(&mut integers, u));
        numbers.extend(four_exponents(&mut integers, v));
        Operands { integers, numbers }
    };
    let rows: Vec<Operands> = pairs.iter().map(operands).collect();
    run_block("reduced-product", group, &rows, &[Letter::T, Letter::A])
}

#[test]
fn t_align_cuts_each_power_at_every_height_that_it_passes() {
    for group in ["1,2", "1,3", "1,10"].map(group) {
        let mut source = Exponents::new(group, 4);
        let mut word = |_| {
            let syllables = (0..5)
                .map(|_| Syllable::new(Letter::T, source.of_t()))
                .collect();
            source.word(syllables)
        };
        let words: Vec<Word> = (0..32).map(&mut word).collect();
        for (word, found) in words.iter().zip(pieces(&words)) {
            let mut integers = word.integers().clone();
            let mut heights = vec![Int::ZERO];
            for x in exponents(word) {
                heights.push(integers.add(heights[heights.len() - 1], x));
            }
            let mut levels = heights.clone();
            levels.sort_by(|&x, &y| integers.compare(x, y));
            let mut expected = Vec::new();
            for leg in heights.windows(2) {
                let [from, to] =
                    [leg[0], leg[1]].map(|h| levels.iter().position(|&level| level == h).unwrap());
                let mut passed = levels[from.min(to)..=from.max(to)].to_vec();
                if from > to {
                    passed.reverse();
                }
                let steps = passed
                    .windows(2)
                    .map(|pair| integers.subtract(pair[1], pair[0]));
                expected.extend(steps.map(|x| Syllable::new(Letter::T, x)));
            }
            assert_eq!(
                found.to_string(),
                Word::new(group, integers, expected).to_string(),
                "{word:?}"
            );
        }
    }
}

#[test]
fn the_product_of_reduced_words_is_reduced() {
    check_products(&["2,4"]);
}

#[test]
#[ignore = "slow: the block is large in bases above 2"]
fn the_product_of_reduced_words_is_reduced_in_more_groups() {
    check_products(&["3,6", "2,-6", "2,20", "2,2"]);
}

fn check_products(groups: &[&str]) {
    for group in groups.iter().copied().map(group) {
        let mut source = Exponents::new(group, 5);
        if group.base() == 10 {
            source.tower = Int::ONE;
        }
        let mut pair = |at: usize| {
            let u = source.wandering(3).reduce().unwrap();
            let turned = format!("{} ({u})^-1", source.wandering(1));
            let v = if at.is_multiple_of(2) {
                source.wandering(3)
            } else {
                group.parse(&turned).unwrap()
            };
            (u, v.reduce().unwrap())
        };
        let fits = |word: &Word| word.syllables().len() <= 3;
        let pairs: Vec<_> = (0..)
            .map(&mut pair)
            .filter(|(u, v)| fits(u) && fits(v))
            .take(64)
            .collect();
        let mut shortened = 0;
        for ((u, v), product) in pairs.iter().zip(products(&pairs)) {
            let word = group.parse(&format!("{u} {v}")).unwrap();
            assert_reduces(&word, &product);
            shortened += usize::from(t_length(&word) != t_length(&product));
        }
        assert!(shortened >= 16, "{group}: {shortened}");
    }
}

#[test]
fn the_blocks_are_no_deeper_at_size_2_to_the_20() {
    for block in ["t-align", "reduced-product"].map(|name| Block::named(name).unwrap()) {
        for group in ["1,2", "2,6", "3,30"].map(group) {
            let [small, large] = [1 << 12, 1 << 20].map(|n| {
                let circuit = block.build(parameters(group), block.shape(n, None).unwrap());
                circuit.check().unwrap();
                circuit.size().depth
            });
            assert!(
                large <= small,
                "{} in {group}: {large} > {small}",
                block.name
            );
        }
    }
}
