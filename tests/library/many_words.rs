//! Solving many words at once.

use std::sync::Arc;

use britton::{ErrorKind, Group, Notation, Observer, Settings, Word};

#[test]
fn many_words_get_the_verdicts_of_each() {
    let group = Group::baumslag(2, -2).unwrap();
    let words: Vec<Word> = group.samples(24, 1).unwrap().take(200).collect();
    let expected: Vec<_> = words.iter().map(Word::is_trivial).collect();
    let settings = Settings::default().with_threads(3);
    assert_eq!(group.solve(&words, &settings), expected);

    let notation = Notation::default().with_mirror(true);
    let texts = Vec::from_iter(words.iter().map(|word| notation.display(word).to_string()));
    assert_eq!(notation.solve(group, &texts, &settings), expected);
}

#[test]
fn a_foreign_word_and_a_cancelled_one_get_errors() {
    struct Impatient;
    impl Observer for Impatient {
        fn is_cancelled(&self) -> bool {
            true
        }
    }

    let group = Group::default();
    let foreign = Group::baumslag(1, 3).unwrap().parse("aA").unwrap();
    let words = [foreign, group.parse("aA").unwrap()];
    let outcomes = |settings: Settings| {
        let verdicts = group.solve(&words, &settings).into_iter();
        Vec::from_iter(verdicts.map(|verdict| verdict.map_err(|error| error.kind())))
    };
    assert_eq!(
        outcomes(Settings::default()),
        [Err(ErrorKind::Invalid), Ok(true)]
    );
    let cancelled = outcomes(Settings::default().with_observer(Arc::new(Impatient)));
    assert_eq!(cancelled, [Err(ErrorKind::Cancelled); 2]);
}
