//! A round's sections and students, with the mapping between their indices and their ids.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use allot_engine::{Bundle, CohortModel, Market, Meeting};
use allot_sheets::{Faculty, Section, Student, fold};
use sea_orm::{ColumnTrait, ConnectionTrait, EntityTrait, QueryFilter, QueryOrder};

use super::lists;
use super::query::subquery;
use crate::entities::{enrolment, meeting, section};
use crate::error::{Error, Result};
use crate::round::Round;

/// A round's faculty, and the ids of the rows that it was loaded from.
///
/// Items and agents are numbered in the order of their names, as they are when read from files,
/// whatever the order in which their rows were added.
pub(crate) struct RoundData {
    pub(crate) faculty: Arc<Faculty>,
    /// The section id of each item.
    pub(crate) section_ids: Vec<i64>,
    /// The enrolment id of each agent.
    pub(crate) enrolment_ids: Vec<i64>,
    /// The account id of each agent.
    pub(crate) account_ids: Vec<i64>,
    /// The cohort model that was last read. Parsing one costs as much as choosing a question.
    pub(super) cached_model: Mutex<Option<CachedModel>>,
    item_by_section: HashMap<i64, usize>,
    agent_by_enrolment: HashMap<i64, usize>,
}

pub(super) struct CachedModel {
    pub(super) row_id: i64,
    pub(super) model: Arc<CohortModel>,
}

/// A seat as the tables of seats store it.
pub(super) struct SeatIds {
    pub(super) enrolment_id: i64,
    pub(super) section_id: i64,
}

impl RoundData {
    /// Loads the data past the cache, as a transaction must once it has changed the rows.
    pub(crate) async fn load(db: &impl ConnectionTrait, round_id: i64) -> Result<Self> {
        let mut meetings = load_meetings(db, round_id).await?;
        let mut section_rows = section::Entity::find()
            .filter(section::Column::RoundId.eq(round_id))
            .order_by_asc(section::Column::Id)
            .all(db)
            .await?;
        section_rows.sort_by_cached_key(|row| (fold(&row.course), fold(&row.section)));
        let mut enrolment_rows = enrolment::Entity::find()
            .filter(enrolment::Column::RoundId.eq(round_id))
            .order_by_asc(enrolment::Column::Id)
            .all(db)
            .await?;
        enrolment_rows.sort_by_cached_key(|row| fold(&row.student));

        let section_ids: Vec<i64> = section_rows.iter().map(|row| row.id).collect();
        let enrolment_ids: Vec<i64> = enrolment_rows.iter().map(|row| row.id).collect();
        let account_ids = enrolment_rows.iter().map(|row| row.account_id).collect();
        let mut sections = Vec::new();
        for row in section_rows {
            let meetings = meetings.remove(&row.id).unwrap_or_default();
            sections.push(section_from_row(row, meetings)?);
        }
        let students = enrolment_rows
            .into_iter()
            .map(student_from_row)
            .collect::<Result<_>>()?;
        let lists = lists::load(db, round_id).await?;
        Ok(Self {
            faculty: Arc::new(Faculty::with_lists(sections, students, lists)?),
            item_by_section: section_ids.iter().copied().zip(0..).collect(),
            agent_by_enrolment: enrolment_ids.iter().copied().zip(0..).collect(),
            section_ids,
            enrolment_ids,
            account_ids,
            cached_model: Mutex::default(),
        })
    }

    pub(crate) fn market(&self) -> &Market {
        self.faculty.market()
    }

    pub(crate) fn item(&self, section_id: i64) -> Result<usize> {
        let item = self.item_by_section.get(&section_id);
        item.copied().ok_or(Error::Corrupt("section"))
    }

    pub(crate) fn agent(&self, enrolment_id: i64) -> Result<usize> {
        let agent = self.agent_by_enrolment.get(&enrolment_id);
        agent.copied().ok_or(Error::Corrupt("enrolment"))
    }

    pub(crate) fn agent_with_account(&self, account_id: i64) -> Option<usize> {
        self.account_ids.iter().position(|&id| id == account_id)
    }

    /// Finds a student by their id on the roster, ignoring case and spacing.
    pub(crate) fn agent_named(&self, student: &str) -> Option<usize> {
        let wanted = fold(student);
        let students = self.faculty.students();
        students.iter().position(|known| fold(&known.id) == wanted)
    }

    /// Writes a bundle as the database stores a schedule.
    pub(crate) fn encode(&self, bundle: &Bundle) -> String {
        let mut ids: Vec<i64> = bundle.iter().map(|item| self.section_ids[item]).collect();
        ids.sort_unstable();
        ids.iter().map(i64::to_string).collect::<Vec<_>>().join(" ")
    }

    /// Reads a stored schedule, which must not be empty.
    pub(crate) fn decode(&self, sections: &str) -> Result<Bundle> {
        sections
            .split(' ')
            .map(|id| self.item(id.parse().map_err(|_| Error::Corrupt("schedule"))?))
            .collect()
    }

    /// Gathers seats into one bundle for each agent.
    pub(super) fn bundles_from_seats(
        &self,
        seats: impl Iterator<Item = SeatIds>,
    ) -> Result<Vec<Bundle>> {
        let mut items: Vec<Vec<usize>> = vec![Vec::new(); self.enrolment_ids.len()];
        for seat in seats {
            items[self.agent(seat.enrolment_id)?].push(self.item(seat.section_id)?);
        }
        Ok(items.into_iter().map(Bundle::from_iter).collect())
    }
}

/// Each round's data, for as long as the round's revision stays the same.
#[derive(Default)]
pub(crate) struct RoundDataCache(Mutex<HashMap<i64, CacheEntry>>);

struct CacheEntry {
    revision: i32,
    data: Arc<RoundData>,
}

impl RoundDataCache {
    pub(crate) fn get(&self, round: &Round) -> Option<Arc<RoundData>> {
        self.entries()
            .get(&round.id)
            .filter(|entry| entry.revision == round.revision)
            .map(|entry| entry.data.clone())
    }

    /// `db` must be the transaction that `round` was read in.
    pub(crate) async fn get_or_load(
        &self,
        db: &impl ConnectionTrait,
        round: &Round,
    ) -> Result<Arc<RoundData>> {
        if let Some(data) = self.get(round) {
            return Ok(data);
        }
        let data = Arc::new(RoundData::load(db, round.id).await?);
        let entry = CacheEntry {
            revision: round.revision,
            data: data.clone(),
        };
        self.entries().insert(round.id, entry);
        Ok(data)
    }

    pub(crate) fn remove(&self, round_id: i64) {
        self.entries().remove(&round_id);
    }

    fn entries(&self) -> MutexGuard<'_, HashMap<i64, CacheEntry>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Loads the meetings of a round's sections, by section id.
async fn load_meetings(
    db: &impl ConnectionTrait,
    round_id: i64,
) -> Result<HashMap<i64, Vec<Meeting>>> {
    let sections = section::Entity::find().filter(section::Column::RoundId.eq(round_id));
    let rows = meeting::Entity::find()
        .filter(meeting::Column::SectionId.in_subquery(subquery(sections, section::Column::Id)))
        .order_by_asc(meeting::Column::Id)
        .all(db)
        .await?;
    let mut meetings: HashMap<i64, Vec<Meeting>> = HashMap::new();
    for row in rows {
        meetings.entry(row.section_id).or_default().push(Meeting {
            days: row.days.try_into()?,
            start: row.start.try_into()?,
            end: row.end.try_into()?,
        });
    }
    Ok(meetings)
}

fn section_from_row(row: section::Model, meetings: Vec<Meeting>) -> Result<Section> {
    let mut section = Section::default();
    section.course = row.course;
    section.section = row.section;
    section.title = row.title;
    section.capacity = row.capacity.try_into()?;
    section.credits = row.millicredits.try_into()?;
    section.meetings = meetings;
    section.periods = row.periods;
    section.part_of_term = row.part_of_term;
    section.start_date = row.start_date.map(|date| date.parse()).transpose()?;
    section.end_date = row.end_date.map(|date| date.parse()).transpose()?;
    section.component = row.component;
    section.groups = row.groups;
    section.min_size = row.min_size.try_into()?;
    section.goes_with = row.goes_with;
    section.reserved = row.reserved;
    section.cross_list = row.cross_list;
    section.excludes = row.excludes;
    section.shared_capacity = row.shared_capacity.map(u32::try_from).transpose()?;
    Ok(section)
}

fn student_from_row(row: enrolment::Model) -> Result<Student> {
    let mut student = Student::default();
    student.id = row.student;
    student.name = row.name;
    student.email = row.email;
    student.group = row.group;
    student.max_courses = row.max_courses.map(u32::try_from).transpose()?;
    student.max_credits = row.max_millicredits.map(u32::try_from).transpose()?;
    student.priority = row.priority;
    Ok(student)
}
