//! Argon2id, with the crate's default costs.

use std::sync::Arc;
use std::time::Duration;

use argon2::Argon2;
use argon2::password_hash::phc::PasswordHash;
use argon2::password_hash::{PasswordHasher, PasswordVerifier};
use tokio::sync::OwnedSemaphorePermit;
use tokio::task::spawn_blocking;
use tokio::time::timeout;

use crate::error::Result;
use crate::{Error, Refusal, Registrar};

pub const MIN_PASSWORD_LENGTH: usize = 10;
/// Each takes 19 MB.
pub(crate) const HASHES_AT_ONCE: usize = 4;
const LONGEST_WAIT: Duration = Duration::from_secs(30);

/// The hashing thread shares it, since that goes on when a client hangs up.
pub(super) struct Turn(Arc<OwnedSemaphorePermit>);

impl Registrar {
    pub(super) async fn turn_to_hash(&self) -> Result<Turn> {
        let permit = timeout(LONGEST_WAIT, self.shared.hashing.clone().acquire_owned()).await;
        Ok(Turn(Arc::new(permit.map_err(|_| Refusal::Busy)??)))
    }

    pub(super) async fn hash_password(&self, password: &str) -> Result<String> {
        if password.chars().count() < MIN_PASSWORD_LENGTH {
            return Err(Refusal::WeakPassword.into());
        }
        let hash = |password: &[u8]| Ok(Argon2::default().hash_password(password)?.to_string());
        self.turn_to_hash().await?.run(password, hash).await
    }
}

impl Turn {
    /// Takes as long without a hash as with one, so that timing reveals no account.
    pub(super) async fn verify(&self, password: &str, hash: Option<String>) -> Result<bool> {
        let verify = move |password: &[u8]| match hash {
            Some(hash) => {
                let hash = PasswordHash::new(&hash).map_err(|_| Error::corrupt("password hash"))?;
                Ok(Argon2::default().verify_password(password, &hash).is_ok())
            }
            None => Ok(Argon2::default().hash_password(password).map(|_| false)?),
        };
        self.run(password, verify).await
    }

    async fn run<T: Send + 'static>(
        &self,
        password: &str,
        work: impl FnOnce(&[u8]) -> Result<T> + Send + 'static,
    ) -> Result<T> {
        let (permit, password) = (self.0.clone(), password.to_owned());
        spawn_blocking(move || (work(password.as_bytes()), permit).0).await?
    }
}
