//! The page of one round: where it stands, and what can be done next.
//!
//! Each card of the page has a module of its own, with the server functions that it posts to.

mod allocation_card;
mod copies;
mod dates;
mod mail;
mod steps;
mod upload_form;

use std::sync::Arc;

use allot_registrar::sheets::{Faculty, Kind, Problems};
use allot_registrar::{AddDropState, Admin, Allocation, JobStatus, Outbox, Phase, Round};
use leptos::prelude::*;

use self::allocation_card::AllocationCard;
use self::copies::CopyForms;
use self::dates::DatesCard;
use self::mail::MailCard;
use self::steps::{NextSteps, PhaseIndicator, UploadedAnswers};
use self::upload_form::UploadForm;
use super::common::allocation::current_allocation;
use super::common::job::is_running;
use super::common::participation::Participation;
use super::common::problems::StorageProblems;
use super::paths::{round_path, rounds_link};
use super::sign_up_links::SignUpLinksForm;
use crate::components::layout::{Card, Statistic, Statistics};
use crate::components::lottery::LotteryCard;
use crate::components::navigation::{Link, PageHeading, Tabs};
use crate::error::AppError;
use crate::format::counted;
use crate::http::extract::AsAdmin;
use crate::http::page::Page;

/// Shows the round's page.
pub(crate) async fn page(AsAdmin(admin, round_id): AsAdmin) -> Result<Page, AppError> {
    page_with_problems(&admin, round_id, Problems::new()).await
}

/// The round's page, showing the errors or warnings of an upload near its top.
pub(super) async fn page_with_problems(
    admin: &Admin,
    round_id: i64,
    problems: Problems,
) -> Result<Page, AppError> {
    let state = RoundState::load(admin, round_id).await?;
    let title = state.round.name.clone();
    let refresh = is_running(state.job.as_ref()).then(|| round_path(round_id, ""));
    let page = Page::new(title, move || view! { <RoundPage state problems /> });
    Ok(page.with_refresh(refresh))
}

/// Everything that the page shows of a round.
struct RoundState {
    round: Round,
    /// The job that is running or has failed, if any.
    job: Option<JobStatus>,
    faculty: Arc<Faculty>,
    participation: Participation,
    /// The kind and the name of each stored file.
    stored_files: Vec<(Kind, String)>,
    answers: UploadedAnswers,
    /// Whether uploaded files are waiting for this administrator to check and store them.
    has_staged_files: bool,
    /// `None` on a site that sends no mail.
    outbox: Option<Outbox>,
    allocation: Option<Allocation>,
}

impl RoundState {
    async fn load(admin: &Admin, round_id: i64) -> Result<Self, AppError> {
        let (round, job) = admin.round(round_id).await?;
        let (faculty, progress) = admin.student_progress(round_id).await?;
        let stored_files = admin.uploads(round_id).await?;
        let outbox = admin.outbox(round_id).await?;
        let has_staged_files =
            round.accepts_files() && admin.may_write() && admin.has_staged_files(round_id).await?;
        let allocation = current_allocation(admin, &round).await?;
        Ok(Self {
            participation: Participation::new(&round, &progress),
            round,
            job,
            faculty,
            stored_files,
            answers: UploadedAnswers::load(admin, round_id).await?,
            has_staged_files,
            outbox,
            allocation,
        })
    }
}

#[component]
fn RoundPage(state: RoundState, problems: Problems) -> AnyView {
    let RoundState {
        round,
        job,
        faculty,
        participation,
        stored_files,
        answers,
        has_staged_files,
        outbox,
        allocation,
    } = state;
    let round_id = round.id;
    let has_students = participation.student_count > 0;
    let is_set_up = has_students && !faculty.sections().is_empty();

    // Uploading is the first thing to do in a draft, and a rare correction afterwards.
    let upload_form = view! { <UploadForm round=round.clone() stored_files /> };
    let (upload_form_above, upload_form_below) = match round.phase {
        Phase::Draft => (Some(upload_form), None),
        _ => (None, round.accepts_files().then_some(upload_form)),
    };
    // A round that was never opened is run for its download, and may never be published.
    let allocation = allocation.map(|allocation| view! { <AllocationCard round_id allocation /> });
    let (allocation_above, allocation_below) = if round.skipped_opening {
        (allocation, None)
    } else {
        (None, allocation)
    };
    let next_steps = is_set_up.then(|| view! { <NextSteps round=round.clone() job answers /> });
    let mail = outbox
        .filter(|_| is_set_up)
        .map(|outbox| view! { <MailCard round=round.clone() faculty=faculty.clone() outbox /> });
    let copy_forms = faculty
        .students()
        .first()
        .filter(|_| is_set_up)
        .map(|student| view! { <CopyForms round_id example_student=student.id.clone() /> });

    view! {
        <PageHeading title=round.name.clone() parent=rounds_link() />
        <p class="lead">{summary_line(&round, &faculty)}</p>
        <Tabs label="This round" links=tab_links(&round) />
        <PhaseIndicator current=round.phase />
        <StorageProblems problems />
        {has_staged_files.then(|| view! { <StagedFilesNote round_id /> })}
        {allocation_above}
        {next_steps}
        {upload_form_above}
        {allocation_below}
        {has_students.then(|| view! { <ParticipationCard round_id participation /> })}
        {mail}
        <LotteryCard lottery=round.lottery() />
        <DatesCard round />
        {upload_form_below}
        {copy_forms}
    }
    .into_any()
}

/// The round's rule, its questions and its size, in one line.
fn summary_line(round: &Round, faculty: &Faculty) -> String {
    let questions = counted(round.questions as usize, "question");
    let questions_each = match round.comparison_count() {
        0 => format!("{questions} each"),
        comparisons => format!("{questions} each, {comparisons} of them comparisons"),
    };
    [
        format!("Rule: {}", round.rule.name()),
        questions_each,
        counted(faculty.sections().len(), "section"),
        counted(faculty.market().total_seats() as usize, "seat"),
        counted(faculty.students().len(), "student"),
    ]
    .join(" · ")
}

fn tab_links(round: &Round) -> Vec<Link> {
    let tab = |text: &str, suffix: &str| Link::new(text, round_path(round.id, suffix));
    let mut links = vec![
        tab("See the sections", "/sections"),
        tab("See every student", "/students"),
        tab("Placements and lists", "/rules"),
        tab("Dashboard", "/dashboard"),
    ];
    if round.accepts_trials() {
        links.push(tab("Trial runs", "/trials"));
    }
    if round.add_drop != AddDropState::NotBegun {
        links.push(tab("Add/drop", "/changes"));
    }
    links.push(tab("Audit log", "/log"));
    links
}

#[component]
fn StagedFilesNote(round_id: i64) -> impl IntoView {
    view! {
        <p class="note">
            "Files are waiting to be checked. "
            <a href=round_path(round_id, "/import")>"See their preview"</a>
        </p>
    }
}

#[component]
fn ParticipationCard(round_id: i64, participation: Participation) -> impl IntoView {
    let statistics = participation
        .milestones
        .iter()
        .map(|milestone| Statistic::new(milestone.count, milestone.caption))
        .collect();
    view! {
        <Card title=participation.title() id="participation">
            <Statistics statistics />
            <SignUpLinksForm round_id />
        </Card>
    }
}
