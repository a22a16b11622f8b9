//! The threads that answer batches, and which batches are given to them.
//!
//! They are no part of rayon's pool, because they wait for each other's turns. A thread of the pool
//! could take up a later batch in the middle of an earlier one, and would then wait for itself.

use std::panic::{self, AssertUnwindSafe};
use std::process;
use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{Arc, Mutex};
use std::thread::{self, Scope};

use super::printer::{MOST_OPEN_BYTES, Printer, Ticket, Transcript};
use super::report::Report;
use crate::cli::failure::Outcome;
use crate::cli::input::Batch;
use crate::system::memory;

/// The batches that may be unprinted, for each thread. With several, a thread that is ahead of a slow
/// batch still finds work.
const OPEN_BATCHES_A_THREAD: usize = 4;

/// The memory of a larger batch is not kept for the next one.
const MOST_REUSED_BYTES: usize = 1 << 22;

/// Under a limit on address space, the workers get one in so many of the threads that there is room
/// for. They start after the limit on memory has been found, so they must fit into what that spares.
const THREADS_FOR_EACH_WORKER: usize = 4;

/// The exit status of a Rust program that has panicked.
const PANIC_STATUS: i32 = 101;

type AnswerBatch<'a> = &'a (dyn Fn(&Batch, &mut Report) -> Outcome + Sync);

struct Task {
    batch: Batch,
    ticket: Ticket,
}

/// What a thread needs to answer batches.
struct Worker<'a> {
    printer: &'a Printer,
    answer: AnswerBatch<'a>,
    /// It is empty between batches, and kept for its memory.
    transcript: Transcript,
}

impl<'a> Worker<'a> {
    fn new(printer: &'a Printer, answer: AnswerBatch<'a>) -> Self {
        Self {
            printer,
            answer,
            transcript: Transcript::default(),
        }
    }

    /// After a failure or a panic the process is ended from here, once the earlier answers are out.
    /// The other threads cannot be asked to stop: one may wait for input, and another for this turn.
    fn answer(&mut self, batch: &mut Batch, ticket: Ticket) {
        let mut report = Report::new(self.printer, ticket, &mut self.transcript);
        let work = || {
            batch.parse();
            (self.answer)(batch, &mut report)
        };
        match panic::catch_unwind(AssertUnwindSafe(work)) {
            Ok(Ok(())) => report.finish(),
            Ok(Err(failure)) => {
                report.wait_for_turn();
                failure.end_process();
            }
            Err(_) => {
                report.wait_for_turn();
                process::exit(PANIC_STATUS);
            }
        }
    }
}

/// The threads end when this is dropped and all batches are answered.
pub(super) struct Workers<'scope, 'env> {
    scope: &'scope Scope<'scope, 'env>,
    /// The calling thread's own.
    own: Worker<'env>,
    /// The threads that may be started besides the calling one.
    most: usize,
    started: usize,
    /// Tasks are taken in order, so the batch whose turn it is always has a thread.
    send_task: Sender<Task>,
    tasks: Arc<Mutex<Receiver<Task>>>,
    /// Answered batches come back empty, so that their memory is used again.
    send_spare: Sender<Batch>,
    spares: Receiver<Batch>,
}

impl<'scope, 'env> Workers<'scope, 'env> {
    pub(super) fn new(
        scope: &'scope Scope<'scope, 'env>,
        threads: usize,
        printer: &'env Printer,
        answer: AnswerBatch<'env>,
    ) -> Self {
        let room = memory::room_for_threads().unwrap_or(usize::MAX) / THREADS_FOR_EACH_WORKER;
        let (send_task, tasks) = mpsc::channel();
        let (send_spare, spares) = mpsc::channel();
        Self {
            scope,
            own: Worker::new(printer, answer),
            most: if threads > 1 { threads.min(room) } else { 0 },
            started: 0,
            send_task,
            tasks: Arc::new(Mutex::new(tasks)),
            send_spare,
            spares,
        }
    }

    /// Has the batch answered, now or later. It may be taken, and an empty one left in its place.
    pub(super) fn answer(&mut self, batch: &mut Batch) {
        let most_open = OPEN_BATCHES_A_THREAD * self.most;
        let ticket = (self.own.printer).admit(batch.bytes(), batch.share, most_open);
        // A tiny batch is answered sooner than another thread wakes. A huge one needs so much memory
        // that nothing is read meanwhile.
        let stays = batch.is_tiny || batch.bytes() > MOST_OPEN_BYTES;
        if !stays {
            self.start_another();
        }
        if stays || self.started == 0 {
            self.own.answer(batch, ticket);
        } else {
            let batch = batch.take(self.spares.try_recv().ok());
            let sent = self.send_task.send(Task { batch, ticket });
            sent.expect("the receiver lives as long as the sender");
        }
    }

    /// Starts a thread if one more is wanted. If the system refuses, those so far do the work.
    fn start_another(&mut self) {
        if self.started == self.most {
            return;
        }
        let mut worker = Worker::new(self.own.printer, self.own.answer);
        let tasks = self.tasks.clone();
        let next_task = move || tasks.lock().ok()?.recv().ok();
        let send_spare = self.send_spare.clone();
        let work = move || {
            while let Some(Task { mut batch, ticket }) = next_task() {
                worker.answer(&mut batch, ticket);
                if batch.bytes() <= MOST_REUSED_BYTES {
                    batch.clear();
                    // After the end of the input nobody wants it.
                    let _ = send_spare.send(batch);
                }
            }
        };
        match thread::Builder::new().spawn_scoped(self.scope, work) {
            Ok(_) => self.started += 1,
            Err(_) => self.most = self.started,
        }
    }
}
