//! How long work is done, and who is told about it. No setting changes a verdict.

use std::sync::{Arc, OnceLock};

use rayon::ThreadPool;

use crate::error::{Error, ErrorKind, Message, Result, Spelling, Term};
use crate::system::{memory, threads};
use crate::{Circuit, limits};

/// Hears of long work, and can stop it. The library itself prints nothing. Every method may be
/// called from any thread, and does nothing by default.
#[allow(unused_variables)]
pub trait Observer: Send + Sync {
    /// This circuit is about to be used for the first time.
    fn announce(&self, circuit: &Circuit) {}

    /// A remark for a person.
    fn note(&self, text: &str) {}

    /// A task begins, within any that has not ended. If it can count its `steps`, `what` says what
    /// they are, such as "words". Otherwise `what` describes the task.
    fn begin(&self, what: &str, steps: Option<u64>) {}

    /// The innermost task has done so many of its steps.
    fn advance(&self, done: u64) {}

    /// The innermost task has ended, complete or not.
    fn end(&self) {}

    /// Asked between the steps of the work, which stops once this is true.
    fn is_cancelled(&self) -> bool {
        false
    }
}

/// Threads, limits and the observer. Clones share their threads, which start at the first need.
#[derive(Clone, Default)]
pub struct Settings {
    threads: Option<usize>,
    wanted_memory: Option<u64>,
    /// Found at the first need, so that all of one job sees one limit.
    memory: Arc<OnceLock<u64>>,
    pub(crate) exact: bool,
    pub(crate) explicit: bool,
    pub(crate) force: bool,
    has_no_time_limit: bool,
    observer: Option<Arc<dyn Observer>>,
    /// The names of settings in notes, where they are not those of the library.
    spelling: Option<Spelling>,
    pool: Arc<OnceLock<Option<ThreadPool>>>,
}

impl Settings {
    /// The most threads to use. The default is one for each core.
    pub fn with_threads(mut self, threads: impl Into<Option<usize>>) -> Self {
        self.threads = threads.into();
        self.pool = Arc::default();
        self
    }

    /// The bytes of memory that the work may take, by its estimates. The default follows what the
    /// process may really use: free memory, control groups and the limit on address space.
    pub fn with_memory(mut self, bytes: impl Into<Option<u64>>) -> Self {
        self.wanted_memory = bytes.into();
        self.memory = Arc::default();
        self
    }

    /// Makes a runner use the exact circuit however large it is, and try no budgets first.
    pub fn with_exact(mut self, exact: bool) -> Self {
        self.exact = exact;
        self
    }

    /// Builds the gate-level DAG and evaluates it layer by layer: slow, and as plain as can be.
    pub fn with_explicit(mut self, explicit: bool) -> Self {
        self.explicit = explicit;
        self
    }

    /// Goes ahead even if the estimated memory, time or size of a file passes its limit.
    pub fn with_force(mut self, force: bool) -> Self {
        self.force = force;
        self
    }

    /// Who is told about the work.
    pub fn with_observer(mut self, observer: Arc<dyn Observer>) -> Self {
        self.observer = Some(observer);
        self
    }

    pub(crate) fn with_spelling(mut self, spelling: Spelling) -> Self {
        self.spelling = Some(spelling);
        self
    }

    /// Gives the observer a remark for a person.
    pub(crate) fn note(&self, message: impl Into<Message>) {
        let spelling = self.spelling.unwrap_or(Term::in_library);
        self.observer().note(&message.into().spelled(spelling));
    }

    pub(super) fn without_time_limit() -> Self {
        Self {
            has_no_time_limit: true,
            ..Self::default()
        }
    }

    /// The bytes that the work may take, if they are limited.
    pub(crate) fn memory_limit(&self) -> Option<u64> {
        let find = || memory::limit(self.wanted_memory);
        (!self.force).then(|| *self.memory.get_or_init(find))
    }

    /// The seconds that one pass through a circuit may take, if they are limited.
    pub(super) fn time_limit(&self) -> Option<f64> {
        (!self.force && !self.has_no_time_limit).then_some(limits::SIMULATION_SECONDS)
    }

    pub(crate) fn observer(&self) -> &dyn Observer {
        struct Nobody;
        impl Observer for Nobody {}
        self.observer.as_deref().unwrap_or(&Nobody)
    }

    pub(crate) fn check_cancelled(&self) -> Result<()> {
        if self.observer().is_cancelled() {
            return Err(Error::of_kind(
                ErrorKind::Cancelled,
                "the work was cancelled",
            ));
        }
        Ok(())
    }

    /// Begins a task, which ends when the result is dropped.
    pub(crate) fn task(&self, what: &str, steps: Option<u64>) -> impl Drop + use<'_> {
        struct Task<'a>(&'a dyn Observer);
        impl Drop for Task<'_> {
            fn drop(&mut self) {
                self.0.end();
            }
        }
        self.observer().begin(what, steps);
        Task(self.observer())
    }

    /// The threads that do the work. They are started if they have not been.
    pub(crate) fn threads(&self) -> usize {
        self.on_threads(rayon::current_num_threads)
    }

    /// Does the work on these settings' threads: on fewer if the system refuses some or has no room
    /// for them, and on the caller's if that leaves none.
    pub(crate) fn on_threads<T: Send>(&self, work: impl FnOnce() -> T + Send) -> T {
        match self.pool.get_or_init(|| threads::start_pool(self.threads)) {
            Some(pool) => pool.install(work),
            None => threads::on_this_thread(work),
        }
    }
}
