//! The library's errors and any panic, as the exceptions of `_errors.py`.

use std::panic::{self, AssertUnwindSafe};

use britton::{Error, ErrorKind};
use pyo3::prelude::*;

pub enum Failure {
    Refused {
        error: Error,
        /// The text that was being parsed.
        text: Option<String>,
        /// Which item of a list is meant.
        index: Option<usize>,
    },
    Panic(String),
}

pub type Outcome<T> = Result<T, Failure>;

impl Failure {
    pub fn of_item(error: Error, index: Option<usize>, text: Option<&str>) -> Self {
        let text = text.map(str::to_owned);
        Self::Refused { error, text, index }
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::of_item(error, None, None)
    }
}

impl From<Failure> for PyErr {
    fn from(failure: Failure) -> Self {
        let arguments = match failure {
            Failure::Panic(message) => ("panic", message, None, None, None),
            Failure::Refused { error, text, index } => {
                let kind = match error.kind() {
                    ErrorKind::Syntax => "syntax",
                    ErrorKind::Limit => "limit",
                    ErrorKind::Undecided => "undecided",
                    ErrorKind::File => "file",
                    _ => "invalid",
                };
                (kind, error.to_string(), text, error.offset(), index)
            }
        };
        Python::attach(|py| {
            let errors = py.import("britton._errors");
            let exception = errors.and_then(|module| module.call_method1("exception", arguments));
            exception.map_or_else(|error| error, PyErr::from_value)
        })
    }
}

/// PyO3 would turn a panic into an exception that `except Exception` does not catch.
pub fn catching<T>(work: impl FnOnce() -> Outcome<T>) -> Outcome<T> {
    panic::catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|payload| {
        let text = payload.downcast_ref::<String>().map(String::as_str);
        let text = text.or_else(|| payload.downcast_ref::<&str>().copied());
        Err(Failure::Panic(text.unwrap_or("a panic").to_owned()))
    })
}
