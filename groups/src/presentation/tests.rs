//! Presentations against free reduction letter by letter, and against the solver.

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::Presentation;
use crate::{ErrorKind, Group, Notation, Tower, Word};

/// Each with the notation that prints it, and the letters of its generators.
fn presentations() -> Vec<(Presentation, Notation, &'static str)> {
    let mut all = Vec::new();
    for name in ["G(1,2)", "G(2,-6)", "G(-3,3)", "BS(2,4)"] {
        for mirror in [false, true] {
            let presentation = Presentation::new(name.parse().unwrap()).with_mirror(mirror);
            let notation = Notation::default().with_mirror(mirror);
            let Ok(without_t) = presentation.without_t() else {
                all.push((presentation, notation, "at"));
                continue;
            };
            all.push((presentation, notation.clone(), "atb"));
            all.push((without_t, notation, "ab"));
        }
    }
    all
}

fn random_letters(rng: &mut ChaCha8Rng, generators: usize) -> Vec<i8> {
    let length = rng.random_range(0..12);
    let letter = |_| rng.random_range(1..=generators as i8) * if rng.random() { 1 } else { -1 };
    (0..length).map(letter).collect()
}

fn cancel(letters: impl IntoIterator<Item = i8>) -> Vec<i8> {
    let mut reduced = Vec::new();
    for letter in letters {
        if reduced.pop_if(|last| *last == -letter).is_none() {
            reduced.push(letter);
        }
    }
    reduced
}

fn spell(letters: &[i8], names: &str) -> String {
    let power = |&x: &i8| {
        format!(
            "{}^{} ",
            &names[x.unsigned_abs() as usize - 1..][..1],
            x.signum()
        )
    };
    letters.iter().map(power).collect()
}

fn are_equal(u: &Word, v: &Word) -> bool {
    u.multiply(&v.inverse()).unwrap().is_trivial().unwrap()
}

#[test]
fn words_come_apart_as_their_freely_reduced_letters() {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    for (presentation, notation, names) in presentations() {
        for _ in 0..30 {
            let letters = random_letters(&mut rng, names.len());
            let word = notation
                .parse(presentation.group, &spell(&letters, names))
                .unwrap();
            let built = presentation.word_of_tietze(&letters).unwrap();
            assert_eq!(built.to_string(), word.to_string());

            let reduced = cancel(letters.clone());
            assert_eq!(presentation.tietze(&word).unwrap(), reduced);
            assert_eq!(
                presentation.length(&word).unwrap().to_i64(),
                Some(reduced.len() as i64)
            );
            let sum = presentation.exponent_sum(&word, 1).unwrap().to_i64();
            let signs = letters
                .iter()
                .filter(|x| x.abs() == 2)
                .map(|x| i64::from(x.signum()));
            assert_eq!(sum, Some(signs.sum()));

            let syllables = presentation.syllables(&word).unwrap();
            assert_eq!(syllables.len(), reduced.chunk_by(|x, y| x == y).count());
            let again = presentation.word(&syllables).unwrap();
            assert_eq!(presentation.tietze(&again).unwrap(), reduced);
        }
    }
}

#[test]
fn substitution_agrees_with_replacing_letters() {
    let mut rng = ChaCha8Rng::seed_from_u64(2);
    let target = Presentation::new("G(1,3)".parse().unwrap());
    for (presentation, _, names) in presentations() {
        for _ in 0..10 {
            let letters = random_letters(&mut rng, names.len());
            let images = Vec::from_iter(names.chars().map(|_| random_letters(&mut rng, 3)));
            let replaced = letters.iter().flat_map(|&letter| {
                let mut image = images[letter.unsigned_abs() as usize - 1].clone();
                if letter < 0 {
                    image = image.iter().rev().map(|x| -x).collect();
                }
                image
            });
            let word = presentation.word_of_tietze(&letters).unwrap();
            let words = Vec::from_iter(images.iter().map(|x| target.word_of_tietze(x).unwrap()));
            let found = presentation.substitute(&word, &words).unwrap();
            assert_eq!(target.tietze(&found).unwrap(), cancel(replaced));
        }
    }
}

#[test]
fn relators_are_trivial_and_spelled_in_the_convention() {
    let mut texts = Vec::new();
    for (presentation, notation, _) in presentations() {
        for relator in presentation.relators() {
            assert!(relator.is_trivial().unwrap());
            if presentation.group.to_string() == "G(2,-6)" {
                texts.push(notation.display(&relator).to_string());
            }
        }
    }
    let expected = [
        "t a^2 t^-1 a^6",
        "b a b^-1 t^-1",
        "b a b^-1 a^2 b a^-1 b^-1 a^6",
        "t^-1 a^2 t a^6",
        "b^-1 a b t^-1",
        "b^-1 a^-1 b a^2 b^-1 a b a^6",
    ];
    assert_eq!(texts, expected);
}

#[test]
fn samples_keep_their_value_when_taken_apart() {
    for (presentation, _, _) in presentations() {
        let mut sampler = crate::sample::Sampler::new(presentation.group, 24, 1).unwrap();
        for _ in 0..5 {
            let word = sampler.word();
            let syllables = presentation.syllables(&word).unwrap();
            assert!(are_equal(&presentation.word(&syllables).unwrap(), &word));
            let same = presentation.substitute(&word, &presentation.generators());
            assert!(are_equal(&same.unwrap(), &word));
        }
    }
}

#[test]
fn towers_are_never_written_out() {
    let group = Group::default();
    let presentation = Presentation::new(group);
    let word = group
        .parse("a^(2^(2^80)) _ A t^-(2^(2^80) + 3) a^-(2^90)")
        .unwrap();
    let syllables = presentation.syllables(&word).unwrap();
    let texts = Vec::from_iter(syllables.iter().map(|(_, exponent)| exponent.to_string()));
    assert_eq!(texts, ["2^(2^80) - 1", "-(2^(2^80) + 3)", "-(2^90)"]);
    let length = Tower::parse(2, "2*2^(2^80) + 2^90 + 2").unwrap();
    assert_eq!(
        presentation.length(&word).unwrap().equals(&length),
        Ok(true)
    );
    let sum = presentation.exponent_sum(&word, 0).unwrap();
    assert_eq!(sum.to_string(), "2^(2^80) - 2^90 - 1");
    assert_eq!(
        presentation.tietze(&word).unwrap_err().kind(),
        ErrorKind::Limit
    );

    // The exponents change their base on the way.
    let target: Group = "G(1,4)".parse().unwrap();
    let images = ["a", "b a B", "b"].map(|text| target.parse(text).unwrap());
    let image = presentation.substitute(&word, &images).unwrap();
    assert!(are_equal(&image, &target.parse(&word.to_string()).unwrap()));
}

/// Each of the 100,000 partial sums of the exponents would have 100,000 digits.
#[test]
#[ignore = "slow: fills the store of integers"]
fn joining_powers_of_t_stops_when_the_store_is_full() {
    let group = Group::default();
    let word = group.parse("t^(3^200000) (b a^(2^40) B)^100000").unwrap();
    let presentation = Presentation::new(group).without_t().unwrap();
    let error = presentation.length(&word).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit);
}

#[test]
fn wrong_numbers_and_groups_are_refused() {
    let presentation = Presentation::new("BS(1,2)".parse().unwrap());
    let word = presentation.word_of_tietze(&[1, -2]).unwrap();
    let foreign = Group::default().parse("a").unwrap();
    for error in [
        presentation.word_of_tietze(&[0]).unwrap_err(),
        presentation.word_of_tietze(&[3]).unwrap_err(),
        presentation.word_of_tietze(&[i8::MIN]).unwrap_err(),
        presentation.exponent_sum(&word, 2).unwrap_err(),
        presentation.syllables(&foreign).unwrap_err(),
        presentation.substitute(&word, &[&word]).unwrap_err(),
        presentation
            .substitute(&word, &[&word, &foreign])
            .unwrap_err(),
    ] {
        assert_eq!(error.kind(), ErrorKind::Invalid, "{error}");
    }
}
