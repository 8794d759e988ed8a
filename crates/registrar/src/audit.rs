//! The audit log: who changed what, and when.
//!
//! An entry is written in the same transaction as the change that it describes.

use allot_sheets::{Difference, fold};
use jiff::Timestamp;
use sea_orm::sea_query::ExprTrait;
use sea_orm::{
    ActiveModelTrait, ColumnTrait, ConnectionTrait, EntityTrait, NotSet, QueryFilter, QueryOrder,
    Set,
};
use strum::IntoStaticStr;

use crate::clock::now;
use crate::entities::audit;
use crate::error::Result;

/// The actor of what the scheduler or a job does.
pub(crate) const SYSTEM_ACTOR: &str = "(Allot)";
/// The actor of what the operator does on the command line.
pub(crate) const OPERATOR_ACTOR: &str = "(command line)";
/// The actor of seats that are given to students on a waitlist.
pub(crate) const WAITLIST_ACTOR: &str = "(waitlist)";
/// What stands in place of an erased student.
pub(crate) const ERASED: &str = "(erased)";
/// The round id of entries that concern the whole site.
pub(crate) const NO_ROUND: i64 = 0;
/// An entry lists at most this many removals, this many changes and this many additions.
const MAX_LISTED_CHANGES: usize = 200;

/// One entry of the audit log.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct AuditEntry {
    /// When it happened.
    pub at: Timestamp,
    /// A person's name, or a part of Allot in parentheses, such as `(waitlist)`.
    pub actor: String,
    /// What was done, as a phrase such as `set dates`.
    pub action: String,
    /// The particulars, one to a line. It may be empty.
    pub detail: String,
}

/// What an entry records. The phrases are stored, and shown as they are.
#[derive(Clone, Copy, IntoStaticStr)]
pub(crate) enum Action {
    #[strum(serialize = "created")]
    CreatedRound,
    #[strum(serialize = "stored files")]
    ImportedFiles,
    #[strum(serialize = "edited by hand")]
    EditedByHand,
    #[strum(serialize = "set dates")]
    SetDates,
    #[strum(serialize = "chose for silent students")]
    SetSilentPolicy,
    #[strum(serialize = "opened")]
    Opened,
    #[strum(serialize = "ended a wave")]
    EndedWave,
    #[strum(serialize = "started a wave")]
    StartedWave,
    #[strum(serialize = "closed")]
    Closed,
    #[strum(serialize = "reopened")]
    Reopened,
    #[strum(serialize = "started the allocation")]
    StartedAllocation,
    #[strum(serialize = "started the allocation of the draft")]
    StartedDraftAllocation,
    #[strum(serialize = "returned to the draft")]
    ReturnedToDraft,
    #[strum(serialize = "started a rerun")]
    StartedRerun,
    #[strum(serialize = "cancelled a run")]
    CancelledJob,
    #[strum(serialize = "allocated")]
    Allocated,
    #[strum(serialize = "published")]
    Published,
    #[strum(serialize = "set the allocation aside")]
    SetAllocationAside,
    #[strum(serialize = "started a trial")]
    StartedTrial,
    #[strum(serialize = "took a trial's result")]
    AdoptedTrial,
    #[strum(serialize = "deleted a trial")]
    DeletedTrial,
    #[strum(serialize = "opened add/drop")]
    OpenedAddDrop,
    #[strum(serialize = "closed add/drop")]
    ClosedAddDrop,
    #[strum(serialize = "changed seats")]
    ChangedSeats,
    #[strum(serialize = "added seats")]
    AddedSeats,
    #[strum(serialize = "made links")]
    MadeLinks,
    #[strum(serialize = "made a recovery link")]
    MadeRecoveryLink,
    #[strum(serialize = "sent mail")]
    SentMail,
    #[strum(serialize = "changed staff")]
    ChangedStaff,
    #[strum(serialize = "changed API tokens")]
    ChangedApiTokens,
    #[strum(serialize = "exported the answers")]
    ExportedAnswers,
    #[strum(serialize = "exported a student's data")]
    ExportedStudent,
    #[strum(serialize = "erased a student")]
    ErasedStudent,
}

impl Action {
    fn name(self) -> &'static str {
        self.into()
    }
}

/// Appends an entry to a round's log, or to the site's if `round_id` is [`NO_ROUND`].
pub(crate) async fn log(
    db: &impl ConnectionTrait,
    round_id: i64,
    actor: &str,
    action: Action,
    detail: &str,
) -> Result<()> {
    let row = audit::ActiveModel {
        id: NotSet,
        round_id: Set(round_id),
        at: Set(now()),
        actor: Set(actor.to_owned()),
        action: Set(action.name().to_owned()),
        detail: Set(detail.to_owned()),
    };
    row.insert(db).await?;
    Ok(())
}

/// Loads a round's log, the newest entry first.
pub(crate) async fn load(db: &impl ConnectionTrait, round_id: i64) -> Result<Vec<AuditEntry>> {
    let rows = audit::Entity::find()
        .filter(audit::Column::RoundId.eq(round_id))
        .order_by_desc(audit::Column::Id)
        .all(db)
        .await?;
    rows.into_iter()
        .map(|row| {
            Ok(AuditEntry {
                at: Timestamp::from_second(row.at)?,
                actor: row.actor,
                action: row.action,
                detail: row.detail,
            })
        })
        .collect()
}

/// Describes each removed, changed and added row in one line of an entry's detail.
pub(crate) fn describe_difference(difference: &Difference) -> Vec<String> {
    let removed = difference.removed.iter();
    let changed = difference.changed.iter().map(|change| {
        format!(
            "{}: {} from \"{}\" to \"{}\"",
            change.name, change.column, change.before, change.after
        )
    });
    let added = difference.added.iter();
    [
        truncated(removed.map(|(_, name)| format!("removed {name}"))),
        truncated(changed),
        truncated(added.map(|name| format!("added {name}"))),
    ]
    .concat()
}

fn truncated(lines: impl ExactSizeIterator<Item = String>) -> Vec<String> {
    let omitted = lines.len().saturating_sub(MAX_LISTED_CHANGES);
    let mut listed: Vec<String> = lines.take(MAX_LISTED_CHANGES).collect();
    if omitted > 0 {
        listed.push(format!("and {omitted} more"));
    }
    listed
}

/// Replaces with [`ERASED`] each line that is about a student, and their name as an actor.
/// `login` must be normalised with [`fold`].
pub(crate) async fn redact_student(db: &impl ConnectionTrait, login: &str) -> Result<()> {
    // The site's other entries are about staff, one of whom may once have had the same name.
    let concerns_students = audit::Column::RoundId
        .ne(NO_ROUND)
        .or(audit::Column::Action.eq(Action::ExportedStudent.name()));
    let rows = audit::Entity::find()
        .filter(concerns_students)
        .all(db)
        .await?;
    for row in rows {
        let is_actor = row.action == Action::ChangedSeats.name() && fold(&row.actor) == login;
        if !is_actor && !row.detail.lines().any(|line| is_about(line, login)) {
            continue;
        }
        let actor = if is_actor { ERASED } else { &row.actor };
        let lines: Vec<&str> = row
            .detail
            .lines()
            .map(|line| if is_about(line, login) { ERASED } else { line })
            .collect();
        let update = audit::ActiveModel {
            actor: Set(actor.to_owned()),
            detail: Set(lines.join("\n")),
            ..row.into()
        };
        update.update(db).await?;
    }
    Ok(())
}

/// Whether the student is the subject of a line of detail, such as `added s1`, `s1, dropped A/01`
/// or `placements: removed s1 in A/01`.
fn is_about(line: &str, login: &str) -> bool {
    let line = fold(line);
    let change = strip_any_prefix(&line, &["eligibility: ", "placements: "]);
    let subject = strip_any_prefix(change, &["added ", "removed ", "for "]);
    let Some(rest) = subject.strip_prefix(login) else {
        return false;
    };
    let separators = [": ", ", ", " in "];
    rest.is_empty() || separators.iter().any(|mark| rest.starts_with(mark))
}

fn strip_any_prefix<'a>(text: &'a str, prefixes: &[&str]) -> &'a str {
    prefixes
        .iter()
        .find_map(|prefix| text.strip_prefix(prefix))
        .unwrap_or(text)
}
