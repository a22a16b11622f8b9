//! Files with one word or pair on each line.

use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::{Answerer, Format, Layout, check, read, read_as, reader};
use crate::Group;
use crate::cli::input::Item;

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
        ("[ 1, 1 ]", "?Tietze"),
        ("(1, 1)", "?Tietze"),
        ("{ a, t }", "?--list"),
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
fn lines_are_joined_as_magma_wraps_them() {
    for (text, expected) in [
        ("a * b\n    * t\nb", &["abt", "b"][..]),
        ("ab\n* t\n* a\nb\nt", &["abta", "b", "t"]),
        ("a =\n    t\nb\n    = a^2\n", &["aT", "bAA"]),
        ("a # one\r\n\r\n# two\r\n\t* b\r\nt", &["ab", "t"]),
        ("a\n\n  * x\n\n  x", &["?:3:5:", "?:5:3:"]),
        ("* a\nb", &["?expected a letter", "b"]),
    ] {
        check(&Format::Lines, Layout::Words, text, expected);
    }
    check(&Format::Lines, Layout::Pairs, "a ~ b\n  * t", &["a~bt"]);
    check(&Format::Lists, Layout::Words, "a\n  * t\n[b]", &["at", "b"]);
}

#[test]
fn lines_are_joined_wherever_the_buffer_ends() {
    let wrapped = "ab\r\n  * t\nb\n";
    for before_end in 0..=wrapped.len() {
        let comment = "#".repeat((1 << 16) - before_end - 1);
        let text = format!("{comment}\n{wrapped}x");
        check(
            &Format::Lines,
            Layout::Words,
            &text,
            &["abt", "b", "?:5:1:"],
        );
    }
}

#[test]
fn no_line_break_of_unicode_multiplies_two_words() {
    for gap in ['\x0b', '\x0c', '\u{85}', '\u{2028}', '\u{2029}'] {
        let text = format!("ab{gap}BA\n{gap}a{gap}* b{gap}\n{gap}");
        let expected = ["?:1:3: expected a comma or an operator", "ab"];
        check(&Format::Lines, Layout::Words, &text, &expected);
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
    let long = "ab".repeat(32_767) + "t";
    let comment = "#".repeat(70_000);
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
    let sizes = |text: String, layout, answerer| {
        let mut sizes = Vec::new();
        let read = reader(text.as_bytes(), Format::Lines, layout).read(answerer, &mut |batch| {
            sizes.push(batch.len());
            true
        });
        read.map(|()| sizes).unwrap()
    };
    let words = "ab\n".repeat(100) + "(ab)^9999\n";
    assert_eq!(
        sizes(words.clone(), Layout::Words, Answerer::Gates(64)),
        [64, 37]
    );
    assert_eq!(sizes(words, Layout::Words, Answerer::Solver), [100, 1]);
    assert_eq!(
        sizes(
            "a ~ t\n".repeat(3) + "a ~ a^(2^80)",
            Layout::Pairs,
            Answerer::Solver
        ),
        [3, 1]
    );
}

/// A line with a comment is neither cut out by the shortcut nor parsed late.
#[test]
fn lines_are_read_alike_with_and_without_a_comment() {
    let long = "a^2 b ".repeat(50) + "t";
    let words = [
        "ab", "a^2 B", "1", "a x", "a\tb", "[a,t]", " t^-1", &long, "a2", "b*", "a", "é1",
    ];
    let pairs = words.map(|word| format!("{word} ~ a^2"));
    let pairs = pairs.iter().map(String::as_str).chain(words);
    for (layout, lines) in [
        (Layout::Words, words.to_vec()),
        (Layout::Pairs, pairs.collect()),
    ] {
        let read_with = |ending| read_as(lines.join(ending).as_bytes(), Format::Lines, layout);
        let expected = read_with("# why\n");
        assert!(expected.len() >= words.len() - 1);
        assert_eq!(read_with("\n"), expected);
        assert_eq!(read_with("\r\n"), expected);
    }
}

/// The number, the echo and the letters or the complaint of each line, in their batches.
fn batches_of(text: &str, lines_in_a_batch: usize) -> Vec<Vec<String>> {
    let mut batches = Vec::new();
    let reader = reader(text.as_bytes(), Format::Lines, Layout::Words);
    let read = reader.read(Answerer::Gates(lines_in_a_batch), &mut |batch| {
        let mut words = batch.words();
        let show = |item: Item| {
            let content = match item.complaint() {
                Some(complaint) => complaint.to_string(),
                None => words.next().unwrap().to_word(Group::default()).to_string(),
            };
            let echo = String::from_utf8_lossy(item.echo());
            format!("{} {echo} {content}", item.place().number)
        };
        batches.push(batch.items().map(show).collect());
        true
    });
    read.map(|()| batches).unwrap()
}

/// Each text is longer than the buffer. With a comment on each line, no line takes a shortcut.
#[test]
fn runs_of_plain_lines_are_read_like_single_lines() {
    let long = ["ab".repeat(100), "t".repeat(201), "aT".repeat(2500)];
    let mut unusual = vec!["", "", "* b", "= t", "a b", " a", "a^2", "x", "_"];
    unusual.extend(long.iter().map(String::as_str));
    let mut random = ChaCha8Rng::seed_from_u64(1);
    for (share_of_unusual, lines_in_a_batch) in [(0.002, 1000), (0.02, 7), (0.3, 100)] {
        let line = |_| {
            if random.random_bool(share_of_unusual) {
                return unusual.choose(&mut random).unwrap().to_string();
            }
            let length = random.random_range(1..60);
            String::from_iter((0..length).map(|_| *b"aAbBtT".choose(&mut random).unwrap() as char))
        };
        let lines = Vec::from_iter((0..2500).map(line));
        let expected = batches_of(&lines.join("#\n"), lines_in_a_batch);
        assert!(expected.concat().len() > 2000);
        assert!(batches_of(&lines.join("\n"), lines_in_a_batch) == expected);
    }
}
