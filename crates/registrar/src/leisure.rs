//! Heavy work, on threads that get the processor only when no request wants it.

use rayon::{ThreadPool, ThreadPoolBuilder};
use sea_orm::DatabaseTransaction;
use tokio::sync::oneshot;

use crate::database::snapshot;
use crate::error::Result;
use crate::{Error, Registrar};

pub(crate) fn yielding_threads() -> Result<ThreadPool> {
    Ok(ThreadPoolBuilder::new().start_handler(|_| give_way()).thread_name(|index| format!("job-{index}")).build()?)
}

fn give_way() {
    // Only Linux keeps a priority for each thread. Elsewhere this would slow the whole server.
    #[cfg(target_os = "linux")]
    rustix::process::nice(19).ok();
}

impl Registrar {
    /// Reads one moment of the database. A university's answers take seconds to read, so this has a runtime and a
    /// connection of its own, whose threads inherit its priority.
    pub(crate) async fn read_at_leisure<T: Send + 'static>(
        &self,
        read: impl AsyncFnOnce(&Self, &DatabaseTransaction) -> Result<T> + Send + 'static,
    ) -> Result<T> {
        let (registrar, (sender, receiver)) = (self.clone(), oneshot::channel());
        let work = move || {
            give_way();
            tokio::runtime::Builder::new_current_thread().enable_all().build()?.block_on(async {
                let db = registrar.shared.storage.connect(1).await?;
                let result = read(&registrar, &snapshot(&db).await?).await;
                db.close().await?;
                result
            })
        };
        std::thread::Builder::new().name("job-reader".into()).spawn(move || sender.send(work()).ok())?;
        receiver.await.map_err(|_| Error::Internal("a reading thread failed".into()))?
    }
}
