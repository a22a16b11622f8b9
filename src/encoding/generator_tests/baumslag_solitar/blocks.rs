//! The blocks `t-align` and `reduced-product`.

use britton_circuits::{Block, Markings, Value, read_results};

use super::*;

/// Runs a block on each list of operands, and reads the markings of its first port as a word.
fn run_block(
    name: &str,
    group: Group,
    operands: Vec<(Integers, Vec<Int>)>,
    letters: &[Letter],
) -> Vec<Word> {
    let (block, parameters) = (Block::named(name).unwrap(), parameters(group));
    // A word drops exponents that are 0, so their markings are put back in place.
    let encode = |(integers, numbers): &(Integers, Vec<Int>), nodes: usize| {
        let syllables = numbers
            .iter()
            .map(|&x| Syllable::new(Letter::A, x))
            .collect();
        let word = Word::new(group, integers.clone(), syllables);
        let Markings { nodes, markings } = Encoder::new(&word, 100).unwrap().markings(nodes);
        let mut markings = markings.into_iter();
        let marking = |&x: &Int| {
            if x == Int::ZERO {
                Vec::new()
            } else {
                markings.next().unwrap()
            }
        };
        Markings {
            nodes,
            markings: numbers.iter().map(marking).collect(),
        }
    };
    let fit = |least, numbers| Some(block.fit(parameters, &encode(numbers, 0), least).unwrap());
    let shape = operands.iter().fold(None, fit).unwrap();
    let circuit = block.build(parameters, shape);
    circuit.check().unwrap();
    let wires = |numbers| {
        block
            .encode(parameters, shape, &encode(numbers, shape.width()))
            .unwrap()
    };
    let readouts = evaluate(&circuit, &operands.iter().map(wires).collect::<Vec<_>>());
    let read = |readout| match read_results(parameters, &circuit, readout)
        .unwrap()
        .remove(0)
        .1
    {
        Value::Markings(result) => {
            markings::decode(group, letters.iter().copied().cycle(), &result).unwrap()
        }
        other => panic!("{other:?}"),
    };
    readouts.iter().map(read).collect()
}

fn exponents(word: &Word) -> Vec<Int> {
    word.syllables()
        .iter()
        .map(|syllable| syllable.exponent)
        .collect()
}

/// What `t-align` makes of words over t.
pub(super) fn pieces(words: &[Word]) -> Vec<Word> {
    let operands = words
        .iter()
        .map(|word| (word.integers().clone(), exponents(word)));
    run_block(
        "t-align",
        words[0].group(),
        operands.collect(),
        &[Letter::T],
    )
}

/// What `reduced-product` makes of pairs of reduced words of at most three syllables.
pub(super) fn products(pairs: &[(Word, Word)]) -> Vec<Word> {
    let operands = pairs.iter().map(|(u, v)| {
        let (mut integers, mut numbers) = (Integers::new(u.group().base()), vec![Int::tiny(2)]);
        for word in [u, v] {
            let (end, translate) = (numbers.len() + 4, integers.import(word.integers()));
            for syllable in word.syllables() {
                if (syllable.letter == Letter::T) != (numbers.len() % 2 == 1) {
                    numbers.push(Int::ZERO);
                }
                numbers.push(translate(syllable.exponent));
            }
            assert!(numbers.len() <= end, "{word} is too long");
            numbers.resize(end, Int::ZERO);
        }
        (integers, numbers)
    });
    run_block(
        "reduced-product",
        pairs[0].0.group(),
        operands.collect(),
        &[Letter::T, Letter::A],
    )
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
            let (mut z, mut heights) = (word.integers().clone(), vec![Int::ZERO]);
            for x in exponents(word) {
                heights.push(z.add(heights[heights.len() - 1], x));
            }
            let mut levels = heights.clone();
            levels.sort_by(|&x, &y| z.compare(x, y));
            let mut expected = Vec::new();
            for leg in heights.windows(2) {
                let [from, to] =
                    [leg[0], leg[1]].map(|h| levels.iter().position(|&level| level == h).unwrap());
                let mut passed = levels[from.min(to)..=from.max(to)].to_vec();
                if from > to {
                    passed.reverse();
                }
                let steps = passed.windows(2).map(|pair| z.subtract(pair[1], pair[0]));
                expected.extend(steps.map(|x| Syllable::new(Letter::T, x)));
            }
            assert_eq!(
                found.to_string(),
                Word::new(group, z, expected).to_string(),
                "{word:?}"
            );
        }
    }
}

#[test]
fn the_product_of_reduced_words_is_reduced() {
    for group in ["2,4", "3,6", "2,-6", "2,20", "2,2"].map(group) {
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
