use std::collections::{BTreeMap, BTreeSet};

use crate::{Bundle, Error, Market};

/// Everything one agent has said. It may contradict itself.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Answers {
    /// By item. Zero means never; an absent item is unrated.
    pub ratings: BTreeMap<usize, f64>,
    /// Asked for or pushed. Cents in an auction, otherwise on any scale of the agent's own.
    pub values: BTreeMap<Bundle, f64>,
    /// Separate lists of bundles with their ranks: lower is better, and ties are allowed.
    pub rankings: Vec<BTreeMap<Bundle, u32>>,
}

impl Answers {
    pub fn is_empty(&self) -> bool {
        self.ratings.is_empty() && self.bundles().is_empty()
    }

    /// The bundles that the agent has valued or ranked.
    pub fn bundles(&self) -> BTreeSet<&Bundle> {
        self.values.keys().chain(self.rankings.iter().flat_map(BTreeMap::keys)).collect()
    }

    pub fn refuses(&self, item: usize) -> bool {
        self.ratings.get(&item) == Some(&0.0)
    }

    pub(crate) fn without_refused_bundles(&self) -> Self {
        let is_kept = |bundle: &Bundle| !bundle.iter().any(|item| self.refuses(item));
        let mut kept = self.clone();
        kept.values.retain(|bundle, _| is_kept(bundle));
        kept.rankings.iter_mut().for_each(|list| list.retain(|bundle, _| is_kept(bundle)));
        kept
    }

    /// Pairs of a better and a worse bundle.
    pub(crate) fn comparisons(&self) -> Vec<(&Bundle, &Bundle)> {
        // Far-apart pairs add nothing to the near ones, and would make a long list quadratic.
        const REACH: usize = 10;
        let mut pairs = Vec::new();
        for list in &self.rankings {
            let mut ranked: Vec<(u32, &Bundle)> = list.iter().map(|(bundle, &rank)| (rank, bundle)).collect();
            ranked.sort();
            for &(rank, better) in &ranked {
                let worse = &ranked[ranked.partition_point(|other| other.0 <= rank)..];
                pairs.extend(worse.iter().take(REACH).map(|&(_, worse)| (better, worse)));
            }
        }
        pairs
    }

    pub(crate) fn validate(&self, market: &Market) -> Result<(), Error> {
        let bundled = self.bundles().into_iter().flat_map(Bundle::iter);
        if self.ratings.keys().copied().chain(bundled).any(|item| item >= market.items().len()) {
            return Err(Error::Input("an answer names an unknown item"));
        }
        let mut numbers = self.ratings.values().chain(self.values.values());
        if numbers.any(|number| !number.is_finite() || *number < 0.0) {
            return Err(Error::Input("a rating or value is negative or not a number"));
        }
        Ok(())
    }

    pub(crate) fn validate_all(answers: &[Self], market: &Market) -> Result<(), Error> {
        if answers.len() != market.agents().len() {
            return Err(Error::Input("there must be one set of answers for each agent"));
        }
        answers.iter().try_for_each(|answers| answers.validate(market))
    }
}
