//! The final allocation under each rule.

pub(crate) mod auction;
#[cfg(test)]
mod tests;
pub(crate) mod welfare;

use crate::{Answers, Bundle, Error, Market, Observer, Rule, Settings, Stop};

/// Decides who gets what, given one set of answers for each agent. The result is feasible.
pub fn allocate(
    market: &Market,
    answers: &[Answers],
    settings: &Settings,
    observer: Observer,
) -> Result<Outcome, Error> {
    Answers::validate_all(answers, market)?;
    let outcome = match settings.rule {
        Rule::Welfare => welfare::allocate(market, answers, settings, observer)?,
        Rule::Auction => auction::allocate(market, answers, settings, observer)?,
    };
    market.check_allocation(outcome.awards.iter().map(|award| &award.bundle))?;
    Ok(outcome)
}

/// Under an auction, the objective, the bound and the prices are in cents.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Outcome {
    /// One for each agent.
    pub awards: Vec<Award>,
    pub objective: f64,
    /// No allocation has a higher objective.
    pub bound: f64,
    pub stop: Stop,
    /// What one more unit of each item would add to the relaxed objective. Nobody pays these.
    pub prices: Vec<f64>,
    /// No payment is further than this many cents from the exact VCG payment.
    pub payment_error: u64,
}

#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Award {
    pub bundle: Bundle,
    /// The bundle's value over that of the agent's best feasible bundle, capacities aside.
    /// `None` for an agent who wants nothing, or has said nothing.
    pub share: Option<f64>,
    /// In cents; zero without money.
    pub payment: u64,
}
