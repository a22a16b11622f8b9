//! Long work runs on a thread of its own. The caller waits without the GIL, and wakes now and then
//! to let Python handle signals. So Ctrl-C ends the call even where the library cannot stop at once.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;
use std::{mem, process, thread};

use britton::{Observer, Settings};
use pyo3::prelude::*;

use crate::failure::{Failure, Outcome, catching};

/// How often the caller looks for signals.
const POLL: Duration = Duration::from_millis(50);

/// How long interrupted work gets to stop and to remove its partial file. Then it is left to itself.
const GRACE: Duration = Duration::from_millis(300);

/// As much as the main thread of the program usually has.
const STACK_BYTES: usize = 8 << 20;

/// Work on up to so many syllables or bytes is over sooner than a thread would start.
const SMALL: usize = 2000;

/// Keeps the library's remarks for the caller, and tells the library of an interrupt.
#[derive(Default)]
pub struct Watcher {
    is_cancelled: AtomicBool,
    notes: Mutex<Vec<String>>,
}

impl Observer for Watcher {
    fn announce(&self, circuit: &britton::Circuit) {
        self.note(&format!("using {circuit}"));
    }

    fn note(&self, text: &str) {
        lock(&self.notes).push(text.to_owned());
    }

    fn is_cancelled(&self) -> bool {
        self.is_cancelled.load(Ordering::Relaxed)
    }
}

impl Watcher {
    /// Does the work on another thread, and waits for it or for an interrupt.
    pub fn wait_for<T: Send + 'static>(
        &self,
        py: Python<'_>,
        work: impl FnOnce() -> Outcome<T> + Send + 'static,
    ) -> PyResult<T> {
        let (sender, mut receiver) = mpsc::channel();
        let worker = thread::Builder::new().stack_size(STACK_BYTES);
        worker.spawn(move || drop(sender.send(catching(work))))?;
        let mut receive = |time| {
            let receiver = &mut receiver;
            py.detach(move || receiver.recv_timeout(time))
        };
        loop {
            let received = receive(POLL);
            if let Err(interrupt) = self.pass_notes(py).and_then(|()| py.check_signals()) {
                self.is_cancelled.store(true, Ordering::Relaxed);
                drop(receive(GRACE));
                return Err(interrupt);
            }
            match received {
                Ok(outcome) => return Ok(outcome?),
                Err(RecvTimeoutError::Timeout) => {}
                Err(error) => return Err(Failure::Panic(error.to_string()).into()),
            }
        }
    }

    fn pass_notes(&self, py: Python<'_>) -> PyResult<()> {
        let notes = mem::take(&mut *lock(&self.notes));
        notes.into_iter().try_for_each(|note| {
            let errors = py.import("britton._errors")?;
            errors.call_method1("report", (note,)).map(drop)
        })
    }
}

/// Work that tells nobody of itself, and cannot be cancelled.
pub fn long<T: Send + 'static>(
    py: Python<'_>,
    work: impl FnOnce() -> Outcome<T> + Send + 'static,
) -> PyResult<T> {
    Watcher::default().wait_for(py, work)
}

/// Like [`long`], but on the caller's thread if its input is small.
pub fn sized<T: Send + 'static>(
    py: Python<'_>,
    size: usize,
    work: impl FnOnce() -> Outcome<T> + Send + 'static,
) -> PyResult<T> {
    if size <= SMALL {
        Ok(catching(work)?)
    } else {
        long(py, work)
    }
}

/// The library's settings, as the attributes of a Python object.
#[derive(Clone, Copy, Default, FromPyObject)]
pub struct Limits {
    threads: Option<usize>,
    memory: Option<u64>,
    force: bool,
    exact: bool,
}

impl Limits {
    /// Settings whose observer is the watcher.
    pub fn watched(self) -> (Settings, Arc<Watcher>) {
        let watcher = Arc::<Watcher>::default();
        let settings = shared_threads(self.threads)
            .with_memory(self.memory)
            .with_force(self.force)
            .with_exact(self.exact);
        (settings.with_observer(watcher.clone()), watcher)
    }
}

/// All calls share their threads, but only within one process. After a fork, as by `multiprocessing`
/// or Sage's `@parallel`, the child has the pool without its threads, and would wait for ever.
fn shared_threads(threads: Option<usize>) -> Settings {
    struct Pool {
        process: u32,
        threads: Option<usize>,
        settings: Settings,
    }
    static POOLS: Mutex<Vec<Pool>> = Mutex::new(Vec::new());
    let mut pools = lock(&POOLS);
    let process = process::id();
    if let Some(pool) = pools
        .iter()
        .find(|pool| pool.process == process && pool.threads == threads)
    {
        return pool.settings.clone();
    }
    let settings = Settings::default().with_threads(threads);
    pools.push(Pool {
        process,
        threads,
        settings: settings.clone(),
    });
    settings
}

pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
