//! Timing whole programs. They run in the current folder.

use std::fmt;
use std::fs::{self, File};
use std::process::{Command, Stdio};
use std::time::Instant;

use wait4::Wait4;

/// The file that takes the standard output of a timed program.
const OUTPUT_FILE: &str = "out";

/// The least that some runs of one command took, in seconds, and the most memory. The memory is
/// never below the benchmark's own, so the parts that report it run before any that needs much.
#[derive(Clone, Copy)]
pub struct Cost {
    pub elapsed: f64,
    pub processor: f64,
    pub bytes: u64,
}

impl Cost {
    /// What some runs and some others have taken together.
    pub fn best(self, other: Cost) -> Cost {
        Cost {
            elapsed: self.elapsed.min(other.elapsed),
            processor: self.processor.min(other.processor),
            bytes: self.bytes.max(other.bytes),
        }
    }

    /// What a run costs beyond a shorter one.
    pub fn beyond(self, shorter: Cost) -> Cost {
        Cost {
            elapsed: self.elapsed - shorter.elapsed,
            processor: self.processor - shorter.processor,
            bytes: self.bytes,
        }
    }

    pub fn times(self, factor: f64) -> Cost {
        Cost {
            elapsed: self.elapsed * factor,
            processor: self.processor * factor,
            bytes: self.bytes,
        }
    }

    /// Prints how many times as fast this is as a rival, beside the least that we aim for.
    pub fn compare(self, rival: Cost, name: &str, aim: f64) {
        println!(
            "  {:.2} times {name} ({:.2} by processor time); the aim is {aim}",
            rival.elapsed / self.elapsed,
            rival.processor / self.processor
        );
    }
}

impl fmt::Display for Cost {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Cost {
            elapsed, processor, ..
        } = self;
        write!(f, "{elapsed:.3} s ({processor:.3} s of processor time)")
    }
}

/// What the program that was timed last has printed.
pub fn last_output() -> Vec<u8> {
    fs::read(OUTPUT_FILE).unwrap()
}

/// Runs a command several times.
pub fn cost(command: &mut Command, runs: usize) -> Cost {
    let costs = (0..runs).map(|_| cost_of_one_run(command));
    costs.reduce(Cost::best).expect("at least one run")
}

fn cost_of_one_run(command: &mut Command) -> Cost {
    command
        .stdout(File::create(OUTPUT_FILE).unwrap())
        .stderr(Stdio::null());
    let start = Instant::now();
    #[allow(clippy::zombie_processes, reason = "`wait4` waits for it")]
    let used = command.spawn().unwrap().wait4().unwrap();
    let elapsed = start.elapsed().as_secs_f64();
    assert!(used.status.success(), "{command:?}");
    Cost {
        elapsed,
        processor: (used.rusage.utime + used.rusage.stime).as_secs_f64(),
        bytes: used.rusage.maxrss,
    }
}
