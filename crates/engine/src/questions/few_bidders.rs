//! A wave among a few bidders.
//!
//! Only reported bundles can win, so questions are worth most when they add up to whole
//! allocations. All bidders therefore share the same marginal economies.

use std::ops::Range;

use rand::RngExt;

use super::waves::Wave;
use super::{best_at_prices, without_repeats};
use crate::learning::Plan;
use crate::lottery::Draw;
use crate::wdp::{Claim, anneal, anneal_again};
use crate::{Bundle, Observer, Stage};

/// A bidder who would get no more than this part of their items is on the sidelines. Their best
/// new bundle is then some other scrap, which teaches nothing about the bundles that could win.
const SIDELINED: f64 = 0.12;
/// One who would get this part or more is as badly served by yet another near-monopoly.
const DOMINANT: f64 = 0.8;
/// How often such a bidder is asked about a bundle of a set size instead.
const PROBING: f64 = 0.7;
/// What an item is worth extra in such a probe, as a part of the highest bid shared over all items.
const PROBE_BONUS: f64 = 3.0;

/// The questions for each bidder.
pub(super) fn ask(wave: &Wave, observer: Observer) -> Vec<Vec<Bundle>> {
    let bidders = wave.agents.len();
    let claims = Stage::Learning.map(observer, bidders, |bidder| wave.claim(bidder, Plan::Thorough));
    let mut chosen: Vec<Vec<Bundle>> = vec![Vec::new(); bidders];
    for turn in 0..wave.count {
        Stage::Asking.report(observer, turn as f64 / wave.count as f64);
        let economy = |left_out| Economy { wave, claims: &claims, left_out, seed: wave.seed.wrapping_add(turn as u64) };
        let left_out = turn.checked_sub(1).map(|marginal| marginal % bidders);
        economy(left_out).ask((0..bidders).filter(|&bidder| Some(bidder) != left_out).collect(), &mut chosen);
        if let Some(absent) = left_out {
            let other = (absent + wave.count.min(bidders) - 1) % bidders;
            economy(Some(other).filter(|&other| other != absent)).ask(vec![absent], &mut chosen);
        }
    }
    chosen
}

struct Economy<'a> {
    wave: &'a Wave<'a>,
    /// For every bidder, the one left out included.
    claims: &'a [Claim],
    left_out: Option<usize>,
    seed: u64,
}

impl Economy<'_> {
    /// Adds one question for each of the `waiting` bidders who has any left.
    fn ask(&self, mut waiting: Vec<usize>, chosen: &mut [Vec<Bundle>]) {
        let fresh =
            |bidder: usize| without_repeats(self.claims[bidder].clone(), self.wave.answers(bidder), &chosen[bidder]);
        let fresh: Vec<Claim> = (0..self.claims.len()).map(fresh).collect();
        let is_new = |bidder: usize, bundle: &Bundle| fresh[bidder].valuation.value(bundle).is_some();
        let best = self.solve(None, None);
        for bidder in waiting.clone() {
            let is_dominant = best[bidder].len() as f64 >= DOMINANT * self.wave.market.items().len() as f64;
            // The main economy's part is asked about whenever it is new, since it may well win.
            if is_dominant
                && (self.left_out.is_some() || !is_new(bidder, &best[bidder]))
                && let Some(probe) = self.probe(
                    &fresh[bidder],
                    0.55..DOMINANT,
                    self.wave.answers(bidder).values.len() + chosen[bidder].len(),
                )
                && let Some(part) = Some(self.solve(Some((bidder, &probe)), None).swap_remove(bidder))
                    .filter(|part| is_new(bidder, part))
            {
                chosen[bidder].push(part);
                waiting.retain(|&other| other != bidder);
            }
        }
        let mut offered = Some(best.clone());
        loop {
            // Whoever is still waiting takes their part, which keeps the allocation whole.
            if let Some(allocation) = offered.take() {
                for bidder in waiting.extract_if(.., |&mut bidder| is_new(bidder, &allocation[bidder])) {
                    chosen[bidder].push(allocation[bidder].clone());
                }
            }
            let Some(bidder) = waiting.pop() else { return };
            let is_sidelined = best[bidder].len() as f64 <= SIDELINED * fresh[bidder].valuation.items.len() as f64;
            let answered = self.wave.answers(bidder).values.len() + chosen[bidder].len();
            let probe = is_sidelined.then(|| self.probe(&fresh[bidder], 0.2..1.0, answered)).flatten();
            let allocation = self.solve(Some((bidder, probe.as_ref().unwrap_or(&fresh[bidder]))), Some(&best));
            // Annealing can miss the last few bundles of a small market.
            let last_resort =
                || best_at_prices(self.wave.market, fresh[bidder].clone(), &vec![0.0; self.wave.market.items().len()]);
            chosen[bidder]
                .extend(Some(allocation[bidder].clone()).filter(|part| is_new(bidder, part)).or_else(last_resort));
            offered = probe.is_none().then_some(allocation);
        }
    }

    /// At times: the claim, changed so that it wins a set part of its items from within `parts`.
    fn probe(&self, claim: &Claim, parts: Range<f64>, answered: usize) -> Option<Claim> {
        let items = claim.valuation.items.len();
        let rng = &mut Draw::Question { agent: claim.agent, answered }.rng(self.seed);
        if !rng.random_bool(PROBING) {
            return None;
        }
        // Multiples of the golden ratio spread the sizes evenly over a bidder's questions.
        let part = parts.start + (parts.end - parts.start) * (answered as f64 * std::f64::consts::GOLDEN_RATIO).fract();
        let mut probe = claim.clone();
        probe.room.items = (part * claim.room.items.min(items) as f64).ceil() as usize;
        probe.valuation.network.skip += PROBE_BONUS / claim.utility.gain(items as f64);
        Some(probe)
    }

    /// The best allocation, with one bidder's claim replaced if so given, and then perhaps only
    /// `near` another.
    fn solve(&self, replaced: Option<(usize, &Claim)>, near: Option<&[Bundle]>) -> Vec<Bundle> {
        let present: Vec<usize> = (0..self.claims.len()).filter(|&bidder| Some(bidder) != self.left_out).collect();
        let mut claims: Vec<&Claim> = present.iter().map(|&bidder| &self.claims[bidder]).collect();
        let changed = replaced.map(|(bidder, claim)| {
            let changed = present.partition_point(|&other| other < bidder);
            claims[changed] = claim;
            changed
        });
        let mut bundles = match changed.zip(near) {
            None => anneal(self.wave.market, &claims, self.seed),
            Some((changed, near)) => {
                let start: Vec<Bundle> = present.iter().map(|&bidder| near[bidder].clone()).collect();
                anneal_again(self.wave.market, &claims, &start, changed, self.seed)
            }
        };
        self.left_out.inspect(|&bidder| bundles.insert(bidder, Bundle::default()));
        bundles
    }
}
