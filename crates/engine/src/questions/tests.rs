use std::collections::BTreeSet;

use rand::RngExt;

use super::*;
use crate::allocate;
use crate::testing::*;

#[test]
fn every_feasible_bundle_is_asked_exactly_once() {
    for seed in 0..16 {
        let rng = &mut rng(seed);
        let market = random_market(rng, 5, 3);
        let settings = Settings::new(if seed % 2 == 0 { Rule::Welfare } else { Rule::Auction }, seed);
        let mut answers = vec![rated(&[(0, 0.0), (1, 60.0)]), rated(&[(2, 30.0)]), Answers::default()];
        loop {
            let wave = ask(&market, &answers, 3, &settings, &quiet).unwrap();
            if wave.iter().all(Vec::is_empty) {
                break;
            }
            for (answers, questions) in answers.iter_mut().zip(wave) {
                assert!(questions.len() <= 3);
                for bundle in questions {
                    let value = rng.random_range(0..4) as f64 * 100.0;
                    assert_eq!(answers.values.insert(bundle, value), None, "seed {seed}: a repeat");
                }
            }
        }
        for (agent, answers) in answers.iter().enumerate() {
            let wanted = |item: usize| market.items()[item].capacity > 0 && !answers.refuses(item);
            let allowed = allowed_bundles(&market, agent);
            let expected: BTreeSet<&Bundle> = allowed[1..].iter().filter(|b| b.iter().all(wanted)).collect();
            assert_eq!(answers.bundles(), expected, "seed {seed}, agent {agent}");
        }
    }
}

#[test]
fn a_live_question_steers_clear_of_a_dear_item() {
    let market = plain_market(&[1, 1], 1, 1);
    let answers = rated(&[(0, 100.0), (1, 50.0)]);
    let question = |prices: &[f64]| live_question(&market, 0, &answers, prices, &Settings::default()).unwrap();
    assert_eq!(question(&[0.0, 0.0]), Some(bundle(&[0])));
    assert_eq!(question(&[2.0, 0.0]), Some(bundle(&[1])));
}

#[test]
fn early_prices_foresee_those_who_have_not_answered() {
    let mut answers = vec![Answers::default(); 20];
    answers[..4].fill(rated(&[(0, 100.0), (1, 50.0)]));
    let prices = refresh_prices(&plain_market(&[10, 40], 20, 1), &answers, &Settings::default(), &quiet).unwrap();
    let indifference = 1.05_f64.ln() - 0.55_f64.ln();
    assert!((prices[0] - indifference).abs() < 1e-6 && prices[1] == 0.0, "{prices:?}");
}

#[test]
fn waves_find_a_nearly_efficient_allocation() {
    let market = plain_market(&[1; 8], 3, 8);
    let mut efficiency = 0.0;
    for seed in 0..4 {
        let rng = &mut rng(seed);
        let truths: Vec<_> = (0..3).map(|_| random_network(rng, 8)).collect();
        let bid = |agent: usize, bundle: Bundle| {
            let cents = (truths[agent].value(bundle.items()) * 1e4).floor();
            (bundle, cents)
        };
        let settings = Settings::new(Rule::Auction, seed);
        let mut answers = vec![Answers::default(); 3];
        for count in [10, 3, 3, 3, 3, 3] {
            let wave = ask(&market, &answers, count, &settings, &quiet).unwrap();
            for (agent, questions) in wave.into_iter().enumerate() {
                answers[agent].values.extend(questions.into_iter().map(|bundle| bid(agent, bundle)));
            }
        }
        let menu = |agent| subsets(8).map(|held| bid(agent, bundle(&held))).collect();
        let optimum = best_total(&(0..3).map(menu).collect::<Vec<_>>(), &mut market.capacities());
        efficiency += allocate(&market, &answers, &settings, &quiet).unwrap().objective / optimum / 4.0;
    }
    assert!(efficiency > 0.97, "{efficiency}");
}
