//! Millions of words through C_32: the whole program beside two rivals, and the tape alone.

use std::fs::File;
use std::time::Instant;

use britton_gates::format::native;
use britton_gates::{BitTable, Engine, InstructionSet, Settings, Simulator};

use crate::abc::Abc;
use crate::compiled_c::CompiledC;
use crate::program::{Solved, distinct_words, ones, output};
use crate::timing::Cost;

/// The words of a short run, in which the start of a program still matters.
const SHORT: usize = 1 << 18;
/// The cost of further words is the slope between runs on these two numbers of words.
const LOW: usize = 1 << 20;
const HIGH: usize = 1 << 22;

/// The fastest of so many runs counts.
const RUNS: usize = 9;
/// Fewer, since one run of ABC takes longer than our nine on one thread.
const RUNS_OF_ABC: usize = 3;

// How many times as fast we aim to be.
const AIM_AGAINST_ABC: f64 = 11.0;
const AIM_AGAINST_ABC_IN_SHORT_RUN: f64 = 4.0;
const AIM_AGAINST_C: f64 = 2.1;
const AIM_FOR_SECOND_THREAD: f64 = 1.7;

/// What each of the fast simulators takes for the same words.
#[derive(Clone, Copy)]
struct Costs {
    one_thread: Cost,
    two_threads: Cost,
    compiled_c: Option<Cost>,
}

impl Costs {
    fn of_one_run(words: &Solved, compiled_c: Option<&CompiledC>) -> Costs {
        Costs {
            one_thread: words.checked_run("-n 32 --threads 1", 1),
            two_threads: words.checked_run("-n 32 --threads 2", 1),
            compiled_c: compiled_c.map(|program| program.run(words)),
        }
    }

    fn best(self, other: Costs) -> Costs {
        let both_of_c = self.compiled_c.zip(other.compiled_c);
        Costs {
            one_thread: self.one_thread.best(other.one_thread),
            two_threads: self.two_threads.best(other.two_threads),
            compiled_c: both_of_c.map(|(own, other)| own.best(other)),
        }
    }
}

/// The costs on [`SHORT`], [`LOW`] and [`HIGH`] words. The programs and the numbers of words take
/// turns, so that a change in the machine's speed meets all of them.
fn costs_in_turns(compiled_c: Option<&CompiledC>) -> [Costs; 3] {
    let all_words = Solved::new(distinct_words(HIGH));
    let lists = [all_words.first(SHORT), all_words.first(LOW), all_words];
    if let Some(program) = compiled_c {
        lists.iter().for_each(|words| program.prepare(words));
    }
    let mut best = (lists.each_ref()).map(|words| Costs::of_one_run(words, compiled_c));
    for _ in 1..RUNS {
        for (words, best) in lists.iter().zip(&mut best) {
            *best = best.best(Costs::of_one_run(words, compiled_c));
        }
    }
    best
}

/// Prints and returns the cost of a million more words, from the runs on [`LOW`] and [`HIGH`] words.
fn slope(name: &str, low: Cost, high: Cost) -> Cost {
    let million = high.beyond(low).times(1e6 / (HIGH - LOW) as f64);
    println!("a million more words through C_32, {name}: {million}");
    million
}

pub fn beside_rivals() {
    output("compile -n 32 -o c32.aig");
    let abc = Abc::find();
    let compiled_c = abc
        .as_ref()
        .and_then(|abc| CompiledC::new(&abc.depth_first_graph()));
    let [short, low, high] = costs_in_turns(compiled_c.as_ref());

    let one_thread = slope("one thread", low.one_thread, high.one_thread);
    let compare = |name: &str, costs: Option<(Cost, Cost)>, aim| match costs {
        Some((low, high)) => one_thread.compare(slope(name, low, high), name, aim),
        None => println!("{name} is not available, so there is no comparison"),
    };
    let cost_of_abc = |count| abc.as_ref().map(|abc| abc.run(count, RUNS_OF_ABC));
    compare(
        "ABC",
        cost_of_abc(LOW).zip(cost_of_abc(HIGH)),
        AIM_AGAINST_ABC,
    );
    compare(
        "compiled C",
        low.compiled_c.zip(high.compiled_c),
        AIM_AGAINST_C,
    );
    let two_threads = slope("two threads", low.two_threads, high.two_threads);
    two_threads.compare(one_thread, "one thread", AIM_FOR_SECOND_THREAD);

    println!(
        "a whole run on {SHORT} words, one thread: {}",
        short.one_thread
    );
    if let Some(abc) = cost_of_abc(SHORT) {
        println!("  ABC: {abc}");
        short
            .one_thread
            .compare(abc, "ABC", AIM_AGAINST_ABC_IN_SHORT_RUN);
    }
}

/// Each way to run the tape of C_32, on one thread and without parsing or printing.
pub fn back_ends() {
    output("compile -n 32 -o c32.circuit");
    let (circuit, _) = native::read(File::open("c32.circuit").unwrap()).unwrap();
    let words = Solved::new(distinct_words(SHORT));
    let expected: Vec<bool> = words.verdicts().collect();
    let mut inputs = BitTable::new(circuit.inputs() as usize);
    for word in words.text.lines() {
        let row = inputs.push_zeros();
        for input in ones(word) {
            row[input / 64] |= 1 << (input % 64);
        }
    }
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(1)
        .build()
        .unwrap();
    for instructions in InstructionSet::available() {
        for engine in [Engine::Interpreter, Engine::Tape] {
            let settings = Settings {
                engine,
                instructions,
                ..Settings::default()
            };
            let simulator = Simulator::new(&circuit, settings);
            let times =
                [(); RUNS].map(|()| pool.install(|| seconds(&simulator, &inputs, &expected)));
            let best = times.into_iter().fold(f64::INFINITY, f64::min);
            // Only the first run makes the tape.
            println!(
                "{instructions}, {engine:?}: {:.0} words a second, after {:.3} s to make {} operations",
                SHORT as f64 / best,
                times[0] - best,
                simulator.tape_len().unwrap()
            );
        }
    }
}

/// The time of one run, whose first output must be as expected on every row.
fn seconds(simulator: &Simulator, inputs: &BitTable, expected: &[bool]) -> f64 {
    let start = Instant::now();
    let results = simulator.run(inputs).unwrap();
    let seconds = start.elapsed().as_secs_f64();
    let found = (0..results.len()).map(|row| results.get(row, 0));
    assert!(found.eq(expected.iter().copied()));
    assert_eq!(simulator.take_warning(), None);
    seconds
}
