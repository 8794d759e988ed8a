//! What the staff can see and do.

pub(crate) mod add_drop;
pub(crate) mod allocation;
pub(crate) mod api_tokens;
mod copies;
pub(crate) mod demand;
mod editing;
mod export;
mod faculty_change;
pub(crate) mod from_responses;
mod import;
mod listings;
pub(crate) mod mail;
pub(crate) mod preview;
pub(crate) mod progress;
mod reading;
mod rounds;
pub(crate) mod sign_up_links;
pub(crate) mod staff;
pub(crate) mod staging;
pub(crate) mod trials;

use sea_orm::DatabaseTransaction;

use crate::accounts::{Account, Role};
use crate::audit::{self, Action, AuditEntry, NO_ROUND};
use crate::error::{Refusal, Result};
use crate::registrar::Registrar;

/// The access of a member of staff to every round. For a reader, whatever would write is refused.
#[derive(Clone)]
pub struct Admin {
    pub(crate) registrar: Registrar,
    account_id: i64,
    /// The name under which their changes are logged.
    name: String,
    role: Role,
}

impl Registrar {
    /// Gives staff access to an administrator or a reader, and refuses a student.
    pub fn admin(&self, account: &Account) -> Result<Admin> {
        if account.role() == Role::Student {
            return Err(Refusal::Forbidden.into());
        }
        Ok(Admin {
            registrar: self.clone(),
            account_id: account.id(),
            name: account.name().to_owned(),
            role: account.role(),
        })
    }
}

impl Admin {
    /// Whether this is an administrator, and not a reader.
    pub fn may_write(&self) -> bool {
        self.role == Role::Admin
    }

    /// A round's audit log, the newest entry first.
    pub async fn audit_log(&self, round_id: i64) -> Result<Vec<AuditEntry>> {
        audit::load(&self.registrar.readers, round_id).await
    }

    /// The log of what concerns no round, the newest entry first: staff, API tokens, and the export
    /// and erasure of students' data.
    pub async fn site_audit_log(&self) -> Result<Vec<AuditEntry>> {
        self.audit_log(NO_ROUND).await
    }

    /// Begins a write transaction, unless this is a reader.
    pub(crate) async fn begin_write(&self) -> Result<DatabaseTransaction> {
        self.require_write_access()?;
        self.registrar.begin_write().await
    }

    /// Appends an entry to the audit log in this person's name.
    pub(crate) async fn log(
        &self,
        db: &DatabaseTransaction,
        round_id: i64,
        action: Action,
        detail: &str,
    ) -> Result<()> {
        audit::log(db, round_id, &self.name, action, detail).await
    }

    fn require_write_access(&self) -> Result<()> {
        if !self.may_write() {
            return Err(Refusal::ReadOnly.into());
        }
        Ok(())
    }
}
