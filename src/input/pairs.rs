//! Pairs of words, for the conjugacy problem: two on a line, or one in each of two arguments.

use std::ops::Range;
use std::sync::Arc;

use super::supply::BeforeRead;
use super::{Complaint, ECHO_BYTES, Layout, Line, Reader, append_printable};
use crate::Word;

pub(super) struct Pair {
    pub(super) words: Result<[Word; 2], Complaint>,
    /// The input as it is repeated after the verdict: `U ~ V`.
    pub(super) echo: Vec<u8>,
    pub(super) name: Arc<str>,
    pub(super) number: u64,
}

const EXPECTED: &str = "expected two words, parted by a tab or `~`; the empty word is 1";

pub(super) fn next_pair(reader: &mut Reader, before_read: BeforeRead) -> Option<Pair> {
    let line = reader.input.next_line(before_read)?;
    let (name, number, mut echo) = (line.name.clone(), line.lines.number, Vec::new());
    let mut read = |line: Line, bytes: Range<usize>, ending: &str| {
        append_printable(
            &mut echo,
            line.text()[bytes.clone()].trim_ascii(),
            ECHO_BYTES / 2,
        );
        echo.extend(ending.bytes());
        line.word_in(bytes, reader.group, &reader.notation)
    };
    let whole = |line: Line| 0..line.text().len();
    let (u, v) = if reader.layout == Layout::PairsApart {
        let (u, missing) = (
            read(line, whole(line), " ~ "),
            line.place().complaint(EXPECTED),
        );
        (
            u,
            reader
                .input
                .next_line(before_read)
                .map_or(Err(missing), |line| read(line, whole(line), "")),
        )
    } else {
        match &fields(line.text()).take(3).collect::<Vec<_>>()[..] {
            [u, v] => (read(line, u.clone(), " ~ "), read(line, v.clone(), "")),
            fields => {
                let offset = fields.get(2).map_or(line.text().len(), |third| third.start);
                line.echo(&mut echo);
                let words = line
                    .check_length()
                    .and_then(|()| Err(line.complaint(offset, EXPECTED)));
                return Some(Pair {
                    words,
                    echo,
                    name,
                    number,
                });
            }
        }
    };
    Some(Pair {
        words: u.and_then(|u| Ok([u, v?])),
        echo,
        name,
        number,
    })
}

/// The stretches between tabs and tildes that are not blank.
fn fields(text: &[u8]) -> impl Iterator<Item = Range<usize>> {
    let mut start = 0;
    let ends = memchr::memchr2_iter(b'\t', b'~', text).chain([text.len()]);
    ends.map(move |end| std::mem::replace(&mut start, end + 1)..end)
        .filter(|field| !text[field.clone()].trim_ascii().is_empty())
}
