//! Threads for rayon, on a system that may refuse some or all of them.

use std::cell::OnceCell;
use std::iter::successors;

use rayon::{ThreadPool, ThreadPoolBuilder};

use super::memory;

/// The cores that this process may use.
pub(crate) fn cores() -> usize {
    std::thread::available_parallelism().map_or(1, usize::from)
}

/// A pool of the wanted threads, or of one for each core. It has fewer if the address space has no
/// room for them, and half as many each time that the system refuses. `None` if that leaves none.
pub(crate) fn start_pool(wanted: Option<usize>) -> Option<ThreadPool> {
    let cores = cores();
    let wanted = wanted.filter(|&count| count > 0);
    let room = memory::room_for_threads().unwrap_or(usize::MAX);
    let build = |count| {
        let mut builder = ThreadPoolBuilder::new();
        // Left to itself, rayon takes one thread for each core, unless `RAYON_NUM_THREADS` is set.
        if wanted.is_some() || count < cores {
            builder = builder.num_threads(count);
        }
        builder.build().ok()
    };
    let most = wanted.unwrap_or(cores).min(room);
    let halves = successors(Some(most), |count| Some(count / 2));
    let pool = halves.take_while(|&count| count > 0).find_map(build)?;
    // A thread takes its heap when it first runs. That must happen before free memory is measured.
    pool.broadcast(|_| ());
    Some(pool)
}

/// Does work that uses rayon without starting a thread, by making this one a pool of its own.
pub(crate) fn on_this_thread<T>(work: impl FnOnce() -> T) -> T {
    thread_local!(static POOL: OnceCell<Option<ThreadPool>> = const { OnceCell::new() });
    let builder = ThreadPoolBuilder::new().num_threads(1).use_current_thread();
    POOL.with(|pool| {
        pool.get_or_init(|| builder.build().ok());
        work()
    })
}
