//! Tables, with their titles, headers and comments.

use super::{Layout, check, columns};

#[test]
fn tables_of_every_origin_read_alike() {
    for text in [
        "id,word,note\nT1,baBT,word\nT2,\"[a,t]\",\"a \"\"b\"\",\nc\"\n",
        "\u{feff}sep=;\r\nWord;;\r\n;;\r\nid; WORD ;x\r\n#1;baBT;1,5\r\n;;\r\n# 2;[a,t];C:\\\r\n",
        "Relators, 2024\n\nid\tword\nrun #1, 5\" disk\tbaBT\t\n# a comment\nid\tword\n\t[a,t]",
        "```\n\"id\", \"word\"\n\"T1\", \"baBT\"\n\"T2\", \"[a,t]\"\n```",
        "```text/csv\nword\nbaBT\n[a,t]\n```",
        "word\nbaBT\n\n[a,t]",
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
fn a_title_with_the_name_gives_way_to_the_header() {
    for title in [
        "Word",
        "Word,",
        ",Word,",
        "Word, 2024",
        "Word;all",
        "Date,2024",
    ] {
        let text = format!("{title}\n,\nid,word\n1,ab");
        check(&columns(&["word"]), Layout::Words, &text, &["ab"]);
    }
}

#[test]
fn a_header_may_name_a_column_with_a_number() {
    for title in [
        "Word",
        "Word,,",
        "Word, 2024",
        "Date,2024",
        "\"All\",\"\"",
        "Author,Bob",
    ] {
        let text = format!("{title}\n2024,word\n1,ab");
        check(&columns(&["word"]), Layout::Words, &text, &["ab"]);
    }
}

#[test]
fn data_with_the_name_is_no_header() {
    for (text, expected) in [
        ("id,word\nx,word\n2,ab", &["?:2:3:", "ab"][..]),
        ("id,kind,word\nx,word,a^\n2,y,ab", &["?:2:10:", "ab"]),
        ("id,kind,word\nx,word\n2,y,ab", &["?column 3", "ab"]),
        ("id,kind,word\nx,word,[a,t]\n2,y,ab", &["?quotes", "ab"]),
        ("id,word\nx;word;y,z\n2,ab", &["?:2:10:", "ab"]),
        (",word\nword,x\n2,ab", &["?:2:6:", "ab"]),
        ("id,kind,relator\n1,word,ab", &["?no row with exactly one"]),
    ] {
        check(&columns(&["word"]), Layout::Words, text, expected);
    }
}

#[test]
fn a_malformed_row_with_the_name_is_told_by_the_next_row() {
    for text in [
        "word\nx,word\nab",
        "word\n1,word\nab",
        "id,word\nx;word\n1,ab",
        "id,kind,word\nx,word,a,b\n1,1,ab",
        "word,nf\nx^,word,nf\nab,1",
    ] {
        let expected = ["?:2:1: this row has the name", "ab"];
        check(&columns(&["word"]), Layout::Words, text, &expected);
    }
    for (text, expected) in [
        ("word\nx,word", &["?has the name"][..]),
        ("word\nx,word\n[a,t]", &["?has the name", "ATat"]),
        ("word\nab\nx,word\na^", &["ab", "?has the name", "?:4:3:"]),
        (",word\nword,\n2,ab", &["?empty", "ab"]),
        ("word,,\nx,word,\n1,ab,", &["ab"]),
    ] {
        check(&columns(&["word"]), Layout::Words, text, expected);
    }
}

#[test]
fn a_bad_first_row_does_not_turn_a_title_into_the_header() {
    for text in [
        "Word\nid,word\n1,\n2,ab",
        "Word\nid,word\n1,[a,t]\n2,ab",
        "Word,,\nid,word,nf\n1,,\n2,ab,1",
        "Word, 2024\nid,word\n1,\n2,ab",
    ] {
        check(&columns(&["word"]), Layout::Words, text, &["?:3:3:", "ab"]);
    }
}

#[test]
fn the_header_of_a_joined_file_is_followed() {
    for later in [
        "word,id\nba,1",
        "word,id,,\nba,1,,",
        "ID;Word\n1;ba",
        "id,t,word\n2,1,ba",
        "n,length,word\n2,1,ba",
        "word,id,2024\nba,1,1",
    ] {
        let text = format!("id,word\n1,ab\n{later}");
        check(&columns(&["word"]), Layout::Words, &text, &["ab", "ba"]);
    }
    for text in [
        "t,word\n1,ab\nword,t\nba,1",
        "id,word,,\n1,ab,,\nword,id\nba,1",
        ",word\n0,ab\nid,nf,word\n1,1,ba",
    ] {
        check(&columns(&["word"]), Layout::Words, text, &["ab", "ba"]);
    }
}

#[test]
fn a_comment_is_one_wherever_it_stands() {
    let comments = [
        "#",
        "## x",
        "# word",
        "# x, ab",
        "# two words,ab",
        "# see, \"x",
    ];
    for comment in comments {
        let rows = format!("{comment}\n# 1,ab\n{comment}\n#,ba\n##,t");
        check(&columns(&["2"]), Layout::Words, &rows, &["ab", "ba", "t"]);
        let text = format!("{comment}\nid,word\n{rows}");
        check(
            &columns(&["word"]),
            Layout::Words,
            &text,
            &["ab", "ba", "t"],
        );
    }
}
