//! Reads texts as the commands do, and shows what was found in them.

mod lines;
mod lists;
mod random_tables;
mod tables;

use britton_groups::word::code;

use super::{Answerer, Format, Input, Layout, Reader, Source};
use crate::encoding::WordRef;
use crate::{Group, Notation};

fn reader(bytes: &[u8], format: Format, layout: Layout) -> Reader {
    Reader {
        input: Input::new([Source::Argument(1, bytes.to_vec())], format),
        group: Group::default(),
        notation: Notation::default(),
        layout,
    }
}

/// Each line as its letters, its printed form in brackets, or the first line of its complaint.
fn read(bytes: &[u8]) -> Vec<String> {
    read_as(bytes, Format::Lines, Layout::Words)
}

/// Likewise for any format. A pair is shown as `U~V`, a note as `!`, and a failure of the source last.
fn read_as(bytes: &[u8], format: Format, layout: Layout) -> Vec<String> {
    let reader = reader(bytes, format, layout);
    let spell = |codes: &[u8]| code::spell(codes, false);
    let show = |word: WordRef| match word {
        WordRef::Codes(codes) => spell(codes),
        WordRef::Parsed(word) => match word.codes().filter(|codes| codes.len() <= 20) {
            Some(codes) => spell(&codes),
            None => format!("({word})"),
        },
    };
    let mut lines = Vec::new();
    let read = reader.read(Answerer::Gates(2), &mut |batch| {
        let pairs = batch
            .pairs()
            .map(|pair| pair.each_ref().map(|x| show(WordRef::Parsed(x))).join("~"));
        let mut questions = batch.words().map(show).chain(pairs);
        lines.extend(batch.items().map(|item| match item.complaint() {
            Some(complaint) => complaint.to_string().lines().next().unwrap().to_owned(),
            None => questions.next().unwrap() + if item.note().is_some() { "!" } else { "" },
        }));
        true
    });
    lines.extend(read.err().map(|failure| failure.to_string()));
    lines
}

/// An expected entry that starts with `?` is a part of a complaint.
fn check(format: &Format, layout: Layout, text: &str, expected: &[&str]) {
    let found = read_as(text.as_bytes(), format.clone(), layout);
    let agrees = |(found, expected): (&String, &&str)| match expected.strip_prefix('?') {
        Some(part) => found.starts_with("<argument") && found.contains(part),
        None => found == expected,
    };
    assert!(
        found.len() == expected.len() && found.iter().zip(expected).all(agrees),
        "{text:?}: {found:#?}"
    );
}

fn columns(names: &[&str]) -> Format {
    Format::Table(names.iter().map(|name| name.parse().unwrap()).collect())
}
