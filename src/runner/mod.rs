//! Questions through gates: the [`Runner`] groups them by size, builds the circuits that they need,
//! simulates those, and tries again on a larger budget where a circuit says *unknown*.

mod answer;
pub(crate) mod circuits;
mod explain;
pub(crate) mod schedule;
#[cfg(test)]
mod tests;

pub use self::answer::Answer;
use self::circuits::{Circuits, Job};
pub(crate) use self::schedule::Schedule;
use crate::circuit::Problem;
use crate::encoding::numbers::{self, Operands, Rows};
use crate::encoding::{PairQuestion, Question, Reading, WordQuestion, WordRef};
use crate::error::{Error, Result, Term, message};
use crate::{Circuit, Settings, Spec, Word, WordList, limits};

/// Answers questions from simulated gates alone, and keeps its circuits for the next ones.
///
/// What the [`Spec`] leaves open follows the questions: the length, the nodes on the inputs, and
/// the budget, which doubles until there is an answer. Answers come in order, each as soon as it is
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
    pub(crate) spec: Spec,
    pub(crate) circuits: Circuits,
}

impl Runner {
    /// A runner that builds circuits of this kind as they are needed.
    pub fn new(spec: Spec, settings: Settings) -> Result<Self> {
        spec.check()?;
        let circuits = Circuits::new(None, settings);
        Ok(Self { spec, circuits })
    }

    /// A runner that sends everything through this one circuit.
    pub fn of_circuit(circuit: Circuit, settings: Settings) -> Self {
        let spec = circuit.spec().clone();
        let circuits = Circuits::new(Some(circuit), settings);
        Self { spec, circuits }
    }

    /// Whether each word is trivial, or for [`Spec::conjugate_to`] conjugate to the fixed element.
    pub fn run(&mut self, words: &[Word]) -> Result<impl Iterator<Item = Result<Answer>>> {
        self.ask_words(words.iter().map(WordRef::Parsed), Reading::Verdict)
    }

    /// Like [`Self::run`], and faster where there are many short texts.
    pub fn run_list(&mut self, words: &WordList) -> Result<impl Iterator<Item = Result<Answer>>> {
        let (given, own) = (words.group, self.spec.group);
        if given != own {
            return Err(Error::new(format!(
                "these are words of {given}, not of {own}"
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
        let settings = self.circuits.settings.clone();
        settings.on_threads(|| {
            let (circuit, evaluator) = self.circuits.prepare(&self.spec, Reading::Verdict)?;
            evaluator.evaluate(&circuit, rows, &settings)
        })
    }

    /// Runs a block on numbers, which are written like exponents and parted by spaces or commas.
    /// Returns each output's name and values, in that notation. The digits of `compact` come highest
    /// first.
    ///
    /// ```
    /// let spec = britton::Spec::block(Default::default(), "iterated-addition".parse()?);
    /// let results = britton::Runner::new(spec, Default::default())?.run_block("13 29 7")?;
    /// assert_eq!(results, [("sum".to_owned(), vec!["49".to_owned()])]);
    /// # Ok::<(), britton::Error>(())
    /// ```
    pub fn run_block(&mut self, numbers: &str) -> Result<Vec<(String, Vec<String>)>> {
        Ok(self.read_block(numbers, Reading::Verdict)?.0)
    }

    /// The outputs of a block, and with [`Reading::Levels`] the rows of its inner stages.
    pub(crate) fn read_block(&mut self, numbers: &str, reading: Reading) -> Result<(Rows, Rows)> {
        let Spec {
            problem: Problem::Block(block),
            length,
            nodes,
            ..
        } = self.spec
        else {
            return Err(Error::new(format!("{} is no block", self.spec)));
        };
        let (group, settings) = (
            self.spec.group.for_circuits()?,
            self.circuits.settings.clone(),
        );
        let length = match length {
            None if self.spec.is_uniform() => Some(Operands::least_size(block.0, group, numbers)?),
            length => length,
        };
        let size = length.map(|length| self.spec.block_size(length));
        let operands = Operands::new(block.0, group, numbers, size, nodes)?;
        let shape = operands.shape;
        // A circuit that is given, or that comes from a schema, cannot be fitted to the numbers.
        let mut fixed = self.circuits.given().cloned();
        if fixed.is_none() && self.spec.is_uniform() {
            fixed = Some(self.spec.clone().with_length(length).build()?);
        }
        let circuit = match fixed.zip(operands.least) {
            Some((given, own)) if own == shape => given,
            Some((given, own)) => {
                let (takes, needs) = (block.0.describe(own), block.0.describe(shape));
                return Err(Error::new(format!(
                    "{given} takes {takes}; these need {needs}"
                )));
            }
            None => {
                let (count, width, base) =
                    (shape.count() as u64, shape.width() as u64, group.base());
                let name = format!(
                    "{} for {count} × {width} digits in base {base}",
                    block.name()
                );
                let spec = self.spec.clone().with_length(count).with_nodes(width);
                let families = block.0.build(group, shape);
                let plain =
                    Circuit::new(spec.with_shallow(false), families, None, None).named(name);
                if self.spec.shallow {
                    plain.shallow()
                } else {
                    plain
                }
            }
        };
        settings.on_threads(|| {
            let mut only = Circuits::new(Some(circuit), settings.clone());
            let (circuit, evaluator) = only.prepare(&self.spec, reading)?;
            let outputs = evaluator.run(&circuit, &operands.inputs()?, &settings)?;
            let wires = outputs.readout(circuit.families(), 0);
            let stages = match numbers::stages(group, &wires) {
                None if reading == Reading::Levels => {
                    return Err(Error::new(format!("{circuit} has no stages to show")));
                }
                stages => stages.unwrap_or_default(),
            };
            Ok((numbers::results(group, circuit.families(), &wires)?, stages))
        })
    }

    /// The runner's name for messages: that of its one circuit, or of its spec.
    pub(crate) fn name(&self) -> String {
        (self.circuits.given()).map_or(self.spec.to_string(), Circuit::to_string)
    }

    pub(crate) fn job(&self, reading: Reading, exact: bool) -> Result<Job> {
        let (mut spec, most) = (self.spec.clone(), limits::SIMULATED_LETTERS as u64);
        if let Some(n) = spec.length.filter(|&n| n > most) {
            return Err(Error::limit(message!(
                "a circuit can be simulated on at most {} letters, not {}; {} needs none",
                most,
                n,
                Term::Solver
            )));
        }
        if spec.is_uniform() && reading != Reading::Verdict {
            return Err(Error::new(format!(
                "{} outputs only its verdict: reading its levels or a reduced word needs known sizes",
                self.name()
            )));
        }
        spec.reduced |= reading == Reading::Word;
        // U_n has neither budgets nor towers to fall back on.
        let exact = exact || self.circuits.settings.exact || spec.is_uniform();
        Ok(Job {
            spec,
            reading,
            exact,
        })
    }

    /// Fails if the runner cannot do this for any word, or its one size of circuit passes a limit.
    pub(crate) fn word_job(&mut self, reading: Reading, exact: bool) -> Result<Job> {
        if reading == Reading::Word && self.circuits.given().is_some() && !self.spec.reduced {
            let name = self.name();
            return Err(Error::new(message!(
                "{} was compiled without {}",
                name,
                Term::Reduced
            )));
        }
        self.spec.check_takes_words()?;
        if reading == Reading::Levels && self.spec.is_solitar() {
            return Err(Error::new(format!("{} has no levels to show", self.spec)));
        }
        let job = self.job(reading, exact)?;
        self.circuits.prepare_only_size(&job)?;
        Ok(job)
    }

    pub(crate) fn ask_words<'a, I: Iterator<Item = WordRef<'a>>>(
        &mut self,
        words: I,
        reading: Reading,
    ) -> Result<Schedule<'_, WordQuestion<'a>>> {
        let job = self.word_job(reading, false)?;
        Ok(Schedule::of_words(&mut self.circuits, job, words))
    }

    pub(crate) fn ask_pairs<'a, I: Iterator<Item = &'a [Word; 2]>>(
        &mut self,
        pairs: I,
    ) -> Result<Schedule<'_, PairQuestion<'a>>> {
        let is_given = self.circuits.given().is_some();
        let (fixes_first, compiled_for) = match &self.spec.problem {
            Problem::Conjugacy => (false, None),
            Problem::ConjugateTo(word) if is_given => {
                let word = self.spec.group.parse(word)?;
                (
                    true,
                    Some(word.check_printable().map(|()| word.to_string())?),
                )
            }
            Problem::ConjugateTo(_) => (true, None),
            _ => {
                return Err(Error::new(message!(
                    "{} was compiled without {}",
                    self.name(),
                    Term::Conjugacy
                )));
            }
        };
        let job = self.job(Reading::Verdict, false)?;
        if is_given || !fixes_first {
            self.circuits.prepare_only_size(&job)?;
        }
        let (input, spec) = (job.input_spec(), &self.spec);
        let questions = pairs.map(|pair| {
            let question = PairQuestion::new(pair, fixes_first, &input)?;
            match &compiled_for {
                Some(word) if question.fixed_word() != Some(word) => Err(Error::new(format!(
                    "the circuit was compiled for {:.60}, so that must be the first word",
                    spec.shown(word)
                ))),
                _ => Ok(question),
            }
        });
        Ok(Schedule::new(&mut self.circuits, job, questions))
    }
}
