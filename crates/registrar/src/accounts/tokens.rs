use sea_orm::{ActiveModelTrait, ColumnTrait, ConnectionTrait, EntityTrait, QueryFilter, Set};
use sha2::{Digest, Sha256};

use crate::entities::token;
use crate::error::Result;
use crate::now;

const DAY: i64 = 24 * 60 * 60;
pub const SESSION_SECONDS: i64 = 14 * DAY;
const LINK_SECONDS: i64 = 30 * DAY;

#[derive(Clone, Copy)]
pub(crate) enum Purpose {
    Link,
    Session,
}

impl Purpose {
    fn name(self) -> &'static str {
        match self {
            Self::Link => "link",
            Self::Session => "session",
        }
    }
}

/// A new secret, and the row that will recognise it.
pub(crate) fn mint(purpose: Purpose, account: Option<i64>) -> Result<(String, token::ActiveModel)> {
    let mut bytes = [0; 24];
    getrandom::fill(&mut bytes)?;
    let secret = hex::encode(bytes);
    let lifetime = match purpose {
        Purpose::Link => LINK_SECONDS,
        Purpose::Session => SESSION_SECONDS,
    };
    let row = token::ActiveModel {
        hash: Set(hash(&secret)),
        purpose: Set(purpose.name().to_owned()),
        account_id: Set(account),
        expires_at: Set(now() + lifetime),
    };
    Ok((secret, row))
}

pub(crate) async fn issue(db: &impl ConnectionTrait, purpose: Purpose, account: Option<i64>) -> Result<String> {
    let (secret, row) = mint(purpose, account)?;
    row.insert(db).await?;
    Ok(secret)
}

pub(super) async fn find(db: &impl ConnectionTrait, purpose: Purpose, secret: &str) -> Result<Option<token::Model>> {
    let live = token::Entity::find_by_id(hash(secret))
        .filter(token::Column::Purpose.eq(purpose.name()))
        .filter(token::Column::ExpiresAt.gt(now()));
    Ok(live.one(db).await?)
}

pub(super) async fn revoke(db: &impl ConnectionTrait, secret: &str) -> Result<()> {
    token::Entity::delete_by_id(hash(secret)).exec(db).await?;
    Ok(())
}

/// A secret is random and long, so a fast hash is enough.
fn hash(secret: &str) -> String {
    hex::encode(Sha256::digest(secret))
}
