//! The ways in which a call to the registrar can fail.

use std::path::PathBuf;

use allot_sheets::Problems;
use sea_orm::{DbErr, RuntimeErr, sqlx};

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a call failed.
///
/// [`Refused`](Self::Refused) and [`Upload`](Self::Upload) are for the person who made the
/// request. The other variants are failures of the service, for the operator's eyes only.
///
/// Each message is complete, so there is no need to print its sources after it.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The request was refused, and nothing was changed.
    #[error("the request was refused: {0:?}")]
    Refused(Refusal),
    /// The files or edits have these problems, and nothing was changed.
    #[error("the files were refused: {0:?}")]
    Upload(Problems),
    /// The database's disk seems to be full, and nothing was changed.
    #[error("the database cannot be written to, and its disk may be full: {0}")]
    NoSpace(String),
    /// A failure described only by its message. The registrar never returns it.
    #[deprecated(since = "0.5.0", note = "each internal failure has its own variant")]
    #[error("{0}")]
    Internal(String),
    /// The database cannot be opened, backed up or restored as it was asked.
    #[error(transparent)]
    Storage(#[from] StorageError),
    /// A query or a connection failed.
    #[error("{}", database_message(.0))]
    Database(#[source] DbErr),
    /// A stored value of the named kind cannot be understood.
    #[error("the database holds an unreadable {0}")]
    Corrupt(&'static str),
    /// The engine found no allocation.
    #[error("{message}")]
    Allocation {
        /// The cause, with students and sections named as in the round's files.
        message: String,
        /// The engine's own error, which refers to them by index.
        source: allot_engine::Error,
    },
    /// Another call to the engine failed.
    #[error(transparent)]
    Engine(#[from] allot_engine::Error),
    /// A password could not be hashed.
    #[error(transparent)]
    PasswordHash(#[from] argon2::password_hash::Error),
    /// The operating system gave no random bytes.
    #[error(transparent)]
    Random(#[from] getrandom::Error),
    /// A date, a time or a time zone is invalid.
    #[error(transparent)]
    Time(#[from] jiff::Error),
    /// Stored JSON could not be read or written.
    #[error(transparent)]
    Json(#[from] serde_json::Error),
    /// A file or a thread could not be created, read or written.
    #[error(transparent)]
    Io(#[from] std::io::Error),
    /// A number does not fit the type of its column or field.
    #[error(transparent)]
    OutOfRange(#[from] std::num::TryFromIntError),
    /// The threads for a job could not be started.
    #[error(transparent)]
    ThreadPool(#[from] rayon::ThreadPoolBuildError),
    /// The semaphore that limits password hashing was closed.
    #[error(transparent)]
    Semaphore(#[from] tokio::sync::AcquireError),
    /// A blocking task panicked or was cancelled.
    #[error(transparent)]
    Task(#[from] tokio::task::JoinError),
    /// A background thread that was reading the database ended without a result.
    #[error("a reading thread failed")]
    ReaderThread(#[source] tokio::sync::oneshot::error::RecvError),
}

/// Why a request was refused. The person who made it can usually put it right, and the app
/// chooses the words that they see.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Refusal {
    /// The session or API token is unknown or has expired.
    NotSignedIn,
    /// The account's role does not allow this.
    Forbidden,
    /// There is no such thing, or the account may not see it.
    NotFound,
    /// The sign-in name and the password do not match.
    WrongPassword,
    /// The new password is too short.
    WeakPassword,
    /// The sign-in name is empty or too long, or has control characters.
    BadLogin,
    /// The one-time link has been used, revoked or has expired.
    DeadLink,
    /// The round's name or its number of questions is invalid.
    BadRound,
    /// The round's phase does not allow this.
    WrongPhase,
    /// The round cannot open without sections and students.
    NoFaculty,
    /// An allocation, a trial or the next wave is being computed.
    JobUnderWay,
    /// The round is not open for answers.
    NotOpen,
    /// No student has that id.
    UnknownStudent,
    /// The rating is not a number from 0 to 100, or its section is not offered to the student.
    BadRating,
    /// The score is not a number from 0 to 100.
    BadScore,
    /// The bid is not an amount of money.
    BadBid,
    /// The rank is not a whole number from 1, or its schedule has no value.
    BadRank,
    /// The student may not take that schedule.
    BadSchedule,
    /// The student has added as many schedules as they may.
    TooManySchedules,
    /// The question has been replaced by a newer one.
    QuestionWithdrawn,
    /// The student's own limit on courses is not a whole number from 1.
    BadLoad,
    /// The blocked time has no days, or does not end after it starts.
    BadTime,
    /// The student could not take the two sections together.
    BadPair,
    /// The student has given as many answers of this kind as they may.
    TooManyAnswers,
    /// The time zone is unknown, or is missing where a moment needs it.
    BadZone,
    /// The opening or the deadline is not an unambiguous date and time.
    BadDeadline,
    /// The deadline has passed.
    PastDeadline,
    /// The first and last day of classes are missing, out of order or too far apart.
    BadClassDays,
    /// The round has changed since the page was made.
    Outdated,
    /// The round already has a section or a student of that name.
    NameTaken,
    /// The opening is not before the deadline.
    BadOpening,
    /// The length of a wave is not a number of hours in the allowed range.
    BadWaveLength,
    /// The round has as many trials as it can keep.
    TooManyTrials,
    /// Add/drop is not open in the round.
    AddDropClosed,
    /// The student is on as many waitlists as they may be.
    TooManyWaits,
    /// There have been too many failed sign-ins, or requests for mail.
    Throttled,
    /// Too many passwords are waiting to be checked.
    Busy,
    /// The account is a reader's, which can change nothing.
    ReadOnly,
    /// Another account has that sign-in name.
    LoginTaken,
    /// The email address is malformed, or another account has it.
    BadEmail,
    /// The API token's label is empty or too long, or has control characters.
    BadLabel,
    /// Administrators cannot demote or remove themselves, so that one always remains.
    OwnRole,
    /// The current password that was given with a new one is wrong.
    NotTheCurrentPassword,
    /// The campus identity matches no account, or more than one.
    NotOnRoster,
    /// The site is not set up to send mail.
    NoMail,
    /// A student cannot be erased from a round whose add/drop is open.
    AddDropOpen,
    /// A draft cannot be allocated without a file of answers.
    NoAnswers,
    /// The round has as many staged files as it can keep.
    TooManyFiles,
}

/// Why a database cannot be opened, backed up or restored.
///
/// The messages are written to follow the name of the database, which they call "it".
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum StorageError {
    /// Another process holds the lock on the data folder.
    #[error("another Allot server is using it")]
    FolderInUse,
    /// The PostgreSQL URL cannot be parsed.
    #[error("its address must be like postgres://allot:PASSWORD@HOST/allot")]
    InvalidUrl,
    /// The command needs an existing database, and there is none.
    #[error("it holds no Allot database")]
    NoDatabase,
    /// The database has had a migration that this version does not know.
    #[error(
        "it was written by a newer version of Allot than this, which is {}. Run that version, or \
         restore the backup that it made when it upgraded",
        env!("CARGO_PKG_VERSION")
    )]
    NewerVersion,
    /// The backup that precedes an upgrade could not be written.
    #[error(
        "it was not upgraded, since it could not be backed up to {}: {source}",
        .file.display()
    )]
    BackupBeforeUpgrade {
        /// Where the backup was to go.
        file: PathBuf,
        /// Why it could not be written.
        source: Box<Error>,
    },
    /// The file that a backup was to be written to exists.
    #[error("that file exists. Choose a new name")]
    BackupExists,
    /// SQLite cannot be given the path of the backup.
    #[error("the folder's name is not UTF-8")]
    PathNotUtf8,
    /// The file to restore is not an SQLite database.
    #[error("the file is not a backup of Allot's")]
    NotABackup,
    /// The file to restore has a write-ahead log, so part of its data is outside it.
    #[error("the file is a database that is in use. Run `allot backup` on its folder first")]
    BackupInUse,
    /// The backup fails SQLite's integrity check, or has none of Allot's tables.
    #[error("the backup is damaged, or is not one of Allot's")]
    BackupDamaged,
    /// The database to restore to has accounts or rounds.
    #[error(
        "it holds data already. Restore to a new database, or to a folder without allot.sqlite3"
    )]
    NotEmpty,
}

impl From<Refusal> for Error {
    fn from(refusal: Refusal) -> Self {
        Self::Refused(refusal)
    }
}

/// SQLite's codes for a full disk, a failed write and shared memory that cannot grow, then
/// PostgreSQL's code for a full disk.
const NO_SPACE_CODES: [&str; 4] = ["13", "778", "4874", "53100"];

impl From<DbErr> for Error {
    fn from(error: DbErr) -> Self {
        let is_out_of_space = driver_error(&error)
            .and_then(sqlx::Error::as_database_error)
            .and_then(|error| error.code())
            .is_some_and(|code| NO_SPACE_CODES.contains(&&*code));
        if is_out_of_space {
            Self::NoSpace(database_message(&error))
        } else {
            Self::Database(error)
        }
    }
}

/// The driver's own message where there is one, without the prefix that SeaORM adds to it.
fn database_message(error: &DbErr) -> String {
    driver_error(error).map_or_else(|| error.to_string(), ToString::to_string)
}

fn driver_error(error: &DbErr) -> Option<&sqlx::Error> {
    match error {
        DbErr::Conn(RuntimeErr::SqlxError(inner))
        | DbErr::Exec(RuntimeErr::SqlxError(inner))
        | DbErr::Query(RuntimeErr::SqlxError(inner)) => Some(inner),
        _ => None,
    }
}
