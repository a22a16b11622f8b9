//! A [`Spec`] and the [`Circuit`] that it describes: building, loading, counting, simulating and
//! writing it.

mod block;
mod dag;
mod design;
mod evaluator;
mod export;
mod family;
mod formula;
mod gate;
mod metadata;
mod name;
mod options;
mod rings;
mod schema;
mod settings;
mod shard;
mod spec;

use std::fmt;
use std::fs::File;
use std::io::Read;
use std::path::Path;
use std::sync::{Arc, OnceLock};

use britton_gates::format::{Metadata, native};
use num_bigint::BigUint;

pub use self::block::Block;
pub use self::dag::Dag;
use self::design::Design;
pub(crate) use self::evaluator::Evaluator;
pub use self::export::{Drawing, Export, Format};
pub use self::family::Family;
pub(crate) use self::gate::GateName;
pub use self::gate::{Gate, Gates};
pub use self::rings::Rings;
pub use self::schema::{Bounds, NamedGate, Schema};
pub use self::settings::{Observer, Settings};
pub use self::shard::Shard;
pub(crate) use self::spec::Problem;
pub use self::spec::Spec;
use crate::encoding::{InputSize, Reading, WordQuestion, WordRef};
use crate::error::{Error, ErrorKind, Result};
use crate::system::figures::approximate;
use crate::{Group, Notation, Word};

/// A threshold circuit. It is held as families of gates, so its size costs nothing until it is
/// simulated or exported. Clones share the families. It prints as its name.
#[derive(Clone)]
pub struct Circuit {
    spec: Spec,
    name: String,
    shared: Arc<Shared>,
}

struct Totals {
    gates: BigUint,
    wires: BigUint,
    depth: u32,
}

/// What the clones of a circuit have in common. The counts and the evaluator are made at their first use.
struct Shared {
    families: britton_gates::Circuit,
    metadata: Metadata,
    /// The most nodes that the power circuit holds, if there is one.
    capacity: Option<u64>,
    totals: OnceLock<Totals>,
    approximate_gates: OnceLock<f64>,
    evaluator: OnceLock<Result<Evaluator>>,
}

fn unreadable(reason: impl fmt::Display) -> Error {
    Error::of_kind(ErrorKind::File, reason.to_string())
}

impl Spec {
    /// Builds the families of gates, in time that grows like the logarithm of the length.
    pub fn build(&self) -> Result<Circuit> {
        let design = Design::new(self)?;
        let plain = self.clone().with_shallow(false);
        let plain = Circuit::new(plain, design.build(self)?, design.capacity(), None);
        Ok(if self.shallow { plain.shallow() } else { plain })
    }
}

impl Group {
    /// The circuit C_n, which decides every word of up to `n` letters. Fails for BS(p,pq), and if
    /// `n`, p or q is past the limits of the generators. [`Spec`] has all other circuits.
    ///
    /// ```
    /// let group = britton::Group::default();
    /// let circuit = group.circuit(16)?;
    /// let words = [group.parse("b a B a b A B A A")?, group.parse("[a, t]")?];
    /// assert_eq!(circuit.simulate(&words)?, [Some(true), Some(false)]);
    /// # Ok::<(), britton::Error>(())
    /// ```
    pub fn circuit(self, n: usize) -> Result<Circuit> {
        self.on_letters(n)?.build()
    }

    /// Like [`Group::circuit`], but with room for only so many nodes in its power circuit. It is
    /// much smaller for long words, and never wrong, but may leave a word undecided.
    ///
    /// ```
    /// let group = britton::Group::default();
    /// assert!(group.budgeted_circuit(1024, 64)?.gates() * 10u8 < group.circuit(1024)?.gates());
    /// # Ok::<(), britton::Error>(())
    /// ```
    pub fn budgeted_circuit(self, n: usize, nodes: usize) -> Result<Circuit> {
        self.on_letters(n)?.with_nodes(nodes as u64).build()
    }

    fn on_letters(self, n: usize) -> Result<Spec> {
        if self.is_baumslag_solitar() {
            return Err(Error::new(format!(
                "C_n is for the groups G(p,pq), not for {self}"
            )));
        }
        Ok(Spec::word_problem(self).with_length(n as u64))
    }
}

impl Circuit {
    pub(crate) fn new(
        mut spec: Spec,
        families: britton_gates::Circuit,
        capacity: Option<u64>,
        metadata: Option<Metadata>,
    ) -> Self {
        spec.settle_nodes();
        let shared = Arc::new(Shared {
            metadata: metadata.unwrap_or_else(|| metadata::describe(&spec, capacity, &families)),
            families,
            capacity,
            totals: OnceLock::new(),
            approximate_gates: OnceLock::new(),
            evaluator: OnceLock::new(),
        });
        let name = spec.to_string();
        Self { spec, name, shared }
    }

    /// Opens a `.circuit` file, with the very gates that were [saved](Self::save).
    pub fn load(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let file = File::open(path).map_err(|error| unreadable(native::Error::from(error)));
        let circuit = (file.and_then(Self::read)).map_err(|error| error.within(path.display()))?;
        let name = format!("{circuit} from {}", path.display());
        Ok(circuit.named(name))
    }

    /// Like [`Self::load`], from a stream that [`Export::write`] has written in [`Format::Circuit`].
    pub fn read(stream: impl Read) -> Result<Self> {
        let (families, mut metadata) = native::read(stream).map_err(unreadable)?;
        let (spec, capacity) = metadata::read(&metadata, &families).map_err(unreadable)?;
        metadata::complete(&mut metadata, &spec);
        Ok(Self::new(spec, families, capacity, Some(metadata)))
    }

    /// The same function in about two thirds of the depth, for at most twice the gates. NOT moves to
    /// the inputs, and on the longest paths gates are merged into those that read them. A circuit
    /// that is shallow already stays as it is.
    ///
    /// ```
    /// let circuit = britton::Group::default().circuit(32)?;
    /// assert!(circuit.shallow().depth() < circuit.depth());
    /// # Ok::<(), britton::Error>(())
    /// ```
    pub fn shallow(&self) -> Self {
        if self.spec.shallow {
            return self.clone();
        }
        let spec = self.spec.clone().with_shallow(true);
        let mut metadata = self.shared.metadata.clone();
        metadata.insert("shallow".to_owned(), "true".to_owned());
        // A loaded circuit keeps the name of its file, which follows that of its spec.
        let name = match self.name.strip_prefix(&self.spec.to_string()) {
            Some(origin) => format!("{spec}{origin}"),
            None => format!("{self}, shallow"),
        };
        let families = self.families().shallow();
        Self::new(spec, families, self.shared.capacity, Some(metadata)).named(name)
    }

    pub(crate) fn named(self, name: String) -> Self {
        Self { name, ..self }
    }

    /// The same circuit, with a name that shows its fixed word in this notation.
    pub(crate) fn shown_in(mut self, notation: Option<Notation>) -> Self {
        let before = self.spec.to_string();
        self.spec.shown_in = notation;
        self.name = self.name.replacen(&before, &self.spec.to_string(), 1);
        self
    }

    pub(crate) fn families(&self) -> &britton_gates::Circuit {
        &self.shared.families
    }

    /// The most nodes that the power circuit holds, if there is one.
    pub(crate) fn capacity(&self) -> Option<u64> {
        self.shared.capacity
    }

    /// The size of the input of a circuit for words.
    pub(crate) fn input_size(&self) -> InputSize {
        let size = self.spec.input_spec(true).only_size();
        size.expect("a circuit's sizes are settled")
    }

    /// The number of gates, found without counting the wires.
    pub(crate) fn approximate_gates(&self) -> f64 {
        let families = self.families().families().iter();
        let count = || families.map(|family| approximate(&family.gates())).sum();
        *self.shared.approximate_gates.get_or_init(count)
    }

    fn totals(&self) -> &Totals {
        self.shared.totals.get_or_init(|| {
            let size = self.families().size();
            Totals {
                gates: size.gates,
                wires: size.wires,
                depth: size.depth,
            }
        })
    }

    /// Which circuit this is.
    pub fn spec(&self) -> &Spec {
        &self.spec
    }

    /// The most letters that a word may have; for BS(p,pq) its syllables, and for a block its size.
    pub fn length(&self) -> usize {
        self.spec.length.unwrap_or_default() as usize
    }

    /// The number of input wires.
    pub fn inputs(&self) -> u64 {
        self.families().inputs()
    }

    /// The name of each output port and the number of its wires, in order.
    pub fn outputs(&self) -> impl Iterator<Item = (&str, usize)> {
        let ports = self.families().outputs().iter();
        ports.map(|port| (port.name.as_str(), port.len()))
    }

    /// The number of gates.
    pub fn gates(&self) -> BigUint {
        self.totals().gates.clone()
    }

    /// The number of wires.
    pub fn wires(&self) -> BigUint {
        self.totals().wires.clone()
    }

    /// The longest path through the families of gates. That through single gates, which
    /// [`Dag::layers`] gives, can be a little shorter.
    pub fn depth(&self) -> u32 {
        self.totals().depth
    }

    fn evaluator(&self) -> Result<&Evaluator> {
        let prepare = || Evaluator::new(self, Reading::Verdict, &Settings::without_time_limit());
        let evaluator = self.shared.evaluator.get_or_init(prepare);
        evaluator.as_ref().map_err(Error::clone)
    }

    /// Sends the words through the gates, on rayon's threads. For each, the result says whether it
    /// is trivial (or conjugate to the fixed element), or is `None` if a budget ran out. Many words
    /// at once cost far less than one at a time. A [`Runner`](crate::Runner) does more.
    ///
    /// Fails if the circuit takes no single words, if a word is of another group or too long, and
    /// if the simulation would pass the limit on memory.
    pub fn simulate(&self, words: &[Word]) -> Result<Vec<Option<bool>>> {
        self.spec.check_takes_words()?;
        let evaluator = self.evaluator()?;
        let input = self.spec.input_spec(true);
        let questions = (1..).zip(words).map(|(number, word)| {
            let question = WordQuestion::new(WordRef::Parsed(word), &input);
            question.map_err(|_| Error::new(format!("word {number} does not fit {self}")))
        });
        let questions = questions.collect::<Result<Vec<_>>>()?;
        let settings = Settings::default();
        let outputs = evaluator.ask(self, questions.iter(), Reading::Verdict, &settings)?;
        outputs.verdicts(&questions)
    }

    /// For each row of [inputs](Self::inputs), the values of all [outputs](Self::outputs).
    ///
    /// ```
    /// let sum = britton::Spec::block(Default::default(), "count".parse()?).with_length(3).build()?;
    /// assert_eq!(sum.evaluate(&[[true, false, true]])?[0][..2], [false, true]);
    /// # Ok::<(), britton::Error>(())
    /// ```
    pub fn evaluate(&self, rows: &[impl AsRef<[bool]>]) -> Result<Vec<Vec<bool>>> {
        self.evaluator()?.evaluate(self, rows, &Settings::default())
    }
}

impl fmt::Display for Circuit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.name)
    }
}

impl fmt::Debug for Circuit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.name)
    }
}
