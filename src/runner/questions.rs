//! The [`Runner`], and how it takes words, pairs of words and rows of bits.

use super::answer::Answer;
use super::cache::CircuitCache;
use super::choice::prepare_only_size;
use super::job::{Budgets, Job};
use super::schedule::Schedule;
use crate::circuit::Problem;
use crate::encoding::{PairQuestion, Question, Reading, WordQuestion, WordRef};
use crate::error::{Error, Result, Term, message};
use crate::system::threads;
use crate::{Circuit, Settings, Spec, Word, WordList, limits};

/// Answers questions from simulated gates alone, and keeps its circuits for the next ones.
///
/// What the [`Spec`] leaves open follows the questions: the length, the nodes on the inputs, and
/// the budgets, which grow until there is an answer. Answers come in order, each as soon as it is
/// known. A question that is refused, or is still open on cancellation, has an error in its place.
///
/// ```
/// use britton::{Group, Runner, Settings, Spec};
///
/// let group = Group::default();
/// let mut runner = Runner::new(Spec::word_problem(group), Settings::default())?;
/// let words = [group.parse("[a, t]")?, group.parse("b a^(2^80) B = t^(2^80)")?];
/// for (answer, trivial) in runner.run(&words)?.zip([false, true]) {
///     assert_eq!(answer?.verdict(), Some(trivial));
/// }
/// # Ok::<(), britton::Error>(())
/// ```
pub struct Runner {
    pub(super) spec: Spec,
    pub(super) cache: CircuitCache,
    pub(super) budgets: Budgets,
}

impl Runner {
    /// A runner that builds circuits of this kind as they are needed.
    pub fn new(spec: Spec, settings: Settings) -> Result<Self> {
        spec.check()?;
        Ok(Self {
            spec,
            cache: CircuitCache::new(None, settings),
            budgets: Budgets::default(),
        })
    }

    /// A runner that sends everything through this one circuit.
    pub fn of_circuit(circuit: Circuit, settings: Settings) -> Self {
        Self {
            spec: circuit.spec().clone(),
            cache: CircuitCache::new(Some(circuit), settings),
            budgets: Budgets::default(),
        }
    }

    /// Whether each word is trivial, or for [`Spec::conjugate_to`] conjugate to the fixed element.
    pub fn run(&mut self, words: &[Word]) -> Result<impl Iterator<Item = Result<Answer>>> {
        self.ask_words(words.iter().map(WordRef::Parsed), Reading::Verdict)
    }

    /// Like [`Self::run`], and faster where there are many short texts.
    pub fn run_list(&mut self, words: &WordList) -> Result<impl Iterator<Item = Result<Answer>>> {
        if words.group != self.spec.group {
            return Err(Error::new(format!(
                "these are words of {}, not of {}",
                words.group, self.spec.group
            )));
        }
        self.ask_words(words.words(), Reading::Verdict)
    }

    /// Like [`Self::run`], with the reduced [word](Answer::word) from the circuit's outputs.
    pub fn reduce(&mut self, words: &[Word]) -> Result<impl Iterator<Item = Result<Answer>>> {
        self.ask_words(words.iter().map(WordRef::Parsed), Reading::Word)
    }

    /// Whether the two words of each pair are conjugate. With [`Spec::conjugate_to`], the first word
    /// of each pair takes the place of the fixed one; a given circuit must be compiled for it.
    pub fn run_pairs(
        &mut self,
        pairs: &[[Word; 2]],
    ) -> Result<impl Iterator<Item = Result<Answer>>> {
        self.ask_pairs(pairs.iter())
    }

    /// For each row of bits, the outputs of the one circuit that the runner's spec describes.
    pub fn evaluate(&mut self, rows: &[impl AsRef<[bool]> + Sync]) -> Result<Vec<Vec<bool>>> {
        let settings = self.cache.settings().clone();
        settings.on_threads(|| {
            let prepared = self.cache.prepare(&self.spec, Reading::Verdict)?;
            prepared.evaluate(rows)
        })
    }

    /// Like [`Self::evaluate`] on this thread alone, if the circuit is ready and that is quick.
    pub(crate) fn evaluate_if_quick(&self, rows: &[&[bool]]) -> Option<Result<Vec<Vec<bool>>>> {
        let prepared = self.cache.ready(&self.spec, Reading::Verdict)?;
        let evaluate = || threads::on_this_thread(|| prepared.evaluate(rows));
        prepared.is_quick(rows.len()).then(evaluate)
    }

    /// A runner for another thread. The two share their circuits, those that are yet to be built too.
    pub(crate) fn share(&self) -> Self {
        Self {
            spec: self.spec.clone(),
            cache: self.cache.clone(),
            budgets: self.budgets,
        }
    }

    /// Fails at once if the runner cannot do this for any word, or if its one size of circuit passes
    /// a limit.
    pub(crate) fn ask_words<'a, I: Iterator<Item = WordRef<'a>>>(
        &mut self,
        words: I,
        reading: Reading,
    ) -> Result<Schedule<'_, WordQuestion<'a>>> {
        if reading == Reading::Word && self.cache.given().is_some() && !self.spec.reduced {
            return Err(self.compiled_without(Term::Reduced));
        }
        self.spec.check_takes_words()?;
        if reading == Reading::Levels && self.spec.is_solitar() {
            return Err(Error::new(format!("{} has no levels to show", self.spec)));
        }
        let job = self.job(reading)?;
        prepare_only_size(&mut self.cache, &job)?;
        Ok(Schedule::of_words(&mut self.cache, job, words))
    }

    /// Fails at once as [`Self::ask_words`] does.
    pub(crate) fn ask_pairs<'a, I: Iterator<Item = &'a [Word; 2]>>(
        &mut self,
        pairs: I,
    ) -> Result<Schedule<'_, PairQuestion<'a>>> {
        if !self.spec.is_conjugacy() {
            return Err(self.compiled_without(Term::Conjugacy));
        }
        let fixes_first = matches!(self.spec.problem, Problem::ConjugateTo(_));
        let compiled_for = self.fixed_word_of_given_circuit()?;
        let job = self.job(Reading::Verdict)?;
        // Circuits that are compiled for the first words must wait for those words.
        if compiled_for.is_some() || !fixes_first {
            prepare_only_size(&mut self.cache, &job)?;
        }

        let input = job.input_spec();
        let questions = pairs.map(|pair| {
            let question = PairQuestion::new(pair, fixes_first, &input)?;
            match &compiled_for {
                Some(word) if question.fixed_word() != Some(word) => Err(Error::new(format!(
                    "the circuit was compiled for {:.60}, so that must be the first word",
                    self.spec.shown(word)
                ))),
                _ => Ok(question),
            }
        });
        Ok(Schedule::new(&mut self.cache, job, questions))
    }

    /// As it is printed, which is how questions name their fixed words.
    fn fixed_word_of_given_circuit(&self) -> Result<Option<String>> {
        match &self.spec.problem {
            Problem::ConjugateTo(text) if self.cache.given().is_some() => {
                let word = self.spec.group.parse(text)?;
                word.check_printable()?;
                Ok(Some(word.to_string()))
            }
            _ => Ok(None),
        }
    }

    fn compiled_without(&self, option: Term) -> Error {
        Error::new(message!("{} was compiled without {}", self.name(), option))
    }

    /// The runner's name for messages: that of its one circuit, or of its spec.
    pub(super) fn name(&self) -> String {
        match self.cache.given() {
            Some(circuit) => circuit.to_string(),
            None => self.spec.to_string(),
        }
    }

    fn check_length(&self) -> Result<()> {
        let most = limits::SIMULATED_LETTERS as u64;
        let Some(n) = self.spec.length.filter(|&n| n > most) else {
            return Ok(());
        };
        Err(Error::limit(if self.spec.is_about_words() {
            message!(
                "a circuit can be simulated on at most {} letters, not {}; {} needs none",
                most,
                n,
                self.spec.solver()
            )
        } else {
            message!("this circuit can be checked up to size {}, not {}", most, n)
        }))
    }

    /// Fails if the circuits are too long to simulate, or lack the wires that this reading needs.
    pub(super) fn job(&self, reading: Reading) -> Result<Job> {
        self.check_length()?;
        if self.spec.is_uniform() && reading != Reading::Verdict {
            return Err(Error::new(format!(
                "{} outputs only its verdict: reading its levels or a reduced word needs known sizes",
                self.name()
            )));
        }
        let mut spec = self.spec.clone();
        spec.reduced |= reading == Reading::Word;
        // U_n has neither budgets nor towers to fall back on.
        let exact = self.cache.settings().exact || spec.is_uniform();
        Ok(Job {
            spec,
            reading,
            exact,
            budgets: self.budgets,
        })
    }
}
