use argon2::Argon2;
use argon2::password_hash::phc::PasswordHash;
use argon2::password_hash::{PasswordHasher, PasswordVerifier};
use tokio::task::spawn_blocking;

use crate::error::Result;
use crate::{Error, Refusal, Registrar};

pub const MIN_PASSWORD_LENGTH: usize = 10;

impl Registrar {
    /// Argon2id, with the crate's default costs.
    pub(super) async fn hash_password(&self, password: &str) -> Result<String> {
        if password.chars().count() < MIN_PASSWORD_LENGTH {
            return Err(Refusal::WeakPassword.into());
        }
        let password = password.to_owned();
        let _turn = self.shared.hashing.acquire().await?;
        Ok(spawn_blocking(move || Argon2::default().hash_password(password.as_bytes())).await??.to_string())
    }

    /// Takes as long without a hash as with one, so that timing reveals no account.
    pub(super) async fn verify_password(&self, password: &str, hash: Option<String>) -> Result<bool> {
        let password = password.to_owned();
        let _turn = self.shared.hashing.acquire().await?;
        spawn_blocking(move || match hash {
            Some(hash) => {
                let hash = PasswordHash::new(&hash).map_err(|_| Error::corrupt("password hash"))?;
                Ok(Argon2::default().verify_password(password.as_bytes(), &hash).is_ok())
            }
            None => Ok(Argon2::default().hash_password(password.as_bytes()).map(|_| false)?),
        })
        .await?
    }
}
