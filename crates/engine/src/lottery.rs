//! Every random choice comes from here, so that a seed fixes them all.

use rand::SeedableRng;
use rand::rngs::ChaCha8Rng;
use rand::seq::SliceRandom;

#[derive(Clone, Copy)]
pub(crate) enum Draw {
    AgentOrder,
    ItemOrder {
        agent: usize,
    },
    /// The same for every agent, so that equal answers give equal networks.
    Weights,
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
            Self::Weights => (2, 0, 0),
            Self::Question { agent, answered } => (3, agent, answered),
            Self::Economies { answered } => (4, answered, 0),
        };
        let words = [seed, purpose, first as u64, second as u64];
        let mut key = [0; 32];
        key.copy_from_slice(words.map(u64::to_le_bytes).as_flattened());
        ChaCha8Rng::from_seed(key)
    }

    pub(crate) fn order(self, seed: u64, count: usize) -> Vec<usize> {
        let mut order: Vec<usize> = (0..count).collect();
        order.shuffle(&mut self.rng(seed));
        order
    }
}
