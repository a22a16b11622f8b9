//! The rules of the grammar that do not depend on n. The checker, the expander and the queries rely
//! on all of them and test none.

use std::collections::HashSet;

use super::json::KINDS;
use super::place::quoted;
use super::scope::Scope;
use super::{Family, Place, Port, Rule, Schema, Source, Stage, limits};
use crate::model::check::{Checked, ensure};
use crate::{Kind, Malformed};

impl Schema {
    /// Tests that the schema keeps to the grammar and its [`limits`].
    ///
    /// Every name is then defined once, before it is used, and every index is in scope. A read of a
    /// gate names an earlier family and has an index for each axis. A read of a port names one of
    /// this or an earlier stage with as many axes, and stands in no port.
    pub fn validate(&self) -> Result<(), Malformed> {
        let whole = Place::default();
        self.validate_head().map_err(|cause| whole.error(cause))?;
        let scope = Scope::of(["n"]);
        (scope.admit(&self.logarithm)).map_err(|cause| whole.key("L").error(cause))?;
        let scope = Scope::of(["n", "L"]);
        (scope.admit(&self.inputs)).map_err(|cause| whole.key("inputs").error(cause))?;

        let mut ports = HashSet::new();
        for (position, stage) in self.stages.iter().enumerate() {
            let place = Place::stage(position, &stage.name);
            validate_stage_head(stage).map_err(|cause| place.error(cause))?;
            (scope.admit(&stage.repeat)).map_err(|cause| place.key("repeat").error(cause))?;
            ports.extend((stage.ports.iter()).map(|port| (port.name.as_str(), port.shape.len())));
            validate_round(stage, &ports, place)?;
        }
        Ok(())
    }

    fn validate_head(&self) -> Checked {
        validate_name(&self.circuit)?;
        for name in self.group.iter().chain(&self.block) {
            validate_name(name)?;
        }
        ensure!(!self.stages.is_empty(), "it has no stage");
        at_most(self.stages.len(), limits::STAGES, "stages")
    }
}

/// The name and the number of axes of each port that a rule may read.
type Ports<'a> = HashSet<(&'a str, usize)>;

fn at_most(count: usize, limit: usize, what: &str) -> Checked {
    ensure!(count <= limit, "it has more than {limit} {what}");
    Ok(())
}

fn validate_name(name: &str) -> Checked {
    ensure!(!name.is_empty(), "a name is empty");
    validate_text(name)
}

fn validate_text(text: &str) -> Checked {
    ensure!(
        text.len() <= limits::NAME && !text.contains(char::is_control),
        "the name {} has a control character, or more than {} bytes",
        quoted(text),
        limits::NAME
    );
    Ok(())
}

fn validate_stage_head(stage: &Stage) -> Checked {
    validate_name(&stage.name)?;
    let definitions = stage.parameters.len() + stage.sizes.len();
    at_most(definitions, limits::FAMILIES, "parameters and sizes")?;
    at_most(stage.families.len(), limits::FAMILIES, "families")?;
    at_most(stage.ports.len(), limits::PORTS, "ports")?;
    let mut names = HashSet::new();
    for Port { name, .. } in &stage.ports {
        ensure!(names.insert(name), "it has two ports {}", quoted(name));
    }
    Ok(())
}

fn validate_round(stage: &Stage, ports: &Ports, place: Place) -> Result<(), Malformed> {
    let mut scope = Scope::of(["n", "L", "r"]);
    for definition in stage.parameters.iter().chain(&stage.sizes) {
        let place = place.definition(&definition.name);
        (scope.define(definition)).map_err(|cause| place.error(cause))?;
    }
    for (position, family) in stage.families.iter().enumerate() {
        let place = place.family(position);
        validate_family(family, &scope).map_err(|cause| place.error(cause))?;
        for (at, rule) in family.rules.iter().enumerate() {
            let reader = Reader {
                scope: &scope,
                axes: family.shape.len(),
                spans: rule.spans.len(),
                families: &stage.families[..position],
                ports: Some(ports),
            };
            (reader.validate_rule(rule)).map_err(|cause| place.rule(at).error(cause))?;
        }
    }
    for port in &stage.ports {
        let reader = Reader {
            scope: &scope,
            axes: port.shape.len(),
            spans: 0,
            families: &stage.families,
            ports: None,
        };
        (reader.validate_port(port)).map_err(|cause| place.port(&port.name).error(cause))?;
    }
    Ok(())
}

fn validate_family(family: &Family, scope: &Scope) -> Checked {
    ensure!(
        KINDS.contains(&family.kind),
        "a schema has no gates of the type {}",
        family.kind.name()
    );
    validate_text(&family.block)?;
    at_most(family.rules.len(), limits::RULES, "rules")?;
    at_most(family.shape.len(), limits::AXES, "axes")?;
    family.shape.iter().try_for_each(|len| scope.admit(len))?;
    if let Some(triangle) = &family.triangle {
        let last = triangle.row.max(triangle.column) as usize;
        ensure!(
            triangle.row != triangle.column && last < family.shape.len(),
            "the triangle does not lie on two different axes"
        );
        scope.admit(&triangle.offset)?;
    }
    let has_one_input = matches!(&family.rules[..], [rule] if rule.spans.is_empty());
    ensure!(
        family.kind != Kind::Not || has_one_input,
        "a NOT gate needs one rule, with no spans"
    );
    Ok(())
}

/// What one rule or port may mention.
struct Reader<'a> {
    scope: &'a Scope<'a>,
    axes: usize,
    spans: usize,
    families: &'a [Family],
    /// None for a port.
    ports: Option<&'a Ports<'a>>,
}

impl Reader<'_> {
    fn validate_rule(&self, rule: &Rule) -> Checked {
        at_most(rule.spans.len(), limits::AXES, "spans")?;
        for span in &rule.spans {
            ensure!(span.weight >= 1, "a span has weight 0");
            self.scope.admit_indexed(&span.length, self.axes, 0)?;
        }
        self.validate_source(&rule.source, 0)
    }

    fn validate_port(&self, port: &Port) -> Checked {
        validate_name(&port.name)?;
        at_most(port.shape.len(), limits::AXES, "axes")?;
        (port.shape.iter()).try_for_each(|len| self.scope.admit(len))?;
        self.validate_source(&port.source, 0)
    }

    fn validate_source(&self, source: &Source, depth: usize) -> Checked {
        at_most(depth, limits::CHOICE_DEPTH, "choices inside each other")?;
        let admit = |sum| self.scope.admit_indexed(sum, self.axes, self.spans);
        match source {
            Source::Constant(_) => Ok(()),
            Source::Input(index) => admit(index),
            Source::Gate(family, index) => {
                self.validate_gate_read(*family, index.len())?;
                index.iter().try_for_each(admit)
            }
            Source::Port(name, index) => {
                self.validate_port_read(name, index.len())?;
                index.iter().try_for_each(admit)
            }
            Source::Choice(test, yes, no) => {
                admit(test)?;
                self.validate_source(yes, depth + 1)?;
                self.validate_source(no, depth + 1)
            }
        }
    }

    fn validate_gate_read(&self, id: usize, given: usize) -> Checked {
        let Some(family) = self.families.get(id) else {
            return Err(format!("it reads family {id}, which is not an earlier one"));
        };
        let axes = family.shape.len();
        ensure!(
            given == axes,
            "it gives {given} indices to family {id}, which has {axes} axes"
        );
        Ok(())
    }

    fn validate_port_read(&self, name: &str, given: usize) -> Checked {
        let Some(ports) = self.ports else {
            return Err("a port cannot read a port: pass the wires through gates".to_owned());
        };
        ensure!(
            ports.contains(&(name, given)),
            "neither this stage nor an earlier one has a port {} with {given} axes",
            quoted(name)
        );
        Ok(())
    }
}
