//! From one agent's answers to a valuation.

use std::collections::{BTreeMap, BTreeSet};

use crate::lottery::Draw;
use crate::mvnn::{Comparison, Examples, Mvnn, Target};
use crate::valuation::Valuation;
use crate::{Answers, Bundle, Market};

/// An unrated item starts at this part of the agent's mean rating.
const UNRATED: f64 = 0.25;
/// How far an item's worth may be from its rating, as a part of the highest rating.
const RATING_NOISE: f64 = 0.25;
/// How far off a value or a comparison may be, as a part of the richest answered bundle.
const VALUE_NOISE: f64 = 0.03;
const COMPARISON_NOISE: f64 = 0.03;
/// The least lead, in the same unit, that a ranking gives the better bundle.
const RANKING_LEAD: f64 = 0.002;

pub(crate) struct Learned {
    /// Over the items that the agent rated above zero or met in an answered bundle.
    pub(crate) valuation: Valuation,
    /// One unit of the valuation, on the scale of the agent's values.
    pub(crate) scale: f64,
    /// The guess for an item of which the agent has said nothing.
    pub(crate) unrated: f64,
    /// How far off the guess for an item may be, before any answer about it.
    pub(crate) doubt: f64,
}

pub(crate) fn learn(market: &Market, agent: usize, answers: &Answers, seed: u64) -> Learned {
    let bundles: Vec<&Bundle> = answers.bundles().into_iter().collect();
    let mentioned = answers.ratings.keys().copied().chain(bundles.iter().flat_map(|b| b.iter()));
    let items: BTreeSet<usize> = mentioned.filter(|&item| !answers.refuses(item)).collect();
    let items: Vec<usize> = items.into_iter().collect();
    let inputs: Vec<Vec<usize>> = bundles
        .iter()
        .map(|bundle| bundle.iter().filter_map(|item| items.binary_search(&item).ok()).collect())
        .collect();

    let prior = Prior::new(answers, &items, &inputs);
    let mut network = Mvnn::additive(prior.weights.clone());
    let example = |bundle: &Bundle| bundles.partition_point(|other| *other < bundle);
    let stated: Vec<(usize, f64)> = answers.values.iter().map(|(bundle, &value)| (example(bundle), value)).collect();
    let scale = fit_scale(stated.iter().map(|&(at, value)| (network.value(&inputs[at]), value)));
    let stated: BTreeMap<usize, f64> = stated.iter().map(|&(at, v)| (at, v / scale)).collect();
    let pairs: Vec<(usize, usize)> = answers.comparisons().into_iter().map(|(b, w)| (example(b), example(w))).collect();

    if !items.is_empty() && (!stated.is_empty() || !pairs.is_empty()) {
        network = fit(&prior, &inputs, &stated, &pairs, seed);
    }

    let mut values: Vec<f64> =
        (0..bundles.len()).map(|at| stated.get(&at).copied().unwrap_or_else(|| network.value(&inputs[at]))).collect();
    honour_rankings(&mut values, &stated, &pairs);
    let assignable = |bundle: &Bundle| {
        !bundle.is_empty()
            && market.check_bundle(agent, bundle).is_ok()
            && !bundle.iter().any(|item| answers.refuses(item))
    };
    let exceptions = bundles
        .into_iter()
        .zip(values)
        .filter(|(bundle, _)| assignable(bundle))
        .map(|(bundle, value)| (bundle.clone(), Some(value)))
        .collect();
    let valuation = Valuation { items, network, exceptions };
    Learned { valuation, scale, unrated: prior.unrated, doubt: prior.doubt }
}

/// What the ratings say, in units that make the richest answered bundle worth 1.
struct Prior {
    weights: Vec<f64>,
    unrated: f64,
    doubt: f64,
}

impl Prior {
    fn new(answers: &Answers, items: &[usize], inputs: &[Vec<usize>]) -> Self {
        let liked: Vec<f64> = answers.ratings.values().copied().filter(|&r| r > 0.0).collect();
        let highest = liked.iter().copied().fold(0.0, f64::max);
        // Without ratings all items start alike, and nothing holds them there.
        let (unrated, doubt) = match liked.len() {
            0 => (1.0, 1.0),
            count => (UNRATED * liked.iter().sum::<f64>() / count as f64, RATING_NOISE * highest),
        };
        let rating = |item: &usize| answers.ratings.get(item).copied().unwrap_or(unrated);
        let ratings: Vec<f64> = items.iter().map(rating).collect();
        let sum = |active: &Vec<usize>| active.iter().map(|&input| ratings[input]).sum();
        let unit = inputs.iter().map(sum).fold(highest.max(unrated), f64::max);
        Self {
            weights: ratings.iter().map(|rating| rating / unit).collect(),
            unrated: unrated / unit,
            doubt: doubt / unit,
        }
    }
}

/// The factor from guesses to stated values that gets their total right.
fn fit_scale(guessed_and_stated: impl Iterator<Item = (f64, f64)>) -> f64 {
    let (guessed, stated) = guessed_and_stated.fold((0.0, 0.0), |sums, pair| (sums.0 + pair.0, sums.1 + pair.1));
    let scale = stated / guessed;
    if scale.is_normal() { scale } else { 1.0 }
}

fn fit(
    prior: &Prior,
    inputs: &[Vec<usize>],
    stated: &BTreeMap<usize, f64>,
    pairs: &[(usize, usize)],
    seed: u64,
) -> Mvnn {
    let mut examples =
        Examples { inputs: inputs.to_vec(), hidden_decay: 0.5, readout_decay: 20.0, ..Examples::default() };
    for (&example, &value) in stated {
        examples.targets.push(Target { example, value, noise: VALUE_NOISE });
    }
    for &(better, worse) in pairs {
        examples.comparisons.push(Comparison { better, worse, noise: COMPARISON_NOISE });
    }
    // A rating speaks of the item alone, which leaves the hidden layer free to carry its worth.
    for (input, &value) in prior.weights.iter().enumerate() {
        let example = examples.inputs.len();
        examples.inputs.push(vec![input]);
        examples.targets.push(Target { example, value, noise: prior.doubt });
    }

    let size = inputs.iter().map(Vec::len).sum::<usize>() as f64 / inputs.len() as f64;
    let (width, epochs) = if inputs.len() < 25 { (8, 150) } else { (16, 400) };
    let mut network =
        Mvnn::additive(prior.weights.clone()).with_hidden(&[width], size.max(1.0), 0.1, &mut Draw::Weights.rng(seed));
    network.train(&examples, epochs, size.max(1.0));
    network
}

/// Moves ranked bundles' values until they agree with the ranking. A guess gives way to a stated
/// value; two stated values meet halfway, since comparing is easier for people than scoring.
fn honour_rankings(values: &mut [f64], stated: &BTreeMap<usize, f64>, pairs: &[(usize, usize)]) {
    // Rankings may hold a cycle, so the sweeps are counted.
    for _ in 0..50 {
        for &(better, worse) in pairs {
            let shortfall = (values[worse] + RANKING_LEAD - values[better]).max(0.0);
            let (up, down) = match (stated.get(&better), stated.get(&worse)) {
                (Some(_), None) => (0.0, 1.0),
                (None, Some(_)) => (1.0, 0.0),
                _ => (0.5, 0.5),
            };
            values[better] += up * shortfall;
            values[worse] = (values[worse] - down * shortfall).max(0.0);
        }
    }
}
