use std::collections::{BTreeMap, HashSet};

use allot_engine::{Bundle, Rule, opening_questions};
use allot_sheets::{parse_cents, parse_number};
use sea_orm::{
    ActiveModelTrait, ColumnTrait, DatabaseTransaction, EntityTrait, ModelTrait, QueryFilter, QuerySelect, Set,
};

use super::OWN_LIST;
use crate::entities::{ranking, rating, schedule};
use crate::error::Result;
use crate::jobs::{self, Job};
use crate::store::answers::{Whose, load_one, question_row, ranking_row, rating_row};
use crate::store::insert_all;
use crate::{Refusal, Round, Sitting, Step};

/// Bounds the time that one student's network takes to train.
const MOST_PUSHED: usize = 100;
/// Answers that come within this many seconds share one refresh of the prices.
const PRICE_DELAY: i64 = 15;

/// Numbers come as the student typed them. Each answer is on disk when its call returns.
impl Sitting {
    /// Sets the ratings of the items given; a blank one is removed.
    pub async fn rate(&self, typed: &BTreeMap<usize, String>) -> Result<()> {
        let catalogue = self.catalogue();
        let mut changes: BTreeMap<usize, Option<f64>> = BTreeMap::new();
        for (&item, text) in typed {
            catalogue.binary_search(&item).map_err(|_| Refusal::BadRating)?;
            let rating = (!text.trim().is_empty()).then(|| percentage(text).ok_or(Refusal::BadRating));
            changes.insert(item, rating.transpose()?);
        }

        let (db, round) = self.write().await?;
        let earlier = load_one(&db, &self.cohort, self.enrolment).await?.ratings;
        changes.retain(|item, rating| earlier.get(item) != rating.as_ref());
        if changes.is_empty() {
            return Ok(());
        }
        let section = |item: &usize| self.cohort.section_ids[*item];
        rating::Entity::delete_many()
            .filter(rating::Column::EnrolmentId.eq(self.enrolment))
            .filter(rating::Column::SectionId.is_in(changes.keys().map(section)))
            .exec(&db)
            .await?;
        let rows =
            changes.iter().filter_map(|(item, rating)| Some(rating_row(self.enrolment, section(item), (*rating)?)));
        insert_all(&db, rows.collect()).await?;

        // A live question is cheap to choose again; a wave's goes only if it holds a refused section.
        for open in self.schedules().filter(schedule::Column::Value.is_null()).all(&db).await? {
            let is_refused =
                self.cohort.decode(&open.sections)?.iter().any(|item| changes.get(&item) == Some(&Some(0.0)));
            if is_refused || round.rule != Rule::Auction {
                open.delete(&db).await?;
            }
        }
        self.commit(db, &round).await
    }

    /// Answers a question, or changes an earlier answer.
    pub async fn answer(&self, question: i64, typed: &str) -> Result<()> {
        let value = self.value(typed)?;
        let (db, round) = self.write().await?;
        let row = self.schedules().filter(schedule::Column::Id.eq(question)).one(&db).await?;
        self.revalue(&db, row.ok_or(Refusal::QuestionWithdrawn)?, value).await?;
        self.commit(db, &round).await
    }

    /// Why the student cannot have this schedule, if they cannot.
    pub async fn objection(&self, bundle: &Bundle) -> Result<Option<String>> {
        let (catalogue, ratings) = (self.catalogue(), self.ratings().await?);
        let refused = bundle.iter().find(|item| ratings.get(item) == Some(&0.0) && !self.round.rule.uses_money());
        Ok(if bundle.is_empty() {
            Some("it has no courses".to_owned())
        } else if bundle.iter().any(|item| catalogue.binary_search(&item).is_err()) {
            Some("it has a section that is not open to you".to_owned())
        } else if let Some(item) = refused {
            Some(format!("you rated {} 0, which means never", self.faculty().sections()[item].label()))
        } else {
            self.faculty().objection(self.agent, bundle)
        })
    }

    /// Gives a value to a schedule of the student's own making.
    pub async fn push(&self, bundle: &Bundle, typed: &str) -> Result<()> {
        let value = self.value(typed)?;
        if self.objection(bundle).await?.is_some() {
            return Err(Refusal::BadSchedule.into());
        }
        let sections = self.cohort.encode(bundle);
        let (db, round) = self.write().await?;
        let known = self.schedules().all(&db).await?;
        if let Some(same) = known.iter().find(|row| row.sections == sections) {
            self.revalue(&db, same.clone(), value).await?;
        } else if known.iter().filter(|row| row.pushed && row.wave > 0).count() < MOST_PUSHED {
            let row = question_row(self.enrolment, sections, round.wave);
            schedule::ActiveModel { value: Set(Some(value)), pushed: Set(true), ..row }.insert(&db).await?;
        } else {
            return Err(Refusal::TooManySchedules.into());
        }
        self.commit(db, &round).await
    }

    /// Replaces the student's ranking of their scored schedules, by id. A blank one is left out.
    pub async fn rank(&self, typed: &BTreeMap<i64, String>) -> Result<()> {
        let (db, round) = self.write().await?;
        let scored = self.schedules().filter(schedule::Column::Value.is_not_null()).all(&db).await?;
        let mut rows = Vec::new();
        for (&id, text) in typed.iter().filter(|(_, text)| !text.trim().is_empty()) {
            let schedule = scored.iter().find(|row| row.id == id).ok_or(Refusal::BadRank)?;
            let rank: i32 = text.trim().parse().ok().filter(|&rank| rank >= 1).ok_or(Refusal::BadRank)?;
            rows.push(ranking_row(self.enrolment, OWN_LIST, schedule.sections.clone(), rank));
        }
        self.unrank(&db, scored.into_iter().map(|row| row.sections).collect()).await?;
        insert_all(&db, rows).await?;
        self.commit(db, &round).await
    }

    /// A changed value takes its schedule out of the ranking, which would otherwise overrule it.
    async fn revalue(&self, db: &DatabaseTransaction, row: schedule::Model, value: f64) -> Result<()> {
        if row.value != Some(value) {
            self.unrank(db, vec![row.sections.clone()]).await?;
            schedule::ActiveModel { value: Set(Some(value)), ..row.into() }.update(db).await?;
        }
        Ok(())
    }

    /// Uploaded rankings count too: the student cannot see them, so they must not outlast a newer answer.
    async fn unrank(&self, db: &DatabaseTransaction, schedules: Vec<String>) -> Result<()> {
        let own = ranking::Entity::delete_many().filter(ranking::Column::EnrolmentId.eq(self.enrolment));
        own.filter(ranking::Column::Sections.is_in(schedules)).exec(db).await?;
        Ok(())
    }

    fn value(&self, typed: &str) -> Result<f64> {
        Ok(match self.round.rule.uses_money() {
            true => parse_cents(typed).ok_or(Refusal::BadBid)? as f64,
            false => percentage(typed).ok_or(Refusal::BadScore)?,
        })
    }

    /// Commits an answer together with the job that it calls for.
    async fn commit(&self, db: DatabaseTransaction, round: &Round) -> Result<()> {
        if round.rule != Rule::Auction {
            Job::Prices.queue(&db, round.id, PRICE_DELAY).await?;
        } else if round.after(Step::NextWave).is_some()
            && self.wave_is_answered(&db, round).await?
            && jobs::status(&db, round.id).await?.is_none()
        {
            Job::Wave.queue(&db, round.id, 0).await?;
        }
        db.commit().await?;
        self.registrar.shared.wake.notify_one();
        Ok(())
    }

    async fn wave_is_answered(&self, db: &DatabaseTransaction, round: &Round) -> Result<bool> {
        let asked = schedule::Entity::find()
            .filter(Whose::Round(round.id).filter(schedule::Column::EnrolmentId))
            .filter(schedule::Column::Wave.eq(round.wave.cast_signed()))
            .filter(schedule::Column::Pushed.eq(false));
        if asked.clone().filter(schedule::Column::Value.is_null()).one(db).await?.is_some() {
            return Ok(false);
        }
        let answered = asked.select_only().column(schedule::Column::EnrolmentId).distinct();
        let answered: HashSet<i64> = answered.into_tuple::<i64>().all(db).await?.into_iter().collect();
        // Nobody waits for a student who has no schedule left to be asked about.
        for (agent, &id) in self.cohort.enrolment_ids.iter().enumerate().filter(|(_, id)| !answered.contains(id)) {
            let answers = load_one(db, &self.cohort, id).await?;
            if !opening_questions(self.faculty().market(), agent, &answers, 1, &round.settings())?.is_empty() {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

fn percentage(typed: &str) -> Option<f64> {
    parse_number(typed).filter(|&number| number <= 100.0)
}
