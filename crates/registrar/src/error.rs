use allot_sheets::Problems;
use sea_orm::{DbErr, RuntimeErr};

pub(crate) type Result<T> = std::result::Result<T, Error>;

#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// Nothing was changed, and the person asking can do something about it.
    #[error("the request was refused: {0:?}")]
    Refused(Refusal),
    /// Nothing was changed.
    #[error("the files were refused: {0:?}")]
    Upload(Problems),
    /// Nothing was changed.
    #[error("the database cannot be written to, and its disk may be full: {0}")]
    NoSpace(String),
    /// For the operator's eyes only.
    #[error("{0}")]
    Internal(String),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Refusal {
    NotSignedIn,
    Forbidden,
    NotFound,
    WrongPassword,
    WeakPassword,
    BadLogin,
    DeadLink,
    BadRound,
    WrongPhase,
    NoFaculty,
    JobUnderWay,
    NotOpen,
    UnknownStudent,
    BadRating,
    BadScore,
    BadBid,
    BadRank,
    BadSchedule,
    TooManySchedules,
    QuestionWithdrawn,
    BadLoad,
    BadTime,
    BadPair,
    TooManyAnswers,
    BadZone,
    BadDeadline,
    PastDeadline,
    BadClassDays,
    /// The round has changed since the page was made.
    Outdated,
    NameTaken,
    BadOpening,
    BadWaveLength,
    TooManyTrials,
    AddDropClosed,
    TooManyWaits,
    /// Too many failed sign-ins, or requests for mail.
    Throttled,
    /// Too many passwords are waiting to be checked.
    Busy,
    ReadOnly,
    LoginTaken,
    BadEmail,
    BadLabel,
    /// Nobody changes their own role, so that one administrator always remains.
    OwnRole,
    NotTheCurrentPassword,
    /// The campus vouches for someone who is not exactly one of the accounts.
    NotOnRoster,
    NoMail,
    AddDropOpen,
}

impl From<Refusal> for Error {
    fn from(refusal: Refusal) -> Self {
        Self::Refused(refusal)
    }
}

macro_rules! internal_causes {
    ($($cause:ty),*) => {$(
        impl From<$cause> for Error {
            fn from(cause: $cause) -> Self {
                Self::Internal(cause.to_string())
            }
        }
    )*};
}

internal_causes!(
    allot_engine::Error,
    argon2::password_hash::Error,
    getrandom::Error,
    jiff::Error,
    rayon::ThreadPoolBuildError,
    serde_json::Error,
    std::io::Error,
    std::num::TryFromIntError,
    tokio::sync::AcquireError,
    tokio::task::JoinError
);

impl From<DbErr> for Error {
    fn from(cause: DbErr) -> Self {
        /// SQLite's for a full disk, a failed write and a log that cannot grow, and PostgreSQL's for a full disk.
        const NO_SPACE: [&str; 4] = ["13", "778", "4874", "53100"];
        let (DbErr::Conn(RuntimeErr::SqlxError(inner))
        | DbErr::Exec(RuntimeErr::SqlxError(inner))
        | DbErr::Query(RuntimeErr::SqlxError(inner))) = &cause
        else {
            return Self::Internal(cause.to_string());
        };
        match inner.as_database_error().and_then(|error| error.code()) {
            Some(code) if NO_SPACE.contains(&&*code) => Self::NoSpace(inner.to_string()),
            _ => Self::Internal(inner.to_string()),
        }
    }
}

impl Error {
    pub(crate) fn corrupt(what: &str) -> Self {
        Self::Internal(format!("the database holds an unreadable {what}"))
    }
}
