//! Printed lists.

use super::{Format, Layout, check, read_as};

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
        ("{ a * t,\n  b }\n{}\n{at}^2", &["at", "b", "atat"]),
        ("{ a, b", &["a", "?`}` to end the list"]),
        ("[1, 1]", &["", ""]),
        ("[[1, 1], [1, -2]]", &["?Tietze"; 2]),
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

/// If each error counted its column from the start of the line, this would read 1 GB.
#[test]
fn each_of_many_errors_in_one_line_has_its_column() {
    let item = format!("é{},", " ".repeat(498));
    let text = format!("[{}]", item.repeat(2000));
    let found = read_as(text.as_bytes(), Format::Lists, Layout::Words);
    assert_eq!(found.len(), 2000);
    for (index, complaint) in found.iter().enumerate() {
        let place = format!("<argument 1>:1:{}:", 2 + 500 * index);
        assert!(complaint.starts_with(&place), "{complaint}");
    }
}
