//! The speed of `britton run` and `britton verify`, measured on the built program, beside ABC,
//! compiled C and an earlier release. Every verdict is compared with the solver's or with the test
//! vectors. docs/manual/simulator.md describes the parts.
//!
//! The figures are set against each other and include memory, so this has no harness.

mod abc;
mod compiled_c;
mod timing;

use std::collections::HashSet;
use std::fs::{self, File};
use std::path::Path;
use std::process::Command;
use std::time::Instant;

use britton_gates::{BitTable, Engine, InstructionSet, Settings, Simulator};

use self::abc::Abc;
use self::compiled_c::CompiledC;
use self::timing::{Cost, cost};

/// The numbers of distinct words that go through C_32: a short run, and the two ends of the slope.
const WORDS: [usize; 3] = [1 << 18, 1 << 20, 1 << 22];

fn britton(arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_britton"));
    command.args(arguments.split(' '));
    command
}

fn output(arguments: &str) -> String {
    let output = britton(arguments).output().unwrap();
    assert!(output.status.success(), "{arguments}");
    String::from_utf8(output.stdout).unwrap()
}

/// The cost of `run` on the file `words`, whose output must be that of the solver.
fn checked_run(options: &str, runs: usize) -> Cost {
    let cost = cost(&mut britton(&format!("run --file words {options}")), runs);
    assert!(
        fs::read_to_string("out").unwrap() == output("solve --file words"),
        "{options}"
    );
    cost
}

fn first_example() {
    let cost = cost(britton("run").arg("b a B a b A B A A"), 30);
    assert!(fs::read_to_string("out").unwrap().starts_with("trivial"));
    println!("one word of 9 letters: {cost}");
}

/// The program that `BRITTON_RELEASE` names, with these arguments.
fn release(arguments: &str) -> Option<Command> {
    let Some(program) = std::env::var_os("BRITTON_RELEASE") else {
        println!("BRITTON_RELEASE names no build of 984ccc0, so there is no comparison");
        return None;
    };
    let mut command = Command::new(program);
    command.args(arguments.split(' '));
    Some(command)
}

/// The inputs that are 1 for a word of plain letters.
fn ones(word: &str) -> impl Iterator<Item = usize> {
    word.chars().enumerate().flat_map(|(position, letter)| {
        let code = "..aAbBtT".find(letter).unwrap_or(0);
        (0..3)
            .filter(move |bit| code >> bit & 1 == 1)
            .map(move |bit| 3 * position + bit)
    })
}

fn sample_64(n: usize) {
    fs::write(
        "words",
        output(&format!("sample -n {n} --count 64 --seed 1")),
    )
    .unwrap();
}

fn long_words(n: usize, options: &str, runs: usize) {
    sample_64(n);
    let cost = checked_run(&format!("-n {n} {options}"), runs);
    println!(
        "64 hard words, -n {n} {options}: {cost}, {} MB",
        cost.bytes / 1_000_000
    );
}

fn saved_file() {
    let Some(mut save) = release("compile -n 1024 --nodes 64 -o saved.circuit") else {
        return;
    };
    cost(&mut save, 1);
    sample_64(1024);
    for threads in [1, 2] {
        let options = format!("--circuit saved.circuit --threads {threads}");
        let ours = checked_run(&options, 3);
        println!(
            "64 words through the release's file for 1,024 letters, --threads {threads}: {ours}"
        );
        let theirs = cost(
            &mut release(&format!("run --file words {options}")).unwrap(),
            3,
        );
        println!("  the release: {theirs}");
        ours.compare(theirs, "the release", 2.5);
    }
}

/// Checks all words of one length, and compares the count of trivial ones with the test vectors.
fn exhaustive(n: u32, runs: usize, against_release: bool) {
    let mut counts = include_str!("../../tests/vectors/counts.tsv").lines();
    let prefix = format!("G(1,2)\t{n}\t");
    let trivial = counts.find_map(|row| row.strip_prefix(&prefix)).unwrap();
    let expected = format!("words: {}\nunknown: 0\ntrivial: {trivial}\n", 6u64.pow(n));
    let checked = |mut command: Command, runs| {
        let cost = cost(&mut command, runs);
        assert_eq!(fs::read_to_string("out").unwrap(), expected);
        cost
    };
    let arguments = format!("verify -n {n} --exhaustive");
    let ours = checked(britton(&arguments), runs);
    println!("{arguments}: {ours}, {trivial} trivial");
    if against_release && let Some(command) = release(&arguments) {
        let theirs = checked(command, 1);
        println!("  the release: {theirs}");
        ours.compare(theirs, "the release", 3.0);
    }
}

fn exact_c128() {
    let tables = [
        include_str!("../../tests/vectors/words.tsv"),
        include_str!("../../tests/vectors/aligned.tsv"),
    ];
    let rows = tables
        .into_iter()
        .flat_map(str::lines)
        .map(|row| row.split('\t').collect::<Vec<_>>());
    let rows: Vec<_> = rows
        .filter(|row| row.get(1) == Some(&"G(1,2)") && row[3].len() <= 128)
        .collect();
    fs::write(
        "words",
        rows.iter()
            .map(|row| format!("{}\n", row[3]))
            .collect::<String>(),
    )
    .unwrap();
    let cost = checked_run("-n 128 --exact", 1);
    let verdicts = fs::read_to_string("out").unwrap();
    let trivial = verdicts.lines().map(|line| line.starts_with("trivial"));
    assert!(trivial.eq(rows.iter().map(|row| row[0] == "1")));
    println!(
        "{} test vectors through the exact C_128: {cost}",
        rows.len()
    );
}

/// So many distinct hard words of up to 32 letters, a line each.
fn distinct_words(count: usize) -> String {
    let (mut seen, mut words) = (HashSet::new(), String::new());
    for seed in 1.. {
        let sample = output(&format!("sample -n 32 --count 200000 --seed {seed}"));
        for word in sample.split_inclusive('\n') {
            if seen.insert(word.to_owned()) {
                words += word;
            }
            if seen.len() == count {
                return words;
            }
        }
    }
    unreachable!("the seeds do not run out")
}

fn many_words() {
    output("compile -n 32 -o c32.aig");
    let (abc, compiled) = (Abc::find(), CompiledC::new());
    let all = distinct_words(WORDS[2]);
    let [short, low, high] = WORDS.map(|count| {
        let words: String = all.split_inclusive('\n').take(count).collect();
        fs::write("words", &words).unwrap();
        let ours = [1, 2].map(|threads| checked_run(&format!("-n 32 --threads {threads}"), 5));
        let verdicts = fs::read_to_string("out").unwrap();
        let c = compiled.as_ref().map(|c| c.run(&words, &verdicts));
        (ours, abc.as_ref().map(|abc| abc.run(count)), c)
    });
    let slope = |name: &str, low: Cost, high: Cost| {
        let each = high.beyond(low).times(1e6 / (WORDS[2] - WORDS[1]) as f64);
        println!("a million more words through C_32, {name}: {each}");
        each
    };
    let rivals = [
        ("ABC", low.1.zip(high.1), 10.0),
        ("compiled C", low.2.zip(high.2), 1.8),
    ];
    let rivals = rivals
        .map(|(name, costs, aim)| (name, costs.map(|(low, high)| slope(name, low, high)), aim));
    let one = slope("one thread", low.0[0], high.0[0]);
    for (name, rival, aim) in rivals {
        match rival {
            Some(rival) => one.compare(rival, name, aim),
            None => println!("  {name} is not available, so there is no comparison"),
        }
    }
    slope("two threads", low.0[1], high.0[1]).compare(one, "one thread", 1.7);
    println!(
        "a whole run on {} words, one thread: {}",
        WORDS[0], short.0[0]
    );
    if let Some(abc) = short.1 {
        println!("  ABC: {abc}");
        short.0[0].compare(abc, "ABC", 4.0);
    }
}

/// Each way to run the tape of C_32, on one thread and without parsing or printing.
fn back_ends() {
    output("compile -n 32 -o c32.circuit");
    let (circuit, _) =
        britton_gates::format::native::read(File::open("c32.circuit").unwrap()).unwrap();
    let (words, mut inputs) = (distinct_words(WORDS[0]), BitTable::new(96));
    for word in words.lines() {
        let row = inputs.push_zeros();
        ones(word).for_each(|input| row[input / 64] |= 1 << (input % 64));
    }
    fs::write("words", words).unwrap();
    let verdicts = output("solve --file words");
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(1)
        .build()
        .unwrap();
    for instructions in InstructionSet::available() {
        for engine in [Engine::Interpreter, Engine::Tape] {
            let simulator = Simulator::new(
                &circuit,
                Settings {
                    engine,
                    instructions,
                    ..Settings::default()
                },
            );
            let times = [(); 5].map(|()| {
                let start = Instant::now();
                let results = pool.install(|| simulator.run(&inputs)).unwrap();
                let seconds = start.elapsed().as_secs_f64();
                let trivial = (0..results.len()).map(|row| results.get(row, 0));
                assert!(trivial.eq(verdicts.lines().map(|line| line.starts_with("trivial"))));
                seconds
            });
            assert_eq!(simulator.take_warning(), None);
            let best = times.into_iter().fold(f64::INFINITY, f64::min);
            println!(
                "{instructions}, {engine:?}: {:.0} words a second, after {:.3} s to make {} operations",
                WORDS[0] as f64 / best,
                times[0] - best,
                simulator.tape_len().unwrap()
            );
        }
    }
}

/// Arguments, if there are any, name the parts to run. `exhaustive_12` runs only if it is named.
fn main() {
    let folder = tempfile::tempdir_in(Path::new(env!("CARGO_TARGET_TMPDIR"))).unwrap();
    std::env::set_current_dir(folder.path()).unwrap();
    println!("vector instructions: {}", InstructionSet::default());
    let wanted: Vec<_> = std::env::args()
        .skip(1)
        .filter(|x| !x.starts_with('-'))
        .collect();
    let parts: [(&str, fn()); 10] = [
        ("first_example", first_example),
        ("budgeted_1024", || long_words(1024, "--threads 2", 3)),
        ("exact_1024", || long_words(1024, "--exact --threads 2", 1)),
        ("budgeted_4096", || long_words(4096, "--threads 2", 1)),
        ("saved_file", saved_file),
        ("exact_128", exact_c128),
        ("exhaustive_10", || exhaustive(10, 3, true)),
        ("exhaustive_12", || exhaustive(12, 1, false)),
        ("back_ends", back_ends),
        ("many_words", many_words),
    ];
    for name in &wanted {
        let names = parts.map(|part| part.0);
        assert!(
            names.contains(&name.as_str()),
            "no part {name}; there are {names:?}"
        );
    }
    for (name, part) in parts {
        if wanted.iter().any(|wanted| wanted == name)
            || wanted.is_empty() && name != "exhaustive_12"
        {
            part();
        }
    }
}
