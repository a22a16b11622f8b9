//! Reading lines and batches.

use super::{Input, Layout, Pace, Reader, Source};
use crate::Group;
use crate::encoding::WordRef;
use crate::word::{Notation, code};

/// Each line as its letters, its printed form in brackets, or the first line of its complaint.
fn read(bytes: &[u8]) -> Vec<String> {
    let reader = Reader {
        input: Input::new([Source::Argument(1, bytes.to_vec())]),
        group: Group::default(),
        notation: Notation::default(),
        layout: Layout::Words,
    };
    let spell = |codes: &[u8]| code::spell(codes, false);
    let show = |word: WordRef| match word {
        WordRef::Codes(codes) => spell(codes),
        WordRef::Parsed(word) => match word.codes().filter(|codes| codes.len() <= 20) {
            Some(codes) => spell(&codes),
            None => format!("({word})"),
        },
    };
    let mut lines = Vec::new();
    let read = reader.read(Pace::Gates(2), &mut |batch| {
        let mut words = batch.words();
        lines.extend(batch.items().map(|item| match item.complaint() {
            Some(complaint) => complaint.to_string().lines().next().unwrap().to_owned(),
            None => show(words.next().unwrap()),
        }));
        true
    });
    read.map(|()| lines).unwrap()
}

#[test]
fn files_of_every_origin_read_alike() {
    let windows = "\u{feff}b a_B\r\n\r\nt^12 # twelve\r\na^21";
    let utf16: Vec<u8> = windows.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [
        &b"ba_B\nt^12\na^21\n"[..],
        windows.as_bytes(),
        &utf16,
        b"ba_B\rt^12\ra^21\r",
        b"# caf\xe9 \\\n \t\nb\\\na\\ \r\n_B\nt^1\\\n2\n\xef\xbb\xbf# more\na^\\\n21",
        b"$ba_b^{-1}$ \\\\\n\\( t^{12} \\)\na^{21}",
    ] {
        assert_eq!(read(bytes), ["ba_B", "tttttttttttt", "(a^21)"]);
    }
}

#[test]
fn lines_may_cross_the_buffer() {
    let (long, comment) = ("ab".repeat(32_767) + "t", "#".repeat(70_000));
    assert_eq!(
        read(format!("{long}\r\nx{comment}\r\nA").as_bytes())[0],
        long
    );
    assert!(read(format!("{long}\r\nx{comment}\r\nA").as_bytes())[1].contains(">:2:1:"));
}

#[test]
fn a_bad_line_is_placed_and_costs_only_itself() {
    let lines = read(b"a\n\n\xc2\xa0a?\nab\\\nt\xff\nb\nt\\\n");
    assert_eq!([&lines[0], &lines[3]], ["a", "b"]);
    assert!(
        lines[1].starts_with("<argument 1>:3:3: expected"),
        "{}",
        lines[1]
    );
    assert!(
        lines[2].starts_with("<argument 1>:5:2: expected text"),
        "{}",
        lines[2]
    );
    assert!(
        lines[4].starts_with("<argument 1>:7:2: expected another line"),
        "{}",
        lines[4]
    );
}

#[test]
fn a_blank_argument_is_the_empty_word() {
    assert_eq!(read(b""), [""]);
}

#[test]
fn batches_fill_for_gates_and_end_before_a_slow_line_for_the_solver() {
    let sizes = |text: String, layout, pace| {
        let input = Input::new([Source::Argument(1, text.into_bytes())]);
        let (group, notation, mut sizes) = (Group::default(), Notation::default(), Vec::new());
        let reader = Reader {
            input,
            group,
            notation,
            layout,
        };
        let read = reader.read(pace, &mut |batch| {
            sizes.push(batch.len());
            true
        });
        read.map(|()| sizes).unwrap()
    };
    let words = "ab\n".repeat(100) + "(ab)^9\n";
    assert_eq!(
        sizes(words.clone(), Layout::Words, Pace::Gates(64)),
        [64, 37]
    );
    assert_eq!(sizes(words, Layout::Words, Pace::Solver), [100, 1]);
    assert_eq!(
        sizes("a ~ t\n".repeat(3), Layout::Pairs, Pace::Solver),
        [1; 3]
    );
}
