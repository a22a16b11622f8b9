//! The library from outside: what the commands do, through the public API alone.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use britton::{
    Answer, Check, Circuit, Error, ErrorKind, Export, Format, Group, Measurement, Observer, Runner,
    Settings, Spec, Word,
};

use crate::common::{measure, output};

fn words(group: Group, texts: &[&str]) -> Vec<Word> {
    texts.iter().map(|x| group.parse(x).unwrap()).collect()
}

fn runner(spec: Spec) -> Runner {
    Runner::new(spec, Settings::default()).unwrap()
}

fn verdicts(answers: impl Iterator<Item = Result<Answer, Error>>) -> Vec<Option<bool>> {
    answers.map(|answer| answer.unwrap().verdict()).collect()
}

#[test]
fn every_kind_of_circuit_answers() {
    let group = Group::default();
    let yes_no = [Some(true), Some(false)];
    let solitar = Group::baumslag_solitar(2, 2).unwrap();
    for (spec, texts) in [
        (
            Spec::word_problem(group),
            ["b a^(2^80) B = t^(2^80)", "[a,t]"],
        ),
        (
            Spec::word_problem(solitar),
            ["t a^2 T = a^4", "t a T = a^2"],
        ),
        (Spec::conjugate_to(group, "a"), ["t", "a^3"]),
    ] {
        let words = words(spec.group(), &texts);
        assert_eq!(verdicts(runner(spec).run(&words).unwrap()), yes_no);
    }
    let pairs = [["ab", "ba"], ["ab", "aB"]].map(|pair| pair.map(|x| group.parse(x).unwrap()));
    assert_eq!(
        verdicts(runner(Spec::conjugacy(group)).run_pairs(&pairs).unwrap()),
        yes_no
    );
    let mut reducing = runner(Spec::word_problem(group));
    let words = words(group, &["btaTB"]);
    let reduced = reducing.reduce(&words).unwrap().next().unwrap().unwrap();
    assert_eq!(reduced.word().unwrap().to_string(), "t^2");
}

#[test]
fn the_library_gives_what_the_commands_print() {
    let group = Group::default();
    let mut dump = Vec::new();
    let circuit = group.circuit(3).unwrap();
    let export = Export::new(Format::Jsonl);
    export
        .write(&circuit, &mut dump, &Settings::default())
        .unwrap();
    assert!(dump == output("compile -n 3 -o -", &[]).as_bytes());
    assert_eq!(
        Measurement::new(&circuit, None).to_json(),
        measure("-n 3")[0].to_string()
    );
    let printed = output("sample -n 12 --seed 3 --mirror", &[]);
    for (line, word) in printed.lines().zip(group.samples(12, 3).unwrap()) {
        assert_eq!(
            group.parse(line).unwrap().mirrored().to_string(),
            word.to_string()
        );
    }
    let rows = ["aA", "ab"].map(|word| crate::common::encode(word, 3));
    assert_eq!(circuit.evaluate(&rows).unwrap(), [[true], [false]]);
}

#[test]
fn errors_have_kinds_and_name_no_flags() {
    let group = Group::default();
    let spec = Spec::word_problem(Group::default());
    let huge = &mut runner(spec.clone().with_length(1 << 16).with_nodes(1 << 20));
    let pairs = &mut runner(Spec::conjugacy(group));
    for (error, kind) in [
        (group.parse("a^").err(), ErrorKind::Syntax),
        (group.parse("(ab)^(2^40)").err(), ErrorKind::Limit),
        (
            spec.clone().with_length(1 << 40).build().err(),
            ErrorKind::Limit,
        ),
        (huge.run(&[]).err(), ErrorKind::Limit),
        (spec.build().err(), ErrorKind::Invalid),
        (
            spec.with_expand_oracle(true).check().err(),
            ErrorKind::Invalid,
        ),
        (pairs.run(&[]).err(), ErrorKind::Invalid),
        (Circuit::load("no such file").err(), ErrorKind::File),
    ] {
        let error = error.unwrap();
        assert!(
            error.kind() == kind && !error.to_string().contains("--"),
            "{error:?}"
        );
    }
}

#[test]
fn words_that_do_not_fit_a_circuit_are_refused() {
    let group = Group::default();
    let other = Group::baumslag(1, 3).unwrap();
    let circuit = group.circuit(4).unwrap();
    for word in [
        group.parse("a^5"),
        group.parse("a^(2^99)"),
        other.parse("a"),
    ] {
        let error = circuit.simulate(&[word.unwrap()]).unwrap_err();
        assert_eq!(error.to_string(), "word 1 does not fit C_4 of G(1,2)");
    }
    assert!(group.circuit(0).is_err());
}

#[test]
#[ignore = "slow: lays out a simulation of 65,536 letters"]
fn a_circuit_that_is_too_large_is_not_simulated() {
    let circuit = Group::default().circuit(1 << 16).unwrap();
    assert!(circuit.simulate(&[]).is_err());
}

/// Cancels once it is set.
#[derive(Default)]
struct Switch(AtomicBool);

impl Observer for Switch {
    fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

#[test]
fn cancelling_keeps_the_answers_so_far() {
    let group = Group::default();
    let switch = Arc::new(Switch::default());
    let settings = Settings::default().with_observer(switch.clone());
    let mut runner = Runner::new(Spec::word_problem(group), settings.clone()).unwrap();
    let words = words(group, &["aA", "a^40", "ab"]);
    let mut answers = runner.run(&words).unwrap();
    assert_eq!(answers.next().unwrap().unwrap().verdict(), Some(true));
    switch.0.store(true, Ordering::Relaxed);
    assert_eq!(
        answers.next().unwrap().unwrap_err().kind(),
        ErrorKind::Cancelled
    );
    assert_eq!(verdicts(answers), [Some(false)]);

    let circuit = group.circuit(8).unwrap();
    let written = Export::new(Format::Jsonl).write(&circuit, Vec::new(), &settings);
    assert_eq!(written.unwrap_err().kind(), ErrorKind::Cancelled);
    let checked = Runner::of_circuit(circuit, settings).verify(&Check::exhaustive());
    let found = checked.unwrap();
    assert_eq!((found.words, found.left), (0, 6u64.pow(8)));
}

#[test]
fn the_tallest_tower_fits_a_small_stack() {
    let work = || {
        let group = Group::default();
        let tower = format!("{}80{}", "(2^".repeat(990), ")".repeat(990));
        let word = group.parse(&format!("b t^{tower} a t^-{tower} B")).unwrap();
        let reduced = word.reduce().unwrap();
        assert!(reduced.to_string() == format!("t^(2^{tower})"));
        assert_eq!(reduced.mirrored().is_trivial(), Ok(false));
        assert_eq!(word.conjugacy(&reduced).unwrap().verdict(), Some(true));

        // A circuit for so many nodes is refused, but only after the word has been encoded.
        let spec = Spec::word_problem(group).with_towers(4);
        assert!(runner(spec).run(&[word]).unwrap().all(|x| x.is_err()));
        let solitar = Group::baumslag_solitar(2, 2).unwrap();
        let spec = Spec::word_problem(solitar).with_nodes(4);
        let word = solitar.parse(&format!("a^{tower}"));
        assert!(
            runner(spec)
                .run(&[word.unwrap()])
                .unwrap()
                .all(|x| x.is_err())
        );
        assert!(group.circuit(1 << 12).unwrap().depth() > 0);
        let circuit = group.budgeted_circuit(128, 24).unwrap();
        assert_eq!(
            circuit.simulate(&words(group, &["aA"])),
            Ok(vec![Some(true)])
        );
        let simplified = Export::new(Format::Aiger).with_simplify(true);
        (simplified.write(
            &group.circuit(12).unwrap(),
            Vec::new(),
            &Settings::default(),
        ))
        .unwrap();
    };
    let thread = std::thread::Builder::new().stack_size(256 << 10);
    thread.spawn(work).unwrap().join().unwrap();
}
