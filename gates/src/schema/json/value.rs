//! Takes JSON apart strictly: no key is repeated, unknown or missing.

use std::collections::HashSet;
use std::fmt;

use serde::de::{Deserialize, Deserializer, Error, MapAccess, SeqAccess, Visitor};
use serde_json::{Map, Value};

use crate::schema::place::quoted;

/// The error is a cause, which the caller gives its place.
pub(super) type Read<T> = Result<T, String>;

pub(super) fn parse(text: &str) -> serde_json::Result<Value> {
    serde_json::from_str::<DistinctKeys>(text)?;
    serde_json::from_str(text)
}

/// Says that `value` is not what the grammar has at its place.
pub(super) fn expected(what: &str, value: &Value) -> String {
    match value {
        Value::String(text) => format!("expected {what}, not the text {}", quoted(text)),
        Value::Array(items) => format!("expected {what}, not a list of {}", items.len()),
        Value::Object(_) => format!("expected {what}, not an object"),
        Value::Number(number) if number.as_i64().is_none() => {
            format!("expected {what}, not the number {}", quoted(number))
        }
        short => format!("expected {what}, not {short}"),
    }
}

pub(super) fn text(value: &Value) -> Read<&str> {
    value.as_str().ok_or_else(|| expected("a text", value))
}

pub(super) fn natural(value: &Value) -> Read<u32> {
    let number = value.as_u64().and_then(|number| number.try_into().ok());
    number.ok_or_else(|| expected("an integer from 0 to 2^32 - 1", value))
}

pub(super) fn list(value: &Value) -> Read<&Vec<Value>> {
    value.as_array().ok_or_else(|| expected("a list", value))
}

pub(super) fn map(value: &Value) -> Read<&Map<String, Value>> {
    (value.as_object()).ok_or_else(|| expected("an object", value))
}

/// An object whose keys are those of the grammar.
pub(super) struct Object<'a>(&'a Map<String, Value>);

impl<'a> Object<'a> {
    pub(super) fn new(value: &'a Value, keys: &[&str]) -> Read<Self> {
        let entries = map(value)?;
        if let Some(key) = entries.keys().find(|key| !keys.contains(&key.as_str())) {
            let known = keys.join(", ");
            return Err(format!("unknown key {}: the keys are {known}", quoted(key)));
        }
        Ok(Object(entries))
    }

    /// What `read` makes of the key's value.
    pub(super) fn get<T>(&self, key: &str, read: impl FnOnce(&'a Value) -> Read<T>) -> Read<T> {
        let value = self.0.get(key);
        let value = value.ok_or_else(|| format!("the key {key:?} is missing"))?;
        read(value).map_err(|cause| format!("{key:?}: {cause}"))
    }

    /// The text of a key that may be left out or null.
    pub(super) fn optional_text(&self, key: &str) -> Read<Option<String>> {
        if self.0.get(key).is_none_or(Value::is_null) {
            return Ok(None);
        }
        Ok(Some(self.get(key, text)?.to_owned()))
    }
}

/// Any JSON in which no object repeats a key. A [`Value`] would silently keep the last.
struct DistinctKeys;

impl<'de> Deserialize<'de> for DistinctKeys {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(DistinctKeys)
    }
}

impl<'de> Visitor<'de> for DistinctKeys {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("JSON")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<Self, A::Error> {
        let mut keys = HashSet::new();
        while let Some(key) = entries.next_key::<String>()? {
            if let Some(key) = keys.replace(key) {
                let cause = format!("the key {} is repeated", quoted(key));
                return Err(A::Error::custom(cause));
            }
            entries.next_value::<Self>()?;
        }
        Ok(self)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Self, A::Error> {
        while items.next_element::<Self>()?.is_some() {}
        Ok(self)
    }

    fn visit_str<E>(self, _: &str) -> Result<Self, E> {
        Ok(self)
    }

    fn visit_u64<E>(self, _: u64) -> Result<Self, E> {
        Ok(self)
    }

    fn visit_i64<E>(self, _: i64) -> Result<Self, E> {
        Ok(self)
    }

    fn visit_f64<E>(self, _: f64) -> Result<Self, E> {
        Ok(self)
    }

    fn visit_bool<E>(self, _: bool) -> Result<Self, E> {
        Ok(self)
    }

    fn visit_unit<E>(self) -> Result<Self, E> {
        Ok(self)
    }
}
