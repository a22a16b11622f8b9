//! Seeded random tables from the writer of the csv crate. Their cells are chosen to be mistaken for a
//! header, a comment, a fence or an empty row.

use csv::{QuoteStyle, Terminator, WriterBuilder};
use rand::seq::{IndexedRandom, SliceRandom};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::{Layout, check, columns};

const NAME: &str = "word";

const OTHER_NAMES: [&str; 4] = ["id", "kind", "#", "t"];

/// How `check` is told to expect any error.
const ERROR: &str = "?";

/// Each cell, with what is read from it in the wanted column.
const CELLS: [(&str, &str); 17] = [
    ("ab", "ab"),
    ("t", "t"),
    ("1", ""),
    ("[a,t]", "ATat"),
    ("b *\n a", "ba"),
    (NAME, ERROR),
    (NAME, ERROR),
    ("", ERROR),
    ("", ERROR),
    ("#", ERROR),
    ("# 1", ERROR),
    ("`", ERROR),
    ("```", ERROR),
    ("a^", ERROR),
    ("x, y;z", ERROR),
    ("5\" disk", ERROR),
    ("sep=;", ERROR),
];

const COMMENTS: [&str; 3] = ["# from: id, word, kind", "# a note,word,ab", "# x, \"open"];

struct RandomTable {
    random: ChaCha8Rng,
    writer: WriterBuilder,
    separator: char,
    quotes_all: bool,
    header: Vec<&'static str>,
    text: String,
    expected: Vec<&'static str>,
}

impl RandomTable {
    fn new(seed: u64) -> Self {
        let mut random = ChaCha8Rng::seed_from_u64(seed);
        let separator = *b"\t;,".choose(&mut random).unwrap();
        let quotes_all = random.random_bool(0.2);
        let mut writer = WriterBuilder::new();
        writer.delimiter(separator);
        if quotes_all {
            writer.quote_style(QuoteStyle::Always);
        }
        if random.random() {
            writer.terminator(Terminator::CRLF);
        }
        let others = random.random_range(0..=OTHER_NAMES.len());
        let mut header = Vec::from_iter(OTHER_NAMES.choose_multiple(&mut random, others).copied());
        header.push(NAME);
        header.shuffle(&mut random);
        Self {
            random,
            writer,
            separator: separator.into(),
            quotes_all,
            header,
            text: String::new(),
            expected: Vec::new(),
        }
    }

    fn wanted_column(&self) -> usize {
        self.header.iter().position(|&name| name == NAME).unwrap()
    }

    fn write(&mut self, row: &[&str]) {
        let mut writer = self.writer.from_writer(Vec::new());
        writer.write_record(row).unwrap();
        self.text += str::from_utf8(&writer.into_inner().unwrap()).unwrap();
    }

    fn add_header(&mut self) {
        self.header.shuffle(&mut self.random);
        self.write(&self.header.clone());
    }

    fn maybe_add_comment(&mut self) {
        if self.random.random_bool(0.2) {
            self.text += COMMENTS.choose(&mut self.random).unwrap();
            self.text += "\n";
        }
    }

    fn add_row(&mut self, has_header: bool) {
        let (row, readings): (Vec<_>, Vec<_>) = (0..self.header.len())
            .map(|_| *CELLS.choose(&mut self.random).unwrap())
            .unzip();
        self.write(&row);
        let is_blank = row.len() > 1 && row.iter().all(|cell| cell.is_empty());
        let is_comment = matches!(row[..], ["#" | "# 1"]) && !self.quotes_all;
        if has_header && self.header.iter().all(|name| row.contains(name)) {
            self.header = row;
        } else if !is_blank && !is_comment {
            self.expected.push(readings[self.wanted_column()]);
        }
    }
}

#[test]
fn every_row_is_answered_from_the_named_column() {
    for seed in 0..500 {
        let mut table = RandomTable::new(seed);
        table.maybe_add_comment();
        table.add_header();
        for _ in 0..8 {
            table.maybe_add_comment();
            if table.random.random_bool(0.1) {
                table.add_header();
            }
            table.add_row(true);
        }
        let format = columns(&[NAME]);
        check(&format, Layout::Words, &table.text, &table.expected);
    }
}

#[test]
fn every_row_is_answered_from_the_numbered_column() {
    for seed in 0..200 {
        let mut table = RandomTable::new(seed);
        table.text = format!("sep={}\n", table.separator);
        for _ in 0..8 {
            table.maybe_add_comment();
            table.add_row(false);
        }
        let format = columns(&[&(table.wanted_column() + 1).to_string()]);
        check(&format, Layout::Words, &table.text, &table.expected);
    }
}
