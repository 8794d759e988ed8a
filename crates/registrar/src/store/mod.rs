//! Opening the database, and moving the engine's types in and out of it.

pub(crate) mod answers;
pub(crate) mod awards;
pub(crate) mod cohort;
pub(crate) mod comparisons;
pub(crate) mod dossier;
pub(crate) mod guides;
pub(crate) mod holdings;
pub(crate) mod limits;
mod lists;
pub(crate) mod previous;
pub(crate) mod progress;
pub(crate) mod revision;
pub(crate) mod trials;

use std::fs::{DirBuilder, File, TryLockError};
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use allot_migrations::{Migrator, MigratorTrait};
use sea_orm::sqlx::sqlite::{SqliteJournalMode, SqliteSynchronous};
use sea_orm::{
    ActiveModelTrait, ConnectOptions, ConnectionTrait, Database, DatabaseConnection, DatabaseTransaction, EntityTrait,
    IntoActiveModel, SqliteTransactionMode, TransactionOptions, TransactionTrait,
};
use tokio::sync::{Notify, Semaphore};

use crate::error::Result;
use crate::{Error, Registrar, Shared};

const READERS: u32 = 4;
const HASHES_AT_ONCE: usize = 4;

impl Registrar {
    /// Opens or creates the database in `folder`, and brings its schema up to date.
    pub async fn open(folder: &Path) -> Result<Self> {
        let lock = lock(folder)?;
        let file = folder.join("allot.sqlite3");
        let writer = connect(&file, 1).await?;
        Migrator::up(&writer, None).await?;
        let shared = Shared {
            cohorts: cohort::Cache::default(),
            dossier: dossier::Cache::default(),
            wake: Notify::new(),
            hashing: Semaphore::new(HASHES_AT_ONCE),
            _lock: lock,
        };
        Ok(Self { writer, readers: connect(&file, READERS).await?, shared: Arc::new(shared) })
    }

    pub async fn is_ready(&self) -> bool {
        self.readers.ping().await.is_ok()
    }

    /// Whatever this transaction reads stays true until it commits.
    pub(crate) async fn write(&self) -> Result<DatabaseTransaction> {
        let sqlite_transaction_mode = Some(SqliteTransactionMode::Immediate);
        let options = TransactionOptions { sqlite_transaction_mode, ..Default::default() };
        Ok(self.writer.begin_with_options(options).await?)
    }

    /// For several reads that must see the same moment.
    pub(crate) async fn snapshot(&self) -> Result<DatabaseTransaction> {
        Ok(self.readers.begin().await?)
    }
}

/// A second server would take the first one's running jobs for abandoned.
fn lock(folder: &Path) -> Result<File> {
    let mut builder = DirBuilder::new();
    #[cfg(unix)]
    std::os::unix::fs::DirBuilderExt::mode(&mut builder, 0o700);
    builder.recursive(true).create(folder)?;
    let file = File::create(folder.join("allot.lock"))?;
    match file.try_lock() {
        Ok(()) => Ok(file),
        Err(TryLockError::WouldBlock) => Err(Error::Internal("another Allot server is using it".into())),
        Err(TryLockError::Error(cause)) => Err(cause.into()),
    }
}

async fn connect(file: &Path, connections: u32) -> Result<DatabaseConnection> {
    // The path is set apart from the URL, where `?` or `%` in it would be misread.
    let file = std::path::absolute(file)?;
    let mut options = ConnectOptions::new("sqlite://allot.sqlite3");
    options
        .max_connections(connections)
        .acquire_timeout(Duration::from_secs(60))
        .sqlx_logging(false)
        .test_before_acquire(false);
    options.map_sqlx_sqlite_opts(move |sqlite| {
        sqlite
            .filename(&file)
            .create_if_missing(true)
            .foreign_keys(true)
            .journal_mode(SqliteJournalMode::Wal)
            // An acknowledged answer must outlast a power cut too.
            .synchronous(SqliteSynchronous::Full)
    });
    Ok(Database::connect(options).await?)
}

/// In batches that stay under every database's limit on parameters.
pub(crate) async fn insert_all<A>(db: &impl ConnectionTrait, mut rows: Vec<A>) -> Result<()>
where
    A: ActiveModelTrait + Send,
    <A::Entity as EntityTrait>::Model: IntoActiveModel<A>,
{
    while !rows.is_empty() {
        let batch: Vec<A> = rows.drain(..rows.len().min(1_000)).collect();
        A::Entity::insert_many(batch).exec_without_returning(db).await?;
    }
    Ok(())
}
