//! The limits that students set for themselves: a lower course load, and blocked times.

use std::borrow::Cow;
use std::collections::BTreeMap;

use allot_engine::{Answers, Market, Meeting};
use allot_sheets::Faculty;
use sea_orm::{ColumnTrait, ConnectionTrait, EntityTrait, QueryFilter, QueryOrder};

use super::query::Scope;
use super::round_data::RoundData;
use crate::entities::{blocked_time, enrolment};
use crate::error::Result;

/// The limits that a student has set for themselves.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct StudentLimits {
    /// The most courses that the student wants, where that is fewer than they may take.
    pub load: Option<u32>,
    /// The weekly times at which the student cannot attend.
    pub blocked: Vec<Meeting>,
}

impl StudentLimits {
    /// Whether any of the meetings overlaps a blocked time.
    pub fn blocks(&self, meetings: &[Meeting]) -> bool {
        meetings
            .iter()
            .any(|&meeting| self.blocked.iter().any(|blocked| blocked.overlaps(meeting)))
    }

    /// Expresses the limits in the engine's terms. A section in a blocked time is rated 0, and the
    /// agent's limit on items is lowered. Only the latter copies a borrowed market.
    pub(crate) fn apply(
        &self,
        faculty: &Faculty,
        market: &mut Cow<Market>,
        agent: usize,
        answers: &mut Answers,
    ) {
        for (index, item) in market.items().iter().enumerate() {
            // The first test is the quick one, but it takes a named period for a time of day.
            if self.blocks(&item.meetings) && self.blocks(clock_meetings(faculty, index)) {
                answers.ratings.insert(index, 0.0);
            }
        }
        if let Some(load) = self.load {
            market.to_mut().lower_load(agent, load);
        }
    }
}

/// An item's meetings by the clock: those of its section, or else those that it takes from a
/// cross-listed section. The engine's item also has a stand-in meeting for each named period.
fn clock_meetings(faculty: &Faculty, item: usize) -> &[Meeting] {
    let items = faculty.market().items();
    let own = &faculty.sections()[item].meetings;
    let class = &items[item].class;
    if !own.is_empty() || class.is_empty() {
        return own;
    }
    let mut members = faculty.sections().iter().zip(items);
    members
        .find(|(section, other)| other.class == *class && !section.meetings.is_empty())
        .map_or(own, |(section, _)| &section.meetings)
}

/// Loads the limits by agent. Students who have set none have no entry.
pub(crate) async fn load(
    db: &impl ConnectionTrait,
    data: &RoundData,
    scope: Scope,
) -> Result<BTreeMap<usize, StudentLimits>> {
    let with_own_max_courses = enrolment::Entity::find()
        .filter(enrolment::Column::OwnMaxCourses.is_not_null())
        .filter(scope.includes(enrolment::Column::Id))
        .all(db)
        .await?;
    load_given_enrolments(db, data, scope, &with_own_max_courses).await
}

/// Loads one agent's limits, if they have set any.
pub(crate) async fn load_one(
    db: &impl ConnectionTrait,
    data: &RoundData,
    agent: usize,
) -> Result<Option<StudentLimits>> {
    let scope = Scope::Enrolment(data.enrolment_ids[agent]);
    Ok(load(db, data, scope).await?.remove(&agent))
}

/// Loads the limits by agent, for a caller who has already read the enrolments' rows.
pub(super) async fn load_given_enrolments(
    db: &impl ConnectionTrait,
    data: &RoundData,
    scope: Scope,
    enrolments: &[enrolment::Model],
) -> Result<BTreeMap<usize, StudentLimits>> {
    let mut by_agent: BTreeMap<usize, StudentLimits> = BTreeMap::new();
    for row in enrolments {
        let limits = by_agent.entry(data.agent(row.id)?).or_default();
        limits.load = row.own_max_courses.map(u32::try_from).transpose()?;
    }
    let blocked_times = blocked_time::Entity::find()
        .filter(scope.includes(blocked_time::Column::EnrolmentId))
        .order_by_asc(blocked_time::Column::Start)
        .all(db)
        .await?;
    for row in blocked_times {
        let limits = by_agent.entry(data.agent(row.enrolment_id)?).or_default();
        limits.blocked.push(Meeting {
            days: row.days.try_into()?,
            start: row.start.try_into()?,
            end: row.end.try_into()?,
        });
    }
    Ok(by_agent)
}

/// Loads the most courses that each agent can get: the lower of their own limit and the roster's.
pub(crate) async fn load_max_courses(
    db: &impl ConnectionTrait,
    data: &RoundData,
    round_id: i64,
) -> Result<Vec<Option<u32>>> {
    let by_agent = load(db, data, Scope::Round(round_id)).await?;
    let students = data.faculty.students().iter().enumerate();
    Ok(students
        .map(|(agent, student)| {
            let own = by_agent.get(&agent).and_then(|limits| limits.load);
            own.into_iter().chain(student.max_courses).min()
        })
        .collect())
}
