//! What happens when the program is told to end. Partial files are removed, and a command that has
//! something to say gets a moment for it. Then the signal has its usual effect.
//!
//! Signals are caught only once there is such a need, so most runs are spared the thread. All of this
//! is for Unix; elsewhere no signal is caught.

use std::sync::Once;
use std::sync::atomic::{AtomicBool, AtomicI32, Ordering};

use crate::system::output::partial;

/// The signal that has come, or 0.
static SIGNAL: AtomicI32 = AtomicI32::new(0);

/// Whether the command stops by itself.
static STOPS_ITSELF: AtomicBool = AtomicBool::new(false);

pub(super) fn remove_partial_files_on_signals() {
    partial::BEFORE_HIDDEN_FILE.get_or_init(|| watch);
}

/// From now on, a signal first only makes [`has_come`] true.
pub(super) fn stop_by_cancelling() {
    STOPS_ITSELF.store(true, Ordering::Relaxed);
    watch();
}

pub(super) fn has_come() -> bool {
    SIGNAL.load(Ordering::Relaxed) != 0
}

/// Ends the process as the signal would have, if one has come.
pub(super) fn end_if_one_has_come() {
    #[cfg(unix)]
    if let signal @ 1.. = SIGNAL.load(Ordering::Relaxed) {
        partial::remove_all_and(|| drop(signal_hook::low_level::emulate_default_handler(signal)));
    }
}

fn watch() {
    static STARTED: Once = Once::new();
    #[cfg(unix)]
    STARTED.call_once(unix::start_watching);
}

#[cfg(unix)]
mod unix {
    use std::sync::atomic::Ordering;
    use std::sync::mpsc;
    use std::time::Duration;
    use std::{fs, thread};

    use signal_hook::consts::signal::*;
    use signal_hook::iterator::Signals;

    /// Those that terminals, schedulers and limits send to end a process.
    const ENDING: [i32; 9] = [
        SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGALRM, SIGUSR1, SIGUSR2, SIGXCPU, SIGXFSZ,
    ];

    /// How long a command may take to stop by itself. Slurm waits for 30 seconds.
    const GRACE: Duration = Duration::from_secs(20);

    /// The watching thread does little, and its stack counts against a limit on address space.
    const STACK_BYTES: usize = 1 << 17;

    /// Bit s − 1 says that signal s is ignored, as under `nohup`. Only Linux tells; elsewhere a
    /// hang-up is left as it is.
    fn ignored() -> u64 {
        let status = fs::read_to_string("/proc/self/status").unwrap_or_default();
        let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
        let mask = mask.and_then(|mask| u64::from_str_radix(mask.trim(), 16).ok());
        mask.unwrap_or(1 << (SIGHUP - 1))
    }

    /// The thread catches the signals itself, so they keep their usual effect if it cannot start.
    pub(super) fn start_watching() {
        let (ready, is_ready) = mpsc::channel::<()>();
        let watch = move || {
            let ignored = ignored();
            let is_heeded = |signal: &i32| ignored >> (signal - 1) & 1 == 0;
            let signals = Signals::new(ENDING.into_iter().filter(is_heeded));
            drop(ready);
            // The handlers stay until the end, since `timeout` sends its signal twice.
            if let Ok(mut signals) = signals
                && let Some(signal) = signals.forever().next()
            {
                super::SIGNAL.store(signal, Ordering::Relaxed);
                if super::STOPS_ITSELF.load(Ordering::Relaxed) {
                    thread::sleep(GRACE);
                }
                super::end_if_one_has_come();
            }
        };
        let _ = thread::Builder::new().stack_size(STACK_BYTES).spawn(watch);
        // This returns once the sender is gone.
        let _ = is_ready.recv();
    }
}

#[cfg(all(test, unix))]
mod tests {
    use std::os::unix::process::ExitStatusExt;
    use std::path::Path;
    use std::process::Command;

    use signal_hook::consts::SIGTERM;

    use crate::system::output::partial::Partial;

    /// The test runs itself again, as a process that can die.
    #[test]
    fn a_signal_removes_a_partial_file_that_has_a_name() {
        let files = |folder: &Path| folder.read_dir().unwrap().count();
        if let Some(folder) = std::env::var_os("BRITTON_TEST_FOLDER") {
            super::remove_partial_files_on_signals();
            let _partial = Partial::with_hidden_name(Path::new(&folder).join("c.aig")).unwrap();
            assert_eq!(files(folder.as_ref()), 1);
            signal_hook::low_level::raise(SIGTERM).unwrap();
            return std::thread::sleep(std::time::Duration::from_secs(60));
        }
        let folder = tempfile::tempdir().unwrap();
        let mut again = Command::new(std::env::current_exe().unwrap());
        again
            .arg("a_signal_removes_a_partial_file")
            .env("BRITTON_TEST_FOLDER", folder.path());
        assert_eq!(again.output().unwrap().status.signal(), Some(SIGTERM));
        assert_eq!(files(folder.path()), 0);
    }
}
