//! The library's one error type. Every failure is bad input or a request past a limit, and in both
//! cases a person reads the message, so there are no variants to match on.

/// Why a group or a word was refused.
///
/// ```
/// let error = britton::Group::default().parse("a^2^3").unwrap_err();
/// assert_eq!(error.offset(), Some(3));
/// assert!(error.to_string().contains("parentheses"));
/// ```
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}", .0.message)]
pub struct Error(Box<Details>);

/// Boxed, so that the results of the solver's inner loops fit in registers.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    message: String,
    offset: Option<usize>,
}

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;

impl Error {
    #[cold]
    pub(crate) fn new(message: impl Into<String>) -> Self {
        Self(Box::new(Details {
            message: message.into(),
            offset: None,
        }))
    }

    /// The same error, pointing at a byte of the text being parsed.
    pub(crate) fn at(mut self, offset: usize) -> Self {
        self.0.offset = Some(offset);
        self
    }

    /// The byte of the parsed text at which the trouble starts, if it has a place.
    pub fn offset(&self) -> Option<usize> {
        self.0.offset
    }
}
