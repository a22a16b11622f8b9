//! The order of the output, with threads that are made to finish out of order.

use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{Barrier, Mutex};
use std::thread;

use super::printer::{MOST_OPEN_BYTES, Printer, Streams, Transcript};
use super::{Report, Workers};
use crate::cli::input::{Answerer, Batch, Format, Input, Layout, Reader, Source};
use crate::{Group, Notation};

/// Sends each line as it is printed, and each message after a `!`.
impl Streams for Sender<String> {
    fn print(&mut self, lines: &[u8]) {
        for line in str::from_utf8(lines).unwrap().lines() {
            self.send(line.to_owned()).unwrap();
        }
    }

    fn tell(&mut self, message: &str) {
        self.send(format!("!{message}")).unwrap();
    }
}

fn printer() -> (Printer, Receiver<String>) {
    let (streams, printed) = mpsc::channel();
    (Printer::new(streams), printed)
}

fn line_and_message(text: &str) -> Transcript {
    let mut transcript = Transcript::default();
    transcript.lines.extend(format!("{text}\n").bytes());
    transcript.push_message(text.to_owned());
    transcript
}

#[test]
fn what_a_batch_says_appears_as_soon_as_all_before_it_are_finished() {
    let (printer, printed) = printer();
    let new_lines = || Vec::from_iter(printed.try_iter());
    let [first, second, third] = [(); 3].map(|()| printer.admit(1, None, 3));
    printer.finish(third, &mut line_and_message("e"), 2);
    printer.say(second, &mut line_and_message("b"));
    printer.say(second, &mut line_and_message("c"));
    assert!(new_lines().is_empty());
    printer.finish(first, &mut line_and_message("a"), 1);
    assert_eq!(new_lines(), ["a", "!a", "b", "!b", "c", "!c"]);
    printer.finish(second, &mut line_and_message("d"), 0);
    assert_eq!(new_lines(), ["d", "!d", "e", "!e"]);
    assert_eq!(printer.bad_lines(), 3);
}

#[test]
fn no_batch_is_admitted_while_too_many_or_too_large_ones_are_open() {
    for (bytes, most_open) in [(1, 1), (MOST_OPEN_BYTES, 100)] {
        let (printer, printed) = printer();
        let first = printer.admit(bytes, None, most_open);
        thread::scope(|scope| {
            scope.spawn(|| printer.finish(first, &mut line_and_message("a"), 0));
            printer.admit(1, None, most_open);
            assert_eq!(printed.try_iter().count(), 2);
        });
    }
}

/// The barrier opens only if all three batches are being answered at once.
#[test]
fn batches_are_answered_side_by_side_and_take_their_turns_in_order() {
    let reader = Reader {
        input: Input::new([Source::Argument(1, b"a\nb\nt".to_vec())], Format::Lines),
        group: Group::default(),
        notation: Notation::default(),
        layout: Layout::Words,
    };
    let all_have_begun = Barrier::new(3);
    let turns = Mutex::new(Vec::new());
    let answer = |batch: &Batch, report: &mut Report| {
        let word = batch.items().next().unwrap().echo();
        report.line("seen", word);
        all_have_begun.wait();
        report.wait_for_turn();
        turns.lock().unwrap().extend_from_slice(word);
        Ok(())
    };
    let (printer, printed) = printer();
    thread::scope(|scope| {
        let mut workers = Workers::new(scope, 3, &printer, &answer);
        let read = reader.read(Answerer::Gates(1), &mut |batch| {
            workers.answer(batch);
            true
        });
        read.unwrap();
    });
    assert_eq!(turns.into_inner().unwrap(), b"abt");
    let lines = Vec::from_iter(printed.try_iter());
    assert_eq!(lines, ["seen\ta", "seen\tb", "seen\tt"]);
}
