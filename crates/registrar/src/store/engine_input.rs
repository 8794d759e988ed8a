//! Loading a whole round's answers, and applying students' own limits to them for the engine.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::sync::Arc;

use allot_engine::{Answers, Market, Rule};
use allot_sheets::Faculty;
use sea_orm::ConnectionTrait;

use super::answers;
use super::limits::{self, StudentLimits};
use super::query::Scope;
use super::round_data::RoundData;
use crate::error::Result;

/// Every student's answers and limits, as they gave them.
pub(crate) struct RoundAnswers {
    faculty: Arc<Faculty>,
    answers: Vec<Answers>,
    limits: BTreeMap<usize, StudentLimits>,
}

/// A market and each agent's answers, ready for the engine.
pub(crate) struct EngineInput<'a> {
    pub(crate) market: Cow<'a, Market>,
    pub(crate) answers: Vec<Answers>,
}

impl RoundAnswers {
    pub(crate) async fn load(
        db: &impl ConnectionTrait,
        data: &RoundData,
        round_id: i64,
    ) -> Result<Self> {
        Ok(Self {
            faculty: data.faculty.clone(),
            answers: answers::load_all(db, data, round_id).await?,
            limits: limits::load(db, data, Scope::Round(round_id)).await?,
        })
    }

    /// The input with every student's limits applied, for choosing questions and showing demand.
    pub(crate) fn with_limits(self, market: &Market) -> EngineInput<'_> {
        let mut market = Cow::Borrowed(market);
        let mut answers = self.answers;
        for (&agent, limits) in &self.limits {
            limits.apply(&self.faculty, &mut market, agent, &mut answers[agent]);
        }
        EngineInput { market, answers }
    }

    /// The input from which the seats are allocated. An auction ignores students' own limits,
    /// since a bid stands until it is removed, whatever limits were set after it.
    pub(crate) fn for_allocation(mut self, market: &Market, rule: Rule) -> EngineInput<'_> {
        if rule.uses_money() {
            self.limits.clear();
        }
        self.with_limits(market)
    }
}
