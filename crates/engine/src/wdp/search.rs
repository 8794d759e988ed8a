//! One agent's best bundle at given prices: local search, then branch and bound to certify it.

use super::Claim;
use crate::market::Room;
use crate::{Bundle, Market};

/// An improvement smaller than this is a tie.
const TIE: f64 = 1e-10;

#[derive(Clone, Debug)]
pub(crate) struct Demand {
    pub(crate) bundle: Bundle,
    /// Gain less price.
    pub(crate) surplus: f64,
    /// No bundle has a higher surplus.
    pub(crate) bound: f64,
}

/// An infinite price keeps an item out. The search starts near `hint` and branches at most
/// `nodes` times once it has a bundle. `None` when every feasible bundle is barred.
pub(crate) fn demand(market: &Market, claim: &Claim, prices: &[f64], hint: &Bundle, nodes: usize) -> Option<Demand> {
    let valuation = &claim.valuation;
    let mut search = Search {
        market,
        claim,
        prices: valuation.items.iter().map(|&item| prices[item]).collect(),
        best: None,
        best_surplus: f64::NEG_INFINITY,
        reference_value: 0.0,
        reference_sums: Vec::new(),
        nodes_left: nodes,
        unexplored: f64::NEG_INFINITY,
    };
    for (bundle, value) in valuation.stated() {
        let surplus = claim.utility.gain(value) - bundle.cost(prices);
        if surplus > TIE && surplus > search.best_surplus + TIE {
            (search.best, search.best_surplus) = (Some(bundle.clone()), surplus);
        }
    }
    let mut candidates = claim.usable.clone();
    candidates.retain(|&input| search.prices[input].is_finite());
    let mut start = valuation.inputs(hint).unwrap_or_default();
    start.retain(|&input| search.prices[input].is_finite());

    search.consider(&[]);
    let summit = search.climb(start, &candidates);
    search.reference_value = valuation.network.value(&summit);
    search.reference_sums = valuation.network.sums(&summit);
    search.branch(&mut Vec::new(), &candidates, claim.room);

    let surplus = search.best_surplus;
    Some(Demand { bundle: search.best?, surplus, bound: surplus.max(search.unexplored) })
}

/// Works on network inputs, not items.
struct Search<'a> {
    market: &'a Market,
    claim: &'a Claim,
    prices: Vec<f64>,
    best: Option<Bundle>,
    best_surplus: f64,
    /// Bounds are made tight at the local optimum.
    reference_value: f64,
    reference_sums: Vec<Vec<f64>>,
    nodes_left: usize,
    /// The highest bound among the branches cut off by the node limit.
    unexplored: f64,
}

impl Search<'_> {
    /// Keeps `held` if it is the best so far. Returns the network's value and surplus for it.
    fn consider(&mut self, held: &[usize]) -> (f64, f64) {
        let valuation = &self.claim.valuation;
        let value = valuation.network.value(held);
        let surplus = self.claim.utility.gain(value) - self.cost(held);
        if surplus > self.best_surplus + TIE {
            let bundle = valuation.bundle(held);
            if !valuation.exceptions.contains_key(&bundle) {
                (self.best, self.best_surplus) = (Some(bundle), surplus);
            }
        }
        (value, surplus)
    }

    /// Adds, drops and swaps until no move helps.
    fn climb(&mut self, mut held: Vec<usize>, candidates: &[usize]) -> Vec<usize> {
        let room = self.claim.room;
        let mut surplus = self.consider(&held).1;
        let (mut kept, mut trial) = (Vec::new(), Vec::new());
        loop {
            let mut step = None;
            let additions = candidates.iter().filter(|input| !held.contains(input)).map(Some);
            for added in additions.chain([None]) {
                kept.clone_from(&held);
                kept.retain(|&input| added.is_none_or(|&added| !self.conflict(input, added)));
                // An addition that pushed something out has made its own room.
                let droppable = if kept.len() == held.len() { kept.len() } else { 0 };
                for dropped in (0..droppable).map(Some).chain([None]) {
                    trial.clone_from(&kept);
                    dropped.map(|position| trial.swap_remove(position));
                    trial.extend(added);
                    let mut credits = trial.iter().map(|&input| self.credits(input));
                    if credits.try_fold(room, Room::after).is_none() {
                        continue;
                    }
                    let reached = self.consider(&trial).1;
                    if reached > surplus + TIE {
                        (surplus, step) = (reached, Some(trial.clone()));
                    }
                }
            }
            match step {
                Some(better) => held = better,
                None => return held,
            }
        }
    }

    /// Explores every way of adding `candidates`, which all fit beside `held`.
    fn branch(&mut self, held: &mut Vec<usize>, candidates: &[usize], room: Room) {
        let (value, _) = self.consider(held);
        let Some(lightest) = candidates.iter().map(|&input| self.credits(input)).min() else {
            return;
        };
        let by_credits = room.credits.checked_div(lightest).unwrap_or(u64::MAX);
        let slots = by_credits.min(room.items.min(candidates.len()) as u64) as usize;

        // The utility is concave, so its tangent keeps the bound linear in the added inputs.
        let (network, utility) = (&self.claim.valuation.network, self.claim.utility);
        let relaxation = network.relax(held, candidates, slots, &self.reference_sums);
        let ceiling =
            self.bound_by_count(value + relaxation.offset, &relaxation.gains, candidates, slots) - self.cost(held);
        let touch = self.reference_value.max(value);
        let slope = utility.slope(touch);
        let base = utility.gain(touch) + slope * (value + relaxation.offset - touch) - self.cost(held);
        let mut ranked: Vec<(usize, f64)> = candidates
            .iter()
            .zip(relaxation.gains)
            .map(|(&input, gain)| (input, slope * gain - self.prices[input]))
            .collect();
        ranked.sort_by(|a, b| b.1.total_cmp(&a.1));

        for (position, &(input, _)) in ranked.iter().enumerate() {
            let bound = ceiling.min(base + self.best_additions(&ranked[position..], slots));
            if bound <= self.best_surplus + TIE {
                return;
            }
            if self.nodes_left == 0 && self.best.is_some() {
                self.unexplored = self.unexplored.max(bound);
                return;
            }
            self.nodes_left = self.nodes_left.saturating_sub(1);
            let Some(room) = room.after(self.credits(input)) else { continue };
            let rest: Vec<usize> = ranked[position + 1..]
                .iter()
                .map(|&(other, _)| other)
                .filter(|&other| !self.conflict(input, other) && room.after(self.credits(other)).is_some())
                .collect();
            held.push(input);
            self.branch(held, &rest, room);
            held.pop();
        }
    }

    /// Pairs the highest gains with the lowest prices, for each number of additions. This holds
    /// where a tangent is loose: among equally rated items, at prices that leave the number open.
    fn bound_by_count(&self, value: f64, gains: &[f64], candidates: &[usize], slots: usize) -> f64 {
        let mut gains = gains.to_vec();
        let mut prices: Vec<f64> = candidates.iter().map(|&input| self.prices[input]).collect();
        gains.sort_unstable_by(|a, b| b.total_cmp(a));
        prices.sort_unstable_by(f64::total_cmp);
        let (mut value, mut cost, mut bound) = (value, 0.0, f64::NEG_INFINITY);
        for (gain, price) in gains.into_iter().zip(prices).take(slots) {
            (value, cost) = (value + gain, cost + price);
            bound = bound.max(self.claim.utility.gain(value) - cost);
        }
        bound
    }

    /// Bounds the total of one to `slots` compatible inputs, given best first. Inputs that all
    /// exclude each other count once.
    fn best_additions(&self, ranked: &[(usize, f64)], slots: usize) -> f64 {
        // A clique holds its members as bits of their positions; later inputs stand alone.
        let mut cliques: Vec<u128> = Vec::with_capacity(slots);
        let mut total = 0.0;
        for (position, &(input, gain)) in ranked.iter().enumerate() {
            if cliques.len() == slots || (gain <= 0.0 && position > 0) {
                break;
            }
            let Some(bit) = 1_u128.checked_shl(position as u32) else {
                cliques.push(0);
                total += gain;
                continue;
            };
            let excludes_all = |clique: &&mut u128| {
                let mut members = **clique;
                while members != 0 && self.conflict(input, ranked[members.trailing_zeros() as usize].0) {
                    members &= members - 1;
                }
                members == 0
            };
            match cliques.iter_mut().find(excludes_all) {
                Some(clique) => *clique |= bit,
                None => {
                    cliques.push(bit);
                    total += gain;
                }
            }
        }
        total
    }

    fn cost(&self, held: &[usize]) -> f64 {
        held.iter().map(|&input| self.prices[input]).sum()
    }

    fn credits(&self, input: usize) -> u64 {
        self.market.credits(self.claim.valuation.items[input])
    }

    fn conflict(&self, a: usize, b: usize) -> bool {
        let items = &self.claim.valuation.items;
        self.market.conflict(items[a], items[b])
    }
}
