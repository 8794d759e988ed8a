//! Choosing a student's next question, and showing what has been learned from their answers.

use std::borrow::Cow;
use std::sync::Arc;

use allot_engine::{Answers, Bundle, CohortModel, LearnedPreferences, Market, opening_questions};
use sea_orm::ConnectionTrait;
use tokio::task::spawn_blocking;

use super::StudentAccess;
use crate::entities::{comparison, schedule};
use crate::error::{Refusal, Result};
use crate::round::Round;
use crate::round::states::Phase;
use crate::store::auction_progress::count_pending_bidders;
use crate::store::cohort_model;
use crate::store::comparisons::Verdict;
use crate::store::query::insert_all;
use crate::store::questions::{comparison_row, insert_questions, question_row};
use crate::store::student_rows::StudentRows;

/// Once a student has skipped this many questions of one kind, they are asked no more of it.
const MAX_SKIPS: usize = 100;
/// The count of pending bidders is exact up to this number, and may be too high beyond it.
const EXACT_PENDING_BIDDERS: usize = 20;

/// What a student is to answer next.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum NextQuestion {
    /// A score or a bid for one schedule.
    Question {
        /// The id by which the question is answered or skipped.
        id: i64,
        /// The schedule's items.
        bundle: Bundle,
    },
    /// Which of two schedules is better.
    Comparison([Bundle; 2]),
    /// Nothing for now. The student has answered this wave, and another is to come.
    Waiting,
    /// Nothing. The student has answered all that there is to ask.
    Done,
}

impl NextQuestion {
    fn nothing_to_ask(round: &Round) -> Self {
        if round.has_next_wave() {
            Self::Waiting
        } else {
            Self::Done
        }
    }
}

/// What follows from a student's stored questions and answers.
enum QuestionState {
    /// A question is open, or none is needed.
    Known(NextQuestion),
    /// The engine has to choose a question.
    Needs(NeededKinds),
}

/// The kinds of question that the student still owes. Values are asked first.
#[derive(Clone, Copy)]
struct NeededKinds {
    value: bool,
    comparison: bool,
}

/// What the engine has chosen to ask.
enum NewQuestions {
    Values(Vec<Bundle>),
    Comparison([Bundle; 2]),
}

/// What the engine needs for one student, with their own limits applied.
struct StudentInput<'a> {
    model: &'a CohortModel,
    market: &'a Market,
    agent: usize,
    answers: &'a Answers,
}

impl StudentAccess {
    /// The student's open question, chosen now if there is none. Asking again gives the same one.
    pub async fn next_question(&self) -> Result<NextQuestion> {
        let mut round = self.round.clone();
        if round.phase != Phase::Open {
            return Err(Refusal::NotOpen.into());
        }
        loop {
            let stored = self.rows().await?;
            let rows = &stored.rows;
            let needed = match self.question_state(&round, &rows.schedules, &rows.comparisons)? {
                QuestionState::Known(next) => return Ok(next),
                QuestionState::Needs(needed) => needed,
            };
            let version = stored.version;
            let wave = round.wave;
            let nothing_to_ask = NextQuestion::nothing_to_ask(&round);
            let choose = move |input: StudentInput| choose_questions(&round, input, needed);
            let Some(chosen) = self.run_engine(stored, choose).await? else {
                return Ok(nothing_to_ask);
            };

            // The engine ran outside any transaction. If another tab has answered or been asked
            // meanwhile, or a new wave has begun, its choice is stale and the loop starts over.
            let db = self.registrar.begin_write().await?;
            round = self.require_open_round(&db).await?;
            if !self.increment_version(&db, Some(version)).await? || round.wave != wave {
                continue;
            }
            self.save_questions(&db, &round, chosen).await?;
            return match self.load_question_state(&db, &round).await? {
                QuestionState::Known(next) => {
                    db.commit().await?;
                    Ok(next)
                }
                // The engine chose a question that was settled before, and would do so for ever.
                QuestionState::Needs(_) => Ok(nothing_to_ask),
            };
        }
    }

    /// What has been learned from the student's answers: up to `count` of their best schedules,
    /// ignoring capacities, and the pairs of sections that stand out.
    pub async fn learned_preferences(&self, count: usize) -> Result<LearnedPreferences> {
        let settings = self.round.engine_settings();
        let learn = move |input: StudentInput| {
            let StudentInput {
                model,
                market,
                agent,
                answers,
            } = input;
            Ok(model.learned_preferences(market, agent, answers, count, &settings)?)
        };
        self.run_engine(self.rows().await?, learn).await
    }

    /// How many bidders have yet to answer the current wave. Above 20 it may be an overestimate.
    pub async fn pending_bidders(&self) -> Result<usize> {
        let db = self.registrar.begin_read().await?;
        count_pending_bidders(&db, &self.round, &self.data, EXACT_PENDING_BIDDERS).await
    }

    /// Runs `work` on a blocking thread, so that the engine does not hold up other requests.
    async fn run_engine<T: Send + 'static>(
        &self,
        stored: Arc<StudentRows>,
        work: impl FnOnce(StudentInput) -> Result<T> + Send + 'static,
    ) -> Result<T> {
        let model = cohort_model::load(&self.registrar.readers, &self.data, self.round.id).await?;
        let faculty = self.data.faculty.clone();
        let agent = self.agent;
        spawn_blocking(move || {
            let mut market = Cow::Borrowed(faculty.market());
            let mut answers = stored.answers.clone();
            stored
                .limits
                .apply(&faculty, &mut market, agent, &mut answers);
            work(StudentInput {
                model: &model,
                market: &market,
                agent,
                answers: &answers,
            })
        })
        .await?
    }

    async fn load_question_state(
        &self,
        db: &impl ConnectionTrait,
        round: &Round,
    ) -> Result<QuestionState> {
        let schedules = self.find_schedules().all(db).await?;
        let comparisons = if round.comparison_count() > 0 {
            self.find_comparisons().all(db).await?
        } else {
            Vec::new()
        };
        self.question_state(round, &schedules, &comparisons)
    }

    fn question_state(
        &self,
        round: &Round,
        schedules: &[schedule::Model],
        comparisons: &[comparison::Model],
    ) -> Result<QuestionState> {
        let asked: Vec<_> = schedules.iter().filter(|row| !row.is_volunteered).collect();
        let answered = asked.iter().filter(|row| row.value.is_some()).count();
        let owes_values = answered < round.value_question_count();
        if (round.rule.uses_money() || owes_values)
            && let Some(open) = asked.iter().find(|row| row.value.is_none() && !row.skipped)
        {
            return Ok(QuestionState::Known(NextQuestion::Question {
                id: open.id,
                bundle: self.data.decode(&open.sections)?,
            }));
        }

        let needed = NeededKinds {
            value: if round.rule.uses_money() {
                let wave = round.wave.cast_signed();
                asked.iter().all(|row| row.wave != wave)
            } else {
                owes_values && asked.len() - answered < MAX_SKIPS
            },
            comparison: owes_comparisons(round, comparisons),
        };
        if needed.comparison
            && let Some(open) = comparisons.iter().find(|row| row.verdict.is_none())
        {
            let bundles = [
                self.data.decode(&open.first)?,
                self.data.decode(&open.second)?,
            ];
            return Ok(QuestionState::Known(NextQuestion::Comparison(bundles)));
        }
        Ok(if needed.value || needed.comparison {
            QuestionState::Needs(needed)
        } else {
            QuestionState::Known(NextQuestion::nothing_to_ask(round))
        })
    }

    /// Stores the questions as open, leaving out any that the student has been asked before.
    async fn save_questions(
        &self,
        db: &impl ConnectionTrait,
        round: &Round,
        questions: NewQuestions,
    ) -> Result<()> {
        match questions {
            NewQuestions::Values(bundles) => {
                let to_row = |bundle: &Bundle| {
                    question_row(self.enrolment_id, self.data.encode(bundle), round.wave)
                };
                insert_questions(db, bundles.iter().map(to_row).collect()).await
            }
            NewQuestions::Comparison(bundles) => {
                let [first, second] = bundles.map(|bundle| self.data.encode(&bundle));
                let asked = self.find_comparisons().all(db).await?;
                if asked
                    .iter()
                    .any(|row| row.first == first && row.second == second)
                {
                    return Ok(());
                }
                insert_all(db, vec![comparison_row(self.enrolment_id, first, second)]).await
            }
        }
    }
}

fn owes_comparisons(round: &Round, comparisons: &[comparison::Model]) -> bool {
    let mut answered = 0;
    let mut skipped = 0;
    for verdict in comparisons.iter().filter_map(|row| row.verdict.as_deref()) {
        if verdict == Verdict::Skipped.name() {
            skipped += 1;
        } else {
            answered += 1;
        }
    }
    answered < round.comparison_count() && skipped < MAX_SKIPS
}

/// Returns `None` if the engine has nothing left to ask.
fn choose_questions(
    round: &Round,
    input: StudentInput,
    needed: NeededKinds,
) -> Result<Option<NewQuestions>> {
    let StudentInput {
        model,
        market,
        agent,
        answers,
    } = input;
    let settings = round.engine_settings();
    if round.rule.uses_money() {
        // The wave's job has chosen for everyone who had bid. Others start with random questions.
        let count = round.questions_in_wave(round.wave);
        let bundles = opening_questions(market, agent, answers, count, &settings)?;
        return Ok((!bundles.is_empty()).then_some(NewQuestions::Values(bundles)));
    }
    if needed.value
        && let Some(bundle) = model.question(market, agent, answers, &settings)?
    {
        return Ok(Some(NewQuestions::Values(vec![bundle])));
    }
    if needed.comparison
        && let Some(bundles) = model.comparison(market, agent, answers, &settings)?
    {
        return Ok(Some(NewQuestions::Comparison(bundles)));
    }
    Ok(None)
}
