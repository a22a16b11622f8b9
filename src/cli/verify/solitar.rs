//! `britton verify` for BS(p,pq), whose words are syllables with towers as exponents.

use std::io::{self, Write};

use super::{Arguments, Verdicts, shrink};
use crate::Group;
use crate::baumslag_solitar::Encoded;
use crate::cli::failure::{Failure, Outcome};
use crate::cli::solitar::{Fleet, Reply};
use crate::sample::Sampler;
use crate::word::{Letter, Word, code};

/// The words that are checked at once.
const ROUND: usize = 512;

/// The word over a, t and their inverses whose letters are the digits of `number` in base 4.
fn numbered(group: Group, n: u64, number: u64) -> Word {
    let letter = |at| {
        let digit = number >> (2 * at) & 3;
        code::code(
            if digit < 2 { Letter::A } else { Letter::T },
            digit & 1 == 1,
        )
    };
    Word::from_codes(group, &(0..n).map(letter).collect::<Vec<_>>())
}

/// A word with more nodes than the circuit has counts as unknown.
fn check(fleet: &mut Fleet, words: &[Word]) -> Result<Vec<Verdicts>, Failure> {
    let encoded: Result<Vec<_>, _> = words.iter().map(Encoded::new).collect();
    let verdicts = |(reply, word): (Reply, &Word)| {
        let circuit = match reply {
            Reply::Known(trivial) => Some(trivial),
            Reply::Refused(reason) => return Err(Failure::Refused(reason)),
            _ => None,
        };
        let solver = word.is_trivial()?;
        Ok(Verdicts { circuit, solver })
    };
    fleet
        .answer(&encoded?)?
        .into_iter()
        .zip(words)
        .map(verdicts)
        .collect()
}

/// A word with fewer syllables on which circuit and solver still differ.
fn shrunk(fleet: &mut Fleet, word: &Word) -> Result<Word, Failure> {
    let Ok(count) = u8::try_from(word.syllables().len()) else {
        return Ok(word.clone());
    };
    let spell = |numbers: &[u8]| {
        let kept = numbers
            .iter()
            .filter_map(|&number| usize::from(number).checked_sub(1));
        let syllables = kept.map(|at| word.syllables()[at]).collect();
        Word::new(word.group(), word.integers().clone(), syllables)
    };
    let numbers = shrink::shrink((1..=count).collect(), |candidates| {
        let words: Vec<Word> = candidates.iter().map(|numbers| spell(numbers)).collect();
        Ok::<_, Failure>(check(fleet, &words)?.iter().position(Verdicts::differ))
    })?;
    Ok(spell(&numbers))
}

pub(super) fn run(arguments: &Arguments, mut fleet: Fleet) -> Outcome {
    let (group, n) = (fleet.group(), fleet.n().unwrap_or(1));
    let numbers = arguments.numbers(n as usize, 4)?;
    let total = numbers.end - numbers.start;
    let first = Encoded::new(&match arguments.exhaustive {
        true => numbered(group, n, 0),
        false => Sampler::new(group, n as usize, arguments.seed)?.word(),
    })?;
    if let [Reply::Refused(reason)] = &fleet.answer(&[first])?[..] {
        return Err(Failure::Refused(reason.clone()));
    }
    arguments.admit_time(total, fleet.seconds(total as usize))?;

    let mut sampler = Sampler::new(group, n as usize, arguments.seed)?;
    let mut words: Box<dyn Iterator<Item = Word>> = match arguments.exhaustive {
        true => Box::new(numbers.map(|number| numbered(group, n, number))),
        false => Box::new(
            (0..numbers.end)
                .map(|_| sampler.word())
                .skip(numbers.start as usize),
        ),
    };
    let (mut unknown, mut trivial) = (0, 0);
    for _ in (0..total).step_by(ROUND) {
        let round: Vec<Word> = words.by_ref().take(ROUND).collect();
        for (verdicts, word) in check(&mut fleet, &round)?.into_iter().zip(&round) {
            if verdicts.differ() {
                let word = shrunk(&mut fleet, word)?;
                let word = word.display(arguments.mirror.convention());
                writeln!(io::stdout(), "mismatch: {word}")?;
                return Err(Failure::Failed(format!(
                    "the circuit for {group} and the solver differ on {word}"
                )));
            }
            unknown += u64::from(verdicts.circuit.is_none());
            trivial += u64::from(verdicts.circuit == Some(true));
        }
    }
    super::summarise(total, unknown, trivial)
}
