//! Deprecated aliases of the names that 0.4.0 exported, so that programs written for it compile.

use std::collections::BTreeSet;
use std::sync::Arc;
use std::time::Duration;

use allot_engine::{
    AddDropRefusal, Bundle, LearnedPreferences, Meeting, Pairing, Rule, Silent, Violation,
};
use allot_sheets::{Faculty, GlossaryTerm, Kind, Problems, Source};
use jiff::Timestamp;

use crate::accounts::sessions::CampusIdentity;
use crate::accounts::{Account, Role};
use crate::admin::Admin;
use crate::admin::add_drop::AddDropSummary;
use crate::admin::preview::UploadPreview;
use crate::admin::progress::StudentProgress;
use crate::admin::staff::StaffMember;
use crate::audit::AuditEntry;
use crate::database::connection::Storage;
use crate::error::Result;
use crate::mail::delivery::{DeliveryOutcome, OutgoingEmail};
use crate::mail::queue::Mailing;
use crate::registrar::Registrar;
use crate::round::lottery::LotteryCommitment;
use crate::round::states::{Phase, QuestionKind, Step};
use crate::round::{MAX_QUESTIONS, Round};
use crate::store::comparisons::AnsweredComparison;
use crate::store::limits::StudentLimits;
use crate::store::trials::TrialSettings;
use crate::student::StudentAccess;
use crate::student::add_drop::{AddDropStatus, WaitlistEntry};
use crate::student::answers::{ScoredSchedule, StudentAnswers};
use crate::student::result::StudentResult;
use crate::student::validation::ScheduleProblem;

/// The name of [`MAX_QUESTIONS`] in 0.4.0.
#[deprecated(since = "0.5.0", note = "renamed to `MAX_QUESTIONS`")]
pub const MOST_QUESTIONS: u32 = MAX_QUESTIONS;

/// The name of [`AddDropRefusal`] in 0.4.0.
#[deprecated(since = "0.5.0", note = "renamed to `AddDropRefusal`")]
pub type Hindrance = AddDropRefusal;

/// The name of [`LearnedPreferences`] in 0.4.0.
#[deprecated(since = "0.5.0", note = "renamed to `LearnedPreferences`")]
pub type Understanding = LearnedPreferences;

/// The name of [`StudentAccess`] in 0.4.0.
#[deprecated(since = "0.5.0", note = "renamed to `StudentAccess`")]
pub type Sitting = StudentAccess;

/// The name of [`AddDropStatus`] in 0.4.0.
#[deprecated(since = "0.5.0", note = "renamed to `AddDropStatus`")]
pub type Desk = AddDropStatus;

/// The name of [`WaitlistEntry`] in 0.4.0.
#[deprecated(since = "0.5.0", note = "renamed to `WaitlistEntry`")]
pub type Wait = WaitlistEntry;

/// The name of [`StudentResult`] in 0.4.0.
#[deprecated(since = "0.5.0", note = "renamed to `StudentResult`")]
pub type Placement = StudentResult;

/// The name of [`StudentAnswers`] in 0.4.0.
#[deprecated(since = "0.5.0", note = "renamed to `StudentAnswers`")]
pub type Record = StudentAnswers;

/// The name of [`ScoredSchedule`] in 0.4.0.
#[deprecated(since = "0.5.0", note = "renamed to `ScoredSchedule`")]
pub type Scored = ScoredSchedule;

/// The name of [`AnsweredComparison`] in 0.4.0.
#[deprecated(since = "0.5.0", note = "renamed to `AnsweredComparison`")]
pub type Compared = AnsweredComparison;

/// The name of [`StudentLimits`] in 0.4.0.
#[deprecated(since = "0.5.0", note = "renamed to `StudentLimits`")]
pub type Limits = StudentLimits;

/// The name of [`TrialSettings`] in 0.4.0.
#[deprecated(since = "0.5.0", note = "renamed to `TrialSettings`")]
pub type Variant = TrialSettings;

/// The name of [`AddDropSummary`] in 0.4.0.
#[deprecated(since = "0.5.0", note = "renamed to `AddDropSummary`")]
pub type Changes = AddDropSummary;

/// The name of [`StaffMember`] in 0.4.0.
#[deprecated(since = "0.5.0", note = "renamed to `StaffMember`")]
pub type Colleague = StaffMember;

/// The name of [`StudentProgress`] in 0.4.0.
#[deprecated(since = "0.5.0", note = "renamed to `StudentProgress`")]
pub type Participant = StudentProgress;

/// The name of [`UploadPreview`] in 0.4.0.
#[deprecated(since = "0.5.0", note = "renamed to `UploadPreview`")]
pub type Preview = UploadPreview;

/// The name of [`AuditEntry`] in 0.4.0.
#[deprecated(since = "0.5.0", note = "renamed to `AuditEntry`")]
pub type Entry = AuditEntry;

/// The name of [`OutgoingEmail`] in 0.4.0.
#[deprecated(since = "0.5.0", note = "renamed to `OutgoingEmail`")]
pub type Letter = OutgoingEmail;

/// The name of [`LotteryCommitment`] in 0.4.0.
#[deprecated(since = "0.5.0", note = "renamed to `LotteryCommitment`")]
pub type Lottery = LotteryCommitment;

/// The name of [`CampusIdentity`] in 0.4.0.
#[deprecated(since = "0.5.0", note = "renamed to `CampusIdentity`")]
pub type Identity = CampusIdentity;

// Enums keep their old names by re-export, because variants cannot be imported through a type
// alias, as in `use Asks::*`. The compiler gives no deprecation warning for a re-export.

/// The name of `EmailContent` in 0.4.0.
#[deprecated(since = "0.5.0", note = "renamed to `EmailContent`")]
pub use crate::mail::content::EmailContent as Topic;

/// The name of `DeliveryOutcome` in 0.4.0.
#[deprecated(since = "0.5.0", note = "renamed to `DeliveryOutcome`")]
pub use crate::mail::delivery::DeliveryOutcome as Delivery;

/// The name of `AddDropState` in 0.4.0.
#[deprecated(since = "0.5.0", note = "renamed to `AddDropState`")]
pub use crate::round::states::AddDropState as AddDrop;

/// The name of `QuestionKind` in 0.4.0.
#[deprecated(since = "0.5.0", note = "renamed to `QuestionKind`")]
pub use crate::round::states::QuestionKind as Asks;

/// The name of `NextQuestion` in 0.4.0.
#[deprecated(since = "0.5.0", note = "renamed to `NextQuestion`")]
pub use crate::student::questions::NextQuestion as Next;

/// The name of `ScheduleProblem` in 0.4.0.
#[deprecated(since = "0.5.0", note = "renamed to `ScheduleProblem`")]
pub use crate::student::validation::ScheduleProblem as Obstacle;

impl Registrar {
    /// Runs the worker without a time limit.
    #[deprecated(since = "0.5.0", note = "use `run_worker(None)`")]
    pub async fn work(self) {
        self.run_worker(None).await
    }

    /// The name of [`Self::student_access`] in 0.4.0.
    #[deprecated(since = "0.5.0", note = "renamed to `student_access`")]
    pub async fn sitting(&self, account: &Account, round: i64) -> Result<StudentAccess> {
        self.student_access(account, round).await
    }

    /// The name of [`Self::connect_existing`] in 0.4.0.
    #[deprecated(since = "0.5.0", note = "renamed to `connect_existing`")]
    pub async fn visit(storage: &Storage) -> Result<Self> {
        Self::connect_existing(storage).await
    }

    /// The name of [`Self::run_worker`] in 0.4.0.
    #[deprecated(since = "0.5.0", note = "renamed to `run_worker`")]
    pub async fn work_within(self, time_limit: Option<Duration>) {
        self.run_worker(time_limit).await
    }

    /// The name of [`Self::release_running_job`] in 0.4.0.
    #[deprecated(since = "0.5.0", note = "renamed to `release_running_job`")]
    pub async fn put_job_back(&self) -> Result<()> {
        self.release_running_job().await
    }

    /// The name of [`Self::claim_next_email`] in 0.4.0.
    #[deprecated(since = "0.5.0", note = "renamed to `claim_next_email`")]
    pub async fn next_letter(&self, has_campus_sign_in: bool) -> Result<Option<OutgoingEmail>> {
        self.claim_next_email(has_campus_sign_in).await
    }

    /// The name of [`Self::record_delivery`] in 0.4.0.
    #[deprecated(since = "0.5.0", note = "renamed to `record_delivery`")]
    pub async fn settle_letter(
        &self,
        email: OutgoingEmail,
        outcome: DeliveryOutcome,
    ) -> Result<()> {
        self.record_delivery(email, outcome).await
    }

    /// The name of [`Self::sign_in_with_campus`] in 0.4.0.
    #[deprecated(since = "0.5.0", note = "renamed to `sign_in_with_campus`")]
    pub async fn sign_in_vouched(&self, identity: &CampusIdentity) -> Result<String> {
        self.sign_in_with_campus(identity).await
    }

    /// The name of [`Self::export_own_data`] in 0.4.0.
    #[deprecated(since = "0.5.0", note = "renamed to `export_own_data`")]
    pub async fn own_data(&self, account: &Account) -> Result<String> {
        self.export_own_data(account).await
    }
}

impl Admin {
    /// The name of [`Self::create_round_with_question_kind`] in 0.4.0.
    #[deprecated(since = "0.5.0", note = "renamed to `create_round_with_question_kind`")]
    pub async fn create_round_asking(
        &self,
        name: &str,
        rule: Rule,
        questions: u32,
        kind: QuestionKind,
    ) -> Result<i64> {
        self.create_round_with_question_kind(name, rule, questions, kind)
            .await
    }

    /// The name of [`Self::create_student_preview`] in 0.4.0.
    #[deprecated(since = "0.5.0", note = "renamed to `create_student_preview`")]
    pub async fn rehearse(&self, id: i64, student: &str) -> Result<i64> {
        self.create_student_preview(id, student).await
    }

    /// The name of [`Self::site_audit_log`] in 0.4.0.
    #[deprecated(since = "0.5.0", note = "renamed to `site_audit_log`")]
    pub async fn site_log(&self) -> Result<Vec<AuditEntry>> {
        self.site_audit_log().await
    }

    /// The name of [`Self::set_silent_policy`] in 0.4.0.
    #[deprecated(since = "0.5.0", note = "renamed to `set_silent_policy`")]
    pub async fn choose_for_silent(&self, id: i64, silent: Silent) -> Result<()> {
        self.set_silent_policy(id, silent).await
    }

    /// The name of [`Self::stage_files`] in 0.4.0.
    #[deprecated(since = "0.5.0", note = "renamed to `stage_files`")]
    pub async fn stage(&self, id: i64, files: Vec<Source>) -> Result<()> {
        self.stage_files(id, files).await
    }

    /// The name of [`Self::define_terms`] in 0.4.0.
    #[deprecated(since = "0.5.0", note = "renamed to `define_terms`")]
    pub async fn explain(
        &self,
        id: i64,
        meanings: &[(GlossaryTerm, Option<String>)],
    ) -> Result<()> {
        self.define_terms(id, meanings).await
    }

    /// The name of [`Self::discard_staged_files`] in 0.4.0.
    #[deprecated(since = "0.5.0", note = "renamed to `discard_staged_files`")]
    pub async fn discard(&self, id: i64) -> Result<()> {
        self.discard_staged_files(id).await
    }

    /// The name of [`Self::has_staged_files`] in 0.4.0.
    #[deprecated(since = "0.5.0", note = "renamed to `has_staged_files`")]
    pub async fn has_preview(&self, id: i64) -> Result<bool> {
        self.has_staged_files(id).await
    }

    /// The name of [`Self::preview_staged_files`] in 0.4.0.
    #[deprecated(since = "0.5.0", note = "renamed to `preview_staged_files`")]
    pub async fn preview(&self, id: i64) -> Result<Option<UploadPreview>> {
        self.preview_staged_files(id).await
    }

    /// The name of [`Self::confirm_staged_files`] in 0.4.0.
    #[deprecated(since = "0.5.0", note = "renamed to `confirm_staged_files`")]
    pub async fn confirm(&self, id: i64, fingerprint: &str) -> Result<Problems> {
        self.confirm_staged_files(id, fingerprint).await
    }

    /// The name of [`Self::add_list_entries`] in 0.4.0.
    #[deprecated(since = "0.5.0", note = "renamed to `add_list_entries`")]
    pub async fn add_entries(
        &self,
        id: i64,
        kind: Kind,
        students: &str,
        sections: &str,
    ) -> Result<Problems> {
        self.add_list_entries(id, kind, students, sections).await
    }

    /// The name of [`Self::remove_list_entries`] in 0.4.0.
    #[deprecated(since = "0.5.0", note = "renamed to `remove_list_entries`")]
    pub async fn remove_entries(
        &self,
        id: i64,
        kind: Kind,
        course: &str,
        student: Option<&str>,
    ) -> Result<Problems> {
        self.remove_list_entries(id, kind, course, student).await
    }

    /// The name of [`Self::cancel_job`] in 0.4.0.
    #[deprecated(since = "0.5.0", note = "renamed to `cancel_job`")]
    pub async fn cancel(&self, id: i64) -> Result<()> {
        self.cancel_job(id).await
    }

    /// The name of [`Self::add_staff_member`] in 0.4.0.
    #[deprecated(since = "0.5.0", note = "renamed to `add_staff_member`")]
    pub async fn add_colleague(&self, login: &str, email: &str, role: Role) -> Result<String> {
        self.add_staff_member(login, email, role).await
    }

    /// The name of [`Self::update_staff_member`] in 0.4.0.
    #[deprecated(since = "0.5.0", note = "renamed to `update_staff_member`")]
    pub async fn change_colleague(&self, id: i64, email: &str, role: Role) -> Result<()> {
        self.update_staff_member(id, email, role).await
    }

    /// The name of [`Self::staff_password_link`] in 0.4.0.
    #[deprecated(since = "0.5.0", note = "renamed to `staff_password_link`")]
    pub async fn colleague_link(&self, id: i64) -> Result<String> {
        self.staff_password_link(id).await
    }

    /// The name of [`Self::remove_staff_member`] in 0.4.0.
    #[deprecated(since = "0.5.0", note = "renamed to `remove_staff_member`")]
    pub async fn remove_colleague(&self, id: i64) -> Result<()> {
        self.remove_staff_member(id).await
    }

    /// The name of [`Self::student_progress`] in 0.4.0.
    #[deprecated(since = "0.5.0", note = "renamed to `student_progress`")]
    pub async fn participants(&self, id: i64) -> Result<(Arc<Faculty>, Vec<StudentProgress>)> {
        self.student_progress(id).await
    }

    /// The name of [`Self::queue_mailing`] in 0.4.0.
    #[deprecated(since = "0.5.0", note = "renamed to `queue_mailing`")]
    pub async fn mail(&self, id: i64, mailing: Mailing) -> Result<usize> {
        self.queue_mailing(id, mailing).await
    }

    /// The name of [`Self::export_student_data`] in 0.4.0.
    #[deprecated(since = "0.5.0", note = "renamed to `export_student_data`")]
    pub async fn student_data(&self, student: &str) -> Result<String> {
        self.export_student_data(student).await
    }
}

impl StudentAccess {
    /// The name of [`Self::add_drop_status`] in 0.4.0.
    #[deprecated(since = "0.5.0", note = "renamed to `add_drop_status`")]
    pub async fn desk(&self) -> Result<AddDropStatus> {
        self.add_drop_status().await
    }

    /// The name of [`Self::request_add_drop`] in 0.4.0.
    #[deprecated(since = "0.5.0", note = "renamed to `request_add_drop`")]
    pub async fn change(
        &self,
        take: Bundle,
        give_up: Option<usize>,
        joins_waitlist: bool,
    ) -> Result<Option<AddDropRefusal>> {
        self.request_add_drop(take, give_up, joins_waitlist).await
    }

    /// The name of [`Self::schedule_problems`] in 0.4.0.
    #[deprecated(since = "0.5.0", note = "renamed to `schedule_problems`")]
    pub fn obstacles(&self, answers: &StudentAnswers, bundle: &Bundle) -> Vec<ScheduleProblem> {
        self.schedule_problems(answers, bundle)
    }

    /// The name of [`Self::problem_from_violation`] in 0.4.0.
    #[deprecated(since = "0.5.0", note = "renamed to `problem_from_violation`")]
    pub fn obstacle(
        &self,
        violation: Violation,
        max_courses: Option<u32>,
    ) -> Option<ScheduleProblem> {
        self.problem_from_violation(violation, max_courses)
    }

    /// The name of [`Self::rejection_reason`] in 0.4.0.
    #[deprecated(since = "0.5.0", note = "renamed to `rejection_reason`")]
    pub async fn objection(&self, bundle: &Bundle) -> Result<Option<String>> {
        self.rejection_reason(bundle).await
    }

    /// The name of [`Self::result`] in 0.4.0.
    #[deprecated(since = "0.5.0", note = "renamed to `result`")]
    pub async fn placement(&self) -> Result<Option<StudentResult>> {
        self.result().await
    }

    /// The name of [`Self::answers`] in 0.4.0.
    #[deprecated(since = "0.5.0", note = "renamed to `answers`")]
    pub async fn record(&self) -> Result<StudentAnswers> {
        self.answers().await
    }

    /// The name of [`Self::scored_schedules`] in 0.4.0.
    #[deprecated(since = "0.5.0", note = "renamed to `scored_schedules`")]
    pub async fn scored(&self) -> Result<Vec<ScoredSchedule>> {
        self.scored_schedules().await
    }

    /// The name of [`Self::learned_preferences`] in 0.4.0.
    #[deprecated(since = "0.5.0", note = "renamed to `learned_preferences`")]
    pub async fn understanding(&self, count: usize) -> Result<LearnedPreferences> {
        self.learned_preferences(count).await
    }

    /// The name of [`Self::pending_bidders`] in 0.4.0.
    #[deprecated(since = "0.5.0", note = "renamed to `pending_bidders`")]
    pub async fn awaited(&self) -> Result<usize> {
        self.pending_bidders().await
    }

    /// The name of [`Self::add_own_schedule`] in 0.4.0.
    #[deprecated(since = "0.5.0", note = "renamed to `add_own_schedule`")]
    pub async fn push(&self, bundle: &Bundle, typed: &str) -> Result<()> {
        self.add_own_schedule(bundle, typed).await
    }

    /// The name of [`Self::remove_answer`] in 0.4.0.
    #[deprecated(since = "0.5.0", note = "renamed to `remove_answer`")]
    pub async fn remove(&self, schedule: i64) -> Result<()> {
        self.remove_answer(schedule).await
    }

    /// The name of [`Self::max_courses`] in 0.4.0.
    #[deprecated(since = "0.5.0", note = "renamed to `max_courses`")]
    pub fn load(&self, answers: &StudentAnswers) -> Option<u32> {
        self.max_courses(answers)
    }

    /// The name of [`Self::set_own_max_courses`] in 0.4.0.
    #[deprecated(since = "0.5.0", note = "renamed to `set_own_max_courses`")]
    pub async fn lower_load(&self, max_courses: Option<u32>) -> Result<()> {
        self.set_own_max_courses(max_courses).await
    }

    /// The name of [`Self::set_time_blocked`] in 0.4.0.
    #[deprecated(since = "0.5.0", note = "renamed to `set_time_blocked`")]
    pub async fn block(&self, time: Meeting, is_blocked: bool) -> Result<()> {
        self.set_time_blocked(time, is_blocked).await
    }

    /// The name of [`Self::set_pairing`] in 0.4.0.
    #[deprecated(since = "0.5.0", note = "renamed to `set_pairing`")]
    pub async fn pair(&self, first: usize, second: usize, fit: Option<Pairing>) -> Result<()> {
        self.set_pairing(first, second, fit).await
    }

    /// The name of [`Self::sections_of_course`] in 0.4.0.
    #[deprecated(since = "0.5.0", note = "renamed to `sections_of_course`")]
    pub fn course_of(&self, item: usize) -> BTreeSet<usize> {
        self.sections_of_course(item)
    }
}

impl Round {
    /// The name of [`Self::phase_after`] in 0.4.0.
    #[deprecated(since = "0.5.0", note = "renamed to `phase_after`")]
    pub fn after(&self, step: Step) -> Option<Phase> {
        self.phase_after(step)
    }

    /// The name of [`Self::wave_count`] in 0.4.0.
    #[deprecated(since = "0.5.0", note = "renamed to `wave_count`")]
    pub fn waves(&self) -> u32 {
        self.wave_count()
    }

    /// The name of [`Self::wave_deadline`] in 0.4.0.
    #[deprecated(since = "0.5.0", note = "renamed to `wave_deadline`")]
    pub fn wave_ends(&self) -> Option<Timestamp> {
        self.wave_deadline()
    }

    /// The name of [`Self::comparison_count`] in 0.4.0.
    #[deprecated(since = "0.5.0", note = "renamed to `comparison_count`")]
    pub fn comparisons(&self) -> usize {
        self.comparison_count()
    }

    /// The name of [`Self::value_question_count`] in 0.4.0.
    #[deprecated(since = "0.5.0", note = "renamed to `value_question_count`")]
    pub fn value_questions(&self) -> usize {
        self.value_question_count()
    }

    /// The name of [`Self::accepts_files`] in 0.4.0.
    #[deprecated(since = "0.5.0", note = "renamed to `accepts_files`")]
    pub fn takes_files(&self) -> bool {
        self.accepts_files()
    }

    /// The name of [`Self::accepts_trials`] in 0.4.0.
    #[deprecated(since = "0.5.0", note = "renamed to `accepts_trials`")]
    pub fn takes_trials(&self) -> bool {
        self.accepts_trials()
    }
}

impl Mailing {
    /// The name of [`Self::is_allowed_in`] in 0.4.0.
    #[deprecated(since = "0.5.0", note = "renamed to `is_allowed_in`")]
    pub fn suits(self, round: &Round) -> bool {
        self.is_allowed_in(round)
    }
}

impl AddDropSummary {
    /// The name of [`Self::waitlist_entry_count`] in 0.4.0.
    #[deprecated(since = "0.5.0", note = "renamed to `waitlist_entry_count`")]
    pub fn waits(&self) -> usize {
        self.waitlist_entry_count()
    }
}

impl TrialSettings {
    /// The name of [`Self::capacity_changes`] in 0.4.0.
    #[deprecated(since = "0.5.0", note = "renamed to `capacity_changes`")]
    pub fn changes<'a>(
        &'a self,
        faculty: &'a Faculty,
    ) -> impl Iterator<Item = (usize, String)> + 'a {
        self.capacity_changes(faculty)
    }
}
