//! The library's one error type.
//!
//! A message names a setting as the library does, such as `force`. The command line puts its own
//! flags in those places.

/// Why a request was refused.
///
/// ```
/// let error = britton::Group::default().parse("a^2^3").unwrap_err();
/// assert_eq!((error.kind(), error.offset()), (britton::ErrorKind::Syntax, Some(3)));
/// assert!(error.to_string().contains("parentheses"));
/// ```
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}", .0.message)]
pub struct Error(Box<Details>);

/// What sort of trouble an [`Error`] reports.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// Text that is no word, number or name.
    Syntax,
    /// A request that makes no sense, such as a word for a circuit that it does not fit.
    Invalid,
    /// A request past a limit on size, memory or time.
    Limit,
    /// A file that cannot be read or written.
    File,
    /// The observer asked for the work to stop.
    Cancelled,
}

/// Boxed, so that the results of the solver's inner loops fit in registers.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    kind: ErrorKind,
    message: String,
    offset: Option<usize>,
}

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;

impl Error {
    #[cold]
    pub(crate) fn of_kind(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self(Box::new(Details {
            kind,
            message: message.into(),
            offset: None,
        }))
    }

    /// An invalid request, or a syntax error once it is given a place by [`Self::at`].
    pub(crate) fn new(message: impl Into<String>) -> Self {
        Self::of_kind(ErrorKind::Invalid, message)
    }

    pub(crate) fn limit(message: impl Into<String>) -> Self {
        Self::of_kind(ErrorKind::Limit, message)
    }

    /// The same error, pointing at a byte of the text being parsed.
    pub(crate) fn at(mut self, offset: usize) -> Self {
        if self.0.kind == ErrorKind::Invalid {
            self.0.kind = ErrorKind::Syntax;
        }
        self.0.offset = Some(offset);
        self
    }

    /// What sort of trouble this is.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The byte of the parsed text at which the trouble starts, if it has a place.
    pub fn offset(&self) -> Option<usize> {
        self.0.offset
    }
}
