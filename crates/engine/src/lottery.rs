//! Every random choice comes from here, so that a seed fixes them all.

use rand::rngs::ChaCha8Rng;
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};

#[derive(Clone, Copy)]
pub(crate) enum Draw {
    AgentOrder,
    ItemOrder {
        agent: usize,
    },
    /// The same for every agent, so that equal answers give equal networks.
    Weights {
        member: usize,
    },
    Annealing {
        start: usize,
    },
    Question {
        agent: usize,
        answered: usize,
    },
    Economies {
        answered: usize,
    },
}

impl Draw {
    pub(crate) fn rng(self, seed: u64) -> ChaCha8Rng {
        let (purpose, first, second) = match self {
            Self::AgentOrder => (0, 0, 0),
            Self::ItemOrder { agent } => (1, agent, 0),
            Self::Weights { member } => (2, member, 0),
            Self::Annealing { start } => (5, start, 0),
            Self::Question { agent, answered } => (3, agent, answered),
            Self::Economies { answered } => (4, answered, 0),
        };
        let words = [seed, purpose, first as u64, second as u64];
        let mut key = [0; 32];
        key.copy_from_slice(words.map(u64::to_le_bytes).as_flattened());
        ChaCha8Rng::from_seed(key)
    }

    /// A seed for a whole family of further draws.
    pub(crate) fn seed(self, seed: u64) -> u64 {
        self.rng(seed).random()
    }

    pub(crate) fn order(self, seed: u64, count: usize) -> Vec<usize> {
        let mut order: Vec<usize> = (0..count).collect();
        order.shuffle(&mut self.rng(seed));
        order
    }
}
