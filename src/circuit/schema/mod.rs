//! A [`Schema`]: one finite description of a circuit U_n for every n.

mod bounds;
mod gate;
mod uniform;

use std::fmt;
use std::fs::File;
use std::io::Read;
use std::path::Path;
use std::str::FromStr;
use std::sync::Arc;

use britton_gates::schema::{self, Place, limits};
use encoding_rs_io::DecodeReaderBytes;

pub use self::bounds::Bounds;
pub use self::gate::NamedGate;
pub(crate) use self::uniform::Uniform;
use super::formula::check_names;
use super::metadata::is_plain;
use super::{Problem, Spec, unreadable};
use crate::error::{Error, ErrorKind, Result};
use crate::{Block, Group};

/// The values of the key `circuit` that mean something here. Any other names a family of its own.
const WORD_PROBLEM: &str = "word-problem";
const BLOCK: &str = "block";

/// One finite description of a circuit U_n for every n, which `docs/manual/schemas.md` defines.
/// It comes from [`Spec::schema`], from a [file](Schema::load), or from JSON by `parse`. Clones
/// share it, and it prints as the name of its circuits.
///
/// ```
/// let schema = britton::Schema::load("examples/parity.json")?;
/// let circuit = schema.spec().with_length(3).build()?;
/// assert_eq!(circuit.to_string(), "U_3 of parity");
/// assert_eq!(circuit.evaluate(&[[true, true, true], [true, false, true]])?, [[true], [false]]);
/// # Ok::<(), britton::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Schema {
    stages: Arc<schema::Schema>,
    problem: Problem,
    group: Group,
}

impl Schema {
    fn new(stages: schema::Schema) -> Result<Self> {
        check_labels(&stages)?;
        let (problem, group) = purpose(&stages)?;
        Ok(Self {
            stages: Arc::new(stages),
            problem,
            group,
        })
    }

    /// Opens a file of JSON, in UTF-8 or with a byte order mark.
    pub fn load(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let schema = File::open(path).map_err(unreadable).and_then(Self::read);
        schema.map_err(|error| error.within(path.display()))
    }

    pub(crate) fn read(stream: impl Read) -> Result<Self> {
        // One byte more than the limit shows that a stream passes it, even if it never ends.
        let mut decoded = DecodeReaderBytes::new(stream).take(limits::BYTES as u64 + 1);
        let mut bytes = Vec::new();
        decoded.read_to_end(&mut bytes).map_err(unreadable)?;
        String::from_utf8_lossy(&bytes).parse().map_err(unreadable)
    }

    /// The JSON that `britton schema` prints, with one family on each line.
    pub fn to_json(&self) -> String {
        self.stages.to_json()
    }

    /// Its circuits, with the length left open.
    pub fn spec(&self) -> Spec {
        Spec {
            problem: self.problem.clone(),
            group: self.group,
            uniform: Some(Uniform::Given(self.clone())),
            ..Spec::default()
        }
    }
}

/// What the circuits of a schema take and answer.
fn purpose(stages: &schema::Schema) -> Result<(Problem, Group)> {
    let in_key = |key| move |error: Error| error.within(Place::default().key(key));
    let missing = |key| Error::new(format!("a {} schema needs the key {key:?}", stages.circuit));
    let group = stages.group.as_deref().map(str::parse::<Group>);
    match stages.circuit.as_str() {
        WORD_PROBLEM => {
            let group = group.ok_or_else(|| missing("group"))?;
            let group = group.and_then(baumslag_group).map_err(in_key("group"))?;
            Ok((Problem::Words, group))
        }
        BLOCK => {
            let name = stages.block.as_deref().ok_or_else(|| missing("block"))?;
            let block: Block = name.parse().map_err(in_key("block"))?;
            let group = group.unwrap_or(Ok(Group::default()));
            let group = group.and_then(baumslag_group).map_err(in_key("group"))?;
            Ok((Problem::Block(block), group))
        }
        name => {
            check_names([name]).map_err(in_key("circuit"))?;
            Ok((Problem::Formula(name.to_owned()), Group::default()))
        }
    }
}

/// The circuits of BS(p,pq) take syllables on a power circuit, which no schema describes.
fn baumslag_group(group: Group) -> Result<Group> {
    if group.is_baumslag_solitar() {
        return Err(Error::new(format!("expected a group G(p,pq), not {group}")));
    }
    Ok(group)
}

/// The names of blocks and ports end up in tables, pictures and saved circuits. Which ports are the
/// outputs can depend on n, so the rule holds for all of them.
fn check_labels(stages: &schema::Schema) -> Result<()> {
    for (position, stage) in stages.stages.iter().enumerate() {
        let place = Place::stage(position, &stage.name);
        for port in &stage.ports {
            check_names([&port.name[..]]).map_err(|error| error.within(place.port(&port.name)))?;
        }
        if let Some(family) = stage.families.iter().position(|x| !is_plain(&x.block)) {
            let place = place.family(family);
            return Err(Error::new(format!(
                "{place}: the name of a block may hold ASCII letters, digits, _, / and, after \
                 the start, spaces and -"
            )));
        }
    }
    Ok(())
}

impl FromStr for Schema {
    type Err = Error;

    fn from_str(json: &str) -> Result<Self> {
        let json = json.strip_prefix('\u{feff}').unwrap_or(json);
        let stages = schema::Schema::from_json(json);
        Self::new(stages.map_err(|fault| Error::of_kind(ErrorKind::Syntax, fault.to_string()))?)
    }
}

impl fmt::Display for Schema {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.spec().fmt(f)
    }
}

impl fmt::Debug for Schema {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self}")
    }
}
