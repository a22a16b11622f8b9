//! Writes a schema with one size, family or port on each line, for `grep` and `diff`.

use serde_json::{Map, Value, json};

use super::VERSION;
use crate::schema::{Definition, Family, Port, Rule, Schema, Source, Span, Stage, Sum};

impl Schema {
    /// The text that [`Schema::from_json`] reads. It ends with a line break.
    pub fn to_json(&self) -> String {
        let text = |key, value: &Option<String>| Some(entry(key, json!(value.as_ref()?)));
        let entries = [
            Some(entry("schema", VERSION)),
            Some(entry("circuit", json!(self.circuit))),
            text("group", &self.group),
            text("block", &self.block),
            Some(entry("L", sum(&self.logarithm))),
            Some(entry("inputs", sum(&self.inputs))),
            Some(entry("stages", list(self.stages.iter().map(stage)))),
        ];
        object(entries.into_iter().flatten()) + "\n"
    }
}

fn stage(stage: &Stage) -> String {
    let parameter = |Definition { name, value }: &Definition| (name.clone(), sum(value));
    let parameters: Map<_, _> = stage.parameters.iter().map(parameter).collect();
    let size = |Definition { name, value }: &Definition| json!([name, sum(value)]).to_string();
    object([
        entry("name", json!(stage.name)),
        entry("repeat", sum(&stage.repeat)),
        entry("parameters", Value::Object(parameters)),
        entry("sizes", list(stage.sizes.iter().map(size))),
        entry("families", list(stage.families.iter().map(family))),
        entry("ports", object(stage.ports.iter().map(port))),
    ])
}

fn family(family: &Family) -> String {
    let triangle = (family.triangle.as_ref())
        .map(|cut| json!({"row": cut.row, "column": cut.column, "offset": sum(&cut.offset)}));
    let family = json!({
        "type": family.kind.name(),
        "block": family.block,
        "shape": Value::from_iter(family.shape.iter().map(sum)),
        "triangle": triangle,
        "rules": Value::from_iter(family.rules.iter().map(rule)),
    });
    family.to_string()
}

fn rule(rule: &Rule) -> Value {
    let span = |span: &Span| json!({"length": sum(&span.length), "weight": span.weight});
    json!({
        "spans": Value::from_iter(rule.spans.iter().map(span)),
        "source": source(&rule.source),
    })
}

fn port(port: &Port) -> String {
    let wires = json!({
        "shape": Value::from_iter(port.shape.iter().map(sum)),
        "source": source(&port.source),
    });
    entry(&port.name, wires)
}

fn source(wire: &Source) -> Value {
    let read = |form: &str, target: Value, index: &[Sum]| {
        let head = [json!(form), target].into_iter();
        head.chain(index.iter().map(sum)).collect()
    };
    match wire {
        Source::Constant(value) => json!(u8::from(*value)),
        Source::Input(index) => json!(["input", sum(index)]),
        Source::Gate(family, index) => read("gate", json!(family), index),
        Source::Port(name, index) => read("port", json!(name), index),
        Source::Choice(test, yes, no) => json!(["if", sum(test), source(yes), source(no)]),
    }
}

fn sum(sum: &Sum) -> Value {
    sum.to_string().into()
}

fn entry(key: &str, value: impl std::fmt::Display) -> String {
    format!("{}: {value}", json!(key))
}

fn list(items: impl IntoIterator<Item = String>) -> String {
    format!("[{}]", indented(items))
}

fn object(entries: impl IntoIterator<Item = String>) -> String {
    format!("{{{}}}", indented(entries))
}

/// The items on lines of their own, between an opening and a closing bracket.
fn indented(items: impl IntoIterator<Item = String>) -> String {
    let lines = Vec::from_iter(items).join(",\n");
    if lines.is_empty() {
        lines
    } else {
        format!("\n  {}\n", lines.replace('\n', "\n  "))
    }
}
