//! Reads a schema, with one function for each line of the grammar.

use serde_json::Value;

use super::value::{Object, Read, expected, list, map, natural, parse, text};
use super::{KINDS, VERSION};
use crate::schema::{
    Definition, Family, Place, Port, Rule, Schema, Source, Span, Stage, Sum, Triangle, limits,
};
use crate::{Kind, Malformed};

impl Schema {
    /// Reads a schema and [validates](Schema::validate) it.
    pub fn from_json(json: &str) -> Result<Schema, Malformed> {
        let whole = Place::default();
        if json.len() > limits::BYTES {
            let limit = limits::BYTES >> 20;
            return Err(whole.error(format!("it has more than {limit} MiB")));
        }
        let value = parse(json).map_err(|cause| whole.error(format!("bad JSON: {cause}")))?;
        let schema = schema(&value)?;
        schema.validate()?;
        Ok(schema)
    }
}

fn schema(value: &Value) -> Result<Schema, Malformed> {
    let here = |cause| Place::default().error(cause);
    // Another version may have other keys, so its number is the better message.
    if let Some(number) = value.get("schema") {
        version(number).map_err(here)?;
    }
    let keys = [
        "schema", "circuit", "group", "block", "L", "inputs", "stages",
    ];
    let object = Object::new(value, &keys).map_err(here)?;
    object.get("schema", version).map_err(here)?;
    let stages = object.get("stages", list).map_err(here)?.iter().enumerate();
    Ok(Schema {
        circuit: object.get("circuit", text).map_err(here)?.to_owned(),
        group: object.optional_text("group").map_err(here)?,
        block: object.optional_text("block").map_err(here)?,
        logarithm: object.get("L", sum).map_err(here)?,
        inputs: object.get("inputs", sum).map_err(here)?,
        stages: (stages.map(|(at, value)| stage(value, at))).collect::<Result<_, _>>()?,
    })
}

fn version(value: &Value) -> Read<()> {
    if value.as_u64() == Some(VERSION) {
        Ok(())
    } else {
        Err(expected(&format!("version {VERSION} of schemas"), value))
    }
}

fn stage(value: &Value, position: usize) -> Result<Stage, Malformed> {
    let place = match value["name"].as_str() {
        Some(name) => Place::stage(position, name),
        None => Place::unnamed_stage(position),
    };
    let here = |cause| place.error(cause);
    let keys = ["name", "repeat", "parameters", "sizes", "families", "ports"];
    let object = Object::new(value, &keys).map_err(here)?;
    let parameters = object.get("parameters", map).map_err(here)?.iter();
    let sizes = object.get("sizes", pairs).map_err(here)?.into_iter();
    let families = object.get("families", list).map_err(here)?.iter();
    let ports = object.get("ports", map).map_err(here)?.iter();
    Ok(Stage {
        name: object.get("name", text).map_err(here)?.to_owned(),
        repeat: object.get("repeat", sum).map_err(here)?,
        parameters: parameters
            .map(|(name, value)| definition(name, value, place))
            .collect::<Result<_, _>>()?,
        sizes: sizes
            .map(|(name, value)| definition(name, value, place))
            .collect::<Result<_, _>>()?,
        families: (families.enumerate())
            .map(|(at, value)| family(value, place.family(at)))
            .collect::<Result<_, _>>()?,
        ports: ports
            .map(|(name, value)| port(name, value).map_err(|cause| place.port(name).error(cause)))
            .collect::<Result<_, _>>()?,
    })
}

fn pairs(value: &Value) -> Read<Vec<(&str, &Value)>> {
    each(value, |pair| match pair.as_array().map(Vec::as_slice) {
        Some([Value::String(name), value]) => Ok((name.as_str(), value)),
        _ => Err(expected("a pair [name, sum]", pair)),
    })
}

fn definition(name: &str, value: &Value, stage: Place) -> Result<Definition, Malformed> {
    Ok(Definition {
        name: name.to_owned(),
        value: sum(value).map_err(|cause| stage.definition(name).error(cause))?,
    })
}

fn family(value: &Value, place: Place) -> Result<Family, Malformed> {
    let here = |cause| place.error(cause);
    let keys = ["type", "block", "shape", "triangle", "rules"];
    let object = Object::new(value, &keys).map_err(here)?;
    let rules = object.get("rules", list).map_err(here)?.iter().enumerate();
    Ok(Family {
        kind: object.get("type", kind).map_err(here)?,
        block: object.get("block", text).map_err(here)?.to_owned(),
        shape: object.get("shape", shape).map_err(here)?,
        triangle: object.get("triangle", triangle).map_err(here)?,
        rules: rules
            .map(|(at, value)| rule(value).map_err(|cause| place.rule(at).error(cause)))
            .collect::<Result<_, _>>()?,
    })
}

fn kind(value: &Value) -> Read<Kind> {
    let kind = KINDS.into_iter().find(|kind| value == kind.name());
    kind.ok_or_else(|| expected(r#""not", "and", "or" or "majority""#, value))
}

fn shape(value: &Value) -> Read<Vec<Sum>> {
    each(value, sum)
}

fn triangle(value: &Value) -> Read<Option<Triangle>> {
    if value.is_null() {
        return Ok(None);
    }
    let object = Object::new(value, &["row", "column", "offset"])?;
    Ok(Some(Triangle {
        row: object.get("row", natural)?,
        column: object.get("column", natural)?,
        offset: object.get("offset", sum)?,
    }))
}

fn rule(value: &Value) -> Read<Rule> {
    let object = Object::new(value, &["spans", "source"])?;
    Ok(Rule {
        spans: object.get("spans", |spans| each(spans, span))?,
        source: object.get("source", source)?,
    })
}

fn span(value: &Value) -> Read<Span> {
    let object = Object::new(value, &["length", "weight"])?;
    Ok(Span {
        length: object.get("length", sum)?,
        weight: object.get("weight", natural)?,
    })
}

fn port(name: &str, value: &Value) -> Read<Port> {
    let object = Object::new(value, &["shape", "source"])?;
    Ok(Port {
        name: name.to_owned(),
        shape: object.get("shape", shape)?,
        source: object.get("source", source)?,
    })
}

fn source(value: &Value) -> Read<Source> {
    const FORMS: &str = r#"0, 1, ["input", sum], ["gate", family, sum…], ["port", name, sum…] or ["if", sum, source, source]"#;
    if let Some(bit @ (0 | 1)) = value.as_u64() {
        return Ok(Source::Constant(bit == 1));
    }
    let sums = |values: &[Value]| values.iter().map(sum).collect::<Read<_>>();
    Ok(match value.as_array().map_or(&[][..], Vec::as_slice) {
        [form, index] if form == "input" => Source::Input(sum(index)?),
        [form, family, index @ ..] if form == "gate" => {
            Source::Gate(natural(family)? as usize, sums(index)?)
        }
        [form, name, index @ ..] if form == "port" => {
            Source::Port(text(name)?.to_owned(), sums(index)?)
        }
        [form, test, yes, no] if form == "if" => {
            Source::Choice(sum(test)?, source(yes)?.into(), source(no)?.into())
        }
        _ => return Err(expected(FORMS, value)),
    })
}

fn sum(value: &Value) -> Read<Sum> {
    let text = value.as_str();
    text.ok_or_else(|| expected("a sum in quotes", value))?
        .parse()
}

fn each<'a, T>(value: &'a Value, read: impl Fn(&'a Value) -> Read<T>) -> Read<Vec<T>> {
    list(value)?.iter().map(read).collect()
}
