use allot_sheets::Problems;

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
    sea_orm::DbErr,
    serde_json::Error,
    std::io::Error,
    std::num::TryFromIntError,
    tokio::sync::AcquireError,
    tokio::task::JoinError
);

impl Error {
    pub(crate) fn corrupt(what: &str) -> Self {
        Self::Internal(format!("the database holds an unreadable {what}"))
    }
}
