use allot_engine::{Answers, Bundle, Rule, live_question, opening_questions};
use sea_orm::ConnectionTrait;
use tokio::task::spawn_blocking;

use crate::entities::schedule;
use crate::error::Result;
use crate::store::answers::{insert_questions, load_one, question_row};
use crate::{Round, Sitting, Step};

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Next {
    Question {
        id: i64,
        bundle: Bundle,
    },
    /// The student has answered this wave, and another is to come.
    Waiting,
    Done,
}

impl Sitting {
    /// The student's open question, chosen now if there is none. Asking again gives the same one.
    pub async fn next_question(&self) -> Result<Next> {
        loop {
            let db = self.registrar.snapshot().await?;
            let round = self.open_round(&db).await?;
            if let Some(next) = self.settled(&db, &round).await? {
                return Ok(next);
            }
            let answers = load_one(&db, &self.cohort, self.enrolment).await?;
            drop(db);
            let bundles = self.choose(&round, answers.clone()).await?;
            if bundles.is_empty() {
                return Ok(Next::Done);
            }

            // Another tab may have answered or been asked meanwhile.
            let (db, round) = self.write().await?;
            if self.settled(&db, &round).await?.is_none()
                && load_one(&db, &self.cohort, self.enrolment).await? == answers
            {
                let rows =
                    bundles.iter().map(|bundle| question_row(self.enrolment, self.cohort.encode(bundle), round.wave));
                insert_questions(&db, rows.collect()).await?;
                db.commit().await?;
            }
        }
    }

    /// What comes next, unless new questions must be chosen first.
    async fn settled(&self, db: &impl ConnectionTrait, round: &Round) -> Result<Option<Next>> {
        let mut asked: Vec<schedule::Model> = self.schedules().all(db).await?;
        asked.retain(|row| !row.pushed);
        if let Some(open) = asked.iter().find(|row| row.value.is_none()) {
            return Ok(Some(Next::Question { id: open.id, bundle: self.cohort.decode(&open.sections)? }));
        }
        let is_through = match round.rule {
            Rule::Auction => asked.iter().any(|row| row.wave.cast_unsigned() == round.wave),
            _ => asked.len() >= round.questions as usize,
        };
        Ok(is_through.then(|| if round.after(Step::NextWave).is_some() { Next::Waiting } else { Next::Done }))
    }

    /// A wave's job has chosen for every bidder it knew; the others start with random questions.
    async fn choose(&self, round: &Round, answers: Answers) -> Result<Vec<Bundle>> {
        let (faculty, agent, round) = (self.cohort.faculty.clone(), self.agent, round.clone());
        spawn_blocking(move || {
            let (market, settings) = (faculty.market(), round.settings());
            if round.rule == Rule::Auction {
                return Ok(opening_questions(market, agent, &answers, round.questions_in_wave(round.wave), &settings)?);
            }
            let prices: Vec<f64> = match &round.prices {
                Some(json) => serde_json::from_str(json)?,
                None => vec![0.0; market.items().len()],
            };
            Ok(live_question(market, agent, &answers, &prices, &settings)?.into_iter().collect())
        })
        .await?
    }
}
