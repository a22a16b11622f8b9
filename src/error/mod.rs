//! The library's one error type.

mod message;

use std::io;

pub(crate) use self::message::{Message, Spelling, Term, message};

/// Why a request was refused.
///
/// ```
/// let error = britton::Group::default().parse("a^2^3").unwrap_err();
/// assert_eq!((error.kind(), error.offset()), (britton::ErrorKind::Syntax, Some(3)));
/// assert!(error.to_string().contains("parentheses"));
/// ```
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}", .0.message.as_str())]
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
    /// The key of a conjugacy class is past the limits of the solver.
    Undecided,
}

/// Boxed, so that the results of the solver's inner loops fit in registers.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    kind: ErrorKind,
    message: Message,
    offset: Option<usize>,
    /// What the system said, if writing has failed.
    write_failure: Option<io::ErrorKind>,
}

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;

impl Error {
    #[cold]
    pub(crate) fn of_kind(kind: ErrorKind, message: impl Into<Message>) -> Self {
        Self(Box::new(Details {
            kind,
            message: message.into(),
            offset: None,
            write_failure: None,
        }))
    }

    /// An invalid request.
    pub(crate) fn new(message: impl Into<Message>) -> Self {
        Self::of_kind(ErrorKind::Invalid, message)
    }

    pub(crate) fn limit(message: impl Into<Message>) -> Self {
        Self::of_kind(ErrorKind::Limit, message)
    }

    /// Not a `From`, which would show the type of that crate in the public interface.
    #[cold]
    pub(crate) fn of_groups(error: britton_groups::Error) -> Self {
        use britton_groups::ErrorKind::{Invalid, Limit, Syntax, TooLargeToPrint, Undecided};
        let mut own = match error.kind() {
            Syntax => Self::of_kind(ErrorKind::Syntax, &error),
            Invalid => Self::new(&error),
            Limit => Self::limit(&error),
            Undecided => Self::of_kind(ErrorKind::Undecided, &error),
            TooLargeToPrint => {
                Self::limit(message!("{}; {} needs no such room", &error, Term::Solver))
            }
        };
        own.0.offset = error.offset();
        own
    }

    pub(crate) fn of_generator(error: britton_circuits::Error) -> Self {
        use britton_circuits::Error::{Group, Size};
        match error {
            Size { given, most, .. } if given > most => Self::limit(error),
            Group { .. } => Self::limit(error),
            _ => Self::new(error),
        }
    }

    /// What a writer has returned: a failure of the system, a limit of a format, or one of our own.
    pub(crate) fn of_writing(error: io::Error) -> Self {
        match error.downcast::<Self>() {
            Ok(own) => own,
            Err(error) if error.kind() == io::ErrorKind::Unsupported => Self::limit(error),
            Err(error) => {
                let mut own =
                    Self::of_kind(ErrorKind::File, format!("cannot write the output: {error}"));
                own.0.write_failure = Some(error.kind());
                own
            }
        }
    }

    pub(crate) fn message(&self) -> &Message {
        &self.0.message
    }

    pub(crate) fn write_failure(&self) -> Option<io::ErrorKind> {
        self.0.write_failure
    }

    /// The same error, with the name of what it is about in front.
    pub(crate) fn within(mut self, subject: impl Into<Message>) -> Self {
        self.0.message = message!("{}: {}", subject.into(), self.0.message);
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
