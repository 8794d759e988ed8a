//! Writing a faculty into a round's sections, enrolments and lists.

use std::collections::HashMap;

use allot_sheets::{Faculty, Section, Student, fold};
use sea_orm::{
    ActiveModelTrait, ColumnTrait, ConnectionTrait, EntityTrait, ModelTrait, NotSet, QueryFilter,
    QueryOrder, Set, Unchanged,
};

use super::answers::rating_row;
use super::lists;
use super::query::{Scope, insert_all};
use super::questions::{delete_open_comparisons, is_open_question};
use super::round_data::RoundData;
use crate::entities::{enrolment, meeting, rating, schedule, section};
use crate::error::Result;

/// Replaces the round's sections and enrolments, which deletes every answer. `account_ids` has
/// the account of each student.
pub(crate) async fn replace(
    db: &impl ConnectionTrait,
    round_id: i64,
    faculty: &Faculty,
    account_ids: &[i64],
) -> Result<RoundData> {
    enrolment::Entity::delete_many()
        .filter(enrolment::Column::RoundId.eq(round_id))
        .exec(db)
        .await?;
    section::Entity::delete_many()
        .filter(section::Column::RoundId.eq(round_id))
        .exec(db)
        .await?;

    let mut sections = Vec::new();
    for section in faculty.sections() {
        sections.push(section_row(round_id, section)?);
    }
    insert_all(db, sections).await?;
    let mut enrolments = Vec::new();
    for (student, &account_id) in faculty.students().iter().zip(account_ids) {
        enrolments.push(enrolment_row(round_id, account_id, student));
    }
    insert_all(db, enrolments).await?;
    lists::replace(db, round_id, faculty.lists()).await?;

    // Meetings refer to the ids that the database has just given the sections.
    let section_ids = RoundData::load(db, round_id).await?.section_ids;
    let mut meetings = Vec::new();
    for (section, section_id) in faculty.sections().iter().zip(section_ids) {
        meetings.extend(meeting_rows(section, section_id));
    }
    insert_all(db, meetings).await?;
    RoundData::load(db, round_id).await
}

/// Changes the rows to match the faculty, and keeps the answers of every student who stays.
pub(crate) async fn update(
    db: &impl ConnectionTrait,
    round_id: i64,
    old: &RoundData,
    faculty: &Faculty,
    account_ids: &[i64],
) -> Result<RoundData> {
    update_sections(db, round_id, old, faculty.sections()).await?;
    update_enrolments(db, round_id, old, faculty.students(), account_ids).await?;
    if faculty.lists() != old.faculty.lists() {
        lists::replace(db, round_id, faculty.lists()).await?;
    }
    let data = RoundData::load(db, round_id).await?;
    withdraw_impossible_questions(db, round_id, &data).await?;
    Ok(data)
}

/// A section that is gone keeps its row with no seats, since answers refer to it. The sections of
/// an open round therefore only ever grow in number.
async fn update_sections(
    db: &impl ConnectionTrait,
    round_id: i64,
    old: &RoundData,
    sections: &[Section],
) -> Result<()> {
    let old_sections = old.faculty.sections();
    let mut unmatched_items: HashMap<String, usize> = HashMap::new();
    for (item, section) in old_sections.iter().enumerate() {
        unmatched_items.insert(fold(&section.label()), item);
    }
    for section in sections {
        let mut row = section_row(round_id, section)?;
        let section_id = match unmatched_items.remove(&fold(&section.label())) {
            Some(item) if old_sections[item] == *section => continue,
            Some(item) => {
                row.id = Unchanged(old.section_ids[item]);
                row.update(db).await?.id
            }
            None => {
                let section_id = row.insert(db).await?.id;
                inherit_ratings(db, old, section, section_id).await?;
                section_id
            }
        };
        meeting::Entity::delete_many()
            .filter(meeting::Column::SectionId.eq(section_id))
            .exec(db)
            .await?;
        insert_all(db, meeting_rows(section, section_id)).await?;
    }
    for item in unmatched_items.into_values() {
        let mut row = section_row(round_id, &old_sections[item].withdrawn())?;
        row.id = Unchanged(old.section_ids[item]);
        row.update(db).await?;
    }
    Ok(())
}

async fn update_enrolments(
    db: &impl ConnectionTrait,
    round_id: i64,
    old: &RoundData,
    students: &[Student],
    account_ids: &[i64],
) -> Result<()> {
    let mut unmatched_agents: HashMap<i64, usize> =
        old.account_ids.iter().copied().zip(0..).collect();
    for (student, &account_id) in students.iter().zip(account_ids) {
        let mut row = enrolment_row(round_id, account_id, student);
        match unmatched_agents.remove(&account_id) {
            Some(agent) if old.faculty.students()[agent] == *student => {}
            Some(agent) => {
                row.id = Unchanged(old.enrolment_ids[agent]);
                row.update(db).await?;
            }
            None => {
                row.insert(db).await?;
            }
        }
    }
    for agent in unmatched_agents.into_values() {
        enrolment::Entity::delete_by_id(old.enrolment_ids[agent])
            .exec(db)
            .await?;
    }
    Ok(())
}

/// Gives a new section the rating of each student who rated its whole course, or who gave all the
/// course's other sections the same rating.
async fn inherit_ratings(
    db: &impl ConnectionTrait,
    old: &RoundData,
    section: &Section,
    section_id: i64,
) -> Result<()> {
    let course = fold(&section.course);
    let mut sibling_ids = Vec::new();
    for (item, &id) in old.market().items().iter().zip(&old.section_ids) {
        if item.course == course {
            sibling_ids.push(id);
        }
    }
    let sibling_ratings = rating::Entity::find()
        .filter(rating::Column::SectionId.is_in(sibling_ids.clone()))
        .order_by_asc(rating::Column::EnrolmentId)
        .all(db)
        .await?;
    let mut rows = Vec::new();
    for own in sibling_ratings.chunk_by(|a, b| a.enrolment_id == b.enrolment_id) {
        let is_uniform =
            own.len() == sibling_ids.len() && own.iter().all(|row| row.rating == own[0].rating);
        if let Some(row) = own.iter().find(|row| row.by_course || is_uniform) {
            rows.push(rating_row(
                row.enrolment_id,
                section_id,
                row.rating,
                row.by_course,
            ));
        }
    }
    insert_all(db, rows).await
}

/// Deletes each open question about a schedule that the student cannot have under the new faculty,
/// and every open comparison.
async fn withdraw_impossible_questions(
    db: &impl ConnectionTrait,
    round_id: i64,
    data: &RoundData,
) -> Result<()> {
    let scope = Scope::Round(round_id);
    let market = data.market();
    let open_questions = schedule::Entity::find()
        .filter(scope.includes(schedule::Column::EnrolmentId))
        .filter(is_open_question())
        .all(db)
        .await?;
    for question in open_questions {
        let bundle = data.decode(&question.sections)?;
        let agent = data.agent(question.enrolment_id)?;
        let has_seats = bundle.iter().all(|item| market.items()[item].capacity > 0);
        if !has_seats || market.check_bundle(agent, &bundle).is_err() {
            question.delete(db).await?;
        }
    }
    delete_open_comparisons(db, scope).await
}

fn section_row(round_id: i64, section: &Section) -> Result<section::ActiveModel> {
    Ok(section::ActiveModel {
        id: NotSet,
        round_id: Set(round_id),
        course: Set(section.course.clone()),
        section: Set(section.section.clone()),
        title: Set(section.title.clone()),
        capacity: Set(section.capacity.try_into()?),
        millicredits: Set(section.credits.try_into()?),
        part_of_term: Set(section.part_of_term.clone()),
        start_date: Set(section.start_date.map(|date| date.to_string())),
        end_date: Set(section.end_date.map(|date| date.to_string())),
        component: Set(section.component.clone()),
        groups: Set(section.groups.clone()),
        min_size: Set(section.min_size.try_into()?),
        goes_with: Set(section.goes_with.clone()),
        reserved: Set(section.reserved.clone()),
        cross_list: Set(section.cross_list.clone()),
        excludes: Set(section.excludes.clone()),
        shared_capacity: Set(section.shared_capacity.map(i64::from)),
        extra_seats: NotSet,
        periods: Set(section.periods.clone()),
    })
}

fn meeting_rows(section: &Section, section_id: i64) -> Vec<meeting::ActiveModel> {
    let meetings = section.meetings.iter();
    meetings
        .map(|meeting| meeting::ActiveModel {
            id: NotSet,
            section_id: Set(section_id),
            days: Set(meeting.days.into()),
            start: Set(meeting.start.into()),
            end: Set(meeting.end.into()),
        })
        .collect()
}

fn enrolment_row(round_id: i64, account_id: i64, student: &Student) -> enrolment::ActiveModel {
    enrolment::ActiveModel {
        id: NotSet,
        round_id: Set(round_id),
        account_id: Set(account_id),
        student: Set(student.id.clone()),
        name: Set(student.name.clone()),
        email: Set(student.email.clone()),
        group: Set(student.group.clone()),
        max_courses: Set(student.max_courses.map(i64::from)),
        max_millicredits: Set(student.max_credits.map(i64::from)),
        priority: Set(student.priority),
        own_max_courses: NotSet,
        finished: NotSet,
        answers_version: NotSet,
    }
}
