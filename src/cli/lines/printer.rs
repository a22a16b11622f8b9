//! Prints what several threads have to say about their batches, in the order of the batches.
//!
//! It is a batch's *turn* once all before it are finished and printed. What it says is then printed
//! at once. Until then that is held here, and the thread that ends the turn before prints it.

use std::collections::VecDeque;
use std::io::{self, Write};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Instant;

use crate::cli::failure::{Failure, tell};
use crate::cli::input::Forecast;
use crate::system::figures::duration;

/// A batch that has said this many bytes before its turn waits for that.
const MOST_HELD_BYTES: usize = 1 << 23;

/// The most bytes that unprinted batches may have together, unless there is only one. The solver's
/// memory grows with the letters, so this many take no more than one word at the limit on length.
pub(super) const MOST_OPEN_BYTES: usize = crate::limits::SYLLABLES;

/// Lines for standard output, and the messages for standard error that stand between them.
#[derive(Default)]
pub(super) struct Transcript {
    pub(super) lines: Vec<u8>,
    messages: Vec<Message>,
    message_bytes: usize,
}

struct Message {
    /// The bytes of [`Transcript::lines`] that come before it.
    offset: usize,
    text: String,
}

impl Transcript {
    pub(super) fn push_message(&mut self, text: String) {
        self.message_bytes += text.len();
        let offset = self.lines.len();
        self.messages.push(Message { offset, text });
    }

    #[inline]
    pub(super) fn bytes(&self) -> usize {
        self.lines.len() + self.message_bytes
    }

    /// Moves all of a `later` transcript to the end of this one.
    fn append(&mut self, later: &mut Self) {
        for mut message in later.messages.drain(..) {
            message.offset += self.lines.len();
            self.messages.push(message);
        }
        self.lines.append(&mut later.lines);
        self.message_bytes += std::mem::take(&mut later.message_bytes);
    }

    /// Prints it, and leaves it empty.
    fn print(&mut self, streams: &mut dyn Streams) {
        let mut printed = 0;
        for Message { offset, text } in self.messages.drain(..) {
            streams.print(&self.lines[printed..offset]);
            streams.tell(&text);
            printed = offset;
        }
        streams.print(&self.lines[printed..]);
        self.lines.clear();
        self.message_bytes = 0;
    }
}

/// Where a printer writes.
pub(super) trait Streams: Send {
    /// Writes whole lines of answers.
    fn print(&mut self, lines: &[u8]);

    /// Writes a message for a person.
    fn tell(&mut self, message: &str);
}

struct StandardStreams;

impl Streams for StandardStreams {
    fn print(&mut self, lines: &[u8]) {
        let mut out = io::stdout().lock();
        if let Err(error) = out.write_all(lines).and_then(|()| out.flush()) {
            Failure::from(error).end_process();
        }
    }

    fn tell(&mut self, message: &str) {
        tell(message);
    }
}

/// The place of a batch among all batches, from 0.
#[derive(Clone, Copy)]
pub(super) struct Ticket(u64);

/// A batch that has not been printed to its end.
struct OpenBatch {
    /// The memory of its words and lines.
    bytes: usize,
    /// The part of the input that ends with it, if that is known.
    share: Option<f64>,
    /// What it has said before its turn.
    held: Transcript,
    is_finished: bool,
}

pub(super) struct Printer {
    state: Mutex<State>,
    turn_has_ended: Condvar,
}

struct State {
    streams: Box<dyn Streams>,
    /// In order. It is the turn of the first.
    open: VecDeque<OpenBatch>,
    /// The batches before those.
    printed: u64,
    /// The threads that wait for a turn to end. Waking none still costs a call of the system.
    waiting: usize,
    bad_lines: u64,
    start: Instant,
    forecast: Forecast,
}

impl State {
    fn has_turn(&self, ticket: Ticket) -> bool {
        ticket.0 == self.printed
    }

    fn batch(&mut self, ticket: Ticket) -> &mut OpenBatch {
        &mut self.open[(ticket.0 - self.printed) as usize]
    }

    fn say(&mut self, ticket: Ticket, transcript: &mut Transcript) {
        if self.has_turn(ticket) {
            transcript.print(&mut *self.streams);
        } else {
            self.batch(ticket).held.append(transcript);
        }
    }

    /// Ends the turns of the finished batches, and prints what each next one has said so far.
    fn pass_turn_on(&mut self) {
        while let Some(finished) = self.open.pop_front_if(|batch| batch.is_finished) {
            self.printed += 1;
            if let Some(share) = finished.share {
                self.update_forecast(share);
            }
            if let Some(next) = self.open.front_mut() {
                next.held.print(&mut *self.streams);
            }
        }
    }

    fn update_forecast(&mut self, share: f64) {
        let seconds = self.start.elapsed().as_secs_f64();
        if let Some(seconds_left) = self.forecast.update(seconds, share) {
            let left = duration(seconds_left);
            let message = format!("the rest of the input will take about {left}");
            self.streams.tell(&message);
        }
    }
}

impl Printer {
    pub(super) fn new(streams: impl Streams + 'static) -> Self {
        let state = State {
            streams: Box::new(streams),
            open: VecDeque::new(),
            printed: 0,
            waiting: 0,
            bad_lines: 0,
            start: Instant::now(),
            forecast: Forecast::default(),
        };
        Self {
            state: Mutex::new(state),
            turn_has_ended: Condvar::new(),
        }
    }

    pub(super) fn of_standard_streams() -> Self {
        Self::new(StandardStreams)
    }

    /// Gives the next batch its place. First waits until that leaves at most `most_open` batches
    /// unprinted, and their memory within bounds.
    pub(super) fn admit(&self, bytes: usize, share: Option<f64>, most_open: usize) -> Ticket {
        let has_room = |state: &State| {
            let open_bytes: usize = state.open.iter().map(|batch| batch.bytes).sum();
            let fits = state.open.len() < most_open && open_bytes + bytes <= MOST_OPEN_BYTES;
            fits || state.open.is_empty()
        };
        let mut state = self.wait_until(self.lock(), has_room);
        let ticket = Ticket(state.printed + state.open.len() as u64);
        state.open.push_back(OpenBatch {
            bytes,
            share,
            held: Transcript::default(),
            is_finished: false,
        });
        ticket
    }

    /// Prints the transcript as soon as it is the batch's turn, and leaves it empty.
    pub(super) fn say(&self, ticket: Ticket, transcript: &mut Transcript) {
        let mut state = self.lock();
        state.say(ticket, transcript);
        if state.batch(ticket).held.bytes() >= MOST_HELD_BYTES {
            drop(self.wait_until(state, |state| state.has_turn(ticket)));
        }
    }

    pub(super) fn wait_for_turn(&self, ticket: Ticket) {
        drop(self.wait_until(self.lock(), |state| state.has_turn(ticket)));
    }

    /// Takes the last that a batch has to say, and the number of its lines without an answer.
    pub(super) fn finish(&self, ticket: Ticket, transcript: &mut Transcript, bad_lines: u64) {
        let mut state = self.lock();
        state.say(ticket, transcript);
        state.bad_lines += bad_lines;
        state.batch(ticket).is_finished = true;
        if state.has_turn(ticket) {
            state.pass_turn_on();
            if state.waiting > 0 {
                self.turn_has_ended.notify_all();
            }
        }
    }

    /// The lines of the finished batches that have no answer.
    pub(super) fn bad_lines(&self) -> u64 {
        self.lock().bad_lines
    }

    fn lock(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn wait_until<'a>(
        &self,
        mut state: MutexGuard<'a, State>,
        condition: impl Fn(&State) -> bool,
    ) -> MutexGuard<'a, State> {
        state.waiting += 1;
        let waited = (self.turn_has_ended).wait_while(state, |state| !condition(state));
        let mut state = waited.unwrap_or_else(PoisonError::into_inner);
        state.waiting -= 1;
        state
    }
}
