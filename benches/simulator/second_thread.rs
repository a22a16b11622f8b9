//! What a second thread gains on many short words, beside what a second process gains. Two cores
//! seldom do twice the work of one, so two processes on half the words each are the measure.

use std::fs::{self, File};
use std::process::{Child, Stdio};
use std::time::Instant;

use crate::program::{britton, output};

/// The sample is repeated, since drawing a word takes longer than answering it.
const SAMPLED_WORDS: usize = 1 << 17;
const WORDS: usize = 1 << 21;

/// The fastest of so many runs counts.
const RUNS: usize = 9;

/// The part of the gain of two processes that two threads are to reach.
const AIM: f64 = 0.9;

/// One way to answer all the words.
struct Way {
    threads: usize,
    processes: usize,
}

const WAYS: [Way; 3] = [
    Way {
        threads: 1,
        processes: 1,
    },
    Way {
        threads: 2,
        processes: 1,
    },
    Way {
        threads: 1,
        processes: 2,
    },
];

impl Way {
    /// The elapsed time until every process has ended. Together they must print what is `expected`.
    fn seconds(&self, command: &str, expected: &str) -> f64 {
        let Self { threads, processes } = *self;
        let arguments = format!("{command} --threads {threads} --file one-of-{processes}");
        let names = Vec::from_iter((0..processes).map(|number| format!("out-{number}")));
        let files = Vec::from_iter(names.iter().map(|name| File::create(name).unwrap()));
        let spawn = |file| {
            let mut command = britton(&arguments);
            command.stdout(file).stderr(Stdio::null()).spawn().unwrap()
        };

        let start = Instant::now();
        let children: Vec<Child> = files.into_iter().map(spawn).collect();
        for mut child in children {
            assert!(child.wait().unwrap().success(), "{arguments}");
        }
        let seconds = start.elapsed().as_secs_f64();

        let printed = names.iter().map(|name| fs::read_to_string(name).unwrap());
        assert!(printed.collect::<String>() == expected, "{arguments}");
        seconds
    }
}

pub fn beside_second_process() {
    let sample = output(&format!("sample -n 32 --count {SAMPLED_WORDS} --seed 1"));
    let copies = WORDS / SAMPLED_WORDS;
    fs::write("sample", &sample).unwrap();
    fs::write("one-of-1", sample.repeat(copies)).unwrap();
    fs::write("one-of-2", sample.repeat(copies / 2)).unwrap();

    // Each command is checked against the other.
    for (command, other) in [("run -n 32", "solve"), ("solve", "run -n 32")] {
        let expected = output(&format!("{other} --threads 1 --file sample")).repeat(copies);
        // The ways take turns, so that a change in the machine's speed meets all of them.
        let mut best = [f64::INFINITY; WAYS.len()];
        for _ in 0..RUNS {
            for (way, best) in WAYS.iter().zip(&mut best) {
                *best = best.min(way.seconds(command, &expected));
            }
        }
        let [one_thread, two_threads, two_processes] = best;
        println!("{command} on {WORDS} words, one thread: {one_thread:.3} s");
        for (name, seconds) in [("threads", two_threads), ("processes", two_processes)] {
            let gain = one_thread / seconds;
            println!("  two {name}: {seconds:.3} s, {gain:.2} times as fast");
        }
        let part = two_processes / two_threads;
        println!("  the threads reach {part:.2} of the processes' gain; the aim is {AIM}");
    }
}
