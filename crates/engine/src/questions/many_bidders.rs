//! A wave of MLCA (the paper's Algorithms 1 and 2): each bidder is asked about what they would
//! get in the main economy, and in marginal economies that leave one other bidder out.

use super::{best_at_prices, opening_questions, with_unmentioned, without_repeats};
use crate::learning::learn;
use crate::lottery::Draw;
use crate::wdp::{Care, Claim, Utility, solve_by_columns};
use crate::{Answers, Bundle, Error, Market, Observer, Settings, Stage};

/// Up to this many bidders, every marginal economy is solved, and a repeat is replaced by solving
/// its economy again. With more, one bidder hardly moves the prices, so those stand in.
const FEW_BIDDERS: usize = 12;

pub(super) fn ask(
    market: &Market,
    answers: &[Answers],
    count: usize,
    settings: &Settings,
    observer: Observer,
) -> Result<Vec<Vec<Bundle>>, Error> {
    let claims = learn_bidders(market, answers, settings, observer);
    let marginals = match claims.len() {
        _ if count < 2 => 0,
        few @ ..=FEW_BIDDERS => few,
        many => count.min(many),
    };
    let left_out: Vec<Option<usize>> = [None].into_iter().chain((0..marginals).map(Some)).collect();
    let economies = Stage::Pricing
        .map(observer, left_out.len(), |economy| Economy::solve(market, claims.iter().collect(), left_out[economy]));
    let economies: Vec<Economy> = economies.into_iter().collect::<Result<_, _>>()?;

    let wave = Stage::Asking.map(observer, answers.len(), |agent| {
        let Some(bidder) = claims.iter().position(|claim| claim.agent == agent) else {
            return opening_questions(market, agent, &answers[agent], count, settings);
        };
        // Each bidder starts at another marginal economy, so that all are used equally.
        let others = (1..=marginals).map(|step| (bidder + step) % marginals).filter(|&o| o != bidder);
        let mut turns = others.map(|other| &economies[other + 1]).cycle();
        let mut chosen: Vec<Bundle> = Vec::new();
        while chosen.len() < count {
            let economy = if chosen.is_empty() { None } else { turns.next() }.unwrap_or(&economies[0]);
            let fresh = without_repeats(claims[bidder].clone(), &answers[agent], &chosen);
            match economy.question(market, &claims, bidder, fresh)? {
                Some(bundle) => chosen.push(bundle),
                None => break,
            }
        }
        Ok(chosen)
    });
    wave.into_iter().collect()
}

/// The claims of those who have bid, in money scaled to the highest bid, in a new order each wave.
fn learn_bidders(market: &Market, answers: &[Answers], settings: &Settings, observer: Observer) -> Vec<Claim> {
    let bids = || answers.iter().flat_map(|answers| answers.values.values().copied());
    let highest_bid = bids().fold(1.0, f64::max);
    let mut bidders = Draw::Economies { answered: bids().count() }.order(settings.seed, answers.len());
    bidders.retain(|&agent| !answers[agent].values.is_empty());
    Stage::Learning.map(observer, bidders.len(), |place| {
        let (agent, answers) = (bidders[place], &answers[bidders[place]]);
        let learned = learn(market, agent, answers, settings.seed);
        let mut rng = Draw::Question { agent, answered: answers.values.len() }.rng(settings.seed);
        let valuation = with_unmentioned(market, agent, answers, &learned, &mut rng);
        let mut claim = Claim::new(market, agent, valuation, settings.seed);
        claim.utility = Utility::Linear { weight: learned.scale / highest_bid };
        claim
    })
}

struct Economy {
    left_out: Option<usize>,
    /// For every bidder, the one left out included.
    bundles: Vec<Bundle>,
    prices: Vec<f64>,
}

impl Economy {
    fn solve(market: &Market, mut claims: Vec<&Claim>, left_out: Option<usize>) -> Result<Self, Error> {
        left_out.map(|bidder| claims.remove(bidder));
        let (solution, prices) = solve_by_columns(market, &claims, Care::ROUGH, &|_| ())?;
        let mut bundles = solution.bundles;
        left_out.inspect(|&bidder| bundles.insert(bidder, Bundle::default()));
        Ok(Self { left_out, bundles, prices })
    }

    /// `fresh` is the bidder's claim with everything barred that they must not be asked again.
    fn question(
        &self,
        market: &Market,
        claims: &[Claim],
        bidder: usize,
        fresh: Claim,
    ) -> Result<Option<Bundle>, Error> {
        let mut bundle = self.bundles[bidder].clone();
        let repeats = |bundle: &Bundle| fresh.valuation.value(bundle).is_none();
        if repeats(&bundle) && claims.len() <= FEW_BIDDERS {
            let mut restricted: Vec<&Claim> = claims.iter().collect();
            restricted[bidder] = &fresh;
            bundle = Self::solve(market, restricted, self.left_out)?.bundles.swap_remove(bidder);
        }
        if bundle.is_empty() || repeats(&bundle) {
            return Ok(best_at_prices(market, fresh, &self.prices));
        }
        Ok(Some(bundle))
    }
}
