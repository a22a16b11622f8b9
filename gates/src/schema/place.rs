//! Where in a schema something is wrong.

use std::fmt;

use crate::Malformed;

/// The most characters of an author's text that a message repeats.
const QUOTED: usize = 200;

/// A place in a schema, written like `stage 1 "level", family 17, rule 0`. The default is the schema
/// as a whole, and each method narrows it.
#[derive(Clone, Copy, Debug, Default)]
pub struct Place<'a> {
    stage: Option<usize>,
    stage_name: Option<&'a str>,
    round: Option<u64>,
    part: Option<Part<'a>>,
    rule: Option<usize>,
}

#[derive(Clone, Copy, Debug)]
enum Part<'a> {
    Key(&'a str),
    Definition(&'a str),
    Family(usize),
    Port(&'a str),
}

impl<'a> Place<'a> {
    /// The stage at this position.
    pub fn stage(position: usize, name: &'a str) -> Self {
        Place {
            stage_name: Some(name),
            ..Place::unnamed_stage(position)
        }
    }

    /// A stage whose name has not been read yet.
    pub(super) fn unnamed_stage(position: usize) -> Self {
        Place {
            stage: Some(position),
            ..Place::default()
        }
    }

    /// One round of the stage.
    pub fn round(self, round: u64) -> Self {
        let round = Some(round);
        Place { round, ..self }
    }

    /// A key of the schema or the stage, such as `inputs` or `repeat`.
    pub fn key(self, key: &'a str) -> Self {
        self.part(Part::Key(key))
    }

    /// A parameter or a size of the stage.
    pub fn definition(self, name: &'a str) -> Self {
        self.part(Part::Definition(name))
    }

    /// A family of the stage.
    pub fn family(self, position: usize) -> Self {
        self.part(Part::Family(position))
    }

    /// A port of the stage.
    pub fn port(self, name: &'a str) -> Self {
        self.part(Part::Port(name))
    }

    /// A rule of the family.
    pub fn rule(self, position: usize) -> Self {
        let rule = Some(position);
        Place { rule, ..self }
    }

    /// The error that has this place and this cause.
    pub fn error(self, cause: impl Into<String>) -> Malformed {
        Malformed {
            place: self.to_string(),
            cause: cause.into(),
        }
    }

    fn part(self, part: Part<'a>) -> Self {
        let part = Some(part);
        Place { part, ..self }
    }
}

impl fmt::Display for Place<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let stage = self.stage.map(|position| match self.stage_name {
            Some(name) => format!("stage {position} {}", quoted(name)),
            None => format!("stage {position}"),
        });
        let round = self.round.map(|round| format!("round {round}"));
        let part = self.part.map(|part| match part {
            Part::Key(key) => format!("key {}", quoted(key)),
            Part::Definition(name) => format!("the definition of {}", quoted(name)),
            Part::Family(position) => format!("family {position}"),
            Part::Port(name) => format!("port {}", quoted(name)),
        });
        let rule = self.rule.map(|position| format!("rule {position}"));
        let steps: Vec<String> = [stage, round, part, rule].into_iter().flatten().collect();
        if steps.is_empty() {
            f.write_str("the schema")
        } else {
            f.write_str(&steps.join(", "))
        }
    }
}

/// Some text of a schema for a message: in quotes, with escapes, and cut short if it is long.
pub(super) fn quoted(text: impl fmt::Display) -> String {
    let text = text.to_string();
    match text.char_indices().nth(QUOTED) {
        Some((end, _)) => format!("{:?}…", &text[..end]),
        None => format!("{text:?}"),
    }
}

/// A cause that quotes the sum in which it lies.
pub(super) fn in_sum(sum: impl fmt::Display, cause: impl fmt::Display) -> String {
    format!("in the sum {}, {cause}", quoted(sum))
}
