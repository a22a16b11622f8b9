//! Words with known verdicts, and their inputs to a circuit.

use std::collections::BTreeMap;

use super::program::{britton, output};

/// The generator of each position, by its number on the inputs.
pub const LETTERS: &str = "_abt";

/// The inputs of C_n for a word of plain letters.
pub fn encode(word: &str, n: usize) -> Vec<bool> {
    let position = |letter: char| {
        let generator = LETTERS.find(letter.to_ascii_lowercase()).unwrap();
        [
            letter.is_uppercase(),
            generator & 1 == 1,
            generator & 2 == 2,
        ]
    };
    format!("{word:_<n$}").chars().flat_map(position).collect()
}

/// The solver's verdicts.
pub fn are_trivial(words: &[String]) -> Vec<bool> {
    let run = britton(&["solve", "-"], words.join("\n"));
    assert_eq!(run.status, Some(0), "{}", run.stderr);
    run.column(0)
        .iter()
        .map(|&verdict| verdict == "trivial")
        .collect()
}

/// 64 words of G(1,2), with their verdicts.
pub fn hard_words(n: usize) -> (Vec<String>, Vec<bool>) {
    let sample = output(&format!("sample -n {n} --count 64 --seed 4"), &[]);
    let words: Vec<String> = sample.lines().map(str::to_owned).collect();
    let verdicts = are_trivial(&words);
    assert!(verdicts.contains(&true) && verdicts.contains(&false));
    (words, verdicts)
}

/// The rows (answer, group, x, y) of a file of vectors, as (answer, x, y) by group.
pub fn rows_by_group(table: &str) -> BTreeMap<&str, Vec<(bool, &str, &str)>> {
    let mut groups: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for row in table.lines().filter(|row| !row.starts_with('#')) {
        let [answer, group, x, y] = row.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{row}")
        };
        groups.entry(group).or_default().push((answer == "1", x, y));
    }
    groups
}
