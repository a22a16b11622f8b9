//! A circuit against the sequential solver, with which it shares no code.

mod blocks;
mod cases;
mod exhaustive;
mod nodes;
mod pairs;
mod shrink;
mod towers;
mod words;

use std::ops::Range;

use britton_groups::integer::Int;
use britton_groups::word::{Letter, Syllable};
use rayon::prelude::*;

use self::exhaustive::Exhaustive;
use self::words::Words;
use crate::Runner;
use crate::algebra::Solver;
use crate::encoding::{Question, Reading, WordQuestion, WordRef};
use crate::error::{Error, ErrorKind, Result, Term, message};
use crate::runner::circuits::Job;
use crate::runner::schedule::Schedule;
use crate::system::figures::duration;
use crate::{Shard, Word, limits};

/// The inputs on which [`Runner::verify`] checks a circuit: words, pairs of words or numbers.
#[derive(Clone, Debug)]
pub struct Check {
    /// The count and the seed, unless all words are taken.
    sample: Option<(u64, u64)>,
    shard: Option<Shard>,
    skip: u64,
}

impl Check {
    /// So many of the [samples](crate::Group::samples) of the circuit's length, or so many hard
    /// inputs of another kind.
    pub fn sample(count: u64, seed: u64) -> Self {
        Self {
            sample: Some((count, seed)),
            shard: None,
            skip: 0,
        }
    }

    /// All 6ⁿ words of the circuit's length n, or all 4ⁿ in BS(p,pq). For other circuits all pairs
    /// of words, all words on every reduced power circuit, or all operands.
    pub fn exhaustive() -> Self {
        Self {
            sample: None,
            shard: None,
            skip: 0,
        }
    }

    /// Only one part of those words. The counts of all parts add up.
    pub fn with_shard(mut self, shard: impl Into<Option<Shard>>) -> Self {
        self.shard = shard.into();
        self
    }

    /// Leaves out the first words of the check or of its shard, to go on where one was cancelled.
    pub fn with_skip(mut self, words: u64) -> Self {
        self.skip = words;
        self
    }

    /// The numbers of the inputs to check, among so many in all.
    fn numbers(&self, total: u64) -> Result<Range<u64>> {
        let part = self.shard.map_or(0..total, |shard| shard.part(total));
        match (self.skip, part.end - part.start) {
            (skip, count) if skip <= count => Ok(part.start + skip..part.end),
            (skip, count) => Err(Error::new(format!(
                "cannot skip {skip} inputs of a check that has {count}"
            ))),
        }
    }
}

/// What [`Runner::verify`] has found.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Verification {
    /// The words, pairs or lists of operands that were checked.
    pub words: u64,
    /// Those that the circuit or the solver left open, or that a block does not take.
    pub unknown: u64,
    /// Those that are trivial, or conjugate.
    pub trivial: u64,
    /// The words that were not reached, because the check was cancelled or found a mismatch.
    pub left: u64,
    /// An input on which circuit and solver differ. The check ends at the first.
    pub mismatch: Option<Mismatch>,
}

/// An input on which a circuit is wrong.
#[derive(Clone, Debug)]
#[non_exhaustive]
#[expect(clippy::large_enum_variant, reason = "a check finds at most one")]
pub enum Mismatch {
    /// A word, which has been shrunk.
    Word(Word),
    /// Two words, of which the first may be the circuit's fixed one.
    Pair(Box<[Word; 2]>),
    /// Operands of a block.
    #[non_exhaustive]
    Numbers {
        /// As [`Runner::run_block`] reads them.
        numbers: String,
        /// The name of an output that is wrong.
        output: String,
    },
}

/// What the circuit and the solver say about one word.
struct Verdicts {
    circuit: Option<bool>,
    solver: bool,
}

impl Verdicts {
    fn differ(&self) -> bool {
        self.circuit == Some(!self.solver)
    }
}

impl Runner {
    /// Compares the circuit with the sequential solver or its arithmetic. The spec needs a length.
    /// If the observer cancels the check, the result has the counts so far.
    ///
    /// ```
    /// use britton::{Check, Group, Runner};
    ///
    /// let mut runner = Runner::of_circuit(Group::default().circuit(6)?, Default::default());
    /// let found = runner.verify(&Check::exhaustive())?;
    /// assert!(found.mismatch.is_none());
    /// assert_eq!((found.words, found.trivial), (46_656, 1128));
    /// # Ok::<(), britton::Error>(())
    /// ```
    pub fn verify(&mut self, check: &Check) -> Result<Verification> {
        let settings = self.circuits.settings.clone();
        settings.on_threads(|| {
            if let Some(cases) = cases::of_spec(&self.spec, check.sample.map(|(_, seed)| seed))? {
                return self.verify_cases(&*cases, check);
            }
            let (job, mut words) = self.begin_check(check)?;
            let mut found = Verification {
                left: words.left(),
                ..Verification::default()
            };
            match self.check_words(&job, &mut words, &mut found) {
                Err(error) if error.kind() != ErrorKind::Cancelled => Err(error),
                _ => Ok(found),
            }
        })
    }

    /// Checks round by round. The counts always are those of the first `found.words` words.
    fn check_words(
        &mut self,
        job: &Job,
        words: &mut Words,
        found: &mut Verification,
    ) -> Result<()> {
        let settings = self.circuits.settings.clone();
        words.draw_earlier(&settings)?;
        let _task = settings.task("words", Some(words.left()));
        let mut quick = None;
        if let Some(((group, n), size)) = words.exhaust().zip(job.input_spec().only_size()) {
            let choice = self.circuits.of_size(job, size, 0)?;
            quick = Exhaustive::new(group, n).ok().map(|all| (all, choice));
        }
        while words.left() > 0 {
            let numbers = words.next_numbers();
            if let Some((all, choice)) = &mut quick
                && let Some((unknown, trivial)) = all.count(numbers.clone(), choice, &settings)?
            {
                let count = numbers.end - numbers.start;
                words.skip(count);
                (found.words, found.left) = (found.words + count, found.left - count);
                (found.unknown, found.trivial) = (found.unknown + unknown, found.trivial + trivial);
                settings.observer().advance(found.words);
                continue;
            }
            let round = words.next_round();
            for (verdicts, word) in self.compare(job, &round)?.into_iter().zip(round) {
                if verdicts.differ() {
                    found.mismatch = Some(self.mismatch(job, &word.to_word(job.spec.group)));
                    return Ok(());
                }
                (found.words, found.left) = (found.words + 1, found.left - 1);
                found.unknown += u64::from(verdicts.circuit.is_none());
                found.trivial += u64::from(verdicts.circuit == Some(true));
            }
            settings.observer().advance(found.words);
        }
        Ok(())
    }

    /// Refuses a check that cannot be done, or would take too long.
    fn begin_check(&mut self, check: &Check) -> Result<(Job, Words)> {
        let spec = &self.spec;
        let n = (spec.length).ok_or_else(|| Error::new(format!("{spec} needs a length")))?;
        let whole = check.clone().with_shard(None).with_skip(0);
        let new_words = |check| Words::new(spec.group, n as usize, check);
        let (mut words, mut unsharded) = (new_words(check)?, new_words(&whole)?);
        let job = self.word_job(Reading::Verdict, true)?;
        let size = match job.input_spec().only_size() {
            Some(size) => size,
            None => WordQuestion::new(unsharded.take(1)[0], &job.input_spec())?.size(),
        };
        let evaluator = self.circuits.of_size(&job, size, 0)?.evaluator;
        words.shorten_rounds(|count| evaluator.seconds(count));
        let (own, earlier) = words.seconds_of_drawing();
        let checking = own + evaluator.seconds(words.left() as usize);
        let inputs = format!("{} words", words.left());
        let (serial, parallel) = (earlier + own, checking - own);
        let is_wasteful = earlier > checking;
        self.check_time(&inputs, [serial, parallel], is_wasteful)?;
        Ok((job, words))
    }

    /// Refuses a check that would take too long, and announces a long one. The seconds are those of
    /// the work for one thread and of the work for all. A check `is_wasteful` if most of its time
    /// goes into drawing samples that belong to earlier shards.
    fn check_time(
        &self,
        inputs: &str,
        [serial, parallel]: [f64; 2],
        is_wasteful: bool,
    ) -> Result<()> {
        let advice = if is_wasteful {
            message!(
                "most of that time goes into drawing the earlier words again, so give each job its \
                 own {} instead",
                Term::Seed
            )
        } else {
            message!("{} splits the work", Term::Shard)
        };
        let (settings, time) = (&self.circuits.settings, duration(serial + parallel));
        let estimate = format!("checking {inputs} would take about {time} on one core");
        let seconds = serial + parallel / rayon::current_num_threads() as f64;
        if serial + parallel > limits::VERIFY_SECONDS && !settings.force {
            let limit = duration(limits::VERIFY_SECONDS);
            return Err(Error::limit(message!(
                "{}, and the limit is {}; {}, and {} overrides the limit",
                estimate,
                limit,
                advice,
                Term::Force
            )));
        } else if seconds > limits::QUIET_SECONDS {
            settings.note(if is_wasteful {
                message!("{}; {}", estimate, advice)
            } else {
                message!("checking {} will take about {}", inputs, duration(seconds))
            });
        }
        Ok(())
    }

    /// A word with more nodes than the circuit takes counts as unknown.
    fn compare(&mut self, job: &Job, words: &[WordRef]) -> Result<Vec<Verdicts>> {
        let answers = Schedule::of_words(&mut self.circuits, job.clone(), words.iter().copied());
        let verdicts = answers.map(|answer| match answer {
            Err(error) if error.kind() == ErrorKind::Invalid => Ok(None),
            answer => Ok(answer?.verdict()),
        });
        let verdicts = verdicts.collect::<Result<Vec<_>>>()?;
        let both = words.par_iter().zip(verdicts).map_init(
            || Solver::new(job.spec.group),
            |solver, (word, circuit)| {
                Ok(Verdicts {
                    circuit,
                    solver: word.is_trivial(solver)?,
                })
            },
        );
        both.collect()
    }

    /// The word itself stands if the shrinking is cancelled.
    fn mismatch(&mut self, job: &Job, word: &Word) -> Mismatch {
        Mismatch::Word(self.shrink(job, word).unwrap_or_else(|_| word.clone()))
    }

    /// A word with fewer syllables on which circuit and solver still differ.
    fn shrink(&mut self, job: &Job, word: &Word) -> Result<Word> {
        let spell = |syllables| Word::new(word.group(), word.integers().clone(), syllables);
        let blank = Syllable::new(Letter::Blank, Int::ONE);
        let shrunk = shrink::shrink(word.syllables().to_vec(), blank, |candidates| {
            let words: Vec<Word> = candidates.iter().cloned().map(spell).collect();
            let words: Vec<WordRef> = words.iter().map(WordRef::Parsed).collect();
            Ok(self.compare(job, &words)?.iter().position(Verdicts::differ))
        });
        shrunk.map(spell)
    }
}
