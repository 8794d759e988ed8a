//! Column generation: the master picks among known bundles, and its prices call up better ones.

use rayon::prelude::*;

use super::master::Relaxed;
use super::packing::Choice;
use super::search::Demand;
use super::{Claim, Column, EXACT, Effort, Master, Packer, Solution, Stop, TOLERANCE, demand, tatonnement};
use crate::{Bundle, Error, Market, Observer, Stage};

/// The node limit for one claim's search while columns are easy to find.
const QUICK_NODES: usize = 20;
/// From this many claims on, finding rough prices first is quicker than starting the master cold.
const CROWD: usize = 200;
/// Pricing rounds after a step of rounding that cost something.
const REPAIR_ROUNDS: usize = 3;

/// How long to look for columns.
#[derive(Clone, Copy)]
pub(crate) struct Care {
    rounds: usize,
    /// The node limit for one claim's search once a quick one finds nothing.
    nodes: usize,
}

impl Care {
    /// For a result, whose bound should be tight.
    pub(super) const FULL: Self = Self { rounds: 300, nodes: 20_000 };
    /// For questions, which rest on guesses anyway.
    pub(crate) const ROUGH: Self = Self { rounds: 25, nodes: 200 };
}

/// An allocation with its bound, and the prices that prove the bound.
pub(crate) fn solve(
    market: &Market,
    claims: &[&Claim],
    care: Care,
    observer: Observer,
) -> Result<(Solution, Vec<f64>), Error> {
    let capacities = market.capacities();
    let mut generator = Generator::new(market, claims, 1.0)?;
    let (relaxed, bound) = generator.converge(care, observer)?;
    let prices = relaxed.prices.clone();
    let choice = generator.dive(relaxed, observer)?;

    let columns = &generator.master.columns;
    let finish = |choice: &Choice| {
        let bundle = |index: &Option<usize>| index.map(|index| columns[index].bundle.clone());
        let mut bundles: Vec<Bundle> = choice.iter().map(|i| bundle(i).unwrap_or_default()).collect();
        offer_leftovers(market, claims, &mut bundles);
        Solution::new(claims, bundles, bound)
    };
    let mut solution = finish(&choice);

    if solution.stop() == Stop::SearchLimit {
        let gap = TOLERANCE * claims.len() as f64 / 2.0;
        let effort = Effort { gap, cores: &[600], nodes: 200 };
        let packer = Packer::new(&capacities, columns, claims.len(), &prices);
        solution = solution.merge(finish(&packer.improve(choice, None, effort)?.choice));
    }
    Stage::Assigning.report(observer, 1.0);
    Ok((solution, prices))
}

/// The prices at which the claims' demand meets the part `supply` of every capacity.
pub(crate) fn market_prices(
    market: &Market,
    claims: &[&Claim],
    supply: f64,
    observer: Observer,
) -> Result<Vec<f64>, Error> {
    Ok(Generator::new(market, claims, supply)?.converge(Care::ROUGH, observer)?.0.prices)
}

struct Generator<'a> {
    market: &'a Market,
    claims: &'a [&'a Claim],
    master: Master,
    supply: Vec<f64>,
    /// The capacity that no fixed column holds.
    left: Vec<u32>,
    fixed: Choice,
    /// Each claim's last demand, where its next search starts.
    hints: Vec<Bundle>,
}

impl<'a> Generator<'a> {
    fn new(market: &'a Market, claims: &'a [&'a Claim], supply: f64) -> Result<Self, Error> {
        let left = market.capacities();
        let supply: Vec<f64> = left.iter().map(|&seats| f64::from(seats) * supply).collect();
        Ok(Self {
            market,
            claims,
            master: Master::new(&supply, claims.len())?,
            supply,
            left,
            fixed: vec![None; claims.len()],
            hints: vec![Bundle::default(); claims.len()],
        })
    }

    /// Solves the relaxation over all bundles. Also returns the best Lagrangian bound met.
    fn converge(&mut self, care: Care, observer: Observer) -> Result<(Relaxed, f64), Error> {
        if self.claims.len() >= CROWD {
            for column in tatonnement::columns(self.market, self.claims, &self.supply, observer) {
                self.hints[column.claim].clone_from(&column.bundle);
                self.master.add(column)?;
            }
        }
        let mut relaxed = self.master.solve()?;
        let (mut bound, mut nodes) = (f64::INFINITY, QUICK_NODES);
        for round in 1..=care.rounds {
            Stage::Pricing.report(observer, 1.0 - 5.0 / (round as f64 + 10.0));
            if round == care.rounds {
                nodes = care.nodes;
            }
            let (added, surplus_bound) = self.add_columns(&relaxed, nodes)?;

            let rent: f64 = self.supply.iter().zip(&relaxed.prices).map(|(s, p)| s * p).sum();
            bound = bound.min(rent + surplus_bound);
            if added {
                relaxed = self.master.solve()?;
            }
            if bound - relaxed.gain <= EXACT / 10.0 || (!added && nodes == care.nodes) {
                break;
            }
            nodes = if added { QUICK_NODES } else { care.nodes };
        }
        Ok((relaxed, bound))
    }

    /// Adds each open claim's demand where it beats what the master gives. Returns whether any
    /// did, and a bound on the open claims' total surplus.
    fn add_columns(&mut self, relaxed: &Relaxed, nodes: usize) -> Result<(bool, f64), Error> {
        let prices = priced_out(&relaxed.prices, &self.left);
        let (market, claims, hints, fixed) = (self.market, self.claims, &self.hints, &self.fixed);
        let demands: Vec<(usize, Demand)> = (0..claims.len())
            .into_par_iter()
            .filter(|&claim| fixed[claim].is_none())
            .filter_map(|at| Some((at, demand(market, claims[at], &prices, &hints[at], nodes)?)))
            .collect();
        let (mut added, mut bound) = (false, 0.0);
        for (claim, demand) in demands {
            bound += demand.bound;
            if demand.surplus > relaxed.surpluses[claim] + 1e-8 {
                let gain = claims[claim].gain(&demand.bundle);
                added |= self.master.add(Column { claim, bundle: demand.bundle.clone(), gain })?;
            }
            self.hints[claim] = demand.bundle;
        }
        Ok((added, bound))
    }

    /// Rounds the relaxation: fixes the largest fractions, lets everyone else adjust, and repeats.
    fn dive(&mut self, mut relaxed: Relaxed, observer: Observer) -> Result<Choice, Error> {
        let mut most_fractions = 0;
        let mut repaired_gain = relaxed.gain;
        // One fraction in this many is fixed at a time: more of them while that costs nothing.
        let mut caution = 16;
        loop {
            let amounts = &relaxed.amounts;
            let mut fractions: Vec<usize> =
                (0..amounts.len()).filter(|&at| (1e-5..1.0 - 1e-5).contains(&amounts[at])).collect();
            fractions.sort_by(|&a, &b| amounts[b].total_cmp(&amounts[a]));
            most_fractions = most_fractions.max(fractions.len());
            Stage::Assigning.report(observer, 1.0 - fractions.len() as f64 / most_fractions.max(1) as f64);

            let mut fixed_any = false;
            for &column in fractions.iter().take(fractions.len().div_ceil(caution)) {
                fixed_any |= self.fix(column)?;
            }
            if !fixed_any {
                for column in (0..amounts.len()).filter(|&column| amounts[column] > 0.5) {
                    self.fix(column)?;
                }
                return Ok(self.fixed.clone());
            }
            let before = relaxed.gain;
            relaxed = self.master.solve()?;
            caution = if before - relaxed.gain < EXACT { (caution / 2).max(4) } else { 16 };
            if repaired_gain - relaxed.gain > TOLERANCE * self.claims.len() as f64 / 10.0 {
                for _ in 0..REPAIR_ROUNDS {
                    if !self.add_columns(&relaxed, QUICK_NODES)?.0 {
                        break;
                    }
                    relaxed = self.master.solve()?;
                }
                repaired_gain = relaxed.gain;
            }
        }
    }

    /// Whether the column's claim was still open and its items still there.
    fn fix(&mut self, index: usize) -> Result<bool, Error> {
        let column = &self.master.columns[index];
        if self.fixed[column.claim].is_some() || column.bundle.iter().any(|i| self.left[i] == 0) {
            return Ok(false);
        }
        column.bundle.iter().for_each(|item| self.left[item] -= 1);
        self.fixed[column.claim] = Some(index);
        self.master.fix(index)?;
        Ok(true)
    }
}

/// Lets each claim in turn trade up among its own items and those that nobody holds.
fn offer_leftovers(market: &Market, claims: &[&Claim], bundles: &mut [Bundle]) {
    let mut left = market.capacities();
    bundles.iter().flat_map(Bundle::iter).for_each(|item| left[item] -= 1);
    let free = vec![0.0; left.len()];
    let mut traded = true;
    while std::mem::take(&mut traded) {
        for (claim, bundle) in claims.iter().zip(bundles.iter_mut()) {
            bundle.iter().for_each(|item| left[item] += 1);
            if let Some(offer) = demand(market, claim, &priced_out(&free, &left), bundle, 10 * QUICK_NODES)
                && offer.surplus > claim.gain(bundle) + 1e-9
            {
                (*bundle, traded) = (offer.bundle, true);
            }
            bundle.iter().for_each(|item| left[item] -= 1);
        }
    }
}

/// The prices, made infinite where nothing is left.
pub(crate) fn priced_out(prices: &[f64], left: &[u32]) -> Vec<f64> {
    prices.iter().zip(left).map(|(&price, &left)| if left == 0 { f64::INFINITY } else { price }).collect()
}
