//! Accounts, rounds, answers, jobs and mail, kept in the database.
//!
//! A [`Registrar`] is the handle on the database. Signing in gives an [`Account`], and only an
//! account gives an [`Admin`] or a [`StudentAccess`]. Everything about a round goes through one of
//! those two, so the types carry the permission.
//!
//! # Terms
//!
//! - A *round* is one allocation of a term's seats, from the first upload to the end of add/drop.
//! - A *faculty* is a round's sections, students, eligibility lists and placements.
//! - An *item* is a section's index in the faculty, an *agent* is a student's index, and a *bundle*
//!   is a schedule as a set of items. These are the engine's terms. An *id* is a database key.
//! - An *enrolment* is one student's row on one round's roster.
//! - A *wave* is one batch of an auction's questions, which all bidders answer before the next.
//! - A *trial* is an allocation under other settings, which an administrator may adopt.
//! - A *rerun* is an allocation that moves as few students as possible from an earlier one.
//!
//! # Layout
//!
//! Each module uses only those above it.
//!
//! | module | job |
//! | --- | --- |
//! | `error`, `clock` | errors; the current time and time limits |
//! | `entities`, `database` | the tables; connections, transactions, upgrades and backups |
//! | `round`, `audit` | a round's settings and phases; the audit log |
//! | `store` | converting between rows and the engine's types |
//! | `registrar`, `background` | the shared handle; low-priority threads |
//! | `accounts`, `mail` | signing in; the mail queue |
//! | `lifecycle`, `jobs` | moving a round between phases; the background worker |
//! | `student`, `admin`, `privacy` | what students and staff can do |

#![warn(missing_docs)]

mod accounts;
mod admin;
mod audit;
mod background;
mod clock;
mod compat;
mod database;
mod entities;
mod error;
mod jobs;
mod lifecycle;
mod mail;
mod privacy;
mod registrar;
mod round;
mod store;
mod student;
#[cfg(test)]
mod tests;

pub use accounts::invitations::Invitation;
pub use accounts::passwords::MIN_PASSWORD_LENGTH;
pub use accounts::sessions::CampusIdentity;
pub use accounts::tokens::SESSION_SECONDS;
pub use accounts::{Account, Role};
pub use admin::Admin;
pub use admin::add_drop::AddDropSummary;
pub use admin::allocation::Allocation;
pub use admin::api_tokens::ApiToken;
pub use admin::demand::Demand;
pub use admin::from_responses::ListedCourse;
pub use admin::mail::Outbox;
pub use admin::preview::{PreviewedFile, UploadPreview};
pub use admin::progress::StudentProgress;
pub use admin::sign_up_links::SignUpLink;
pub use admin::staff::StaffMember;
pub use admin::staging::{DroppedFile, PreviewAnswers};
pub use admin::trials::{Trial, TrialPlan};
pub use allot_engine::{
    AddDropRefusal, Bundle, LearnedPreferences, Meeting, Objective, Pairing, Reason, Rule, Silent,
    Violation,
};
pub use allot_sheets as sheets;
pub use audit::AuditEntry;
pub use clock::stop_after;
pub use compat::*;
pub use database::connection::Storage;
pub use error::{Error, Refusal, StorageError};
pub use jobs::backlog::Backlog;
pub use mail::content::EmailContent;
pub use mail::delivery::{DeliveryOutcome, OutgoingEmail};
pub use mail::queue::Mailing;
pub use registrar::Registrar;
pub use round::dates::Dates;
pub use round::lottery::LotteryCommitment;
pub use round::states::{AddDropState, Phase, QuestionKind, Step};
pub use round::{MAX_QUESTIONS, Round};
pub use store::comparisons::{AnsweredComparison, Verdict};
pub use store::job_queue::JobStatus;
pub use store::limits::StudentLimits;
pub use store::trials::TrialSettings;
pub use student::StudentAccess;
pub use student::add_drop::{AddDropStatus, WaitlistEntry};
pub use student::answers::{ScoredSchedule, StudentAnswers};
pub use student::questions::NextQuestion;
pub use student::result::StudentResult;
pub use student::validation::ScheduleProblem;
