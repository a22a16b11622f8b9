//! The crate's one error type.

/// Why a request was refused. Boxed, so that the results of the solver's inner loops fit in
/// registers.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}", .details.message)]
pub struct Error {
    details: Box<Details>,
}

/// What sort of trouble an [`Error`] reports.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ErrorKind {
    /// Text that is no word, number or name.
    Syntax,
    /// A request that makes no sense, such as a product of words of different groups.
    Invalid,
    /// A request past one of the [`limits`](crate::limits).
    Limit,
    /// A word that fits in memory, where its exponents share their parts, but not on paper.
    TooLargeToPrint,
    /// A conjugacy class whose key is out of reach.
    Undecided,
}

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
        let details = Box::new(Details {
            kind,
            message: message.into(),
            offset: None,
        });
        Self { details }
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
        if self.details.kind == ErrorKind::Invalid {
            self.details.kind = ErrorKind::Syntax;
        }
        self.details.offset = Some(offset);
        self
    }

    /// What sort of trouble this is.
    pub fn kind(&self) -> ErrorKind {
        self.details.kind
    }

    /// The byte of the parsed text at which the trouble starts, if it has a place.
    pub fn offset(&self) -> Option<usize> {
        self.details.offset
    }
}
