//! What one student can see and say in one round.

mod answering;
mod questions;

use std::collections::BTreeMap;
use std::sync::Arc;

use allot_engine::Bundle;
use allot_sheets::{Faculty, Student};
use sea_orm::{
    ColumnTrait, ConnectionTrait, DatabaseTransaction, EntityTrait, QueryFilter, QueryOrder, QuerySelect, QueryTrait,
    Select,
};

pub use questions::Next;

use crate::entities::{enrolment, ranking, round, schedule};
use crate::error::Result;
use crate::store::answers::{Whose, load_one};
use crate::store::awards;
use crate::store::cohort::Cohort;
use crate::{Account, Phase, Refusal, Registrar, Round};

/// The ranking that a student makes in the browser, apart from any uploaded ones.
const OWN_LIST: i32 = 0;

/// Proof that a student of the round is asking. It reaches that student's answers and no others.
pub struct Sitting {
    registrar: Registrar,
    round: Round,
    cohort: Arc<Cohort>,
    agent: usize,
    enrolment: i64,
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Scored {
    pub id: i64,
    pub bundle: Bundle,
    /// A score, or a bid in cents.
    pub value: f64,
    pub rank: Option<u32>,
    pub pushed: bool,
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Placement {
    pub bundle: Bundle,
    /// In cents, in an auction.
    pub payment: Option<u64>,
}

impl Registrar {
    /// The rounds that the student can see, the newest first.
    pub async fn rounds_of(&self, account: &Account) -> Result<Vec<Round>> {
        let enrolled = enrolment::Entity::find().filter(enrolment::Column::AccountId.eq(account.id));
        let rounds = round::Entity::find()
            .filter(
                round::Column::Id.in_subquery(enrolled.select_only().column(enrolment::Column::RoundId).into_query()),
            )
            .filter(round::Column::Phase.ne(Phase::Draft.name()))
            .order_by_desc(round::Column::Id);
        rounds.all(&self.readers).await?.into_iter().map(for_students).collect()
    }

    pub async fn sitting(&self, account: &Account, round: i64) -> Result<Sitting> {
        let db = self.snapshot().await?;
        let row = round::Entity::find_by_id(round).one(&db).await?;
        let round = for_students(row.filter(|row| row.phase != Phase::Draft.name()).ok_or(Refusal::NotFound)?)?;
        let cohort = self.shared.cohorts.get(&db, &round).await?;
        let agent = cohort.account_ids.iter().position(|&id| id == account.id).ok_or(Refusal::NotFound)?;
        Ok(Sitting { registrar: self.clone(), round, enrolment: cohort.enrolment_ids[agent], cohort, agent })
    }
}

/// Students learn nothing of an allocation until it is published.
fn for_students(row: round::Model) -> Result<Round> {
    let mut round = Round::from_row(row)?;
    if round.phase == Phase::Allocated {
        round.phase = Phase::Closed;
    }
    Ok(round)
}

impl Sitting {
    pub fn round(&self) -> &Round {
        &self.round
    }

    /// Its roster is not for showing to the student.
    pub fn faculty(&self) -> &Faculty {
        &self.cohort.faculty
    }

    pub fn student(&self) -> &Student {
        &self.faculty().students()[self.agent]
    }

    /// The items that the student may take.
    pub fn catalogue(&self) -> Vec<usize> {
        let market = self.faculty().market();
        let is_offered = |&item: &usize| market.items()[item].capacity > 0 && market.is_eligible(self.agent, item);
        (0..market.items().len()).filter(is_offered).collect()
    }

    /// By item.
    pub async fn ratings(&self) -> Result<BTreeMap<usize, f64>> {
        Ok(load_one(&self.registrar.readers, &self.cohort, self.enrolment).await?.ratings)
    }

    /// In the order in which they came up.
    pub async fn scored(&self) -> Result<Vec<Scored>> {
        let db = self.registrar.snapshot().await?;
        let ranks = ranking::Entity::find()
            .filter(ranking::Column::EnrolmentId.eq(self.enrolment))
            .filter(ranking::Column::List.eq(OWN_LIST))
            .all(&db)
            .await?;
        let mut scored = Vec::new();
        for row in self.schedules().all(&db).await? {
            let Some(value) = row.value else { continue };
            let rank = ranks.iter().find(|rank| rank.sections == row.sections).map(|rank| rank.rank.cast_unsigned());
            scored.push(Scored {
                id: row.id,
                bundle: self.cohort.decode(&row.sections)?,
                value,
                rank,
                pushed: row.pushed,
            });
        }
        Ok(scored)
    }

    /// `None` until the round is published.
    pub async fn placement(&self) -> Result<Option<Placement>> {
        if self.round.phase != Phase::Published {
            return Ok(None);
        }
        let mut awards = awards::load(&self.registrar.readers, &self.cohort, Whose::Enrolment(self.enrolment)).await?;
        let award = awards.remove(&self.agent).unwrap_or_default();
        Ok(Some(Placement { bundle: award.bundle, payment: self.round.rule.uses_money().then_some(award.payment) }))
    }

    fn schedules(&self) -> Select<schedule::Entity> {
        schedule::Entity::find()
            .filter(schedule::Column::EnrolmentId.eq(self.enrolment))
            .order_by_asc(schedule::Column::Id)
    }

    /// The phase is checked inside the transaction, so no answer slips in after closing.
    async fn write(&self) -> Result<(DatabaseTransaction, Round)> {
        let db = self.registrar.write().await?;
        let round = self.open_round(&db).await?;
        Ok((db, round))
    }

    async fn open_round(&self, db: &impl ConnectionTrait) -> Result<Round> {
        let round = Round::load(db, self.round.id).await?;
        if round.phase == Phase::Open { Ok(round) } else { Err(Refusal::NotOpen.into()) }
    }
}
