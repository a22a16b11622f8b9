//! Reading lines and batches.

use britton_groups::word::code;

use super::{Format, Input, Layout, Pace, Reader, Source};
use crate::encoding::WordRef;
use crate::{Group, Notation};

/// Each line as its letters, its printed form in brackets, or the first line of its complaint.
fn read(bytes: &[u8]) -> Vec<String> {
    read_as(bytes, Format::Lines, Layout::Words)
}

/// Likewise for any format. A pair is shown as `U~V`, a note as `!`, and a failure of the source last.
fn read_as(bytes: &[u8], format: Format, layout: Layout) -> Vec<String> {
    let reader = Reader {
        input: Input::new([Source::Argument(1, bytes.to_vec())], format),
        group: Group::default(),
        notation: Notation::default(),
        layout,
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

#[test]
fn cells_and_lists_are_never_taken_for_one_word_in_silence() {
    for (text, expected) in [
        ("T1\tbaBT", "?--column"),
        ("taT\ta^2", "?--column"),
        ("ab \t\t ba", "?:1:3:"),
        ("T1,baBT", "?--column"),
        ("id;word", "?--column"),
        ("\tab\t", "ab"),
        ("ab\t# T1\tba", "ab"),
        ("a\t*\tb\t=\tt", "abT"),
        ("ab\\\n\tba", "abba"),
        ("\"[a,t]\"", "ATat"),
        ("\"\"", "?empty"),
        ("[a, t]", "ATat"),
        ("[a*t, b] a", "TABatba"),
        ("[ 1, 1 ]", "!"),
        ("[a*t, a**2]", "TAAAataa!"),
        ("[ a,\tt];", "ATat!"),
        ("(a, t)", "ATat!"),
        ("(a,t)^-1", "TAta"),
        ("[ a*t ]", "?--list"),
        ("[ a, b, t ]", "?--list"),
        ("(a, b, t)", "?--list"),
        ("(a*t,)", "?--list"),
        ("[  ]", "?--list"),
        ("f1*f2", "?--names"),
    ] {
        check(&Format::Lines, Layout::Words, text, &[expected]);
    }
}

#[test]
fn a_line_goes_on_after_an_operator() {
    for (text, expected) in [
        ("t^2*a^\r\n-3*\n\n# more\n  b\nt", &["ttAAAb", "t"][..]),
        ("a** # square\n\t2\na^-\n1", &["aa", "A"]),
        ("a*\n*2", &["?:2:1:"]),
        ("b\na*\n\n", &["b", "?the end of the word"]),
    ] {
        check(&Format::Lines, Layout::Words, text, expected);
    }
}

#[test]
fn a_pair_has_exactly_one_separator() {
    for text in [
        "a\tb",
        "a~b",
        "\ta \t b",
        "a\tb\t# c",
        "a\t~\tb\t",
        "a\t~ b",
        "a ~b",
        "\"a\"\t\"b\"",
        "\"a ~ b\"",
    ] {
        check(&Format::Lines, Layout::Pairs, text, &["a~b"]);
    }
    for text in [
        "1\tab\t",
        "ab\t\tba",
        "T1\ta\tb",
        "a\t~b*a*b",
        "a ~ ~b",
        "~a\tb",
        "a ~",
        "a",
        "a,b",
    ] {
        check(
            &Format::Lines,
            Layout::Pairs,
            text,
            &["?expected two words"],
        );
    }
    check(&Format::Lines, Layout::Pairs, "T1\ta ~ b", &["?--column"]);
    check(
        &Format::Lines,
        Layout::PairsApart,
        "(a,t)\nb\nt",
        &["ATat~b!", "?expected two words"],
    );
}

#[test]
fn lists_are_read_item_by_item() {
    for (text, expected) in [
        (
            "[ a*t, b^-1 ]\n(t,)\n[  ]\n(a)^2\n[ a ];",
            &["at", "B", "t", "aa", "a"][..],
        ),
        (
            "[ a*\n  t, # first\n\n\t[a,t], Comm(a,\nb)\n  * t\n]",
            &["at", "ATat", "ABabt"],
        ),
        (
            "['aB', \"t\", <identity ...>, a\\,b]",
            &["aB", "t", "", "ab"],
        ),
        ("[ [ a, b ], t ]", &["ABab!", "t"]),
        ("[a,\n x,, t]", &["a", "?:2:2:", "?empty", "t"]),
        ("[a\nb, t]", &["?a comma", "t"]),
        ("[a, b^1", &["a", "?to end the list"]),
        ("[a, b] [t, a]\nt", &["?one list", "t"]),
    ] {
        check(&Format::Lists, Layout::Words, text, expected);
    }
    for (text, expected) in [
        ("[ a*t, b ]", &["at~b"][..]),
        (
            "[ [ a, b ],\n (t, [a,t]), a ~ t ]",
            &["a~b", "t~ATat", "a~t"],
        ),
        ("[ [ a, b ], [ t, a ] ]", &["a~b", "t~a"]),
        ("[ a, b, t ]", &["?a pair"; 3]),
    ] {
        check(&Format::Lists, Layout::Pairs, text, expected);
    }
}

#[test]
fn tables_of_every_origin_read_alike() {
    for text in [
        "id,word,note\nT1,baBT,word\nT2,\"[a,t]\",\"a \"\"b\"\",\nc\"\n",
        "\u{feff}sep=;\r\nWord;;\r\n;;\r\nid; WORD ;x\r\n#1;baBT;1,5\r\n;;\r\n# 2;[a,t];C:\\\r\n",
        "Relators, 2024\n\nid\tword\nrun #1, 5\" disk\tbaBT\t\n# a comment\nid\tword\n\t[a,t]",
        "```\n\"id\", \"word\"\n\"T1\", \"baBT\"\n\"T2\", \"[a,t]\"\n```",
        "word\nbaBT\n\"\"\n[a,t]",
        "sep=|\nword|id\nbaBT|1\n[a,t]|2",
    ] {
        check(&columns(&["word"]), Layout::Words, text, &["baBT", "ATat"]);
    }
    for (column, text) in [
        ("2", "T1,baBT,one; two\nT2,\"[a,t]\""),
        ("2", "# id, word\n1,5;baBT\n;\n2,5;[a,t]"),
        ("1", "baBT\tone, two; three\n[a,t]\tx"),
        ("1", "baBT\n[a,t]"),
    ] {
        check(&columns(&[column]), Layout::Words, text, &["baBT", "ATat"]);
    }
    check(
        &columns(&["b", "a"]),
        Layout::Pairs,
        "a,b,B\nb,t,1\na,b,B",
        &["t~b", "b~a"],
    );
    check(&columns(&["3", "1"]), Layout::Pairs, "a\t\tt\t\n", &["t~a"]);
}

#[test]
fn a_row_that_may_have_slipped_is_refused() {
    for (column, text, expected) in [
        (
            "word",
            "id,word\nT1,\nT2\nT3,a",
            &["?empty", "?column 2", "a"][..],
        ),
        (
            "word",
            "note,word\nfirst,t,a\nT2,b,,",
            &["?more cells", "b"],
        ),
        (
            "word",
            "id,word\n\"T1,a\nT2,b\n\"T3\",t\nT4,a",
            &["?a quote", "a"],
        ),
        ("word", "id,word\nT1,\"a\nb\"", &["?line break"]),
        ("word", "Title\nid,relator\nT1,a", &["?`id,relator`"]),
        ("word", "word,word\na,b", &["?exactly one"]),
        (
            "2",
            "T1,t,a; b\nT2,a,a\nT3,t,a; b",
            &["?two separators", "a", "t"],
        ),
        ("3", "[a,t],b,t", &["?double quotes"]),
        ("2", "id,word\nT1,a", &["?:1:4:", "a"]),
    ] {
        check(&columns(&[column]), Layout::Words, text, expected);
    }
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
        let input = Input::new([Source::Argument(1, text.into_bytes())], Format::Lines);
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
