use std::f64::consts::PI;

const MOMENTUM: f64 = 0.9;

pub(crate) struct Adam {
    /// Running means of each parameter's slope and of its square, block by block.
    moments: Vec<(Vec<f64>, Vec<f64>)>,
    square_momentum: f64,
    epsilon: f64,
    steps: i32,
}

impl Adam {
    pub(crate) fn new(blocks: &[&mut [f64]], square_momentum: f64, epsilon: f64) -> Self {
        let zeros = |block: &&mut [f64]| (vec![0.0; block.len()], vec![0.0; block.len()]);
        Self { moments: blocks.iter().map(zeros).collect(), square_momentum, epsilon, steps: 0 }
    }

    /// `rate` gives the step size for each block.
    pub(crate) fn step(&mut self, blocks: Vec<&mut [f64]>, gradient: Vec<&mut [f64]>, rate: impl Fn(usize) -> f64) {
        self.steps += 1;
        let unbias = (1.0 - self.square_momentum.powi(self.steps)).sqrt() / (1.0 - MOMENTUM.powi(self.steps));
        let (forgetting, epsilon) = (1.0 - self.square_momentum, self.epsilon);
        let blocks = blocks.into_iter().zip(gradient).zip(&mut self.moments);
        for (block, ((weights, slopes), (means, squares))) in blocks.enumerate() {
            let step = unbias * rate(block);
            for ((weight, &slope), (mean, square)) in
                weights.iter_mut().zip(&*slopes).zip(means.iter_mut().zip(squares))
            {
                // The tiny terms keep idle moments from decaying into slow subnormal numbers.
                *mean += (1.0 - MOMENTUM) * (slope - *mean) + 1e-30;
                *square += forgetting * (slope * slope - *square) + 1e-60;
                *weight -= step * *mean / (square.sqrt() + epsilon);
            }
        }
    }
}

/// Falls from 1 at epoch 0 towards 0 at the last.
pub(crate) fn cosine_annealing(epoch: u32, epochs: u32) -> f64 {
    0.5 + 0.5 * (PI * f64::from(epoch) / f64::from(epochs)).cos()
}
