//! The paper's single MILP (Theorem 2), with its big-M constants from interval arithmetic.

use highs::{Col, RowProblem};

use super::solver::{maximise, solve_milp};
use super::{Claim, EXACT, Solution, Stop};
use crate::mvnn::{CUTOFF, Mvnn};
use crate::{Bundle, Error, Market};

const NODES: i32 = 2_000;
const MAX_ROUNDS: usize = 12;

/// A weighted sum of variables.
type Terms = Vec<(Col, f64)>;

pub(super) fn binaries(claim: &Claim) -> usize {
    let neurons: usize = claim.valuation.network.hidden.iter().map(|l| l.biases.len()).sum();
    claim.usable.len() + claim.valuation.stated().count() + 2 * neurons
}

/// Solves the market, keeping `best` where it is better.
///
/// A concave utility enters through tangents, which keeps the bound valid. Each round adds the
/// tangents at the last solution, until the MILP's objective is the true one there.
pub(super) fn improve(market: &Market, claims: &[&Claim], mut best: Solution) -> Result<Solution, Error> {
    let mut touches: Vec<Vec<f64>> = claims
        .iter()
        .map(|claim| {
            let highest = claim.valuation.network.value(&claim.usable);
            (0..=16).map(|step| highest * (f64::from(step) / 16.0).powi(2)).collect()
        })
        .collect();
    touch(claims, &best.bundles, &mut touches);
    for _ in 0..MAX_ROUNDS {
        let mut problem = RowProblem::new();
        let mut holders: Vec<Terms> = vec![Vec::new(); market.items().len()];
        let encoded: Vec<Encoded> = claims
            .iter()
            .zip(&touches)
            .map(|(claim, touches)| encode_claim(&mut problem, market, claim, touches))
            .collect();
        for (variable, bundle) in encoded.iter().flatten() {
            bundle.iter().for_each(|item| holders[item].push((*variable, 1.0)));
        }
        for (holders, item) in holders.iter().zip(market.items()) {
            problem.add_row(..=item.capacity, holders);
        }
        if encoded.iter().all(Vec::is_empty) {
            return Ok(Solution::new(claims, best.bundles, 0.0));
        }

        let result = solve_milp(maximise(problem)?, EXACT / 10.0, NODES)?;
        let Some(values) = result.values else { break };
        let decode = |parts: &Encoded| -> Bundle {
            let taken = parts.iter().filter(|(variable, _)| values[variable.index()] > 0.5);
            taken.flat_map(|(_, bundle)| bundle.iter()).collect()
        };
        let found = Solution::new(claims, encoded.iter().map(decode).collect(), result.bound);
        let tightened = touch(claims, &found.bundles, &mut touches);
        best = best.merge(found);
        if best.stop() == Stop::Optimal || !tightened {
            break;
        }
    }
    Ok(best)
}

/// Notes the bundles' values as points for tangents. Returns whether any changes the MILP.
fn touch(claims: &[&Claim], bundles: &[Bundle], touches: &mut [Vec<f64>]) -> bool {
    let mut tightened = false;
    for ((claim, bundle), touches) in claims.iter().zip(bundles).zip(touches) {
        let (utility, value) = (claim.utility, claim.valuation.value(bundle).unwrap_or(0.0));
        let tangent = |at: f64| utility.gain(at) + utility.slope(at) * (value - at);
        if touches.iter().all(|&at| tangent(at) > utility.gain(value) + 1e-10) {
            touches.push(value);
            tightened = true;
        }
    }
    tightened
}

/// A claim's binary variables, each with the items that it stands for.
type Encoded = Vec<(Col, Bundle)>;

/// A claim takes one of its stated bundles, or items that are valued by its network.
fn encode_claim(problem: &mut RowProblem, market: &Market, claim: &Claim, touches: &[f64]) -> Encoded {
    let (valuation, utility) = (&claim.valuation, claim.utility);
    let mut inputs: Vec<Option<Col>> = vec![None; valuation.items.len()];
    let mut held: Vec<(Col, usize)> = Vec::new();
    for &input in &claim.usable {
        let variable = problem.add_integer_column(0.0, 0..=1);
        inputs[input] = Some(variable);
        held.push((variable, valuation.items[input]));
    }
    encode_limits(problem, market, claim.agent, &held);

    let value = encode_network(problem, &valuation.network, inputs);
    let gain = problem.add_column(1.0, 0.0..);
    for &at in touches {
        let slope = utility.slope(at);
        let terms = value.iter().map(|&(variable, weight)| (variable, -slope * weight));
        problem.add_row(..=utility.gain(at) - slope * at, terms.chain([(gain, 1.0)]));
    }

    for bundle in valuation.exceptions.keys() {
        // The items must differ from the bundle in at least one place.
        let sign = |item: usize| if bundle.contains(item) { 1.0 } else { -1.0 };
        let terms = held.iter().map(|&(variable, item)| (variable, sign(item)));
        problem.add_row(..=bundle.len() as f64 - 1.0, terms);
    }
    let mut encoded: Encoded = valuation
        .stated()
        .map(|(bundle, value)| (problem.add_integer_column(utility.gain(value), 0..=1), bundle.clone()))
        .collect();
    let stated: Terms = encoded.iter().map(|(variable, _)| (*variable, 1.0)).collect();
    problem.add_row(..=1.0, &stated);
    for (variable, item) in held {
        problem.add_row(..=1.0, stated.iter().copied().chain([(variable, 1.0)]));
        encoded.push((variable, Bundle::from_iter([item])));
    }
    encoded
}

fn encode_limits(problem: &mut RowProblem, market: &Market, agent: usize, held: &[(Col, usize)]) {
    let room = market.room(agent);
    if room.items < held.len() {
        problem.add_row(..=room.items as f64, held.iter().map(|&(variable, _)| (variable, 1.0)));
    }
    if room.credits < held.iter().map(|&(_, item)| market.credits(item)).sum() {
        let credits = held.iter().map(|&(variable, item)| (variable, market.credits(item) as f64));
        problem.add_row(..=room.credits as f64, credits);
    }
    for (position, &(first, a)) in held.iter().enumerate() {
        for &(second, _) in held[position + 1..].iter().filter(|&&(_, b)| market.conflict(a, b)) {
            problem.add_row(..=1.0, [(first, 1.0), (second, 1.0)]);
        }
    }
}

/// The network's value. An input or neuron without a variable is always zero.
fn encode_network(problem: &mut RowProblem, network: &Mvnn, inputs: Vec<Option<Col>>) -> Terms {
    // Monotonicity makes interval bounds tight: a neuron is highest when every input is on.
    let all: Vec<usize> = (0..inputs.len()).filter(|&input| inputs[input].is_some()).collect();
    let highest = network.sums(&all);
    let mut value = weighted(&inputs, &network.skip);
    let mut outputs = inputs;
    for (layer, highest) in network.hidden.iter().zip(highest) {
        outputs = (0..layer.biases.len())
            .map(|neuron| {
                let sum = weighted(&outputs, layer.weights.column(neuron));
                encode_neuron(problem, sum, layer.biases[neuron], highest[neuron])
            })
            .collect();
    }
    value.extend(weighted(&outputs, &network.readout));
    value
}

/// Lemma 2 for z = min(t, max(0, sum + bias)), less the rows that the bounds make idle.
fn encode_neuron(problem: &mut RowProblem, sum: Terms, bias: f64, highest: f64) -> Option<Col> {
    if highest <= 0.0 {
        return None;
    }
    let eta = problem.add_column(0.0, 0.0..=highest);
    let excess = || sum.iter().map(|&(variable, weight)| (variable, -weight)).chain([(eta, 1.0)]);
    if bias == 0.0 {
        problem.add_row(0.0..=0.0, excess());
    } else {
        let off = problem.add_integer_column(0.0, 0..=1);
        problem.add_row(bias.., excess());
        problem.add_row(..=bias, excess().chain([(off, bias)]));
        problem.add_row(..=highest, [(eta, 1.0), (off, highest)]);
    }
    if highest <= CUTOFF {
        return Some(eta);
    }
    let z = problem.add_column(0.0, 0.0..=CUTOFF);
    let capped = problem.add_integer_column(0.0, 0..=1);
    problem.add_row(..=0.0, [(z, 1.0), (eta, -1.0)]);
    problem.add_row(0.0.., [(z, 1.0), (eta, -1.0), (capped, highest - CUTOFF)]);
    problem.add_row(0.0.., [(z, 1.0), (capped, -CUTOFF)]);
    Some(z)
}

fn weighted<'a>(variables: &[Option<Col>], weights: impl IntoIterator<Item = &'a f64>) -> Terms {
    let pairs = variables.iter().zip(weights).filter(|(_, weight)| **weight > 0.0);
    pairs.filter_map(|(variable, &weight)| Some(((*variable)?, weight))).collect()
}
